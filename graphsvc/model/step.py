"""One run of a plugin, as the project keeps it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from graphsvc.model.arrays import Array, Ints
from graphsvc.model.findings import FindingList


@dataclass(frozen=True, eq=False)
class Property:
    """Values of some vertices or edges: numbers, truth values, text, or rows of numbers.

    Rows of unequal length are padded with NaN.
    """

    at: Ints  # ascending vertex or edge numbers
    values: Array

    def take(self, wanted: Ints, missing: Any = np.nan) -> Array:
        """The values of `wanted`, in that order, with `missing` where there is none."""
        rows = np.searchsorted(self.at, wanted)
        found = rows < len(self.at)
        found[found] = self.at[rows[found]] == wanted[found]
        if found.all():
            return self.values[rows]
        is_text = self.values.dtype == object
        dtype = object if is_text else np.result_type(self.values.dtype, np.asarray(missing).dtype)
        taken = np.full((len(wanted), *self.values.shape[1:]), missing, dtype)
        taken[found] = self.values[rows[found]]
        return taken


@dataclass(frozen=True, eq=False)
class Step:
    plugin: str
    params: dict[str, Any]  # every parameter, the seed among them
    result: dict[str, Any]
    arrays: dict[str, Array]
    vertex_properties: dict[str, Property]
    edge_properties: dict[str, Property]
    cooccurrences: Ints | None  # the edges that it made, as rows of two vertices
    vertices: Ints  # those that it worked on
    notes: tuple[str, ...]
    inputs: dict[str, str]  # checksums of the loaded data ("data") and of the steps that it read
    checksum: str  # of its parameters and all that it gave
    seconds: float
    finished: str  # ISO 8601, UTC
    viewer_arrays: dict[str, str] = field(default_factory=dict)  # as its plugin declares
    findings: tuple[FindingList, ...] = ()

    def describe(self) -> dict[str, Any]:
        return {
            "plugin": self.plugin,
            "params": self.params,
            "seconds": self.seconds,
            "inputs": self.inputs,
            "notes": list(self.notes),
            "result": self.result,
        }
