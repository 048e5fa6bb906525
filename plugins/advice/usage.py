"""A thesaurus, how a corpus uses it, and the statistics that all kinds of advice share."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

from graphsvc import AnnotationSet, ConceptGraph, Edit, Progress
from graphsvc_plugins._shared.label_index import LabelIndex
from graphsvc_plugins._shared.languages import Languages
from graphsvc_plugins._shared.likeness import unit_rows
from graphsvc_plugins._shared.neighbours import values_at
from graphsvc_plugins.advice.phrases import Numbers, Phrases, has_text, texts_of
from graphsvc_plugins.advice.term_ranking import TermRanking, rank_phrases

Z = 1.645  # one-sided 95%
SAMPLE_DOCUMENTS = 3
PAIRED_CONCEPTS = 20_000  # bounds the table of meetings; rarer concepts meet too seldom to tell
UNLIKELY = 0.01  # a chance below this is not put down to chance
USES_PER_CONCEPT = 5  # with fewer on average, many concepts go unused by chance
WELL_USED = 10  # documents; with fewer, a share is too uncertain to act on
NAMESAKES_COMPARED = 10  # bounds the work where thousands are called "Other"
LETTERS_SAMPLED = 60  # of each text, to tell the corpus's language
STEM_LETTERS = 6  # enough to tell words apart, and few enough to drop most endings
_STEM = re.compile(rf"(\w{{1,{STEM_LETTERS}}})\w*")

T = TypeVar("T")


@dataclass(frozen=True)
class Suggestion:
    concepts: Sequence[Any]  # vertices
    score: float
    reason: str
    evidence: dict[str, Any]
    edit: Edit | None = None
    about: list[str] | None = None  # where its concepts do not tell it from others
    fields: dict[str, Any] = field(default_factory=dict)  # of its kind alone, for the result


@dataclass(frozen=True)
class Advice:
    """The suggestions of a kind that has its own account of how far to trust them."""

    suggestions: Iterable[Suggestion]
    note: str
    self_test: dict[str, Any] = field(default_factory=dict)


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


class Usage:
    """Without a corpus it has no documents, and every count is 0."""

    def __init__(
        self,
        graph: ConceptGraph,
        corpora: Sequence[AnnotationSet],
        model: str | None,
        seed: int,
        progress: Progress,
    ) -> None:
        self.graph, self.model, self.seed, self.progress = graph, model, seed, progress
        #: The first is judged by. Another serves for text where the first has none.
        self.corpora = corpora
        self.matrix = (
            corpora[0].matrix if corpora else sparse.csr_matrix((0, len(graph)), dtype=int)
        )
        self.uses = corpora[0].occurrences if corpora else np.zeros(len(graph), int)
        self.documents = int(np.count_nonzero(self.matrix.getnnz(axis=1)))
        self.in_use = ~graph.thesaurus.deprecated
        self.is_small_corpus = self.uses.sum() < USES_PER_CONCEPT * self.in_use.sum()
        hierarchy = graph.hierarchy
        self.below = hierarchy.descendants[:-1, :-1]
        self.children = hierarchy.children[:-1, :-1]
        self.parents = self.children.T.tocsr()
        self.sizes = self.below.getnnz(axis=1)
        self.uses_below = self.below @ self.uses
        self._done: dict[Any, Any] = {}

    def once(self, work: Callable[..., T], *arguments: Any) -> T:
        """`work(self, *arguments)`, kept for the other kinds that need it."""
        if (key := (work, *arguments)) not in self._done:
            self._done[key] = work(self, *arguments)
        return self._done[key]  # type: ignore[no-any-return]

    @property
    def annotations(self) -> AnnotationSet:
        return self.corpora[0]

    @property
    def matched(self) -> AnnotationSet | None:
        """The labels found in the text of the documents that people indexed."""
        return self.graph.sets.get(f"{self.annotations.name}:matched")

    @cached_property
    def index(self) -> LabelIndex:
        return LabelIndex(self.graph.thesaurus, self.model, self.progress)

    @cached_property
    def phrases(self) -> Phrases | None:
        if self.why_no_phrases:
            return None
        return Phrases(next(filter(has_text, self.corpora)), self.graph.thesaurus, self.seed)

    @cached_property
    def why_no_phrases(self) -> str:
        if (corpus := next(filter(has_text, self.corpora), None)) is None:
            return "The documents have no titles or abstracts, so only their keywords were read."
        thesaurus, (_, texts) = self.graph.thesaurus, next(texts_of(corpus))
        sample = [text[:LETTERS_SAMPLED] for text in texts]
        if (language := Languages(thesaurus).of_all(sample)) == thesaurus.language:
            return ""
        return (
            f"The documents seem to be in the language '{language}', and the labels in use are in "
            f"'{thesaurus.language}', so only keywords were read. To search the text too, load "
            f"again with --language {language}."
        )

    @cached_property
    def term_ranking(self) -> TermRanking:
        assert self.phrases is not None
        return rank_phrases(self.phrases, self.sizes == 1, self.seed)

    @cached_property
    def labels(self) -> list[str]:
        """Each concept's name, or "" where it is shown by its URI for lack of a label."""
        has_label = np.bincount(self.graph.thesaurus.labels.concepts, minlength=len(self.uses)) > 0
        return [name * has for name, has in zip(self.graph.labels, has_label.tolist(), strict=True)]

    @cached_property
    def _bearers(self) -> dict[str, list[int]]:
        bearers = defaultdict(list)
        for concept in np.flatnonzero(self.in_use).tolist():
            bearers[self.graph.labels[concept].casefold()].append(concept)
        return bearers

    def setting(self, concept: Any) -> int | None:
        """If others have its name: its parent, or its grandparent where only that differs."""
        labels, line = self.graph.labels, self._line(concept)
        bearers = self._bearers[labels[concept].casefold()]
        others = [self._line(other) for other in bearers[:NAMESAKES_COMPARED] if other != concept]
        if not others or not line:
            return None
        taken = {labels[above] for other in others for above in other}
        return next((above for above in line if labels[above] not in taken), line[0])

    def _line(self, concept: Any) -> list[int]:
        parents = self.parents[concept].indices[:1]
        return [*parents, *self.parents[parents].indices[:1]]

    def name(self, concept: Any) -> str:
        """In quotes, and with its setting if another concept has the same name."""
        labels, above = self.graph.labels, self.setting(concept)
        return f"'{labels[concept]}'" + ("" if above is None else f" (under '{labels[above]}')")

    @cached_property
    def _is_capitalised(self) -> bool:
        return 2 * sum(label[:1].isupper() for label in self.labels) > len(self.labels)

    @cached_property
    def _inner_words(self) -> Counter[str]:
        return Counter(word for label in self.labels for word in label.split()[1:])

    def as_label(self, text: str) -> str:
        """With the capitals that the thesaurus's labels have; "eROSITA" stays as it is."""
        (first, *others), seen = text.split(), self._inner_words
        if self._is_capitalised and first.islower():
            first = first[0].upper() + first[1:]
        lowered = [word.lower() if word.istitle() else word for word in others]
        return " ".join(
            [first, *(max(two, key=seen.__getitem__) for two in zip(others, lowered, strict=True))]
        )

    def uris(self, concepts: Iterable[Any]) -> list[str]:
        return [self.graph.uris[concept] for concept in concepts]

    def names(self, concepts: Iterable[Any], most: int = 3) -> str:
        listed = [self.name(concept) for concept in concepts]
        if len(listed) > most:
            listed[most:] = [f"{len(listed) - most:,} more"]
        return " and ".join(filter(None, [", ".join(listed[:-1]), *listed[-1:]]))

    def shared_documents(self, first: Any, second: Any) -> Numbers:
        if not self.documents:
            return np.zeros(0, int)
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
        from scipy import special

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
        return by_rarity(stem_rows(self.labels))

    def in_one_line(self, first: Numbers, second: Numbers) -> Numbers:
        return np.logical_or(
            values_at(self.below, first, second), values_at(self.below, second, first)
        )


def stems_of(label: str) -> list[str]:
    """The first letters of each word, which serve in most languages."""
    return [stem.removesuffix("s") for stem in _STEM.findall(label.casefold())]


def stem_rows(texts: Sequence[str]) -> sparse.csr_matrix:
    """Which stems each text holds."""
    stems: dict[str, int] = {}
    rows = [{stems.setdefault(stem, len(stems)) for stem in stems_of(text)} for text in texts]
    columns = np.array([column for row in rows for column in sorted(row)], np.int32)
    ends = np.cumsum([0, *map(len, rows)])
    shape = len(rows), max(len(stems), 1)
    return sparse.csr_matrix((np.ones(len(columns), np.float32), columns, ends), shape)


def by_rarity(rows: sparse.csr_matrix) -> sparse.csr_matrix:
    """Unit rows in which the columns that few rows hold weigh most."""
    rarity = np.log((rows.shape[0] + 1) / np.maximum(rows.getnnz(axis=0), 1))
    return unit_rows(rows @ sparse.diags(rarity))
