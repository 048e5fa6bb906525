"""The years of a set's documents, in few enough periods to draw."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from graphsvc import AnnotationSet
from graphsvc_plugins._shared.arrays import Floats, Ints

MOST_PERIODS = 60
LENGTHS = (1, 2, 5, 10, 20, 50, 100, 200)
#: Of a long span, this share of the documents at each end may be stray years, such as misprints.
STRAY_SHARE = 0.002


@dataclass(frozen=True)
class Periods:
    length: int
    firsts: Ints  # only periods with documents
    middles: Floats  # the mean year of each one's documents
    members: sparse.csc_matrix  # periods by documents
    strays: int

    @property
    def documents(self) -> Ints:
        return self.members.getnnz(axis=1)


def periods_of(annotations: AnnotationSet) -> Periods:
    """Of the documents with a year and a concept: the others could show no share."""
    years = annotations.documents.years.astype(int)
    dated = np.flatnonzero((years > 0) & (annotations.matrix.getnnz(axis=1) > 0))
    rows, length = dated, 1
    if len(dated) and np.ptp(years[dated]) >= MOST_PERIODS:
        first, last = np.quantile(years[dated], [STRAY_SHARE, 1 - STRAY_SHARE], method="nearest")
        rows = dated[(years[dated] >= first) & (years[dated] <= last)]
        length = next(each for each in LENGTHS if (last - first) // each < MOST_PERIODS)
    firsts, period = np.unique(years[rows] // length * length, return_inverse=True)
    members = sparse.csc_matrix(
        (np.ones(len(rows), np.int32), (period, rows)), (len(firsts), len(years))
    )
    middles = members @ years / members.getnnz(axis=1)
    return Periods(length, firsts, middles, members, len(dated) - len(rows))
