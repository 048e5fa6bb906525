"""Where on the map concepts crowd, and what those places are about."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field, field_validator

from graphsvc import ConceptGraph, InputError, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.naming import Namer
from graphsvc_plugins.density import cluster_view, contours_view, view
from graphsvc_plugins.density.estimate import Estimate, Floats, normal_scale

USUAL_GRID = 500
EXACT_UP_TO = 5_000  # concepts; the exact sum takes their square
CLUSTER_GRID = 200
MOST_CLUSTER_GRIDS = 20
LOWEST_PEAK = 0.15
MOST_PEAKS = 12
#: Lower than for clusters: in a small patch of the map, only rare concepts keep to themselves.
LOYALTY_POWER = 1


class DensityParams(Params):
    kernel: Literal["laplace", "gaussian", "epanechnikov", "triangular"] = Field(
        "laplace", description="The shape of the hill that each concept adds."
    )
    bandwidth: float = Field(
        1, ge=0.01, le=100, description="A multiple of the normal-scale bandwidth; less is finer."
    )
    grid: int = Field(USUAL_GRID, ge=10, le=2000, description="Points along each side.")
    region: list[float] | None = Field(
        None, description="Estimate afresh from the concepts within left,bottom,right,top."
    )
    weighted: bool = Field(False, description="Count each concept by its occurrences.")

    @field_validator("region")
    @classmethod
    def _is_a_box(cls, box: list[float] | None) -> list[float] | None:
        if box is not None and (len(box) != 4 or box[0] >= box[2] or box[1] >= box[3]):
            raise ValueError("write it as left,bottom,right,top, such as -0.5,-0.5,0.5,0.5")
        return box


def run(graph: ConceptGraph, params: DensityParams, progress: Progress) -> Output:
    vertices, xy = graph.mapped, graph.positions
    if len(xy) < 2:
        raise NotApplicable("A density needs at least two concepts on the map.")
    margin = 0.06 * np.ptp(xy, axis=0).max()
    box = np.array(params.region or [*(xy.min(axis=0) - margin), *(xy.max(axis=0) + margin)])
    inside = ((xy >= box[:2]) & (xy <= box[2:])).all(axis=1)
    if inside.sum() < 2:
        whole = ",".join(f"{edge:.2f}" for edge in (*xy.min(axis=0), *xy.max(axis=0)))
        raise InputError(f"The region holds fewer than two concepts. The whole map is {whole}.")
    vertices, xy = vertices[inside], xy[inside]
    mass = np.maximum(graph.importance[vertices], 1e-9) if params.weighted else np.ones(len(xy))
    bandwidths = params.bandwidth * normal_scale(xy, params.kernel)
    estimate = Estimate(xy, mass / mass.sum(), params.kernel, bandwidths)

    xs, ys = np.linspace(box[:2], box[2:], params.grid).T
    grid = estimate.on_grid(xs, ys)
    progress(0.5)
    notes = []
    if len(xy) <= EXACT_UP_TO:
        values = estimate.at(xy)
    else:
        from scipy import ndimage

        side = max(params.grid, USUAL_GRID)
        fine = grid
        if side > params.grid:
            fine = estimate.on_grid(*np.linspace(box[:2], box[2:], side).T)
        cells = (xy - box[:2]) / (box[2:] - box[:2]) * (side - 1)
        values = ndimage.map_coordinates(fine, cells.T[::-1], order=1, mode="nearest")
        notes.append("With so many concepts, the density at each is read from a grid.")
    peaks = _peaks(graph, vertices, estimate, grid, xs, ys)
    names = "; ".join(peak["named_by"][0]["label"] for peak in peaks[:3])
    return Output(
        vertices=vertices,
        vertex_properties={"density": values},
        arrays={
            "grid": grid,
            **_by_cluster(graph, vertices, estimate, box, min(params.grid, CLUSTER_GRID)),
        },
        notes=notes,
        result={
            "summary": f"Densest round: {names}." if peaks else "The density has no peak.",
            "concepts": len(xy),
            "bandwidths": bandwidths,
            "region": box,
            "peaks": peaks,
        },
    )


def _peaks(
    graph: ConceptGraph, vertices: Any, estimate: Estimate, grid: Floats, xs: Floats, ys: Floats
) -> list[dict[str, Any]]:
    """Points that are highest within a bandwidth, each named by the concepts near it."""
    from scipy import ndimage

    reach = estimate.bandwidths / [xs[1] - xs[0], ys[1] - ys[0]]
    window = np.clip(2 * reach[::-1] + 1, 3, len(xs)).astype(int)
    is_top = (grid == ndimage.maximum_filter(grid, window)) & (grid > LOWEST_PEAK * grid.max())
    rows, columns = np.nonzero(is_top)
    highest = np.argsort(-grid[rows, columns], kind="stable")[:MOST_PEAKS]
    tops = np.c_[xs[columns[highest]], ys[rows[highest]]]
    if not len(tops):
        return []
    distances = np.linalg.norm((estimate.xy[:, None] - tops) / estimate.bandwidths, axis=2)
    peaks, namer = [], Namer(graph, LOYALTY_POWER)
    for number, (x, y) in enumerate(tops):
        near = (distances.argmin(axis=1) == number) & (distances[:, number] < 1.5)
        if near.any():
            concepts = [
                graph.describe(vertex) for vertex in graph.most_important(vertices[near], 5)
            ]
            height = grid[rows[highest[number]], columns[highest[number]]]
            peak = {"x": x, "y": y, "density": height, "concepts": concepts}
            peaks.append(peak | namer.describe(vertices[near]))
    return peaks


def _by_cluster(
    graph: ConceptGraph, vertices: Any, whole: Estimate, box: Floats, side: int
) -> dict[str, Any]:
    if "cluster" not in graph.vertex_properties:
        return {}
    clusters = graph.vertex_values("cluster", vertices, 0)
    xs, ys = np.linspace(box[:2], box[2:], side).T
    grids = [
        replace(whole, xy=whole.xy[members], shares=whole.shares[members]).on_grid(xs, ys)
        for members in (
            clusters == number + 1 for number in range(min(clusters.max(), MOST_CLUSTER_GRIDS))
        )
    ]
    return {"cluster_grids": np.array(grids, np.float32)}


plugin = Plugin(
    name="density",
    summary="Estimates how densely concepts lie on the map, and names the peaks.",
    run=run,
    params=DensityParams,
    needs=("x",),
    uses=("cluster",),
    provides=("density",),
    standard=True,
    views=(view.view, contours_view.view, cluster_view.view),
)
