"""A tree through the communities: above them they are joined, and below them halved."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Bools, Floats, Ints
from graphsvc_plugins.clusters import louvain
from graphsvc_plugins.clusters.cutting import nearest

MOST_GROUPS = 500  # they are joined in a full matrix
TRIES, MOST_LINKS_TO_RETRY = 2, 2_000_000
RESOLUTIONS = (1, 1.1, 1.15, 1.2, 1.3)
#: The rest of the best modularity may be spent on finer topics, or on joining tiny or surplus ones.
KEPT_MODULARITY = 0.98
READABLE_COUNT = 12  # as many as have colours that are easily told apart


class _Joining(NamedTuple):
    kept: int
    gone: int
    size: int  # of the one that goes
    modularity: float  # afterwards


class Communities:
    """Clusters that are split one at a time. Each split gives the next number to one side."""

    def __init__(
        self,
        links: sparse.csr_matrix,
        xy: Floats,
        resolution: float | None,
        smallest: float,
        seed: int,
    ) -> None:
        self._links, self._xy = links.astype(float), xy
        self._random = np.random.default_rng(seed)
        groups, joinings = _topics(self._links, xy, resolution, smallest, self._random)
        #: How many communities there are.
        self.count = len(joinings) + 1
        self.clusters = np.zeros(len(xy), int)
        self._splits: list[int] = []  # the cluster that gave up cluster 1, 2, …
        numbers = {joinings[-1].kept if joinings else groups[0]: 0}
        for kept, gone, *_ in reversed(joinings):
            self._splits.append(numbers[kept])
            numbers[gone] = len(self._splits)
        for group, number in numbers.items():
            self.clusters[groups == group] = number

    def split_into(self, count: int) -> None:
        """Halve the largest cluster until there are that many, or only single concepts."""
        waiting = [(-size, number) for number, size in enumerate(np.bincount(self.clusters))]
        heapq.heapify(waiting)
        while len(waiting) < min(count, len(self.clusters)):
            number = heapq.heappop(waiting)[1]
            rows = np.flatnonzero(self.clusters == number)
            leaves = _halves(self._links[rows][:, rows], self._xy[rows], self._random)
            self._splits.append(number)
            self.clusters[rows[leaves]] = len(self._splits)
            heapq.heappush(waiting, (-leaves.sum(), len(self._splits)))
            heapq.heappush(waiting, (leaves.sum() - len(rows), number))

    def merges(self) -> Floats:
        """SciPy's linkage matrix over `clusters`; a merge's height is its rank."""
        count = len(self._splits) + 1
        nodes, spans = list(range(count)), [1] * count
        merges: list[tuple[int, int, int, int]] = []
        for gone, kept in reversed(list(enumerate(self._splits, 1))):
            spans[kept] += spans[gone]
            merges.append((nodes[kept], nodes[gone], len(merges) + 1, spans[kept]))
            nodes[kept] = count + len(merges) - 1
        return np.array(merges, float).reshape(-1, 4)


def _topics(
    links: sparse.csr_matrix,
    xy: Floats,
    resolution: float | None,
    smallest: float,
    random: np.random.Generator,
) -> tuple[Ints, list[_Joining]]:
    """The communities, and how they would be joined further.

    The very best partition often has four vague topics, and one with seven is nearly as good. So
    unless a resolution is given, finer ones are tried.
    """
    judged_at, is_large = resolution or 1, links.nnz > MOST_LINKS_TO_RETRY
    tries, resolutions = (1, RESOLUTIONS[:2]) if is_large else (TRIES, RESOLUTIONS)
    best = -np.inf
    found: list[tuple[int, float, Ints, list[_Joining]]] = []
    for finer in (resolution,) if resolution else resolutions:
        groups = _few(louvain.communities(links, finer, random, tries * (1 if found else 2)), xy)
        modularity = louvain.modularity(links, groups, judged_at)
        best = max(best, modularity)
        least = best - (1 - KEPT_MODULARITY) * abs(best)
        if modularity < least:
            continue
        joinings = _joinings(links, groups, xy, judged_at)
        while joinings and joinings[0].modularity >= least:
            if joinings[0].size >= smallest and (resolution or len(joinings) < READABLE_COUNT):
                break
            kept, gone, _, modularity = joinings.pop(0)
            groups[groups == gone] = kept
        found.append((min(len(joinings), READABLE_COUNT - 1), modularity, groups, joinings))
        if len(joinings) >= READABLE_COUNT - 1:
            break
    return max(found, key=lambda each: (each[1] >= least, *each[:2]))[2:]


def _few(groups: Ints, xy: Floats) -> Ints:
    """Beyond the largest groups, concepts follow their nearest neighbour."""
    is_kept = np.isin(groups, np.argsort(-np.bincount(groups), kind="stable")[:MOST_GROUPS])
    if not is_kept.all():
        groups[~is_kept] = groups[is_kept][nearest(xy[is_kept], xy[~is_kept])]
    return np.unique(groups, return_inverse=True)[1]


def _joinings(
    links: sparse.csr_matrix, groups: Ints, xy: Floats, resolution: float
) -> list[_Joining]:
    """The smallest group joins the one it is tied to most beyond chance, or else the nearest."""
    between = louvain.merged(links, groups).toarray() / (links.data.sum() or 1)
    sizes = np.bincount(groups).astype(float)
    sums = np.c_[np.bincount(groups, xy[:, 0]), np.bincount(groups, xy[:, 1])]
    totals, is_left = between.sum(axis=1), np.ones(len(sizes), bool)
    modularity = between.trace() - resolution * totals @ totals
    joinings = []
    while len(left := np.flatnonzero(is_left)) > 1:
        gone = left[sizes[left].argmin()]
        others = left[left != gone]
        ties = between[gone, others] / np.maximum(totals[others], 1e-300)
        if not ties.any():
            ties = -np.hypot(*(sums[others] / sizes[others, None] - sums[gone] / sizes[gone]).T)
        kept = others[ties.argmax()]
        modularity += 2 * (between[gone, kept] - resolution * totals[gone] * totals[kept])
        joinings.append(_Joining(kept, gone, int(sizes[gone]), modularity))
        for column in (sizes, sums, totals, between, between.T):
            column[kept] += column[gone]
        is_left[gone] = False
    return joinings


def _halves(links: sparse.csr_matrix, xy: Floats, random: np.random.Generator) -> Bools:
    """Which concepts leave: by the cluster's own communities or, without any, by the map."""
    groups = _few(louvain.communities(links, 1, random, tries=1), xy)
    if not groups.any():
        along = np.argsort(xy[:, np.ptp(xy, axis=0).argmax()], kind="stable")
        return np.argsort(along) < len(xy) // 2
    for kept, gone, *_ in _joinings(links, groups, xy, 1)[:-1]:
        groups[groups == gone] = kept
    halves = (groups != groups[0]).astype(int)
    refined = louvain.improved(links, halves, 1, random)
    return (refined if refined.any() else halves) == 1
