"""Advice on related links."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc import Edit
from graphsvc_plugins._shared.label_index import links as link_rows
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.neighbours import nearest, paired
from graphsvc_plugins._shared.ranker import Ranker, linear_chances
from graphsvc_plugins.advice.link_features import CANDIDATES, LinkFeatures
from graphsvc_plugins.advice.usage import (
    WELL_USED,
    Advice,
    Numbers,
    Suggestion,
    Usage,
    best,
    share_bounds,
)
from graphsvc_plugins.advice.variants import LONGEST_LINKING_WORD

FEWEST_LINKS = 60  # to learn from; with so many, learning only just beats the rule
HIDDEN_SHARE = 1 / 5  # of the links, in the self-test
TESTED_TOP = 100
LESSONS = 15_000  # links and unlinked pairs each; more take longer, and find hardly more
#: With fewer links, a linear model steadies the trees. With more, the tested trees are kept, as
#: a quarter more links teach them nothing.
AMPLE_LINKS = 2_000
LEAST_LIKENESS = 0.6  # of two labels, where the rule has nothing else to go by
NAMED_LIKENESS = 0.3  # a cosine of labels below this is no evidence that a reader would see
SIGNS_NAMED = 3  # in one reason; more are not read
EXPECTED_MEETINGS = 3  # meeting never then has a chance of 5%


def add_related(usage: Usage, limit: int) -> Advice:
    links = usage.graph.thesaurus.related
    links = links[usage.in_use[links].all(axis=1) & (links[:, 0] != links[:, 1])]
    links = links[~usage.in_one_line(*links.T)]
    if len(links) < FEWEST_LINKS or not (learned := _learned(usage, links)):
        learned = _by_rule(usage, len(links))
    pairs, scores, self_test = learned
    chosen = best(scores, limit)
    described = _described(usage, pairs[chosen], scores[chosen], links)
    return Advice(described, self_test["statement"], self_test)


def _learned(usage: Usage, links: Numbers) -> tuple[Numbers, Numbers, dict[str, Any]] | None:
    """The whole method runs twice: with a part of the links hidden, and then with all."""
    random = np.random.default_rng(usage.seed)
    is_hidden = random.permutation(len(links)) < HIDDEN_SHARE * len(links)
    features, rankings, taught = LinkFeatures(usage, [links[~is_hidden], links]), [], 0
    for number in range(2):
        pairs, table, is_linked = features.table(number)
        if min(is_linked.sum(), (~is_linked).sum()) < FEWEST_LINKS / 2:
            return None
        if taught < AMPLE_LINKS:
            is_taught = random.random(len(pairs)) * np.bincount(is_linked)[is_linked * 1] < LESSONS
            ranker = Ranker(usage.seed).fit(table[is_taught], is_linked[is_taught])
            taught = is_linked.sum()
        scores = ranker.scores(table[~is_linked])
        if len(links) < AMPLE_LINKS:
            scores = np.sqrt(scores * linear_chances(table, is_linked, is_taught)[~is_linked])
        # Nobody can judge a link to a concept that has only a number.
        is_readable = usage.index.is_labelled[pairs[~is_linked]].all(axis=1)
        rankings.append((pairs[~is_linked], scores * is_readable))
    (pairs, scores), final = rankings
    top = pairs[best(scores, TESTED_TOP)]
    hidden, found = int(is_hidden.sum()), int(_among(top, links[is_hidden]).sum())
    statement = (
        f"Learned from this thesaurus's {len(links):,} related links. As a test, {hidden:,} of "
        f"them were hidden: {found} of the first {len(top)} suggestions were then hidden links. "
        "The others may be good too, but a hidden link is easier to find than a new one."
    )
    test = {"learned": True, "hidden": hidden, "top": len(top), "found": found}
    return *final, test | {"statement": statement}


def _by_rule(usage: Usage, link_count: int) -> tuple[Numbers, Numbers, dict[str, Any]]:
    """Two parts shared documents and one part shared words; without documents, like labels."""
    if usage.documents:
        tied = sparse.triu(usage.associated).tocoo()
        scores = (2 * tied.data + paired(usage.wordings, usage.wordings, tied.row, tied.col)) / 3
    else:
        names = usage.index.names(np.arange(len(usage.uses))).rows
        alike = nearest(names["spelling"], names["spelling"], CANDIDATES)
        tied = sparse.triu(alike.maximum(alike.T), 1).tocoo()
        scores = np.mean(
            [paired(rows, rows, tied.row, tied.col) for rows in names.values()], axis=0
        )
        # Siblings are found together already, and namesakes are for the checks.
        parents = usage.parents.astype(np.float32)
        scores *= (scores > LEAST_LIKENESS) & (paired(parents, parents, tied.row, tied.col) == 0)
        scores *= ~np.isclose(tied.data, 1)
    pairs = np.c_[tied.row, tied.col]
    is_open = usage.in_use[pairs].all(axis=1) & ~usage.in_one_line(tied.row, tied.col)
    is_open &= ~_among(pairs, usage.graph.thesaurus.related)
    evidence = "shared documents and words" if usage.documents else "labels"
    statement = (
        f"This thesaurus has too few related links to learn from ({link_count:,}), so a fixed "
        f"rule ranks pairs by their {evidence}. It was not tested here."
    )
    return pairs, scores * is_open, {"learned": False, "statement": statement}


def _among(pairs: Numbers, others: Numbers) -> Numbers:
    as_one_number = np.array([2**32, 1])
    return np.isin(pairs @ as_one_number, others @ as_one_number)


def _described(
    usage: Usage, pairs: Numbers, scores: Numbers, links: Numbers
) -> Iterator[Suggestion]:
    linked = link_rows(np.r_[links, links[:, ::-1]], len(usage.uses))
    overlaps = paired(usage.wordings, usage.wordings, *pairs.T)
    for ends, score, overlap in zip(pairs.tolist(), scores, overlaps, strict=True):
        shared = usage.shared_documents(*ends)
        expected = usage.uses[ends].prod() / max(usage.documents, 1)
        signs = [*_in_labels(usage, *ends), *_in_structure(usage, linked, *ends)]
        if len(shared) > max(2 * expected, 1):
            times = f"{len(shared) / expected:,.0f} times as many as chance would give"
            signs.insert(0, f"they share {len(shared):,} documents, {times}")
        why = "; ".join(signs[:SIGNS_NAMED]) or "they resemble linked pairs in several small ways"
        yield Suggestion(
            ends,
            score,
            f"{usage.names(ends)} are not linked, though {why}.",
            {
                "together": len(shared),
                "expected": expected,
                "uses": usage.uses[ends],
                "label_overlap": overlap,
                "documents": usage.samples(shared),
            },
            Edit.link(usage.graph.uris[ends[0]], "related", usage.graph.uris[ends[1]]),
        )


def _in_labels(usage: Usage, one: int, other: int) -> Iterator[str]:
    thesaurus = usage.graph.thesaurus
    for holder, named in ((one, other), (other, one)):
        name = folded(usage.labels[named])
        notes = [text for kind, _, text in thesaurus.notes.of(holder) if kind != "notation"]
        if name and any(f" {name} " in f" {folded(text)} " for text in notes):
            yield f"a note on {usage.name(holder)} mentions {usage.name(named)}"
            break
    theirs = set(folded(usage.labels[other]).split())
    words = [word for word in re.findall(r"\w+", usage.labels[one]) if folded(word) in theirs]
    if any(len(word) > LONGEST_LINKING_WORD or word.isupper() for word in words):
        yield f"both labels say '{' '.join(words)}'"
    else:
        for sense, rows in usage.index.names(np.array([one, other])).rows.items():
            if paired(rows, rows, np.array([0]), np.array([1]))[0] > NAMED_LIKENESS:
                yield f"their labels are alike in {sense}"
                break


def _in_structure(usage: Usage, linked: sparse.csr_matrix, one: int, other: int) -> Iterator[str]:
    def row(matrix: sparse.csr_matrix, at: int) -> set[int]:
        return set(matrix.indices[matrix.indptr[at] : matrix.indptr[at + 1]].tolist())

    if both := row(linked, one) & row(linked, other):
        yield f"both are related to {usage.names(sorted(both), 2)}"
    if both := row(usage.parents, one) & row(usage.parents, other):
        yield f"both stand under {usage.name(min(both, key=usage.sizes.__getitem__))}"
    for end, far in ((one, other), (other, one)):
        for kin, word in ((usage.parents, "above"), (usage.children, "under")):
            if found := row(linked, end) & row(kin, far):
                related = f"{usage.name(end)} is related to {usage.name(min(found))}"
                yield f"{related}, which stands {word} {usage.name(far)}"
                return
    for end, far in ((one, other), (other, one)):
        parents = row(usage.parents, far)
        others = sorted(row(linked, end) - row(linked, far))
        if beside := [at for at in others if row(usage.parents, at) & parents]:
            related = f"{usage.name(end)} is related to {usage.name(beside[0])}"
            yield f"{related}, which has the same parent as {usage.name(far)}"
            return


def review_related(usage: Usage, limit: int) -> Iterator[Suggestion]:
    first, second = usage.graph.thesaurus.related.T
    fewer = np.minimum(usage.uses[first], usage.uses[second])
    documents = usage.matrix.T.tocsr()
    together = paired(documents, documents, first, second)
    is_telling = (fewer >= WELL_USED) & (first != second)
    # What other linked pairs do is the yardstick; chance alone would predict next to no meetings.
    usual = share_bounds(together[is_telling].sum(), fewer[is_telling].sum())[0]
    expected = np.maximum(usual * fewer, usage.uses[first] * usage.uses[second] / usage.documents)
    scores = expected * (is_telling & (together == 0) & (expected >= EXPECTED_MEETINGS))
    for pair in best(scores, limit):
        ends = [first[pair], second[pair]]
        uses = usage.uses[ends]
        yield Suggestion(
            ends,
            scores[pair],
            f"{usage.names(ends)} are linked and used in {uses[0]:,} and {uses[1]:,} documents, "
            f"but never together; other linked pairs would meet about {expected[pair]:.0f} times. "
            "Keep the link if it points out an alternative; otherwise remove it.",
            {
                "together": 0,
                "expected": expected[pair],
                "uses": uses,
                "documents": [
                    usage.samples(usage.annotations.documents_of(end))[0] for end in ends
                ],
            },
            Edit.unlink(usage.graph.uris[ends[0]], "related", usage.graph.uris[ends[1]]),
        )
