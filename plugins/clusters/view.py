"""The picture of the clusters and their ovals."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing
from graphsvc_plugins._shared.naming import name_parts

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    clusters = graph.steps["clusters"].result["clusters"]
    held = "four fifths" if graph.steps["clusters"].params["method"] == "linkage" else "half"
    caption = f"{len(clusters)} clusters. An oval holds {held} of its cluster's concepts."
    page = drawing.Page(figure, graph, "Clusters", caption)
    layers = drawing.MapLayers(page, graph)
    layers.ovals(clusters, params.safe_colors)
    layers.circles(drawing.colour_by(page, graph, layers.shown, "cluster", params.safe_colors), 26)
    labels = np.array(graph.labels, object)[layers.shown]
    for cluster in clusters[:20]:
        title, oval = name_parts(cluster)[0], cluster["oval"]
        if layers.label(title, np.array([oval["x"], oval["y"]]), 11, True, weight="bold"):
            layers.weights[labels == title] = 0  # named already
    layers.labels(params.labels * 3 // 4)
    page.legend_note(drawing.size_note(graph))


view = View(
    name="clusters",
    summary="The map with an oval round each cluster.",
    draw=draw,
    params=drawing.MapParams,
    needs=("clusters",),
)
