"""How a corpus uses the thesaurus, and the statistics that all kinds of advice share."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from graphsvc import AnnotationSet, ConceptGraph, Edit

Numbers = NDArray[Any]

Z = 1.645  # one-sided 95%
SAMPLE_DOCUMENTS = 3
PAIRED_CONCEPTS = 20_000
UNLIKELY = 0.01


@dataclass(frozen=True)
class Suggestion:
    concepts: Sequence[Any]  # vertices
    score: float
    reason: str
    evidence: dict[str, Any]
    edit: Edit | None = None
    about: list[str] | None = None  # where its concepts do not tell it from others


def share_bounds(hits: Any, trials: Any) -> tuple[Numbers, Numbers]:
    """Wilson's interval: 3 of 3 says much less than 300 of 300."""
    trials = np.maximum(trials, 1e-9)
    centre, whole = hits + Z * Z / 2, trials + Z * Z
    spread = Z * np.sqrt(np.maximum(hits * (trials - hits) / trials, 0) + Z * Z / 4)
    return (centre - spread) / whole, (centre + spread) / whole


def best(scores: Numbers, limit: int) -> list[int]:
    """The places of the highest positive scores."""
    positive = np.flatnonzero(scores > 0)
    return positive[np.argsort(-scores[positive], kind="stable")[:limit]].tolist()


def unit_rows(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    lengths = np.sqrt(np.asarray(matrix.multiply(matrix).sum(axis=1)).ravel())
    return (sparse.diags(1 / np.maximum(lengths, 1e-300)) @ matrix).tocsr()


def row_products(matrix: sparse.csr_matrix, first: Numbers, second: Numbers) -> Numbers:
    return np.asarray(matrix[first].multiply(matrix[second]).sum(axis=1)).ravel()


def cells(matrix: sparse.csr_matrix, rows: Numbers, columns: Numbers) -> Numbers:
    return np.asarray(matrix[rows, columns]).ravel() if len(rows) else np.zeros(0, matrix.dtype)


class Usage:
    def __init__(self, graph: ConceptGraph, annotations: AnnotationSet) -> None:
        self.graph, self.annotations = graph, annotations
        self.matrix, self.uses = annotations.matrix, annotations.occurrences
        self.documents = int(np.count_nonzero(self.matrix.getnnz(axis=1)))
        self.in_use = ~graph.thesaurus.deprecated
        hierarchy = graph.hierarchy
        self.below = hierarchy.descendants[:-1, :-1]
        self.children = hierarchy.children[:-1, :-1]
        self.parents = self.children.T.tocsr()
        self.sizes = self.below.getnnz(axis=1)
        self.uses_below = self.below @ self.uses

    def name(self, concept: Any) -> str:
        return f"'{self.graph.labels[concept]}'"

    def names(self, concepts: Iterable[Any], most: int = 3) -> str:
        listed = [self.name(concept) for concept in concepts]
        if len(listed) > most:
            listed[most:] = [f"{len(listed) - most:,} more"]
        return " and ".join(filter(None, [", ".join(listed[:-1]), *listed[-1:]]))

    def shared_documents(self, first: Any, second: Any) -> Numbers:
        return np.intersect1d(
            self.annotations.documents_of(first), self.annotations.documents_of(second)
        )

    def samples(self, rows: Numbers) -> list[dict[str, Any]]:
        return [self.annotations.documents.describe(row) for row in rows[:SAMPLE_DOCUMENTS]]

    @cached_property
    def is_paired(self) -> Numbers:
        is_paired = np.zeros(len(self.uses), np.int32)
        is_paired[best(self.uses * (self.uses > 1), PAIRED_CONCEPTS)] = 1
        return is_paired

    @cached_property
    def together(self) -> sparse.csr_matrix:
        """Shared documents of each two concepts, among the most used."""
        paired = self.matrix @ sparse.diags(self.is_paired, dtype=np.int32)
        counts = (paired.T @ paired).tocsr()
        return counts - sparse.diags(counts.diagonal(), dtype=counts.dtype)

    @cached_property
    def associated(self) -> sparse.csr_matrix:
        """For pairs that meet far more often than by chance, a cautious cosine."""
        pairs = self.together.tocoo()
        first, second, count = (
            values[pairs.data > 1] for values in (pairs.row, pairs.col, pairs.data)
        )
        product = self.uses[first] * self.uses[second].astype(float)
        expected = product / max(self.documents, 1)
        is_real = (count > 2 * expected) & (special.pdtrc(count - 1, expected) < UNLIKELY)
        cosine = (count - np.sqrt(count)) / np.sqrt(product)
        return sparse.csr_matrix((cosine[is_real], (first[is_real], second[is_real])), pairs.shape)

    @cached_property
    def profiles(self) -> sparse.csr_matrix:
        """Unit rows, alike for concepts that have the same partners."""
        return unit_rows(self.together @ sparse.diags(1 / np.sqrt(np.maximum(self.uses, 1))))

    @cached_property
    def wordings(self) -> sparse.csr_matrix:
        """Unit rows over the stems of each concept's label, in which rare stems weigh most."""
        stems: dict[str, int] = {}
        rows = [
            {stems.setdefault(stem, len(stems)) for stem in stems_of(label)}
            for label in self.graph.labels
        ]
        columns = [column for row in rows for column in sorted(row)]
        rarity = np.log((len(rows) + 1) / np.bincount(columns))
        ends = np.cumsum([0, *map(len, rows)])
        return unit_rows(
            sparse.csr_matrix((rarity[columns], columns, ends), (len(rows), len(stems)))
        )

    def in_one_line(self, first: Numbers, second: Numbers) -> Numbers:
        return cells(self.below, first, second) | cells(self.below, second, first)


def stems_of(label: str) -> list[str]:
    """The first letters of each word, which serve in most languages."""
    return [word[:6].removesuffix("s") for word in re.findall(r"\w+", label.casefold())]
