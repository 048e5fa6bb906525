"""Clusters as cuts of a tree in SciPy's form."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
SET_ASIDE = -1


def cuts(tree: NDArray[Any], leaf_sizes: Ints, smallest: float) -> Iterator[Ints]:
    """The cluster of each leaf for 1, 2, 3, … clusters, undoing the merges from the top.

    A twig of fewer than `smallest` concepts is set aside, and does not count as a cluster.
    """
    count = len(leaf_sizes)
    merges = tree[:, :2].astype(int).tolist()
    sizes, spans = leaf_sizes.tolist(), [1] * count
    for left, right in merges:
        sizes.append(sizes[left] + sizes[right])
        spans.append(spans[left] + spans[right])
    starts = [0] * len(sizes)
    for node, (left, right) in reversed(list(enumerate(merges, count))):
        starts[left], starts[right] = starts[node], starts[node] + spans[left]

    in_order, clusters = np.zeros(count, int), 1
    places = np.array(starts[:count])
    open_nodes = {len(sizes) - 1}
    yield in_order[places]
    for node, children in reversed(list(enumerate(merges, count))):
        if node not in open_nodes or sizes[node] < 2 * smallest:
            continue
        lesser, greater = sorted(children, key=sizes.__getitem__)
        is_twig = sizes[lesser] < smallest
        open_nodes |= {greater} if is_twig else {greater, lesser}
        in_order[starts[lesser] : starts[lesser] + spans[lesser]] = (
            SET_ASIDE if is_twig else clusters
        )
        if not is_twig:
            clusters += 1
            yield in_order[places]


def completed(clusters: Ints, xy: NDArray[Any]) -> Ints:
    """Concepts set aside join their nearest neighbour's cluster. The largest is number 1."""
    aside = clusters == SET_ASIDE
    if aside.any():
        clusters = clusters.copy()
        clusters[aside] = clusters[~aside][nearest(xy[~aside], xy[aside])]
    _, firsts, dense, sizes = np.unique(
        clusters, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((firsts, -sizes)))[dense] + 1


def nearest(among: NDArray[Any], points: NDArray[Any]) -> Ints:
    from scipy.spatial import KDTree

    return KDTree(among).query(points)[1]
