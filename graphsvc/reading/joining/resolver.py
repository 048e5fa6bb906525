"""From a keyword, URI, CURIE or notation to the concepts that it may name."""

import re
import unicodedata
from functools import cached_property
from urllib.parse import unquote

from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.joining.decoration import peeled

_RANKS = {"pref": 0, "notation": 2, "alt": 4, "hidden": 6}  # one more in another language
_DEPRECATED = 10
_SUBDIVISION = re.compile(" ?-- ?")
_AGENCY = re.compile(r"^\([^()]*\)")  # before a control number
_SEPARATOR = re.compile("[,;|]")


def fold(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("’", "'"))
    return " ".join(text.casefold().split())


def _as_heading(text: str) -> str:
    """Catalogues differ on the spaces in "Dogs -- Training"."""
    folded = fold(text)
    return _SUBDIVISION.sub("--", folded) if "--" in folded else folded


def _loosely(uri: str) -> str:
    return unquote(re.sub(r"^https?://(www\.)?", "", uri)).rstrip("/")


class Resolver:
    def __init__(self, thesaurus: Thesaurus) -> None:
        self._thesaurus = thesaurus

    def __contains__(self, folded: object) -> bool:
        return _as_heading(str(folded)) in self._by_text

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
        """What the whole term names; else its identifier; else the term inside its decoration."""
        if whole := self._by_label(term):
            return whole
        layers = list(peeled(term))[1:]
        identifiers = [identifier for _, identifier in reversed(layers) if identifier]
        for each in identifiers:
            for concept in (self.by_uri(each), self.by_similar_uri(each)):
                if concept is not None:
                    return [concept]
        named = next(filter(None, (self._by_label(form) for form, _ in layers)), [])
        for code in identifiers if len(named) != 1 else ():
            coded = self._by_code(code)
            if chosen := [concept for concept in coded if concept in named]:
                return chosen
            # A bare number may as well be that of another vocabulary's concept.
            if coded and not named and re.search("[A-Za-z]", _AGENCY.sub("", code)):
                return coded
        return named

    def _by_code(self, code: str) -> list[int]:
        """By a notation, or the end of a URI."""
        bare = _AGENCY.sub("", code).replace(" ", "")
        return self._by_label(code) or self._by_label(bare) or self._by_uri_end.get(bare, [])

    def _by_label(self, term: str) -> list[int]:
        """The concepts with the best claim: in use, by a preferred label, in the language."""
        heading = _as_heading(term)
        forms = (heading, heading.rstrip(". "), heading + ".")  # catalogues end with a full stop
        claims = next(filter(None, map(self._by_text.get, forms)), [])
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
    def _by_uri_end(self) -> dict[str, list[int]]:
        ends: dict[str, list[int]] = {}
        for concept, uri in enumerate(self._thesaurus.uris):
            ends.setdefault(re.split("[/#:]", unquote(uri))[-1], []).append(concept)
        return ends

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
                    claims.setdefault(_as_heading(text), []).append((rank, concept, text))
        return claims
