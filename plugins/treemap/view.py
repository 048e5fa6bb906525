"""The picture of the ICE-Map."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Params, Step, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Floats, Ints

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SMALLEST_CELL = 1.5  # points
SMALLEST_TITLE, SHORTEST_TITLE, LINE = 5.4, 22, 7.5  # its size, its length, and its line's height
NOTATION = re.compile(r"^\w{1,3}(\.\d+)+ (?=\S)")  # as in "V.05.01 Money"
LARGE_AREA = 700  # from here a cell without a title bar is worth covering with its title


class IceMapViewParams(Params):
    contrast: float | None = Field(
        None, gt=0, le=100, description="Multiplies the differences; by default so that they show."
    )
    balance: float = Field(0, ge=-1, le=1, description="The difference that is drawn white.")


def draw(graph: ConceptGraph, params: IceMapViewParams, figure: Figure) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgba

    step, compared = graph.steps["treemap"], graph.steps.get("ic")
    concepts, parents = step.arrays["concepts"], step.arrays["parents"]
    top = step.result["top"]
    caption = "A cell's area shows the size of its part of the thesaurus"
    caption += f"; its colour compares {' with '.join(_sides(compared.result))}" if compared else ""
    page = drawing.Page(
        figure, graph, "ICE-Map", (f"Below {top['label']}. " if top else "") + caption + "."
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
        colours[_unused(graph, compared.result)[concepts]] = to_rgba(palette.UNUSED)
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

    _draw_titles(axes, graph, step, boxes, headers, colours)


def _draw_titles(
    axes: Axes, graph: ConceptGraph, step: Step, boxes: Floats, headers: Floats, colours: Floats
) -> None:
    """In a cell's title bar, or all over a cell without children, or else on top of those."""
    concepts, parents = step.arrays["concepts"], step.arrays["parents"]
    is_divided = np.bincount(parents[1:], minlength=len(parents)) > 0
    has_bar = is_divided & (headers > SMALLEST_TITLE)
    sides = np.sort(boxes[:, 2:], axis=1)
    is_roomy = (sides[:, 0] >= LINE) & (sides[:, 1] >= SHORTEST_TITLE)
    is_large = is_roomy & ((sides.prod(axis=1) >= LARGE_AREA) | (parents == 0))
    is_free = np.r_[True, (has_bar[parents] | (parents == 0))[1:]]  # of a title on top of it
    titled = has_bar | (is_roomy & ~is_divided & is_free) | (is_large & is_free)
    for cell in (np.flatnonzero(titled[1:]) + 1).tolist():
        x, y, width, height = boxes[cell].tolist()
        is_turned = not has_bar[cell] and width < SHORTEST_TITLE
        room, depth = (height, width) if is_turned else (width, height)
        is_backed = is_divided[cell] and not has_bar[cell]
        depth = headers[cell] + 1 if has_bar[cell] else min(depth, LINE if is_backed else 3 * LINE)
        is_bold = bool(parents[cell] == 0 and has_bar[cell])
        text, size = _title(graph.labels[concepts[cell]], room - 3, depth, is_bold)
        is_dark = colours[cell, :3] @ [0.3, 0.59, 0.11] < 0.45
        backing = {"boxstyle": "square,pad=0.1", "fc": colours[cell], "lw": 0}
        axes.text(
            x + 1.8,
            y + 1.5,
            text,
            size=size,
            va="top",
            linespacing=1,
            rotation=90 * is_turned,
            color="white" if is_dark else palette.INK,
            weight="bold" if is_bold else "normal",
            bbox=backing if is_backed else None,
        )


def _title(label: str, room: float, depth: float, is_bold: bool) -> tuple[str, float]:
    """The text and its size. Before it is cut short, it shrinks and loses its notation."""
    options = [(label, 8)] * is_bold + [(label, 6.2), (label, SMALLEST_TITLE)]
    for text, size in [*options, (NOTATION.sub("", label), SMALLEST_TITLE)]:
        most_lines = max(int(depth // (1.15 * size)), 1)
        lines = drawing.wrapped(text, size * (1.14 if is_bold else 1), room, most_lines)
        if not any(line.endswith("…") for line in lines):
            break
    return "\n".join(lines), size


def _unused(graph: ConceptGraph, result: dict[str, Any]) -> Any:
    """Concepts that neither side counts. Their difference is 0, but not because use fits."""
    sides = [graph.vertex_values(name, missing=0) for name in ("ic_analysis", "ic_base")]
    counts_use = {result["analysis"], result["base"]} != {"intrinsic"}
    return np.r_[(sides[0] == 1) & (sides[1] == 1) & counts_use, False]


def _explain(page: drawing.Page, result: dict[str, Any], balance: float, contrast: float) -> None:
    page.legend_title("Difference in information content")
    page.legend_scale(
        palette.DIVERGING, [f"{balance + step / contrast:.2f}" for step in (-1, 0, 1)]
    )
    analysis, base = _sides(result)
    page.legend_note(
        f"Red: used more in {analysis} than {base} suggests. White: as expected. Blue: used less."
    )
    page.legend_entries([(palette.UNUSED, "Never used")], "s")
    for title, key, colour in (
        ("Most over-used", "used_more", 0),
        ("Most under-used", "branches_used_less", -1),
    ):
        if listed := result[key][:7]:
            page.legend_title(title)
            page.legend_entries(
                [(palette.DIVERGING[colour], _with_label_found(concept)) for concept in listed], "s"
            )


def _sides(result: dict[str, Any]) -> list[str]:
    names = result["analysis"], result["base"]
    return ["the structure" if name == "intrinsic" else f"'{name}'" for name in names]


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
