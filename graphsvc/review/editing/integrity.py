"""The errors that SKOS's integrity conditions find around some statements of a draft."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

from graphsvc.reading.rdf.terms import SKOS, TYPE
from graphsvc.review.editing.habits import INVERSES, LITERAL_FORM
from graphsvc.review.editing.labels import Labels
from graphsvc.review.editing.links import UPWARD, Links, reached
from graphsvc.review.editing.statements import Statement

RELATED = ("related", "relatedMatch")
_SEMANTIC = (
    *(name for name in INVERSES if name != "topConceptOf"),
    *("narrower", "narrowerTransitive", "narrowMatch"),
)
_NO_CONCEPTS = {SKOS + name for name in ("ConceptScheme", "Collection", "OrderedCollection")}

Name = Callable[[str], str]


class Integrity:
    """Removing a statement makes no error, so only the added ones are looked at."""

    def __init__(self, links: Links, labels: Labels, added: Iterable[Statement]) -> None:
        self._links, self._labels = links, labels
        relations = [links.habits.relation(name) for name in UPWARD]
        up = {name for each in relations for name in each.forth}
        down = {name for each in relations for name in each.back}
        self._touched: dict[str, None] = {}
        for subject, predicate, value, _ in added:
            self._touched[subject] = None
            if predicate == LITERAL_FORM:
                self._touched |= dict.fromkeys(s.subject for s in links.draft.towards(subject))
            if type(value) is str and predicate != TYPE:
                self._touched[value] = None
                if predicate in up or predicate in down:
                    self._touched |= links.below(subject if predicate in up else value)

    def errors(self, name: Name) -> dict[object, str]:
        """Each in words, under what tells it from others."""
        return {key: words for concept in self._touched for key, words in self._of(concept, name)}

    def _of(self, concept: str, name: Name) -> Iterator[tuple[object, str]]:
        links, shown = self._links, name(concept)
        linked = {relation: links.of(concept, relation) for relation in _SEMANTIC}
        for relation, ends in linked.items():
            if concept in ends:
                yield ("self", concept, relation), f"{shown} would be linked to itself"
        above = links.above(concept)
        if concept in above and (cycle := (above.keys() & links.below(concept)) - {concept}):
            others = ", ".join(sorted(map(name, cycle))[:4])
            words = f"{shown} would be under itself, by way of {others}: a cycle"
            yield frozenset({concept, *cycle}), words
        for other in (end for relation in RELATED for end in linked[relation]):
            if other in above and other != concept:
                words = f"{shown} would be both related to {name(other)} and under it"
                yield ("clash", *sorted([concept, other])), words
        if linked["exactMatch"]:
            equals = reached(concept, lambda at: links.of(at, "exactMatch"))
            for one in equals:
                for other in equals.keys() & links.of(one, "broadMatch", "relatedMatch"):
                    words = f"{name(one)} and {name(other)} would match both exactly and inexactly"
                    yield ("mapping", *sorted([one, other])), words
        types = {each.value for each in links.draft.about(concept, (TYPE,))}
        if types & _NO_CONCEPTS and (any(linked.values()) or SKOS + "Concept" in types):
            yield ("class", concept), f"{shown} is a scheme or collection, and would be a concept"
        labels = sorted({label[:3] for label in self._labels.of(concept)})
        for (kind, text, language), (other_kind, other_text, tag) in combinations(labels, 2):
            if language == tag and text == other_text:
                yield (concept, text, tag, kind, other_kind), f"{shown} would have '{text}' twice"
            elif language == tag and kind == other_kind == "pref":
                yield (concept, tag), f"{shown} would have two preferred labels in '{tag}'"
