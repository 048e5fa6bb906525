"""Naming a group of concepts by what sets it apart and is well used."""

import re
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc import ConceptGraph
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.counted import marked

MOST_PARTS = 4
CANDIDATES = 30
#: Use alone names every group "Theory", and loyalty alone "Professional sports".
LOYALTY_POWER = 2
#: Added to every loyalty, so that use decides where little sets a group apart.
BASE_LOYALTY = 0.1
#: What is left of the score of a concept that goes with everything, or repeats earlier words.
GENERAL, REPEATED, ALL_REPEATED = 0.01, 0.5, 0.01
#: A branch heads the name if the group has this share of its use, and it of the group's.
LEAST_FILLED, LEAST_COVERED = 0.6, 0.25
_WORD = re.compile(r"\w{4,}")
_CLASS_NUMBER = re.compile(r"^[A-Z]{1,3}(\.\d+)+ ")
STEM = 5  # letters


class Namer:
    """A name is a few concepts, not a text, so that it can be shown in any language."""

    def __init__(self, graph: ConceptGraph, loyalty_power: float = LOYALTY_POWER) -> None:
        self._loyalty_power = loyalty_power
        self._graph, network = graph, graph.network
        half = sparse.csr_matrix(
            (network.counts.astype(float), tuple(network.pairs.T)), (len(graph),) * 2
        )
        self._links = half + half.T
        self._totals = np.asarray(self._links.sum(axis=1)).ravel()
        self._use = np.zeros(len(graph))
        self._use[graph.mapped] = np.maximum(graph.importance[graph.mapped], 1e-9)
        #: The count at which one partner accounts for all of a concept's use.
        self._whole = self._use if "occurrences" in graph.vertex_properties else self._totals
        self._general = marked(graph, "general")
        self._ancestors = graph.hierarchy.descendants.T.tocsr()[:-1]
        self._branch_use = self._ancestors.T @ self._use
        self._known: dict[bytes, list[int]] = {}

    def describe(self, members: Ints, name: str | None = None) -> dict[str, Any]:
        """The fields that name a group in a result; `name` is the user's own."""
        group = {"name": name, "named_by": list(map(self._graph.describe, self.name(members)))}
        return {"label": self._graph.name_of(group)} | group

    def name(self, members: Ints) -> list[int]:
        """The branch that the group fills, if any, and then its most telling concepts."""
        key = members.tobytes()
        if key not in self._known:
            loyalty = self._loyalty(members)
            scores = self._use[members] * loyalty**self._loyalty_power
            scores[np.isin(members, self._general)] *= GENERAL
            best = np.argsort(-scores, kind="stable")[:CANDIDATES]
            heading = self._filled_branch(members, self._use[members] * loyalty)
            self._known[key] = self._varied(heading, members[best], scores[best])
        return self._known[key]

    def _loyalty(self, members: Ints) -> Floats:
        """The share of each one's co-occurrences that stay in the group, from chance 0 to all 1."""
        inside = np.zeros(len(self._graph))
        inside[members] = 1
        totals = self._totals[members]
        chance = totals.sum() / (self._totals.sum() or 1)
        staying = self._links[members] @ inside / np.maximum(totals, 1e-300)
        return np.maximum(staying - chance, 0) / max(1 - chance, 1e-6) + BASE_LOYALTY

    def _filled_branch(self, members: Ints, weights: Floats) -> list[int]:
        above = self._ancestors[members].T
        filled = above @ self._use[members] / np.maximum(self._branch_use, 1e-300)
        covered = above @ weights / weights.sum()
        fits = (filled >= LEAST_FILLED) & (covered >= LEAST_COVERED) & (above.getnnz(axis=1) > 2)
        fits[self._graph.hierarchy.root] = False
        if not fits.any() or len(members) == len(self._graph.mapped):
            return []
        return [int((fits * filled**2 * covered).argmax())]

    def _varied(self, chosen: list[int], candidates: Ints, scores: Floats) -> list[int]:
        """Each next concept counts for less, the more of its use an earlier one accounts for."""
        shared = self._links[candidates][:, candidates].toarray()
        unexplained = 1 - shared / np.maximum(self._whole[candidates], 1e-300)
        labels = [self._graph.labels[concept].casefold() for concept in [*candidates, *chosen]]
        stems = [{word[:STEM] for word in _WORD.findall(label)} or {label} for label in labels]
        said = set().union(*stems[len(candidates) :])
        is_free, left = ~np.isin(candidates, chosen), np.ones(len(candidates))
        while len(chosen) < MOST_PARTS and is_free.any():
            news = np.array([_novelty(words, said) for words in stems[: len(candidates)]])
            row = np.where(is_free, scores * left * news, -1).argmax()
            chosen.append(int(candidates[row]))
            left, is_free[row] = left * unexplained[row].clip(REPEATED), False
            said |= stems[row]
        return chosen


def name_parts(group: dict[str, Any]) -> list[str]:
    """The texts that name a group in a result, for a picture with little room."""
    concepts = group.get("named_by") or group["concepts"]
    labels = [_CLASS_NUMBER.sub("", each["label"]) for each in concepts]
    return [group["name"]] if group.get("name") else labels


def _novelty(words: set[str], said: set[str]) -> float:
    """After "Exoplanet astronomy", "Exoplanets" adds nothing, and "Exoplanet masses" a little."""
    return ALL_REPEATED if words <= said else REPEATED if words & said else 1
