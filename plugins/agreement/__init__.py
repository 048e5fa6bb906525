"""Two indexings of the same documents, such as an automatic indexer's beside people's."""

from typing import Any

import numpy as np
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
from graphsvc_plugins._shared.arrays import Ints
from graphsvc_plugins._shared.branches import by_branch
from graphsvc_plugins.agreement.pairing import Pairing, paired
from graphsvc_plugins.agreement.tally import Tally
from graphsvc_plugins.agreement.view import view

WITH_EXAMPLES = 3000  # rows of each list; examples are most of the result's bulk
NAMED = 3


class AgreementParams(Params):
    set: str | None = Field(
        None, description="The annotation set to judge; by default another of the same documents."
    )
    reference: str | None = Field(
        None,
        description="The set that is taken as right; by default the first that is neither "
        "matched nor named after Annif.",
    )


def run(graph: ConceptGraph, params: AgreementParams, progress: Progress) -> Output:
    judged, reference, pairing = _two_sets(graph, params)
    rows, notes = _comparable(graph, judged, reference, pairing)
    given, right = judged.matrix[rows[:, 0]], reference.matrix[rows[:, 1]]
    hierarchy = graph.hierarchy
    concepts, branches = Tally(len(graph)), Tally(hierarchy.size)
    concepts.add(given, right)
    if len(graph.thesaurus.broader):
        blocks = zip(by_branch(given, hierarchy), by_branch(right, hierarchy), strict=True)
        for (part, ours), (_, theirs) in blocks:
            branches.add(ours, theirs, part.start)
    is_branch = hierarchy.children.getnnz(axis=1) > 0
    is_branch[hierarchy.root] = False

    def document(pair: int) -> dict[str, Any]:
        ours = judged.documents.describe(rows[pair, 0])
        theirs = reference.documents.describe(rows[pair, 1])
        return {key: value or ours[key] for key, value in theirs.items()}

    def listing(tally: Tally, order: Ints) -> list[dict[str, Any]]:
        names = ("precision", "recall", "agreed", "extra", "missed")
        columns = {name: getattr(tally, name).tolist() for name in names}
        return [
            graph.describe(vertex)
            | {name: column[vertex] for name, column in columns.items()}
            | {
                f"{fault}_examples": list(map(document, tally.examples[fault, vertex]))
                if rank < WITH_EXAMPLES
                else []
                for fault in ("extra", "missed")
            }
            for rank, vertex in enumerate(order.tolist())
        ]

    worst, worst_branches = concepts.worst_first(), branches.worst_first()
    if len(worst) > WITH_EXAMPLES:
        notes.append(f"Only the worst {WITH_EXAMPLES:,} of each list have example documents.")
    agreed = concepts.agreed.sum()
    result = {
        "set": judged.name,
        "reference": reference.name,
        "documents": len(rows),
        "precision": agreed / given.nnz if given.nnz else None,
        "recall": agreed / right.nnz,
        "concepts": listing(concepts, worst),
        "branches": listing(branches, worst_branches[is_branch[worst_branches]]),
    }
    return Output(
        vertices=worst,
        vertex_properties={
            "precision": concepts.precision[worst],
            "recall": concepts.recall[worst],
        },
        notes=notes,
        result={"summary": _summary(result)} | result,
    )


def _two_sets(
    graph: ConceptGraph, params: AgreementParams
) -> tuple[AnnotationSet, AnnotationSet, Pairing]:
    if params.set and params.set == params.reference:
        raise InputError(f"'{params.set}' would be compared with itself. Choose two sets.")
    by_people_first = sorted(graph.sets.values(), key=_is_automatic)
    references = [graph.annotations(params.reference)] if params.reference else by_people_first
    others = [graph.annotations(params.set)] if params.set else [*reversed(by_people_first)]
    choices = [(other, each) for each in references for other in others if other is not each]
    if not choices:
        raise NotApplicable(
            "This needs two indexings of the same documents, such as people's and Annif's."
        )
    for judged, reference in choices:
        pairing = paired(judged, reference)
        if reference.matrix[pairing.rows[:, 1]].nnz:
            return judged, reference, pairing
    first, second = choices[0]
    raise NotApplicable(
        f"'{first.name}' and '{second.name}' have no indexed document in common. Give a document "
        f"the same id, link or title in both; their first ids are '{first.documents.ids[0]}' and "
        f"'{second.documents.ids[0]}'."
    )


def _is_automatic(annotations: AnnotationSet) -> bool:
    return annotations.kind == "matched" or "annif" in annotations.name.lower()


def _comparable(
    graph: ConceptGraph, judged: AnnotationSet, reference: AnnotationSet, pairing: Pairing
) -> tuple[Ints, list[str]]:
    """The pairs that say something about the judged set, and notes on all that is left out."""
    rows, notes = pairing.rows, []
    if pairing.by == "order":
        notes.append("For want of ids, the documents are paired in the order of the files.")
    elif pairing.by != "id":
        notes.append(f"The documents are paired by their {pairing.by}.")
    for each in (judged, reference):
        if alone := len(each.documents) - len(rows):
            notes.append(f"Documents that only '{each.name}' has are left out: {alone:,}.")
    is_indexed = reference.matrix.getnnz(axis=1)[rows[:, 1]] > 0
    if bare := np.count_nonzero(~is_indexed):
        notes.append(f"Documents without a concept in '{reference.name}' are left out: {bare:,}.")
    rows = rows[is_indexed]

    in_years = np.ones(len(rows), bool)
    for side, each in enumerate((judged, reference)):
        if (counted := graph.in_force(each.name)) is not each:
            years = each.documents.years[rows[:, side]]
            in_years &= np.isin(years, counted.documents.years)
    if not in_years.any():
        notes.append("No document of both sets is from the map's years, so all years are counted.")
    elif not in_years.all():
        notes.append("Only the documents of the map's years are counted.")
        rows = rows[in_years]
    return rows, notes


def _summary(result: dict[str, Any]) -> str:
    faulty = [row["label"] for row in result["concepts"][:NAMED] if row["extra"] + row["missed"]]
    return (
        f"'{result['set']}' beside '{result['reference']}' on {result['documents']:,} documents: "
        f"precision {result['precision'] or 0:.0%}, recall {result['recall']:.0%}."
    ) + (f" Worst: {'; '.join(faulty)}." if faulty else "")


plugin = Plugin(
    name="agreement",
    summary="Compares two indexings of the same documents, by concept and by branch.",
    run=run,
    params=AgreementParams,
    follows=("cooccurrence",),
    provides=("precision", "recall"),
    standard=True,
    views=(view,),
)
