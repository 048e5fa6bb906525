"""From the optimum of each component to one readable map."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

Points = NDArray[np.float64]

WANTED_FILL = 0.78
UNTOUCHED_SHARE = 0.75


def fill(xy: Points) -> float:
    """The longer side of the box round the central 95%, as a share of the whole map's."""
    low, high = np.percentile(xy, [2.5, 97.5], axis=0)
    return float((high - low).max() / max(np.ptp(xy, axis=0).max(), 1e-300))


def oriented(xy: Points) -> Points:
    """Centred, widest along x, and mirrored so that neither median is positive."""
    centred = xy - xy.mean(axis=0)
    turned = centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    return turned * np.where(np.median(turned, axis=0) > 0, -1, 1)


def with_tail_drawn_in(xy: Points) -> Points:
    """Damp the distance of the outermost concepts from the centre, as little as fills the page."""
    offsets = xy - np.median(xy, axis=0)
    radii = np.maximum(np.hypot(*offsets.T), 1e-300)
    for share in (UNTOUCHED_SHARE, 0.6, 0.4):
        knee = np.quantile(radii, share)
        beyond = np.maximum(radii - knee, 0)
        for softness in knee * np.geomspace(100, 0.1, 25):
            damped = radii - beyond + softness * np.log1p(np.arcsinh(beyond / softness))
            tidy = offsets * (damped / radii)[:, None]
            if fill(tidy) >= WANTED_FILL:
                return tidy
    return tidy


def by_component(
    links: sparse.csr_matrix, lay_out: Callable[[sparse.csr_matrix], Points], tidy: bool
) -> tuple[Points, int]:
    """Positions, and the number of components. The smaller ones stand right of the largest."""
    count, component = csgraph.connected_components(links, directed=False)
    sizes = np.bincount(component)
    order = np.lexsort((component, -sizes[component]))
    grouped = links if count == 1 else links[order][:, order]
    ends = np.cumsum(np.sort(sizes)[::-1]).tolist()
    parts = []
    for start, end in zip([0, *ends[:-1]], ends, strict=True):
        if end - start < 3:
            parts.append(np.array([[0.0, 0.0], [1.0, 0.0]])[: end - start])
            continue
        part = oriented(lay_out(grouped if count == 1 else grouped[start:end, start:end]))
        parts.append(oriented(with_tail_drawn_in(part)) if tidy and len(part) > 20 else part)
    xy = np.empty((len(component), 2))
    xy[order] = np.vstack(_side_by_side(parts))
    return xy - xy.mean(axis=0), count


def _side_by_side(parts: list[Points]) -> list[Points]:
    """In columns, each part in a square whose area follows its number of concepts."""
    main, total = parts[0], sum(map(len, parts))
    width, height = np.ptp(main, axis=0)
    unit = (np.sqrt(width * max(height, width / 2) / len(main))) or 1.0
    height = max(height, 0.9 * unit * np.sqrt(total))
    left, top = main[:, 0].max() + unit, (main[:, 1].max() + main[:, 1].min() + height) / 2
    placed, used, column_width = [main], 0.0, 0.0
    for part in parts[1:]:
        side = unit * (np.sqrt(len(part)) + 0.3)
        if used and used + side > height:
            left, used, column_width = left + column_width, 0.0, 0.0
        centred = part - (part.min(axis=0) + part.max(axis=0)) / 2
        scale = (side - 0.8 * unit) / (np.ptp(part, axis=0).max() or 1)
        placed.append(centred * scale + [left + side / 2, top - used - side / 2])
        used, column_width = used + side, max(column_width, side)
    return placed
