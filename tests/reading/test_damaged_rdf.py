"""With one character deleted, a file is refused near that line, or loses only what was damaged."""

import json
import random
import re

import pytest
from support.samples import EX, warnings_of, write

import graphsvc
from graphsvc.reading.decoding import Text
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.rdf.syntax import parse_rdf
from graphsvc.reading.rdf.terms import SKOS
from graphsvc.reading.source import Source

CONCEPTS = range(5)
PREDICATES = [SKOS + name for name in ("prefLabel", "definition", "exactMatch")]
PREFIX = f"@prefix skos: <{SKOS}> .\n"
TURTLE = (
    "<{ex}{n}> skos:prefLabel \"Ship's {n} > boat\"@en ; # it's <odd\n"
    '  skos:definition """Two\nlines {n}""" ;\n'
    "  skos:exactMatch <{ex}other#{n}> .\n"
)
TRIPLES = (
    '<{ex}{n}> <{skos}prefLabel> "Ship\'s {n} > boat"@en GRAPH.\n'
    '<{ex}{n}> <{skos}definition> "Two\\nlines {n}" GRAPH.\n'
    "<{ex}{n}> <{skos}exactMatch> <{ex}other#{n}> GRAPH.\n"
)
XML = (
    '<!-- {n} -->\n<rdf:Description rdf:about="{ex}{n}">\n'
    '<skos:prefLabel xml:lang="en">Ship\'s {n} &gt; boat</skos:prefLabel>\n'
    "<skos:definition><![CDATA[Two\nlines {n}]]></skos:definition>\n"
    '<skos:exactMatch rdf:resource="{ex}other#{n}"/>\n</rdf:Description>\n'
)
JSON = (
    '{{"@id": "{ex}{n}",\n"skos:prefLabel": {{"@value": "Ship\'s {n} > boat", "@language": "en"}},'
    '\n"skos:definition": "Two\\nlines {n}",\n"skos:exactMatch": [{{"@id": "{ex}other#{n}"}}]}},\n'
)
SYNTAXES = {  # what stands before the concepts, each concept, and what follows
    "ttl": (PREFIX, TURTLE, ""),
    "one-line.ttl": (PREFIX, re.sub(r"( #.*)?\n ", "", TURTLE), ""),
    "single-quotes.ttl": (PREFIX, TURTLE.replace("p's", "p\\'s").replace('"', "'"), ""),
    "trig": (PREFIX, "<{ex}g> {{\n" + TURTLE + "}}\n", ""),
    "n3": (PREFIX + f"<{EX}a> = <{EX}b> .\n", TURTLE, ""),
    "nt": ("", TRIPLES.replace("GRAPH", ""), ""),
    "nq": ("", TRIPLES.replace("GRAPH", "<{ex}g> "), ""),
    "rdf": (
        f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:skos="{SKOS}">\n',
        XML,
        "</rdf:RDF>\n",
    ),
    "jsonld": (f'{{"@context": {json.dumps({"skos": SKOS})}, "@graph": [\n', JSON, "{}]}\n"),
}


def statements_of(name, content):
    found = Statements(PREDICATES)
    parse_rdf(Text(Source.of_bytes(name, "", content.encode())), found)
    return {(uri, each, value) for each in PREDICATES for uri, value in found.rows([each])}


def stated(number):
    values = [(f"Ship's {number} > boat", "en"), (f"Two\nlines {number}", None)]
    values.append(f"{EX}other#{number}")
    return {(f"{EX}{number}", *pair) for pair in zip(PREDICATES, values, strict=True)}


@pytest.mark.parametrize("ending", SYNTAXES)
def test_one_deleted_character(ending):
    start, template, end = SYNTAXES[ending]
    parts = [template.format(ex=EX, skos=SKOS, n=number) for number in CONCEPTS]
    whole, name = start + "".join(parts) + end, f"boats.{ending}"
    assert statements_of(name, whole) == set().union(*map(stated, CONCEPTS))
    chance, offset, refused = random.Random(15), len(start), 0
    for number, part in enumerate(parts):
        others = set().union(*(stated(other) for other in CONCEPTS if other != number))
        signs = [at for at, sign in enumerate(part) if not sign.isalnum()]
        for at in (offset + at for at in signs + chance.sample(range(len(part)), 20)):
            damaged = whole[:at] + whole[at + 1 :]
            where = repr(damaged[max(at - 30, 0) : at] + "‸" + damaged[at : at + 30])
            try:
                assert statements_of(name, damaged) >= others, where
            except graphsvc.InputError as error:
                refused += 1
                named = [int(line) - 1 for line in re.findall(r"line (\d+)", str(error))]
                # XML and JSON may show a fault only at the start or end of its element.
                reach = part.count("\n") if ending in ("rdf", "jsonld") else 1
                right = whole.count("\n", 0, at)
                assert any(abs(line - right) <= reach for line in named), (where, error)
        offset += len(part)
    assert refused > 50


@pytest.mark.parametrize(
    ("fourth", "message"),
    [
        (f"<{EX}2> skos:exactMatch <{EX}other/2 .", f"the address <{EX}other/2 is not closed"),
        (f'<{EX}2> skos:prefLabel "Canoes@en .', 'a quotation mark has no partner.*"Canoes@en'),
        (f'<{EX}2> skos:note """Paddled"" .', "a text that opens with three .* with two"),
    ],
)
def test_what_is_left_open_is_named(tmp_path, fourth, message):
    sound = f'<{EX}1> a skos:Concept ; skos:prefLabel "Boats" ; skos:note """Small""" .\n'
    file = write(tmp_path, "boats.ttl", PREFIX + sound * 2 + fourth + "\n" + sound * 9)
    with pytest.raises(graphsvc.InputError, match=f"line 4: {message}"):
        graphsvc.load(file)


def test_json_ld_names_a_key_that_hides_concepts(tmp_path):
    below = {"@id": EX + "2", "@type": SKOS + "Concept"}
    top = {
        "@context": {"narrower": SKOS + "narrower"},
        **below,
        "@id": EX + "1",
        "narower": [below],
    }
    project = graphsvc.load(write(tmp_path, "boats.jsonld", json.dumps(top)))
    assert "does not define 'narower'" in warnings_of(project)
