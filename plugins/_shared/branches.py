"""Documents by branch: a document is in a branch if it holds any concept at or below it."""

from collections.abc import Iterator

from scipy import sparse

from graphsvc import Hierarchy

DOCUMENTS_AT_A_TIME = 50_000  # the product is many times the size of the annotations


def by_branch(
    documents: sparse.csr_matrix, hierarchy: Hierarchy
) -> Iterator[tuple[slice, sparse.csr_matrix]]:
    """Blocks of rows, each with a 1 for every branch that its document is in."""
    ancestors = hierarchy.descendants.T.tocsr()[:-1]
    for start in range(0, documents.shape[0], DOCUMENTS_AT_A_TIME):
        rows = slice(start, start + DOCUMENTS_AT_A_TIME)
        block = documents[rows] @ ancestors
        block.data[:] = 1
        yield rows, block
