"""The co-occurrence matrix, ordered by a clustering of its rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from graphsvc import ConceptGraph, Output, Params, Plugin, Progress
from graphsvc_plugins.matrix import overview
from graphsvc_plugins.matrix.view import view

LISTED = 10
FAR = 0.1  # of the matrix's width


class MatrixParams(Params):
    max_distance: float | None = Field(
        None,
        ge=0,
        le=1,
        description="Rows of a cluster merge within this; by default the value that gives most "
        "clusters.",
    )
    overview_distance: float | None = Field(
        None, ge=0, le=1, description="The same for the overview, which the picture shows first."
    )
    min_size: int = Field(3, ge=2, description="Smaller groups are outliers.")
    min_support: float = Field(0, ge=0, description="Ignore cells below this count.")
    max_concepts: int = Field(
        1000, ge=2, le=10_000, description="Take only this many, the most used."
    )
    foil: bool = Field(True, description="Turn subtrees so that similar rows touch.")
    names: dict[str, str] = Field(
        {}, description="Your names for clusters, each under the URI of its most used concept."
    )


def run(graph: ConceptGraph, params: MatrixParams, progress: Progress) -> Output:
    from graphsvc_plugins.matrix.ordering import OrderedMatrix

    vertices = np.sort(graph.most_important(graph.network.vertices, params.max_concepts))
    cells = _cells(graph, vertices, params.min_support)
    counted = graph.steps.get("cooccurrence")
    is_table = counted is not None and graph.sets[counted.result["set"]].kind == "table"
    whole = OrderedMatrix(vertices, cells, cells, params.foil, is_table, progress)
    limit = params.max_distance
    if limit is None:
        limit = whole.best_cut(params.min_size, len)
    listing = whole.clusters(graph, limit, params.min_size, params.names)
    total, taken = len(graph.network.vertices), len(vertices)
    numbers = np.zeros(taken, int)
    for cluster in listing:
        numbers[cluster["start"] :][: cluster["size"]] = cluster["cluster"]
    arrays, glance = whole.arrays(), None
    if not is_table and taken > overview.ROWS and params.max_concepts > overview.MOST_NAMED_ROWS:
        glance, more = _overview(graph, vertices, cells, params)
        arrays |= more

    (rows, columns), counts = arrays["cells"][:, :2].T.astype(int), arrays["cells"][:, 2]
    gaps = columns - rows
    far = np.where(gaps > FAR * taken, counts, 0)
    noise = np.bincount(rows, far, taken) + np.bincount(columns, far, taken)
    tally = ", ".join(
        f"{sum(item['kind'] == kind for item in listing)} {kind}"
        for kind in ("strong", "bimodal", "weak")
    )
    return Output(
        vertices=whole.vertices,
        vertex_properties={
            "matrix_order": np.arange(taken),
            "matrix_cluster": np.ma.masked_equal(numbers, 0),
        },
        arrays=arrays,
        notes=[f"The matrix takes the {taken:,} most used of {total:,} concepts."]
        * (taken < total),
        result={
            "summary": f"{len(listing)} clusters of {taken:,} rows: {tally}.",
            "table": is_table,
            "max_distance": limit,
            "top_split": sorted(whole.subtrees.sizes[whole.merges[-1, :2].astype(int)]),
            "outliers": np.count_nonzero(numbers == 0),
            "mean_distance_from_diagonal": gaps @ counts / max(counts[gaps > 0].sum(), 1e-300),
            "clusters": listing,
            "noise": [
                graph.describe(whole.vertices[row]) | {"far_from_diagonal": noise[row]}
                for row in np.argsort(-noise, kind="stable")[:LISTED]
                if noise[row]
            ],
            "overview": glance,
        },
    )


def _overview(
    graph: ConceptGraph, vertices: NDArray[Any], cells: NDArray[Any], params: MatrixParams
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The result and the arrays of a second matrix, which is small enough to read."""
    from graphsvc_plugins.matrix.ordering import OrderedMatrix

    rows = np.searchsorted(vertices, overview.candidates(graph, vertices))
    rows = rows[overview.closest_knit(cells[np.ix_(rows, rows)])]
    cells = cells[np.ix_(rows, rows)]
    compared = overview.profiles(cells)
    matrix = OrderedMatrix(vertices[rows], cells, compared, params.foil, False, lambda *_: None)
    limit = params.overview_distance
    if limit is None:  # many blocks, and few rows outside them
        limit = matrix.best_cut(params.min_size, lambda sizes: np.sqrt(sizes).sum())
    listing = matrix.clusters(graph, limit, params.min_size, params.names)
    return {"max_distance": limit, "clusters": listing}, matrix.arrays("overview_")


def _cells(graph: ConceptGraph, vertices: NDArray[Any], min_support: float) -> NDArray[Any]:
    network = graph.network
    rows = np.searchsorted(network.vertices, vertices)
    cells = network.matrix(network.counts)[rows][:, rows].astype(np.float32).toarray()
    has_uses = "occurrences" in graph.vertex_properties  # a bare network has none
    diagonal = graph.importance[vertices] if has_uses else cells.max(axis=1)
    cells[cells < min_support] = 0
    np.fill_diagonal(cells, diagonal)
    return cells


plugin = Plugin(
    name="matrix",
    summary="Orders the co-occurrence matrix by clustering its rows, and grades the clusters.",
    run=run,
    params=MatrixParams,
    needs=("weight",),
    provides=("matrix_order", "matrix_cluster"),
    standard=True,
    views=(view,),
    viewer_arrays={
        prefix + name: "flat"
        for prefix in ("", "overview_")
        for name in ("concepts", "merges", "kinds", "cells")
    },
)
