"""The links among the concepts in use, as matrices."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Bools, Floats, Ints
from graphsvc_plugins._shared.label_index import links


class Kinship:
    """A thesaurus as if it lacked its deprecated concepts, and the `hidden` ones.

    Those that are `kept` count even if they are deprecated.
    """

    def __init__(
        self, thesaurus: Any, hidden: Ints | None = None, kept: Ints | None = None
    ) -> None:
        self.present: Bools = ~thesaurus.deprecated
        if kept is not None:
            self.present[kept] = True
        if hidden is not None:
            self.present[hidden] = False
        broader, related = (
            pairs[self.present[pairs].all(axis=1) & (pairs[:, 0] != pairs[:, 1])]
            for pairs in (thesaurus.broader, thesaurus.related)
        )
        #: Row c marks the parents, the children or the related concepts of c.
        self.parents = links(broader, len(thesaurus))
        self.children = self.parents.T.tocsr()
        self.related = links(np.vstack([related, related[:, ::-1]]), len(thesaurus))
        self.child_counts = self.children.getnnz(axis=1)

    @cached_property
    def linked(self) -> sparse.csr_matrix:
        return self.parents + self.children + self.related

    @cached_property
    def step(self) -> sparse.csr_matrix:
        """A random walk's chances from each concept, along links of any kind."""
        return shares(self.linked)

    def above(self, concepts: Ints) -> set[int]:
        """These concepts and all their ancestors."""
        return _reached(self.parents, concepts)

    def below(self, concepts: Ints) -> set[int]:
        return _reached(self.children, concepts)


def scaled(factors: Floats) -> sparse.dia_matrix:
    """Multiplies the rows of a matrix on its right, or the columns of one on its left."""
    return sparse.diags(np.asarray(factors, np.float32).ravel())


def shares(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    """Rows that sum to 1, or to 0."""
    return scaled(1 / np.maximum(matrix.sum(axis=1), 1e-9)) @ matrix


def marked(matrix: sparse.csr_matrix, row: int) -> Ints:
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]


def _reached(onward: sparse.csr_matrix, concepts: Ints) -> set[int]:
    found: set[int] = set()
    fresh = set(map(int, concepts))
    while fresh:
        found |= fresh
        fresh = {other for concept in fresh for other in marked(onward, concept).tolist()} - found
    return found
