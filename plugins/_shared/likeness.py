"""How alike labels are in spelling, in any script, with no dictionary."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Ints

#: Runs of three to five letters catch stems, endings and the parts of compounds.
GRAM_SIZES = (3, 4, 5)
_ACCENTS = re.compile("[\u0300-\u036f\u064b-\u065f]")
_PUNCTUATION = re.compile(r"[\x00-/:-@\[-`{-\xbf\u060c\u2000-\u206f\u3000-\u3003\u30fb]+")
_FIRST_IDEOGRAPH = 0x2E80
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)


def folded(text: str) -> str:
    """The words of a text, without case, accents or punctuation."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return _PUNCTUATION.sub(" ", text.casefold()).strip()


class Spelling:
    """Texts as unit rows of letter runs, weighted by their rarity among these texts (TF-IDF)."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.folded = list(map(folded, texts))
        self._grams, counts = _gram_counts(self.folded)
        holders = np.bincount(counts.indices, minlength=len(self._grams))
        self._rarity = np.log((len(texts) + 1) / (np.append(holders, 1) + 1)) + 1
        self.rows = unit_rows(counts @ sparse.diags(self._rarity[:-1]))

    def of(self, texts: Sequence[str]) -> sparse.csr_matrix:
        """Rows for other texts. Runs that `rows` lacks count as a difference from all of them."""
        grams, counts = _gram_counts(list(map(folded, texts)))
        _, theirs, ours = np.intersect1d(grams, self._grams, True, return_indices=True)
        rarity = np.full(len(grams), self._rarity[-1])
        rarity[theirs] = self._rarity[ours]
        known = sparse.csr_matrix(
            (np.ones(len(ours), np.float32), (theirs, ours)), shape=(len(grams), len(self._grams))
        )
        return unit_rows(counts @ sparse.diags(rarity)) @ known


def unit_rows(matrix: sparse.spmatrix) -> sparse.csr_matrix:
    rows = sparse.csr_matrix(matrix, dtype=np.float32, copy=True)
    squares = sparse.csr_matrix((rows.data**2, rows.indices, rows.indptr), shape=rows.shape)
    lengths = np.sqrt(squares @ np.ones(rows.shape[1], np.float32))
    rows.data /= np.repeat(np.maximum(lengths, 1e-12), np.diff(rows.indptr))
    return rows


def _gram_counts(texts: Sequence[str]) -> tuple[Ints, sparse.csr_matrix]:
    """The hashes of all runs within words, ascending, and which texts hold each."""
    numbers: dict[str, int] = {}
    worded = [[numbers.setdefault(word, len(numbers)) for word in text.split()] for text in texts]
    starts = np.cumsum([0, *map(len, worded)])
    words = np.array([number for row in worded for number in row], np.int32)
    uses = sparse.csr_matrix(
        (np.ones(len(words), np.float32), words, starts), shape=(len(texts), len(numbers))
    )
    joined = "".join(f" {word} " for word in numbers).encode("utf-32-le", "replace")
    letters = np.frombuffer(joined, np.uint32).astype(np.uint64)
    owners = np.repeat(np.arange(len(numbers)), [len(word) + 2 for word in numbers])
    # An ideograph says as much as several letters, so it takes three places in a run.
    widths = np.where(letters >= _FIRST_IDEOGRAPH, 3, 1)
    letters, owners = np.repeat(letters, widths), np.repeat(owners, widths)
    hashes, holders, running = [], [], letters
    for size in range(2, max(GRAM_SIZES) + 1):
        running = running[:-1] * _HASH_FACTOR + letters[size - 1 :]
        if size in GRAM_SIZES:
            in_one_word = owners[: len(running)] == owners[size - 1 :]
            hashes.append(running[in_one_word])
            holders.append(owners[size - 1 :][in_one_word])
    grams, columns = np.unique(np.concatenate(hashes), return_inverse=True)
    of_words = sparse.csr_matrix(
        (np.ones(len(columns), np.float32), (np.concatenate(holders), columns)),
        shape=(len(numbers), len(grams)),
    )
    counts = uses @ of_words
    counts.data[:] = 1
    return grams, counts
