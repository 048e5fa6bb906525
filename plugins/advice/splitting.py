"""Advice on concepts that are too broad for their documents."""

from collections.abc import Iterator

import numpy as np

from graphsvc_plugins.advice.belonging import Belonging
from graphsvc_plugins.advice.usage import Numbers, Suggestion, Usage, best, share_bounds

SPLIT_USES = 20  # documents; fewer cannot fill two groups
SPLIT_CANDIDATES = 400  # each costs an eigenvector
PARTNERS = 16  # the strongest; weaker ones blur the divide
SMALLEST_PART = 5  # documents
#: A concept on more than this share of the documents is a heading such as "Theory", by design.
LARGEST_SHARE = 1 / 5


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
    cohesion = usage.once(Belonging).cohesion()  # a place goes with many topics, and needs no split
    found = []
    is_judged = usage.in_use & (uses >= SPLIT_USES) & (uses <= LARGEST_SHARE * usage.documents)
    for concept in best(excess * is_judged * (excess > np.log(2)), SPLIT_CANDIDATES):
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
    if min(map(len, rows)) < SMALLEST_PART or separation <= 0:
        return None
    lesser = share_bounds(min(map(len, rows)), len(documents))[0]
    return [partners[side], partners[~side]], rows, float(separation**2 * np.sqrt(lesser))
