"""Information content: where use departs from the structure, or from other use."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from graphsvc import (
    AnnotationSet,
    ConceptGraph,
    InputError,
    NotApplicable,
    Output,
    Params,
    Plugin,
    Progress,
)
from graphsvc_plugins._shared.branches import by_branch
from graphsvc_plugins._shared.years import Years, of_years

INTRINSIC = "intrinsic"
LISTED = 20


class IcParams(Params):
    analysis: str | None = Field(
        None,
        description="An annotation set, or intrinsic for the structure; by default the first set.",
    )
    base: str = Field(INTRINSIC, description="What to compare it with: a set, or intrinsic.")
    counting: Literal["concepts", "paths", "documents"] = Field(
        "concepts",
        description="Count a descendant once, once for each path, or each document once.",
    )
    analysis_years: Years = Field(None, description="Only these years of the analysis: 2010-2015.")
    base_years: Years = Field(None, description="Only these years of the base.")


@dataclass(frozen=True)
class _Side:
    name: str
    own: NDArray[Any]  # w
    total: NDArray[Any]  # w+
    whole: float  # W

    @property
    def content(self) -> NDArray[Any]:
        return 1 - np.log1p(self.total) / np.log1p(self.whole)


def run(graph: ConceptGraph, params: IcParams, progress: Progress) -> Output:
    names = params.analysis or graph.annotations().name, params.base
    if INTRINSIC in names and not len(graph.thesaurus.broader):
        raise NotApplicable("Comparing use with structure needs a thesaurus with broader links.")
    analysis = _side(graph, names[0], params.analysis_years, params.counting)
    base = _side(graph, names[1], params.base_years, params.counting)
    for side in (analysis, base):
        if not side.whole:
            raise NotApplicable(f"'{side.name}' has no annotations, so it cannot be compared.")
    members = graph.hierarchy.members
    difference = analysis.content - base.content
    p, q = ((side.own[members] + 1) / (side.own[members] + 1).sum() for side in (analysis, base))
    divergence = float(p @ np.log(p / q))

    def extremes(sign: int, by_subtree: bool) -> list[dict[str, Any]]:
        """By the excess over the base in standard deviations, so small counts weigh little."""
        ours, theirs = (side.total if by_subtree else side.own for side in (analysis, base))
        share = ours[graph.hierarchy.root] / analysis.whole if by_subtree else 1
        share *= analysis.whole / (analysis.whole + base.whole)
        both = (ours + theirs)[members]
        excess = sign * (ours[members] - share * both) / np.sqrt(both + 1)
        excess[graph.hierarchy.children.getnnz(axis=1)[members] == 0] *= not by_subtree
        return [
            graph.describe(concept)
            | {
                "analysis": ours[concept],
                "base": theirs[concept],
                "ic_difference": difference[concept],
            }
            | (_labels_found(graph, names[0], concept) if sign > 0 and not by_subtree else {})
            for concept in members[
                np.argsort(-excess, kind="stable")[: min(LISTED, (excess > 0).sum())]
            ]
        ]

    sides = [_side(graph, name, None, params.counting) for name in (*graph.sets, INTRINSIC)]
    sides += [side for side in (analysis, base) if side.name not in (*graph.sets, INTRINSIC)]
    sides = [side for side in sides if side.whole]
    notes = [
        f"Of '{name}', only the documents of the map's years are counted."
        for name, years in dict(
            zip(names, (params.analysis_years, params.base_years), strict=True)
        ).items()
        if name != INTRINSIC and not years and _counted(graph, name, None) is not graph.sets[name]
    ]
    return Output(
        notes=notes,
        vertices=members,
        vertex_properties={
            "ic_analysis": analysis.content[members],
            "ic_base": base.content[members],
            "ic_difference": difference[members],
        },
        arrays={"totals": np.array([side.total for side in sides], float)},
        result={
            "summary": f"{analysis.name} against {base.name}: KL divergence {divergence:.3f}.",
            "analysis": analysis.name,
            "base": base.name,
            "total_analysis": analysis.whole,
            "total_base": base.whole,
            "kl_divergence": divergence,
            "sides": [side.name for side in sides],
            "used_more": extremes(1, False),
            "used_less": extremes(-1, False),
            "branches_used_more": extremes(1, True),
            "branches_used_less": extremes(-1, True),
        },
    )


def _side(graph: ConceptGraph, name: str, years: str | None, counting: str) -> _Side:
    hierarchy = graph.hierarchy
    if name == INTRINSIC:
        if years:
            raise InputError("The structure (intrinsic) has no years. Name an annotation set.")
        own = hierarchy.children.getnnz(axis=1)
    else:
        documents = _counted(graph, name, years).matrix
        own = np.bincount(documents.indices, minlength=hierarchy.size)
    if counting == "paths":
        total = level = own.astype(float)
        while (level := hierarchy.children @ level).any():
            total = total + level
    elif counting == "documents" and name != INTRINSIC:
        blocks = (block.getnnz(axis=0) for _, block in by_branch(documents, hierarchy))
        total = sum(blocks, np.zeros(hierarchy.size, np.int64))
    else:
        total = hierarchy.descendants @ own.astype(np.int64)
    return _Side(f"{name} {years}" if years else name, own, total, total[hierarchy.root])


def _counted(graph: ConceptGraph, name: str, years: str | None) -> AnnotationSet:
    """The years asked for, or else the map's, unless those leave nothing of this set."""
    if not years and graph.in_force(name).matrix.nnz:
        return graph.in_force(name)
    return of_years(graph.annotations(name), years)


def _labels_found(graph: ConceptGraph, name: str, concept: int) -> dict[str, Any]:
    if name not in graph.sets or graph.sets[name].kind != "matched":
        return {}
    found = _counted(graph, name, None)
    terms = np.flatnonzero(found.term_concepts == concept)
    terms = terms[np.argsort(-found.term_uses[terms], kind="stable")]
    return {
        "labels_found": {
            found.terms[term]: found.term_uses[term] for term in terms if found.term_uses[term]
        }
    }


plugin = Plugin(
    name="ic",
    summary="Compares the use of each branch with its size, or with other use.",
    run=run,
    params=IcParams,
    follows=("cooccurrence",),
    provides=("ic_analysis", "ic_base", "ic_difference"),
    standard=True,
    viewer_arrays={"totals": "rows"},
)
