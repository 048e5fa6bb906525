"""From a keyword, URI, CURIE or notation to the concepts that it may name."""

import re
import unicodedata
from functools import cached_property
from urllib.parse import unquote

from graphsvc.model.thesaurus import Thesaurus

_RANKS = {"pref": 0, "notation": 2, "alt": 4, "hidden": 6}  # one more in another language
_DEPRECATED = 10
_SEPARATOR = re.compile("[,;|]")


def fold(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("’", "'"))
    return " ".join(text.casefold().split())


def heading_forms(term: str) -> tuple[str, str, str]:
    """Folded; then without a catalogue's full stop, and its subdivisions: "Dogs -- Training."."""
    folded = fold(term)
    return folded, folded.rstrip("."), folded.partition("--")[0].rstrip(". ")


def _loosely(uri: str) -> str:
    return unquote(re.sub(r"^https?://(www\.)?", "", uri)).rstrip("/")


class Resolver:
    def __init__(self, thesaurus: Thesaurus) -> None:
        self._thesaurus = thesaurus

    def __contains__(self, folded: object) -> bool:
        return folded in self._by_text

    def by_uri(self, term: str) -> int | None:
        known = self._thesaurus.by_uri
        term = term.removeprefix("<").removesuffix(">")
        prefix, colon, rest = term.partition(":")
        if term not in known and colon and prefix in self._thesaurus.prefixes:
            term = self._thesaurus.prefixes[prefix] + rest
        return known.get(term)

    def by_similar_uri(self, term: str) -> int | None:
        """Apart from http or https, "www.", percent-encoding and a last slash."""
        return self._by_loose_uri.get(_loosely(term)) if term.startswith("http") else None

    def by_text(self, term: str) -> list[int]:
        """The concepts with the best claim: in use, by a preferred label, in the language."""
        claims = next(filter(None, map(self._by_text.get, heading_forms(term))), [])
        best = [claim for claim in claims if claim[0] == min(claims)[0]]
        exact = [claim for claim in best if claim[2] == term]
        return sorted({concept for _, concept, _ in exact or best})

    @cached_property
    def labels_with_separators(self) -> frozenset[str]:
        return frozenset(map(fold, filter(_SEPARATOR.search, self._thesaurus.labels.texts)))

    @cached_property
    def _by_loose_uri(self) -> dict[str, int]:
        return {_loosely(uri): concept for concept, uri in enumerate(self._thesaurus.uris)}

    @cached_property
    def _by_text(self) -> dict[str, list[tuple[int, int, str]]]:
        thesaurus = self._thesaurus
        own = ("", thesaurus.language.partition("-")[0])
        deprecated = thesaurus.deprecated.tolist()
        claims: dict[str, list[tuple[int, int, str]]] = {}
        for table in (thesaurus.labels, thesaurus.notes):
            rows = zip(
                table.concepts.tolist(), table.kinds, table.languages, table.texts, strict=True
            )
            for concept, kind, tag, text in rows:
                if kind in _RANKS:
                    rank = _RANKS[kind] + (tag.partition("-")[0] not in own)
                    rank += _DEPRECATED * deprecated[concept]
                    claims.setdefault(fold(text), []).append((rank, concept, text))
        return claims
