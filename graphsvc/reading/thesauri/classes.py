"""The classes of an RDF file, and their instances."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from graphsvc.model.arrays import Ints
from graphsvc.reading.rdf.statements import BLANK, Statements
from graphsvc.reading.rdf.terms import ISOTHES, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, TYPE

SUBCLASS = RDFS + "subClassOf"
GROUP_KINDS = {
    SKOS + "ConceptScheme": "scheme",
    SKOS + "Collection": "collection",
    SKOS + "OrderedCollection": "collection",
    ISOTHES + "ThesaurusArray": "collection",
    ISOTHES + "ConceptGroup": "group",
}

Links = list[tuple[str, str]]


class Instances:
    def __init__(self, statements: Statements) -> None:
        self._subclasses = by_second(statements.links(SUBCLASS))
        self._uris = statements.uris
        self._by_type = grouped_by_second(statements.numbered_links(TYPE), statements)

    def types(self) -> list[str]:
        return list(self._by_type)

    def kinds_of(self, general: str) -> set[str]:
        return closure(general, self._subclasses)

    def of(self, general: str) -> set[str]:
        return self.of_exactly(self.kinds_of(general))

    def of_exactly(self, kinds: Iterable[str]) -> set[str]:
        typed = (self._by_type[kind] for kind in kinds if kind in self._by_type)
        return set().union(*(self._uris[numbers].tolist() for numbers in typed))


def grouped_by_second(links: Ints, statements: Statements) -> dict[str, Ints]:
    """`by_second` for numbered links, of which a large thesaurus has millions."""
    firsts, seconds = links[np.argsort(links[:, 1], kind="stable")].T
    starts = np.flatnonzero(np.diff(seconds, prepend=-1))
    return dict(zip(statements.uris[seconds[starts]], np.split(firsts, starts[1:]), strict=False))


def by_second(links: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    below: dict[str, list[str]] = defaultdict(list)
    for special, general in links:
        below[general].append(special)
    return below


def closure(start: str, onward: dict[str, list[str]]) -> set[str]:
    found, waiting = {start}, [start]
    while waiting:
        new = set(onward.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def named_classes(statements: Statements, instances: Instances) -> tuple[set[str], Links]:
    """The named classes of an ontology, without those of OWL and SKOS themselves."""
    schema = set().union(*map(instances.kinds_of, (SKOS + "Concept", *GROUP_KINDS)))

    def is_named(uri: str) -> bool:
        return uri not in schema and not uri.startswith((BLANK, OWL, RDFS, RDF, SKOS, OBO_IN_OWL))

    classes = instances.of(OWL + "Class") | instances.of(RDFS + "Class")
    links = [link for link in statements.links(SUBCLASS) if all(map(is_named, link))]
    return set(filter(is_named, classes)), links
