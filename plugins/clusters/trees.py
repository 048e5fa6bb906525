"""Each method's tree. Its leaves are single concepts, or the method's smallest groups."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graphsvc_plugins._shared.bare_graph import bare_graph, graph_tool_part
from graphsvc_plugins.clusters.cutting import nearest

LINKED_UP_TO = 6000
BLOCKED_UP_TO = 1500


@dataclass(frozen=True)
class Concepts:
    xy: NDArray[Any]
    by_use: NDArray[Any]  # rows, the most used first
    weights: sparse.csr_matrix
    counts: sparse.csr_matrix


@dataclass(frozen=True)
class Tree:
    merges: NDArray[Any]  # SciPy's linkage matrix
    leaves: NDArray[Any]  # of each concept
    taken: int  # how many concepts the method saw; the others follow their nearest neighbour
    facts: dict[str, Any] = field(default_factory=dict)
    own_count: int | None = None  # where the method itself says how many clusters there are


def by_linkage(concepts: Concepts, linkage: str, proximity: str) -> Tree:
    rows = np.sort(concepts.by_use[:LINKED_UP_TO])
    if proximity == "distance":
        merges = _linked(concepts.xy[rows], linkage)
    else:
        merges = _by_strength(concepts.weights[rows][:, rows].toarray(), linkage)
    return Tree(merges, _for_all(concepts, rows, np.arange(len(rows))), len(rows))


def by_modularity(
    concepts: Concepts, resolution: float | None, smallest: float, count: int, seed: int
) -> Tree:
    """With at least `count` leaves, and twice as many as there are communities."""
    from graphsvc_plugins.clusters.communities import Communities

    found = Communities(concepts.counts, concepts.xy, resolution, smallest, seed)
    found.split_into(max(count, 2 * found.count))
    return Tree(found.merges(), found.clusters, len(concepts.xy), own_count=found.count)


def by_block_model(concepts: Concepts, seed: int) -> Tree:
    rows = np.sort(concepts.by_use[:BLOCKED_UP_TO])
    pairs = np.column_stack(sparse.triu(concepts.counts[rows][:, rows]).nonzero())
    with bare_graph(len(rows), pairs, seed) as bare:
        state = graph_tool_part("inference").minimize_nested_blockmodel_dl(bare)
        levels, length = [np.array(level) for level in state.get_bs()], state.entropy()
    blocks, groups = np.unique(levels[0], return_inverse=True)
    leaves = _for_all(concepts, rows, groups)
    # Blocks merge at the level where the model joins them, and within a level by strength.
    strengths = _mean_strengths(concepts, leaves)
    apart = 1 - strengths / (2 * strengths.max() or 1)
    for level in levels[1:]:
        blocks = level[blocks]
        apart += blocks[:, None] != blocks
    merges = _linked(_pairs(apart), "average")
    return Tree(merges, leaves, len(rows), {"blocks": len(apart), "description_length": length})


def _mean_strengths(concepts: Concepts, groups: NDArray[Any]) -> NDArray[Any]:
    members = sparse.csr_matrix((1 / np.bincount(groups)[groups], (np.arange(len(groups)), groups)))
    return (members.T @ concepts.weights @ members).toarray()


def _by_strength(strengths: NDArray[Any], linkage: str) -> NDArray[Any]:
    pairs = _pairs(strengths)
    return _linked(pairs.max(initial=0) - pairs, linkage)


def _pairs(square: NDArray[Any]) -> NDArray[Any]:
    from scipy.spatial.distance import squareform

    return squareform(square, checks=False)


def _linked(distances: NDArray[Any], linkage: str) -> NDArray[Any]:
    from scipy.cluster import hierarchy

    return hierarchy.linkage(distances, linkage) if len(distances) else np.empty((0, 4))


def _for_all(concepts: Concepts, rows: NDArray[Any], leaves: NDArray[Any]) -> NDArray[Any]:
    if len(rows) == len(concepts.xy):
        return leaves
    everyone = leaves[nearest(concepts.xy[rows], concepts.xy)]
    everyone[rows] = leaves
    return everyone
