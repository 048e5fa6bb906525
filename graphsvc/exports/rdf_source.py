"""The thesaurus's own statements, in a form that every RDF tool accepts."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from graphsvc.model.thesaurus import Thesaurus

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`\[\]\x7f-\x9f\ufff0-\uffff]|%(?![0-9A-Fa-f]{2})')


def valid_iri(text: str) -> NamedNode:
    """The IRI, with whatever makes it invalid percent-encoded."""
    try:
        return NamedNode(text)
    except ValueError:
        start, mark, fragment = _NOT_IN_IRI.sub(lambda sign: quote(sign[0]), text).partition("#")
    try:
        return NamedNode(start + mark + fragment.replace("#", "%23"))
    except ValueError:
        return NamedNode("urn:graphsvc:invalid:" + quote(text, safe=""))


def source_triples(thesaurus: Thesaurus) -> Iterator[Triple]:
    """Named graphs are merged, and blank nodes numbered so that every export is the same."""
    iris: dict[str, NamedNode] = {}
    tags: dict[str, str | None] = {}
    blanks: dict[tuple[int, str], BlankNode] = {}

    def valid(term: Any, file: int) -> Any:
        if type(term) is NamedNode:
            return iris.get(text := term.value) or iris.setdefault(text, valid_iri(text))
        if type(term) is BlankNode:
            return blanks.setdefault((file, term.value), BlankNode(f"b{len(blanks)}"))
        if type(term) is not Literal:
            return Triple(*(valid(part, file) for part in term))
        if (tag := term.language) is None:
            datatype = valid(term.datatype, file)
            return term if datatype == term.datatype else Literal(term.value, datatype=datatype)
        if tag not in tags:
            tags[tag] = _valid_tag(tag)
        return term if tags[tag] == tag else Literal(term.value, language=tags[tag])

    for file, source in enumerate(thesaurus.sources):
        for quad in source.quads():
            yield Triple(
                valid(quad.subject, file), valid(quad.predicate, file), valid(quad.object, file)
            )


def _valid_tag(tag: str) -> str | None:
    try:
        return Literal("", language=tag.replace("_", "-")).language
    except ValueError:
        return None
