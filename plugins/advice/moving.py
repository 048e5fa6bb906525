"""Advice on concepts that belong in another branch, or in a second one."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from graphsvc import Edit
from graphsvc_plugins._shared.label_index import links
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.neighbours import values_at
from graphsvc_plugins.advice.belonging import Belonging, row_maxima
from graphsvc_plugins.advice.usage import Advice, Suggestion, Usage, best, share_bounds
from graphsvc_plugins.advice.variants import LONGEST_LINKING_WORD

WEAKEST_MOVE = 0.3  # below this score, most are neighbouring subjects and no better places
LEAST_SHARE = 0.25  # of a concept's ties, in the branch proposed for it
LEAST_SIBLINGS_AT_HOME = 0.5  # their mean evidence; with less, the whole family goes abroad
PLAIN_MOVE = 1  # above this score, a concept is out of place wherever its siblings go
#: Of the well-used concepts must go most with their own branch, or else the thesaurus is sorted by
#: type, and towns go with rivers. Subject thesauri have 0.5 to 0.65, and Tate's index has 0.3.
LEAST_AT_HOME = 0.4
HALF_TRUSTED_USES = 15  # documents at which a concept's ties get half their weight
HOME_PRIOR = 0.2  # evidence granted to the editors' choice, which also keeps scores finite
NAMED_LABEL_EVIDENCE = 0.3  # less is no likeness that a reader would see
SECOND_PARENTS = 0.05  # where this share of the concepts has several, one more is the first choice
#: The lower bound of the share of like-named concepts under one, for that to be the habit.
LEAST_HABIT = 0.55
COMMON_LINKING_WORD = 10  # names that hold a short word such as "of" inside them


def move(usage: Usage, limit: int) -> Advice:
    found = list(_by_name(usage, limit))
    note = "Judged by where this thesaurus puts concepts with like names"
    if usage.documents:
        belonging = usage.once(Belonging)
        if belonging.share_at_home() >= LEAST_AT_HOME:
            found += _by_partners(usage, belonging, limit)
            note += ", and by the concepts that each is used with"
        else:
            note += ". Use is no guide here, since few concepts go most with their own branch"
    strongest_last = sorted(found, key=lambda suggestion: suggestion.score)
    return Advice({each.concepts[0]: each for each in strongest_last}.values(), f"{note}.")


def _edit(usage: Usage, concept: Any, parent: Any) -> Edit:
    """SKOS forbids a related link within one line of descent, so any such link goes."""
    moved, above = usage.uris([concept, parent])
    related = usage.graph.thesaurus.related
    lower, upper = usage.below[concept].indices, usage.below[:, parent].nonzero()[0]
    clashes = [
        Edit.unlink(usage.graph.uris[one], "related", usage.graph.uris[other])
        for pairs in (related, related[:, ::-1])
        for one, other in pairs[np.isin(pairs[:, 0], lower) & np.isin(pairs[:, 1], upper)]
    ]
    remedies = [Edit.move(moved, above), Edit.link(moved, "broader", above)]
    remedies = [Edit.together(remedy, *clashes) for remedy in remedies]
    is_polyhierarchy = np.mean(usage.parents.getnnz(axis=1) > 1) >= SECOND_PARENTS
    return Edit.either(*remedies[:: -1 if is_polyhierarchy else 1])


def _by_name(usage: Usage, limit: int) -> Iterator[Suggestion]:
    """The exceptions, where nearly all concepts whose name ends in another's stand under it.

    Starting with the name counts alike, for languages such as French.
    """
    names: list[tuple[str, ...]] = [
        tuple(folded(label).split()) * is_live
        for label, is_live in zip(usage.labels, usage.in_use.tolist(), strict=True)
    ]
    bearers = defaultdict(list)
    for concept, name in enumerate(names):
        bearers[name].append(concept)
    related = links(usage.graph.thesaurus.related, len(names))
    # "Economics of insurance" is no insurance, and a name with a number is a heading.
    outer = {word for name in names for word in name[:1] + name[-1:]}
    inner = Counter(word for name in names for word in name[1:-1])
    linking = {word for word, count in inner.items() if count > 1 and word not in outer}
    linking |= {
        word
        for word, count in inner.items()
        if len(word) <= LONGEST_LINKING_WORD and count > COMMON_LINKING_WORD
    }
    ends_in_capital = np.array([label.rpartition(" ")[2].istitle() for label in usage.labels])
    for side in ("ends", "starts"):
        rows = [
            (concept, heads[0])
            for concept, name in enumerate(names)
            if not any(map(str.isdigit, name)) and (side == "starts" or linking.isdisjoint(name))
            for cut in range(1, len(name))
            if len(heads := bearers.get(name[cut:] if side == "ends" else name[:cut], [])) == 1
        ]
        concepts, heads = np.array(rows, int).reshape(-1, 2).T
        is_under = values_at(usage.below, heads, concepts)
        under, named = (np.bincount(heads, each, len(names)) for each in (is_under, None))
        habit = share_bounds(under[heads], np.maximum(named - 1, under)[heads])[0]
        is_exception = ~usage.in_one_line(heads, concepts) & (habit > LEAST_HABIT)
        if side == "ends":  # "West Bank" is no bank, where the others are "Central bank"
            is_name = ends_in_capital[concepts]
            is_exception &= ~is_name | (2 * np.bincount(heads, is_name, len(names)) > named)[heads]
        # Moving the topmost of a line takes the others along.
        strays = links(np.c_[heads, concepts][is_exception], len(names))
        is_exception &= values_at(strays @ usage.below, heads, concepts) == 1
        is_exception &= values_at(related + related.T, heads, concepts) == 0
        for row in best(habit * is_exception, limit):
            concept, head = concepts[row], heads[row]
            parents = usage.parents[concept].indices
            place = f"stands under {usage.names(parents)}" if len(parents) else "has no parent"
            yield Suggestion(
                [concept, head],
                habit[row],
                f"{usage.name(concept)} {place}. Of the {named[head] - 1:,} other concepts whose "
                f"name {side} with {usage.name(head)}, {under[head]:,.0f} stand under it. Consider "
                "a place, or a second one, in that branch.",
                {
                    "uses": usage.uses[concept],
                    "share_in_own_branch": None,
                    "share_in_other_branch": None,
                    "like_names": named[head] - 1,
                    "like_names_in_other_branch": int(under[head]),
                    "documents": [],
                },
                _edit(usage, concept, head),
            )


def _by_partners(usage: Usage, belonging: Belonging, limit: int) -> Iterator[Suggestion]:
    """Concepts that neither partners nor label tie to their place, but to another branch."""
    concepts, rows = belonging.concepts, np.arange(len(belonging.concepts))
    own, own_label = map(belonging.at_home, (belonging.by_partners, belonging.by_label))
    evidence = belonging.by_partners + 2 * belonging.by_partners.multiply(belonging.by_label).sqrt()
    is_definite = belonging.is_small | (usage.children @ (usage.sizes > 1).astype(int) == 0)
    evidence -= evidence.multiply(belonging.homes)
    evidence = evidence.multiply(belonging.shares > LEAST_SHARE).multiply(is_definite)
    targets, other = row_maxima(evidence)
    shares, label = (
        values_at(each, rows, targets) for each in (belonging.shares, belonging.by_label)
    )
    # Places and methods rightly go with other branches, so in a facet only the label counts.
    trust = np.maximum(belonging.cohesion()[concepts], np.minimum(label, 1))
    trust *= usage.uses[concepts] / (usage.uses[concepts] + HALF_TRUSTED_USES)
    scores = trust * other * np.sqrt(shares) / (HOME_PRIOR + own + 2 * own_label)
    scores *= (other > 2 * own) & (scores > WEAKEST_MOVE)
    scores *= (belonging.siblings_at_home() > LEAST_SIBLINGS_AT_HOME) | (scores > PLAIN_MOVE)
    for row in best(scores, limit):
        concept, parent = concepts[row], targets[row]
        ties = belonging.ties[row].multiply(usage.below[parent]).tocsr()
        partners = ties.indices[best(ties.data, 2)]
        parents = usage.parents[concept].indices
        wording = ", and its label is like those there" if label[row] > NAMED_LABEL_EVIDENCE else ""
        at_home = belonging.shares[row, parents].max()
        yield Suggestion(
            [concept, parent],
            scores[row],
            f"{usage.name(concept)} stands under {usage.names(parents)}, where {at_home:.0%} of "
            f"its ties lead. {shares[row]:.0%} lead to {usage.name(parent)}, such as "
            f"{usage.names(partners)}{wording}. "
            "Consider a place, or a second one, in that branch.",
            {
                "uses": usage.uses[concept],
                "share_in_own_branch": at_home,
                "share_in_other_branch": shares[row],
                "documents": usage.samples(usage.shared_documents(concept, partners[0])),
            },
            _edit(usage, concept, parent),
        )
