"""The VOS layout: related concepts near each other, at a fixed mean distance."""

from pydantic import Field, model_validator

from graphsvc import ConceptGraph, Output, Plugin, Progress
from graphsvc_plugins.layouts.solver.mapping import LayoutParams, optimal_map
from graphsvc_plugins.layouts.turning import map_output
from graphsvc_plugins.layouts.view import view


class VosParams(LayoutParams):
    attraction: float = Field(2, gt=0, le=4, description="Exponent of distance along edges.")
    repulsion: float = Field(
        1, ge=-1, le=3, description="Exponent of distance between all pairs; 0 spreads them evenly."
    )

    @model_validator(mode="after")
    def _has_a_minimum(self) -> "VosParams":
        if self.repulsion >= self.attraction:
            raise ValueError("attraction must be greater than repulsion")
        return self


def run(graph: ConceptGraph, params: VosParams, progress: Progress) -> Output:
    from graphsvc_plugins.layouts.solver.forces import EdgeSum
    from graphsvc_plugins.layouts.solver.solvers import Vos

    weights = graph.network.matrix()
    xy, result = optimal_map(
        weights, lambda part: Vos(part, params.attraction, params.repulsion), params, progress
    )
    energy = 2 * EdgeSum(weights, 2)(xy)[0]
    return map_output(graph, graph.network.vertices, xy, result=result | {"energy": energy})


plugin = Plugin(
    name="vos",
    summary="Places concepts so that those used together lie near each other.",
    run=run,
    params=VosParams,
    needs=("weight",),
    provides=("x", "y"),
    priority=10,
    standard=True,
    views=(view,),
)
