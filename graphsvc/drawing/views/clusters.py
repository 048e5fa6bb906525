import numpy as np
from matplotlib.figure import Figure

from graphsvc.drawing.colouring import colour_by
from graphsvc.drawing.concept_map import MapLayers, size_note
from graphsvc.drawing.page import Page
from graphsvc.drawing.parameters import MapParams
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import View


def draw(graph: ConceptGraph, params: MapParams, figure: Figure) -> None:
    clusters = graph.steps["clusters"].result["clusters"]
    caption = f"{len(clusters)} clusters. An oval holds four fifths of its cluster's concepts."
    page = Page(figure, graph, "Clusters", caption)
    layers = MapLayers(page, graph)
    layers.ovals(clusters, params.safe_colors)
    layers.circles(colour_by(page, graph, layers.shown, "cluster", params.safe_colors), 26)
    for cluster in clusters[:20]:
        leader = layers.rows_of(np.array([graph.thesaurus.by_uri[cluster["concepts"][0]["uri"]]]))[
            0
        ]
        layers.label(cluster["concepts"][0]["label"], layers.xy[leader], 11, weight="bold")
        layers.weights[leader] = 0  # named already
    layers.labels(params.labels * 3 // 4)
    page.legend_note(size_note(graph))


view = View(
    name="clusters",
    summary="The map with an oval round each cluster.",
    draw=draw,
    params=MapParams,
    needs=("clusters",),
)
