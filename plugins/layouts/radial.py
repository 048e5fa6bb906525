"""graph-tool's radial tree over the thesaurus."""

import numpy as np

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.bare_graph import bare_graph, graph_tool_part
from graphsvc_plugins.layouts.view import view


def run(graph: ConceptGraph, params: Params, progress: Progress) -> Output:
    hierarchy = graph.hierarchy
    if not len(graph.thesaurus.broader):
        raise NotApplicable("This needs a thesaurus with broader links.")
    shown, notes = hierarchy.members, []
    alone = np.setdiff1d(shown, graph.thesaurus.broader.ravel())
    if len(alone) > len(shown) / 2:
        shown = np.setdiff1d(shown, alone)
        notes.append(f"{len(alone):,} concepts outside the hierarchy are left out of the tree.")
    nodes = np.union1d(shown, [hierarchy.root])
    children = nodes[nodes != hierarchy.root]
    links = np.asarray(np.searchsorted(nodes, np.c_[hierarchy.tree_parents[children], children]))
    root = int(np.searchsorted(nodes, hierarchy.root))
    with bare_graph(len(nodes), links) as tree:
        placed = graph_tool_part("draw").radial_tree_layout(tree, tree.vertex(root))
        xy = placed.get_2d_array([0, 1]).T[: len(shown)]
    levels = int(hierarchy.depths.max())
    return Output(
        vertices=shown,
        vertex_properties={"x": xy[:, 0] / max(levels, 1), "y": xy[:, 1] / max(levels, 1)},
        notes=notes,
        result={"summary": f"{len(shown):,} concepts on {levels} rings.", "rings": levels},
    )


plugin = Plugin(
    name="radial",
    summary="Draws the hierarchy as rings round its root; needs no corpus.",
    run=run,
    provides=("x", "y"),
    priority=5,
    views=(view,),
)
