"""graph-tool's force layout, of the co-occurrences or of the thesaurus's own links."""

from typing import Any, Literal

import numpy as np
from pydantic import Field
from scipy import sparse

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.bare_graph import bare_graph, graph_tool_part
from graphsvc_plugins.layouts.turning import map_output
from graphsvc_plugins.layouts.view import view

#: Past this size, coarser repulsion and quicker cooling take a fifth of graph-tool's own time, and
#: lengthen the links by about 3%.
LARGE, IN_HASTE = 2_000, {"theta": 1.2, "cooling_step": 0.9}


class SfdpParams(Params):
    links: Literal["auto", "cooccurrence", "thesaurus"] = Field(
        "auto", description="The edges that pull; by default co-occurrences, where there are any."
    )
    partners: int = Field(
        4, ge=1, description="How many of each concept's strongest co-occurrences pull."
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Seed of the random start.")


def run(graph: ConceptGraph, params: SfdpParams, progress: Progress) -> Output:
    from graphsvc_plugins.layouts.solver.arranging import by_component

    network, notes = graph.network, []
    if params.links == "cooccurrence" or (params.links == "auto" and len(network.pairs)):
        vertices, pairs = network.vertices, network.local_pairs[network.backbone(params.partners)]
    else:
        links = np.vstack([graph.thesaurus.broader, graph.thesaurus.related])
        vertices, places = np.unique(np.r_[links.ravel(), network.vertices], return_inverse=True)
        pairs = places[: links.size].reshape(-1, 2)
        if unlinked := len(graph.hierarchy.members) - len(vertices):
            notes.append(f"{unlinked:,} concepts without any link are left off the map.")
    if not len(pairs):
        raise NotApplicable("There are no such links to lay out. Load a corpus or a hierarchy.")

    def lay_out(part: sparse.csr_matrix) -> Any:
        ends = np.column_stack(sparse.triu(part, 1).nonzero())
        with bare_graph(part.shape[0], ends, params.seed) as bare:
            options = IN_HASTE if part.shape[0] > LARGE else {}
            return graph_tool_part("draw").sfdp_layout(bare, **options).get_2d_array([0, 1]).T

    progress(0.1, f"placing {len(vertices):,} concepts")
    half = sparse.csr_matrix((np.ones(len(pairs)), tuple(pairs.T)), (len(vertices),) * 2)
    xy, components = by_component(half + half.T, lay_out, tidy=True)
    xy /= 2 * xy.std()
    return map_output(
        graph,
        vertices,
        xy,
        notes=notes,
        result={
            "summary": f"{len(vertices):,} concepts placed by {len(pairs):,} links.",
            "components": components,
        },
    )


plugin = Plugin(
    name="sfdp",
    summary="Places concepts with graph-tool's force layout; needs no corpus.",
    run=run,
    params=SfdpParams,
    uses=("weight",),
    provides=("x", "y"),
    priority=1,
    views=(view,),
)
