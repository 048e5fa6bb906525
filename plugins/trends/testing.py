"""Whether counts by period rise or fall by more than chance, for many rows at once."""

from typing import NamedTuple

import numpy as np
from scipy import special

from graphsvc_plugins._shared.arrays import Floats, Ints

#: Slopes that are tried, per standard deviation of the years; finest near 0.
_SLOPES = np.sinh(np.linspace(-4, 4, 801))
#: How many periods' worth of evidence the other rows give on one row's scatter.
PRIOR_PERIODS = 10
#: Mean count a period from which a row's scatter says something about the others'.
TELLING_COUNT = 3


class Fit(NamedTuple):
    slopes: Floats  # yearly change of the logarithm of the share
    z: Floats  # signed, on the scale of a standard normal


def trends_of(counts: Ints, years: Floats, documents: Ints, annotations: Ints) -> Fit:
    """A row must move the same way as a share of the documents and of the annotations.

    The second keeps everything from rising when documents get longer or get more keywords.
    """
    plain, relative = (_fit(counts, years, whole) for whole in (documents, annotations))
    weaker = np.minimum(np.abs(plain.z), np.abs(relative.z))
    return Fit(plain.slopes, np.where(plain.z * relative.z > 0, np.sign(plain.z) * weaker, 0))


def discoveries(z: Floats, rate: float) -> Ints:
    """Benjamini and Hochberg's choice of rows, the strongest first."""
    order = np.argsort(-np.abs(z), kind="stable")
    chances = 2 * special.ndtr(-np.abs(z[order]))
    passing = np.flatnonzero(chances <= rate * np.arange(1, len(z) + 1) / max(len(z), 1))
    return order[: passing.max(initial=-1) + 1]


def _fit(counts: Ints, years: Floats, whole: Ints) -> Fit:
    """Quasi-Poisson regression on the year, tested by its likelihood ratio."""
    weights, totals = whole / whole.sum(), counts.sum(axis=1)
    spread = np.sqrt(weights @ (years - weights @ years) ** 2)
    times = (years - weights @ years) / spread

    def tilted(slopes: Floats) -> Floats:
        return special.softmax(np.log(weights) + slopes[:, None] * times, axis=1)

    # The best slope gives the row's own mean time. One more document, at the mean of all, keeps
    # it finite for a concept of the last year alone.
    slopes = np.interp(counts @ times / (totals + 1), tilted(_SLOPES) @ times, _SLOPES)
    binomial = np.maximum(1 - totals / whole.sum(), 1 / whole.sum())
    flat, sloped = (
        2 * special.rel_entr(counts, totals[:, None] * shares).sum(axis=1) / binomial
        for shares in (weights, np.maximum(tilted(slopes), 1e-300))
    )
    freedom = len(years) - 2
    ratios = np.maximum(flat - sloped, 0) / _scatter(sloped, totals / len(years), freedom)
    tails = special.stdtr(freedom + PRIOR_PERIODS, -np.sqrt(ratios))
    return Fit(slopes / spread, -np.sign(slopes) * special.ndtri(np.maximum(tails, 1e-300)))


def _scatter(deviances: Floats, means: Floats, freedom: int) -> Floats:
    """How many times chance each row's variance round its line is: fashions, special issues.

    A few periods say little, so it is drawn towards what is usual for a row of that size.
    """
    telling = means >= TELLING_COUNT
    excess = 0.0
    if freedom and telling.any():
        by_chance = special.chdtri(freedom, 0.5)
        excess = max(np.median((deviances[telling] / by_chance - 1) / means[telling]), 0)
    usual = 1 + excess * means
    return np.maximum((deviances + PRIOR_PERIODS * usual) / (freedom + PRIOR_PERIODS), 1)
