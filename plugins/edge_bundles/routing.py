"""Routes along a tree, for many edges at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

NOBODY = -1


def lineages(parents: NDArray[Any], nodes: NDArray[Any]) -> NDArray[Any]:
    """For each node, the nodes from the root down to itself, padded with -1."""
    upward = [nodes]
    while (above := np.where(upward[-1] == NOBODY, NOBODY, parents[upward[-1]])).max(
        initial=NOBODY
    ) != NOBODY:
        upward.append(above)
    chains = np.column_stack(upward)
    steps = (chains != NOBODY).sum(axis=1, keepdims=True) - 1 - np.arange(chains.shape[1])
    return np.where(steps >= 0, np.take_along_axis(chains, np.maximum(steps, 0), 1), NOBODY)


def centroids(chains: NDArray[Any], xy: NDArray[Any], size: int) -> NDArray[Any]:
    """For each node of the tree, the mean position of the chains' ends at or below it."""
    rows, columns = np.nonzero(chains != NOBODY)
    nodes = chains[rows, columns]
    sums = np.column_stack([np.bincount(nodes, xy[rows, axis], size) for axis in (0, 1)])
    return sums / np.maximum(np.bincount(nodes, minlength=size), 1)[:, None]


def control_polygons(
    sources: NDArray[Any], targets: NDArray[Any], places: NDArray[Any], beta: float
) -> NDArray[Any]:
    """Rows of x, y, x, y, … along each tree path, straightened by `beta` and padded with NaN."""
    source_depth, target_depth = (
        (chains != NOBODY).sum(axis=1, keepdims=True) for chains in (sources, targets)
    )
    shared = ((sources == targets) & (sources != NOBODY)).sum(axis=1, keepdims=True)
    ascent = source_depth - shared
    last = ascent + target_depth - shared
    step = np.arange(last.max(initial=1) + 1)
    limit = sources.shape[1] - 1
    up = np.take_along_axis(sources, np.clip(source_depth - 1 - step, 0, limit), 1)
    down = np.take_along_axis(targets, np.clip(shared - 1 + step - ascent, 0, limit), 1)
    return straightened(places[np.where(step <= ascent, up, down)], beta, last)


def straightened(
    points: NDArray[Any], beta: float, last: NDArray[Any] | None = None
) -> NDArray[Any]:
    """From paths by points by (x, y), each of which ends at its `last` point."""
    step = np.arange(points.shape[1])
    if last is None:
        last = np.full((len(points), 1), step[-1])
    start, end = points[:, :1], np.take_along_axis(points, last[:, :, None], 1)
    straight = start + (step / np.maximum(last, 1))[:, :, None] * (end - start)
    points = beta * points + (1 - beta) * straight
    points[step > last] = np.nan
    return points.reshape(len(points), 2 * len(step))
