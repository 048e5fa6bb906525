"""The picture of the density as colours."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LISTED_PEAKS = 8


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    step = graph.steps["density"]
    region, grid = step.result["region"], step.arrays["grid"]
    caption = (
        f"{step.result['concepts']:,} concepts. Warm colours mark the main themes, where many lie "
        "close together."
    )
    page = drawing.Page(figure, graph, "Density map", caption)
    layers = drawing.MapLayers(page, graph, region)
    colours = palette.SAFE_HEAT if params.safe_colors else palette.HEAT
    layers.image(drawing.colour_scale(colours)(grid / (grid.max() or 1), bytes=True))
    peaks = step.result["peaks"][:LISTED_PEAKS]
    for number, peak in enumerate(peaks if params.labels else (), 1):
        layers.label(str(number), np.array([peak["x"], peak["y"]]), 9, weight="bold")
    layers.labels(params.labels * 3 // 4)
    page.legend_title("Density")
    page.legend_scale(colours, ["0", f"{grid.max():.3g}"])
    page.legend_title("Peaks, highest first")
    for number, peak in enumerate(peaks, 1):
        page.legend_note(f"{number}. {graph.name_of(peak)}")
    widths = " and ".join(f"{width:.3g}" for width in step.result["bandwidths"])
    page.legend_title("Method")
    page.legend_note(f"{step.params['kernel'].title()} kernel, bandwidths {widths}.")


view = View(
    name="density",
    summary="How densely concepts lie, from blue to red.",
    draw=draw,
    params=drawing.MapParams,
    needs=("density",),
)
