"""Advice on labels to add: acronyms, other spellings, and wordings that matching misses."""

from collections.abc import Iterator
from dataclasses import replace
from os.path import commonprefix
from typing import Any

import numpy as np

from graphsvc import AnnotationSet, Edit
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins.advice.mentions import mentions_of
from graphsvc_plugins.advice.phrases import FEWEST_DOCUMENTS, NONE, Phrases
from graphsvc_plugins.advice.terms import Term, gist, unknown_terms
from graphsvc_plugins.advice.usage import (
    SAMPLE_DOCUMENTS,
    Advice,
    Suggestion,
    Usage,
    best,
    share_bounds,
)
from graphsvc_plugins.advice.variants import Variant, acronyms_in
from graphsvc_plugins.advice.wording import MOSTLY, NEEDS_MATCHING, SHORTFALL, SUSPECTS

SHARED_START = 4  # letters that make two words forms of one: "kiss" and "kissing"


def missing_label(usage: Usage, limit: int) -> Advice:
    found = [_variant(usage, term) for term in usage.once(unknown_terms, limit) if term.variant]
    note = usage.why_no_phrases
    if phrases := usage.phrases:
        note = "Acronyms count where authors introduce them in brackets."
        acronyms = {
            phrase: acronym.concept
            for phrase, acronym in usage.once(acronyms_in).items()
            if acronym.concept != NONE and phrases.labels[phrase] == NONE
        }
        missed = {}
        if usage.matched and phrases.corpus is usage.annotations:
            missed = dict(_telling_phrases(usage, phrases, usage.matched, limit))
        else:
            note += f" {NEEDS_MATCHING}"
        found += _from_text(usage, phrases, acronyms, missed, limit)
    by_label = {gist(each.evidence["proposed_label"]): each for each in reversed(found)}
    return Advice(by_label.values(), note)


def _from_text(
    usage: Usage, phrases: Phrases, acronyms: dict[int, int], missed: dict[int, int], limit: int
) -> Iterator[Suggestion]:
    wanted = sorted(missed | acronyms, key=lambda phrase: -phrases.documents[phrase])
    wanted = wanted[: SUSPECTS * limit]
    for phrase, mentions in zip(wanted, mentions_of(phrases, wanted, acronyms), strict=True):
        if len(mentions.rows) < FEWEST_DOCUMENTS:
            continue
        term = Term(mentions.spellings, 0, phrases.corpus, mentions.rows, False, mentions.sentences)
        if phrase in acronyms:
            variant = Variant(acronyms[phrase], "the acronym that authors give for", True)
            yield _variant(usage, replace(term, variant=variant))
        else:
            yield _missed(usage, term, missed[phrase])


def _variant(usage: Usage, term: Term) -> Suggestion:
    assert term.variant is not None
    concept, what, is_certain = term.variant
    uri, label = usage.graph.uris[concept], usage.as_label(term.text)
    edit = Edit.label(uri, label)
    if not is_certain:
        places = usage.uris([*usage.parents[concept].indices, concept])
        edit = Edit.either(edit, Edit.add(label, places))
    return Suggestion(
        [concept],
        len(term.rows) / (1 if is_certain else 2),
        f"{term.introduction()} It {'is' if is_certain else 'may be'} {what} "
        f"{usage.name(concept)}. Consider it as an alternative label.",
        _evidence(usage, term, concept),
        edit,
        about=[uri, term.text.casefold()],
    )


def _missed(usage: Usage, term: Term, concept: int) -> Suggestion:
    assert usage.matched is not None
    chosen = usage.annotations.documents_of(concept)
    others = np.setdiff1d(chosen, usage.matched.documents_of(concept))
    term = replace(term, rows=np.intersect1d(term.rows, others))
    return Suggestion(
        [concept],
        len(term.rows),
        f"People chose {usage.name(concept)} for {len(chosen):,} documents, but its labels are "
        f"found in {len(chosen) - len(others):,} of them. '{term.text}' is in {len(term.rows):,} "
        "of the others. Consider it as a hidden label.",
        _evidence(usage, term, concept),
        Edit.label(usage.graph.uris[concept], term.text, "hidden"),
    )


def _evidence(usage: Usage, term: Term, concept: int) -> dict[str, Any]:
    chosen, found = usage.annotations.documents_of(concept), None
    if usage.matched:
        found = len(np.intersect1d(chosen, usage.matched.documents_of(concept)))
    return {
        "label": usage.graph.labels[concept],
        "uses": len(chosen),
        "found": found,
        "proposed_label": term.text,
        "sentences": term.sentences,
        "documents": list(map(term.corpus.documents.describe, term.rows[:SAMPLE_DOCUMENTS])),
    }


def _telling_phrases(
    usage: Usage, phrases: Phrases, matched: AnnotationSet, limit: int
) -> Iterator[tuple[int, int]]:
    """For concepts that matching misses, a phrase that stands for the concept in those texts."""
    chosen, found = usage.matrix[phrases.rows], matched.matrix[phrases.rows]
    uses, hits = chosen.getnnz(axis=0), chosen.multiply(found).getnnz(axis=0)
    usual = hits.sum() / max(uses.sum(), 1)
    shortfall = uses * (usual * SHORTFALL - share_bounds(hits, uses)[1]) * usage.in_use
    suspects, held = best(shortfall, SUSPECTS * limit), phrases.counts.sign().T.tocsr()
    in_missed = ((chosen - chosen.multiply(found)).T.tocsr()[suspects] @ held).tocsr()
    is_free = np.append(phrases.label_ranks, 2)[phrases.labels] == 2  # at most a part of a label
    for row, concept in enumerate(suspects):
        candidates, counts = in_missed[row].indices, in_missed[row].data
        precision = share_bounds(counts, phrases.documents[candidates])[0]
        recall = share_bounds(counts, uses[concept] - hits[concept])[0]
        is_open = (counts >= FEWEST_DOCUMENTS) & is_free[candidates]
        is_open &= precision > usual * SHORTFALL
        name = folded(usage.labels[concept]).split()
        for at in best(precision * recall * is_open, SUSPECTS):
            words = [folded(word) for word in phrases.words_of(candidates[at])]
            is_sure = precision[at] > MOSTLY
            # A mere part of the name mostly means something broader, and a longer phrase narrower.
            is_reworded = _echoes(words, name) and (is_sure or _echoes(name, words))
            if is_reworded or (is_sure and recall[at] > MOSTLY and len(words) == 1):
                yield candidates[at], concept
                break


def _echoes(words: list[str], others: list[str]) -> bool:
    """Whether each word is one of the others, or starts as it does."""
    return all(
        any(word == other or len(commonprefix([word, other])) >= SHARED_START for other in others)  # noqa: RUF071
        for word in words
    )
