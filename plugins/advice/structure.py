"""Advice on the hierarchy."""

from collections.abc import Iterator

import numpy as np

from graphsvc import Edit
from graphsvc_plugins._shared.proposals import SHOWN
from graphsvc_plugins.advice.usage import UNLIKELY, Suggestion, Usage, best, share_bounds

SMALLEST_BRANCH = 3  # concepts; fewer cost no upkeep
SMALLEST_STRUCTURE = 8  # concepts below a top; fewer need no flattening
THIN_USE = 1 / 5  # of a branch's concepts; use that reaches fewer is concentrated


def unused(usage: Usage, limit: int) -> Iterator[Suggestion]:
    if usage.is_small_corpus:
        return
    is_unused = (usage.uses_below == 0) & usage.in_use
    is_top = is_unused & (usage.parents @ is_unused.astype(int) == 0)
    used_share = np.count_nonzero(usage.uses) / (usage.in_use.sum() or 1)
    # The more concepts are unused, the larger a branch must be to stand out.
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
    is_concentrated = (used_lower + 2 * np.sqrt(expected) < expected) & (
        used_lower < lower * THIN_USE
    )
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


def replace_deprecated(usage: Usage, limit: int) -> Iterator[Suggestion]:
    replaced = usage.graph.thesaurus.replaced_by
    for concept in best(usage.uses * ~usage.in_use, limit):
        successors = replaced[replaced[:, 0] == concept, 1].tolist()
        remedy, edit = f"Index them with {usage.names(successors)} instead.", None
        if not successors:
            remedy = "It names no successor: choose one."
            if likely := _likely_successors(usage, concept):
                remedy += f" By label and documents, {usage.name(likely[0])} comes closest."
                edit = Edit.retire(usage.graph.uris[concept], usage.uris(likely))
        yield Suggestion(
            [concept, *successors],
            usage.uses[concept],
            f"{usage.name(concept)} is deprecated, but still used in {usage.uses[concept]:,} of "
            f"the documents. {remedy}",
            {
                "uses": usage.uses[concept],
                "documents": usage.samples(usage.annotations.documents_of(concept)),
            },
            edit,
            about=[usage.graph.uris[concept]],
        )


def _likely_successors(usage: Usage, concept: int) -> list[int]:
    """It has mostly lost its place and links, which leaves its label and its documents."""
    names = usage.index.spelling.rows[: len(usage.uses)]
    spelling, partners = (
        (rows @ rows[concept].T).toarray().ravel() for rows in (names, usage.profiles)
    )
    return best((spelling + partners / 2) * usage.in_use, SHOWN)
