"""Communities of high modularity, by the Louvain method. graph-tool offers only a sampler."""

from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy import sparse

TRIES = 3


def communities(
    links: sparse.csr_matrix, resolution: float, seed: int
) -> tuple[NDArray[Any], float]:
    """The community of each vertex, and the modularity."""
    random = np.random.default_rng(seed)
    found = [_one_try(links.astype(float), resolution, random) for _ in range(TRIES)]
    return max(found, key=lambda partition: partition[1])


def merged(links: sparse.csr_matrix, groups: NDArray[Any]) -> sparse.csr_matrix:
    """The sums of the links between groups."""
    members = sparse.csr_matrix((np.ones(len(groups)), (np.arange(len(groups)), groups)))
    return (members.T @ links @ members).tocsr()


def _one_try(
    links: sparse.csr_matrix, resolution: float, random: np.random.Generator
) -> tuple[NDArray[Any], float]:
    membership, level = np.arange(links.shape[0]), links
    while True:
        groups = _improved(level, np.arange(level.shape[0]), resolution, random)
        if groups.max() + 1 == level.shape[0]:
            break
        membership, level = groups[membership], merged(level, groups)
    membership = _improved(links, membership, resolution, random)
    between = merged(links, membership) / links.sum()
    return membership, between.diagonal().sum() - resolution * np.square(between.sum(axis=1)).sum()


def _improved(
    links: sparse.csr_matrix, groups: NDArray[Any], resolution: float, random: np.random.Generator
) -> NDArray[Any]:
    groups, degrees = groups.astype(np.int64), np.asarray(links.sum(axis=1)).ravel()
    totals = np.bincount(groups, degrees, len(groups))
    edges = links.indptr.astype(np.int64), links.indices.astype(np.int64), links.data
    for _ in range(30):
        order = random.permutation(len(groups))
        if not _move(*edges, order, degrees, totals, groups, resolution / degrees.sum()):
            break
    return np.unique(groups, return_inverse=True)[1]


@njit(cache=True)
def _move(
    starts: Any,
    ends: Any,
    weights: Any,
    order: Any,
    degrees: Any,
    totals: Any,
    groups: Any,
    price: float,
) -> int:
    """Move each vertex to the group where it gains most; the number that moved."""
    ties = np.zeros(len(groups))
    moved = 0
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
        moved += best != own
    return moved
