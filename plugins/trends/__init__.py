"""Which concepts and branches gain or lose share of the documents."""

from typing import Any

import numpy as np
from pydantic import Field
from scipy import sparse

from graphsvc import AnnotationSet, ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.arrays import Ints
from graphsvc_plugins._shared.branches import by_branch
from graphsvc_plugins._shared.counted import marked
from graphsvc_plugins._shared.years import Years, of_years
from graphsvc_plugins.trends.periods import Periods, periods_of
from graphsvc_plugins.trends.view import view

#: Rarer concepts could not pass the test, and would only make it stricter for the others.
FEWEST_DOCUMENTS = 8
#: A branch with more of its documents under one part is that part again.
SAME_AS_PART = 0.9
NAMED = 3


class TrendsParams(Params):
    set: str | None = Field(
        None, description="The annotation set; by default the map's, or the first that has years."
    )
    years: Years = Field(None, description="Only these years: 2010-2020; by default the map's.")
    false_discoveries: float = Field(
        0.05, gt=0, le=0.5, description="The share of the listed trends that may be chance."
    )


def run(graph: ConceptGraph, params: TrendsParams, progress: Progress) -> Output:
    from graphsvc_plugins.trends.testing import discoveries, trends_of

    whole = _dated_set(graph, params.set)
    annotations = of_years(whole, params.years) if params.years else graph.in_force(whole.name)
    periods = periods_of(annotations)
    result: dict[str, Any] = {
        "set": whole.name,
        "years": periods.firsts,
        "period": periods.length,
        "documents": periods.documents,
    } | {kind + way: [] for kind in ("", "branches_") for way in ("rising", "falling")}
    if len(periods.firsts) < 2:
        summary = "The years chosen are too few for a trend."
        if params.years:
            raise NotApplicable(f"{summary} Choose two or more.")
        # A refusal would drop the step, which would then not return with the map's other years.
        return Output(result=result | {"summary": summary}, notes=[summary], vertices=[])

    own = (periods.members @ annotations.matrix).T.tocsr()
    below = _by_period_and_branch(graph, annotations, periods)
    concepts = np.flatnonzero(_totals(own) >= FEWEST_DOCUMENTS)
    branches = _telling_branches(graph, _totals(own), _totals(below))
    is_wanted, trend = _in_view(graph), np.zeros(len(graph))
    for kind, vertices, table in (("", concepts, own), ("branches_", branches, below)):
        counts = table[vertices].toarray()
        fit = trends_of(counts, periods.middles, periods.documents, _totals(own.T))
        found = discoveries(fit.z, params.false_discoveries)
        if table is own:
            trend[vertices[found]] = fit.slopes[found]
        for row in found[is_wanted[vertices[found]]]:
            result[kind + ("rising" if fit.z[row] > 0 else "falling")].append(
                graph.describe(vertices[row])
                | {"trend": fit.slopes[row], "z": fit.z[row]}
                | {"documents": counts[row].sum(), "counts": counts[row]}
            )

    notes = []
    if params.set is None and whole.name != graph.in_force().name:
        notes.append(f"'{graph.in_force().name}' has no run of years, so '{whole.name}' is used.")
    if periods.strays:
        notes.append(f"{periods.strays:,} documents of the very first and last years are left out.")
    return Output(
        vertices=concepts,
        vertex_properties={"trend": trend[concepts]},
        arrays={"counts": own[concepts].toarray()},
        notes=notes,
        result={"summary": _summary(result, len(concepts)), "tested": len(concepts)} | result,
    )


def _dated_set(graph: ConceptGraph, name: str | None) -> AnnotationSet:
    names = [name] if name else [graph.in_force().name, *graph.sets]
    for annotations in map(graph.annotations, names):
        if len(periods_of(annotations).firsts) > 1:
            return annotations
    which = f"'{name}'" if name else "the project"
    raise NotApplicable(f"Trends need indexed documents of two or more years; {which} has none.")


def _by_period_and_branch(
    graph: ConceptGraph, annotations: AnnotationSet, periods: Periods
) -> sparse.csr_matrix:
    counts = sparse.csr_matrix((len(periods.firsts), graph.hierarchy.size), dtype=np.int64)
    if len(graph.thesaurus.broader):
        for rows, block in by_branch(annotations.matrix, graph.hierarchy):
            counts += periods.members[:, rows] @ block
    return counts.T.tocsr()


def _telling_branches(graph: ConceptGraph, own: Ints, below: Ints) -> Ints:
    largest_part = np.r_[own, 0]
    np.maximum.at(largest_part, graph.hierarchy.links[:, 1], below[graph.hierarchy.links[:, 0]])
    is_telling = (below >= FEWEST_DOCUMENTS) & (largest_part < SAME_AS_PART * below)
    is_telling[graph.hierarchy.root] = False
    return np.flatnonzero(is_telling[:-1])


def _in_view(graph: ConceptGraph) -> Any:
    """Which concepts lie in the map's branches, and are not hidden from it."""
    wanted = np.ones(len(graph), bool)
    if tops := marked(graph, "branches"):
        wanted = graph.hierarchy.descendants[tops].getnnz(axis=0) > 0
    wanted[marked(graph, "excluded")] = False
    return wanted


def _totals(counts: sparse.spmatrix) -> Ints:
    return np.asarray(counts.sum(axis=1)).ravel()


def _summary(result: dict[str, Any], tested: int) -> str:
    span = f"from {result['years'][0]} to {result['years'][-1] + result['period'] - 1}"
    parts = [
        f"{len(result[way]):,} {way} ({'; '.join(each['label'] for each in result[way][:NAMED])})"
        for way in ("rising", "falling")
        if result[way]
    ]
    found = " and ".join(parts) or "none rises or falls by more than chance"
    return f"Of {tested:,} concepts {span}, {found}."


plugin = Plugin(
    name="trends",
    summary="Finds the concepts and branches that gain or lose share of the documents.",
    run=run,
    params=TrendsParams,
    follows=("cooccurrence",),
    provides=("trend",),
    standard=True,
    views=(view,),
    viewer_arrays={"concepts": "flat", "counts": "rows"},
)
