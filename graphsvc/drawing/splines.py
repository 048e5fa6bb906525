"""The curves that `control_points` describe: clamped cubic B-splines."""

import numpy as np

from graphsvc.model.arrays import Floats


def sample_curves(control_points: Floats, samples: int) -> Floats:
    """For rows of x, y, x, y, … padded with NaN, an array of curves by samples by (x, y)."""
    polygons = control_points.reshape(len(control_points), control_points.shape[1] // 2, 2)
    lengths = np.isfinite(polygons[:, :, 0]).sum(axis=1)
    curves = np.full((len(polygons), samples, 2), np.nan)
    for length in np.unique(lengths[lengths > 1]).tolist():
        curves[lengths == length] = _basis(length, samples) @ polygons[lengths == length, :length]
    return curves


def _basis(points: int, samples: int) -> Floats:
    """By Cox and de Boor's recursion; importing SciPy's takes longer than drawing a picture."""
    degree = min(3, points - 1)
    knots = np.r_[np.zeros(degree), np.linspace(0, 1, points - degree + 1), np.ones(degree)]
    at = np.linspace(0, 1, samples).clip(max=np.nextafter(1, 0))[:, None]
    basis = ((knots[:-1] <= at) & (at < knots[1:])).astype(float)
    for order in range(1, degree + 1):
        spans = knots[order:] - knots[:-order]
        rising = basis * (at - knots[:-order]) / np.where(spans > 0, spans, 1)
        basis = rising[:, :-1] + (basis - rising)[:, 1:]
    return basis
