"""Advice on concepts that the thesaurus lacks, and on where to put them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from graphsvc import Edit
from graphsvc_plugins._shared.parents import GUESS, ParentFinder
from graphsvc_plugins._shared.proposals import SHOWN, Proposal
from graphsvc_plugins.advice.terms import Term, unknown_terms
from graphsvc_plugins.advice.usage import SAMPLE_DOCUMENTS, Advice, Suggestion, Usage, best

WEAKEST_PARENT = 0.05  # below this chance, the documents' other concepts are the better guide
LIKELY_PARENT = 0.15  # below this, the first parent was right for a tenth of hidden concepts or so
SPELLINGS_OFFERED = 3


def new_concept(usage: Usage, limit: int) -> Advice:
    new = [term for term in usage.once(unknown_terms, limit) if not term.variant]
    if not (terms := list(_in_turn(new))[:limit]):
        return Advice([], _note(usage))
    finder = ParentFinder(usage.index, seed=usage.seed)
    ranked = finder.rank([term.text for term in terms])
    suggestions = [_suggestion(usage, *each) for each in zip(terms, ranked, strict=True)]
    note = f"{_note(usage)} Only the parents can be tested, not the terms themselves."
    return Advice(suggestions, f"{note} {finder.self_test['statement']}", finder.self_test)


def _in_turn(terms: list[Term]) -> Iterator[Term]:
    """Counts and chances do not compare, so a phrase gets the score of the keyword before it."""
    keywords = [term for term in terms if term.is_keyword]
    for keyword, phrase in zip_longest(keywords, terms[len(keywords) :]):
        if keyword:
            yield keyword
        if phrase:
            yield replace(phrase, score=(keyword or phrase).score)


def _note(usage: Usage) -> str:
    if not (phrases := usage.phrases):
        return usage.why_no_phrases
    read = f"{phrases.all_texts:,} documents"
    if len(phrases.rows) < phrases.all_texts:
        read = f"a random {len(phrases.rows):,} of {read}, and counted in all"
    if phrases.corpus.stored_text:
        note = f"Phrases were sought in the text of {read}. "
    else:
        note = (
            f"Phrases were sought in the titles of {read}. If they have abstracts, load the "
            "corpus again, without --no-text, to search those too. "
        )
    if examples := usage.term_ranking.examples:
        return note + f"What a term looks like was learned from {examples:,} labels found there."
    return note + (
        "Too few of the thesaurus's labels recur there to learn from, so a fixed rule picked "
        "words that keep together."
    )


def _suggestion(usage: Usage, term: Term, ranked: list[Proposal]) -> Suggestion:
    parents, remedy = _parents(usage, term, ranked)
    spellings = term.spellings[:SPELLINGS_OFFERED]
    labels = list(dict.fromkeys([*map(usage.as_label, spellings), term.text]))
    wording = labels if len(labels) > 1 else labels[0]
    as_synonym = [Edit.label(usage.uris(parents), wording)] if parents else []
    return Suggestion(
        parents[:1],
        term.score,
        f"{term.introduction()} {remedy}",
        {
            "keyword": term.text,
            "uses": len(term.rows),
            "years": term.years,
            "parent": usage.graph.describe(parents[0]) if parents else None,
            "parents": [usage.graph.describe(parent) for parent in parents],
            "sentences": term.sentences,
            "documents": list(map(term.corpus.documents.describe, term.rows[:SAMPLE_DOCUMENTS])),
        },
        Edit.either(Edit.add(wording, usage.uris(parents)), *as_synonym),
        about=[term.text.casefold()],
        fields={"term": term.text},
    )


def _parents(usage: Usage, term: Term, ranked: list[Proposal]) -> tuple[list[int], str]:
    parents = [proposal.concept for proposal in ranked]
    is_guess = not ranked or ranked[0].reason.startswith(GUESS)
    if is_guess or ranked[0].score < WEAKEST_PARENT:
        for partner, together in _partner(usage, term):
            return list(dict.fromkeys([partner, *parents]))[:SHOWN], (
                f"It goes most with {usage.name(partner)} ({together:,} documents), a likely "
                "parent or neighbour."
            )
    if not ranked:
        return [], "Consider a new concept."
    if is_guess or ranked[0].score < LIKELY_PARENT:
        return parents, f"No parent stands out; the best guess is {usage.name(parents[0])}."
    return parents, f"It may go under {usage.name(parents[0])}: {ranked[0].reason}."


def _partner(usage: Usage, term: Term) -> Iterator[tuple[int, int]]:
    corpus = term.corpus
    together = corpus.matrix[term.rows].getnnz(axis=0) * usage.in_use
    cosines = (together - np.sqrt(together)) / np.sqrt(np.maximum(corpus.occurrences, 1))
    return ((partner, together[partner]) for partner in best(cosines, 1))
