"""How this thesaurus says things, so that an edit says them the same way."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from graphsvc.errors import unknown_name
from graphsvc.reading.rdf.terms import DCT, OBO_IN_OWL, RDFS, SKOS, SKOSXL, TYPE
from graphsvc.reading.thesauri import skos
from graphsvc.reading.thesauri.classes import SUBCLASS, by_second, closure
from graphsvc.review.editing.statements import Source

Item = TypeVar("Item")

KINDS = ("pref", "alt", "hidden")
LITERAL_FORM = SKOSXL + "literalForm"
REPLACED_BY = "replaced by"
#: Each relation with its inverse.
INVERSES = {
    "broader": "narrower",
    "broaderTransitive": "narrowerTransitive",
    "broadMatch": "narrowMatch",
    "topConceptOf": "hasTopConcept",
    **{name: name for name in ("related", "relatedMatch", "exactMatch", "closeMatch")},
    **{name: name for name in ("semanticRelation", "mappingRelation")},
}
TURNED = {back: forth for forth, back in INVERSES.items() if back != forth}


class Relation(NamedTuple):
    forth: tuple[str, ...]  # the predicates that state it, its sub-properties included
    back: tuple[str, ...]  # those that state it from the other end
    written_forth: str | None  # what a new link uses, if the file states that direction
    written_back: str | None
    count: int  # type: ignore[assignment]


def commonest(items: Iterable[Item], default: Any = None) -> Item:
    return next((item for item, _ in Counter(items).most_common(1)), default)


class Habits:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._relations: dict[str, Relation] = {}
        self._graphs: dict[tuple[str, frozenset[str]], str | None] = {}
        declared = source.using.get(skos.SUBPROPERTY, ())
        self._special = by_second(
            (each.subject, each.value) for each in declared if not each.subject.startswith(SKOS)
        )

    def predicates(self, *general: str) -> tuple[str, ...]:
        """With the file's own sub-properties."""
        special = (name for each in general for name in sorted(closure(each, self._special)))
        return tuple(dict.fromkeys([*general, *special]))

    def relation(self, name: str) -> Relation:
        if name not in self._relations:
            self._relations[name] = self._relation(name)
        return self._relations[name]

    @cached_property
    def is_ontology(self) -> bool:
        """Whether its concepts are OWL or RDFS classes, under each other as subclasses."""
        known = self.source.thesaurus.by_uri
        return not self._used(*skos.BROADER, *skos.NARROWER) and any(
            each.subject in known and each.value in known for each in self._used(SUBCLASS)
        )

    @cached_property
    def label_predicates(self) -> dict[str, tuple[str, ...]]:
        """By kind: those that give the text itself. The first is what a new label uses."""
        found = {
            kind: self.predicates(f"{SKOS}{kind}Label", f"{SKOSXL}{kind}Label") for kind in KINDS
        }
        for kind, other in (("pref", RDFS + "label"), ("alt", OBO_IN_OWL + "hasExactSynonym")):
            if not self._used(*found[kind]) and self._used(other):
                found[kind] = (other, *found[kind])
        return found

    @cached_property
    def label_forms(self) -> tuple[str, ...]:
        """How labels are stated: as "plain" text, as "xl" resources, or in both ways."""
        plain = len(self._used(SKOS + "prefLabel"))
        linked = sum(type(each.value) is str for each in self._used(SKOSXL + "prefLabel"))
        if not linked:
            return ("plain",)
        return tuple(
            name for name, n in (("plain", plain), ("xl", linked)) if 2 * n >= max(plain, linked)
        )

    @cached_property
    def label_example(self) -> str:
        """One of the file's SKOS-XL labels."""
        return next(
            each.value for each in self._used(SKOSXL + "prefLabel") if type(each.value) is str
        )

    @cached_property
    def language(self) -> str:
        """The tag of the language shown, as the file spells it: "en-gb" for "en"."""
        thesaurus = self.source.thesaurus
        primary = thesaurus.language.partition("-")[0]
        tags = Counter(thesaurus.labels.languages)
        fitting = [tag for tag, _ in tags.most_common() if tag.partition("-")[0] == primary]
        return fitting[0] if fitting and primary == thesaurus.language else thesaurus.language

    def graph_for(self, predicate: str, graphs: frozenset[str]) -> str | None:
        """Where this is said of the subjects that these graphs describe, if it is said of any."""
        if self.source.has_graphs and (predicate, graphs) not in self._graphs:
            self._graphs[predicate, graphs] = commonest(
                each.graph
                for each in self._used(predicate)
                if any(other.graph in graphs for other in self.source.about[each.subject])
            )
        return self._graphs.get((predicate, graphs))

    def types_of(self, concept: str) -> list[str]:
        return [each.value for each in self.source.about.get(concept, ()) if each.predicate == TYPE]

    def _used(self, *predicates: str) -> list[Any]:
        return [each for name in predicates for each in self.source.using.get(name, ())]

    def _relation(self, name: str) -> Relation:
        forth: tuple[str, ...]
        back: tuple[str, ...]
        if name == REPLACED_BY:
            forth, back = skos.REPLACED_BY, (DCT + "replaces",)
        elif name == "broader" and self.is_ontology:
            forth, back = (SUBCLASS,), ()
        elif name == "broader":
            forth, back = self.predicates(*skos.BROADER), self.predicates(*skos.NARROWER)
        elif name in INVERSES:
            forth, back = self.predicates(SKOS + name), self.predicates(SKOS + INVERSES[name])
        else:
            raise unknown_name("relation", name, [*INVERSES, *TURNED])
        stated, returned = self._used(*forth), self._used(*back)
        links = {(each.subject, each.value) for each in stated}
        turned = {(each.value, each.subject) for each in returned}
        if forth == back:
            directions = True, 2 * len(links & turned) >= len(links)
        else:
            half = len(links | turned) / 2
            directions = len(links) >= half, len(turned) >= half
        if not links and not turned:  # no example: SKOS's links go as the hierarchy's do
            is_own = name in ("related", "topConceptOf")
            hierarchy = self.relation("broader") if is_own else None
            both = bool(hierarchy and hierarchy.written_forth and hierarchy.written_back)
            directions = (
                True,
                both or name == "broader" or (name == "related" and not self.is_ontology),
            )
        written = [
            (names[0] if not used or self._used(names[0]) else commonest(s.predicate for s in used))
            if is_written and names
            else None
            for names, used, is_written in zip(
                (forth, back), (stated, returned), directions, strict=True
            )
        ]
        return Relation(forth, back, written[0], written[1], len(links | turned))
