"""What to change in a thesaurus, judging by its own habits and by how it is used."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Finding, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.language_model import ModelName
from graphsvc_plugins.advice.kinds import ADVISERS, ON_REQUEST
from graphsvc_plugins.advice.phrases import has_text
from graphsvc_plugins.advice.usage import WELL_USED, Advice, Suggestion, Usage

KINDS = tuple(ADVISERS)
Kind = Literal[KINDS]  # type: ignore[valid-type]


class AdviceParams(Params):
    set: str | None = Field(
        None, description="The annotation set to judge by; by default the first."
    )
    kinds: list[Kind] = Field(
        [], description=f"Only these kinds of advice; by default all but {', '.join(ON_REQUEST)}."
    )
    limit: int = Field(100, ge=1, le=100_000, description="The most suggestions of each kind.")
    model: ModelName = None
    seed: int = Field(0, ge=0, lt=2**32, description="Fixes what is drawn at random in learning.")


def run(graph: ConceptGraph, params: AdviceParams, progress: Progress) -> Output:
    if not graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus.")
    corpora = [graph.annotations(params.set)] if params.set else list(graph.sets.values())
    usage = Usage(graph, corpora, params.model, params.seed, progress)
    asked = [kind for kind in KINDS if kind in (params.kinds or set(KINDS) - set(ON_REQUEST))]
    fitting = [kind for kind in asked if ADVISERS[kind].fits(usage)]
    lacking = [kind for kind in params.kinds if kind not in fitting]
    notes = [f"Documents indexed with the thesaurus are needed for {', '.join(lacking)}."]
    if not fitting and not corpora:
        raise NotApplicable(f"{notes[0]} Load a corpus.")

    reach, findings, suggestions, kinds, counts, self_tests = _reach(usage), [], [], [], {}, {}
    for number, kind in enumerate(fitting):
        adviser = ADVISERS[kind]
        usage.progress = _held_at(progress, number / len(fitting))
        usage.progress(0, f"looking for {adviser.kind.title.lower()}")
        advice = adviser.advise(usage, params.limit)
        if not isinstance(advice, Advice):
            advice = Advice(advice, reach["statement"])
        found = sorted(advice.suggestions, key=lambda each: -each.score)[: params.limit]
        counts[kind] = len(found)
        kinds.append(replace(adviser.kind, note=advice.note))
        if advice.self_test:
            self_tests[kind] = advice.self_test
        for rank, suggestion in enumerate(found, 1):
            findings.append(_as_finding(graph, kind, suggestion))
            described = _described(findings[-1], rank, graph.thesaurus.language)
            suggestions.append(described | suggestion.fields)
    if usage.documents and not params.kinds:
        counts = {kind: counts.get(kind, 0) for kind in KINDS}
    return Output(
        findings=findings,
        kinds=kinds,
        notes=notes * bool(lacking) + _on_language(usage, fitting),
        result={
            "summary": (
                f"{len(suggestions):,} suggestions of {np.count_nonzero(list(counts.values()))} "
                "kinds."
            ),
            "corpus": reach,
            "counts": counts,
            "notes": dict.fromkeys(counts, "Given only if named in kinds.")
            | {kind.name: kind.note for kind in kinds},
            "self_tests": self_tests,
            "suggestions": suggestions,
        },
    )


def _on_language(usage: Usage, kinds: list[str]) -> list[str]:
    """Without a finding of the kind, its own note would go unseen."""
    is_mismatch = "new-concept" in kinds and any(map(has_text, usage.corpora))
    return [usage.why_no_phrases] if is_mismatch and usage.why_no_phrases else []


def _held_at(progress: Progress, done: float) -> Progress:
    """Passes on a model's messages, whose fractions would make the bar jump back."""
    return lambda fraction, message="": progress(done, message)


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
    well_used = np.count_nonzero(usage.uses >= WELL_USED)
    share = f"About {unseen:.1%}" if unseen >= 0.001 else "Under 0.1%"
    statement = (
        f"{usage.documents:,} documents use {np.count_nonzero(usage.uses):,} of {concepts:,} "
        f"concepts, {well_used:,} of them "
        f"{WELL_USED} times or more. {share} of further annotations would go to "
        "concepts not used so far, "
        f"and an unused concept may still suit 1 document in {max(usage.documents // 3, 1):,}."
    )
    if usage.is_small_corpus:
        statement += (
            " The corpus is small for this thesaurus: a concept's lack of use is no reason to "
            "remove it."
        )
    if not usage.corpora:
        statement = "There are no documents. With a corpus, there is advice on new terms and use."
    elif usage.annotations.kind == "matched":
        statement += (
            " The concepts were found by matching, so the advice reflects the texts' wording."
        )
    return {
        "set": usage.annotations.name if usage.corpora else None,
        "documents": usage.documents,
        "annotations": annotations,
        "unseen_share": unseen,
        "statement": statement,
    }


plugin = Plugin(
    name="advice",
    summary="Suggests new terms, links, merges, moves and labels, with the evidence.",
    run=run,
    params=AdviceParams,
    standard=True,
    kinds=tuple(adviser.kind for adviser in ADVISERS.values()),
)
