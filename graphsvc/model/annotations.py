"""Documents, and the concepts that people or the matcher gave them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from graphsvc.model.arrays import Ints
from graphsvc.model.stored_text import DocumentText

NO_YEAR = 0
UNRESOLVED = -1


@dataclass(frozen=True, eq=False)
class Documents:
    """One row a document. A missing title or link is "", and a missing year is 0."""

    ids: list[str]
    titles: list[str]
    years: Ints
    links: list[str]

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, rows: Ints) -> "Documents":
        ids, titles, links = (
            [column[row] for row in rows.tolist()] for column in (self.ids, self.titles, self.links)
        )
        return replace(self, ids=ids, titles=titles, years=self.years[rows], links=links)

    def describe(self, row: int) -> dict[str, str | int | None]:
        return {
            "id": self.ids[row],
            "title": self.titles[row] or None,
            "year": int(self.years[row]) or None,
            "link": self.links[row] or None,
        }


@dataclass(frozen=True, eq=False)
class AnnotationSet:
    """A named documents-by-concepts matrix, with the terms behind it.

    A term is a keyword or URI as the corpus wrote it or, in a matched set, the label found.
    """

    name: str
    kind: str  # "assigned", "matched", or "table": a document is then one answer to one question
    documents: Documents
    terms: list[str]
    term_matrix: sparse.csr_matrix  # documents by terms
    term_concepts: Ints  # the concept of each term, or -1
    concept_count: int
    stored_text: tuple[DocumentText, ...] = ()  # one for each file whose text was kept

    def texts(self) -> Iterator[tuple[Ints, list[str]]]:
        """Blocks of document rows, with their text: the title, " . ", and the abstract.

        Each document comes once at most. Only one block is in memory at a time.
        """
        is_given = np.zeros(len(self.documents), bool)
        for source in self.stored_text:
            start = 0
            for texts in source.stored.blocks():
                rows, start = source.rows[start : start + len(texts)], start + len(texts)
                filled = np.flatnonzero([bool(text.strip(" .")) for text in texts])
                first = np.sort(filled[np.unique(rows[filled], return_index=True)[1]])
                new = first[~is_given[rows[first]]]
                is_given[rows[new]] = True
                if len(new):
                    yield rows[new], [texts[at] for at in new.tolist()]

    def of_years(self, span: str | None) -> "AnnotationSet":
        """The documents of "2015", "2010-2015", "2010-" or "-2015", without their stored text."""
        if not span:
            return self
        ends, years = re.split(r"\D+", span), self.documents.years
        rows = np.flatnonzero((years >= int(ends[0] or 1)) & (years <= int(ends[-1] or 9999)))
        return replace(
            self,
            documents=self.documents.take(rows),
            term_matrix=self.term_matrix[rows],
            stored_text=(),
        )

    @cached_property
    def matrix(self) -> sparse.csr_matrix:
        """Documents by concepts: 1 where the document holds the concept."""
        known = np.flatnonzero(self.term_concepts != UNRESOLVED)
        concept_of_term = sparse.csr_matrix(
            (np.ones(len(known), np.int32), (known, self.term_concepts[known])),
            shape=(len(self.terms), self.concept_count),
        )
        matrix = self.term_matrix.astype(np.int32) @ concept_of_term
        matrix.data[:] = 1
        matrix.sort_indices()
        return matrix

    @cached_property
    def occurrences(self) -> Ints:
        """The number of documents that hold each concept."""
        return np.bincount(self.matrix.indices, minlength=self.concept_count)

    @cached_property
    def term_uses(self) -> Ints:
        """The number of documents that hold each term."""
        return self.term_matrix.getnnz(axis=0)

    def documents_of(self, concept: int) -> Ints:
        """The rows of the documents that hold a concept."""
        columns = self._by_concept
        return columns.indices[columns.indptr[concept] : columns.indptr[concept + 1]]

    @cached_property
    def _by_concept(self) -> sparse.csc_matrix:
        return self.matrix.tocsc()
