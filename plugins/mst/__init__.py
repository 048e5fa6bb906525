"""The minimum spanning tree: the framework of a field."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator
from scipy import sparse
from scipy.sparse import csgraph

from graphsvc import ConceptGraph, InputError, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.bare_graph import bare_graph, edge_map, graph_tool_part
from graphsvc_plugins._shared.counted import marked
from graphsvc_plugins.mst.view import view

LISTED = 20


class MstParams(Params):
    exponent: float = Field(
        2, ge=0, le=8, description="An edge costs distance to this power, divided by its count."
    )
    algorithm: Literal["prim", "kruskal"] = Field("prim", description="Both give the least cost.")
    source: str | None = Field(None, description="With target: list the path from this concept.")
    target: str | None = Field(None, description="Where that path ends, by label or URI.")

    @model_validator(mode="after")
    def _has_both_ends(self) -> "MstParams":
        if (self.source is None) != (self.target is None):
            raise ValueError("a path needs both source and target")
        return self


def run(graph: ConceptGraph, params: MstParams, progress: Progress) -> Output:
    network = graph.network
    size, pairs = len(network.vertices), network.local_pairs
    xy = np.c_[
        graph.vertex_values("x", network.vertices), graph.vertex_values("y", network.vertices)
    ]
    distances = np.hypot(*(xy[pairs[:, 0]] - xy[pairs[:, 1]]).T)
    distances[np.isnan(distances)] = 2 * np.nanmax(np.abs(graph.positions))  # off the map
    costs = distances**params.exponent / network.counts
    totals = np.bincount(pairs.ravel(), np.repeat(network.counts, 2), size)
    in_tree = _spanning_forest(size, pairs, costs, totals if params.algorithm == "prim" else None)

    degrees = np.bincount(pairs[in_tree].ravel(), minlength=size)
    is_general = np.isin(network.vertices, marked(graph, "general"))
    hubs = [
        graph.describe(network.vertices[row]) | {"degree": degrees[row], "general": is_general[row]}
        for row in np.lexsort((-totals, -degrees))[:LISTED]
    ]
    leaders = "; ".join(hub["label"] for hub in sorted(hubs, key=lambda hub: hub["general"])[:3])
    result: dict[str, Any] = {
        "summary": f"{in_tree.sum():,} edges; hubs of topics: {leaders}.",
        "edges": in_tree.sum(),
        "trees": size - in_tree.sum(),
        "total_cost": costs[in_tree].sum(),
        "hubs": hubs,
    }
    if params.source is not None and params.target is not None:
        path = _path(graph, network.pairs[in_tree], params.source, params.target)
        result["path"] = [graph.describe(concept) for concept in path]
        result["summary"] = " → ".join(graph.labels[concept] for concept in path)
    return Output(
        vertices=network.vertices,
        vertex_properties={"mst_degree": degrees},
        edge_properties={"mst": in_tree},
        result=result,
    )


def _spanning_forest(
    size: int, pairs: NDArray[Any], costs: NDArray[Any], totals: NDArray[Any] | None
) -> NDArray[np.bool_]:
    """Kruskal's or, given the totals, Prim's from the concept with the greatest."""
    bridges = np.empty((0, 2), int)
    root = None
    if totals is not None:
        # Prim's would stop at the first component; bridges are in every tree, so they change none.
        links = sparse.coo_matrix((np.ones(len(pairs), bool), tuple(pairs.T)), (size, size))
        by_total = np.argsort(-totals, kind="stable")
        component = csgraph.connected_components(links, directed=False)[1][by_total]
        root, *others = by_total[np.sort(np.unique(component, return_index=True)[1])].tolist()
        bridges = np.c_[np.full(len(others), root), others].astype(int)
    with bare_graph(size, np.vstack([pairs, bridges])) as bare:
        weights = edge_map(bare, np.r_[costs, np.zeros(len(bridges))])
        start = None if root is None else bare.vertex(root)
        tree = graph_tool_part("topology").min_spanning_tree(bare, weights, root=start)
        return tree.a[: len(pairs)].astype(bool)


def _path(graph: ConceptGraph, links: NDArray[Any], source: str, target: str) -> list[int]:
    start, end = graph.find(source), graph.find(target)
    for concept in np.setdiff1d([start, end], graph.network.vertices):
        raise InputError(
            f"'{graph.labels[concept]}', an end of mst's path, is not on the map: it is used too "
            "rarely, or outside the branches or years chosen. Run mst again with other ends."
        )
    tree = sparse.csr_matrix((np.ones(len(links), bool), tuple(links.T)), (len(graph),) * 2)
    towards_end = csgraph.breadth_first_order(tree, end, directed=False)[1]
    if start != end and towards_end[start] < 0:
        raise InputError(f"No chain of co-occurrences joins '{source}' and '{target}'.")
    path = [start]
    while path[-1] != end:
        path.append(int(towards_end[path[-1]]))
    return path


plugin = Plugin(
    name="mst",
    summary="Finds the tree of strongest short links, its hubs, and paths in it.",
    run=run,
    params=MstParams,
    needs=("weight", "x"),
    provides=("mst_degree", "mst"),
    standard=True,
    views=(view,),
)
