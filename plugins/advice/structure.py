"""Advice on the hierarchy."""

from collections.abc import Iterator

import numpy as np

from graphsvc import Edit
from graphsvc_plugins.advice.belonging import Belonging, row_maxima
from graphsvc_plugins.advice.usage import UNLIKELY, Suggestion, Usage, best, cells, share_bounds

SMALLEST_BRANCH = 3
SMALLEST_STRUCTURE = 8
WEAKEST_MOVE = 0.2
LEAST_SHARE = 0.25  # of a concept's ties, in the branch proposed for it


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
    """Concepts that neither partners nor label tie to their place, but to another branch."""
    belonging = Belonging(usage)
    concepts, rows = belonging.concepts, np.arange(len(belonging.concepts))
    own, own_label = map(belonging.at_home, (belonging.by_partners, belonging.by_label))
    evidence = belonging.by_partners + 2 * belonging.by_partners.multiply(belonging.by_label).sqrt()
    is_definite = belonging.is_small | (usage.children @ (usage.sizes > 1).astype(int) == 0)
    evidence -= evidence.multiply(belonging.homes)
    evidence = evidence.multiply(belonging.shares > LEAST_SHARE).multiply(is_definite)
    targets, other = row_maxima(evidence)
    shares, label = (cells(each, rows, targets) for each in (belonging.shares, belonging.by_label))
    # Places and methods rightly go with other branches, so in a facet only the label counts.
    trust = np.maximum(belonging.cohesion()[concepts], np.minimum(label, 1))
    trust *= usage.uses[concepts] / (usage.uses[concepts] + 15)
    scores = trust * other * np.sqrt(shares) / (0.2 + own + 2 * own_label)
    scores *= (other > 2 * own) & (scores > WEAKEST_MOVE)
    for row in best(scores, limit):
        concept, parent = concepts[row], targets[row]
        ties = belonging.ties[row].multiply(usage.below[parent]).tocsr()
        partners = ties.indices[best(ties.data, 2)]
        parents = usage.parents[concept].indices
        wording = ", and its label is like those there" if label[row] > 0.3 else ""
        at_home = belonging.shares[row, parents].max()
        yield Suggestion(
            [concept, parent],
            scores[row],
            f"{usage.name(concept)} stands under {usage.names(parents)}, where {at_home:.0%} of "
            "its "
            f"ties lead. {shares[row]:.0%} lead to {usage.name(parent)}, such as "
            f"{usage.names(partners)}{wording}. "
            "Consider a place, or a second one, in that branch.",
            {
                "uses": usage.uses[concept],
                "share_in_own_branch": at_home,
                "share_in_other_branch": shares[row],
                "documents": usage.samples(usage.shared_documents(concept, partners[0])),
            },
            Edit.move(usage.graph.uris[concept], usage.graph.uris[parent]),
        )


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
            about=[usage.graph.uris[concept]],
        )
