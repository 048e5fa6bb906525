"""The compiled loops. They release the GIL, and each fills its own rows of the output.

Every row is summed in one order, so the number of threads never changes a result.
"""

import math
from typing import Any

import numpy as np
from numpy import float32

from graphsvc_plugins._shared.compiled import kernel

DISTANCE, POWER, EXPONENTIAL = 0, 1, 2
LANES = 16
DEEPEST = 128


def _field(x: Any, y: Any, sources: Any, count: int, kind: int, power: float) -> Any:
    """The potential at one point, and its gradient. Sources are rows of x, y, mass and spread."""
    xs, ys, masses, spreads = sources[0], sources[1], sources[2], sources[3]
    total = along_x = along_y = float32(0)
    if kind == DISTANCE:
        for j in range(count):
            dx, dy = x - xs[j], y - ys[j]
            square = dx * dx + dy * dy + spreads[j] + float32(1e-30)
            slope = masses[j] / math.sqrt(square)
            total += slope * square
            along_x += slope * dx
            along_y += slope * dy
    elif kind == EXPONENTIAL:
        for j in range(count):
            dx, dy = x - xs[j], y - ys[j]
            distance = math.sqrt(dx * dx + dy * dy + spreads[j] + float32(1e-30))
            # exp(-d) as a series to the 32nd power, since exp() would not be vectorised.
            t = np.minimum(distance, float32(40)) * float32(1 / 32)
            e = float32(1) + t * (
                float32(1) + t * (float32(0.5) + t * (float32(1 / 6) + t * float32(1 / 24)))
            )
            e = e * e
            e = e * e
            e = e * e
            e = e * e
            value = masses[j] / (e * e)
            total -= value
            along_x += value / distance * dx
            along_y += value / distance * dy
    else:
        for j in range(count):
            dx, dy = x - xs[j], y - ys[j]
            square = dx * dx + dy * dy + spreads[j]
            if square > 0:
                raised = float32(1) if power == 0 else square ** float32(power / 2)
                value = math.log(square) * float32(0.5) if power == 0 else raised / float32(power)
                total += masses[j] * value
                along_x += masses[j] * raised / square * dx
                along_y += masses[j] * raised / square * dy
    return total, along_x, along_y


@kernel(helpers=[_field], fastmath=True)
def exact_field(first: int, last: int, points: Any, kind: int, power: float, out: Any) -> None:
    for i in range(first, last):
        out[i, 0], out[i, 1], out[i, 2] = _field(
            points[0, i], points[1, i], points, points.shape[1], kind, power
        )


def tree_field(first: int, last: int, points: Any, cells: Any, *others: Any) -> None:
    sources = np.empty((4, points.shape[1] + len(cells) + LANES), np.float32)
    _tree_field(first, last, sources, np.empty(DEEPEST, np.int64), points, cells, *others)


@kernel(helpers=[_field], fastmath=True)
def _tree_field(
    first: int,
    last: int,
    sources: Any,
    waiting: Any,
    points: Any,
    cells: Any,
    boxes: Any,
    opening: float,
    kind: int,
    power: float,
    out: Any,
) -> None:
    """Each leaf meets far cells whole and near leaves point by point. Cell k holds 2k and 2k+1."""
    leaves = cells.shape[0] // 2
    width = points.shape[1] // leaves
    for leaf in range(first, last):
        left, bottom, right, top = boxes[leaf, 0], boxes[leaf, 1], boxes[leaf, 2], boxes[leaf, 3]
        count, depth, waiting[0] = 0, 1, 1
        while depth:
            depth -= 1
            cell = waiting[depth]
            dx = max(left - cells[cell, 0], cells[cell, 0] - right, 0.0)
            dy = max(bottom - cells[cell, 1], cells[cell, 1] - top, 0.0)
            if cells[cell, 4] ** 2 < opening**2 * (dx * dx + dy * dy):
                for row in range(4):
                    sources[row, count] = cells[cell, row]
                count += 1
            elif cell >= leaves:
                start = (cell - leaves) * width
                for row in range(4):
                    target, source = sources[row, count:], points[row, start:]
                    for j in range(width):
                        target[j] = source[j]
                count += width
            else:
                waiting[depth], waiting[depth + 1] = 2 * cell, 2 * cell + 1
                depth += 2
        while count % LANES:  # massless sources, so that no slow scalar loop is left at the end
            sources[0, count] = sources[1, count] = sources[2, count] = sources[3, count] = 0
            count += 1
        for i in range(leaf * width, (leaf + 1) * width):
            out[i, 0], out[i, 1], out[i, 2] = _field(
                points[0, i], points[1, i], sources, count, kind, power
            )


@kernel(fastmath=True)
def summarize_cells(points: Any, cells: Any, boxes: Any) -> None:
    """Each cell's centre, mass, spread and radius, and each leaf's box.

    The spread is half the mean square radius; added to d² it corrects for the cell's size.
    """
    leaves = cells.shape[0] // 2
    for cell in range(1, 2 * leaves):
        level = 1 << int(math.log2(cell + 0.5))
        width = points.shape[1] // level
        start = (cell - level) * width
        xs, ys, masses = (
            points[0, start : start + width],
            points[1, start : start + width],
            points[2, start : start + width],
        )
        mass = sum_x = sum_y = 0.0
        for j in range(width):
            mass += masses[j]
            sum_x += masses[j] * xs[j]
            sum_y += masses[j] * ys[j]
        x, y = sum_x / max(mass, 1.0), sum_y / max(mass, 1.0)
        spread = farthest = 0.0
        for j in range(width):
            square = masses[j] * ((xs[j] - x) ** 2 + (ys[j] - y) ** 2)
            spread += square
            farthest = max(farthest, square)
        cells[cell, 0], cells[cell, 1], cells[cell, 2] = x, y, mass
        cells[cell, 3], cells[cell, 4] = spread / max(2 * mass, 1.0), math.sqrt(farthest)
        if cell >= leaves:
            box = boxes[cell - leaves]
            box[0], box[1], box[2], box[3] = xs[0], ys[0], xs[0], ys[0]
            for j in range(width):
                box[0], box[1] = min(box[0], xs[j]), min(box[1], ys[j])
                box[2], box[3] = max(box[2], xs[j]), max(box[3], ys[j])


@kernel()  # fastmath would vectorise it with gathers, which are slower
def edge_field(
    first: int, last: int, starts: Any, ends: Any, weights: Any, xy: Any, out: Any
) -> None:
    """For each vertex, the sum of w d² over its edges, and half its gradient."""
    for i in range(first, last):
        x, y = xy[i, 0], xy[i, 1]
        total = along_x = along_y = 0.0
        for edge in range(starts[i], starts[i + 1]):
            end, weight = ends[edge], weights[edge]
            dx, dy = x - xy[end, 0], y - xy[end, 1]
            total += weight * (dx * dx + dy * dy)
            along_x += weight * dx
            along_y += weight * dy
        out[i, 0], out[i, 1], out[i, 2] = total, along_x, along_y
