"""What the related links say of a pair of concepts, the pair's own link left out."""

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.label_index import links as link_rows
from graphsvc_plugins._shared.neighbours import paired, strongest, values_at
from graphsvc_plugins.advice.usage import Numbers, Usage

#: A concept with more children or links says little, and would cost their square.
CROWD = 60
#: Rounding removes what subtracting a pair's own link leaves behind, which would give it away.
DECIMALS = 4


class LinkNetwork:
    def __init__(
        self,
        usage: Usage,
        links: Numbers,
        traits: list[sparse.csr_matrix],
        alike: sparse.csr_matrix,
    ) -> None:
        one_way = link_rows(links[links[:, 0] != links[:, 1]], len(usage.uses))
        self.links = (one_way + one_way.T).tocsr()
        self._degrees = self.links.getnnz(axis=1)
        self._traits = traits
        self._shared_links = self.links @ _damping(self._degrees) @ self.links
        kin = usage.parents + _damping(usage.children.getnnz(axis=1)) @ usage.children
        self._to_kin = self.links @ kin
        self._to_alike = self.links @ alike.T

    def candidates(self, count: int) -> list[sparse.csr_matrix]:
        fewer = max(count // 2, 1)
        return [
            strongest(self._shared_links, count + 1),
            strongest(self._to_kin, fewer),
            strongest(self._to_alike, fewer),
        ]

    def features(self, first: Numbers, second: Numbers, is_linked: Numbers) -> list[Numbers]:
        degrees, shared = self._degrees, values_at(self._shared_links, first, second)
        columns = [shared, *relative(shared, first, second, shared > 0)]
        columns += either_way(degrees[first] - is_linked, degrees[second] - is_linked)
        for reach in (self._to_kin, self._to_alike):
            columns += either_way(values_at(reach, first, second), values_at(reach, second, first))
        for traits in self._traits:
            columns += self._by_trait(traits, first, second, is_linked)
        return columns

    def _by_trait(
        self, traits: sparse.csr_matrix, first: Numbers, second: Numbers, is_linked: Numbers
    ) -> list[Numbers]:
        """Links among the concepts that share a trait, a family or a word, with either end."""
        weighted = traits @ diagonal(1 / (traits.getnnz(axis=0) + 1))
        own = np.asarray(weighted.sum(axis=1)).ravel()
        common = np.zeros(len(first))  # only a link needs correcting
        linked = np.flatnonzero(is_linked)
        common[linked] = paired(weighted, traits, first[linked], second[linked])
        reached = self.links @ traits
        habit = weighted @ (traits.T @ self._degrees) - own * self._degrees
        between = _through(weighted, (traits.T @ reached).tocsr(), first, second)
        columns = [
            between - is_linked * own[first] * own[second] - common**2,
            *either_way(habit[first] - common, habit[second] - common),
            *either_way(
                _at_rows(reached, first, weighted, second) - is_linked * own[second],
                _at_rows(reached, second, weighted, first) - is_linked * own[first],
            ),
        ]
        return [np.round(column, DECIMALS) for column in columns]


def _at_rows(
    wide: sparse.csr_matrix, rows: Numbers, narrow: sparse.csr_matrix, others: Numbers
) -> Numbers:
    """As `paired`, at a cost that depends on the short rows of `narrow` alone."""
    entries = narrow[others].tocoo()
    products = entries.data * values_at(wide, rows[entries.row], entries.col)
    return np.bincount(entries.row, products, len(rows))


def _through(
    traits: sparse.csr_matrix, table: sparse.csr_matrix, first: Numbers, second: Numbers
) -> Numbers:
    """traits[first] @ table @ traits[second], pair by pair."""
    entries = traits[first].tocoo()
    products = entries.data * _at_rows(table, entries.col, traits, second[entries.row])
    return np.bincount(entries.row, products, len(first))


def either_way(one: Numbers, other: Numbers) -> list[Numbers]:
    """A link has no direction, so the order of its ends must not matter."""
    return [np.minimum(one, other), np.maximum(one, other)]


def relative(values: Numbers, first: Numbers, second: Numbers, counts: Numbers) -> list[Numbers]:
    """As a share of each end's best among the pairs that count."""
    best = np.full(second.max(initial=0) + 1, 1e-9, values.dtype)
    for end in (first, second):
        np.maximum.at(best, end[counts], values[counts])
    return either_way(values / best[first], values / best[second])


def _damping(counts: Numbers) -> sparse.dia_matrix:
    return diagonal((counts <= CROWD) / np.sqrt(np.maximum(counts, 1)))


def diagonal(values: Numbers) -> sparse.dia_matrix:
    return sparse.diags(values.astype(np.float32))
