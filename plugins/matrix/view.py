"""The picture of the matrix beside its tree."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Step, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins.matrix.dendrogram import CUT_DEPTH, brackets, forks_of
from graphsvc_plugins.matrix.overview import cosines

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

LABEL_WIDTH, LABEL_HEIGHT, TREE_WIDTH = 112, 76, 84  # points
SMALLEST_LETTERS, NARROWEST_BRANCH, NAME_SIZE, NAME_WIDTH = 4.2, 3, 7.5, 70
NARROWEST_NAMED_COLUMN, LARGEST_PITCH = 5.5, 26
MOST_DOTS = 450
COUNTS = ("#c9d9ec", "#4b86c2", "#0b2451")
OVERLAPS = ("#ffffff", *COUNTS)
KIND_COLOURS = {"strong": 3, "bimodal": 4, "weak": 1}
KIND_MEANINGS = {
    "strong": "a full block",
    "bimodal": "two blocks that a few join",
    "weak": "a chain",
}


class MatrixViewParams(drawing.ColourParams):
    start: int = Field(
        0, ge=0, description="Show the whole matrix from this row, and not the overview."
    )
    rows: int | None = Field(
        None, ge=2, description="Show this many rows of the whole matrix. Up to 100 are each named."
    )


def draw(graph: ConceptGraph, params: MatrixViewParams, figure: Figure) -> None:
    step = graph.steps["matrix"]
    is_overview = bool(step.result.get("overview")) and not (
        params.model_fields_set & {"start", "rows"}
    )
    result = step.result["overview"] if is_overview else step.result
    concepts, merges, cells = (
        step.arrays["overview_" * is_overview + name] for name in ("concepts", "merges", "cells")
    )
    first = min(params.start, len(concepts) - 2)
    rows = slice(first, min(first + (params.rows or len(concepts)), len(concepts)))
    count = rows.stop - first
    page = drawing.Page(figure, graph, "Clustered matrix", _caption(step, rows, is_overview))
    left, bottom, width, height = page.area
    side = min(width - LABEL_WIDTH - TREE_WIDTH, LARGEST_PITCH * count)
    pitch = side / count
    top = bottom + height - (LABEL_HEIGHT if pitch >= NARROWEST_NAMED_COLUMN else 10)
    axes = page.axes((left + LABEL_WIDTH, top - side, side + TREE_WIDTH, side))
    axes.set(xlim=(first, rows.stop + TREE_WIDTH / pitch), ylim=(rows.stop, first))
    grid = _grid(cells, rows)
    image = (
        _overlaps(page, grid)
        if is_overview
        else _counts(page, grid, cells, step.result["table"], params.safe_colors)
    )
    extent = (first, rows.stop, rows.stop, first)
    axes.imshow(image, extent=extent, aspect="auto", interpolation="none")

    kinds = {
        kind: palette.category(number, params.safe_colors) for kind, number in KIND_COLOURS.items()
    }
    blocks = [
        (slice(start, stop), kinds[cluster["kind"]], _name(graph, step, cluster))
        for cluster in result["clusters"]
        if (start := max(cluster["start"], first))
        < (stop := min(cluster["start"] + cluster["size"], rows.stop))
    ]
    _draw_blocks(axes, blocks, rows, pitch, step.result["table"])
    _draw_tree(axes, merges, result["max_distance"], blocks, rows, pitch)
    _draw_labels(axes, graph, concepts[rows], first, pitch)
    page.legend_title("Blocks")
    present = [kind for kind in KIND_MEANINGS if any(kinds[kind] == block[1] for block in blocks)]
    page.legend_entries([(kinds[kind], f"{kind}: {KIND_MEANINGS[kind]}") for kind in present], "s")
    page.legend_note("A block is named by its most used concept.")
    page.legend_title("Tree")
    page.legend_note(
        "Rows that are alike join first; the steps are not to scale. The dashed line cuts the tree "
        f"into the blocks, at distance {result['max_distance']:.3g}."
    )


def _caption(step: Step, rows: slice, is_overview: bool) -> str:
    total = len(step.arrays["concepts"])
    if is_overview:
        return (
            f"{rows.stop} well-used concepts that form groups, of {total:,}; those that go with "
            "everything are left out. Similar ones are adjacent."
        )
    what = "answers that two rows" if step.result["table"] else "documents that two concepts"
    return (
        f"Rows {rows.start + 1:,} to {rows.stop:,} of {total:,}, similar ones adjacent. A cell "
        f"counts the {what} share."
    )


def _name(graph: ConceptGraph, step: Step, cluster: dict[str, Any]) -> str:
    members = np.sort([graph.thesaurus.by_uri[concept["uri"]] for concept in cluster["concepts"]])
    leader = graph.most_important(members, 1)[0]
    return step.params["names"].get(graph.uris[leader]) or graph.labels[leader]


def _grid(cells: Floats, rows: slice) -> Floats:
    """Where cells are smaller than a dot, each dot shows its largest, so that none is lost."""
    count = rows.stop - rows.start
    cells = cells[(cells[:, 0] >= rows.start) & (cells[:, 1] < rows.stop)]
    dots = min(count, MOST_DOTS)
    first, second = ((cells[:, :2].T - rows.start) * dots // count).astype(int)
    grid = np.zeros((dots, dots))
    np.maximum.at(grid, (first, second), cells[:, 2])
    return np.maximum(grid, grid.T)


def _overlaps(page: drawing.Page, grid: Floats) -> Any:
    shares = cosines(grid)
    most = max(float(np.quantile(np.triu(shares, 1).max(axis=1), 0.85)), 0.01)
    page.legend_title("Overlap of two concepts")
    page.legend_scale(OVERLAPS, ["0", f"{most:.0%} or more"])
    page.legend_note("What they share, as a part of their use (the cosine).")
    return drawing.colour_scale(OVERLAPS)(shares / most, bytes=True)


def _counts(page: drawing.Page, grid: Floats, cells: Floats, is_table: bool, safe: bool) -> Any:
    if is_table:
        colours, shades = palette.SAFE_AGREEMENT if safe else palette.AGREEMENT, grid / grid.max()
        ticks = ["0: disagree", f"{grid.max():,.0f}: agree"]
    else:
        colours, least = COUNTS, grid[grid > 0].min(initial=grid.max() or 1)
        most = max(np.quantile(cells[:, 2], 0.995, method="higher"), 2 * least)
        shades = np.log(np.maximum(grid, least) / least) / np.log(most / least)
        ticks = [f"{least:.3g}", f"{most:,.5g} or more"]
    image = drawing.colour_scale(colours)(shades, bytes=True)
    image[(grid == 0) & (not is_table)] = 255
    page.legend_title("Cells")
    page.legend_scale(colours, ticks)
    return image


Block = tuple[slice, str, str]  # rows, colour, name


def _draw_blocks(
    axes: Axes, blocks: list[Block], rows: slice, pitch: float, is_table: bool
) -> None:
    from matplotlib.collections import PolyCollection

    def outline(spans: list[slice], colours: Any, width: float) -> None:
        squares = [
            [(a, a), (a, b), (b, b), (b, a)] for a, b in ((each.start, each.stop) for each in spans)
        ]
        style = {"facecolors": "none", "edgecolors": colours, "linewidths": width}
        axes.add_collection(PolyCollection(squares, clip_on=False, **style), autolim=False)

    outline([rows], palette.MUTED, 0.5)
    if is_table:  # its cells have the outlines' own colours
        outline([span for span, _, _ in blocks], "white", 2.6)
    outline([span for span, _, _ in blocks], [colour for _, colour, _ in blocks], 1.1)
    taken: list[float] = []
    for span, _, name in sorted(blocks, key=lambda block: block[0].start - block[0].stop):
        middle = (span.start + span.stop) / 2
        if any(abs(middle - other) * pitch < 1.6 * NAME_SIZE for other in taken):
            continue
        taken.append(middle)
        before, after = (span.start - rows.start) * pitch, (rows.stop - span.stop) * pitch
        place, side = (span.stop + 4 / pitch, "left")
        if max(before, after) < NAME_WIDTH:
            place, side = middle, "center"
        elif before > after:
            place, side = span.start - 4 / pitch, "right"
        axes.text(
            place,
            middle,
            drawing.fitted(name, 1.15 * NAME_SIZE, max(before, after, NAME_WIDTH) - 8),
            size=NAME_SIZE,
            weight="bold",
            ha=side,
            va="center",
            bbox={"boxstyle": "square,pad=0.15", "fc": "white", "alpha": 0.8, "lw": 0},
        )


def _draw_tree(
    axes: Axes, merges: Floats, cut: float, blocks: list[Block], rows: slice, pitch: float
) -> None:
    from matplotlib.collections import LineCollection

    forks = forks_of(merges, rows, int(np.ceil(NARROWEST_BRANCH / pitch)), cut)
    colours = np.full(len(merges) + 1, palette.MUTED, object)
    for span, colour, _ in blocks:
        colours[span] = colour
    scale, origin = np.array([(TREE_WIDTH - 4) / pitch, 1]), np.array([rows.stop + 2 / pitch, 0])
    tree = LineCollection(
        [origin + scale * line for line in brackets(forks)],
        colors=[palette.MUTED if fork.is_above_cut else colours[int(fork.stem)] for fork in forks],
        linewidths=0.8,
    )
    tree.set_clip_on(False)
    axes.add_collection(tree, autolim=False)
    across = origin[0] + scale[0] * CUT_DEPTH
    axes.plot([across] * 2, [rows.start, rows.stop], color=palette.INK, lw=0.5, ls=(0, (4, 4)))


def _draw_labels(axes: Axes, graph: ConceptGraph, concepts: Ints, first: int, pitch: float) -> None:
    """Every row and column where there is room, or else the most used."""
    names_all = pitch >= SMALLEST_LETTERS
    size = float(np.clip(0.92 * pitch, SMALLEST_LETTERS, 8)) if names_all else 6.5
    reach = 0 if names_all else int(size * 1.15 / pitch)
    free = np.ones(len(concepts), bool)
    for row in np.argsort(-graph.importance[concepts], kind="stable").tolist():
        if not free[row]:
            continue
        free[max(row - reach, 0) : row + reach + 1] = False
        label, middle, edge = graph.labels[concepts[row]], first + row + 0.5, first - 3 / pitch
        text = drawing.fitted(label, size, LABEL_WIDTH) + " –" * (not names_all)
        axes.text(edge, middle, text, size=size, ha="right", va="center_baseline")
        if pitch >= NARROWEST_NAMED_COLUMN:
            text = drawing.fitted(label, 0.85 * size, LABEL_HEIGHT + 6)
            style: dict[str, Any] = {
                "rotation": 60,
                "rotation_mode": "anchor",
                "color": palette.MUTED,
            }
            axes.text(middle, edge, text, size=0.85 * size, va="center_baseline", **style)


view = View(
    name="matrix",
    summary="The ordered co-occurrence matrix with its named blocks, beside its tree.",
    draw=draw,
    params=MatrixViewParams,
    needs=("matrix",),
)
