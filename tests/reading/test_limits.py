"""Each refusal must come under a cap on memory and on processor time."""

import gzip
import json
import resource

import pytest
from support.commands import capped, graphsvc
from support.samples import PREFIXES, write

import graphsvc as api

RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://www.w3.org/2004/02/skos/core#">{}</rdf:RDF>'


def with_entities(declarations, label):
    concept = f'<s:Concept rdf:about="http://example.org/a"><s:prefLabel>{label}</s:prefLabel></s:Concept>'
    return f"<!DOCTYPE rdf:RDF [{declarations}]>\n" + RDF.format(concept)


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
CASES = {
    "compression": ("-t", lambda: gzip.compress(b" " * 2**24) * 200, "times its size"),
    "nested entities": ("-t", lambda: with_entities(LAUGHS, "&e12;"), "expands past the limit"),
    "repeated entities": (
        "-t",
        lambda: with_entities(f'<!ENTITY e "{"x" * 9000}">', "&e;" * 500_000),
        "entities expand",
    ),
    "external entity": (
        "-t",
        lambda: with_entities('<!ENTITY e SYSTEM "other.xml">', "&e;"),
        "is external",
    ),
    "deep xml": ("-t", lambda: RDF.format("<s:a>" * 100_000 + "</s:a>" * 100_000), "nested past"),
    "deep json": ("-t", lambda: '{"@graph":' * 100_000 + "{}" + "}" * 100_000, "nested past"),
    "deep turtle": (
        "-t",
        lambda: PREFIXES + ":a :b " + "<<( :a :b " * 100_000 + ":c" + " )>>" * 100_000 + ".",
        "nested past",
    ),
    "pairs": (
        "-c",
        lambda: json.dumps({"keywords": [f"k{n}" for n in range(50_000)]}),
        "50,000 keywords",
    ),
}


def under_caps():
    capped(resource.RLIMIT_DATA, 2**30)()
    capped(resource.RLIMIT_CPU, 30)()


@pytest.mark.parametrize("case", CASES)
def test_refusal(tmp_path, case):
    flag, content, message = CASES[case]
    file = write(tmp_path, "input", content())
    assert (
        message
        in graphsvc(
            "analyze", flag, file, "-o", tmp_path / "out", status=2, preexec_fn=under_caps
        ).stderr
    )


def test_entities_as_shortcuts_work(tmp_path):
    content = with_entities("<!ENTITY a 'Cen'><!ENTITY b '&a;tral &amp; \"big\"'>", "&b; banks")
    assert api.load(write(tmp_path, "a.rdf", content)).graph.labels == ['Central & "big" banks']
