"""The picture of the bundled links."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, View, drawing
from graphsvc.drawing import palette

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LABEL_ROOM = 78  # points
HALF = 16  # samples in each half of a curve


class EdgeBundlesViewParams(drawing.MapParams):
    layout: Literal["ring", "map"] = Field(
        "ring", description="The most used concepts round a ring, or all on the map."
    )
    edges: int = Field(
        300, ge=1, le=100_000, description="On the map: how many of each kind to draw."
    )


def draw(graph: ConceptGraph, params: EdgeBundlesViewParams, figure: Figure) -> None:
    step = graph.steps["edge-bundles"]
    caption = (
        f"Links follow the tree of the {step.result['hierarchy']}, so links between two parts run "
        "together."
    )
    page = drawing.Page(figure, graph, "Bundled links", caption)
    by = "branch" if step.result["hierarchy"] == "thesaurus" else "cluster"
    if params.layout == "ring":
        _on_ring(page, graph, params, by)
    else:
        _on_map(page, graph, params, by)


def _on_ring(
    page: drawing.Page, graph: ConceptGraph, params: EdgeBundlesViewParams, by: str
) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.colors import to_rgba

    arrays = graph.steps["edge-bundles"].arrays
    concepts, angles, related = (
        arrays["ring_concepts"],
        arrays["ring_angles"],
        arrays["ring_related"],
    )
    colours = drawing.colour_by(page, graph, concepts, by, params.safe_colors)
    radius = min(page.area[2:]) / 2 - LABEL_ROOM
    axes = page.axes(page.area)
    half_width, half_height = np.array(page.area[2:]) / 2 / radius
    axes.set(xlim=(-half_width, half_width), ylim=(-half_height, half_height))
    curves = drawing.sample_curves(arrays["ring_control_points"], 2 * HALF + 1)
    ends = colours[arrays["ring_pairs"]]
    is_mixed = not related.all()
    halves = [*curves[:, : HALF + 1], *curves[:, HALF:]]
    tints = np.vstack([ends[:, 0], ends[:, 1]])
    tints[:, 3] = np.clip(9 / np.sqrt(len(curves) + 1), 0.15, 0.7)
    if is_mixed:
        tints[np.tile(related, 2)] = to_rgba(palette.INK, 0.55)
    axes.add_collection(
        LineCollection(halves, colors=tints, linewidths=0.6, capstyle="butt"), autolim=False
    )

    shares = graph.importance[concepts] / (graph.importance[concepts].max() or 1)
    axes.scatter(
        np.cos(angles), np.sin(angles), s=5 + 45 * shares, c=colours, linewidths=0, zorder=3
    )
    gap = np.diff(np.sort(angles)).min(initial=1) * radius
    size = min(0.86 * gap, 9)
    for concept, angle in zip(concepts.tolist(), angles.tolist(), strict=True):
        is_right = np.cos(angle) >= 0
        x, y = (1 + 6 / radius) * np.array([np.cos(angle), np.sin(angle)])
        room = min(
            half_width / max(abs(np.cos(angle)), 1e-9), half_height / max(abs(np.sin(angle)), 1e-9)
        )
        axes.text(
            x, y, drawing.fitted(graph.labels[concept], size, (room - 1) * radius),
            size=size, rotation=np.degrees(angle) + 180 * (not is_right), rotation_mode="anchor",
            ha="left" if is_right else "right", va="center",
        )  # fmt: skip
    page.legend_title("Links")
    if is_mixed:
        page.legend_entries(
            [
                (
                    palette.GREY,
                    f"{(~related).sum():,} strongest co-occurrences, coloured by their ends",
                )
            ],
            "_",
        )
    if related.any():
        page.legend_entries(
            [(palette.INK if is_mixed else palette.GREY, f"{related.sum():,} related links")], "_"
        )
    page.legend_note(
        f"The ring holds the {len(concepts):,} most {'used' if is_mixed else 'linked'} concepts."
    )


def _on_map(
    page: drawing.Page, graph: ConceptGraph, params: EdgeBundlesViewParams, by: str
) -> None:
    layers = drawing.MapLayers(page, graph)
    colours = drawing.colour_by(page, graph, layers.shown, by, params.safe_colors)
    for kind in ("cooccurrence", "related"):
        points = graph.edge_values("control_points", kind)
        bent = np.flatnonzero(np.isfinite(points[:, 0]))
        if kind == "cooccurrence":
            bent = bent[np.argsort(-graph.network.salience[bent], kind="stable")]
        if len(bent := bent[: params.edges]):
            ends = colours[layers.rows_of(graph.edges(kind).pairs[bent])]
            layers.lines(
                drawing.sample_curves(points[bent], 2 * HALF), ends.mean(axis=1), 0.5, 0.25
            )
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
