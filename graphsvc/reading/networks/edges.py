"""Gathering a file's nodes and edges into an undirected network."""

import math
import re
import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc.model.arrays import Array, Floats, Ints
from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted, some

NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?|NA|NaN|")
WEIGHT_NAME = re.compile("weights?|(link)?strength|value|count|n|freq(uency)?|cooccurrences?")
THESAURUS_LINKS = ("broader", "related")
_DECIMAL_COMMA = re.compile(r"\d*,\d+([eE][-+]?\d+)?")
_POINTED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2},\d{3}")


def unweighted_warning(numeric: list[str]) -> list[str]:
    """For a file without weights that has these other numbers for its edges."""
    names = some(quoted(name) for name in numeric if name.lower() not in ("", "id"))
    remedy = f"If {names} holds the weights, name it with --weight-column."
    return [f"every edge has the weight 1. {remedy}"] if names else []


def tidy(name: str) -> str:
    """One spelling for what looks the same: macOS writes an accent as a character of its own."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def summed(first: Ints, second: Ints, weights: Array, size: int) -> tuple[Ints, Array]:
    """The distinct, sorted pairs of (lower, higher), and the sum of each one's weights."""
    ends = np.minimum(first, second), np.maximum(first, second)
    upper = sparse.csr_matrix((weights, ends), (size, size)).tocoo(copy=False)
    return np.column_stack([upper.row, upper.col]).astype(np.int32, copy=False), upper.data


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
        self._pointed: tuple[str, int | None] | None = None  # such as 1.250

    def add_node(self, key: Hashable, name: str, uri: str = "") -> int:
        if key not in self.numbers:
            self.numbers[key] = len(self._names)
            self._names.append(tidy(name) or str(key))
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
        value = self.number(weight, line)
        if not 0 <= value < math.inf:
            edge = f"{quoted(str(first))} to {quoted(str(second))}"
            cause = f"the weight {quoted(str(weight))} of {edge} is not a number of 0 or more."
            remedy = " A map shows only what attracts: take the negative edges out." * (value < 0)
            raise self._source.error(cause + remedy, line)
        self._rows.append((*ends, value, kind in THESAURUS_LINKS))

    def finished(self, format: str, columns: dict[str, list[str]] | None = None) -> NetworkFile:
        rows = np.array(self._rows, float).reshape(-1, 4)
        return self.finished_with(
            rows[:, :2].astype(np.int32), rows[:, 2], rows[:, 3] > 0, format, columns or {}
        )

    def finished_with(
        self,
        ends: Ints,
        weights: Floats,
        is_link: Array,
        format: str,
        columns: dict[str, list[str]],
    ) -> NetworkFile:
        """With edges that were read as whole arrays."""
        if self._doubtful and not self._has_decimal_commas:
            cause = (
                f"{quoted(self._doubtful[0])} may be a decimal or thousands. Write it without a "
                "comma."
            )
            raise self._source.error(cause, self._doubtful[1])
        if self._pointed and self._has_decimal_commas:
            cause = f"{quoted(self._pointed[0])} may be thousands, as others have a decimal comma."
            raise self._source.error(f"{cause} Write it without a point.", self._pointed[1])
        self._warn_of_lookalikes()
        is_kept = np.ones(len(ends), bool)
        for skipped, what in (
            (is_link & ~is_link.all(), "of the kinds broader and related"),
            (ends[:, 0] == ends[:, 1], "from a node to itself"),
            (weights == 0, "of weight 0"),
        ):
            if skipped.any():
                self._warnings.append(f"skipped {counted(int(skipped.sum()), 'edge')} {what}.")
                is_kept &= ~skipped
        if not is_kept.any():
            raise self._source.error("it holds no edge between two nodes.")
        if not is_kept.all():
            ends, weights = ends[is_kept], weights[is_kept]
        pairs, weights = self._undirected(ends, weights)
        counts = {"nodes": len(self._names), "edges": len(pairs)}
        report = self._source.report(
            "network", format, columns=columns, counts=counts, warnings=self._warnings
        )
        return NetworkFile(report, self._names, self._uris, pairs, weights)

    def _warn_of_lookalikes(self) -> None:
        """Case may tell ids apart, so they are not merged."""
        first: dict[str, str] = {}
        pairs = [
            f"{quoted(other)} and {quoted(name)}"
            for name in self._names
            if (other := first.setdefault(name.casefold().removesuffix("."), name)) != name
        ]
        if pairs:
            self._warnings.append(
                f"kept apart nodes whose names differ only in case or a full stop: {some(pairs)}."
            )

    def _undirected(self, ends: Ints, weights: Floats) -> tuple[Ints, Floats]:
        first, second = ends.T
        size = len(self._names)
        pairs, totals = summed(first, second, weights, size)
        is_symmetric = False
        if len(ends) >= 2 * len(pairs):
            forth, back = (
                summed(first, second, weights * way, size)[1]
                for way in (first < second, first > second)
            )
            if is_symmetric := np.array_equal(forth, back):
                totals = forth
        if (repeats := len(ends) - len(pairs) * (1 + is_symmetric)) > 0:
            self._warnings.append(
                f"added up {counted(repeats, 'edge')} between nodes already linked."
            )
        return pairs, totals

    def number(self, weight: Any, line: int | None) -> float:
        """A weight as it is written; NaN if it is no number."""
        if weight is None or weight == "":
            return 1.0
        if not self._pointed and isinstance(weight, str) and _POINTED.fullmatch(weight):
            self._pointed = weight, line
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
