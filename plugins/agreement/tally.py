"""Where two indexings of the same documents agree, column by column."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Floats, Ints

EXAMPLES = 3
SURE = 1.96  # standard deviations


class Tally:
    """Columns are concepts or branches. Documents come in blocks, since branches are bulky."""

    def __init__(self, size: int) -> None:
        self.agreed, self.extra, self.missed = np.zeros((3, size), np.int64)
        #: By "extra" or "missed" and column, the first documents with that fault.
        self.examples: dict[tuple[str, int], list[int]] = defaultdict(list)

    def add(self, judged: sparse.csr_matrix, right: sparse.csr_matrix, start: int = 0) -> None:
        self.agreed += judged.multiply(right).getnnz(axis=0)
        for name, counts, faults in (
            ("extra", self.extra, (judged > right).tocsc()),
            ("missed", self.missed, (right > judged).tocsc()),
        ):
            found = faults.getnnz(axis=0)
            for column in np.flatnonzero((found > 0) & (counts < EXAMPLES)).tolist():
                wanted = min(found[column], EXAMPLES - counts[column])
                rows = faults.indices[faults.indptr[column] :][:wanted]
                self.examples[name, column] += (start + rows).tolist()
            counts += found

    @property
    def precision(self) -> Floats:
        return _share(self.agreed, self.agreed + self.extra)

    @property
    def recall(self) -> Floats:
        return _share(self.agreed, self.agreed + self.missed)

    def worst_first(self) -> Ints:
        """The used columns, by the share of faults that they surely have: Wilson's lower bound.

        The share itself would put first the thousands that are wrong in their only document.
        """
        used = np.flatnonzero(self.agreed + self.extra + self.missed)
        wrong, right = (self.extra + self.missed)[used], self.agreed[used]
        spread = SURE * np.sqrt(wrong * right / (wrong + right) + SURE**2 / 4)
        surely = (wrong + SURE**2 / 2 - spread) / (wrong + right + SURE**2)
        return used[np.lexsort((right, -surely.round(12)))]


def _share(part: Ints, whole: Ints) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
