"""Every run of up to four words that recurs in the documents, and where each stands."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graphsvc import AnnotationSet, Folding, split_tokens

Numbers = NDArray[Any]

LONGEST = 4  # words; few labels are longer
FEWEST_DOCUMENTS = 4  # with fewer, how a phrase behaves cannot be told
#: Bytes of text, or about 12,000 abstracts. More is sampled, which bounds time and memory.
SAMPLE_BYTES = 16_000_000
TITLES_PER_BLOCK = 10_000
NONE = -1
_END, _END_OF_TITLE = "\x01", "\x02"
_QUALIFIER = re.compile(r"\s*[(<\[][^()<>\[\]]*[)>\]]")
_BETWEEN_PARTS = re.compile(r"[,:;/()]| - | & ")


def texts_of(corpus: AnnotationSet) -> Iterator[tuple[Numbers, list[str]]]:
    """Blocks of rows with their text; where none was kept, the titles."""
    if corpus.stored_text:
        yield from corpus.texts()
        return
    titles = corpus.documents.titles
    rows = np.flatnonzero(list(map(bool, titles)))
    for start in range(0, len(rows), TITLES_PER_BLOCK):
        block = rows[start : start + TITLES_PER_BLOCK]
        yield block, [titles[row] for row in block.tolist()]


def has_text(corpus: AnnotationSet) -> bool:
    return next(texts_of(corpus), None) is not None


class Phrases:
    """The documents, the labels and the notes as one row of tokens, in which phrases are numbered.

    A form is a token as written. A word is a form without its case and inflection. An occurrence
    is a phrase at a place in a document.
    """

    def __init__(self, corpus: AnnotationSet, thesaurus: Any, seed: int) -> None:
        self.corpus = corpus
        self.rows, texts, self.all_texts = _sample(corpus, seed)
        #: One entry for each way to write a label; a rank of 0 is a preferred label.
        self.label_concepts, self.label_ranks, self.label_texts = _labels(thesaurus)
        titled = [text.replace(" . ", f" {_END_OF_TITLE} ", 1) for text in texts]
        everything = [*titled, *self.label_texts, *thesaurus.notes.texts]
        self.form_at, self.forms, self.follows_space = _tokens(everything)
        self.size = len(self.form_at)

        base = Folding(thesaurus.language.partition("-")[0]).base
        numbers: dict[str, int] = defaultdict(count().__next__)
        word_of_form = np.array([numbers[base(form)] for form in self.forms], np.int32)
        self.words, self.word_at = list(numbers), word_of_form[self.form_at]
        self.is_word = np.array([word[:1].isalnum() for word in self.words])

        ends = np.flatnonzero(self.word_at == numbers[_END])  # the first token is one too
        self.text_at = np.repeat(np.arange(len(ends), dtype=np.int32), np.diff([*ends, self.size]))
        self.corpus_end = ends[len(texts)]
        label_ends = ends[len(texts) : len(texts) + len(self.label_texts) + 1]
        self.label_starts, self.label_lengths = label_ends[:-1] + 1, np.diff(label_ends) - 1
        #: For each text, the concept that it is a label of or a note on.
        self.owners = np.r_[
            [NONE] * len(texts), self.label_concepts, thesaurus.notes.concepts, NONE
        ]
        self.title_ends = np.append(ends[1:], self.size)
        marks = np.flatnonzero(self.word_at == numbers.get(_END_OF_TITLE, NONE))
        self.title_ends[self.text_at[marks]] = marks
        self._number_phrases()

    def _number_phrases(self) -> None:
        """A phrase can recur only if the one that lacks its last word does."""
        #: Row n - 1 holds the phrase of n words that starts at each token.
        self.phrase_at = np.full((LONGEST, self.size), NONE, np.int32)
        places = np.flatnonzero(self.is_word[self.word_at])
        keys, found, total = self.word_at[places].astype(np.int64), [], 0
        for length in range(1, LONGEST + 1):
            _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
            in_corpus = places < self.corpus_end
            holders = self.holders(groups[in_corpus], places[in_corpus], len(first))
            recurs = np.diff(holders.indptr) >= FEWEST_DOCUMENTS
            found.append((places[first[recurs]], holders[recurs]))
            places, groups = places[recurs[groups]], groups[recurs[groups]]
            self.phrase_at[length - 1, places] = total + np.cumsum(recurs)[groups] - 1
            total += recurs.sum()
            places = places[self.phrase_at[0, places + length] != NONE]
            shorter = self.phrase_at[length - 1, places].astype(np.int64)
            keys = shorter * len(self.words) + self.word_at[places + length]
        self.examples = np.concatenate([examples for examples, _ in found])  # a place of each
        self.lengths = np.repeat(np.arange(1, LONGEST + 1), [len(each) for each, _ in found])
        #: Phrases by sampled documents: how often each stands in each.
        self.counts = sparse.vstack([holders for _, holders in found], "csr")
        self.documents = np.diff(self.counts.indptr)

    def holders(self, phrases: Numbers, places: Numbers, size: int) -> sparse.csr_matrix:
        entries = np.ones(len(places), np.float32), (phrases, self.text_at[places])
        return sparse.csr_matrix(entries, shape=(size, len(self.rows)))

    def occurrences(self, start: int, end: int) -> tuple[Numbers, Numbers]:
        """The phrases that start within some tokens, and their places."""
        rows, places = np.nonzero(self.phrase_at[:, start:end] != NONE)
        return self.phrase_at[rows, places + start], places + start

    @cached_property
    def label_phrases(self) -> Numbers:
        """The phrase that each label is, if the documents use it."""
        fits = (self.label_lengths >= 1) & (self.label_lengths <= LONGEST)
        rows = np.where(fits, self.label_lengths - 1, 0)
        return np.where(fits, self.phrase_at[rows, self.label_starts], NONE)

    @cached_property
    def labels(self) -> Numbers:
        """The label of the best rank that each phrase is, if any."""
        order = np.argsort(self.label_ranks, kind="stable")
        order = order[self.label_phrases[order] != NONE]
        phrases, first = np.unique(self.label_phrases[order], return_index=True)
        labels = np.full(len(self.lengths), NONE)
        labels[phrases] = order[first]
        return labels

    @cached_property
    def concepts(self) -> Numbers:
        """The concept that each phrase names, if any."""
        return np.append(self.label_concepts, NONE)[self.labels]

    def words_of(self, phrase: int) -> list[str]:
        return self.words_from(self.examples[phrase], self.lengths[phrase])

    def words_from(self, start: int, length: int) -> list[str]:
        return [self.words[word] for word in self.word_at[start : start + length].tolist()]

    def spellings(self, wanted: Sequence[int]) -> list[set[tuple[str, ...]]]:
        """The forms in which the documents write each phrase."""
        found: dict[int, set[tuple[str, ...]]] = {phrase: set() for phrase in wanted}
        for length, at in enumerate(self.phrase_at[:, : self.corpus_end], 1):
            places = np.flatnonzero(np.isin(at, np.array(wanted, np.int32), kind="table"))
            rows = np.c_[at[places], self.form_at[places[:, None] + np.arange(length)]]
            for phrase, *forms in set(map(tuple, rows.tolist())):
                found[phrase].add(tuple(self.forms[form] for form in forms))
        return [found[phrase] for phrase in wanted]


def _sample(corpus: AnnotationSet, seed: int) -> tuple[Numbers, list[str], int]:
    """A random sample, thinned as the text streams by: its rows and texts, and of how many."""
    lots = np.random.default_rng(seed).random(len(corpus.documents))
    kept: dict[int, str] = {}
    share, size, seen = 1.0, 0, 0
    for rows, texts in texts_of(corpus):
        seen += len(rows)
        for at in np.flatnonzero(lots[rows] < share).tolist():
            kept[rows[at]] = texts[at]
            size += len(texts[at].encode(errors="replace"))
        while size > SAMPLE_BYTES:
            share *= 0.8
            kept = {row: text for row, text in kept.items() if lots[row] < share}
            size = sum(len(text.encode(errors="replace")) for text in kept.values())
    return np.array(list(kept), int), list(kept.values()), seen


def _labels(thesaurus: Any) -> tuple[Numbers, Numbers, list[str]]:
    """Ranks: 0 preferred, 1 other labels, 2 a part such as "Oxford" of "Oxford, Christ Church"."""
    table, rows = thesaurus.labels, []
    for concept, kind, text in zip(table.concepts.tolist(), table.kinds, table.texts, strict=True):
        rank = int(kind != "pref" or thesaurus.deprecated[concept])
        if not (_BETWEEN_PARTS.search(text) or _QUALIFIER.search(text)):
            rows.append((concept, rank, text))
            continue
        parts = _BETWEEN_PARTS.split(_QUALIFIER.sub("", text))
        rows.append((concept, rank, " ".join(parts[::-1]) if len(parts) <= 2 else text))
        rows += [(concept, 2, part) for part in _BETWEEN_PARTS.split(text) if part.strip()]
    concepts, ranks = (np.array([row[at] for row in rows], int) for at in (0, 1))
    return concepts, ranks, [row[2] for row in rows]


def _tokens(texts: Sequence[str]) -> tuple[Numbers, list[str], Numbers]:
    """The form at each place, the forms, and the places after a space.

    What stands between two spaces is split only the first time that it is seen.
    """
    chunks: dict[str, int] = defaultdict(count().__next__)
    joined = f" {_END} ".join(["", *(text.replace(_END, " ") for text in texts), "."])
    chunk_at = np.fromiter(map(chunks.__getitem__, joined.split()), np.int32)
    forms: dict[str, int] = defaultdict(count().__next__)
    split = [[forms[form] for form in split_tokens(chunk)] for chunk in chunks]
    sizes = np.array(list(map(len, split)))
    flat = np.array([form for each in split for form in each], np.int32)
    counts = sizes[chunk_at]
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    starts = np.repeat((np.cumsum(sizes) - sizes)[chunk_at], counts)
    return flat[starts + steps], list(forms), steps == 0
