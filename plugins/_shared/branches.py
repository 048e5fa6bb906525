"""Documents by branch: a document is in a branch if it holds any concept at or below it."""

from collections.abc import Iterator
from typing import Any

from scipy import sparse

from graphsvc import ConceptGraph, Hierarchy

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


def unnested(graph: ConceptGraph, listed: list[dict[str, Any]], most: int) -> list[dict[str, Any]]:
    """The first few branches of a result; one above or below them would mostly repeat them."""
    below = graph.hierarchy.descendants
    shown: dict[int, dict[str, Any]] = {}
    for entry in listed:
        if len(shown) == most:
            break
        branch = graph.thesaurus.by_uri[entry["uri"]]
        if not any(below[branch, other] or below[other, branch] for other in shown):
            shown[branch] = entry
    return list(shown.values())
