"""The kernel density estimate. Its kernel is a product, so a grid is one matrix product."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]

BLOCK = 128  # concepts at a time, so that the arrays stay in the processor's cache
_ROOT_PI = math.sqrt(math.pi)
#: Each kernel, and n times the fifth power of its normal-scale factor.
KERNELS: dict[str, tuple[Callable[[Floats], Floats], float]] = {
    "laplace": (lambda t: np.exp(-np.abs(t)) / 2, _ROOT_PI / 6),
    "gaussian": (lambda t: np.exp(-np.minimum(t * t, 600) / 2) / math.sqrt(2 * math.pi), 4 / 3),
    "epanechnikov": (lambda t: np.maximum(0.75 * (1 - t * t), 0), 40 * _ROOT_PI),
    "triangular": (lambda t: np.maximum(1 - np.abs(t), 0), 64 * _ROOT_PI),
}


def normal_scale(xy: Floats, kernel: str) -> Floats:
    deviations = xy.std(axis=0, ddof=1)
    flat = deviations <= 1e-9 * deviations.max()  # all on one line
    return (KERNELS[kernel][1] / len(xy)) ** 0.2 * np.where(flat, deviations.max() or 1, deviations)


@dataclass(frozen=True)
class Estimate:
    xy: Floats
    shares: Floats  # each concept's part of the whole mass
    kernel: str
    bandwidths: Floats

    def on_grid(self, xs: Floats, ys: Floats) -> Floats:
        """Row j, column i holds the density at (xs[i], ys[j])."""
        grid = np.zeros((len(ys), len(xs)))
        for start in range(0, len(self.xy), 16 * BLOCK):
            rows = slice(start, start + 16 * BLOCK)
            grid += (self._along(1, ys, rows) * self.shares[rows, None]).T @ self._along(
                0, xs, rows
            )
        return grid / self.bandwidths.prod()

    def at(self, points: Floats) -> Floats:
        values = np.zeros(len(points))
        for start in range(0, len(self.xy), BLOCK // 8):
            rows = slice(start, start + BLOCK // 8)
            both = self._along(0, points[:, 0], rows) * self._along(1, points[:, 1], rows)
            values += self.shares[rows] @ both
        return values / self.bandwidths.prod()

    def _along(self, axis: int, places: Floats, rows: slice) -> Floats:
        width = self.bandwidths[axis]
        return KERNELS[self.kernel][0](places / width - (self.xy[rows, axis] / width)[:, None])
