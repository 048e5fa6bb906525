"""The co-occurrence edges, in the form that algorithms want."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from graphsvc.model.arrays import Array, Floats, Ints


@dataclass(frozen=True, eq=False)
class Network:
    """Weighted, undirected edges among some of the concepts, which may include unlinked ones."""

    vertices: Ints  # ascending
    pairs: Ints  # one row of two vertices for each edge
    weights: Floats
    counts: Array  # shared documents; the weights again where the network came from a file

    @cached_property
    def local_pairs(self) -> Ints:
        """`pairs` as positions in `vertices`."""
        position = np.zeros(self.vertices.max(initial=-1) + 1, np.int32)
        position[self.vertices] = np.arange(len(self.vertices))
        return position[self.pairs]

    def matrix(self, values: Array | None = None) -> sparse.csr_matrix:
        """The symmetric matrix over `vertices` of one value an edge, by default the weight."""
        size = len(self.vertices)
        data = self.weights if values is None else values
        half = sparse.csr_matrix((data, tuple(self.local_pairs.T)), shape=(size, size))
        return half + half.T

    @cached_property
    def salience(self) -> Floats:
        """How much each edge tells: its count, over the geometric mean of its ends' totals."""
        pairs = self.local_pairs
        totals = np.bincount(pairs.ravel(), np.repeat(self.counts, 2), len(self.vertices))
        return self.counts / np.sqrt(totals[pairs[:, 0]] * totals[pairs[:, 1]])

    def backbone(self, partners: int) -> Ints:
        """The edges that are among the most salient few of either of their ends, ascending."""
        by_salience = np.argsort(-self.salience, kind="stable")
        ends = self.local_pairs[by_salience].ravel()
        order = np.argsort(ends, kind="stable")
        ranks = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
        return np.unique(by_salience[order[ranks < partners] // 2])
