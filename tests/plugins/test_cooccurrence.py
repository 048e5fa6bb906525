import math

import numpy as np
import pytest
from support.samples import EX, json_lines, keyword_project, turtle

import graphsvc
from graphsvc.model.groupings import mean_years
from graphsvc_plugins import cooccurrence


def edge(graph, name, first, second):
    pairs = graph.network.pairs.tolist()
    return graph.edge_values(name)[pairs.index(sorted([graph.find(first), graph.find(second)]))]


def test_reference_values(stw):
    graph = stw.preview("cooccurrence", normalization="documents")
    assert (len(graph.mapped), len(graph.network.pairs)) == (1259, 30749)
    assert edge(graph, "count", "United States", "Estimation") == 121
    assert edge(graph, "weight", "United States", "Estimation") == pytest.approx(2.405908)


@pytest.mark.parametrize(
    ("normalization", "weight"),
    [
        ("none", 2),
        ("documents", 4 * 2 / (3 * 3)),
        ("cosine", 2 / math.sqrt(9)),
        ("jaccard", 2 / 4),
        ("links", 8 * 2 / (3 * 3)),
    ],
)
def test_normalizations(tmp_path, normalization, weight):
    graph = keyword_project(tmp_path, ["ab", "ab", "ac", "bc"]).preview(
        "cooccurrence", normalization=normalization, min_occurrences=1
    )
    assert edge(graph, "weight", "a", "b") == pytest.approx(weight)


def test_years_and_the_lowered_minimum(tmp_path):
    records = [
        {"year": year, "keywords": list(held)} for year, held in ((2000, "ab"), (2010, "bc"))
    ]
    graph = graphsvc.load(corpus=json_lines(tmp_path, records)).preview(
        "cooccurrence", years="2005-"
    )
    assert [graph.labels[vertex] for vertex in graph.mapped] == ["b", "c"]
    assert "lowered" in graph.steps["cooccurrence"].notes[0]


def test_branches(example):
    graph = example.preview("cooccurrence", branches=["Swarm intelligence"])
    assert set(graph.network.vertices) == set(
        graph.hierarchy.descendants[graph.find("Swarm intelligence")].indices
    )


def test_too_many_pairs_stop_the_analysis(tmp_path, monkeypatch):
    monkeypatch.setattr(cooccurrence, "MOST_EDGES", 5)
    with pytest.raises(graphsvc.PastLimit, match="max_concepts"):
        keyword_project(tmp_path, ["abcd"]).analyze()


def labels_of(concepts):
    return [concept["label"] for concept in concepts]


def test_an_excluded_concept_leaves_the_map_and_the_weights(tmp_path):
    graph = keyword_project(tmp_path, ["abx", "abx", "acx", "bcx"]).preview(
        "cooccurrence", exclude=["x"], min_occurrences=1
    )
    assert sorted(graph.labels[vertex] for vertex in graph.mapped) == ["a", "b", "c"]
    assert edge(graph, "weight", "a", "b") == pytest.approx(8 * 2 / (3 * 3))
    assert labels_of(graph.steps["cooccurrence"].result["excluded"]) == ["x"]


def test_a_concept_given_at_random_is_offered_and_hidden_in_one_step(tmp_path):
    random = np.random.default_rng(0)
    documents = [
        [f"{number % 8}-{word}" for word in random.choice(5, 3, replace=False)]
        + ["filler"] * (random.random() < 0.3)
        for number in range(800)
    ]
    project = keyword_project(tmp_path, documents)
    assert labels_of(project.run("cooccurrence").result["general"]) == ["filler"]
    hidden = project.run("cooccurrence", exclude_general=True).result
    assert labels_of(hidden["general"]) == labels_of(hidden["excluded"]) == ["filler"]
    assert project.graph.find("filler") not in project.graph.mapped


def test_theory_goes_with_everything_and_monetary_policy_does_not(stw):
    general = labels_of(stw.preview("cooccurrence").steps["cooccurrence"].result["general"])
    assert "Theory" in general
    assert "Monetary policy" not in general


CLASSES = """
:class a skos:Concept ; skos:prefLabel "V.13 Labour"@en .
:labour a skos:Concept ; skos:prefLabel "Labour"@en ; skos:broader :class .
:wages a skos:Concept ; skos:prefLabel "Wages"@en ; skos:broader :class .
:banks a skos:Concept ; skos:prefLabel "Banks"@en .
"""


@pytest.fixture
def dated(tmp_path):
    held = [(2000, ["Labour", "Banks"]), (2010, ["Labour", "Wages"]), (2012, ["Labour", "Wages"])]
    records = [{"id": f"d{year}", "year": year, "keywords": words} for year, words in held]
    return graphsvc.load(turtle(tmp_path, CLASSES), json_lines(tmp_path, records))


def test_a_branch_is_the_class_and_not_the_descriptor_of_that_name(dated):
    step = dated.run("cooccurrence", branches=["Labour"])
    assert labels_of(step.result["branches"]) == ["V.13 Labour"]
    assert "taken to be 'V.13 Labour'" in step.notes[0]


def test_a_branch_too_narrow_for_a_map_is_named_as_the_cause(dated):
    with pytest.raises(graphsvc.NotApplicable, match=r"'Labour' <.*no narrower") as error:
        dated.run("cooccurrence", branches=[f"{EX}labour"])
    assert "separator" not in str(error.value)


def test_the_years_hold_everywhere_until_they_are_reset(dated):
    assert dated.run("ic").result["total_analysis"] == 6
    assert "cooccurrence" not in dated.graph.steps
    dated.run("cooccurrence", years="2005-")
    graph = dated.graph
    assert graph.in_force().documents.ids == ["d2010", "d2012"]
    assert mean_years(graph)[graph.find("Labour")] == 2011
    assert graph.steps["ic"].result["total_analysis"] == 4
    assert dated.run("ic", analysis_years="2000").result["total_analysis"] == 2
    dated.run("cooccurrence")
    assert len(dated.graph.in_force().documents) == 3
