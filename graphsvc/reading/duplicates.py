"""Records that are one document: they share an id, and their titles do not differ."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from graphsvc.model.annotations import Documents
from graphsvc.reading.tables import column_key
from graphsvc.reading.wording import counted, quoted, some

_COMPARED_LETTERS = 30  # databases differ on subtitles and translations


class Duplicates:
    def __init__(self, documents: Documents, keys: Sequence[str]) -> None:
        """A record with an empty key repeats no other."""
        self._documents = documents
        self.repeats: list[tuple[int, int]] = []  # a row, and the earlier one that it repeats
        self.clashes: list[tuple[int, int]] = []  # the same, for another document with its id
        first: dict[str, int] = {}
        others: dict[tuple[int, str], int] = {}
        for row, key in enumerate(keys):
            if not key or (earlier := first.setdefault(key, row)) == row:
                continue
            title, known = (column_key(documents.titles[at]) for at in (row, earlier))
            shared = min(len(title), len(known))
            is_same = (
                title == known
                or not shared
                or (shared >= _COMPARED_LETTERS and title[:shared] == known[:shared])
            )
            twin = earlier if is_same else others.setdefault((earlier, title), row)
            (self.clashes if twin == row else self.repeats).append(
                (row, earlier if twin == row else twin)
            )
        targets = np.arange(len(keys))
        if self.repeats:
            rows, twins = np.array(self.repeats).T
            targets[rows] = twins
        #: The records that stand for a document, and the document of each record.
        self.kept, self.targets = np.unique(targets, return_inverse=True)

    def merged_rows(self, matrix: sparse.csr_matrix) -> sparse.csr_matrix:
        """A document holds what any of its records holds."""
        if not self.repeats:
            return matrix
        cells = matrix.tocoo()
        shape = (len(self.kept), matrix.shape[1])
        return sparse.csr_matrix((cells.data, (self.targets[cells.row], cells.col)), shape)

    def merged_documents(self, documents: Documents) -> Documents:
        if not self.repeats and not self.clashes:
            return documents
        ids, titles, links = list(documents.ids), list(documents.titles), list(documents.links)
        years = documents.years.copy()
        for number, (row, _) in enumerate(self.clashes, 2):
            ids[row] = f"{ids[row]} ({number})"
        for row, twin in self.repeats:
            titles[twin], links[twin] = titles[twin] or titles[row], links[twin] or links[row]
            years[twin] = years[twin] or years[row]
        kept = self.kept.tolist()
        ids, titles, links = ([column[row] for row in kept] for column in (ids, titles, links))
        return Documents(ids, titles, years[self.kept], links)

    def in_words(self, place: Callable[[int], str]) -> list[str]:
        def examples(pairs: list[tuple[int, int]]) -> str:
            ids = self._documents.ids
            listed = (
                f"{quoted(ids[row])} in {place(twin)} and {place(row)}" for row, twin in pairs
            )
            return some(listed, between="; ")

        sentences = []
        if self.repeats:
            sentences.append(
                f"{counted(len(self.repeats), 'duplicate record')} counted once, with the keywords "
                f"of all copies: {examples(self.repeats)}."
            )
        if self.clashes:
            sentences.append(
                f"{counted(len(self.clashes), 'record')} with a duplicate id but another title, "
                f"kept as separate documents: {examples(self.clashes)}."
            )
        return sentences
