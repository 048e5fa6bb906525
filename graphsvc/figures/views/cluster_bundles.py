import numpy as np
from matplotlib.figure import Figure

from graphsvc import palette
from graphsvc.figures.colouring import colour_by
from graphsvc.figures.concept_map import MapLayers
from graphsvc.figures.page import Page
from graphsvc.figures.parameters import MapParams
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import View


def draw(graph: ConceptGraph, params: MapParams, figure: Figure) -> None:
    clusters, result = (
        graph.steps["clusters"].result["clusters"],
        graph.steps["cluster-bundles"].result,
    )
    caption = (
        "A bundle stands for all links between two clusters; the thicker, the stronger on average."
    )
    page = Page(figure, graph, "Cluster bundles", caption)
    layers = MapLayers(page, graph)
    layers.ovals(clusters, params.safe_colors)
    layers.circles(colour_by(page, graph, layers.shown, "cluster", params.safe_colors), 18, 0.3)
    centres = np.array([[cluster["oval"]["x"], cluster["oval"]["y"]] for cluster in clusters])
    if bundles := result["bundles"]:
        ends = centres[np.array([bundle["clusters"] for bundle in bundles]) - 1]
        strengths = np.array([bundle["strength"] for bundle in bundles])
        layers.lines(ends, "#46505c", 14 * strengths / strengths.max(), 0.5, above=True)
        page.legend_title("Bundles")
        page.legend_note(
            f"Mean strength from {strengths.min():.3g} to {strengths.max():.3g}. Those up to "
            f"{result['threshold']:.3g} are left out."
        )
    colours = [palette.category(cluster["cluster"], params.safe_colors) for cluster in clusters]
    layers.axes.scatter(
        centres[:, 0],
        centres[:, 1],
        s=330,
        c=colours,
        edgecolors="white",
        linewidths=1.5,
        zorder=4.5,
    )
    for cluster, centre in zip(clusters[: params.labels], centres, strict=False):
        for line, concept in enumerate(cluster["concepts"][:3]):
            below = centre - [0, layers.in_units(19 + 17 * line)]
            style = {"weight": "bold"} if line == 0 else {}
            layers.label(concept["label"], below, 8.5 if line else 9.5, True, line == 0, **style)


view = View(
    name="cluster-bundles",
    summary="The clusters, joined by bundles as thick as their mean strength.",
    draw=draw,
    params=MapParams,
    needs=("cluster-bundles", "clusters"),
)
