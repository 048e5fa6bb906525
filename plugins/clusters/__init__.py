"""Groups of concepts that belong together, at every level of detail."""

from itertools import islice
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.naming import Namer
from graphsvc_plugins.clusters import trees
from graphsvc_plugins.clusters.cutting import completed, cuts
from graphsvc_plugins.clusters.names import given_names, names_of_cuts
from graphsvc_plugins.clusters.view import view

USUAL_COUNT = 8
USUAL_SHARE = 0.01
KEPT_CUTS, MOST_KEPT_CUTS = 30, 60  # for the slider: usually, and with many communities
SUMMARIZED = 12
LISTED = 10
#: Groups that come from the links overlap on the map, so an oval holds only their core.
OVAL_SHARE, CORE_SHARE = 0.8, 0.5


class ClustersParams(Params):
    method: Literal["linkage", "modularity", "blocks"] = Field(
        "modularity",
        description="Communities of high modularity, agglomerative linkage (chosen too by giving "
        "linkage or proximity), or graph-tool's nested block model (slow).",
    )
    linkage: Literal["average", "complete", "single"] = Field(
        "average", description="How near two clusters are, from the pairs of their concepts."
    )
    proximity: Literal["distance", "strength"] = Field(
        "distance", description="Linkage by distance on the map, or by association strength."
    )
    count: int | None = Field(
        None,
        ge=1,
        le=1000,
        description="How many; by default as many as modularity finds, or else 8.",
    )
    min_share: float | None = Field(
        None,
        ge=0,
        le=0.2,
        description="A smaller share of the concepts is no cluster, and joins its neighbours. By "
        "default 0.01; with complete and single linkage 0, the plain cut.",
    )
    resolution: float | None = Field(
        None,
        gt=0,
        le=100,
        description="Modularity: higher gives more clusters. By default the finest from 1 to 1.3 "
        "that loses next to no modularity.",
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Seed for modularity and the block model.")
    names: dict[str, str] = Field(
        {}, description="Your names for clusters, each under the label or URI of a concept in it."
    )

    @model_validator(mode="before")
    @classmethod
    def _linkage_if_named(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.keys() & {"linkage", "proximity"}:
            return {"method": "linkage"} | given
        return given


def run(graph: ConceptGraph, params: ClustersParams, progress: Progress) -> Output:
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
    count, levels, tree = _levels(concepts, params)
    clusters = completed(levels[min(count, len(levels)) - 1][tree.leaves], xy)
    kept = min(max(KEPT_CUTS, 2 * (tree.own_count or 0)), MOST_KEPT_CUTS)
    kept_cuts = np.array([completed(level[tree.leaves], xy) for level in levels[:kept]], np.uint8)

    progress(0.8, "naming the clusters")
    namer = Namer(graph)
    given, notes = given_names(graph, params.names, vertices, clusters)
    if params.method != "linkage" and (params.linkage, params.proximity) != ("average", "distance"):
        notes.append("Linkage and proximity have no effect unless the method is linkage.")
    if tree.taken < len(xy):
        notes.append(
            f"{tree.taken:,} of {len(xy):,} concepts were clustered; the less used ones follow "
            "their nearest neighbour on the map."
        )
    if params.count and clusters.max() < count:
        notes.append(f"There are only {clusters.max()} clusters of a useful size to be had.")
    listing, least_radius = [], 0.01 * float(np.ptp(graph.positions, axis=0).max())
    oval_share = OVAL_SHARE if params.method == "linkage" else CORE_SHARE
    for number in range(1, clusters.max() + 1):
        members = vertices[clusters == number]
        listing.append(
            {"cluster": number}
            | namer.describe(members, given.get(number))
            | {
                "size": len(members),
                "concepts": list(map(graph.describe, graph.most_important(members, LISTED))),
                "oval": _oval(xy[clusters == number], least_radius, oval_share),
            }
        )
    facts = tree.facts
    if params.method == "modularity":
        from graphsvc_plugins.clusters.louvain import modularity

        facts = {"modularity": modularity(counts, clusters - 1, params.resolution or 1)}
    names = " | ".join(str(cluster["label"]) for cluster in listing[:SUMMARIZED])
    more = " | …" if len(listing) > SUMMARIZED else "."
    return Output(
        vertices=vertices,
        vertex_properties={"cluster": clusters},
        arrays={
            "tree": tree.merges,
            "leaves": tree.leaves,
            "cuts": kept_cuts,
            **names_of_cuts(namer, vertices, kept_cuts, clusters),
        },
        notes=notes,
        result={"summary": f"{len(listing)} clusters: {names}{more}", **facts, "clusters": listing},
    )


def _levels(
    concepts: trees.Concepts, params: ClustersParams
) -> tuple[int, list[NDArray[Any]], trees.Tree]:
    """How many clusters to make, the cluster of each leaf for 1, 2, 3, … of them, and the tree."""
    size, share = len(concepts.xy), params.min_share
    count = params.count or min(USUAL_COUNT, max(round(np.sqrt(size / 3)), 2))
    if params.method == "modularity":
        smallest = max(size * USUAL_SHARE, 2) if share is None else size * share  # one is no group
        tree = trees.by_modularity(
            concepts, params.resolution, smallest, max(count, KEPT_CUTS), params.seed
        )
        count, share = params.count or tree.own_count or count, 0  # it has joined its twigs
    elif params.method == "linkage":
        tree = trees.by_linkage(concepts, params.linkage, params.proximity)
    else:
        tree = trees.by_block_model(concepts, params.seed)
    if share is None:
        is_plain = params.method == "linkage" and params.linkage != "average"
        share = 0 if is_plain else min(USUAL_SHARE, 0.3 / count)
    levels = cuts(tree.merges, np.bincount(tree.leaves), share * size)
    return count, list(islice(levels, max(count, MOST_KEPT_CUTS))), tree


def _oval(xy: NDArray[Any], least: float, share: float) -> dict[str, float]:
    """The ellipse of the points' covariance that holds that share of them."""
    centre = xy.mean(axis=0)
    variances, axes = np.linalg.eigh((xy - centre).T @ (xy - centre) / len(xy))
    deviations = np.sqrt(np.maximum(variances, least**2))
    reach = np.quantile(np.hypot(*((xy - centre) @ axes / deviations).T), share, method="higher")
    height, width = 2 * deviations * max(reach, 1)
    angle = np.degrees(np.arctan2(axes[1, 1], axes[0, 1])) % 180
    return {"x": centre[0], "y": centre[1], "width": width, "height": height, "angle": angle}


plugin = Plugin(
    name="clusters",
    summary="Groups the mapped concepts into topics, and names them.",
    run=run,
    params=ClustersParams,
    needs=("weight", "x"),
    provides=("cluster",),
    standard=True,
    views=(view,),
    viewer_arrays={"cuts": "rows", "concepts": "flat", "named_by": "rows", "same_as": "flat"},
)
