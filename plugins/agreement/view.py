"""The picture of the concepts and branches on which two indexings differ most."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pydantic import Field

from graphsvc import ConceptGraph, Params, View, drawing
from graphsvc.drawing import palette
from graphsvc_plugins._shared.branches import unnested

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Red is too much and blue too little, as in the ICE-Map.
COLOURS = {"missed": palette.DIVERGING[-1], "agreed": palette.GREY, "extra": palette.DIVERGING[0]}
TITLE, TALLEST_ROW, FIGURES = 30, 20, 52  # points
LABEL_SHARE = 0.36


class AgreementViewParams(Params):
    count: int = Field(18, ge=1, le=40, description="The most concepts.")
    branches: int = Field(10, ge=0, le=40, description="The most branches.")


def draw(graph: ConceptGraph, params: AgreementViewParams, figure: Figure) -> None:
    result = graph.steps["agreement"].result
    judged, reference = result["set"], result["reference"]
    caption = (
        f"'{judged}' beside '{reference}' on {result['documents']:,} documents: precision "
        f"{_percent(result['precision'])}, recall {_percent(result['recall'])}."
    )
    page = drawing.Page(figure, graph, "Agreement", caption)
    *_, width, height = page.area
    sheet = page.axes(page.area)
    sheet.set(xlim=(0, width), ylim=(height, 0))
    sections = {
        "Concepts, the worst first": result["concepts"][: params.count],
        "Branches, the worst first": unnested(graph, result["branches"], params.branches),
    }
    sections = {title: rows for title, rows in sections.items() if rows}
    pitch = min((height - TITLE * len(sections)) / sum(map(len, sections.values())), TALLEST_ROW)
    top = 0.0
    for title, rows in sections.items():
        sheet.text(0, top + TITLE - 8, title, size=10, weight="bold")
        _bars(sheet, rows, top + TITLE, pitch, width)
        top += TITLE + pitch * len(rows)
    page.legend_title("Documents")
    meanings = (f"Missed: only in '{reference}'", "Agreed: in both", f"Extra: only in '{judged}'")
    page.legend_entries(list(zip(COLOURS.values(), meanings, strict=True)), "s")
    page.legend_note("Precision is the agreed share of agreed and extra.")
    page.legend_note("Recall is the agreed share of agreed and missed.")
    page.legend_note("A document is in a branch if it has any concept of it.")


def _bars(sheet: Any, rows: list[dict[str, Any]], top: float, pitch: float, width: float) -> None:
    size, start = min(8.5, 0.8 * pitch), LABEL_SHARE * width
    totals = [sum(row[part] for part in COLOURS) for row in rows]
    unit = (width - start - 2 * FIGURES - 30) / max(totals)
    columns = {"precision": width - FIGURES, "recall": width}
    for name, x in columns.items():
        sheet.text(x, top - 8, name.title(), size=8, color=palette.MUTED, ha="right")
    for number, (row, total) in enumerate(zip(rows, totals, strict=True)):
        y, left = top + pitch * (number + 0.5), start
        style = {"size": size, "va": "center"}
        sheet.text(0, y, drawing.fitted(row["label"], size, start - 8), **style)
        for part, colour in COLOURS.items():
            sheet.barh(y, unit * row[part], 0.68 * pitch, left, color=colour, linewidth=0)
            left += unit * row[part]
        sheet.text(left + 4, y, f"{total:,}", color=palette.MUTED, **style)
        for name, x in columns.items():
            sheet.text(x, y, _percent(row[name]), ha="right", **style)


def _percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


view = View(
    name="agreement",
    summary="The concepts and branches on which two indexings differ most.",
    draw=draw,
    params=AgreementViewParams,
    needs=("agreement",),
)
