"""The thesaurus with the results hung on its concepts, in the vocabulary of `ontologies/`."""

import json
import re
import tempfile
from collections.abc import Iterator
from itertools import chain
from typing import Any
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import Quad, RdfFormat

from graphsvc.exports.rdf_source import source_triples, valid_iri
from graphsvc.exports.selection import Column, Selection, batches, clean, records
from graphsvc.model.groupings import by_cluster
from graphsvc.model.step import Step
from graphsvc.version import __version__

VOCABULARY = "urn:graphsvc:vocab#"
PREFIXES = {
    "gs": VOCABULARY,
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "prov": "http://www.w3.org/ns/prov#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
_LOADED = ("uri", "label", "deprecated", "undeclared", "kind", "symmetric")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def all_triples(selection: Selection) -> Iterator[Any]:
    return chain(source_triples(selection.graph.thesaurus), _result_triples(selection))


def serialized(selection: Selection, syntax: RdfFormat) -> Iterator[bytes]:
    """Through a temporary file, since the serialiser pushes and a download pulls."""
    prefixes = None if syntax == RdfFormat.JSON_LD else PREFIXES
    with tempfile.TemporaryFile() as file:
        pyoxigraph.serialize(all_triples(selection), file, syntax, prefixes=prefixes)
        file.seek(0)
        while block := file.read(2**20):
            yield _CONTROL_BYTES.sub(b"", block) if syntax == RdfFormat.RDF_XML else block


def as_quads(selection: Selection) -> Iterator[Quad]:
    return (Quad(*triple) for triple in all_triples(selection))


def _result_triples(selection: Selection) -> Iterator[Any]:
    head = "".join(f"@prefix {name}: <{uri}> .\n" for name, uri in PREFIXES.items())
    for statements in _results_as_turtle(selection):
        for quad in pyoxigraph.parse(head + "\n".join(statements), RdfFormat.TURTLE):
            yield quad.triple


def _results_as_turtle(selection: Selection) -> Iterator[list[str]]:
    graph = selection.graph
    concepts = [str(valid_iri(graph.uris[vertex])) for vertex in selection.vertices.tolist()]
    predicates = {
        name: _predicate(name) for name in (*selection.vertex_columns, *selection.edge_columns)
    }

    def said(values: dict[str, Any]) -> list[str]:
        return [f"{predicates[name]} {_literal(value)}" for name, value in values.items()]

    own = _from_plugins(selection.vertex_columns)
    for part in batches(len(concepts)):
        rows = records(own, part) if own else [{}] * (part.stop - part.start)
        statements = []
        for row, values in enumerate(rows, part.start):
            vertex, facts = selection.vertices[row], said(values)
            if not graph.thesaurus.sources or graph.uris[vertex].startswith("urn:graphsvc:"):
                facts.append("a skos:Concept")
                if not graph.thesaurus.sources or graph.thesaurus.undeclared[vertex]:
                    facts.append(f"skos:prefLabel {_literal(graph.labels[vertex])}")
            statements += [f"{concepts[row]} {fact} ." for fact in facts]
        yield statements

    own = _from_plugins(selection.edge_columns)
    network = next(
        (_run(step) for step in graph.steps.values() if step.cooccurrences is not None), ""
    )
    scope = network[-17:-1] or "network"
    for part in batches(len(selection.edges) if own else 0):
        edges = zip(
            selection.edges[part].tolist(),
            selection.kind_numbers[part].tolist(),
            selection.ends[part].tolist(),
            records(own, part),
            strict=True,
        )
        yield [
            f"<urn:graphsvc:edge:{scope}:{edge}> a gs:{'Cooccurrence' if kind == 2 else 'Link'} ; "
            f"gs:source {concepts[source]} ; gs:target {concepts[target]} ; "
            f"{' ; '.join(said(values))} ."
            for edge, kind, (source, target), values in edges
            if values
        ]
    yield list(_clusters(selection, concepts))
    yield [statement for step in graph.steps.values() for statement in _activity(step, graph.steps)]


def _clusters(selection: Selection, concepts: list[str]) -> Iterator[str]:
    graph = selection.graph
    makers = [step for step in graph.steps.values() if "cluster" in step.vertex_properties]
    if not makers or graph.vertex_properties["cluster"].values.dtype.kind != "i":
        return
    grouping, name = by_cluster(graph), f"urn:graphsvc:cluster:{makers[-1].checksum[:16]}"
    for number, label in enumerate(grouping.names, 1):
        yield (
            f"<{name}:{number}> a skos:Collection, gs:Cluster ; gs:number {number} ; "
            f"skos:prefLabel {_literal(label)} ; prov:wasGeneratedBy {_run(makers[-1])} ."
        )
    for concept, number in zip(
        concepts, grouping.numbers[selection.vertices].tolist(), strict=True
    ):
        if number > 0:
            yield f"<{name}:{number}> skos:member {concept} ."


def _activity(step: Step, steps: dict[str, Step]) -> Iterator[str]:
    run, agent = _run(step), f"<urn:graphsvc:software:{__version__}>"
    yield f'{agent} a prov:SoftwareAgent ; rdfs:label "graphsvc {__version__}" .'
    yield (
        f"{run} a prov:Activity, gs:Run ; gs:plugin {_literal(step.plugin)} ; "
        f"prov:wasAssociatedWith {agent} ."
    )
    for name, checksum in step.inputs.items():
        yield (
            f"{run} prov:wasInformedBy {_run(steps[name])} ."
            if name in steps
            else f"{run} prov:used <urn:graphsvc:data:{checksum}> ."
        )
    for name in (*step.vertex_properties, *step.edge_properties):
        yield f"{run} gs:provides {_predicate(name)} ."
    for name, value in step.params.items():
        if value is not None:
            parameter = f"{run[:-1]}:{quote(name, safe='')}>"
            yield (
                f"{run} gs:parameter {parameter} . {parameter} a gs:Parameter ; gs:name "
                f"{_literal(name)} ; gs:value {_literal(value)} ."
            )


def _from_plugins(columns: dict[str, Column]) -> dict[str, Column]:
    return {name: column for name, column in columns.items() if name not in _LOADED}


def _run(step: Step) -> str:
    return f"<urn:graphsvc:run:{step.plugin}:{step.checksum[:16]}>"


def _predicate(name: str) -> str:
    """A name that RDF/XML can write too."""
    plain = re.sub(r"\W", "_", name, flags=re.ASCII)
    return f"<{VOCABULARY}{plain if plain[:1].isalpha() else '_' + plain}>"


def _literal(value: Any) -> str:
    if isinstance(value, float):
        return f'"{value!r}"^^xsd:double'
    if isinstance(value, int):
        return json.dumps(value)
    return json.dumps(
        clean(value) if isinstance(value, str) else json.dumps(value), ensure_ascii=False
    )
