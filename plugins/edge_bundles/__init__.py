"""Hierarchical edge bundling: each edge follows the tree between its ends."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.edge_bundles import routing
from graphsvc_plugins.edge_bundles.ring import Links, ring
from graphsvc_plugins.edge_bundles.view import view

FINER_CUTS = (3, 10)  # times the number of clusters


class EdgeBundlesParams(Params):
    hierarchy: Literal["auto", "thesaurus", "clusters"] = Field(
        "auto", description="The tree to follow; by default the thesaurus, where it has one."
    )
    beta: float = Field(
        0.85, ge=0, le=1, description="0 leaves edges straight; 1 follows the tree."
    )
    edges: Literal["both", "cooccurrence", "related"] = Field(
        "both", description="The edges to bend."
    )
    max_edges: int = Field(
        40_000, ge=1, description="Bend only this many of a kind, the strongest."
    )
    ring_size: int = Field(120, ge=3, le=1000, description="How many concepts the ring holds.")


def run(graph: ConceptGraph, params: EdgeBundlesParams, progress: Progress) -> Output:
    follows_thesaurus = params.hierarchy != "clusters" and len(graph.thesaurus.broader) > 0
    if params.hierarchy == "thesaurus" and not follows_thesaurus:
        raise NotApplicable("The thesaurus has no broader links. Try hierarchy=clusters.")
    parents = graph.hierarchy.tree_parents if follows_thesaurus else _cluster_tree(graph)
    on_map = np.zeros(len(graph), bool)
    on_map[graph.mapped] = True
    on_map &= (parents[: len(graph)] >= 0) | (np.arange(len(graph)) == graph.hierarchy.root)

    ids, pairs, is_related, notes = _edges(graph, on_map, params)
    placed = np.flatnonzero(on_map)
    xy = graph.positions[np.searchsorted(graph.mapped, placed)]
    chains = routing.lineages(parents, placed)
    places = routing.centroids(chains, xy, len(parents))
    if follows_thesaurus and "radial" in graph.steps:  # that layout has placed the inner nodes
        places[-1], places[placed] = 0, xy
    else:
        chains, places = _with_own_leaves(chains, places, xy)
    rows = np.searchsorted(placed, pairs)
    polygons = routing.control_polygons(chains[rows[:, 0]], chains[rows[:, 1]], places, params.beta)
    tree_name = "thesaurus" if follows_thesaurus else "clusters"
    links = Links(ids, pairs, is_related)
    arrays, found = ring(graph, parents, links, params.ring_size, params.beta, follows_thesaurus)
    return Output(
        edges=ids,
        edge_properties={"control_points": polygons.round(5)},
        arrays=arrays,
        notes=notes,
        result={
            "summary": f"{len(ids):,} edges follow the tree of the {tree_name}.",
            "hierarchy": tree_name,
            "edges": len(ids),
            **found,
        },
    )


def _edges(
    graph: ConceptGraph, on_map: NDArray[Any], params: EdgeBundlesParams
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], list[str]]:
    """Numbers, ends and kinds; within each kind the strongest first."""
    parts, notes = [], []
    for kind in ("cooccurrence", "related") if params.edges == "both" else (params.edges,):
        ids, pairs = graph.edges(kind)
        strengths = (
            graph.importance[pairs].min(axis=1) if kind == "related" else graph.network.salience
        )
        usable = np.flatnonzero(on_map[pairs].all(axis=1) & (pairs[:, 0] != pairs[:, 1]))
        kept = usable[np.argsort(-strengths[usable], kind="stable")[: params.max_edges]]
        if len(kept) < len(usable):
            notes.append(
                f"The strongest {len(kept):,} of {len(usable):,} {kind} edges are bundled."
            )
        parts.append((ids[kept], pairs[kept], np.full(len(kept), kind == "related")))
    ids, pairs, is_related = map(np.concatenate, zip(*parts, strict=True))
    if not len(ids):
        raise NotApplicable("The map has no co-occurrence or related edges to bundle.")
    return ids, pairs, is_related, notes


def _cluster_tree(graph: ConceptGraph) -> NDArray[Any]:
    """Concepts hang under two finer cuts of their cluster; the whole tree would be too deep."""
    if "clusters" not in graph.steps:
        raise NotApplicable("Bundling needs a thesaurus with broader links, or clusters.")
    step = graph.steps["clusters"]
    cuts, clusters = step.arrays["cuts"], step.vertex_properties["cluster"].values
    finer = [cuts[min(times * clusters.max(), len(cuts)) - 1] for times in FINER_CUTS]
    parents = np.full(len(graph) + 2, routing.NOBODY)
    nodes = np.full(len(clusters), len(graph) + 1)
    for level in (clusters, *finer):
        _, firsts, groups = np.unique(nodes * 1001 + level, return_index=True, return_inverse=True)
        nodes, parents = len(parents) + groups, np.r_[parents, nodes[firsts]]
    parents[step.vertices] = nodes
    return parents


def _with_own_leaves(
    chains: NDArray[Any], places: NDArray[Any], xy: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """A concept with others below it is both an inner node and, at its own place, a leaf."""
    rows, depths = np.arange(len(chains)), (chains != routing.NOBODY).sum(axis=1)
    is_inner = np.bincount(chains[chains != routing.NOBODY])[chains[rows, depths - 1]] > 1
    chains = np.c_[chains, np.full(len(chains), routing.NOBODY)]
    chains[rows, depths - 1 + is_inner] = len(places) + rows
    return chains, np.vstack([places, xy])


plugin = Plugin(
    name="edge-bundles",
    summary="Bends edges along the thesaurus or the cluster tree.",
    run=run,
    params=EdgeBundlesParams,
    needs=("x",),
    uses=("weight", "cluster"),
    provides=("control_points",),
    standard=True,
    views=(view,),
    viewer_arrays={
        "ring_concepts": "flat",
        "ring_angles": "flat",
        "ring_pairs": "flat",
        "ring_related": "flat",
        "ring_parts": "flat",
        "ring_bundles": "flat",
        "ring_control_points": "rows",
    },
)
