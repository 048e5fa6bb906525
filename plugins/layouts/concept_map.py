"""The concept mapping layout: each concept near the mean of its partners, and none crowded."""

from pydantic import Field

from graphsvc import ConceptGraph, Output, Plugin, Progress
from graphsvc_plugins.layouts.solver.mapping import LayoutParams, optimal_map
from graphsvc_plugins.layouts.turning import map_output
from graphsvc_plugins.layouts.view import view


class ConceptMapParams(LayoutParams):
    beta: float = Field(
        3,
        gt=0,
        le=1000,
        description="How strongly concepts avoid each other: β times their number.",
    )


def run(graph: ConceptGraph, params: ConceptMapParams, progress: Progress) -> Output:
    from graphsvc_plugins.layouts.solver.solvers import ConceptMapping

    counts = graph.network.matrix(graph.network.counts)
    xy, result = optimal_map(
        counts, lambda part: ConceptMapping(part, params.beta), params, progress
    )
    return map_output(graph, graph.network.vertices, xy, result=result)


plugin = Plugin(
    name="concept-map",
    summary="Places each concept near the mean of its partners.",
    run=run,
    params=ConceptMapParams,
    needs=("weight",),
    provides=("x", "y"),
    views=(view,),
)
