"""The picture of each cluster's density."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    from matplotlib.colors import to_rgba_array

    step = graph.steps["density"]
    caption = "A place takes the colour of the clusters that lie there; the deeper, the denser."
    page = drawing.Page(figure, graph, "Cluster density", caption)
    layers = drawing.MapLayers(page, graph, step.result["region"])
    drawing.colour_by(page, graph, layers.shown, "cluster", params.safe_colors)
    grids = step.arrays["cluster_grids"].astype(float)
    colours = to_rgba_array(
        [palette.category(number + 1, params.safe_colors) for number in range(len(grids))]
    )
    total = grids.sum(axis=0)
    image = (
        np.tensordot(grids**2, colours, (0, 0))
        / np.maximum((grids**2).sum(axis=0), 1e-300)[..., None]
    )
    image[..., 3] = 0.85 * (total / (total.max() or 1)) ** 0.6
    layers.image((image.clip(0, 1) * 255).astype(np.uint8))
    layers.labels(params.labels)


view = View(
    name="cluster-density",
    summary="Each cluster's density, in its colour.",
    draw=draw,
    params=drawing.MapParams,
    needs=("density", "cluster"),
)
