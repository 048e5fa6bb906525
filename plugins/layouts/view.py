"""The picture of the map, whichever layout placed it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, View, drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MapViewParams(drawing.MapParams):
    color: str = Field("auto", description="cluster, branch, year, or any vertex property.")
    edges: int = Field(
        600, ge=0, le=100_000, description="How many of the strongest links to draw."
    )


def draw(graph: ConceptGraph, params: MapViewParams, figure: Figure) -> None:
    network = graph.network
    layouts = [step.plugin for step in graph.steps.values() if "x" in step.vertex_properties]
    is_tree = layouts[-1] == "radial" or not len(network.pairs)
    meaning = (
        "Lines are broader links."
        if is_tree
        else "Concepts that are used together lie close together."
    )
    page = drawing.Page(figure, graph, "Concept map", f"{len(graph.mapped):,} concepts. {meaning}")
    layers = drawing.MapLayers(page, graph)
    colours = drawing.colour_by(page, graph, layers.shown, params.color, params.safe_colors)
    if is_tree:
        pairs = np.c_[layers.shown, graph.hierarchy.tree_parents[layers.shown]]
        pairs = pairs[(pairs[:, 1] >= 0) & (pairs[:, 1] < len(graph))][
            : None if params.edges else 0
        ]
    else:
        pairs = network.pairs[
            np.argsort(-network.salience * np.sqrt(network.counts), kind="stable")[: params.edges]
        ]
    rows = layers.rows_of(pairs)
    rows = rows[(rows >= 0).all(axis=1)]
    layers.lines(layers.xy[rows], colours[rows].mean(axis=1), 0.4, 0.22)
    layers.circles(colours)
    layers.labels(params.labels)
    page.legend_note(
        drawing.size_note(graph)
        + ("" if is_tree else f" Lines are the {len(rows):,} strongest links.")
    )


view = View(
    name="map",
    summary="The concepts as circles, coloured by cluster, with the most used named.",
    draw=draw,
    params=MapViewParams,
    needs=("x",),
    uses=("weight", "cluster"),
)
