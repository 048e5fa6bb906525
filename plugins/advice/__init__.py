"""What to change in a thesaurus, judging by how it is used."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Finding, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.advice import granularity, links, structure, wording
from graphsvc_plugins.advice.kinds import IN_WORDS
from graphsvc_plugins.advice.usage import Suggestion, Usage

ADVISERS = {
    "add-related": links.add_related,
    "review-related": links.review_related,
    "split": granularity.split,
    "merge": granularity.merge,
    "unused": structure.unused,
    "restructure": structure.restructure,
    "move": structure.move,
    "ambiguous-label": wording.ambiguous_label,
    "missing-label": wording.missing_label,
    "new-concept": wording.new_concept,
    "replace-deprecated": structure.replace_deprecated,
}
KINDS = tuple(ADVISERS)
Kind = Literal[KINDS]  # type: ignore[valid-type]


class AdviceParams(Params):
    set: str | None = Field(
        None, description="The annotation set to judge by; by default the first."
    )
    kinds: list[Kind] = Field([], description="Only these kinds of advice; by default all.")
    limit: int = Field(100, ge=1, le=100_000, description="The most suggestions of each kind.")


def run(graph: ConceptGraph, params: AdviceParams, progress: Progress) -> Output:
    if not graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus.")
    usage = Usage(graph, graph.annotations(params.set))
    kinds = [
        kind
        for kind in ADVISERS
        if kind in (params.kinds or ADVISERS) and (usage.documents or kind == "new-concept")
    ]
    findings, suggestions, counts = [], [], {}
    for number, kind in enumerate(kinds):
        progress(number / len(kinds), kind)
        found = sorted(
            ADVISERS[kind](usage, params.limit), key=lambda suggestion: -suggestion.score
        )[: params.limit]
        counts[kind] = len(found)
        for rank, suggestion in enumerate(found, 1):
            findings.append(_as_finding(graph, kind, suggestion))
            suggestions.append(_described(findings[-1], rank, graph.thesaurus.language))
    reach = _reach(usage)
    return Output(
        findings=findings,
        kinds=[replace(kind, note=reach["statement"]) for kind in IN_WORDS if kind.name in kinds],
        result={
            "summary": (
                f"{len(suggestions):,} suggestions of {np.count_nonzero(list(counts.values()))} "
                "kinds."
            ),
            "corpus": reach,
            "counts": counts,
            "suggestions": suggestions,
        },
    )


def _as_finding(graph: ConceptGraph, kind: str, suggestion: Suggestion) -> Finding:
    return Finding(
        kind=kind,
        concepts=[graph.uris[concept] for concept in suggestion.concepts],
        about=suggestion.about,
        score=round(float(suggestion.score), 6),
        reason=suggestion.reason,
        evidence=suggestion.evidence,
        edit=suggestion.edit,
    )


def _described(finding: Finding, rank: int, language: str) -> dict[str, Any]:
    described = {"id": f"{finding.kind}-{rank}"} | finding.describe()
    del described["edit"]
    return described | ({"patch": patch} if (patch := finding.patch(language)) else {})


def _reach(usage: Usage) -> dict[str, Any]:
    """How much the corpus can tell, by Good and Turing's estimate and the rule of three."""
    annotations, concepts = int(usage.uses.sum()), int(usage.in_use.sum())
    unseen = np.count_nonzero(usage.uses == 1) / annotations if annotations else 1.0
    well_used = np.count_nonzero(usage.uses >= links.WELL_USED)
    share = f"About {unseen:.1%}" if unseen >= 0.001 else "Under 0.1%"
    statement = (
        f"{usage.documents:,} documents use {np.count_nonzero(usage.uses):,} of {concepts:,} "
        f"concepts, {well_used:,} of them "
        f"{links.WELL_USED} times or more. {share} of further annotations would go to "
        "concepts not used so far, "
        f"and an unused concept may still suit 1 document in {max(usage.documents // 3, 1):,}."
    )
    if annotations < 5 * concepts:
        statement += (
            " The corpus is small for this thesaurus: a concept's lack of use is no reason to "
            "remove it."
        )
    if usage.annotations.kind == "matched":
        statement += (
            " The concepts were found by matching, so the advice reflects the texts' wording."
        )
    elif f"{usage.annotations.name}:matched" not in usage.graph.sets:
        statement += " Advice on labels needs their text matched too: an option when loading."
    return {
        "set": usage.annotations.name,
        "documents": usage.documents,
        "annotations": annotations,
        "unseen_share": unseen,
        "statement": statement,
    }


plugin = Plugin(
    name="advice",
    summary="Suggests links, splits, merges, moves and labels, with the evidence.",
    run=run,
    params=AdviceParams,
    standard=True,
    kinds=IN_WORDS,
)
