"""The co-occurrence matrix, ordered by a clustering of its rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from scipy import sparse

from graphsvc import ConceptGraph, Output, Params, Plugin, Progress
from graphsvc_plugins.matrix.view import view

LISTED = 10
FAR = 0.1  # of the matrix's width
LARGEST_CLASSIFIED = 300


class MatrixParams(Params):
    max_distance: float | None = Field(
        None,
        ge=0,
        le=1,
        description="Rows of a cluster merge within this; by default the value that gives most "
        "clusters.",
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
    from graphsvc_plugins.matrix.blocks import KINDS, Subtrees, classify
    from graphsvc_plugins.matrix.merging import leaf_order, merge_rows

    vertices = np.sort(graph.most_important(graph.network.vertices, params.max_concepts))
    cells = _cells(graph, vertices, params.min_support)
    merges, distances = merge_rows(cells, progress)
    order = leaf_order(merges, distances, params.foil)
    subtrees = Subtrees.of(merges, order)
    vertices, cells = vertices[order], cells[np.ix_(order, order)]
    counted = graph.steps.get("cooccurrence")
    is_table = counted is not None and graph.sets[counted.result["set"]].kind == "table"
    # Nearly all items of a table share some answer, so there a link is agreeing on most.
    linked = cells > (
        np.minimum.outer(cells.diagonal(), cells.diagonal()) * 2 / 3 if is_table else 0
    )
    np.fill_diagonal(linked, False)

    limit = params.max_distance
    if limit is None:
        options = (
            np.ceil(np.quantile(subtrees.reach[len(order) :], np.linspace(1, 0, 101)) * 1e4) / 1e4
        )
        limit = float(
            max(options, key=lambda option: len(subtrees.clusters(option, params.min_size)))
        )
    numbers, listing = np.zeros(len(order), int), []
    for number, node in enumerate(subtrees.clusters(limit, params.min_size), 1):
        span = subtrees.span(node)
        numbers[span] = number
        kind, joints = classify(linked[span, span])
        leader = graph.describe(graph.most_important(np.sort(vertices[span]), 1)[0])
        listing.append(
            {
                "cluster": number,
                "label": params.names.get(leader["uri"], leader["label"]),
                "kind": kind,
                "start": span.start,
                "size": subtrees.sizes[node],
                "concepts": list(map(graph.describe, vertices[span])),
                "joined_by": list(map(graph.describe, vertices[span][joints])),
            }
        )
    kinds = [
        KINDS.index(classify(linked[span, span])[0])
        if span.stop - span.start <= LARGEST_CLASSIFIED
        else 0
        for span in map(subtrees.span, range(len(order), len(subtrees.sizes)))
    ]

    upper = sparse.coo_matrix(np.triu(cells))
    gaps = upper.col - upper.row
    far = np.where(gaps > FAR * len(order), upper.data, 0)
    noise = np.bincount(upper.row, far, len(order)) + np.bincount(upper.col, far, len(order))
    total, taken = len(graph.network.vertices), len(order)
    tally = ", ".join(
        f"{sum(item['kind'] == kind for item in listing)} {kind}"
        for kind in ("strong", "bimodal", "weak")
    )
    return Output(
        vertices=vertices,
        vertex_properties={
            "matrix_order": np.arange(taken),
            "matrix_cluster": np.ma.masked_equal(numbers, 0),
        },
        arrays={
            "concepts": vertices,
            "merges": _by_position(merges, order),
            "kinds": np.array(kinds, np.uint8),
            "cells": np.c_[upper.row, upper.col, upper.data].astype(np.float32),
        },
        notes=[f"The matrix takes the {taken:,} most used of {total:,} concepts."]
        * (taken < total),
        result={
            "summary": f"{len(listing)} clusters of {taken:,} rows: {tally}.",
            "table": is_table,
            "max_distance": limit,
            "top_split": sorted(subtrees.sizes[merges[-1, :2].astype(int)]),
            "outliers": np.count_nonzero(numbers == 0),
            "mean_distance_from_diagonal": gaps
            @ upper.data
            / max(upper.data[gaps > 0].sum(), 1e-300),
            "clusters": listing,
            "noise": [
                graph.describe(vertices[row]) | {"far_from_diagonal": noise[row]}
                for row in np.argsort(-noise, kind="stable")[:LISTED]
                if noise[row]
            ],
        },
    )


def _cells(graph: ConceptGraph, vertices: NDArray[Any], min_support: float) -> NDArray[Any]:
    network = graph.network
    rows = np.searchsorted(network.vertices, vertices)
    cells = network.matrix(network.counts)[rows][:, rows].astype(np.float32).toarray()
    has_uses = "occurrences" in graph.vertex_properties  # a bare network has none
    diagonal = graph.importance[vertices] if has_uses else cells.max(axis=1)
    cells[cells < min_support] = 0
    np.fill_diagonal(cells, diagonal)
    return cells


def _by_position(merges: NDArray[Any], order: NDArray[Any]) -> NDArray[Any]:
    """The merges, with each leaf named by its place in the ordered matrix."""
    renamed = np.r_[np.argsort(order), len(order) + np.arange(len(merges))]
    return np.c_[renamed[merges[:, :2].astype(int)], merges[:, 2:]]


plugin = Plugin(
    name="matrix",
    summary="Orders the co-occurrence matrix by clustering its rows, and grades the clusters.",
    run=run,
    params=MatrixParams,
    needs=("weight",),
    provides=("matrix_order", "matrix_cluster"),
    standard=True,
    views=(view,),
    viewer_arrays=dict.fromkeys(("concepts", "merges", "kinds", "cells"), "flat"),
)
