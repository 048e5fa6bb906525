"""The two objectives, each with the way to its minimum for one connected network."""

import numpy as np
from scipy import sparse

from graphsvc import Progress
from graphsvc_plugins.layouts.solver.coarsening import MultilevelScaling
from graphsvc_plugins.layouts.solver.forces import EdgeSum, PairSum, Points
from graphsvc_plugins.layouts.solver.minimizing import minimize

SMOOTHING_STEPS = 12
SMALL_TOLERANCE, LARGE_TOLERANCE = 2e-5, 1e-4


class Vos:
    """(1/a) Σ w d^a - (1/r) Σ d^r."""

    def __init__(
        self,
        weights: sparse.csr_matrix,
        attraction: float,
        repulsion: float,
        exact: bool | None = None,
    ) -> None:
        size = weights.shape[0]
        # The weights' scale only scales the optimum; this one puts distances near 1.
        self.weights = weights * (size * (size - 1) / weights.sum())
        self.precondition = MultilevelScaling(self.weights)
        self._exponents = attraction, repulsion
        self._pull = EdgeSum(self.weights, attraction)
        self._push = PairSum(size, repulsion, exact)
        self.tolerance = SMALL_TOLERANCE if self._push.is_exact else LARGE_TOLERANCE

    def __call__(self, xy: Points) -> tuple[float, Points]:
        (pull, pull_gradient), (push, push_gradient) = self._pull(xy), self._push(xy)
        return pull - push, pull_gradient - push_gradient

    def scaled(self, xy: Points) -> Points:
        """At the scale where attraction and repulsion balance."""
        attraction, repulsion = self._exponents
        push = repulsion * self._push(xy)[0] if repulsion else len(xy) * (len(xy) - 1) / 2
        return xy * (push / (attraction * self._pull(xy)[0])) ** (1 / (attraction - repulsion))


class ConceptMapping:
    """Σ w_i |x_i - x*_i|² + β Σ exp(-d), where x*_i is the weighted mean of i's partners."""

    tolerance = 2e-5

    def __init__(self, counts: sparse.csr_matrix, beta: float, exact: bool | None = None) -> None:
        size = counts.shape[0]
        totals = np.asarray(counts.sum(axis=1), float).ravel()
        self.weights = counts.astype(float)
        self._importance = totals / totals.mean()
        self._offset = (sparse.identity(size) - sparse.diags(1 / totals) @ counts).tocsr()
        self._offset_back = self._offset.T.tocsr()
        self._beta = beta / size
        self._crowding = PairSum(size, None, exact)
        self._stiffness = 2 * self._importance + 0.1 * beta

    def __call__(self, xy: Points) -> tuple[float, Points]:
        away = self._offset @ xy
        pull = self._importance[:, None] * away
        spread, spread_gradient = self._crowding(xy)
        value = (pull * away).sum() - 2 * self._beta * spread
        return value, 2 * (self._offset_back @ pull - self._beta * spread_gradient)

    def precondition(self, gradient: Points) -> Points:
        return gradient / self._stiffness[:, None]

    def scaled(self, xy: Points) -> Points:
        return xy / xy.std()


def best_layout(
    problem: Vos | ConceptMapping, starts: int, seed: int, progress: Progress
) -> Points:
    random = np.random.default_rng(seed)
    found = []
    for number in range(starts):
        progress(number / starts, f"placing {problem.weights.shape[0]:,} concepts")
        start = problem.scaled(_smooth_start(problem.weights, random))
        found.append(minimize(problem, start, problem.precondition, problem.tolerance))
    return min(found, key=lambda layout: layout[1])[0]


def _smooth_start(weights: sparse.csr_matrix, random: np.random.Generator) -> Points:
    """Random positions, averaged with their partners' until only the coarse structure is left.

    Taking ranks after each round keeps a few loosely tied concepts from becoming the whole picture.
    """
    size = weights.shape[0]
    totals = np.asarray(weights.sum(axis=1))
    xy = random.uniform(-1, 1, (size, 2))
    evenly = np.linspace(-1, 1, size)
    for _ in range(SMOOTHING_STEPS if size > 20 else 0):
        xy = 0.2 * xy + weights @ xy / totals
        xy[:, 1] -= xy[:, 0] * (xy[:, 0] @ xy[:, 1]) / (xy[:, 0] @ xy[:, 0])
        for axis in (0, 1):
            xy[np.argsort(xy[:, axis]), axis] = evenly
    return xy + random.normal(0, 0.01, xy.shape)


def usual_starts(size: int) -> int:
    return 1 if size > 10_000 or size < 10 else 2 if size > 2000 else 5
