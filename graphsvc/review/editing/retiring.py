"""Deprecating a concept, and carrying what it had over to its successor."""

from pyoxigraph import Literal

from graphsvc.reading.rdf.terms import RDFS, SKOS
from graphsvc.review.editing.habits import REPLACED_BY
from graphsvc.review.editing.integrity import RELATED
from graphsvc.review.editing.labels import Labels
from graphsvc.review.editing.links import DEPRECATED, Links
from graphsvc.review.editing.statements import Statement

_MAPPINGS = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")


def retire(links: Links, labels: Labels, concept: str, successor: str) -> None:
    """It keeps its address, labels and notes, and leaves the hierarchy."""
    if not links.is_deprecated(concept) or not links.draft.about(concept, (DEPRECATED,)):
        links.draft.remove(links.draft.about(concept, (DEPRECATED,)))
        links.state(concept, DEPRECATED, Literal(True))
    links.link(concept, REPLACED_BY, successor)
    # Some thesauri leave a deprecated concept only a title.
    titles = (each.value for each in links.draft.about(concept, (RDFS + "label",)))
    named = [("alt", each.value, each.language or "") for each in titles if type(each) is Literal]
    for kind, text, language in [each[:3] for each in labels.of(concept)] or named:
        if text.strip() and not labels.kinds_of(successor, text, language):
            labels.put(successor, "hidden" if kind == "hidden" else "alt", text, language)

    affected = [successor, *links.below(successor), *links.below(concept)]
    old_clashes = _clashes(links, affected)
    _carry_hierarchy(links, concept, successor)
    for relation in ("related", *_MAPPINGS):
        known = {
            successor,
            concept,
            *links.of(successor, *(_MAPPINGS if relation in _MAPPINGS else ["related"])),
        }
        if relation != "related":  # a mapping to a concept in its own line would make an error
            known |= {*links.above(successor), *links.below(successor)}
        for other, statement in dict.fromkeys(links.stating(concept, relation)):
            if statement in links.draft.about(statement.subject):
                _carry(links, statement, concept, None if other in known else successor)
    for statement in links.draft.towards(concept, (SKOS + "member",)):
        _carry(links, statement, concept, successor)
    for clash in _clashes(links, affected):
        if clash not in old_clashes:  # the hierarchy now says more than that link did
            links.unlink(*clash)


def _carry_hierarchy(links: Links, concept: str, successor: str) -> None:
    parents = [each for each in links.parents(concept) if each != concept]
    children = [each for each in links.children(concept) if each != concept]
    line = {successor, *links.above(successor)}
    tops = links.of(concept, "topConceptOf")
    with links.rehanging(concept, *children):
        for child in children:
            # One that is, or lies above, the successor steps up into the retired concept's place.
            for parent in parents if child in line else ():
                if parent != child and parent not in links.below(child):
                    links.link(child, "broader", parent)
            is_carried = child not in line and successor not in links.of(child, "broader")
            for other, statement in links.stating(concept, "narrower"):
                if other == child:
                    _carry(links, statement, concept, successor if is_carried else None)
        links.draft.remove(statement for _, statement in links.stating(concept, "broader"))
    for scheme in tops:
        for heir in line.intersection([successor, *children]):
            if not links.parents(heir):
                links.link(heir, "topConceptOf", scheme)
    links.untop(concept)


def _carry(links: Links, statement: Statement, concept: str, successor: str | None) -> None:
    """The statement keeps its own predicate and graph."""
    links.draft.remove([statement])
    if successor is not None:
        links.draft.add(Statement(*(successor if part == concept else part for part in statement)))


def _clashes(links: Links, concepts: list[str]) -> dict[tuple[str, str, str], None]:
    found: dict[tuple[str, str, str], None] = {}
    for concept in dict.fromkeys(concepts):
        for relation in RELATED:
            for other in links.of(concept, relation):
                if concept in links.above(other) or other in links.above(concept):
                    found[min(concept, other), relation, max(concept, other)] = None
    return found
