"""The SKOS that a reader of another format makes."""

import json
import re
from dataclasses import dataclass, field
from urllib.parse import quote

from graphsvc.reading.rdf.terms import OWL, SKOS, TYPE

MINTED = "urn:graphsvc:concept:"
ABSOLUTE = re.compile(r"(https?|urn|info|tag):\S+")
LINKS = ("broader", "narrower", "related")
_INVERSES = {
    SKOS + link: SKOS + inverse
    for link, inverse in zip(LINKS, ("narrower", "broader", "related"), strict=True)
}
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*")


def as_iri(written: str) -> str:
    return re.sub(r"[<>\\\s]", lambda sign: quote(sign[0]), written)


class Triples:
    """A property without a namespace is one of SKOS. Links are stated both ways."""

    def __init__(self) -> None:
        self.prefixes = {"skos": SKOS}
        self._lines: dict[str, None] = {}

    def declare(self, uri: str, kind: str = "Concept") -> None:
        self.link(uri, TYPE, SKOS + kind)

    def deprecate(self, uri: str) -> None:
        self._add(uri, OWL + "deprecated", "true")

    def link(self, uri: str, property: str, target: str) -> None:
        self._add(uri, property, f"<{as_iri(target)}>")
        if inverse := _INVERSES.get(_in_full(property)):
            self._add(target, inverse, f"<{as_iri(uri)}>")

    def text(self, uri: str, property: str, text: str, tag: str = "") -> None:
        tag = tag.replace("_", "-")
        ending = f"@{tag}" if _LANGUAGE_TAG.fullmatch(tag) else ""
        self._add(uri, property, json.dumps(text, ensure_ascii=False) + ending)

    def turtle(self) -> bytes:
        declared = [
            f"@prefix {name}: <{as_iri(uri)}> ."
            for name, uri in self.prefixes.items()
            if re.fullmatch(r"([A-Za-z][\w-]*)?", name, re.A)
        ]
        return "\n".join([*declared, *self._lines]).encode(errors="replace")

    def _add(self, uri: str, property: str, value: str) -> None:
        self._lines[f"<{as_iri(uri)}> <{as_iri(_in_full(property))}> {value} ."] = None


@dataclass
class Converted:
    triples: Triples
    format: str
    counts: dict[str, int]
    warnings: list[str]
    columns: dict[str, list[str]] = field(default_factory=dict)


def _in_full(property: str) -> str:
    return property if ":" in property else SKOS + property
