"""Checks of how a thesaurus sits in the web of data."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from itertools import chain

from graphsvc import Edit
from graphsvc_plugins.quality.vocabulary import (
    BLANK,
    LABELS,
    NOTES,
    RELATIONS,
    SKOS,
    TYPE,
    Fault,
    Vocabulary,
    host_of,
)

Faults = Iterator[Fault]

_DEFINED = (
    *(*LABELS, *NOTES, *RELATIONS, "Concept", "ConceptScheme", "Collection", "OrderedCollection"),
    *("inScheme", "hasTopConcept", "topConceptOf", "notation", "member", "memberList", ""),
)


def _subjects(vocabulary: Vocabulary) -> set[str]:
    return {row[0] for row in chain(*vocabulary.all_links.values(), *vocabulary.all_texts.values())}


def undefined_skos_terms(vocabulary: Vocabulary) -> Faults:
    used = _subjects(vocabulary) | {value for _, value in chain(*vocabulary.all_links.values())}
    used |= vocabulary.all_links.keys() | vocabulary.all_texts.keys()
    for name in {uri.removeprefix(SKOS) for uri in used if uri.startswith(SKOS)}.difference(
        _DEFINED
    ):
        close = get_close_matches(name, _DEFINED, 1, 0.8)
        guess = f" Did you mean skos:{close[0]}?" if close else ""
        edit = Edit.rename(SKOS + name, SKOS + close[0]) if close else None
        yield Fault([SKOS + name], f"skos:{name} is not part of SKOS, or no longer.{guess}", edit)


def non_http_uris(vocabulary: Vocabulary) -> Faults:
    for uri in _subjects(vocabulary):
        if not uri.lower().startswith(("http://", "https://", BLANK)):
            yield Fault([uri], f"<{uri}> is no http or https address, so it cannot be looked up.")


def missing_out_links(vocabulary: Vocabulary) -> Faults:
    @cache
    def is_outside(uri: str) -> bool:
        return not uri.startswith((SKOS, BLANK)) and host_of(uri) != vocabulary.host

    links = [link for name, found in vocabulary.all_links.items() if name != TYPE for link in found]
    linked = {uri for uri, other in links if is_outside(other)} | {
        uri for other, uri in links if is_outside(other)
    }
    for uri in vocabulary.own:
        if uri not in linked:
            yield Fault([uri], f"{vocabulary.name(uri)} has no link to another vocabulary.")
