"""A map that is made again keeps its bearings, so that the reader finds things where they were."""

import zlib
from typing import Any

import numpy as np

from graphsvc import ConceptGraph, Output
from graphsvc_plugins._shared.arrays import Floats, Ints

FEWEST_SHARED = 3  # concepts; two fit either way up
#: Maps that correlate less, after turning, have no bearings in common, and the new one lies flat.
LEAST_LIKENESS = 0.3


def map_output(graph: ConceptGraph, vertices: Ints, xy: Floats, **more: Any) -> Output:
    """The positions, turned and mirrored to match those that they replace, if any."""
    # Unlike vertex numbers, these hold in the next release too.
    marks = np.array([zlib.crc32(ascii(graph.uris[at]).encode()) for at in vertices], np.uint32)
    home = own = np.array([zlib.crc32(xy.tobytes())], np.uint32)
    if (last := graph.previous) is not None and "marks" in last.arrays:
        home = last.arrays["home"]  # of the first map, which a reset brings back as it was
        _, now, then = np.intersect1d(marks, last.arrays["marks"], return_indices=True)
        before = np.column_stack([last.vertex_properties[axis].values for axis in "xy"])
        if len(now) >= FEWEST_SHARED and own != home:
            xy = xy @ _best_turn(xy[now], before[then])
    return Output(
        vertices=vertices,
        vertex_properties={"x": xy[:, 0], "y": xy[:, 1]},
        arrays={"marks": marks[np.argsort(vertices)], "home": home},
        **more,
    )


def _best_turn(points: Floats, target: Floats) -> Floats:
    """Orthogonal Procrustes."""
    points, target = points - points.mean(axis=0), target - target.mean(axis=0)
    left, fit, right = np.linalg.svd(points.T @ target)
    is_alike = fit.sum() > LEAST_LIKENESS * np.linalg.norm(points) * np.linalg.norm(target)
    return left @ right if is_alike else np.eye(2)
