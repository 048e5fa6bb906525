"""The Aho-Corasick automaton over a vocabulary's patterns."""

import re
from collections.abc import Sequence

from ahocorasick_rs import BytesAhoCorasick, Implementation, MatchKind

from graphsvc.matching.coding import IN_NO_LABEL, ChunkCoder, token_code
from graphsvc.matching.tokens import Folding, Tokenizer
from graphsvc.matching.vocabulary import Vocabulary

TEXTS_AT_A_TIME = 128  # so that the arrays stay in the processor's cache
# An export that joins the lines leaves a space in place of the break.
_WORD_BREAK = re.compile(r"-(?<=[^\W\d_]-)\s+(?=([^\W\d_]+))")
_LAST_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]+$")
_LONGEST_WORD = 60


class Matcher:
    """Each token of a label gets a short code, so the automaton reads a fraction of the text."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        codes: dict[str, bytes] = {}

        def coded(tokens: str) -> bytes:
            return b"".join(
                [codes.setdefault(token, token_code(len(codes))) for token in tokens.split()]
            )

        self._meanings = [
            [(column, coded(qualifier)) for column, qualifier in meaning]
            for meaning in vocabulary.meanings
        ]
        self._find = BytesAhoCorasick(
            list(map(coded, vocabulary.patterns)),
            MatchKind.LeftmostLongest,
            Implementation.ContiguousNFA,
        ).find_matches_as_indexes
        tokens = Tokenizer(
            Folding(vocabulary.language), vocabulary.acronyms, vocabulary.forms
        ).tokens
        self._coder = ChunkCoder(
            lambda chunk: b"".join([codes.get(token, IN_NO_LABEL) for token in tokens(chunk)])
        )

    def columns_in(self, texts: Sequence[str]) -> list[list[int]]:
        """For each text, the vocabulary's columns whose labels it holds, ascending."""
        meanings = self._meanings
        return [
            sorted(
                {
                    column
                    for pattern, _, _ in self._find(coded)
                    for column, qualifier in meanings[pattern]
                    if qualifier in coded
                }
            )
            for start in range(0, len(texts), TEXTS_AT_A_TIME)
            for coded in self._coder.coded(
                list(map(self._mended, texts[start : start + TEXTS_AT_A_TIME]))
            )
        ]

    def _mended(self, text: str) -> str:
        """A word of a label that a line's end broke is joined; "sea-" and "level" stay two."""

        def joint(gap: re.Match[str]) -> str:
            before = _LAST_WORD.search(
                gap.string[max(gap.start() - _LONGEST_WORD, 0) : gap.start()]
            )
            is_known = before and self._coder[(before[0] + gap[1]).encode()] != IN_NO_LABEL
            return "" if is_known else gap[0]

        return _WORD_BREAK.sub(joint, text.replace("‐", "-"))
