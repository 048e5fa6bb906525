"""The picture of the density as lines."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ContoursViewParams(drawing.MapParams):
    color: str = Field("branch", description="branch, cluster, year, or any vertex property.")
    levels: int = Field(9, ge=1, le=50, description="The number of contour lines.")


def draw(graph: ConceptGraph, params: ContoursViewParams, figure: Figure) -> None:
    step = graph.steps["density"]
    region, grid = step.result["region"], step.arrays["grid"]
    by = "auto" if params.color == "branch" and not len(graph.thesaurus.broader) else params.color
    page = drawing.Page(
        figure,
        graph,
        "Density contours",
        "Each line joins places where concepts lie equally densely.",
    )
    layers = drawing.MapLayers(page, graph, region)
    xs, ys = np.linspace(region[:2], region[2:], len(grid)).T
    levels = np.linspace(0, grid.max() or 1, params.levels + 2)[1:-1]
    layers.axes.contour(
        xs, ys, grid, levels, colors=palette.MUTED, linewidths=0.5, alpha=0.7, zorder=1
    )
    layers.circles(drawing.colour_by(page, graph, layers.shown, by, params.safe_colors), 24, 0.7)
    layers.labels(params.labels // 2, backed=True)
    page.legend_note(
        f"Contours run in {params.levels} equal steps up to {levels[-1]:.3g}. "
        f"{drawing.size_note(graph)}"
    )


view = View(
    name="contours",
    summary="Lines of equal density, with each concept marked by its branch.",
    draw=draw,
    params=ContoursViewParams,
    needs=("density",),
    uses=("cluster",),
)
