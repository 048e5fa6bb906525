"""A preconditioner from ever coarser graphs."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from graphsvc_plugins.layouts.solver.forces import Points

TIGHT = 0.5  # a group is tight when at most this share of its members' weight leaves it


class MultilevelScaling:
    """Moves each concept by its force over its total weight, and each tight group likewise.

    Concepts that appear only together are bound far more to each other than to the rest. Scaled
    one by one, such a group would creep to its place over hundreds of steps.
    """

    def __init__(self, weights: sparse.csr_matrix) -> None:
        size = weights.shape[0]
        totals = np.asarray(weights.sum(axis=1)).ravel()
        self._own = np.repeat(1 / totals, 2).reshape(-1, 2)
        members = sparse.identity(size, format="csr")
        groups, gains = [members[:0]], [np.empty(0)]
        while weights.shape[0] > 3:
            merging = _with_strongest_partners(weights)
            if merging.shape[0] == 1:
                break
            inner_totals = merging @ totals
            weights = merging @ weights @ merging.T
            weights = (weights - sparse.diags(weights.diagonal())).tocsr()
            totals, members = np.asarray(weights.sum(axis=1)).ravel(), merging @ members
            is_tight = totals < TIGHT * inner_totals
            groups.append(members[is_tight])
            gains.append((1 / totals - 1 / inner_totals)[is_tight])
        self._gather = sparse.vstack(groups, format="csr")
        self._spread = (self._gather.T @ sparse.diags(np.concatenate(gains))).tocsc()

    def __call__(self, gradient: Points) -> Points:
        return self._own * gradient + self._spread @ (self._gather @ gradient)


def _with_strongest_partners(weights: sparse.csr_matrix) -> sparse.csr_matrix:
    """Rows are the groups that arise when each vertex joins its strongest partner."""
    size, starts = weights.shape[0], weights.indptr[:-1]
    strongest = np.repeat(np.maximum.reduceat(weights.data, starts), np.diff(weights.indptr))
    partners = np.maximum.reduceat(np.where(weights.data == strongest, weights.indices, -1), starts)
    ones, each = np.ones(size), np.arange(size)
    ties = sparse.csr_matrix((ones, (each, partners)), (size, size))
    return sparse.csr_matrix((ones, (csgraph.connected_components(ties, directed=False)[1], each)))
