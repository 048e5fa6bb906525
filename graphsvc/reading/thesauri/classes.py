"""The classes of an RDF file, and their instances."""

from collections import Counter, defaultdict
from collections.abc import Iterable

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
        self._by_type = by_second(statements.links(TYPE))

    def types(self) -> list[str]:
        return list(self._by_type)

    def repeats(self, general: str) -> int:
        """How many resources are given one of these types more than once."""
        typed = [self._by_type.get(kind, ()) for kind in self.kinds_of(general)]
        return len({uri for uris in typed for uri, count in Counter(uris).items() if count > 1})

    def kinds_of(self, general: str) -> set[str]:
        return closure(general, self._subclasses)

    def of(self, general: str) -> set[str]:
        return {
            instance for kind in self.kinds_of(general) for instance in self._by_type.get(kind, ())
        }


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
