"""The picture of the clusters and their ovals."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    clusters = graph.steps["clusters"].result["clusters"]
    caption = f"{len(clusters)} clusters. An oval holds four fifths of its cluster's concepts."
    page = drawing.Page(figure, graph, "Clusters", caption)
    layers = drawing.MapLayers(page, graph)
    layers.ovals(clusters, params.safe_colors)
    layers.circles(drawing.colour_by(page, graph, layers.shown, "cluster", params.safe_colors), 26)
    for cluster in clusters[:20]:
        leader = layers.rows_of(np.array([graph.thesaurus.by_uri[cluster["concepts"][0]["uri"]]]))[
            0
        ]
        layers.label(cluster["concepts"][0]["label"], layers.xy[leader], 11, weight="bold")
        layers.weights[leader] = 0  # named already
    layers.labels(params.labels * 3 // 4)
    page.legend_note(drawing.size_note(graph))


view = View(
    name="clusters",
    summary="The map with an oval round each cluster.",
    draw=draw,
    params=drawing.MapParams,
    needs=("clusters",),
)
