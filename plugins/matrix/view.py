"""The picture of the matrix under its tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Step, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

TREE_HEIGHT = 86  # points
MOST_DOTS = 450
COUNTS = ("#c9d9ec", "#4b86c2", "#0b2451")
KIND_COLOURS = {"strong": 3, "bimodal": 4, "weak": 1}
KIND_MEANINGS = {
    "strong": "a full block",
    "bimodal": "two blocks that a few join",
    "weak": "a chain",
}


class MatrixViewParams(drawing.ColourParams):
    start: int = Field(0, ge=0, description="The first row to show.")
    rows: int | None = Field(
        None, ge=2, description="How many rows; by default all. Up to 100 are each named."
    )


def draw(graph: ConceptGraph, params: MatrixViewParams, figure: Figure) -> None:
    from matplotlib.patches import Rectangle

    step = graph.steps["matrix"]
    concepts, result = step.arrays["concepts"], step.result
    first = min(params.start, len(concepts) - 2)
    last = min(first + (params.rows or len(concepts)), len(concepts))
    what = "answers that two rows share" if result["table"] else "documents that two concepts share"
    caption = (
        f"Rows {first + 1:,} to {last:,} of {len(concepts):,}, similar ones adjacent. A cell "
        f"counts the {what}."
    )
    page = drawing.Page(figure, graph, "Clustered matrix", caption)
    left, bottom, width, height = page.area
    side = height - TREE_HEIGHT
    left += width - side
    axes = page.axes((left, bottom, side, side))
    axes.set(xlim=(first, last), ylim=(last, first))
    _draw_cells(page, axes, step, slice(first, last), params.safe_colors)
    axes.add_patch(
        Rectangle(
            (first, first),
            last - first,
            last - first,
            fill=False,
            ec=palette.MUTED,
            lw=0.5,
            clip_on=False,
        )
    )
    tree = page.axes((left, bottom + side + 2, side, TREE_HEIGHT - 2))
    tree.set_xlim(first, last)
    _draw_dendrogram(tree, step.arrays["merges"], result["max_distance"])

    kinds = {
        kind: palette.category(number, params.safe_colors) for kind, number in KIND_COLOURS.items()
    }
    for cluster in result["clusters"]:
        corner, size = (cluster["start"],) * 2, cluster["size"]
        axes.add_patch(Rectangle(corner, size, size, fill=False, ec=kinds[cluster["kind"]], lw=0.8))
    page.legend_title("Clusters")
    page.legend_entries(
        [(kinds[kind], f"{kind}: {meaning}") for kind, meaning in KIND_MEANINGS.items()], "s"
    )
    page.legend_note(f"The dashed line cuts the tree at distance {result['max_distance']:.3g}.")

    pitch = side / (last - first)
    size = float(np.clip(pitch * 0.95, 4.2, 8)) if pitch >= 4.2 else 6.5
    free = np.ones(last - first, bool)
    reach = 0 if pitch >= 4.2 else int(size * 1.15 / pitch)
    for row in np.argsort(-graph.importance[concepts[first:last]], kind="stable").tolist():
        if free[row]:
            free[max(row - reach, 0) : row + reach + 1] = False
            text = drawing.fitted(graph.labels[concepts[first + row]], size, width - side - 10) + (
                " –" if reach else " "
            )
            axes.text(first, first + row + 0.5, text, size=size, ha="right", va="center")


def _draw_cells(page: drawing.Page, axes: Axes, step: Step, rows: slice, safe: bool) -> None:
    count = rows.stop - rows.start
    cells = step.arrays["cells"]
    cells = cells[(cells[:, 0] >= rows.start) & (cells[:, 1] < rows.stop)]
    # Where cells are smaller than a dot, each dot shows its largest, so that none is lost.
    dots = min(count, MOST_DOTS)
    first, second = ((cells[:, :2].T - rows.start) * dots // count).astype(int)
    grid = np.zeros((dots, dots))
    np.maximum.at(grid, (first, second), cells[:, 2])
    grid = np.maximum(grid, grid.T)
    if step.result["table"]:
        colours, shades = palette.SAFE_AGREEMENT if safe else palette.AGREEMENT, grid / grid.max()
        ticks = ["0: disagree", f"{grid.max():,.0f}: agree"]
    else:
        colours, least = COUNTS, grid[grid > 0].min(initial=grid.max() or 1)
        most = max(np.quantile(cells[:, 2], 0.995, method="higher"), 2 * least)
        shades = np.log(np.maximum(grid, least) / least) / np.log(most / least)
        ticks = [f"{least:.3g}", f"{most:,.5g} or more"]
    image = drawing.colour_scale(colours)(shades, bytes=True)
    image[(grid == 0) & (not step.result["table"])] = 255
    axes.imshow(
        image,
        extent=(rows.start, rows.stop, rows.stop, rows.start),
        aspect="auto",
        interpolation="none",
    )
    page.legend_title("Cells")
    page.legend_scale(colours, ticks)


def _draw_dendrogram(axes: Axes, merges: Floats, cut: float) -> None:
    from matplotlib.collections import LineCollection

    count = len(merges) + 1
    places, heights, brackets = [leaf + 0.5 for leaf in range(count)], [0.0] * count, []
    for left, right, distance, _ in merges.tolist():
        a, b = int(left), int(right)
        places.append((places[a] + places[b]) / 2)
        heights.append(max(distance, heights[a], heights[b]))  # an inversion is drawn level
        brackets.append(
            [
                (places[a], heights[a]),
                (places[a], heights[-1]),
                (places[b], heights[-1]),
                (places[b], heights[b]),
            ]
        )
    first, last = axes.get_xlim()
    brackets = [each for each in brackets if any(first <= x <= last for x, _ in each)]
    axes.set_ylim(0, 1.02 * (heights[-1] or 1))
    axes.add_collection(
        LineCollection(
            brackets, colors=palette.INK, linewidths=np.clip(90 / (last - first), 0.2, 0.8)
        ),
        autolim=False,
    )
    axes.axhline(cut, color=palette.category(1), lw=0.7, ls="--")


view = View(
    name="matrix",
    summary="The ordered co-occurrence matrix under its dendrogram.",
    draw=draw,
    params=MatrixViewParams,
    needs=("matrix",),
)
