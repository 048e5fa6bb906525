"""Communities of high modularity, by the Louvain method. graph-tool offers only a sampler."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graphsvc_plugins._shared.compiled import kernel

MOST_ROUNDS = 30


def communities(
    links: sparse.csr_matrix, resolution: float, random: np.random.Generator, tries: int
) -> NDArray[Any]:
    """The community of each vertex, from the best of some tries."""
    found = [_one_try(links, resolution, random) for _ in range(tries)]
    if tries == 1:
        return found[0]
    return max(found, key=lambda groups: modularity(links, groups, resolution))


def modularity(links: sparse.csr_matrix, groups: NDArray[Any], resolution: float) -> float:
    sources, shares = np.repeat(groups, np.diff(links.indptr)), links.data / (links.data.sum() or 1)
    inside = shares @ (sources == groups[links.indices])
    return inside - resolution * np.square(np.bincount(sources, shares)).sum()


def merged(links: sparse.csr_matrix, groups: NDArray[Any]) -> sparse.csr_matrix:
    """The sums of the links between groups."""
    starts = np.r_[0, np.bincount(groups).cumsum()].astype(links.indptr.dtype)
    order = np.argsort(groups, kind="stable").astype(starts.dtype)
    shape = len(starts) - 1, len(groups)
    members = sparse.csr_matrix((np.ones(len(groups)), order, starts), shape)
    ends = groups.astype(starts.dtype)[links.indices]
    return members @ sparse.csr_matrix((links.data, ends, links.indptr), shape[::-1])


def _one_try(
    links: sparse.csr_matrix, resolution: float, random: np.random.Generator
) -> NDArray[Any]:
    """On the way back down, the parts of each level may still change their community."""
    groups = improved(links, np.arange(links.shape[0]), resolution, random)
    if groups.max() + 1 == len(groups):
        return groups
    coarse = _one_try(merged(links, groups), resolution, random)
    return improved(links, coarse[groups], resolution, random)


def improved(
    links: sparse.csr_matrix, groups: NDArray[Any], resolution: float, random: np.random.Generator
) -> NDArray[Any]:
    """After moving single vertices for as long as that gains modularity."""
    groups, degrees = groups.astype(np.int64), links @ np.ones(len(groups))
    totals = np.bincount(groups, degrees, len(groups))
    edges = links.indptr.astype(np.int64), links.indices.astype(np.int64), links.data
    ties, price = np.zeros(len(groups)), resolution / (degrees.sum() or 1.0)
    for _ in range(MOST_ROUNDS):
        before = groups.copy()
        _move(*edges, random.permutation(len(groups)), degrees, totals, groups, ties, price)
        if np.array_equal(groups, before):
            break
    return np.unique(groups, return_inverse=True)[1]


@kernel()
def _move(
    starts: Any,
    ends: Any,
    weights: Any,
    order: Any,
    degrees: Any,
    totals: Any,
    groups: Any,
    ties: Any,
    price: float,
) -> None:
    """Move each vertex to the group where it gains most. `ties` is all 0 before and after."""
    for vertex in order:
        own = groups[vertex]
        for edge in range(starts[vertex], starts[vertex + 1]):
            if ends[edge] != vertex:
                ties[groups[ends[edge]]] += weights[edge]
        totals[own] -= degrees[vertex]
        best, best_gain = own, ties[own] - price * degrees[vertex] * totals[own]
        for edge in range(starts[vertex], starts[vertex + 1]):
            group = groups[ends[edge]]
            gain = ties[group] - price * degrees[vertex] * totals[group]
            if ties[group] > 0 and gain > best_gain + 1e-12:
                best, best_gain = group, gain
            ties[group] = 0
        totals[best] += degrees[vertex]
        groups[vertex] = best
