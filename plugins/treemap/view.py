"""The picture of the ICE-Map."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Params, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Floats, Ints

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SMALLEST_CELL = 1.5  # points
MOST_TITLES = 260


class IceMapViewParams(Params):
    contrast: float | None = Field(
        None, gt=0, le=100, description="Multiplies the differences; by default so that they show."
    )
    balance: float = Field(0, ge=-1, le=1, description="The difference that is drawn white.")


def draw(graph: ConceptGraph, params: IceMapViewParams, figure: Figure) -> None:
    from matplotlib.collections import PolyCollection

    step, compared = graph.steps["treemap"], graph.steps.get("ic")
    concepts, parents = step.arrays["concepts"], step.arrays["parents"]
    top = step.result["top"]
    caption = "A cell's area shows the size of its part of the thesaurus"
    caption += (
        f"; its colour compares {compared.result['analysis']} with {compared.result['base']}."
        if compared
        else "."
    )
    page = drawing.Page(
        figure, graph, "ICE-Map", (f"Below {top['label']}. " if top else "") + caption
    )
    width, height = page.area[2:]
    scale = np.array([width, height]) / step.arrays["boxes"][0, 2:]
    boxes, headers = step.arrays["boxes"] * np.tile(scale, 2), step.arrays["headers"] * scale[1]
    axes = page.axes(page.area)
    axes.set(xlim=(0, width), ylim=(height, 0))

    if compared:
        differences = (
            np.r_[graph.vertex_values("ic_difference", missing=0), 0][concepts] - params.balance
        )
        contrast = params.contrast or float(
            np.clip(0.8 / (np.quantile(np.abs(differences), 0.98) or 1), 1, 10)
        )
        colours = drawing.colour_scale(palette.DIVERGING)(0.5 + contrast * differences / 2)
        _explain(page, compared.result, params.balance, contrast)
    else:
        colours = _by_branch(page, graph, concepts)
    visible = np.flatnonzero(boxes[:, 2:].max(axis=1) > SMALLEST_CELL)
    corners = boxes[visible, None, :2] + boxes[visible, None, 2:] * np.array(
        [[0, 0], [1, 0], [1, 1], [0, 1]]
    )
    borders = np.clip(
        boxes[visible, 2:].min(axis=1) / 60, 0.06, np.where(parents[visible] == 0, 1.2, 0.45)
    )
    cells = PolyCollection(
        corners,
        facecolors=colours[visible],
        edgecolors="#59636e",
        linewidths=borders,
        clip_on=False,
    )
    cells.set_rasterized(len(visible) > 20_000)
    axes.add_collection(cells, autolim=False)

    has_children = np.bincount(parents[1:], minlength=len(parents)) > 0
    is_roomy = (boxes[:, 2] > np.where(parents == 0, 24, 42)) & np.where(
        has_children, headers > 5, boxes[:, 3] > 10
    )
    roomy = np.flatnonzero(is_roomy[1:]) + 1
    for cell in roomy[
        np.argsort(-boxes[roomy, 2] * boxes[roomy, 3], kind="stable")[:MOST_TITLES]
    ].tolist():
        x, y, cell_width, cell_height = boxes[cell]
        is_bold = parents[cell] == 0 and has_children[cell] and cell_width > 70
        size = min(0.74 * headers[cell], 9 if is_bold else 6.5) if has_children[cell] else 6.5
        lines = 1 if has_children[cell] else min(int(cell_height // 9), 3)
        text = drawing.wrapped(
            graph.labels[concepts[cell]], size * (1.14 if is_bold else 1), cell_width - 4, lines
        )
        ink = "white" if colours[cell, :3] @ [0.3, 0.59, 0.11] < 0.45 else palette.INK
        axes.text(
            x + 2,
            y + 1.8,
            "\n".join(text),
            size=size,
            va="top",
            color=ink,
            weight="bold" if is_bold else "normal",
        )


def _explain(page: drawing.Page, result: dict[str, Any], balance: float, contrast: float) -> None:
    page.legend_title("Difference in information content")
    page.legend_scale(
        palette.DIVERGING, [f"{balance + step / contrast:.2f}" for step in (-1, 0, 1)]
    )
    page.legend_note(
        f"Red: used more in {result['analysis']} than {result['base']} suggests. Blue: used less."
    )
    for title, key, colour in (
        ("Most over-used", "used_more", 0),
        ("Most under-used", "branches_used_less", -1),
    ):
        if listed := result[key][:8]:
            page.legend_title(title)
            page.legend_entries(
                [(palette.DIVERGING[colour], _with_label_found(concept)) for concept in listed], "s"
            )


def _with_label_found(concept: dict[str, Any]) -> str:
    found = next(iter(concept.get("labels_found", ())), concept["label"])
    return concept["label"] + (f", as '{found}'" if found != concept["label"] else "")


def _by_branch(page: drawing.Page, graph: ConceptGraph, concepts: Ints) -> Floats:
    own = np.minimum(concepts, len(graph) - 1)
    colours = drawing.colour_by(page, graph, own, "branch", False)
    colours[:, :3] = 0.65 + 0.35 * colours[:, :3]
    page.legend_note("Load a corpus to colour the cells by use.")
    return colours


view = View(
    name="ice-map",
    summary="The hierarchy as a treemap: red where use exceeds the base, blue where it falls "
    "short.",
    draw=draw,
    params=IceMapViewParams,
    needs=("treemap",),
    uses=("ic",),
)
