"""The wordings that documents use and the thesaurus lacks: keywords, and phrases of the text."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from graphsvc import AnnotationSet
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins.advice.mentions import mentions_of
from graphsvc_plugins.advice.phrases import FEWEST_DOCUMENTS, NONE, Numbers, Phrases
from graphsvc_plugins.advice.usage import Usage, best, stems_of
from graphsvc_plugins.advice.variants import Variant, acronyms_in, variants_of

FEWEST_KEYWORD_DOCUMENTS = 3  # people chose a keyword, so it needs fewer than a phrase
SPARE = 2  # terms read for each that is wanted, since some are repeats, variants or covered
FEWEST_READ = 200  # so that a short list is the start of the default one
PART_OF_LONGER = 0.8  # with this share of its documents in a better, longer phrase, it is a part


@dataclass(frozen=True)
class Term:
    spellings: list[str]  # the commonest first
    score: float  # a keyword's documents, or a phrase's chance of being a term
    corpus: AnnotationSet
    rows: Numbers
    is_keyword: bool = False
    sentences: list[str] = field(default_factory=list)
    variant: Variant | None = None  # if it only writes a known label in another way
    is_spelt_out: bool = False  # the documents say what this acronym means, so no guess is needed

    @property
    def text(self) -> str:
        return self.spellings[0]

    @property
    def years(self) -> list[int]:
        """The first and the last; one if they are the same, and none if unknown."""
        years = self.corpus.documents.years[self.rows]
        return sorted({int(years[years > 0].min()), int(years.max())}) if years.any() else []

    def introduction(self) -> str:
        when = " of " * bool(self.years) + " to ".join(map(str, self.years))
        return (
            f"The {'keyword' if self.is_keyword else 'phrase'} '{self.text}' is in "
            f"{len(self.rows):,} documents{when}, and is no label in the thesaurus."
        )


def unknown_terms(usage: Usage, limit: int) -> list[Term]:
    """The best keywords, and then the best phrases."""
    count = max(SPARE * limit, FEWEST_READ)
    terms = _keywords(usage, count)
    if usage.phrases:
        terms += _phrases(usage, usage.phrases, count, {gist(term.text) for term in terms})
    variants = variants_of(usage, [term.text for term in terms])
    return [
        term if term.is_spelt_out else replace(term, variant=variant)
        for term, variant in zip(terms, variants, strict=True)
    ]


def gist(text: str) -> str:
    """The same for spellings that differ only in case, spaces, signs or a plural -s."""
    return re.sub(r"s?( |$)", "", folded(text))


def _keywords(usage: Usage, count: int) -> list[Term]:
    corpus = usage.annotations
    unresolved = np.flatnonzero(corpus.term_concepts < 0).tolist()
    if not unresolved:
        return []
    known = set(map(str.casefold, usage.graph.thesaurus.labels.texts))  # unresolved as ambiguous
    spellings: dict[str, list[int]] = defaultdict(list)
    for term in unresolved:
        text = corpus.terms[term].casefold()
        if text not in known and not re.match(r"https?:|urn:", text) and (key := gist(text)):
            spellings[key].append(term)
    groups, by_term, found = list(spellings.values()), corpus.term_matrix.tocsc(), []
    for group in best(np.array([corpus.term_uses[terms].sum() for terms in groups]), count):
        terms = sorted(groups[group], key=lambda term: -corpus.term_uses[term])
        if len(rows := np.unique(by_term[:, terms].indices)) >= FEWEST_KEYWORD_DOCUMENTS:
            texts = [corpus.terms[term] for term in terms]
            found.append(Term(texts, len(rows), corpus, rows, is_keyword=True))
    return sorted(found, key=lambda term: -term.score)


def _phrases(usage: Usage, phrases: Phrases, count: int, seen: set[str]) -> list[Term]:
    scores, acronyms = usage.term_ranking.scores, usage.once(acronyms_in)
    wanted, found = _without_parts(phrases, scores, best(scores, count)), []
    long_forms = {" ".join(phrases.words_of(phrase)) for phrase in wanted}
    for phrase, mentions in zip(wanted, mentions_of(phrases, wanted, acronyms), strict=True):
        acronym, variant, rows = acronyms.get(phrase), None, mentions.rows
        if len(rows) < FEWEST_DOCUMENTS or gist(mentions.spellings[0]) in seen:
            continue
        if acronym and acronym.concept != NONE:
            variant = Variant(acronym.concept, "the acronym that authors give for", True)
        is_repeat = acronym and acronym.spelt_out in long_forms
        text = mentions.spellings[0]
        if not variant and (is_repeat or _is_covered(usage, phrases.corpus, text, rows)):
            continue
        seen.add(gist(text))
        term = Term(mentions.spellings, scores[phrase], phrases.corpus, rows)
        found.append(
            replace(term, sentences=mentions.sentences, variant=variant, is_spelt_out=bool(acronym))
        )
    return found


def _without_parts(phrases: Phrases, scores: Numbers, wanted: list[int]) -> list[int]:
    parts = set()
    for whole in wanted:
        start, length = phrases.examples[whole], phrases.lengths[whole]
        for shorter in range(1, length):
            for part in phrases.phrase_at[shorter - 1, start : start + length - shorter + 1]:
                is_inside = phrases.documents[whole] >= PART_OF_LONGER * phrases.documents[part]
                if is_inside and scores[whole] >= scores[part]:
                    parts.add(part)
    return [phrase for phrase in wanted if phrase not in parts]


def _is_covered(usage: Usage, corpus: AnnotationSet, text: str, rows: Numbers) -> bool:
    """Whether most of its documents have a concept with a longer name: "Boulogne-sur-Mer"."""
    held, stems = corpus.matrix[rows], set(stems_of(text))
    concepts = np.unique(held.indices).tolist()
    longer = [each for each in concepts if stems < set(stems_of(usage.labels[each]))]
    return bool(2 * np.count_nonzero(held[:, longer].getnnz(axis=1)) > len(rows))
