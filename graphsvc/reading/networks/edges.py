"""Gathering a file's nodes and edges into an undirected network."""

import math
import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted, some

NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?|NA|NaN|")
WEIGHT_NAME = re.compile("weights?|(link)?strength|value|count|n|freq(uency)?|cooccurrences?")
_DECIMAL_COMMA = re.compile(r"\d*,\d+([eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2},\d{3}")


def unweighted_warning(numeric: list[str]) -> list[str]:
    """For a file without weights that has these other numbers for its edges."""
    names = some(quoted(name) for name in numeric if name.lower() not in ("", "id"))
    remedy = f"If {names} holds the weights, name it with --weight-column."
    return [f"every edge has the weight 1. {remedy}"] if names else []


class EdgeList:
    def __init__(self, source: Source, warnings: list[str] | None = None) -> None:
        self._source = source
        self._warnings = warnings if warnings is not None else []
        self.numbers: dict[Hashable, int] = {}
        self._names: list[str] = []
        self._uris: list[str] = []
        self._rows: list[tuple[int, int, float, bool]] = []  # the last: a thesaurus's own link
        self._doubtful: tuple[str, int | None] | None = None
        self._has_decimal_commas = False

    def add_node(self, key: Hashable, name: str, uri: str = "") -> int:
        if key not in self.numbers:
            self.numbers[key] = len(self._names)
            self._names.append(" ".join(name.split()) or str(key))
            self._uris.append(uri)
        return self.numbers[key]

    def add_edge(
        self,
        first: Hashable,
        second: Hashable,
        weight: Any,
        line: int | None = None,
        kind: Any = None,
    ) -> None:
        ends = self.add_node(first, str(first)), self.add_node(second, str(second))
        value = 1.0 if weight is None or weight == "" else self._number(weight, line)
        if not 0 <= value < math.inf:
            edge = f"{quoted(str(first))} to {quoted(str(second))}"
            cause = f"the weight {quoted(str(weight))} of {edge} is not a number of 0 or more."
            raise self._source.error(cause, line)
        self._rows.append((*ends, value, kind in ("broader", "related")))

    def finished(self, format: str, columns: dict[str, list[str]] | None = None) -> NetworkFile:
        if self._doubtful and not self._has_decimal_commas:
            cause = (
                f"{quoted(self._doubtful[0])} may be a decimal or thousands. Write it without a "
                "comma."
            )
            raise self._source.error(cause, self._doubtful[1])
        rows = np.array(self._rows, float).reshape(-1, 4)
        is_link = rows[:, 3] > 0
        for skipped, what in (
            (is_link & ~is_link.all(), "of the kinds broader and related"),
            (rows[:, 0] == rows[:, 1], "from a node to itself"),
            (rows[:, 2] == 0, "of weight 0"),
        ):
            if skipped.any():
                self._warnings.append(f"skipped {counted(int(skipped.sum()), 'edge')} {what}.")
            rows[skipped, 3] = -1
        rows = rows[rows[:, 3] >= 0]
        if not len(rows):
            raise self._source.error("it holds no edge between two nodes.")
        pairs, weights = self._undirected(rows[:, :2].astype(np.int64), rows[:, 2])
        counts = {"nodes": len(self._names), "edges": len(pairs)}
        report = self._source.report(
            "network", format, columns=columns or {}, counts=counts, warnings=self._warnings
        )
        return NetworkFile(report, self._names, self._uris, pairs, weights)

    def _undirected(self, ends: Any, weights: Any) -> tuple[Any, Any]:
        size = len(self._names)
        keys, edge = np.unique(ends.min(axis=1) * size + ends.max(axis=1), return_inverse=True)
        upward = ends[:, 0] < ends[:, 1]
        forth, back = (np.bincount(edge, weights * way, len(keys)) for way in (upward, ~upward))
        is_symmetric = np.array_equal(forth, back)
        if (repeats := len(ends) - len(keys) * (1 + is_symmetric)) > 0:
            self._warnings.append(
                f"added up {counted(repeats, 'edge')} between nodes already linked."
            )
        pairs = np.column_stack(np.divmod(keys, size)).astype(np.int32)
        return pairs, forth if is_symmetric else forth + back

    def _number(self, weight: Any, line: int | None) -> float:
        try:
            return float(weight)
        except (TypeError, ValueError):
            if not isinstance(weight, str) or not _DECIMAL_COMMA.fullmatch(weight):
                return math.nan
        if _EITHER_WAY.fullmatch(weight):
            self._doubtful = self._doubtful or (weight, line)
        else:
            self._has_decimal_commas = True
        return float(weight.replace(",", "."))
