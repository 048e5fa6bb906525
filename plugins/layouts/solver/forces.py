"""Sums over all pairs and over edges, with their gradients."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graphsvc_plugins.layouts.solver import kernels

Points = NDArray[np.float64]  # rows of x and y

EXACT_UP_TO = 2000
LEAF_SIZE = 16
#: A cell counts as one body when its radius is below this share of its distance.
OPENING = 0.6
_WORTH_THREADS = 500_000  # interactions
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """One pool a process: a forked child cannot use its parent's threads."""
    return ThreadPoolExecutor(max(_CORES - 1, 1))


def _in_parallel(kernel: Callable[..., None], rows: int, work: int, *arguments: Any) -> None:
    parts = min(_CORES, work // _WORTH_THREADS + 1)
    own, *others = pairwise(rows * part // parts for part in range(parts + 1))
    started = [_helpers(os.getpid()).submit(kernel, *span, *arguments) for span in others]
    kernel(*own, *arguments)
    for future in started:
        future.result()


class PairSum:
    """The sum over i<j of d^power / power; of ln d for power 0; of -exp(-d) for no power."""

    def __init__(self, size: int, power: float | None, exact: bool | None = None) -> None:
        special = {1: kernels.DISTANCE, None: kernels.EXPONENTIAL}
        self._kind, self._power = special.get(power, kernels.POWER), float(power or 0)  # type: ignore[arg-type]
        self._size = size
        self.is_exact = size <= EXACT_UP_TO if exact is None else exact
        self._levels = 0 if self.is_exact else max(int(np.ceil(np.log2(size / LEAF_SIZE))), 0)
        # Massless copies of some points fill the tree, so that all its leaves are of one size.
        padded = -(-size >> self._levels) << self._levels
        self._order = np.arange(padded)
        self._originals = np.r_[
            np.arange(size), np.linspace(0, size - 1, padded - size).astype(int)
        ]
        self._points = np.zeros((4, padded), np.float32)
        self._points[2] = 1
        self._sorted_at: Points | None = None
        self._leaf_radius = 0.0

    def __call__(self, xy: Points) -> tuple[float, Points]:
        out = np.empty((len(self._order), 3))
        if self.is_exact:
            self._points[:2] = xy.T
            arguments = self._points, self._kind, self._power, out
            _in_parallel(kernels.exact_field, self._size, self._size**2, *arguments)
        else:
            out[self._order] = self._by_tree(xy, out).copy()
            out = out[: self._size]
        own_terms = self._size if self._kind == kernels.EXPONENTIAL else 0
        return (out[:, 0].sum() + own_terms) / 2, out[:, 1:]

    def _by_tree(self, xy: Points, out: Points) -> Points:
        moved = np.inf if self._sorted_at is None else np.abs(xy - self._sorted_at).mean()
        if moved > self._leaf_radius / 4:
            self._sort(xy)
        leaves = 1 << self._levels
        self._points[:2] = xy.take(self._originals[self._order], axis=0).T
        cells, boxes = np.zeros((2 * leaves, 5), np.float32), np.empty((leaves, 4), np.float32)
        kernels.summarize_cells(self._points, cells, boxes)
        cells[:, 3] *= max(self._power, 0)  # the correction follows the kernel's Laplacian
        if moved > self._leaf_radius / 4:
            self._leaf_radius = float(cells[leaves:, 4].mean())
        arguments = self._points, cells, boxes, OPENING, self._kind, self._power, out
        _in_parallel(kernels.tree_field, leaves, self._size * 500, *arguments)
        return out

    def _sort(self, xy: Points) -> None:
        """A k-d tree follows the density, so far outliers cost it nothing."""
        xs, ys = (np.ascontiguousarray(xy[self._originals, axis], np.float32) for axis in (0, 1))
        order: Any = np.arange(len(xs))
        for level in range(self._levels):
            order = order.reshape(1 << level, -1)
            x, y = xs[order], ys[order]
            along = np.where((np.ptp(x, axis=1) > np.ptp(y, axis=1))[:, None], x, y)
            order = np.take_along_axis(
                order, np.argpartition(along, order.shape[1] // 2, axis=1), 1
            )
        self._order, self._sorted_at = order.ravel(), xy.copy()
        self._points[2] = self._order < self._size


class EdgeSum:
    """The sum over edges of w d^power / power."""

    def __init__(self, weights: sparse.csr_matrix, power: float) -> None:
        self._edges = (
            weights.indptr.astype(np.uint64),
            weights.indices.astype(np.uint32),
            weights.data.astype(np.float64),
        )
        self._power = float(power)

    def __call__(self, xy: Points) -> tuple[float, Points]:
        xy, out = np.ascontiguousarray(xy), np.empty((len(xy), 3))
        starts, ends, weights = self._edges
        if self._power != 2:
            offsets = np.repeat(xy, np.diff(starts).astype(int), axis=0) - xy.take(ends, axis=0)
            weights = weights * (np.einsum("ij,ij->i", offsets, offsets) + 1e-30) ** (
                self._power / 2 - 1
            )
        _in_parallel(kernels.edge_field, len(xy), 3 * len(ends), starts, ends, weights, xy, out)
        return out[:, 0].sum() / (2 * self._power), out[:, 1:]


def mean_distance(xy: Points) -> float:
    pairs = len(xy) * (len(xy) - 1) / 2
    return PairSum(len(xy), 1, exact=len(xy) <= 20_000)(xy - np.median(xy, axis=0))[0] / pairs
