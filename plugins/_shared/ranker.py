"""Learning from a thesaurus's own decisions which candidates its editors would take."""

from typing import Self

import numpy as np

from graphsvc_plugins._shared.arrays import Floats, Ints


class Ranker:
    """Boosted trees, kept small since a thesaurus gives only thousands of examples."""

    def __init__(self, seed: int = 0, trees: int = 60) -> None:
        from sklearn.ensemble import HistGradientBoostingClassifier

        self._trees = HistGradientBoostingClassifier(
            max_iter=trees,
            learning_rate=6 / trees,
            max_leaf_nodes=16,
            min_samples_leaf=30,
            l2_regularization=10,
            max_features=0.3,
            max_bins=63,
            early_stopping=False,
            random_state=seed,
        )

    def fit(self, features: Floats, is_true: np.ndarray) -> Self:
        self._trees.fit(features, is_true)
        return self

    def scores(self, features: Floats) -> Floats:
        """The chance that each row is true."""
        return self._trees.predict_proba(features)[:, 1] if len(features) else np.zeros(0)


def relative_to_best(features: Floats, groups: Ints) -> Floats:
    """Each feature as a share of the largest in its group. Features must not be negative."""
    if not len(groups):
        return features.copy()
    order = np.argsort(groups, kind="stable")
    names, starts = np.unique(groups[order], return_index=True)
    best = np.maximum.reduceat(features[order], starts, axis=0)
    return features / np.maximum(best, 1e-9)[np.searchsorted(names, groups)]
