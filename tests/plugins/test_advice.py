from dataclasses import replace

import numpy as np
import pytest
import rdflib
from support.samples import EX, json_lines, turtle

import graphsvc
from graphsvc.progress import silent
from graphsvc_plugins import advice

BRANCHES = "abcdefghijklmnopqrst"


def advised(tmp_path, more_documents=(), more_statements="", **options):
    """Twenty branches of six concepts, whose documents each take two concepts of one branch."""
    body = "".join(
        f':{b}{n} skos:broader :{b} ; skos:prefLabel "{b}{n}"@en . '
        for b in BRANCHES
        for n in range(6)
    )
    documents = [[f"{b}{i}", f"{b}{j}"] for b in BRANCHES for i in range(6) for j in range(i)] * 10
    records = [{"title": " ".join(held), "keywords": held} for held in documents]
    records += [each if isinstance(each, dict) else {"keywords": each} for each in more_documents]
    return graphsvc.load(
        turtle(tmp_path, body + more_statements), json_lines(tmp_path, records), **options
    )


def concept(name, parent):
    return f':{name} skos:broader :{parent} ; skos:prefLabel "{name}"@en . '


FAMILY = "".join(concept(f"z{n}", "z") for n in range(12)) + ':z skos:prefLabel "z"@en .'
CASES = {
    "add-related": ([["a0", "b0"]] * 30, "", ["a0", "b0"]),
    "review-related": (
        [],
        ":a0 skos:related :a1, :a2, :a3, :b0 . :c0 skos:related :c1, :c2 .",
        ["a0", "b0"],
    ),
    "split": ([["x", f"{b}{n}"] for b in "bc" for n in range(6)] * 30, concept("x", "a"), ["x"]),
    "merge": ([["x", "y"]] * 12, concept("x", "a") + concept("y", "b"), ["x", "y"]),
    "unused": ([], FAMILY, ["z"]),
    "restructure": ([["z"]] * 40, FAMILY, ["z"]),
    "move": ([["x", f"b{n}"] for n in range(6)] * 15, concept("x", "a"), ["x", "b"]),
    "ambiguous-label": ([{"title": "x b0", "keywords": ["b0"]}] * 30, concept("x", "a"), ["x"]),
    "missing-label": ([{"title": "Unusual", "keywords": ["x"]}] * 30, concept("x", "a"), ["x"]),
    "new-concept": ([["Novelty", "c1"]] * 5, "", ["c1"]),
    "replace-deprecated": ([["x"]], concept("x", "a") + ":x dct:isReplacedBy :a1 .", ["x", "a1"]),
}


@pytest.mark.parametrize("kind", CASES)
def test_a_planted_fault_comes_first(tmp_path, kind):
    documents, statements, concepts = CASES[kind]
    best = (
        advised(tmp_path, documents, statements, match=True)
        .run("advice", kinds=[kind])
        .result["suggestions"][0]
    )
    assert best["concepts"] == [EX + name for name in concepts]
    assert kind == "unused" or best["evidence"]["documents"]


def test_one_concept_under_two_names_is_found(tmp_path):
    twins = "".join(
        f':{name} skos:broader :a ; skos:prefLabel "{label}"@en . '
        for name, label in {"x": "Wages", "y": "Wage a0", "u": "Rents", "v": "Rent a0"}.items()
    )
    documents = [[EX + name, f"b{n}"] for name in "xyu" for n in range(6)] * 3
    documents += [[EX + "v", f"c{n}"] for n in range(6)] * 3
    found = advised(tmp_path, documents, twins).run("advice", kinds=["merge"]).result["suggestions"]
    assert [set(each["concepts"]) for each in found] == [{EX + "x", EX + "y"}]


def test_a_plainly_misplaced_concept_needs_no_siblings_as_witnesses(tmp_path):
    documents = [["x", f"b{n}"] for n in range(6)] * 15
    project = advised(tmp_path, documents, concept("y", "a") + concept("x", "y"))
    found = project.run("advice", kinds=["move"]).result["suggestions"]
    assert [each["concepts"] for each in found] == [[EX + "x", EX + "b"]]


def test_places_are_not_moved_to_the_topics_they_go_with(tmp_path):
    places = "".join(concept(f"z{n}", "z") for n in range(12))
    documents = [[f"z{n}", f"{BRANCHES[n]}{m}"] for n in range(12) for m in range(6)] * 5
    assert advised(tmp_path, documents, places).run("advice").result["counts"]["move"] == 0


def test_a_sound_thesaurus_gets_no_advice_to_change_its_concepts(tmp_path):
    counts = advised(tmp_path, match=True).run("advice").result["counts"]
    assert {kind for kind, count in counts.items() if count} <= {"add-related"}


def test_a_tiny_corpus_condemns_nothing(example_files, tmp_path):
    corpus = json_lines(tmp_path, [{"keywords": ["Dropout", "Bagging"]}] * 2)
    result = graphsvc.load(example_files[0], corpus).run("advice").result
    assert result["suggestions"] == []
    assert "small" in result["corpus"]["statement"]


def test_patch_holds_the_chosen_links_alone(tmp_path):
    project = advised(tmp_path, [["a0", "b0"]] * 30)
    project.run("advice")
    project.export(tmp_path / "links.patch.ttl", suggestions=["add-related-1"])
    a, b = rdflib.URIRef(EX + "a0"), rdflib.URIRef(EX + "b0")
    assert set(rdflib.Graph().parse(tmp_path / "links.patch.ttl")) == {
        (a, rdflib.SKOS.related, b),
        (b, rdflib.SKOS.related, a),
    }


@pytest.mark.parametrize(("name", "least"), [("stw", 35), ("uat", 33)])
def test_the_editors_links_are_found_again(request, name, least):
    graph = request.getfixturevalue(name).graph
    unlinked = replace(graph.thesaurus, related=np.empty((0, 2), np.int32))
    blind = graphsvc.ConceptGraph(replace(graph._dataset, thesaurus=unlinked))
    found = advice.run(blind, advice.AdviceParams(kinds=["add-related"]), silent).result[
        "suggestions"
    ]
    linked = [{graph.uris[end] for end in pair} for pair in graph.thesaurus.related]
    assert len(found) == 100
    assert sum(set(suggestion["concepts"]) in linked for suggestion in found) >= least


@pytest.mark.parametrize(("choose", "parent"), [({}, "b"), ({"parent": "b1"}, "b1")])
def test_a_second_parent_stays_one_and_drops_the_link_that_would_clash(tmp_path, choose, parent):
    documents, statements, _ = CASES["move"]
    habit = "".join(f":{b}0 skos:broader :{b}1 . " for b in BRANCHES[2:])  # a polyhierarchy
    project = advised(tmp_path, documents, statements + habit + ":x skos:related :b .")
    key = project.run("advice", kinds=["move"]).result["suggestions"][0]["key"]
    project.decide("accept", key, choose=choose)
    project.export(tmp_path / "new.ttl", format="corrected")
    rdf, moved = rdflib.Graph().parse(tmp_path / "new.ttl"), rdflib.URIRef(EX + "x")
    assert set(map(str, rdf.objects(moved, rdflib.SKOS.broader))) == {EX + "a", EX + parent}
    assert (None, rdflib.SKOS.related, None) not in rdf
