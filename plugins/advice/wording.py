"""Advice on labels, and on concepts that the thesaurus lacks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from graphsvc import AnnotationSet, Edit
from graphsvc_plugins.advice.usage import Numbers, Suggestion, Usage, best, share_bounds, stems_of

FEWEST_DOCUMENTS = 3
SEARCHED_TITLES = 50_000


def ambiguous_label(usage: Usage, limit: int) -> Iterator[Suggestion]:
    if (matched := _matched_twin(usage)) is None:
        return
    indexed = np.flatnonzero(usage.matrix.getnnz(axis=1))
    found = matched.term_matrix[indexed].astype(np.int32)
    concepts = matched.term_concepts
    # A match is fair where people chose the concept, or a narrower one.
    fair = found.multiply((usage.matrix[indexed] @ usage.below.T)[:, concepts] > 0).tocsc()
    counts, hits = found.getnnz(axis=0), fair.getnnz(axis=0)
    usual = hits.sum() / max(counts.sum(), 1)
    scores = counts * (usual / 2 - share_bounds(hits, counts)[1]) * (concepts >= 0)
    by_term, table = found.tocsc(), usage.graph.thesaurus.labels
    for term in best(scores, limit):
        concept, label = concepts[term], matched.terms[term]
        is_preferred = any(kind == "pref" and text == label for kind, _, text in table.of(concept))
        remedy = (
            "Add a qualifier, or keep it out of automatic indexing."
            if is_preferred
            else "Remove this label, or make it more specific."
        )
        yield Suggestion(
            [concept],
            scores[term],
            f"The label '{label}' is found in {counts[term]:,} documents, but people chose "
            f"{usage.name(concept)} or a "
            f"narrower concept for {hits[term]:,} of them; {usual:.0%} is usual. {remedy}",
            {
                "label": label,
                "found": counts[term],
                "confirmed": hits[term],
                "documents": usage.samples(
                    indexed[np.setdiff1d(by_term[:, term].indices, fair[:, term].indices)]
                ),
            },
            about=[usage.graph.uris[concept], label],
        )


def missing_label(usage: Usage, limit: int) -> Iterator[Suggestion]:
    if (matched := _matched_twin(usage)) is None:
        return
    hits = usage.matrix.multiply(matched.matrix).getnnz(axis=0)
    usual = hits.sum() / max(usage.uses.sum(), 1)
    shortfall = usage.uses * (usual / 2 - share_bounds(hits, usage.uses)[1]) * usage.in_use
    titles = [
        " ".join(re.findall(r"\w+", title.casefold()))
        for title in matched.documents.titles[:SEARCHED_TITLES]
    ]
    everything = f" {'  '.join(titles)} "
    for concept in best(shortfall, limit):
        missed = np.setdiff1d(
            usage.annotations.documents_of(concept), matched.documents_of(concept)
        )
        phrase, count = _telling_phrase(
            [titles[row] for row in missed[missed < len(titles)]], everything
        )
        hint = (
            f"'{phrase}' is in {count:,} of the missed titles: consider it as a hidden label."
            if phrase
            else "Add the words that authors use as hidden labels."
        )
        yield Suggestion(
            [concept],
            shortfall[concept],
            f"People chose {usage.name(concept)} for {usage.uses[concept]:,} documents, but its "
            "labels are found in "
            f"{hits[concept]:,} of them. {hint}",
            {
                "label": usage.graph.labels[concept],
                "uses": usage.uses[concept],
                "found": hits[concept],
                "proposed_label": phrase or None,
                "documents": usage.samples(missed),
            },
            Edit.label(usage.graph.uris[concept], phrase, "hidden") if phrase else None,
        )


def new_concept(usage: Usage, limit: int) -> Iterator[Suggestion]:
    annotations, graph = usage.annotations, usage.graph
    by_stems: dict[tuple[str, ...], int] = {}
    for concept, label in zip(
        graph.thesaurus.labels.concepts.tolist(), graph.thesaurus.labels.texts, strict=True
    ):
        if usage.in_use[concept]:
            by_stems.setdefault(tuple(stems_of(label)), concept)
    known = set(map(str.casefold, graph.thesaurus.labels.texts))  # left out for being ambiguous
    spellings: dict[str, list[int]] = defaultdict(list)
    for term in np.flatnonzero(annotations.term_concepts < 0).tolist():
        text = annotations.terms[term].casefold()
        if text not in known and not re.match(r"https?:|urn:", text):
            spellings[re.sub(r"s?(\W+|$)", " ", text)].append(term)
    groups, by_term = list(spellings.values()), annotations.term_matrix.tocsc()
    for group in best(
        np.array([annotations.term_uses[terms].sum() for terms in groups]), 2 * limit
    ):
        terms = groups[group]
        rows = np.unique(by_term[:, terms].indices)
        keyword = annotations.terms[max(terms, key=annotations.term_uses.__getitem__)]
        if len(rows) >= FEWEST_DOCUMENTS:
            parent, remedy = _place_for(usage, keyword, rows, by_stems)
            yield Suggestion(
                [] if parent is None else [parent],
                len(rows),
                f"The keyword '{keyword}' is in {len(rows):,} documents, and is no label in the "
                f"thesaurus. {remedy}",
                {
                    "keyword": keyword,
                    "uses": len(rows),
                    "parent": None if parent is None else graph.describe(parent),
                    "documents": usage.samples(rows),
                },
                about=[keyword.casefold()],
            )


def _place_for(
    usage: Usage, keyword: str, rows: Numbers, by_stems: dict[tuple[str, ...], int]
) -> tuple[int | None, str]:
    stems = tuple(stems_of(keyword))
    if stems in by_stems:
        return (
            by_stems[stems],
            f"It looks like a variant of {usage.name(by_stems[stems])}: consider it as an "
            "alternative label.",
        )
    for start in range(1, len(stems)):
        if (head := by_stems.get(stems[start:])) is not None:
            return head, f"By its wording it may be a new concept under {usage.name(head)}."
    together = usage.matrix[rows].getnnz(axis=0) * usage.in_use
    for partner in best((together - np.sqrt(together)) / np.sqrt(np.maximum(usage.uses, 1)), 1):
        return (
            partner,
            f"It goes most with {usage.name(partner)} ({together[partner]:,} documents), a likely "
            "parent or neighbour.",
        )
    return None, "Consider a new concept."


def _matched_twin(usage: Usage) -> AnnotationSet | None:
    return usage.graph.sets.get(f"{usage.annotations.name}:matched")


def _telling_phrase(missed: list[str], everything: str) -> tuple[str, int]:
    """The phrase that is commonest in the missed titles while mostly confined to them."""
    counts: Counter[str] = Counter()
    for words in map(str.split, missed):
        phrases = (
            words[start : start + length]
            for length in (1, 2, 3)
            for start in range(len(words) - length + 1)
        )
        counts.update(
            dict.fromkeys(
                (" ".join(run) for run in phrases if min(len(run[0]), len(run[-1])) > 3), 1
            )
        )
    for phrase, count in counts.most_common(30):
        if (
            count >= FEWEST_DOCUMENTS
            and share_bounds(count, everything.count(f" {phrase} "))[0] > 0.4
        ):
            return phrase, count
    return "", 0
