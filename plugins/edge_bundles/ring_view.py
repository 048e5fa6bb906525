"""The picture of the ring."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from graphsvc import ConceptGraph, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

LABEL_ROOM, HEADING_SIZE = 74, 7  # points
HALF = 12  # samples in each half of a curve
LISTED = 9


def draw_ring(graph: ConceptGraph, figure: Figure, by: str, safe: bool) -> None:
    from matplotlib.colors import to_rgba_array

    step = graph.steps["edge-bundles"]
    arrays, parts = step.arrays, step.result.get("parts", [])
    concepts, angles = arrays["ring_concepts"], arrays["ring_angles"]
    what = "branches" if by == "branch" else "clusters"
    caption = f"Which {what} go together: a bundle joins two that share more links than by chance."
    if not step.result.get("together"):
        caption = f"The links within and between {what}."
    page = drawing.Page(figure, graph, "Bundled links", caption)
    radius = min(page.area[2:]) / 2 - LABEL_ROOM
    axes = page.axes(page.area)
    half = np.array(page.area[2:]) / 2
    axes.set(xlim=(-half[0], half[0]), ylim=(-half[1], half[1]))
    names = [_name(graph, part) for part in parts]
    inks = [
        palette.category(part.get("cluster", number * ("uri" in part)), safe)
        for number, part in enumerate(parts, 1)
    ]
    colours = (
        to_rgba_array(inks)[arrays["ring_parts"]]
        if parts
        else drawing.colour_by(page, graph, concepts, by, safe)  # as an older release stored it
    )
    _draw_links(axes, arrays, colours, radius)
    shares = graph.importance[concepts] / (graph.importance[concepts].max() or 1)
    xs, ys = radius * np.cos(angles), radius * np.sin(angles)
    axes.scatter(xs, ys, s=6 + 40 * shares, c=colours, linewidths=0, zorder=3)

    def spoke(text: str, angle: float, size: float, lines: int, **style: Any) -> None:
        way = np.array([np.cos(angle), np.sin(angle)])
        room = ((half + 6) / np.maximum(abs(way), 1e-9)).min() - radius - 6
        text = "\n".join(drawing.wrapped(text, size * (1.15 if style else 1), room, lines))
        x, y = (radius + 6) * way
        axes.text(
            x,
            y,
            text,
            size=size,
            rotation=np.degrees(angle) + 180 * (way[0] < 0),
            rotation_mode="anchor",
            ha="right" if way[0] < 0 else "left",
            va="center",
            **style,
        )

    gap = np.diff(np.sort(angles)).min(initial=1) * radius
    for concept, angle in zip(concepts.tolist(), angles.tolist(), strict=True):
        spoke(graph.labels[concept], angle, min(0.84 * gap, 9), 1)
    for part, name, ink in zip(parts, names, inks, strict=True):
        style = {"weight": "bold", "color": 0.8 * to_rgba_array(ink)[0, :3], "linespacing": 1}
        spoke(name, part["angle"], min(gap, HEADING_SIZE + 2 * (gap > 12)), 2, **style)

    if together := step.result.get("together"):
        page.legend_title("Go together most")
        for bundle in together[:LISTED]:
            page.legend_pair(
                [(inks[part], names[part]) for part in bundle["parts"]], f"{bundle['times']:.1f}×"
            )
        page.legend_note(
            "The figure is their links over what chance would give; the surest come first."
        )
    related = arrays["ring_related"]
    is_mixed = not related.all()
    page.legend_note(
        f"{len(concepts):,} concepts, with {(~related).sum():,} of their strongest co-occurrences"
        + (f" and, dotted, {related.sum():,} related links." if related.any() else ".")
        if is_mixed
        else f"{len(concepts):,} concepts, with {related.sum():,} related links."
    )


def _name(graph: ConceptGraph, part: dict[str, Any]) -> str:
    if "cluster" in part:
        return graph.cluster_names()[part["cluster"] - 1]
    return graph.labels[graph.thesaurus.by_uri[part["uri"]]] if "uri" in part else "Other"


def _draw_links(axes: Axes, arrays: dict[str, Any], colours: Floats, radius: float) -> None:
    """Each half takes the colour of its end. Links outside the bundles are faint."""
    from matplotlib.collections import LineCollection

    curves = radius * drawing.sample_curves(arrays["ring_control_points"], 2 * HALF + 1)
    ends, related = colours[arrays["ring_pairs"]], arrays["ring_related"]
    bundles = arrays.get("ring_bundles", np.full(len(curves), -1))
    is_stray = (bundles < 0) & (ends[:, 0] != ends[:, 1]).any(axis=1) & (bundles >= 0).any()
    ends[..., 3] = np.clip(10 / np.sqrt(len(curves) + 1), 0.2, 0.7)
    ends[is_stray] = 0.5, 0.54, 0.58, 0.22
    is_dotted = related & (not related.all())
    order = np.lexsort((-bundles, ~is_stray))
    order = order[~is_dotted[order]]
    halves = np.stack([curves[order, : HALF + 1], curves[order, HALF:]], axis=1)
    solid = LineCollection(
        list(halves.reshape(-1, HALF + 1, 2)),
        colors=ends[order].reshape(-1, 4),
        linewidths=np.repeat(np.where(is_stray[order], 0.4, 0.75), 2),
        capstyle="butt",
    )
    dotted = LineCollection(
        list(curves[is_dotted]), colors=palette.INK, linewidths=0.5, linestyles=":", alpha=0.7
    )
    for collection in (solid, dotted):
        axes.add_collection(collection, autolim=False)
