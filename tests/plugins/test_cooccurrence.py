import math

import pytest
from support.samples import json_lines, keyword_project

import graphsvc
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
