"""The picture of the bundled links."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, View, drawing
from graphsvc_plugins.edge_bundles.ring_view import draw_ring

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SAMPLES = 32


class EdgeBundlesViewParams(drawing.MapParams):
    layout: Literal["ring", "map"] = Field(
        "ring", description="The most used concepts round a ring, or all on the map."
    )
    edges: int = Field(
        300, ge=1, le=100_000, description="On the map: how many of each kind to draw."
    )


def draw(graph: ConceptGraph, params: EdgeBundlesViewParams, figure: Figure) -> None:
    result = graph.steps["edge-bundles"].result
    by = "branch" if result["hierarchy"] == "thesaurus" else "cluster"
    if params.layout == "ring":
        draw_ring(graph, figure, by, params.safe_colors)
        return
    caption = (
        f"Links follow the tree of the {result['hierarchy']}, so links between two parts run "
        "together."
    )
    page = drawing.Page(figure, graph, "Bundled links", caption)
    layers = drawing.MapLayers(page, graph)
    colours = drawing.colour_by(page, graph, layers.shown, by, params.safe_colors)
    for kind in ("cooccurrence", "related"):
        points = graph.edge_values("control_points", kind)
        bent = np.flatnonzero(np.isfinite(points[:, 0]))
        if kind == "cooccurrence":
            bent = bent[np.argsort(-graph.network.salience[bent], kind="stable")]
        if len(bent := bent[: params.edges]):
            ends = colours[layers.rows_of(graph.edges(kind).pairs[bent])]
            layers.lines(drawing.sample_curves(points[bent], SAMPLES), ends.mean(axis=1), 0.5, 0.25)
            page.legend_note(f"{len(bent):,} {kind} links are drawn.")
    layers.circles(colours, 20)
    layers.labels(params.labels // 2, backed=True)


view = View(
    name="edge-bundles",
    summary="Links bundled along the hierarchy: round a ring, or on the map.",
    draw=draw,
    params=EdgeBundlesViewParams,
    needs=("edge-bundles",),
    uses=("cluster",),
)
