"""Which branches a concept belongs to, judging by its partners and by its label."""

import numpy as np
from scipy import sparse

from graphsvc_plugins.advice.usage import Numbers, Usage, best

FEWEST_USES = 8  # documents; with fewer, one series of them decides
MOST_CONCEPTS = 5000  # the most used, which bounds the work
SMALLEST_AREA = 20  # concepts; lets a tiny thesaurus have areas
AREA_SHARE = 1 / 6  # of all concepts: the largest part that counts as one area
COMMON_STEM = 500  # labels; a stem in more says little, and would cost their square
SMALLEST_PRIOR = 0.003  # keeps one stray tie to a tiny branch from counting as proof
AREA_PRIOR = 5  # the weight of "as usual" in an area's cohesion: that of one concept used 25 times
FULL_COHESION = 0.8  # of the usual; subject areas vary this much among themselves
SINGLE_MEETING_DOUBT = 0.7  # the discount on a pair seen once; it falls with the root of the count
LABEL_RESERVE = 0.5  # keeps one faintly like label from becoming a share of 100%


class Belonging:
    """Each matrix has a row for each of `concepts`, and a column for each branch's top.

    Evidence is s log(s / p): a branch holds the share s of the concept's ties, and p of all.
    """

    def __init__(self, usage: Usage) -> None:
        self.usage = usage
        is_judged = (usage.uses >= FEWEST_USES) & usage.in_use & (usage.parents.getnnz(axis=1) > 0)
        self.concepts = np.array(best(usage.uses * is_judged, MOST_CONCEPTS), int)
        self.is_small = usage.sizes <= max(AREA_SHARE * usage.in_use.sum(), SMALLEST_AREA)
        below = usage.below.astype(np.float32)
        above = below.T.tocsr()
        self.homes = above[self.concepts]

        ties, totals = self._ties()
        priors = below @ totals / max(totals.sum(), 1e-9) + SMALLEST_PRIOR
        is_branch = usage.sizes > 1
        branches = above @ sparse.diags(is_branch.astype(np.float32))
        self.ties = _shares(ties - ties.multiply(below[self.concepts]), 1e-9)
        self.shares = self.ties @ branches
        self.by_partners = _evidence(self.shares, priors)

        alike = self._alike_labels()
        alike = _shares(alike - alike.multiply(below[self.concepts]), LABEL_RESERVE)
        self.by_label = _evidence(
            alike @ branches, usage.sizes / max(usage.in_use.sum(), 1) + SMALLEST_PRIOR
        )

    def at_home(self, evidence: sparse.csr_matrix) -> Numbers:
        return row_maxima(evidence.multiply(self.homes))[1]

    def share_at_home(self) -> float:
        """Of the concepts, those whose partners point most to a branch that they are in."""
        abroad = row_maxima(self.by_partners - self.by_partners.multiply(self.homes))[1]
        return np.count_nonzero(self.at_home(self.by_partners) > abroad) / max(len(abroad), 1)

    def siblings_at_home(self) -> Numbers:
        """The mean evidence that its siblings have for their own branches."""
        family = self.usage.parents[self.concepts].astype(float)
        own = self.at_home(self.by_partners)
        others = family @ (family.T @ np.ones(len(own))) - family.getnnz(axis=1)
        return (family @ (family.T @ own) - family.getnnz(axis=1) * own) / np.maximum(others, 1)

    def cohesion(self) -> Numbers:
        """For every concept, 1 if its area's concepts keep together as usual; less in a facet."""
        usage, is_small = self.usage, self.is_small
        areas = usage.below[is_small & (usage.parents @ is_small.astype(int) == 0)].astype(float)
        own, weights = self.at_home(self.by_partners), np.sqrt(usage.uses[self.concepts])
        usual = own @ weights / max(weights.sum(), 1) + 1e-9
        judged = areas[:, self.concepts]
        ratios = (judged @ (own * weights) / usual + AREA_PRIOR) / (judged @ weights + AREA_PRIOR)
        found = row_maxima(areas.T @ sparse.diags(ratios))[1]
        return np.where(is_small, np.minimum(found / FULL_COHESION, 1) ** 2, 1)

    def _ties(self) -> tuple[sparse.csr_matrix, Numbers]:
        """Meetings beyond chance; those seen once, or with a ubiquitous partner, count less."""
        usage = self.usage
        pairs = usage.together[self.concepts].tocoo()
        partner_uses = usage.uses[pairs.col].astype(np.float32)
        expected = usage.uses[self.concepts][pairs.row] * partner_uses / max(usage.documents, 1)
        weights = (pairs.data - expected) / np.sqrt(partner_uses)
        weights *= 1 - SINGLE_MEETING_DOUBT / np.sqrt(pairs.data)
        kept = weights > 0
        ties = sparse.csr_matrix((weights[kept], (pairs.row[kept], pairs.col[kept])), pairs.shape)
        return ties, np.asarray(ties.sum(axis=0)).ravel()

    def _alike_labels(self) -> sparse.csr_matrix:
        wordings = self.usage.wordings
        is_telling = sparse.diags((wordings.getnnz(axis=0) <= COMMON_STEM).astype(float))
        return (wordings[self.concepts] @ is_telling @ wordings.T).power(2)


def row_maxima(matrix: sparse.spmatrix) -> tuple[Numbers, Numbers]:
    """The column and value of each row's largest entry; 0 and 0 for a row with none above 0."""
    entries = sparse.csr_matrix(matrix).tocoo()
    values = np.zeros(entries.shape[0])
    np.maximum.at(values, entries.row, entries.data)
    columns = np.zeros(entries.shape[0], int)
    is_largest = (entries.data == values[entries.row]) & (entries.data > 0)
    np.maximum.at(columns, entries.row[is_largest], entries.col[is_largest])
    return columns, values


def _shares(matrix: sparse.csr_matrix, reserve: float) -> sparse.csr_matrix:
    return (sparse.diags(1 / (np.asarray(matrix.sum(axis=1)).ravel() + reserve)) @ matrix).tocsr()


def _evidence(shares: sparse.csr_matrix, priors: Numbers) -> sparse.csr_matrix:
    evidence = shares.tocsr(copy=True)
    evidence.data *= np.log(np.maximum(evidence.data / priors[evidence.indices], 1))
    evidence.eliminate_zeros()
    return evidence
