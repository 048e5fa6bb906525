"""The steps that both optimising layouts take round their solver."""

from collections.abc import Callable
from typing import Any

from pydantic import Field
from scipy import sparse

from graphsvc import Params, Progress


class LayoutParams(Params):
    starts: int | None = Field(
        None,
        ge=1,
        le=1000,
        description="Random starts; the best is kept. By default 5, fewer for large maps.",
    )
    seed: int = Field(0, ge=0, description="Seed of the random starts.")
    tidy: bool = Field(
        True, description="Draw far-flung concepts in, so that the rest fill the page."
    )


def optimal_map(
    links: sparse.csr_matrix,
    problem_of: Callable[[sparse.csr_matrix], Any],
    params: LayoutParams,
    progress: Progress,
) -> tuple[Any, dict[str, Any]]:
    """Positions at a mean distance of 1, and what to report of them."""
    from graphsvc_plugins.layouts.solver import arranging, forces, solvers

    def lay_out(part: sparse.csr_matrix) -> Any:
        starts = params.starts or solvers.usual_starts(part.shape[0])
        return solvers.best_layout(problem_of(part), starts, params.seed, progress)

    xy, components = arranging.by_component(links, lay_out, params.tidy)
    xy /= forces.mean_distance(xy)
    apart = f", in {components:,} separate parts" if components > 1 else ""
    return xy, {
        "summary": f"{len(xy):,} concepts placed{apart}.",
        "components": components,
        "fill": arranging.fill(xy),
    }
