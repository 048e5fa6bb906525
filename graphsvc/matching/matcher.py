"""The Aho-Corasick automaton over a vocabulary's patterns."""

from ahocorasick_rs import BytesAhoCorasick, Implementation, MatchKind

from graphsvc.matching.tokens import FoldedChunks, Folding
from graphsvc.matching.vocabulary import Vocabulary


class Matcher:
    def __init__(self, vocabulary: Vocabulary) -> None:
        folding = Folding(vocabulary.language)
        self._fold = FoldedChunks(folding, vocabulary.acronyms, vocabulary.forms).fold
        self._meanings = vocabulary.meanings
        self._find = BytesAhoCorasick(
            [pattern.encode() for pattern in vocabulary.patterns],
            MatchKind.LeftmostLongest,
            Implementation.ContiguousNFA,
        ).find_matches_as_indexes

    def columns_in(self, text: str) -> list[int]:
        """The vocabulary's columns whose labels the text holds, ascending."""
        folded, meanings = self._fold(text), self._meanings
        return sorted(
            {
                column
                for pattern, _, _ in self._find(folded.encode(errors="replace"))
                for column, qualifier in meanings[pattern]
                if qualifier in folded
            }
        )
