"""Advice on the hierarchy."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from graphsvc_plugins.advice.usage import UNLIKELY, Numbers, Suggestion, Usage, best, share_bounds

SMALLEST_BRANCH = 3
SMALLEST_STRUCTURE = 8
MOVE_USES = 8
AREA_SHARE = 1 / 6  # of all concepts: the largest part that counts as one branch


def unused(usage: Usage, limit: int) -> Iterator[Suggestion]:
    is_unused = (usage.uses_below == 0) & usage.in_use
    is_top = is_unused & (usage.parents @ is_unused.astype(int) == 0)
    used_share = np.count_nonzero(usage.uses) / max(usage.in_use.sum(), 1)
    # In a small corpus most concepts are unused, and only a very large branch stands out.
    is_telling = ((1 - used_share) ** usage.sizes < UNLIKELY / max(is_top.sum(), 1) ** 0.5) & (
        usage.sizes >= SMALLEST_BRANCH
    )
    for top in best(usage.sizes * (is_top & is_telling), limit):
        expected = usage.sizes[top] * used_share
        yield Suggestion(
            [top],
            expected,
            f"None of the {usage.sizes[top]:,} concepts from {usage.name(top)} down is used in "
            f"{usage.documents:,} "
            f"documents; at the thesaurus's rate about {expected:,.0f} would be. Check whether the "
            "collection covers this field before you prune it.",
            {
                "concepts": usage.sizes[top],
                "expected_in_use": expected,
                "documents_seen": usage.documents,
                "documents": [],
            },
        )


def restructure(usage: Usage, limit: int) -> Iterator[Suggestion]:
    lower, lower_uses = usage.sizes - 1, usage.uses_below - usage.uses
    used_lower = usage.below @ (usage.uses > 0).astype(int) - (usage.uses > 0)
    # Were the branch's use spread evenly, this many of its concepts would have some.
    expected = lower * -np.expm1(-usage.uses_below / usage.sizes)
    is_concentrated = (used_lower + 2 * np.sqrt(expected) < expected) & (used_lower < lower / 5)
    stays_on_top = share_bounds(lower_uses, usage.uses_below)[1] < 0.5
    scores = (
        (expected - used_lower)
        * (lower >= SMALLEST_STRUCTURE)
        * (stays_on_top & (used_lower < lower / 2) | is_concentrated)
    )
    scores *= (
        (used_lower + 1 < expected)
        * (1 - used_lower / np.maximum(lower, 1)) ** 2
        / np.sqrt(usage.sizes)
    )
    depths, named = usage.graph.hierarchy.depths, np.zeros(len(lower), bool)
    count = 0
    for top in best(scores, len(scores)):
        members = usage.below[top].indices
        if count == limit:
            return
        if named[top] or named[members].mean() > 0.5:
            continue
        named[members], count = True, count + 1
        levels = max(int(depths[members].max() - depths[top]), 1)
        busiest = members[usage.uses[members].argmax()]
        yield Suggestion(
            [top],
            scores[top],
            f"{usage.name(top)} has {lower[top]:,} concepts below it, up to {levels} deep, of "
            f"which {used_lower[top]:,} "
            f"are used. {usage.uses[busiest]:,} of the branch's {usage.uses_below[top]:,} uses go "
            f"to {usage.name(busiest)}. "
            "Consider a flatter branch, or guidance to index more specifically.",
            {
                "below": lower[top],
                "used_below": used_lower[top],
                "levels": levels,
                "uses": usage.uses_below[top],
                "documents": usage.samples(usage.annotations.documents_of(busiest)),
            },
        )


def move(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """Concepts whose partners lie in another branch, unlike their neighbours' partners."""
    is_small = usage.sizes <= max(AREA_SHARE * usage.in_use.sum(), 20)
    areas = np.flatnonzero(
        is_small & (usage.parents @ is_small.astype(int) == 0) & (usage.sizes >= 5)
    )
    areas = areas[best(usage.uses_below[areas], 200)]
    concepts = np.flatnonzero(
        (usage.uses >= MOVE_USES) & usage.in_use & (usage.parents.getnnz(axis=1) > 0)
    )
    if len(areas) < 2 or not len(concepts):
        return
    membership = usage.below[areas].T.tocsr().astype(np.int32)
    is_home = membership[concepts].toarray() > 0
    # Only partners beyond chance count: places and methods go with everything.
    ties = usage.associated[concepts]
    partner_counts = ties.getnnz(axis=1)
    shares = (ties @ membership).toarray() / np.maximum(np.asarray(ties.sum(axis=1)), 1e-9)
    at_home = np.where(is_home, shares, -1)
    home, target, rows = (
        at_home.argmax(axis=1),
        np.where(is_home, -1, shares).argmax(axis=1),
        np.arange(len(concepts)),
    )
    confidence = partner_counts / (partner_counts + 4)
    weights = is_home * confidence[:, None]
    usual = (weights.T @ shares / (weights.sum(axis=0)[:, None] + 1))[
        home
    ]  # for its own branch's concepts
    own, other = shares[rows, home], shares[rows, target]
    scores = np.maximum(usual[rows, home] - own, 0) * (other - usual[rows, target]) * confidence**2
    scores *= (
        is_home.any(axis=1)
        & (partner_counts >= 3)
        & (other > 0.4)
        & (other > 3 * own)
        & ~np.isin(concepts, areas)
    )
    for row in np.flatnonzero(scores > 0):  # many ties may all come from two documents
        partners = np.intersect1d(ties[row].indices, usage.below[areas[target[row]]].indices)
        documents = usage.matrix[usage.annotations.documents_of(concepts[row])]
        scores[row] *= max(
            share_bounds(
                np.count_nonzero(documents[:, partners].getnnz(axis=1)), documents.shape[0]
            )[0]
            - 0.15,
            0,
        )
    for row in best(scores, limit):
        concept, old, new = concepts[row], areas[home[row]], areas[target[row]]
        parent, partners = _likely_parent(usage, concept, usage.below[new])
        yield Suggestion(
            [concept, parent],
            scores[row],
            f"{usage.name(concept)} lies in {usage.name(old)}, but {other[row]:.0%} of its ties "
            f"lead to {usage.name(new)}, "
            f"such as {usage.names(partners[:2])}, and {own[row]:.0%} to its own branch, where "
            f"{usual[row, home[row]]:.0%} is usual. "
            f"Consider a place, or a second one, under {usage.name(parent)}.",
            {
                "uses": usage.uses[concept],
                "partners": partner_counts[row],
                "share_in_own_branch": own[row],
                "share_in_other_branch": other[row],
                "documents": usage.samples(usage.shared_documents(concept, partners[0])),
            },
            [(concept, "broader", parent), (parent, "narrower", concept)],
        )


def _likely_parent(usage: Usage, concept: int, area: sparse.csr_matrix) -> tuple[int, Numbers]:
    """The smallest part of the area that holds most of the concept's ties to it."""
    members = area.indices
    counts = usage.associated[concept].toarray().ravel()[members]
    held = usage.below[members][:, members] @ counts
    is_fit = (held >= 0.6 * counts.sum()) & ~np.isin(members, usage.below[concept].indices)
    return members[np.where(is_fit, usage.sizes[members], np.inf).argmin()], members[
        best(counts, 3)
    ]


def replace_deprecated(usage: Usage, limit: int) -> Iterator[Suggestion]:
    replaced = usage.graph.thesaurus.replaced_by
    for concept in best(usage.uses * ~usage.in_use, limit):
        successors = replaced[replaced[:, 0] == concept, 1].tolist()
        remedy = (
            f"Index them with {usage.names(successors)} instead."
            if successors
            else "It names no successor: choose one, and add dct:isReplacedBy."
        )
        yield Suggestion(
            [concept, *successors],
            usage.uses[concept],
            f"{usage.name(concept)} is deprecated, but still used in {usage.uses[concept]:,} of "
            f"the documents. {remedy}",
            {
                "uses": usage.uses[concept],
                "documents": usage.samples(usage.annotations.documents_of(concept)),
            },
        )
