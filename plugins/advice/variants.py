"""Terms that only write a known label in another way."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

import numpy as np

from graphsvc import Folding, split_tokens
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins.advice.mentions import is_capitals
from graphsvc_plugins.advice.phrases import NONE
from graphsvc_plugins.advice.usage import Usage

LABELS_COMPARED = 12
SHORTEST_STEM = 5  # letters; shorter words that nearly agree are mostly other words
SHORTEST_START = 3  # letters; "macro" and "micro" are two words
LONGEST_ENDING = 2
LATIN_ENDINGS = ({"um", "a"}, {"us", "i"}, {"on", "a"}, {"is", "es"})
ALIKE_LETTERS = ({"s", "z"}, {"c", "k"}, {"c", "z"}, {"i", "y"})
LONGEST_LINKING_WORD = 3  # "of", "the", "der"
ONE_MEANING = 0.75  # of an acronym's definitions must name the same concept
SHORTEST_INITIALS = 3  # two letters fit too many labels by chance


class Variant(NamedTuple):
    concept: int
    what: str  # "another spelling of"
    is_certain: bool


def variants_of(usage: Usage, terms: Sequence[str]) -> list[Variant | None]:
    if not terms:
        return []
    index, base = usage.index, cache(Folding(usage.graph.thesaurus.language.partition("-")[0]).base)

    def words(text: str) -> list[str]:
        return [folded(base(token)) for token in split_tokens(text) if token[0].isalnum()]

    alike = index.alike_labels(index.terms(terms), "spelling", LABELS_COMPARED, usage.in_use)
    found: list[Variant | None] = [None] * len(terms)
    for at in np.argsort(-alike.data, kind="stable"):
        term, label = alike.row[at], alike.col[at]
        relation = _relation(words(terms[term]), words(index.labels.texts[label]))
        if relation and ((earlier := found[term]) is None or relation[1] > earlier.is_certain):
            found[term] = Variant(index.owners[label], *relation)
    if capitals := {term for term in terms if term.isupper() and len(term) >= SHORTEST_INITIALS}:
        holders = defaultdict(set)
        for concept, label in zip(index.owners.tolist(), index.labels.texts, strict=True):
            if usage.in_use[concept] and (initials := _initials(label)) in capitals:
                holders[initials].add(concept)
        for at, term in enumerate(terms):
            if found[at] is None and len(holders[term]) == 1:
                found[at] = Variant(min(holders[term]), "the initials of", False)
    return found


def _initials(label: str) -> str:
    return "".join(word[0] for word in re.findall(r"\w+", label) if len(word) > 2).upper()


def _relation(term: list[str], label: list[str]) -> tuple[str, bool] | None:
    if "".join(term) == "".join(label):
        return "another spelling or form of", True
    if len(term) == len(label):
        differing = [pair for pair in zip(term, label, strict=True) if pair[0] != pair[1]]
        if len(differing) == 1 and _nearly_same(*differing[0], is_alone=len(term) == 1):
            return "another spelling or form of", False
    ours, theirs = (sorted(words) for words in (term, label))
    unshared = set(ours) ^ set(theirs)
    if min(len(term), len(label)) > 1 and _content(term) != _content(label):
        is_reordered = sorted(_content(term)) == sorted(_content(label))
        if is_reordered and all(len(word) > 1 for word in unshared):
            return "another word order of", False
    return None


def _content(words: list[str]) -> list[str]:
    return [word for word in words if len(word) > LONGEST_LINKING_WORD]


def _nearly_same(one: str, other: str, is_alone: bool) -> bool:
    """One letter apart after the third ("labor", "disc"), or with another short ending.

    A word alone has no others to confirm it, so "marina" must not pass for "marine".
    """
    stem = len(commonprefix([one, other]))  # noqa: RUF071
    if not (one + other).isalpha() or stem < SHORTEST_START:
        return False
    one, other = sorted((one[stem:], other[stem:]), key=len)
    if stem >= SHORTEST_STEM and len(other) <= LONGEST_ENDING:
        return not is_alone or not one or {one, other} in LATIN_ENDINGS
    if is_alone:
        is_usual = one == other[1:] or (
            {one[:1], other[:1]} in ALIKE_LETTERS and one[1:] == other[1:]
        )
        return is_usual and stem + len(one) >= SHORTEST_STEM
    return other[1:] in (one, one[1:])


class Acronym(NamedTuple):
    spelt_out: str
    concept: int  # that the long form is a label of, or NONE


def acronyms_in(usage: Usage) -> dict[int, Acronym]:
    """The phrases that the documents introduce as acronyms: "coronal mass ejection (CME)"."""
    if not (phrases := usage.phrases) or "(" not in phrases.forms or ")" not in phrases.forms:
        return {}
    forms, end = phrases.form_at, phrases.corpus_end
    is_acronym = np.array(list(map(is_capitals, phrases.forms)))
    places = np.flatnonzero(forms[:end] == phrases.forms.index("(")) + 1
    places = places[is_acronym[forms[places]] & (forms[places + 1] == phrases.forms.index(")"))]
    meanings: dict[int, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for place in places[phrases.phrase_at[0, places] != NONE].tolist():
        letters = phrases.words[phrases.word_at[place]]
        start = max(place - 3 - len(letters), 0)
        if words := _long_form(letters, phrases.words_from(start, place - 1 - start)):
            meanings[phrases.phrase_at[0, place]][words] += 1
    if not meanings:
        return {}
    labels = {
        tuple(phrases.words_from(phrases.label_starts[at], phrases.label_lengths[at])): concept
        for at, concept in enumerate(phrases.label_concepts.tolist())
        if phrases.label_ranks[at] < 2 and usage.in_use[concept]
    }
    acronyms = {}
    for phrase, counts in meanings.items():
        words = counts.most_common(1)[0][0]
        concept = labels.get(words, NONE)
        agreeing = sum(count for each, count in counts.items() if labels.get(each) == concept)
        is_clear = agreeing >= ONE_MEANING * counts.total()
        acronyms[phrase] = Acronym(" ".join(words), concept if is_clear else NONE)
    return acronyms


def _long_form(letters: str, words: list[str]) -> tuple[str, ...]:
    """The last words that have these initials, or else the fewest that hold the letters in turn."""
    ends = [tuple(words[start:]) for start in reversed(range(len(words)))]
    ends = [end for end in ends if end[0][0] == letters[0] and all(map(str.isalnum, end))]
    for end in ends:
        if "".join(word[0] for word in end) == letters:
            return end
    for end in ends:
        remaining = iter("".join(end))
        if all(letter in remaining for letter in letters):
            return end
    return ()
