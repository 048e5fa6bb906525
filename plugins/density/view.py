"""The picture of the density as colours."""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
    layers.labels(params.labels * 3 // 4)
    page.legend_title("Density")
    page.legend_scale(colours, ["0", f"{grid.max():.3g}"])
    page.legend_title("Peaks, highest first")
    for peak in step.result["peaks"][:8]:
        page.legend_note("; ".join(concept["label"] for concept in peak["concepts"][:3]))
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
