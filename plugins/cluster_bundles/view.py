"""The picture of the bundles between clusters."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.naming import name_parts

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    clusters, result = (
        graph.steps["clusters"].result["clusters"],
        graph.steps["cluster-bundles"].result,
    )
    caption = (
        "A bundle stands for all links between two clusters; the thicker, the stronger on average."
    )
    page = drawing.Page(figure, graph, "Cluster bundles", caption)
    layers = drawing.MapLayers(page, graph)
    layers.ovals(clusters, params.safe_colors)
    layers.circles(
        drawing.colour_by(page, graph, layers.shown, "cluster", params.safe_colors), 18, 0.3
    )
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
    for line in range(3):  # every cluster gets its first name before any gets a second
        for cluster, centre in zip(clusters[: params.labels], centres, strict=False):
            for text in name_parts(cluster)[line : line + 1]:
                style = {"weight": "bold"} if line == 0 else {}
                for offset in (19 + 17 * line, -19)[: 1 if line else 2]:
                    place = centre - [0, layers.in_units(offset)]
                    if layers.label(text, place, 8.5 if line else 9, True, False, **style):
                        break


view = View(
    name="cluster-bundles",
    summary="The clusters, joined by bundles as thick as their mean strength.",
    draw=draw,
    params=drawing.MapParams,
    needs=("cluster-bundles", "clusters"),
)
