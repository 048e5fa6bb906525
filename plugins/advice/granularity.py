"""Advice on concepts that are too broad or too fine for the documents."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc_plugins.advice.belonging import Belonging
from graphsvc_plugins.advice.usage import (
    Numbers,
    Suggestion,
    Usage,
    best,
    cells,
    row_products,
    share_bounds,
)

SPLIT_USES = 20
SPLIT_CANDIDATES = 400
PARTNERS = 16
RARE = 2
FAMILY_USES = 30


def split(usage: Usage, limit: int) -> Iterator[Suggestion]:
    uses = usage.uses
    family = usage.children.astype(float)
    # What the other used concepts under the same parents get, with the overall median as a prior.
    sums, counts = (
        usage.parents @ (family @ values) - usage.parents.getnnz(axis=1) * values
        for values in (uses, uses > 0)
    )
    usual = (sums + 2 * np.median(uses[uses > 0])) / (counts + 2)
    excess = np.log(np.maximum(uses - 2 * np.sqrt(uses), 1) / usual)
    cohesion = Belonging(usage).cohesion()  # a place goes with many topics, and needs no split
    found = []
    for concept in best(
        excess * (uses >= SPLIT_USES) * usage.in_use * (excess > np.log(2)), SPLIT_CANDIDATES
    ):
        if (lines := _two_lines(usage, concept)) is None:
            continue
        partners, rows, clarity = lines
        found.append(
            Suggestion(
                [concept],
                clarity * np.sqrt(excess[concept] * cohesion[concept]),
                f"{usage.name(concept)} is used in {uses[concept]:,} documents, where concepts "
                "beside it "
                f"have about {usual[concept]:,.0f}. Of its documents, {len(rows[0]):,} go with "
                f"{usage.names(partners[0][:3])}, "
                f"and {len(rows[1]):,} others with {usage.names(partners[1][:3])}. Consider "
                "narrower concepts along these lines.",
                {
                    "uses": uses[concept],
                    "usual": usual[concept],
                    "lines": [list(map(usage.graph.describe, line[:5])) for line in partners],
                    "documents": usage.samples(rows[0])[:2] + usage.samples(rows[1])[:2],
                },
            )
        )
    return iter(sorted(found, key=lambda suggestion: -suggestion.score)[:limit])


def _two_lines(usage: Usage, concept: int) -> tuple[list[Numbers], list[Numbers], float] | None:
    """Two groups of partners, the documents of each alone, and how clear the divide is."""
    row = usage.associated[concept]
    partners = row.indices[best(row.data, PARTNERS)]
    if len(partners) < 4:
        return None
    profiles = usage.profiles[partners]
    own = profiles[:, concept].toarray()
    alike = (profiles @ profiles.T).toarray() - own @ own.T + 1e-9
    scale = 1 / np.sqrt(alike.sum(axis=1))
    side = np.linalg.eigh(alike * np.outer(scale, scale))[1][:, -2] > 0
    if min(side.sum(), (~side).sum()) < 2:
        return None
    side = side == side[0]
    same = (side[:, None] == side) & ~np.eye(len(side), dtype=bool)
    separation = 1 - alike[side][:, ~side].mean() / alike[same].mean()
    documents = usage.annotations.documents_of(concept)
    held = usage.matrix[documents][:, partners].toarray() > 0
    first, second = held[:, side].any(axis=1), held[:, ~side].any(axis=1)
    rows = [documents[first & ~second], documents[second & ~first]]
    if min(map(len, rows)) < 5 or separation <= 0:
        return None
    lesser = share_bounds(min(map(len, rows)), len(documents))[0]
    return [partners[side], partners[~side]], rows, float(separation**2 * np.sqrt(lesser))


def merge(usage: Usage, limit: int) -> Iterator[Suggestion]:
    found = [
        *_inseparable(usage, limit),
        *_interchanged(usage, limit),
        *_rare_siblings(usage, limit),
    ]
    return iter(sorted(found, key=lambda suggestion: -suggestion.score)[:limit])


def _inseparable(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Two concepts on the same documents."""
    pairs = sparse.triu(usage.together).tocoo()
    overlap = share_bounds(pairs.data, np.maximum(usage.uses[pairs.row], usage.uses[pairs.col]))[0]
    for pair in best(overlap * (overlap > 0.5) * (pairs.data >= 4), limit):
        ends = [pairs.row[pair], pairs.col[pair]]
        uses = usage.uses[ends]
        yield Suggestion(
            ends,
            overlap[pair],
            f"{usage.names(ends)} almost always appear together: {pairs.data[pair]:,} of their "
            f"{uses[0]:,} and "
            f"{uses[1]:,} documents are the same. If they mean the same, merge them.",
            {
                "together": pairs.data[pair],
                "uses": uses,
                "documents": usage.samples(usage.shared_documents(*ends)),
            },
        )


def _interchanged(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Siblings of like names that never meet, and whose documents cannot be told apart."""
    used = np.array(best(usage.uses * (usage.uses >= 5) * usage.in_use, 5000), int)
    alike = sparse.triu(usage.wordings[used] @ usage.wordings[used].T, 1).tocoo()
    first, second, wording = (
        values[alike.data > 0.5] for values in (used[alike.row], used[alike.col], alike.data)
    )
    is_apart = (cells(usage.together, first, second) == 0) & (
        row_products(usage.parents.astype(int), first, second) > 0
    )
    first, second, wording = first[is_apart], second[is_apart], wording[is_apart]
    likeness = row_products(usage.profiles, first, second)
    sameness = _sameness(usage, first, second)
    fewer = 2 / (1 / usage.uses[first] + 1 / usage.uses[second])
    stems = usage.wordings.sign()
    # 'Short comets' and 'Long comets' are a contrast, unlike 'Wages' and 'Wage level'.
    is_contrast = row_products(stems, first, second) < stems.getnnz(axis=1)[[first, second]].min(0)
    scores = np.sqrt(wording) * sameness**2 * likeness**0.25 * fewer / (fewer + 10)
    scores *= (sameness > 0.6) * np.where(is_contrast, 0.5 * (wording > 0.75), 1)
    for pair in best(scores, limit):
        ends = [first[pair], second[pair]]
        yield Suggestion(
            ends,
            scores[pair],
            f"{usage.names(ends)} stand side by side, have similar labels and partners, and are "
            "never used together. Indexers may take one for the other; merge them or add scope "
            "notes.",
            {
                "together": 0,
                "uses": usage.uses[ends],
                "partner_likeness": likeness[pair],
                "documents": [
                    usage.samples(usage.annotations.documents_of(end))[0] for end in ends
                ],
            },
        )


def _sameness(usage: Usage, first: Numbers, second: Numbers) -> Numbers:
    """How alike two documents of different concepts are, as a share of two of the same.

    Unlike a cosine of the partners, this is near 1 for one concept under two names at any count.
    """
    uses = usage.uses.astype(float)
    weights = usage.is_paired / np.maximum(uses, 1)
    partners = usage.together @ sparse.diags(np.sqrt(weights))
    with_itself = usage.matrix.T @ (usage.matrix @ weights) - 1
    within: Any = sum(
        row_products(partners, end, end) - with_itself[end] for end in (first, second)
    )
    within /= sum(uses[end] * (uses[end] - 1) for end in (first, second))
    across = row_products(partners, first, second) / (uses[first] * uses[second])
    return np.minimum(across / np.maximum(within, 1e-9), 1)


def _rare_siblings(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Only in a family that is well used does a low count say something."""
    is_rare = (usage.uses >= 1) & (usage.uses <= RARE) & (usage.sizes == 1) & usage.in_use
    count, uses = (
        usage.children @ values for values in (is_rare.astype(int), is_rare * usage.uses)
    )
    family = usage.children @ usage.uses + usage.uses
    fair_share = count / (usage.children.getnnz(axis=1) + 1)
    shortfall = 1 - 4 * share_bounds(uses, family)[1] / np.maximum(fair_share, 1e-9)
    scores = shortfall * fair_share * (count >= 2) * (family >= FAMILY_USES) * (usage.uses > 0)
    for parent in best(scores, limit):
        rare = [child for child in usage.children[parent].indices if is_rare[child]]
        yield Suggestion(
            rare,
            scores[parent] / 2,
            f"{usage.names(rare)} have {uses[parent]:,} uses between them, of {family[parent]:,} "
            "in the family of "
            f"{usage.name(parent)}. Consider merging them, or making them alternative labels of "
            "it.",
            {
                "parent": usage.graph.describe(parent),
                "uses": usage.uses[rare],
                "family_uses": family[parent],
                "documents": [
                    usage.samples(usage.annotations.documents_of(child))[0] for child in rare[:3]
                ],
            },
        )
