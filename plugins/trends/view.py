"""The picture of the strongest trends, as small time lines."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Params, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.arrays import Ints
from graphsvc_plugins._shared.branches import unnested

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = 5
GAP, TITLE = 16, 22  # points: between time lines, and for a section's title
TALLEST = 110
COLOURS = {"rising": palette.DIVERGING[0], "falling": palette.DIVERGING[-1]}
#: Periods are pooled up to this share of the median one's documents, or one document is a spike.
THIN_PERIOD = 0.5


class TrendsViewParams(Params):
    count: int = Field(10, ge=1, le=30, description="The most rising concepts, and falling ones.")
    branches: int = Field(5, ge=0, le=30, description="The same for branches.")


def draw(graph: ConceptGraph, params: TrendsViewParams, figure: Figure) -> None:
    result = graph.steps["trends"].result
    caption = (
        f"The share of each {'year' if result['period'] == 1 else 'period'}'s documents in "
        f"'{result['set']}', the surest trends first. Each line has its own scale, from 0. Thin "
        "years are pooled."
    )
    page = drawing.Page(figure, graph, "Trends", caption)
    left, bottom, _, height = page.area
    width = page.width - 2 * left
    sheet = page.axes((left, bottom, width, height))
    sheet.set(xlim=(0, width), ylim=(height, 0))
    sections = [
        (
            f"{way.title()} {noun}",
            way,
            result[key + way],
            unnested(graph, result[key + way], most) if key else result[way][:most],
        )
        for key, noun, most in (
            ("", "concepts", params.count),
            ("branches_", "branches", params.branches),
        )
        for way in COLOURS
        if most and result[key + way]
    ]
    if not sections:
        sheet.text(0, TITLE, result["summary"], size=11)
        return
    rows = [-(-len(shown) // COLUMNS) for *_, shown in sections]
    cell = np.array(
        [(width + GAP) / COLUMNS, min((height - TITLE * len(sections)) / sum(rows), TALLEST)]
    )
    top = 0.0
    for (title, way, found, shown), row_count in zip(sections, rows, strict=True):
        title += f": {len(shown)} of {len(found):,}" if len(found) > len(shown) else ""
        sheet.text(0, top + 14, title, size=10, weight="bold", color=COLOURS[way])
        for place, entry in enumerate(shown):
            corner = cell * divmod(place, COLUMNS)[::-1] + [0, top + TITLE]
            _time_line(sheet, (*corner, cell[0] - GAP, cell[1]), entry, result, COLOURS[way])
        top += TITLE + row_count * cell[1]


def _pools(documents: Ints) -> Ints:
    """A number for each period; thin ones share it with their neighbours."""
    enough, pools, number, held = THIN_PERIOD * np.median(documents), [], 0, 0
    for count in documents:
        if held >= enough:
            number, held = number + 1, 0
        pools.append(number)
        held += count
    return np.minimum(pools, number - 1 if held < enough and number > 1 else number)


def _time_line(
    sheet: Any, box: Any, entry: dict[str, Any], result: dict[str, Any], colour: str
) -> None:
    left, top, width, height = box
    years, documents = np.array(result["years"]), np.array(result["documents"])
    pools = _pools(documents)
    shares = (np.bincount(pools, entry["counts"]) / np.bincount(pools, documents))[pools]
    highest, change = shares.max(), 100 * np.expm1(entry["trend"])
    base, room = top + height - 16, max(height - 39, 2)
    xs = left + width * (years - years[0]) / np.ptp(years)
    ys = base - room * shares / highest
    sheet.fill_between(xs, ys, base, color=colour, alpha=0.14, linewidth=0)
    sheet.plot(xs, ys, color=colour, linewidth=1.1, clip_on=False)
    sheet.plot([left, left + width], [base, base], color=palette.GREY, linewidth=0.6)
    size = 8.5 if drawing.text_width(entry["label"], 8.5) <= width else 7
    sheet.text(left, top + 8, drawing.fitted(entry["label"], size, width), size=size)
    small = {"size": 6.5, "color": palette.MUTED}
    facts = f"{change:+.{0 if abs(change) >= 10 else 1}f}% a year"
    sheet.text(
        left, top + 18, f"{facts}; peak share {100 * highest:.1f}%".replace("-", "−"), **small
    )
    sheet.text(left, base + 8, str(years[0]), **small)
    sheet.text(left + width, base + 8, str(years[-1]), ha="right", **small)


view = View(
    name="trends",
    summary="Small time lines of the concepts and branches that rise or fall most surely.",
    draw=draw,
    params=TrendsViewParams,
    needs=("trends",),
)
