"""Advice on labels that mislead."""

import re
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from graphsvc import AnnotationSet, Edit
from graphsvc_plugins.advice.usage import Advice, Suggestion, Usage, best, share_bounds, stems_of

#: A label or concept is suspect where people and matching agree this much less often than usual.
SHORTFALL = 1 / 2
#: A synonym can be removed, so it is judged without a rival, and must do far worse.
SYNONYM_SHORTFALL = 1 / 5
MOSTLY = 3 / 4  # of a wording's documents: it then stands for their concept, whatever its name
OFTEN = 1 / 4  # enough where that concept has the same name
SUSPECTS = 10  # examined for each suggestion that is wanted
_BEFORE_QUALIFIER = re.compile(r" [-(<\[]|[,:] ")
NEEDS_MATCHING = (
    "People's choices can be compared with the labels in the text only where documents have both, "
    "and were loaded with --match."
)


def ambiguous_label(usage: Usage, limit: int) -> Advice:
    if (matched := usage.matched) is None:
        return Advice([], NEEDS_MATCHING)
    note = "Labels found in the documents' text were compared with the concepts that people chose."
    return Advice(_misleading(usage, matched, limit), note)


def _misleading(usage: Usage, matched: AnnotationSet, limit: int) -> Iterator[Suggestion]:
    indexed = np.flatnonzero(usage.matrix.getnnz(axis=1))
    found, chosen = matched.term_matrix[indexed].astype(np.int32), usage.matrix[indexed]
    concepts = matched.term_concepts
    # A match is fair where people chose the concept, or a narrower one.
    fair = found.multiply((chosen @ usage.below.T)[:, concepts] > 0).tocsc()
    counts, hits = found.getnnz(axis=0), fair.getnnz(axis=0)
    usual, at_most = hits.sum() / max(counts.sum(), 1), share_bounds(hits, counts)[1]
    scores = counts * (usual * SHORTFALL - at_most) * (concepts >= 0)
    by_term, table, named = found.tocsc(), usage.graph.thesaurus.labels, set()
    for term in best(scores, SUSPECTS * limit):
        concept, label = concepts[term], matched.terms[term]
        uri = usage.graph.uris[concept]
        missed = np.setdiff1d(by_term[:, term].indices, fair[:, term].indices)
        rows = [row for row in table.of(concept) if row[2] == label]
        if not rows or (usage.sizes[concept] > 1 and rows[0][0] == "pref"):
            continue  # a heading's name is bound to be mentioned
        kind, language, _ = min(rows, key=lambda row: row[0] != "pref")
        rival = _rival(usage, chosen[missed], concept, label, counts[term])
        if kind != "pref" and (rival or at_most[term] < usual * SYNONYM_SHORTFALL):
            remedy = "Remove this label, or make it more specific."
            edit: Edit | None = Edit.unlabel(uri, label, kind, language)  # type: ignore[arg-type]
        elif kind == "pref" and rival and (label, rival[0]) not in named:
            remedy, edit = "Add a qualifier.", _qualified(usage, concept, label, language)
            named.add((label, rival[0]))
        else:
            continue
        instead = f" They chose {usage.name(rival[0])} for {rival[1]:,}." if rival else ""
        yield Suggestion(
            [concept],
            scores[term],
            f"The label '{label}' is found in {counts[term]:,} documents, but people chose "
            f"{usage.name(concept)} or a narrower concept for {hits[term]:,} of them; {usual:.0%} "
            f"is usual.{instead} {remedy}",
            {
                "label": label,
                "found": counts[term],
                "confirmed": hits[term],
                "documents": usage.samples(indexed[missed]),
            },
            edit,
            about=[uri, label],
        )


def _rival(
    usage: Usage, chosen: sparse.csr_matrix, concept: int, label: str, found: int
) -> tuple[int, int] | None:
    """Another concept that the label means in most documents. Only mentioning it is no fault."""
    counts = chosen.getnnz(axis=0)
    shares, stems = share_bounds(counts, found)[0], set(stems_of(label))
    others = np.array(best(shares * (shares > OFTEN), SUSPECTS), int)
    others = others[~usage.in_one_line(np.full(len(others), concept), others)]
    namesakes = [
        other
        for other in others
        if stems == set(stems_of(_BEFORE_QUALIFIER.split(usage.labels[other])[0]))
    ]
    rivals = [*namesakes, *others[shares[others] > MOSTLY]]
    return (rivals[0], counts[rivals[0]]) if rivals else None


def _qualified(usage: Usage, concept: int, label: str, language: str) -> Edit | None:
    parents = [usage.setting(concept), *usage.parents[concept].indices]
    names = dict.fromkeys(usage.labels[parent] for parent in parents if parent is not None)
    choices = [f"{label} ({name})" for name in names if name]
    uri = usage.graph.uris[concept]
    return Edit.label(uri, choices, "pref", language, old=label) if choices else None
