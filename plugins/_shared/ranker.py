"""Learning from a thesaurus's own decisions which candidates its editors would take."""

import warnings
from typing import Self

import numpy as np

from graphsvc_plugins._shared.arrays import Floats, Ints

#: Strong, as there may be few more true examples than features.
LINEAR_SHRINKAGE = 20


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


def linear_chances(table: Floats, is_true: np.ndarray, is_taught: np.ndarray) -> Floats:
    """Each row's chance by logistic regression, which cannot learn a few examples by heart."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LogisticRegression

    evened = np.c_[np.log(np.abs(table) + 0.02), np.sqrt(np.abs(table))]  # most are skewed counts
    evened -= evened.mean(axis=0)
    evened /= evened.std(axis=0) + 1e-6
    line = LogisticRegression(max_iter=60)
    has_alpha = "alpha" in line.get_params()  # it replaces C from scikit-learn 1.10
    line.set_params(**{"alpha": LINEAR_SHRINKAGE} if has_alpha else {"C": 1 / LINEAR_SHRINKAGE})
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        line.fit(evened[is_taught], is_true[is_taught])
    return line.predict_proba(evened)[:, 1]


class ChoiceRanker:
    """Softmax regression: which one of a group's candidates is chosen, if any.

    It learns from a few hundred examples, where trees learn the candidates by heart. The first
    feature is the logarithm of a plain rule's score, which the weights leave only on evidence.
    """

    #: The pull towards the plain rule, on standardised features; 10 to 100 do about as well.
    SHRINKAGE = 20.0

    def fit(self, features: Floats, is_true: np.ndarray, groups: Ints) -> Self:
        """The rows of a group lie together."""
        from scipy.optimize import minimize

        self._mean, self._spread = features.mean(axis=0), features.std(axis=0) + 1e-6
        table, (starts, groups) = self._standardised(features), _runs(groups)
        wanted = (is_true / np.maximum(np.bincount(groups, is_true), 1)[groups]).astype(np.float32)
        plain, pull = np.zeros(table.shape[1]), np.full(table.shape[1], self.SHRINKAGE)
        plain[0], pull[-1] = self._spread[0], 0.01

        def loss(weights: Floats) -> tuple[float, Floats]:
            utility = table @ weights.astype(np.float32)
            totals = _log_totals(utility, starts, groups)
            away = weights - plain
            value = totals.sum(dtype=float) - float(wanted @ utility) + pull @ away**2 / 2
            return value, (np.exp(utility - totals[groups]) - wanted) @ table + pull * away

        found = minimize(loss, plain, jac=True, method="L-BFGS-B", options={"maxiter": 60})
        self._weights = found.x.astype(np.float32)
        return self

    def scores(self, features: Floats, groups: Ints) -> Floats:
        """Each row's chance. What a group's chances lack of 1 is that of none."""
        utility, (starts, groups) = self._standardised(features) @ self._weights, _runs(groups)
        return np.exp(utility - _log_totals(utility, starts, groups)[groups])

    def _standardised(self, features: Floats) -> Floats:
        constant = np.ones((len(features), 1), np.float32)
        return np.hstack([(features - self._mean) / self._spread, constant], dtype=np.float32)


def _runs(groups: Ints) -> tuple[Ints, Ints]:
    """Where each group starts, and the groups numbered from 0."""
    is_start = np.diff(groups, prepend=-1) != 0
    return np.flatnonzero(is_start), np.cumsum(is_start) - 1


def _log_totals(utility: Floats, starts: Ints, groups: Ints) -> Floats:
    """The logarithm of each group's sum of exp(utility), with 1 for choosing none."""
    top = np.maximum(np.maximum.reduceat(utility, starts), 0)
    return top + np.log(np.add.reduceat(np.exp(utility - top[groups]), starts) + np.exp(-top))
