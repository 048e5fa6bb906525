"""All that a project holds at one moment, apart from the files as they were read."""

from dataclasses import dataclass
from functools import cached_property

from graphsvc.model.dataset import Dataset
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.step import Step


@dataclass(frozen=True, eq=False)
class State:
    dataset: Dataset
    checksum: str  # of the input files and of what was made of them
    steps: tuple[Step, ...] = ()  # all up to date; a later one's properties override an earlier's
    chosen: tuple[str, ...] = ()  # the plugins that the user asked for by name, the latest last

    @cached_property
    def graph(self) -> ConceptGraph:
        return ConceptGraph(self.dataset, self.steps)
