"""The concepts that go with everything, and so say nothing about a document's topic."""

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Ints

CANDIDATES = 30  # of the most used; a rarer concept cannot blur the map
FEWEST_DOCUMENTS = 20  # the lift of a rarer one is mostly chance
LEAST_SHARE = 0.025
RAREST_PARTNER = 4  # a rarer one can hardly come twice beside any concept
#: A topic's partners are several times as frequent beside it as elsewhere.
HIGHEST_LIFT = 2
#: In a narrow corpus every lift is low, so it must also be low beside the other candidates'.
SHARE_OF_USUAL_EXCESS = 0.5


def general_concepts(documents: sparse.csr_matrix, occurrences: Ints) -> list[int]:
    """The well-used concepts whose partners are much those of any concept, most used first.

    A concept's lift is the mean, over its co-occurrences, of how many times more often than
    expected that partner is beside it. Leaving each co-occurrence out of its own count makes the
    lift 1 for a concept given at random, however rare.
    """
    concepts = np.flatnonzero(occurrences >= RAREST_PARTNER)
    counted, uses = documents[:, concepts], occurrences[concepts]
    top = np.argsort(-uses, kind="stable")[:CANDIDATES]
    totals = counted.T @ (counted.getnnz(axis=1) - 1.0)  # each concept's co-occurrences
    top = top[totals[top] > 1]
    if not len(top):
        return []
    shared = (counted[:, top].T @ counted).toarray().astype(float)
    shared[np.arange(len(top)), top] = 0
    own = totals[top]
    repeats = (shared * (shared - 1)) @ (1 / np.maximum(totals, 1))
    lifts = repeats * (totals.sum() - own) / (own * (own - 1))
    is_general = (
        (uses[top] >= max(FEWEST_DOCUMENTS, LEAST_SHARE * documents.shape[0]))
        & (lifts < HIGHEST_LIFT)
        & (lifts - 1 < SHARE_OF_USUAL_EXCESS * (np.median(lifts) - 1))
    )
    return concepts[top[is_general]].tolist()
