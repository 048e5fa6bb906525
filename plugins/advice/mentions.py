"""Where all documents, sampled or not, use some phrases: counts, spellings and sentences."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from graphsvc import split_tokens
from graphsvc_plugins.advice.phrases import Numbers, Phrases, texts_of

SENTENCES = 3
SENTENCE_REACH = 160  # characters on either side of the phrase
SPELLINGS_READ = 200  # uses; enough to tell the commonest spelling
_SIGNS_TO_SPACES = bytes(code if code > 127 or chr(code).isalnum() else 32 for code in range(256))
_OTHER_SIGNS = re.compile("[\xa0-\xbf\u060c\u2000-\u206f\u2212\u3000-\u303f]")
_SENTENCE_END = re.compile(r"(?<=[^\s.]{2}[.?!]) (?![a-z])|(?<=。)| \. ")


@dataclass
class Mentions:
    _rows: array = field(default_factory=lambda: array("i"))  # type: ignore[type-arg]
    _written: Counter[str] = field(default_factory=Counter)
    sentences: list[str] = field(default_factory=list)
    is_acronym: bool = False  # then only capitals count: "HZ" is not "Hz"

    @property
    def rows(self) -> Numbers:
        return np.array(self._rows, int)

    @property
    def spellings(self) -> list[str]:
        """The commonest first, each with as few capitals as any document gives it."""
        counts, plainest = Counter[str](), {}
        for text in sorted(self._written, key=lambda text: (-sum(map(str.isupper, text)), text)):
            counts[text.casefold()] += self._written[text]
            plainest[text.casefold()] = text
        return [plainest[text] for text, _ in counts.most_common()]

    def add(self, row: int, text: str, start: int, end: int) -> None:
        if self._rows and self._rows[-1] == row:
            return
        if self.is_acronym and not is_capitals(text[start:end]):
            return
        self._rows.append(row)
        if len(self._rows) <= SPELLINGS_READ:
            self._written[text[start:end]] += 1
            if len(self.sentences) < SENTENCES:
                sentence = _sentence(text, start, end)
                self.sentences += [sentence] * (sentence not in self.sentences)


def mentions_of(
    phrases: Phrases, wanted: Sequence[int], acronyms: Container[int]
) -> list[Mentions]:
    from ahocorasick_rs import AhoCorasick

    found = [Mentions(is_acronym=phrase in acronyms) for phrase in wanted]
    owners = {
        _pattern(forms): mentions
        for spellings, mentions in zip(phrases.spellings(wanted), found, strict=True)
        for forms in sorted(spellings)
    }
    if not owners:
        return found
    # In the searched text, which starts with a space, a place is one further than in the original.
    targets = [(each, key[0] != " ", 1 + (key[-1] == " ")) for key, each in owners.items()]
    search = AhoCorasick(list(owners)).find_matches_as_indexes
    for rows, texts in texts_of(phrases.corpus):
        for row, stored in zip(rows.tolist(), texts, strict=True):
            text = unicodedata.normalize("NFKC", stored)
            for pattern, start, end in search(f" {_plain(text)} ", overlapping=True):
                mentions, before, after = targets[pattern]
                mentions.add(row, text, start - before, end - after)
    return found


def is_capitals(form: str) -> bool:
    return 2 * sum(map(str.isupper, form)) > len(form) > 1


def _plain(text: str) -> str:
    """In lower case and with spaces for signs, each character at its old place."""
    if not text.isascii():
        text = _OTHER_SIGNS.sub(" ", text.replace("İ", "i"))
    return text.lower().encode(errors="replace").translate(_SIGNS_TO_SPACES).decode()


def _pattern(forms: tuple[str, ...]) -> str:
    """With a space wherever two words would run together, so not in Chinese or Thai."""
    spaced = [" " * _run_together(one, other) for one, other in pairwise(["a", *forms, "a"])]
    return _plain("".join(space + form for space, form in zip(spaced, [*forms, ""], strict=True)))


def _run_together(one: str, other: str) -> bool:
    return one[-1] in "+#" or (one[-1].isalnum() and len(split_tokens(one[-1] + other[0])) == 1)


def _sentence(text: str, start: int, end: int) -> str:
    first, last = max(start - SENTENCE_REACH, 0), end + SENTENCE_REACH
    before = _SENTENCE_END.split(text[first:start])
    after = _SENTENCE_END.split(text[start:last], maxsplit=1)
    opening = "…" * (first > 0 and len(before) == 1)
    closing = "…" * (last < len(text) and len(after) == 1)
    return " ".join(f"{opening}{before[-1]}{after[0]}{closing}".split())
