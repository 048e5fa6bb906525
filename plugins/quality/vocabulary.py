"""The statements of a thesaurus, indexed for the checks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

from pyoxigraph import Literal, NamedNode

from graphsvc import ConceptGraph, Edit

SKOS = "http://www.w3.org/2004/02/skos/core#"
SKOSXL = "http://www.w3.org/2008/05/skos-xl#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
TITLES = (RDFS + "label", "http://purl.org/dc/terms/title", "http://purl.org/dc/elements/1.1/title")
LABELS = ("prefLabel", "altLabel", "hiddenLabel")
NOTES = ("note", "changeNote", "definition", "editorialNote", "example", "historyNote", "scopeNote")
UPWARD, DOWNWARD = ("broader", "broaderTransitive"), ("narrower", "narrowerTransitive")
MAPPINGS = (
    "exactMatch",
    "closeMatch",
    "broadMatch",
    "narrowMatch",
    "relatedMatch",
    "mappingRelation",
)
RELATIONS = (*UPWARD, *DOWNWARD, "related", "semanticRelation", *MAPPINGS)
INVERSES = {
    **dict(zip(UPWARD, DOWNWARD, strict=True)),
    "topConceptOf": "hasTopConcept",
    "broadMatch": "narrowMatch",
    **{name: name for name in ("related", "relatedMatch", "exactMatch", "closeMatch")},
}
BLANK = "_:"

Link = tuple[str, str]
Key = TypeVar("Key")
Item = TypeVar("Item")


class Text(NamedTuple):
    subject: str
    text: str
    language: str  # for a literal with a datatype, "^" and its IRI


class Fault(NamedTuple):
    concepts: list[str]
    message: str
    edit: Edit | None = None
    about: list[str] | None = None  # where its concepts do not tell it from others


def grouped(pairs: Iterable[tuple[Key, Item]]) -> dict[Key, list[Item]]:
    """The distinct second items under each first one, in their order."""
    groups: dict[Key, dict[Item, None]] = defaultdict(dict)
    for key, item in pairs:
        groups[key][item] = None
    return {key: list(items) for key, items in groups.items()}


def turned(links: Iterable[Link]) -> list[Link]:
    return [(second, first) for first, second in links]


def host_of(uri: str) -> str:
    return uri.partition("://")[2].partition("/")[0].partition("#")[0].lower()


class Vocabulary:
    """Names without a colon are SKOS's. A sub-property's statements count as its parent's."""

    def __init__(self, graph: ConceptGraph) -> None:
        self.graph = graph
        self._both_ways: dict[str, set[Link]] = {}
        self.all_links: dict[str, list[Link]] = defaultdict(list)
        self.all_texts: dict[str, list[Text]] = defaultdict(list)
        shared: dict[str, str] = {}
        blanks: dict[tuple[int, str], str] = {}
        share, notation = shared.setdefault, SKOS + "notation"
        for file, source in enumerate(graph.thesaurus.sources):
            for quad in source.quads():
                subject, predicate, value = quad.subject, quad.predicate.value, quad.object
                if type(subject) is NamedNode:
                    uri = share(uri := subject.value, uri)
                else:
                    uri = blanks.setdefault((file, str(subject)), f"{BLANK}b{len(blanks)}")
                if type(value) is Literal:
                    tag = value.language or (
                        "^" + value.datatype.value if predicate == notation else ""
                    )
                    self.all_texts[predicate].append(Text(uri, value.value, share(tag, tag)))
                elif type(value) is NamedNode:
                    self.all_links[predicate].append((uri, share(other := value.value, other)))
                else:
                    other = blanks.setdefault((file, str(value)), f"{BLANK}b{len(blanks)}")
                    self.all_links[predicate].append((uri, other))
        declared = self.all_links[RDFS + "subPropertyOf"]
        self._special = grouped(turned(link for link in declared if not link[0].startswith(SKOS)))
        self._subclasses = grouped(turned(self.all_links[RDFS + "subClassOf"]))

    def links(self, *names: str) -> list[Link]:
        return list(
            dict.fromkeys(
                link for name in self._predicates(names) for link in self.all_links.get(name, ())
            )
        )

    def texts(self, *names: str) -> list[Text]:
        return list(
            dict.fromkeys(
                text for name in self._predicates(names) for text in self.all_texts.get(name, ())
            )
        )

    def both_ways(self, name: str) -> set[Link]:
        """The links of one relation, from whichever end they are stated."""
        if name not in self._both_ways:
            self._both_ways[name] = {
                *self.links(name),
                *turned(self.links(INVERSES.get(name, name))),
            }
        return self._both_ways[name]

    def uses(self, uri: str) -> int:
        concept = self.graph.thesaurus.by_uri.get(uri)
        is_used = concept is not None and self.graph.sets
        return int(self.graph.annotations().occurrences[concept]) if is_used else 0

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        return grouped(sorted(self.both_ways("broader")))

    def instances(self, name: str) -> set[str]:
        kinds = _with_those_below([SKOS + name], self._subclasses)
        return {uri for uri, kind in self.all_links[TYPE] if kind in kinds}

    def name(self, uri: str) -> str:
        concept = self.graph.thesaurus.by_uri.get(uri)
        return f"<{uri}>" if concept is None else f"'{self.graph.labels[concept]}'"

    def names(self, uris: Iterable[str], most: int = 5) -> str:
        listed = list(uris)
        more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
        return ", ".join(map(self.name, listed[:most])) + more

    @cached_property
    def labels(self) -> dict[str, list[Text]]:
        """By kind, those of SKOS-XL included."""
        forms = grouped((text.subject, text) for text in self.texts(SKOSXL + "literalForm"))
        labels = {}
        for kind in LABELS:
            linked = [
                form._replace(subject=uri)
                for uri, label in self.links(SKOSXL + kind)
                for form in forms.get(label, ())
            ]
            labels[kind] = list(dict.fromkeys(self.texts(kind, SKOSXL + kind) + linked))
        return labels

    @cached_property
    def relations(self) -> list[Link]:
        return self.links(*RELATIONS)

    @cached_property
    def upward(self) -> list[Link]:
        """Rows of (child, parent), by any hierarchical property."""
        return list(
            dict.fromkeys(
                self.links(*UPWARD, "broadMatch") + turned(self.links(*DOWNWARD, "narrowMatch"))
            )
        )

    @cached_property
    def tops(self) -> list[Link]:
        """Rows of (concept, scheme)."""
        return self.links("topConceptOf") + turned(self.links("hasTopConcept"))

    @cached_property
    def schemes_of(self) -> dict[str, list[str]]:
        return grouped(self.links("inScheme") + self.tops)

    @cached_property
    def schemes(self) -> list[str]:
        named = {scheme for schemes in self.schemes_of.values() for scheme in schemes}
        return sorted(named | self.instances("ConceptScheme"))

    @cached_property
    def concepts(self) -> set[str]:
        """Whatever is typed as one, or linked like one, in this or another vocabulary."""
        linked = {end for link in self.relations for end in link} | {top for top, _ in self.tops}
        return self.instances("Concept") | linked

    @cached_property
    def in_use(self) -> set[str]:
        """Deprecated concepts may lack links and labels, so those checks pass them by."""
        thesaurus = self.graph.thesaurus
        return self.concepts - {
            thesaurus.uris[concept] for concept in thesaurus.deprecated.nonzero()[0]
        }

    @cached_property
    def host(self) -> str:
        hosts = Counter(map(host_of, self.graph.uris))
        return max(sorted(hosts), key=hosts.__getitem__)

    @cached_property
    def own(self) -> list[str]:
        """The concepts in use on the thesaurus's own host."""
        return sorted(uri for uri in self.in_use if host_of(uri) == self.host)

    @cached_property
    def defined_here(self) -> list[str]:
        """Of those, all but the mere targets of mappings, which another file describes."""
        known = {source for source, _ in self.relations}.union(self.graph.uris)
        return [uri for uri in self.own if uri in known]

    def may_share_a_scheme(self, first: str, second: str) -> bool:
        ours, theirs = (set(self.schemes_of.get(uri, ())) for uri in (first, second))
        return bool(ours & theirs) or not ours or not theirs

    def _predicates(self, names: Iterable[str]) -> Iterator[str]:
        return iter(
            _with_those_below(
                [name if ":" in name else SKOS + name for name in names], self._special
            )
        )


def _with_those_below(terms: list[str], below: dict[str, list[str]]) -> dict[str, None]:
    found, waiting = dict.fromkeys(terms), list(terms)
    while waiting:
        new = [term for term in below.get(waiting.pop(), ()) if term not in found]
        found.update(dict.fromkeys(new))
        waiting += new
    return found
