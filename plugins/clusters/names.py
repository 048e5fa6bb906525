"""The names that users give to clusters, and the names of the other cuts."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from graphsvc import ConceptGraph, InputError
from graphsvc_plugins._shared.arrays import Ints
from graphsvc_plugins._shared.naming import MOST_PARTS, Namer


def given_names(
    graph: ConceptGraph, names: Mapping[str, str], vertices: Ints, clusters: Ints
) -> tuple[dict[int, str], list[str]]:
    """The user's name by cluster, and notes on those that name none now.

    A name hangs on a concept, since a cluster's number changes with every filter.
    """
    cluster_of = dict(zip(vertices.tolist(), clusters.tolist(), strict=True))
    given: dict[int, list[str]] = {}
    notes = []
    for concept, name in names.items():
        try:
            number = cluster_of.get(graph.find(concept))
        except InputError as error:
            if graph.previous is None:
                raise InputError(f"A name stands under a concept of its cluster. {error}") from None
            number = None  # a new release has lost it, which must not cost the clusters
        if number is None:
            notes.append(f"The name '{name}' is not used, since '{concept}' is not on the map.")
        elif name.strip():
            given.setdefault(number, []).append(name.strip())
    return {number: "; ".join(dict.fromkeys(each)) for number, each in given.items()}, notes


def names_of_cuts(namer: Namer, vertices: Ints, cuts: Ints, clusters: Ints) -> dict[str, Any]:
    """A row for each cluster of each cut: what names it, and the chosen cluster that it equals."""
    sizes = np.bincount(clusters)
    named_by, same_as = [], []
    for count, cut in enumerate(cuts, 1):
        for number in range(1, count + 1):
            rows = np.flatnonzero(cut == number)
            parts = namer.name(vertices[rows])
            named_by.append(parts + [np.nan] * (MOST_PARTS - len(parts)))
            chosen = clusters[rows[0]]
            same_as.append(chosen * (sizes[chosen] == len(rows) and np.ptp(clusters[rows]) == 0))
    return {"named_by": np.array(named_by, float), "same_as": np.array(same_as)}
