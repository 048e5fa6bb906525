"""Ways to sort concepts into a few named groups, or along a scale, for colouring them."""

from typing import NamedTuple

import numpy as np

from graphsvc.model.arrays import Floats, Ints
from graphsvc.model.graph import ConceptGraph

MOST_BRANCHES = 12


class Grouping(NamedTuple):
    numbers: Ints  # of every concept: 1 for the first name, 0 for none
    names: list[str]


def by_cluster(graph: ConceptGraph) -> Grouping:
    return Grouping(graph.vertex_values("cluster", missing=0).astype(int), graph.cluster_names())


def by_branch(graph: ConceptGraph, shown: Ints) -> Grouping:
    """The top-level branches with most of the shown concepts."""
    branches = graph.hierarchy.branches[:-1]
    sizes = np.bincount(branches[shown][branches[shown] >= 0], minlength=len(graph))
    largest = np.argsort(-sizes, kind="stable")[: min(MOST_BRANCHES, np.count_nonzero(sizes > 1))]
    numbers = np.zeros(len(graph) + 1, int)
    numbers[largest] = np.arange(1, len(largest) + 1)
    return Grouping(numbers[branches], [graph.labels[branch] for branch in largest])


def usual_grouping(graph: ConceptGraph, shown: Ints) -> Grouping:
    has_clusters = (
        "cluster" in graph.vertex_properties
        and graph.vertex_properties["cluster"].values.dtype.kind == "i"
    )
    return by_cluster(graph) if has_clusters else by_branch(graph, shown)


def mean_years(graph: ConceptGraph) -> Floats:
    """The mean year of each concept's documents in force; NaN where none has one."""
    if not graph.sets:
        return np.full(len(graph), np.nan)
    annotations = graph.in_force()
    years = annotations.documents.years.astype(float)
    dated = annotations.matrix.T @ (years > 0).astype(float)
    return np.where(dated > 0, annotations.matrix.T @ years / np.maximum(dated, 1), np.nan)
