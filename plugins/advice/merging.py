"""Advice on two concepts that may be one."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc import Edit
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.neighbours import paired, values_at
from graphsvc_plugins.advice.usage import (
    WELL_USED,
    Advice,
    Numbers,
    Suggestion,
    Usage,
    best,
    share_bounds,
)

MOST_NAMESAKES = 3  # a name that more concepts bear, such as "Other", is a habit
FEWEST_TOGETHER = 4  # documents
#: Where more of the used concepts than this have a constant companion, the corpus comes in series.
RARE_COMPANIONS = 0.02
FEWEST_USES = 5  # with fewer documents, two concepts' documents cannot be compared
MOST_COMPARED = 5000  # the most used concepts, which bounds the work
LEAST_WORDING = 0.5  # the cosine of two labels' stems
LEAST_SAMENESS = 0.6  # see _sameness; neighbouring subjects mostly stay below this
WEAKEST_INTERCHANGE = 0.2  # below this score stand distinct pairs: "Utility", "Utility function"
SAME_WORDING = 0.9  # the cosine of labels that differ only in order or endings
SHORTEST_NAME = 4  # letters; a shorter label is an abbreviation, which two may share
_PLURAL = re.compile(r"\b([a-z]{3,})s\b")


def merge(usage: Usage, limit: int) -> Advice:
    found = list(_namesakes(usage, limit))
    note = "Judged by labels and places alone. People's indexing would tell more."
    # Matching puts like labels on the same documents, whatever they mean.
    if usage.documents and usage.annotations.kind != "matched":
        found += [*_inseparable(usage, limit), *_interchanged(usage, limit)]
        note = "Judged by labels, places, and the documents of each concept."
    strongest_first = sorted(found, key=lambda suggestion: suggestion.score)
    return Advice({frozenset(each.concepts): each for each in strongest_first}.values(), note)


def _minor_first(usage: Usage, pair: Any) -> tuple[int, int]:
    """The one to retire is the lower, else the less used, else the one with less below it."""
    ends = sorted(map(int, pair), reverse=True)
    minor, major = sorted(ends, key=lambda end: (usage.uses[end], usage.sizes[end]))
    return (major, minor) if usage.below[minor, major] else (minor, major)


def _suggestion(usage: Usage, pair: Any, score: float, why: str, **evidence: Any) -> Suggestion:
    ends, (minor, major) = sorted(map(int, pair)), _minor_first(usage, pair)
    shared = usage.shared_documents(*ends)
    if not len(rows := shared) and usage.documents:
        rows = np.concatenate([usage.annotations.documents_of(end)[:1] for end in ends])
    ways = [(minor, major)] + [(major, minor)] * (not usage.below[major, minor])
    is_one_name = usage.name(minor) == usage.name(major)
    who = f"Two concepts called {usage.name(major)}" if is_one_name else usage.names(ends)
    return Suggestion(
        ends,
        score,
        f"{who} {why} If they mean the same, merge them; if not, say how they differ.",
        {"together": len(shared), "uses": usage.uses[ends], "documents": usage.samples(rows)}
        | evidence,
        Edit.either(*(Edit.retire(*usage.uris(way)) for way in ways)),
    )


def _namesakes(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Concepts that stand close together, where the name of one is a label of the other."""
    index, bearers = usage.index, defaultdict(dict)  # type: ignore[var-annotated]
    for row, (concept, text) in enumerate(
        zip(index.owners.tolist(), index.labels.texts, strict=True)
    ):
        if usage.in_use[concept] and len(key := _plain(text)) >= SHORTEST_NAME:
            bearers[key].setdefault(concept, row)
    rows = [
        (*pair, *(group[end] for end in pair))
        for group in bearers.values()
        if 1 < len(group) <= MOST_NAMESAKES
        for pair in combinations(group, 2)
        if min(group[end] for end in pair) < index.size
    ]
    first, second, *labels = np.array(rows, int).reshape(-1, 4).T
    parents = usage.parents.astype(np.float32)
    is_beside = paired(parents, parents, first, second) > 0
    is_close = is_beside & ~usage.in_one_line(first, second)
    both_names = np.maximum(*labels) < index.size
    uses = usage.uses[first] + usage.uses[second]
    # Two names outrank a name and a synonym, and then more documents are at stake in the more used.
    scores = is_close * (1 + both_names + uses / (uses + WELL_USED)) / 2
    retired = set()
    for pair in best(scores, limit):
        ends = first[pair], second[pair]
        why = "stand side by side."
        if usage.labels[ends[0]] != usage.labels[ends[1]]:
            why = (
                f"stand side by side, and share the label '{index.labels.texts[labels[0][pair]]}'."
            )
        if (minor := _minor_first(usage, ends)[0]) not in retired:
            retired.add(minor)
            yield _suggestion(usage, ends, scores[pair], why)


def _plain(label: str) -> str:
    """Without case, hyphens, spaces, accents or a plural -s, but "River Thames" is no plural."""
    signs = "".join(re.findall("[+#*/<>=]", label))
    singular = _PLURAL.sub(r"\1", label[:1].lower() + label[1:])
    return folded(singular).replace(" ", "") + signs


def _inseparable(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Two concepts on the same documents."""
    pairs = sparse.triu(usage.together).tocoo()
    overlap = share_bounds(pairs.data, np.maximum(usage.uses[pairs.row], usage.uses[pairs.col]))[0]
    kept = (overlap > 1 / 2) & (pairs.data >= FEWEST_TOGETHER)
    kept &= usage.in_use[pairs.row] & usage.in_use[pairs.col]
    first, second, counts, overlap = (
        each[kept] for each in (pairs.row, pairs.col, pairs.data, overlap)
    )
    if len(np.union1d(first, second)) > 2 + RARE_COMPANIONS * np.sum(usage.uses >= FEWEST_TOGETHER):
        overlap *= paired(usage.wordings, usage.wordings, first, second) > SAME_WORDING
    for pair in best(overlap, limit):
        ends = [first[pair], second[pair]]
        uses = usage.uses[ends]
        yield _suggestion(
            usage,
            ends,
            overlap[pair],
            f"almost always appear together: {counts[pair]:,} of their {uses[0]:,} and "
            f"{uses[1]:,} documents are the same.",
        )


def _interchanged(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Siblings of like names that never meet, and whose documents cannot be told apart."""
    used = np.array(
        best(usage.uses * (usage.uses >= FEWEST_USES) * usage.in_use, MOST_COMPARED), int
    )
    alike = sparse.triu(usage.wordings[used] @ usage.wordings[used].T, 1).tocoo()
    first, second, wording = used[alike.row], used[alike.col], alike.data
    parents, stems = usage.parents.astype(np.float32), usage.wordings.sign()
    kept = np.flatnonzero(wording > LEAST_WORDING)
    first, second, wording = first[kept], second[kept], wording[kept]
    is_open = (values_at(usage.together, first, second) == 0) & ~usage.in_one_line(first, second)
    is_open &= paired(parents, parents, first, second) > 0
    # 'Short comets' and 'Long comets' are a contrast, unlike 'Wages' and 'Wage level'.
    words = stems.getnnz(axis=1)
    is_open &= paired(stems, stems, first, second) >= np.minimum(words[first], words[second])
    is_open &= _is_bare(usage)[np.where(words[first] > words[second], first, second)]
    first, second, wording = first[is_open], second[is_open], wording[is_open]
    likeness = paired(usage.profiles, usage.profiles, first, second)
    sameness = _sameness(usage, first, second)
    fewer = 2 / (1 / usage.uses[first] + 1 / usage.uses[second])
    scores = np.sqrt(wording) * sameness**2 * likeness**0.25 * fewer / (fewer + 2 * FEWEST_USES)
    for pair in best(scores * (sameness > LEAST_SAMENESS) * (scores > WEAKEST_INTERCHANGE), limit):
        yield _suggestion(
            usage,
            (first[pair], second[pair]),
            scores[pair],
            "stand side by side, have similar labels and partners, and are never used together, "
            "so indexers may take one for the other.",
            partner_likeness=likeness[pair],
        )


def _is_bare(usage: Usage) -> Numbers:
    """A concept with children, related links or a note is one that its editors meant to have."""
    thesaurus, is_bare = usage.graph.thesaurus, usage.sizes == 1
    is_bare[thesaurus.related.ravel()] = False
    is_bare[thesaurus.notes.concepts[[kind != "notation" for kind in thesaurus.notes.kinds]]] = (
        False
    )
    return is_bare


def _sameness(usage: Usage, first: Numbers, second: Numbers) -> Numbers:
    """How alike two documents of different concepts are, as a share of two of the same.

    Unlike a cosine of the partners, this is near 1 for one concept under two names at any count.
    """
    uses = usage.uses.astype(float)
    weights = usage.is_paired / np.maximum(uses, 1)
    partners = usage.together @ sparse.diags(np.sqrt(weights))
    with_itself = usage.matrix.T @ (usage.matrix @ weights) - 1
    within: Any = sum(
        paired(partners, partners, end, end) - with_itself[end] for end in (first, second)
    )
    within /= sum(uses[end] * (uses[end] - 1) for end in (first, second))
    across = paired(partners, partners, first, second) / (uses[first] * uses[second])
    return np.minimum(across / np.maximum(within, 1e-9), 1)
