"""How much each phrase behaves as the thesaurus's own labels do in the same documents."""

from typing import NamedTuple

import numpy as np

from graphsvc_plugins._shared.ranker import Ranker, linear_chances
from graphsvc_plugins.advice.phrase_features import phrase_features
from graphsvc_plugins.advice.phrases import NONE, Numbers, Phrases

FEWEST_LABELS = 30  # that recur in the text, to learn from
LESSONS = 12_000  # other phrases; more take longer, and find no more
SHORTLIST = 3_000  # phrases that the trees judge, after the linear model
WEAKEST_TERM = 0.05  # a phrase with less chance than this is not worth reading
SHORTEST_EDGE = 4  # letters of a phrase's outer words, for the rule; articles are shorter
LEAST_COHESION = 0.2  # the share of its words' uses that a phrase must hold, for the rule
MOST_FIXED = 0.8  # a phrase that has the same neighbour more often is a fragment


class TermRanking(NamedTuple):
    scores: Numbers  # from 0 to 1 for each phrase; 0 for a label
    examples: int  # the labels learned from; 0 if a rule ranked the phrases


def rank_phrases(phrases: Phrases, is_leaf: Numbers, seed: int) -> TermRanking:
    is_new = phrases.labels == NONE
    if not is_new.any():
        return TermRanking(np.zeros(len(is_new)), 0)
    features = phrase_features(phrases, seed)
    is_label = ~is_new & (np.append(phrases.label_ranks, 0)[phrases.labels] < 2)
    # A lone word that labels hold is mostly their fragment, and a search for it finds them anyway.
    is_idle = (phrases.lengths == 1) & (features["digits"] | (features["whole in labels"] > 0))
    is_whole = ~_is_fragment(features) & ~is_idle
    # New terms are mostly specific ones, so the leaves teach best.
    for is_example in (is_label & is_leaf[phrases.concepts], is_label):
        if min(is_example.sum(), is_new.sum()) >= FEWEST_LABELS:
            table = np.stack(list(features.values()), axis=1, dtype=np.float32)
            scores = _learned(table, is_example, is_new, seed)
            return TermRanking(scores * is_whole, int(is_example.sum()))
    return TermRanking(_by_rule(phrases, features) * is_new * is_whole, 0)


def _is_fragment(features: dict[str, Numbers]) -> Numbers:
    """As "Solar Probe" is of "Parker Solar Probe", or "type asteroid" of "S-type asteroid"."""
    shares = [features[name] for name in ("left fixed content", "right fixed content")]
    shares.append(features["within a label"])
    # In a script without spaces, every phrase is joined to its neighbours.
    shares += [
        each for each in (features["left joined"], features["right joined"]) if each.mean() < 1 / 2
    ]
    return np.max(shares, axis=0) > MOST_FIXED


def _learned(table: Numbers, is_example: Numbers, is_new: Numbers, seed: int) -> Numbers:
    """Trees alone would learn the true gaps by heart as non-terms; a linear model cannot."""
    lots = np.random.default_rng(seed).random(len(table)) * is_new.sum()
    linear = linear_chances(table, is_example, is_example | is_new & (lots < LESSONS)) * is_new
    is_listed = is_new & (linear >= np.sort(linear)[-SHORTLIST:][0])
    is_taught = is_example | is_listed | is_new & (lots < SHORTLIST / 2)
    trees = Ranker(seed, 40).fit(table[is_taught], is_example[is_taught])
    scores = np.zeros(len(table))
    scores[is_listed] = np.sqrt(linear[is_listed] * trees.scores(table[is_listed]))
    return scores * (scores > WEAKEST_TERM)


def _by_rule(phrases: Phrases, features: dict[str, Numbers]) -> Numbers:
    """Several words that keep together, while their neighbours vary."""
    cohesion = np.minimum(features["share of first"], features["share of last"])
    fixed = np.maximum(features["left fixed content"], features["right fixed content"])
    is_whole = (phrases.lengths > 1) & (features["shorter edge"] >= SHORTEST_EDGE)
    is_whole &= (cohesion >= LEAST_COHESION) & ~features["digits"]
    frequency = np.log(phrases.documents) / np.log(len(phrases.rows))
    return is_whole * np.sqrt(cohesion) * (1 - fixed) * frequency
