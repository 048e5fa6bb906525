"""The concept graph: what loading gave, with what plugins attached. It never changes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from graphsvc.errors import NotApplicable, unknown_name
from graphsvc.model.annotations import AnnotationSet
from graphsvc.model.arrays import Array, Floats, Ints, no_ints, no_pairs
from graphsvc.model.dataset import Dataset
from graphsvc.model.findings import FindingList
from graphsvc.model.hierarchy import Hierarchy
from graphsvc.model.languages import relabelled, translated
from graphsvc.model.lookup import find_branch, find_concept
from graphsvc.model.network import Network
from graphsvc.model.step import Property, Step

if TYPE_CHECKING:
    import pyoxigraph
    from graph_tool import Graph

EDGE_KINDS = ("broader", "related", "cooccurrence")
NAMING_CONCEPTS = 3
MOST_NAMED_CLUSTERS = 1000


class Edges(NamedTuple):
    ids: Ints  # edge numbers, as in the graph-tool graph
    pairs: Ints  # rows of (source, target)


class ConceptGraph:
    """Vertices are concepts, numbered from 0. Edges are numbered too, kind after kind."""

    def __init__(
        self, dataset: Dataset, steps: Sequence[Step] = (), previous: Step | None = None
    ) -> None:
        self._dataset = dataset
        self._in_force: dict[str, AnnotationSet] = {}
        #: The running plugin's outdated step, when it runs again only because its inputs changed.
        self.previous = previous
        self.thesaurus = dataset.thesaurus
        self.uris = dataset.thesaurus.uris
        self.labels = dataset.thesaurus.names
        #: That of `labels`.
        self.language = dataset.thesaurus.language
        self.sets = dataset.sets
        self.reports = dataset.reports
        self.warnings = dataset.warnings
        self.release = dataset.release
        #: Plugin runs by name. Where several give one property, the last one's is in force.
        self.steps = {step.plugin: step for step in steps}
        self.vertex_properties: dict[str, Property] = {}
        self.edge_properties: dict[str, Property] = {}

        given = dataset.network
        self._network_vertices = given.vertices if given else no_ints()
        self._pairs = {
            "broader": self.thesaurus.broader,
            "related": self.thesaurus.related,
            "cooccurrence": given.pairs if given else no_pairs(),
        }
        if given:
            self.edge_properties["weight"] = Property(self.edges("cooccurrence").ids, given.weights)
        for step in steps:
            if step.cooccurrences is not None:
                self._network_vertices = step.vertices
                self._pairs["cooccurrence"] = step.cooccurrences
            self.vertex_properties.update(step.vertex_properties)
            self.edge_properties.update(step.edge_properties)

    def __len__(self) -> int:
        return len(self.uris)

    def edges(self, kind: str) -> Edges:
        """The edges of one kind: "broader" (child to parent), "related" or "cooccurrence"."""
        if kind not in EDGE_KINDS:
            raise unknown_name("kind of edge", kind, EDGE_KINDS)
        first = sum(len(self._pairs[earlier]) for earlier in EDGE_KINDS[: EDGE_KINDS.index(kind)])
        return Edges(np.arange(first, first + len(self._pairs[kind])), self._pairs[kind])

    def vertex_values(
        self, name: str, vertices: Ints | None = None, missing: Any = np.nan
    ) -> Array:
        """One property of the given vertices, by default of all."""
        if name not in self.vertex_properties:
            raise unknown_name("vertex property", name, self.vertex_properties)
        wanted = np.arange(len(self)) if vertices is None else np.asarray(vertices)
        return self.vertex_properties[name].take(wanted, missing)

    def edge_values(self, name: str, kind: str = "cooccurrence", missing: Any = np.nan) -> Array:
        """One property of the edges of one kind."""
        if name not in self.edge_properties:
            raise unknown_name("edge property", name, self.edge_properties)
        return self.edge_properties[name].take(self.edges(kind).ids, missing)

    @cached_property
    def network(self) -> Network:
        """The co-occurrence edges and their concepts; empty until `cooccurrence` has run."""
        has = self.edge_properties
        weights = self.edge_values("weight") if "weight" in has else np.empty(0)
        counts = self.edge_values("count") if "count" in has else weights
        return Network(self._network_vertices, self._pairs["cooccurrence"], weights, counts)

    @property
    def mapped(self) -> Ints:
        """The concepts on the map, ascending. Before any layout, those of the network."""
        placed = self.vertex_properties.get("x")
        return self._network_vertices if placed is None else placed.at

    @cached_property
    def positions(self) -> Floats:
        """One row of (x, y) for each of `mapped`."""
        return np.c_[self.vertex_values("x", self.mapped), self.vertex_values("y", self.mapped)]

    @cached_property
    def importance(self) -> Floats:
        """What sizes and ranks each concept: its occurrences, else its links, else its subtree."""
        if "occurrences" in self.vertex_properties:
            return self.vertex_values("occurrences", missing=0).astype(float)
        if len(self.network.pairs):
            return np.bincount(self.network.pairs.ravel(), minlength=len(self)).astype(float)
        return np.diff(self.hierarchy.descendants.indptr)[:-1].astype(float)

    @cached_property
    def findings(self) -> dict[str, FindingList]:
        """By kind, from every plugin that has run."""
        lists = (found for name in sorted(self.steps) for found in self.steps[name].findings)
        return {found.kind.name: found for found in lists}

    @property
    def hierarchy(self) -> Hierarchy:
        return self._dataset.hierarchy

    def annotations(self, name: str | None = None) -> AnnotationSet:
        """The annotation set of that name, by default the first."""
        if not self.sets:
            raise NotApplicable("This needs documents, and the project has none. Load a corpus.")
        if name is None:
            return next(iter(self.sets.values()))
        if name not in self.sets:
            raise unknown_name("annotation set", name, self.sets)
        return self.sets[name]

    def in_force(self, name: str | None = None) -> AnnotationSet:
        """A set, by default the map's, with only the documents of the years that the map counts.

        A set without any year is given whole.
        """
        counted = self.steps.get("cooccurrence")
        whole = self.annotations(name or (counted.result["set"] if counted else None))
        if whole.name not in self._in_force:
            years = counted.params.get("years") if counted else None
            is_dated = whole.documents.years.any()
            self._in_force[whole.name] = whole.of_years(years) if is_dated else whole
        return self._in_force[whole.name]

    def find(self, name: str) -> int:
        """The vertex that a URI, CURIE, label or notation names."""
        return find_concept(self.thesaurus, name)

    def find_branch(self, name: str) -> int:
        """As `find`, but a label that several concepts share names the one above the others."""
        return find_branch(self.thesaurus, self.hierarchy, name)

    def name_of(self, group: Mapping[str, Any]) -> str:
        """What to call a group in a result: its `name`, or else the concepts it is `named_by`."""
        concepts = group.get("named_by") or group["concepts"][:NAMING_CONCEPTS]
        by_uri = self.thesaurus.by_uri
        return group.get("name") or "; ".join(self.labels[by_uri[each["uri"]]] for each in concepts)

    def cluster_names(self) -> list[str]:
        """From cluster 1: as the plugin's result names them, or else by their most used."""
        makers = [step for step in self.steps.values() if "cluster" in step.vertex_properties]
        listing = makers[-1].result.get("clusters") if makers else None
        named = {
            group.get("cluster"): self.name_of(group)
            for group in (listing if isinstance(listing, list) else ())
            if isinstance(group, dict) and (group.get("named_by") or group.get("name"))
        }
        numbers = self.vertex_values("cluster", missing=0).astype(int)
        return [
            named.get(number)
            or "; ".join(
                self.labels[vertex]
                for vertex in self.most_important(
                    np.flatnonzero(numbers == number), NAMING_CONCEPTS
                )
            )
            for number in range(1, min(numbers.max(), MOST_NAMED_CLUSTERS) + 1)
        ]

    def describe(self, vertex: Any) -> dict[str, Any]:
        """How a result names a concept."""
        return {"uri": self.uris[vertex], "label": self.labels[vertex]}

    def in_language(self, language: str | None) -> "ConceptGraph":
        """The same graph with its labels, and those that results give by URI, in a language."""
        tag = (language or "").strip().lower().replace("_", "-")
        if tag in ("", self.language):
            return self
        thesaurus = translated(self.thesaurus, tag)
        label_of = dict(zip(self.uris, thesaurus.names, strict=True)).get
        steps = [
            replace(step, result=relabelled(step.result, label_of)) for step in self.steps.values()
        ]
        graph = ConceptGraph(replace(self._dataset, thesaurus=thesaurus), steps)
        graph.language = tag
        return graph

    def most_important(self, vertices: Ints, count: int) -> Ints:
        """The first of some vertices by `importance`."""
        return vertices[np.argsort(-self.importance[vertices], kind="stable")[:count]]

    def statements(self) -> Iterator["pyoxigraph.Quad"]:
        """Every statement of the thesaurus files."""
        return chain.from_iterable(source.quads() for source in self.thesaurus.sources)

    def graph_tool(self, kind: str | None = None) -> "Graph":
        """The graph-tool graph with every property, or a view of one kind of its edges.

        The views of "related" and "cooccurrence" are undirected, and the latter holds only the
        concepts of the network.
        """
        from graphsvc.model.graph_tool_graph import view_of_kind

        if kind is None:
            return self._graph_tool
        return view_of_kind(self._graph_tool, kind, self.edges(kind).ids, self._network_vertices)

    def new_graph_tool(self) -> "Graph":
        """The same graph, built afresh, for a caller who may change it."""
        from graphsvc.model.graph_tool_graph import build_graph

        return build_graph(
            self.thesaurus, self._pairs, self.vertex_properties, self.edge_properties
        )

    @cached_property
    def _graph_tool(self) -> "Graph":
        return self.new_graph_tool()
