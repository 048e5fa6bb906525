"""The one acyclic view of the broader links that every plugin shares."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc.model.arrays import Bools, Ints

OUTSIDE = -1


class Hierarchy:
    """The broader links without cycles, under one root.

    Arrays have `size` rows: one for each concept, and a last one for the artificial root, which is
    used only where the thesaurus has several top concepts.
    """

    def __init__(self, concept_count: int, broader: Ints, members: Ints) -> None:
        self.size = concept_count + 1
        closes_cycle = _links_closing_cycles(concept_count, broader)
        kept = broader[~closes_cycle]
        #: Rows of (child, parent) left out to break cycles.
        self.cut: Ints = broader[closes_cycle]
        #: Concepts without a parent.
        self.tops: Ints = np.setdiff1d(members, kept[:, 0])
        self.artificial_root = len(self.tops) != 1
        self.root = concept_count if self.artificial_root else int(self.tops[0])
        if self.artificial_root:
            kept = np.vstack([kept, np.c_[self.tops, np.full(len(self.tops), self.root)]])
        #: Rows of (child, parent), those to the artificial root included.
        self.links: Ints = kept.astype(np.int32)
        #: The concepts in the hierarchy: all but the deprecated ones with no link and no use.
        self.members = members

    @cached_property
    def children(self) -> sparse.csr_matrix:
        """Row p marks the children of p."""
        return _adjacency(self.links[:, ::-1], self.size)

    @cached_property
    def descendants(self) -> sparse.csr_matrix:
        """Row c marks c and everything below it, once."""
        reach = self.children + sparse.identity(self.size, bool, "csr")
        while (further := reach @ reach).nnz > reach.nnz:
            reach = further
        reach.sort_indices()
        return reach

    @cached_property
    def tree_parents(self) -> Ints:
        """Each concept's parent in the spanning tree; -1 for the root and for non-members.

        Of several parents it is the one nearest the root, passing over any that is an ancestor of
        another.
        """
        below = self.descendants > sparse.identity(self.size, bool, "csr")
        direct = self.children > below @ self.children
        direct.sort_indices()
        _, parents = _csgraph().breadth_first_order(direct, self.root)
        return np.maximum(parents, OUTSIDE)

    @cached_property
    def depths(self) -> Ints:
        """Steps from the root in the spanning tree; -1 for non-members."""
        child = np.flatnonzero(self.tree_parents != OUTSIDE)
        tree = _adjacency(np.c_[self.tree_parents[child], child], self.size)
        steps = _csgraph().dijkstra(tree, indices=self.root, unweighted=True)
        return np.where(np.isfinite(steps), steps, OUTSIDE).astype(np.int32)

    @cached_property
    def branches(self) -> Ints:
        """The child of the root that each concept lies under in the spanning tree, or -1."""
        branch = np.where(self.depths > 1, self.tree_parents, np.arange(self.size))
        while not np.array_equal(higher := branch[branch], branch):
            branch = higher
        return np.where(self.depths > 0, branch, OUTSIDE)


def _adjacency(pairs: Ints, size: int) -> sparse.csr_matrix:
    return sparse.csr_matrix((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(size, size))


def _links_closing_cycles(size: int, broader: Ints) -> Bools:
    """Walk down each tangle from where the hierarchy enters it, marking links that lead back."""
    _, tangle = _csgraph().connected_components(_adjacency(broader, size), connection="strong")
    inside = tangle[broader[:, 0]] == tangle[broader[:, 1]]
    below: dict[int, list[tuple[int, int]]] = {}
    for link in np.flatnonzero(inside).tolist():
        child, parent = broader[link].tolist()
        below.setdefault(parent, []).append((child, link))
    has_outer_parent = np.zeros(size, bool)
    has_outer_parent[broader[~inside, 0]] = True

    closes = np.zeros(len(broader), bool)
    on_path: dict[int, bool] = {}
    for start in sorted(below, key=lambda concept: (not has_outer_parent[concept], concept)):
        if start in on_path:
            continue
        on_path[start] = True
        path = [(start, iter(below[start]))]
        while path:
            concept, onward = path[-1]
            step = next(onward, None)
            if step is None:
                on_path[concept] = False
                path.pop()
            elif step[0] in on_path:
                closes[step[1]] = on_path[step[0]]
            else:
                on_path[step[0]] = True
                path.append((step[0], iter(below[step[0]])))
    return closes


def _csgraph() -> Any:
    """It brings all of SciPy's linear algebra, which a bare network's commands never need."""
    from scipy.sparse import csgraph

    return csgraph
