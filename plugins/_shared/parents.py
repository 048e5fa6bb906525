"""Ranked parents for new terms, learnt from where the editors put the present concepts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from graphsvc import Progress
from graphsvc_plugins._shared.label_index import LabelIndex
from graphsvc_plugins._shared.neighbours import values_at
from graphsvc_plugins._shared.parent_features import ParentFeatures
from graphsvc_plugins._shared.ranker import Ranker

SHOWN = 5


class Proposal(NamedTuple):
    concept: int
    score: float
    reason: str


class ParentFinder:
    def __init__(
        self,
        thesaurus: Any,
        model: str | None = None,
        seed: int = 0,
        quick: bool = True,
        progress: Progress | None = None,
    ) -> None:
        self.index = LabelIndex(thesaurus, model, progress)
        self._features = features = ParentFeatures(self.index)
        leaves = np.flatnonzero((features.children == 0) & (features.up.getnnz(axis=1) > 0))
        leaves = np.random.default_rng(seed).permutation(leaves)[: 600 if quick else 3000]
        self._ranker = None
        self.self_test = {"statement": "There is too little hierarchy to learn from."}
        if len(leaves) >= 50:
            found = features.of(self.index.names(leaves), leaves)
            is_true = values_at(features.up, leaves[found.terms], found.concepts) > 0
            self._ranker = Ranker(seed, 30).fit(np.c_[tuple(found.features.values())], is_true)
            self.self_test = {"statement": "Parents are learnt from this thesaurus."}

    def rank(self, terms: Sequence[str]) -> list[list[Proposal]]:
        if not terms:
            return []
        found = self._features.of(self.index.terms(terms), np.full(len(terms), -1))
        scores = found.features["vote"]
        if self._ranker:
            scores = self._ranker.scores(np.c_[tuple(found.features.values())])
        ranked: list[list[Proposal]] = [[] for _ in terms]
        for row in np.argsort(-scores, kind="stable"):
            if len(chosen := ranked[found.terms[row]]) < SHOWN:
                chosen.append(Proposal(int(found.concepts[row]), float(scores[row]), ""))
        return ranked
