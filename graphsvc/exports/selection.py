"""The concepts and edges of an export, with their properties and their looks."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from graphsvc.drawing import palette
from graphsvc.errors import InputError, unknown_name
from graphsvc.model.arrays import Array, Floats, Ints
from graphsvc.model.graph import EDGE_KINDS, ConceptGraph
from graphsvc.model.groupings import usual_grouping
from graphsvc.model.step import Property

ABSENT = -1
BATCH = 20_000
ROW = np.int32  # each column has a row number for each edge, and edges come in millions
# With these, Gephi's import leaves positions and sizes as they are.
FARTHEST, SMALLEST, LARGEST = 5000, 4, 100
EDGE_COLOURS = {"broader": "#46505c", "related": "#d9822b", "cooccurrence": "#c3c9d0"}
_RESERVED = set(
    (
        "id label name uri kind source target symmetric deprecated undeclared size color r g b z "
        "represents interaction selected suid timeset"
    ).split()
)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """Without the control characters that XML 1.0 forbids."""
    return _NOT_XML.sub("", text)


class Column(NamedTuple):
    name: str
    values: Array
    rows: Ints  # for each concept or edge, its row in `values`, or -1

    def plain(self, part: slice = slice(None)) -> list[Any]:
        """As Python values, with None for a missing one."""
        rows = self.rows[part]
        found = self.values[rows[rows != ABSENT]].tolist()
        if self.type == "list":
            found = [[number for number in row if number == number] for row in found]
        remaining = iter(found)
        return (
            found
            if len(found) == len(rows)
            else [next(remaining) if row != ABSENT else None for row in rows.tolist()]
        )

    @property
    def type(self) -> str:
        """One of boolean, long, double, string and list."""
        if self.values.ndim == 2:
            return "list"
        return {"b": "boolean", "i": "long", "f": "double"}.get(self.values.dtype.kind, "string")


class Selection:
    def __init__(self, graph: ConceptGraph, scope: str | None) -> None:
        if scope not in (None, "map", "all"):
            raise unknown_name("scope", scope or "", ("map", "all"))
        has_map = len(graph.mapped) > 0
        if scope == "map" and not has_map:
            raise InputError("There is no map yet. Run 'graphsvc analyze', or use the scope 'all'.")
        self.graph = graph
        self.vertices = graph.mapped if has_map and scope != "all" else np.arange(len(graph))
        rows = np.full(len(graph), -1, ROW)
        rows[self.vertices] = np.arange(len(self.vertices))
        by_kind = [graph.edges(kind).pairs for kind in EDGE_KINDS]
        ends = np.vstack([rows[pairs] for pairs in by_kind])
        self.edges = np.flatnonzero((ends >= 0).all(axis=1))
        #: Each edge's ends, as rows of `vertices`.
        self.ends: Ints = ends[self.edges]
        kinds = np.arange(len(EDGE_KINDS), dtype=np.int8)
        self.kind_numbers = np.repeat(kinds, list(map(len, by_kind)))[self.edges]
        self.is_directed = bool((self.kind_numbers == 0).any())
        self.title = clean(graph.thesaurus.title)

    @cached_property
    def vertex_columns(self) -> dict[str, Column]:
        thesaurus, vertices = self.graph.thesaurus, self.vertices.tolist()
        loaded = {
            "uri": np.array([clean(thesaurus.uris[vertex]) for vertex in vertices], object),
            "label": np.array([clean(thesaurus.names[vertex]) for vertex in vertices], object),
            "deprecated": thesaurus.deprecated[self.vertices],
            "undeclared": thesaurus.undeclared[self.vertices],
        }
        return _columns(loaded, self.graph.vertex_properties, self.vertices)

    @cached_property
    def edge_columns(self) -> dict[str, Column]:
        loaded = {"kind": np.array(EDGE_KINDS, object)[self.kind_numbers]}
        if self.is_directed:
            loaded["symmetric"] = self.kind_numbers > 0
        return _columns(loaded, self.graph.edge_properties, self.edges)

    @cached_property
    def scale(self) -> float:
        """From the map's units to those of `positions` and `sizes`."""
        return FARTHEST / (np.abs(self._placed - self.centre).max() or 1)

    @cached_property
    def centre(self) -> Floats:
        return self._placed.mean(axis=0)

    @cached_property
    def positions(self) -> Floats:
        return (self._placed - self.centre) * self.scale

    @cached_property
    def sizes(self) -> Floats:
        roots = np.sqrt(self.graph.importance[self.vertices])
        return SMALLEST + (LARGEST - SMALLEST) * (roots - roots.min()) / (np.ptp(roots) or 1)

    @cached_property
    def colours(self) -> list[str]:
        numbers = usual_grouping(self.graph, self.vertices).numbers[self.vertices]
        table = {number: palette.category(number) for number in np.unique(numbers).tolist()}
        return [table[number] for number in numbers.tolist()]

    @cached_property
    def channels(self) -> Ints:
        """The colours as rows of red, green and blue, from 0 to 255."""
        packed = bytes.fromhex("".join(self.colours).replace("#", ""))
        return np.frombuffer(packed, np.uint8).reshape(-1, 3).astype(int)

    @cached_property
    def _placed(self) -> Floats:
        """Concepts that are not on the map stand in rows to its right."""
        xy = np.full((len(self.vertices), 2), np.nan)
        if "x" in self.graph.vertex_properties:
            xy = np.column_stack(
                [self.graph.vertex_values(axis, self.vertices) for axis in "xy"]
            ).astype(float)
        off = np.isnan(xy).any(axis=1)
        low, high = (
            (xy[~off].min(axis=0), xy[~off].max(axis=0)) if (~off).any() else ([0, 0], [0, 1])
        )
        side = max(int(np.ceil(np.sqrt(off.sum()))), 1)
        step = (high[1] - low[1] or 1) / side
        xy[off] = [high[0] + side * step / 8, low[1]] + step * np.column_stack(
            np.divmod(np.arange(off.sum()), side)
        )
        return xy


def _columns(
    loaded: dict[str, Array], properties: dict[str, Property], wanted: Ints
) -> dict[str, Column]:
    every = np.arange(len(wanted), dtype=ROW)
    columns = {name: Column(name, values, every) for name, values in loaded.items()}
    for given, source in properties.items():
        if not len(source.at):
            continue
        name = clean(given)
        while name.lower() in _RESERVED or name.lower() in map(str.lower, columns):
            name += "_value"
        rows = np.searchsorted(source.at, wanted).astype(ROW).clip(max=len(source.at) - 1)
        present, values = source.at[rows] == wanted, source.values
        if values.dtype == object:
            values = np.array([clean(text) for text in values], object)
        columns[name] = Column(name, values, np.where(present, rows, ABSENT))
    return columns


def batches(count: int) -> Iterator[slice]:
    return (slice(start, min(start + BATCH, count)) for start in range(0, count, BATCH))


def records(columns: Mapping[str, Column], part: slice) -> list[dict[str, Any]]:
    """One dictionary for each concept or edge, without its missing values."""
    return [
        {name: value for name, value in zip(columns, row, strict=True) if value is not None}
        for row in zip(*(column.plain(part) for column in columns.values()), strict=True)
    ]
