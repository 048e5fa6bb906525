"""Groups of concepts that belong together, at every level of detail."""

from itertools import islice
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.clusters.cutting import completed, cuts
from graphsvc_plugins.clusters.view import view

USUAL_COUNT = 8
USUAL_SHARE = 0.01
KEPT_CUTS = 30
LISTED = 10
OVAL_SHARE = 0.8


class ClustersParams(Params):
    method: Literal["linkage", "modularity", "blocks"] = Field(
        "linkage",
        description="Agglomerative linkage, modularity, or graph-tool's nested block model (slow).",
    )
    linkage: Literal["average", "complete", "single"] = Field(
        "average", description="How near two clusters are, from the pairs of their concepts."
    )
    proximity: Literal["distance", "strength"] = Field(
        "distance", description="Linkage by distance on the map, or by association strength."
    )
    count: int | None = Field(
        None, ge=1, le=1000, description="How many; by default 8, or as many as modularity finds."
    )
    min_share: float | None = Field(
        None,
        ge=0,
        le=0.2,
        description="A smaller share of the concepts is no cluster, and joins its neighbours. By "
        "default 0.01; with complete and single linkage 0, the plain cut.",
    )
    resolution: float = Field(
        1, gt=0, le=100, description="Modularity: higher gives more clusters."
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Seed for modularity and the block model.")


def run(graph: ConceptGraph, params: ClustersParams, progress: Progress) -> Output:
    from graphsvc_plugins.clusters import trees

    network = graph.network
    placed = np.flatnonzero(np.isin(network.vertices, graph.mapped))
    vertices = network.vertices[placed]
    if len(vertices) < 2:
        raise NotApplicable("Clusters need at least two linked concepts on the map.")
    xy = graph.positions[np.searchsorted(graph.mapped, vertices)]
    weights, counts = (network.matrix(values) for values in (network.weights, network.counts))
    if len(placed) < len(network.vertices):
        weights, counts = weights[placed][:, placed], counts[placed][:, placed]
    concepts = trees.Concepts(
        xy, np.argsort(-graph.importance[vertices], kind="stable"), weights, counts
    )
    progress(0.1, f"grouping {len(vertices):,} concepts")
    if params.method == "linkage":
        tree = trees.by_linkage(concepts, params.linkage, params.proximity)
    elif params.method == "modularity":
        tree = trees.by_modularity(concepts, params.resolution, params.seed)
    else:
        tree = trees.by_block_model(concepts, params.seed)

    usual = min(USUAL_COUNT, max(round(np.sqrt(len(xy) / 3)), 2))
    count = params.count or (KEPT_CUTS if params.method == "modularity" else usual)
    is_plain = params.method == "linkage" and params.linkage != "average"
    share = params.min_share
    if share is None:
        share = 0 if is_plain else min(USUAL_SHARE, 0.3 / count)
    levels = list(
        islice(cuts(tree.merges, np.bincount(tree.leaves), share * len(xy)), max(count, KEPT_CUTS))
    )
    clusters = completed(levels[min(count, len(levels)) - 1][tree.leaves], xy)

    notes = []
    if tree.taken < len(xy):
        notes.append(
            f"{tree.taken:,} of {len(xy):,} concepts were clustered; the less used ones follow "
            "their nearest neighbour on the map."
        )
    if params.count and clusters.max() < count:
        notes.append(f"There are only {clusters.max()} clusters of a useful size to be had.")
    listing = [
        _described(graph, number, vertices[clusters == number], xy[clusters == number])
        for number in range(1, clusters.max() + 1)
    ]
    names = "; ".join(cluster["concepts"][0]["label"] for cluster in listing[:USUAL_COUNT])
    return Output(
        vertices=vertices,
        vertex_properties={"cluster": clusters},
        arrays={
            "tree": tree.merges,
            "leaves": tree.leaves,
            "cuts": np.array(
                [completed(level[tree.leaves], xy) for level in levels[:KEPT_CUTS]], np.uint8
            ),
        },
        notes=notes,
        result={
            "summary": f"{len(listing)} clusters, led by: {names}.",
            **tree.facts,
            "clusters": listing,
        },
    )


def _described(
    graph: ConceptGraph, number: int, members: NDArray[Any], xy: NDArray[Any]
) -> dict[str, Any]:
    leaders = graph.most_important(members, LISTED)
    return {
        "cluster": number,
        "label": "; ".join(graph.labels[vertex] for vertex in leaders[:3]),
        "size": len(members),
        "concepts": [graph.describe(vertex) for vertex in leaders],
        "oval": _oval(xy, 0.01 * np.ptp(graph.positions, axis=0).max()),
    }


def _oval(xy: NDArray[Any], least: float) -> dict[str, float]:
    """The ellipse of the points' covariance that holds most of them."""
    centre = xy.mean(axis=0)
    variances, axes = np.linalg.eigh((xy - centre).T @ (xy - centre) / len(xy))
    deviations = np.sqrt(np.maximum(variances, least**2))
    reach = np.quantile(
        np.hypot(*((xy - centre) @ axes / deviations).T), OVAL_SHARE, method="higher"
    )
    height, width = 2 * deviations * max(reach, 1)
    angle = np.degrees(np.arctan2(axes[1, 1], axes[0, 1])) % 180
    return {"x": centre[0], "y": centre[1], "width": width, "height": height, "angle": angle}


plugin = Plugin(
    name="clusters",
    summary="Groups the mapped concepts, and names each group by its most used ones.",
    run=run,
    params=ClustersParams,
    needs=("weight", "x"),
    provides=("cluster",),
    standard=True,
    views=(view,),
    viewer_arrays={"cuts": "rows", "concepts": "flat"},
)
