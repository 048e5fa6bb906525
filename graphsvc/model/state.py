"""All that a project holds at one moment, apart from the files as they were read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from graphsvc.model.dataset import Dataset
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.step import Step


@dataclass(frozen=True, eq=False)
class State:
    dataset: Dataset
    checksum: str  # of the input files and of what was made of them
    steps: tuple[Step, ...] = ()  # all up to date; a later one's properties override an earlier's
    chosen: tuple[str, ...] = ()  # the plugins that the user asked for by name, the latest last
    # The parameters of the plugins that do not fit for now, as trends under a filter of one year.
    resting: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @cached_property
    def graph(self) -> ConceptGraph:
        return ConceptGraph(self.dataset, self.steps)
