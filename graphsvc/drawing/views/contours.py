import numpy as np
from matplotlib.figure import Figure
from pydantic import Field

from graphsvc.drawing.colouring import colour_by
from graphsvc.drawing.concept_map import MapLayers, size_note
from graphsvc.drawing.page import MUTED, Page
from graphsvc.drawing.parameters import MapParams
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import View


class Params(MapParams):
    color: str = Field("branch", description="branch, cluster, year, or any vertex property.")
    levels: int = Field(9, ge=1, le=50, description="The number of contour lines.")


def draw(graph: ConceptGraph, params: Params, figure: Figure) -> None:
    step = graph.steps["density"]
    region, grid = step.result["region"], step.arrays["grid"]
    by = "auto" if params.color == "branch" and not len(graph.thesaurus.broader) else params.color
    page = Page(
        figure,
        graph,
        "Density contours",
        "Each line joins places where concepts lie equally densely.",
    )
    layers = MapLayers(page, graph, region)
    xs, ys = np.linspace(region[:2], region[2:], len(grid)).T
    levels = np.linspace(0, grid.max() or 1, params.levels + 2)[1:-1]
    layers.axes.contour(xs, ys, grid, levels, colors=MUTED, linewidths=0.5, alpha=0.7, zorder=1)
    layers.circles(colour_by(page, graph, layers.shown, by, params.safe_colors), 24, 0.7)
    layers.labels(params.labels // 2, backed=True)
    page.legend_note(
        f"Contours run in {params.levels} equal steps up to {levels[-1]:.3g}. {size_note(graph)}"
    )


view = View(
    name="contours",
    summary="Lines of equal density, with each concept marked by its branch.",
    draw=draw,
    params=Params,
    needs=("density",),
    uses=("cluster",),
)
