"""Small inputs, and short ways to load them."""

import json
from collections import Counter

import graphsvc

PREFIXES = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix : <http://example.org/> .
"""
EX = "http://example.org/"
FINANCE = """
:finance a skos:Concept ; skos:prefLabel "Finance"@en, "Finanzwesen"@de ; skos:notation "F" .
:banks a skos:Concept ; skos:prefLabel "Banks"@en ; skos:altLabel "Lenders"@en ;
    skos:broader :finance .
:central a skos:Concept ; skos:prefLabel "Banks, central"@en ; skos:broader :banks .
:cafe a skos:Concept ; skos:prefLabel "Café prices"@en ; skos:broader :finance ;
    skos:related :banks .
:old a skos:Concept ; skos:prefLabel "Usurers"@en ; owl:deprecated true ;
    dct:isReplacedBy :banks .
"""
HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "</script><script>alert(2)</script>",
    'R&D "quoted" it\'s',
    "=HYPERLINK(1)",
    "bell\x07 and 🎉",
    "$x^2$ \\frac",
    "日本語",
]


def write(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def turtle(folder, body=FINANCE, name="thesaurus.ttl"):
    return write(folder, name, PREFIXES + body)


def with_labels(labels, language="en"):
    return "".join(
        f":c{number} a skos:Concept ; skos:prefLabel "
        f"{json.dumps(label, ensure_ascii=False)}@{language} .\n"
        for number, label in enumerate(labels)
    )


def json_lines(folder, records, name="corpus.jsonl"):
    return write(folder, name, "".join(json.dumps(record) + "\n" for record in records))


def indexed(project, name=None):
    """The labels of each document's concepts."""
    graph = project.graph
    rows = graph.annotations(name).matrix.tolil().rows
    return [{graph.labels[concept] for concept in row} for row in rows]


def links(project, kind="broader"):
    graph = project.graph
    return {(graph.labels[a], graph.labels[b]) for a, b in graph.edges(kind).pairs}


def warnings_of(project):
    return "\n".join(project.summary()["warnings"])


def keyword_project(folder, documents):
    return graphsvc.load(
        corpus=json_lines(folder, [{"keywords": list(held)} for held in documents])
    )


def hostile_files(folder):
    """A thesaurus and corpus whose every text tries to be more than text."""
    links = "".join(f":c{number} skos:broader :c0 .\n" for number in range(1, len(HOSTILE)))
    scheme = f":s a skos:ConceptScheme ; dct:title {json.dumps(HOSTILE[1])} .\n"
    thesaurus = turtle(folder, with_labels(HOSTILE) + links + scheme + ":c1 skos:related :c2 .")
    size = len(HOSTILE)
    records = [
        {
            "title": HOSTILE[0],
            "url": "javascript:alert(3)",
            "concepts": [f"{EX}c{(n + step) % size}" for step in (0, 1, 2 + n % 2)],
        }
        for n in range(5 * size)
    ]
    for record in records:  # so that a trend names one of the texts
        record["year"] = 2020 if f"{EX}c5" in record["concepts"] else 2010
    return thesaurus, json_lines(folder, records)


def sizes(values):
    return sorted(Counter(values).values(), reverse=True)
