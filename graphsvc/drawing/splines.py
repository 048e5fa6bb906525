"""The curves that `control_points` describe: clamped cubic B-splines."""

import numpy as np

from graphsvc.model.arrays import Floats


def sample_curves(control_points: Floats, samples: int) -> Floats:
    """For rows of x, y, x, y, … padded with NaN, an array of curves by samples by (x, y)."""
    from scipy.interpolate import BSpline

    polygons = control_points.reshape(len(control_points), control_points.shape[1] // 2, 2)
    lengths = np.isfinite(polygons[:, :, 0]).sum(axis=1)
    curves = np.full((len(polygons), samples, 2), np.nan)
    for length in np.unique(lengths[lengths > 1]).tolist():
        degree = min(3, length - 1)
        knots = np.r_[np.zeros(degree), np.linspace(0, 1, length - degree + 1), np.ones(degree)]
        basis = BSpline(knots, np.eye(length), degree)(np.linspace(0, 1, samples))
        curves[lengths == length] = basis @ polygons[lengths == length, :length]
    return curves
