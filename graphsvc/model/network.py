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
