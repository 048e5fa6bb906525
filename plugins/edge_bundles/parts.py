"""Cutting the tree into a few parts, and finding which of them go together."""

from itertools import combinations

import numpy as np

from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins.edge_bundles.routing import NOBODY

MOST_PARTS = 14  # as many colours as can be told apart beside their names
FEWEST_MEMBERS = 3
LARGEST_SHARE = 0.11  # a branch with more of the use is divided, …
KEPT_SHARE = 0.6  # … if this much of it then lies in parts with enough members
BUNDLES_PER_PART = 1.25
FITTING_ROUNDS = 30


def branches(chains: Ints, use: Floats) -> Ints:
    """The nodes that are the parts: the most used of a cut through the tree, most used first."""
    chains = np.c_[chains, np.full((len(chains), 2), NOBODY)]
    found: dict[int, float] = {}
    waiting = [(np.arange(len(chains)), 0)]
    for rows, depth in waiting:
        below = chains[rows, depth + 1]
        nodes, sizes = np.unique(below[below != NOBODY], return_counts=True)
        groups = [rows[below == node] for node in nodes[sizes >= FEWEST_MEMBERS]]
        kept, whole = sum(use[group].sum() for group in groups), use[rows].sum()
        if depth == 0 or (whole > LARGEST_SHARE * use.sum() and kept > KEPT_SHARE * whole):
            waiting += [(group, depth + 1) for group in groups]
        else:
            found[chains[rows[0], depth]] = float(whole)
    return np.array(sorted(found, key=lambda node: -found[node])[:MOST_PARTS], int)


def part_of(chains: Ints, nodes: Ints) -> Ints:
    """For each chain, the place in `nodes` of the one that it passes; else one past the last."""
    passes = (chains[:, :, None] == nodes).any(axis=1)
    return np.c_[passes, np.ones(len(chains), bool)].argmax(axis=1)


def expected_between(observed: Floats) -> Floats:
    """The links between each two parts, if each spread its outward links by the others' totals."""
    totals, expected = observed.sum(axis=1), 1 - np.eye(len(observed))
    for _ in range(FITTING_ROUNDS):
        factors = np.sqrt(totals / np.maximum(expected.sum(axis=1), 1e-300))
        expected *= np.outer(factors, factors)
    return expected


def together(observed: Floats) -> list[tuple[int, int, float, float]]:
    """Two parts, their excess in standard deviations, and observed over expected; best first."""
    expected = np.maximum(expected_between(observed), 1e-300)
    excess = (observed - expected) / np.sqrt(expected)
    pairs = [
        (a, b, excess[a, b], observed[a, b] / expected[a, b])
        for a, b in combinations(range(len(observed)), 2)
        if observed[a, b] > 1.05 * expected[a, b]
    ]
    return sorted(pairs, key=lambda pair: -pair[2])[: int(BUNDLES_PER_PART * len(observed))]


def circular_order(ties: Floats) -> Ints:
    """An order round the ring in which tied parts are near: each moves while that helps."""
    count = len(ties)
    steps = abs(np.arange(count) - np.arange(count)[:, None])
    lengths = np.minimum(steps, count - steps)
    moves = [
        np.insert(np.delete(np.arange(count), old), new, old)
        for old in range(count)
        for new in range(count)
    ]
    moves += [np.r_[:a, b:a:-1, a, b + 1 : count] for a, b in combinations(range(count), 2)]
    order, table = np.arange(count), np.array(moves)
    while True:
        options = order[table]  # the first changes nothing
        costs = (ties[options[:, :, None], options[:, None]] * lengths).sum(axis=(1, 2))
        if costs.min() >= costs[0] * (1 - 1e-9):
            return order
        order = options[costs.argmin()]
