"""The picture of the spanning tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(graph: ConceptGraph, params: drawing.MapParams, figure: Figure) -> None:
    step, network = graph.steps["mst"], graph.network
    caption = "The fewest short, strong links that join all concepts. Large circles are hubs."
    page = drawing.Page(figure, graph, "Spanning tree", caption)
    layers = drawing.MapLayers(page, graph)
    layers.weights = graph.vertex_values("mst_degree", layers.shown, 0).astype(float) ** 2
    colours = drawing.colour_by(page, graph, layers.shown, "auto", params.safe_colors)
    in_tree = np.flatnonzero(graph.edge_values("mst", missing=False))
    rows = layers.rows_of(network.pairs[in_tree])
    counts, rows = network.counts[in_tree][(rows >= 0).all(axis=1)], rows[(rows >= 0).all(axis=1)]
    widths = (0.45 if len(rows) < 2500 else 0.25) + 2.6 * np.sqrt(counts / counts.max())
    layers.lines(layers.xy[rows], colours[rows].mean(axis=1), widths, 0.6)
    layers.circles(colours, 20, 0.8)
    if path := step.result.get("path"):
        along = layers.rows_of(
            np.array([graph.thesaurus.by_uri[concept["uri"]] for concept in path])
        )
        layers.lines(layers.xy[along][None], palette.INK, 2.5, 1, above=True)
        for concept, row in zip(path, along, strict=True):
            layers.weights[row] *= not layers.label(
                concept["label"], layers.xy[row], 9, True, weight="bold"
            )
    layers.labels(params.labels // 2, backed=True)
    page.legend_note(
        f"A line is thicker the more documents its ends share. Cost: distance to the power "
        f"{step.params['exponent']:g}, over that count."
    )


view = View(
    name="mst",
    summary="The minimum spanning tree on the map, with its hubs named.",
    draw=draw,
    params=drawing.MapParams,
    needs=("mst",),
    uses=("cluster",),
)
