import csv

import pytest
from support.samples import turtle

import graphsvc

SOUND = """:s a skos:ConceptScheme ; dct:title "S"@en ; skos:hasTopConcept :a .
:a a skos:Concept ; skos:prefLabel "A"@en ; skos:topConceptOf :s ; skos:narrower :b ;
   skos:definition "A."@en ; skos:exactMatch <http://other.example/a> .
:b a skos:Concept ; skos:prefLabel "B"@en ; skos:inScheme :s ; skos:broader :a ;
   skos:definition "B."@en ; skos:exactMatch <http://other.example/b> .
"""
FAULTS = {
    "empty-labels": ':a skos:altLabel " "@en .',
    "language-tags": ':a skos:altLabel "Color"@en_US .',
    "language-coverage": ':a skos:prefLabel "Ä"@de .',
    "no-common-language": ':c skos:broader :a ; skos:prefLabel "C"@de .',
    "undocumented-concepts": ":c skos:broader :a .",
    "missing-labels": ":c skos:broader :a .",
    "overlapping-labels": ':b skos:altLabel "a"@en .',
    "unprintable-characters": ':a skos:altLabel "x\\u200by"@en .',
    "inconsistent-preflabels": ':a skos:prefLabel "Other"@en .',
    "disjoint-labels": ':a skos:hiddenLabel "A"@en .',
    "ambiguous-notations": ':a skos:notation "1" . :b skos:notation "1" .',
    "orphan-concepts": ":c a skos:Concept .",
    "cycles": ":a skos:broader :b .",
    "valueless-related": ":c skos:broader :a ; skos:related :b .",
    "solely-transitive": ":c skos:broaderTransitive :a . :b skos:broaderTransitive :a .",
    "omitted-top-concepts": ":t a skos:ConceptScheme .",
    "top-concepts-with-broader": ":b skos:topConceptOf :s .",
    "hierarchical-redundancy": ":c skos:broader :a, :b .",
    "reflexive-relations": ":a skos:related :a .",
    "one-way-relations": ":c skos:broader :a .",
    "relation-clashes": ":a skos:related :b .",
    "mapping-clashes": ":a skos:broadMatch <http://other.example/a> .",
    "mapping-misuse": ":a skos:closeMatch :b .",
    "disjoint-classes": ":b a skos:Collection .",
    "undefined-skos-terms": ':a skos:preflabel "A"@en .',
    "non-http-uris": "<urn:x:c> skos:broader :a .",
    "missing-out-links": ":c skos:broader :a .",
}


def counts(file):
    return {
        name: check["count"]
        for name, check in graphsvc.load(file).run("quality").result["checks"].items()
    }


def test_a_sound_thesaurus_has_no_finding(tmp_path):
    assert set(counts(turtle(tmp_path, SOUND)).values()) == {0}


@pytest.mark.parametrize("check", FAULTS)
def test_each_fault_is_found_once(tmp_path, check):
    assert counts(turtle(tmp_path, SOUND + FAULTS[check]))[check] == 1


def test_counts_agree_with_qskos(data):
    rows = list(
        csv.DictReader((data / "qskos/expected.tsv").read_text().splitlines(), delimiter="\t")
    )
    found = [counts(data / "qskos" / row["file"])[row["check"]] for row in rows]
    assert found == [int(row["findings"]) for row in rows]
