"""The labels of a thesaurus, ready to be compared with terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc import Progress
from graphsvc_plugins._shared.arrays import Bools, Ints
from graphsvc_plugins._shared.language_model import label_vectors
from graphsvc_plugins._shared.likeness import Spelling
from graphsvc_plugins._shared.neighbours import Rows, nearest


@dataclass(frozen=True)
class Terms:
    """Texts with their rows in each sense: "spelling", and with a model "meaning"."""

    texts: list[str]
    rows: dict[str, Rows]

    def take(self, at: Ints) -> "Terms":
        texts = [self.texts[row] for row in at]
        return Terms(texts, {sense: rows[at] for sense, rows in self.rows.items()})


class LabelIndex:
    """Row c of `labels` is the name of concept c. Other labels in the same language follow."""

    def __init__(
        self, thesaurus: Any, model: str | None = None, progress: Progress | None = None
    ) -> None:
        self.thesaurus, self.model, self.size = thesaurus, model, len(thesaurus)
        labels, own = thesaurus.labels, thesaurus.language.partition("-")[0]
        #: A concept without a label is shown by its URI, which must not count as one.
        self.is_labelled = np.bincount(labels.concepts, minlength=self.size) > 0
        names = [
            name if has else "" for name, has in zip(thesaurus.names, self.is_labelled, strict=True)
        ]
        others = [
            (concept, text)
            for concept, language, text in zip(
                labels.concepts.tolist(), labels.languages, labels.texts, strict=True
            )
            if language.partition("-")[0] in (own, "") and text != names[concept]
        ]
        self.owners = np.array([*range(self.size), *(concept for concept, _ in others)], int)
        texts = names + [text for _, text in others]
        self.spelling = Spelling(texts)
        self.labels = Terms(texts, {"spelling": self.spelling.rows})
        if model:
            self.labels.rows["meaning"] = label_vectors(model, texts, progress)

    def terms(self, texts: Sequence[str]) -> Terms:
        rows: dict[str, Rows] = {"spelling": self.spelling.of(texts)}
        if self.model:
            rows["meaning"] = label_vectors(self.model, texts)
        return Terms(list(texts), rows)

    def names(self, concepts: Ints) -> Terms:
        return self.labels.take(concepts)

    def alike_labels(self, terms: Terms, sense: str, count: int, among: Bools) -> sparse.coo_matrix:
        """Terms by labels: each term's nearest ones, of the concepts that `among` marks."""
        searched = np.flatnonzero((among & self.is_labelled)[self.owners])
        found = nearest(terms.rows[sense], self.labels.rows[sense][searched], count).tocoo()
        shape = (len(terms.texts), len(self.owners))
        return sparse.coo_matrix((found.data, (found.row, searched[found.col])), shape)

    def by_concept(self, of_labels: sparse.coo_matrix) -> sparse.csr_matrix:
        """A concept is as alike as the most alike of its labels."""
        cells = of_labels.row.astype(np.int64) * self.size + self.owners[of_labels.col]
        order = np.argsort(cells, kind="stable")
        cells, starts = np.unique(cells[order], return_index=True)
        best = np.maximum.reduceat(of_labels.data[order], starts)
        return sparse.csr_matrix((best, divmod(cells, self.size)), (of_labels.shape[0], self.size))


def links(pairs: Ints, size: int) -> sparse.csr_matrix:
    """Row a marks every b of the pairs (a, b)."""
    return sparse.csr_matrix((np.ones(len(pairs), np.float32), tuple(pairs.T)), shape=(size, size))
