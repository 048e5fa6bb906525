"""Advice on related links."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from graphsvc import Edit
from graphsvc_plugins.advice.usage import Suggestion, Usage, best, row_products, share_bounds

WELL_USED = 10
EXPECTED_MEETINGS = 3  # meeting never then has a chance of 5%


def add_related(usage: Usage, limit: int) -> Iterator[Suggestion]:
    pairs = sparse.triu(usage.associated).tocoo()
    first, second, size = pairs.row, pairs.col, len(usage.uses)
    linked = usage.graph.thesaurus.related.astype(np.int64) @ [size, 1]
    is_open = usage.in_use[first] & usage.in_use[second] & ~usage.in_one_line(first, second)
    is_open &= ~np.isin(first.astype(np.int64) * size + second, linked)
    wording = row_products(usage.wordings, first, second)
    scores = is_open * (2 * pairs.data + wording) / 3
    for pair in best(scores, limit):
        one, other = first[pair], second[pair]
        shared = usage.shared_documents(one, other)
        expected = usage.uses[one] * usage.uses[other] / usage.documents
        yield Suggestion(
            [one, other],
            scores[pair],
            f"{usage.names([one, other])} share {len(shared):,} documents, "
            f"{len(shared) / expected:,.0f} "
            "times as many as chance would give, and are not linked. Consider a related link.",
            {
                "together": len(shared),
                "expected": expected,
                "uses": usage.uses[[one, other]],
                "label_overlap": wording[pair],
                "documents": usage.samples(shared),
            },
            Edit.link(usage.graph.uris[one], "related", usage.graph.uris[other]),
        )


def review_related(usage: Usage, limit: int) -> Iterator[Suggestion]:
    first, second = usage.graph.thesaurus.related.T
    fewer = np.minimum(usage.uses[first], usage.uses[second])
    together = row_products(usage.annotations.matrix.T.tocsr(), first, second)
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
            "but never "
            f"together; other linked pairs would meet about {expected[pair]:.0f} times. Keep the "
            "link "
            "if it points out an alternative; otherwise remove it.",
            {
                "together": 0,
                "expected": expected[pair],
                "uses": uses,
                "documents": [
                    usage.samples(usage.annotations.documents_of(end))[0] for end in ends
                ],
            },
        )
