"""Clusters along the diagonal, and what kind each is."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph

KINDS = ("weak", "strong", "bimodal")
FULL = 0.8  # the share of linked pairs in a strong block
LOOSE = 0.6  # the same, for each half of a bimodal one
LARGEST_BIMODAL = 60


@dataclass(frozen=True)
class Subtrees:
    """By node, the leaves first. Heights need not rise, so `reach` is the greatest at or below."""

    starts: NDArray[Any]
    sizes: NDArray[Any]
    reach: NDArray[Any]
    parents: NDArray[Any]

    @classmethod
    def of(cls, merges: NDArray[Any], order: NDArray[Any]) -> "Subtrees":
        count = len(order)
        starts, reach = np.argsort(order).tolist(), [0.0] * count
        parents = np.full(2 * count - 1, -1)
        for node, (left, right, height, _) in enumerate(merges.tolist(), count):
            left, right = int(left), int(right)
            starts.append(min(starts[left], starts[right]))
            reach.append(max(height, reach[left], reach[right]))
            parents[[left, right]] = node
        return cls(
            np.array(starts),
            np.r_[np.ones(count), merges[:, 3]].astype(int),
            np.array(reach),
            parents,
        )

    def clusters(self, max_distance: float, min_size: int) -> NDArray[Any]:
        """The largest subtrees within the distance that have enough leaves, from left to right."""
        within = self.reach <= max_distance
        is_largest = within & ((self.parents < 0) | ~within[self.parents])
        nodes = np.flatnonzero(is_largest & (self.sizes >= min_size))
        return nodes[np.argsort(self.starts[nodes])]

    def span(self, node: int) -> slice:
        return slice(self.starts[node], self.starts[node] + self.sizes[node])


def classify(linked: NDArray[Any]) -> tuple[str, NDArray[Any]]:
    """The kind of a block and, if it is bimodal, the rows that join its halves."""
    nobody = np.empty(0, int)
    if _fullness(linked) >= FULL:
        return "strong", nobody
    if 5 <= len(linked) <= LARGEST_BIMODAL:
        by_links = np.argsort(-linked.sum(axis=1), kind="stable")
        for count in range(1, len(linked) // 3 + 1):
            joints, rest = by_links[:count], by_links[count:]
            parts, part = csgraph.connected_components(linked[np.ix_(rest, rest)], directed=False)
            if parts > 2:
                break
            halves = [rest[part == 0], rest[part == 1]]
            if all(
                len(half) > 1
                and _fullness(linked[np.ix_(half, half)]) >= LOOSE
                and linked[np.ix_(joints, half)].mean() >= LOOSE
                for half in halves
            ):
                return "bimodal", np.sort(joints)
    return "weak", nobody


def _fullness(linked: NDArray[Any]) -> float:
    return np.count_nonzero(linked) / max(len(linked) * (len(linked) - 1), 1)
