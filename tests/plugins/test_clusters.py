import random
from itertools import chain, pairwise

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from support.samples import json_lines, sizes, turtle

import graphsvc
from graphsvc_plugins.clusters import trees


def groups(numbers):
    return {frozenset(np.flatnonzero(numbers == number).tolist()) for number in set(numbers)}


@pytest.mark.parametrize("linkage", ["average", "complete", "single"])
def test_linkage_agrees_with_scipy(example, linkage):
    graph = example.preview("clusters", linkage=linkage, count=12, min_share=0)
    expected = hierarchy.fcluster(hierarchy.linkage(graph.positions, linkage), 12, "maxclust")
    assert groups(graph.vertex_values("cluster", graph.mapped)) == groups(expected)


def test_linkage_by_strength_agrees_with_scipy(example):
    graph = example.preview("clusters", proximity="strength", count=5, min_share=0)
    strengths = squareform(graph.network.matrix().toarray())
    expected = hierarchy.fcluster(hierarchy.linkage(1000 - strengths, "average"), 5, "maxclust")
    assert groups(graph.vertex_values("cluster", graph.mapped)) == groups(expected)


@pytest.mark.parametrize("name", ["stw", "uat"])
def test_default_clusters_are_of_a_useful_size(request, name):
    graph = request.getfixturevalue(name).preview("clusters", count=8)
    shares = np.array(sizes(graph.vertex_values("cluster", graph.mapped))) / len(graph.mapped)
    assert len(shares) == 8
    assert 0.01 <= shares.min() <= shares.max() <= 0.5


@pytest.mark.parametrize("method", ["linkage", "modularity", "blocks"])
def test_planted_groups_are_found(method):
    network = nx.planted_partition_graph(4, 25, 0.8, 0.01, seed=1)
    graph = graphsvc.load(network=network).preview("clusters", method=method, count=4)
    assert groups(graph.vertex_values("cluster")) == groups(np.arange(100) // 25)


def test_modularity_agrees_with_networkx():
    network = nx.karate_club_graph()
    graph = graphsvc.load(network=network).preview("clusters", method="modularity")
    found = nx.community.modularity(network, groups(graph.vertex_values("cluster")))
    assert graph.steps["clusters"].result["modularity"] == pytest.approx(found)
    assert (
        found
        >= nx.community.modularity(network, nx.community.louvain_communities(network, seed=0))
        - 0.005
    )


def test_a_large_map_is_clustered_by_its_most_used(example, monkeypatch):
    monkeypatch.setattr(trees, "LINKED_UP_TO", 100)
    graph = example.preview("clusters", method="linkage")
    assert graph.vertex_values("cluster", graph.mapped, 0).min() == 1
    assert graph.steps["clusters"].notes[0].startswith("100 of")


@pytest.mark.parametrize(("method", "share"), [("linkage", 0.8), ("modularity", 0.5)])
def test_an_oval_holds_its_share_of_the_cluster(example, method, share):
    graph = example.preview("clusters", method=method)
    cluster = graph.steps["clusters"].result["clusters"][0]
    oval, members = cluster["oval"], graph.vertex_values("cluster", graph.mapped) == 1
    turned = (graph.positions[members] @ [1, 1j] - complex(oval["x"], oval["y"])) * np.exp(
        -1j * np.radians(oval["angle"])
    )
    inside = np.hypot(2 * turned.real / oval["width"], 2 * turned.imag / oval["height"]) <= 1 + 1e-9
    assert share <= inside.mean() < share + 0.1


def test_communities_are_the_default_and_naming_a_linkage_chooses_it(example):
    def method(**params):
        return example.preview("clusters", **params).steps["clusters"].params["method"]

    assert method() == method(count=5) == "modularity"
    assert method(linkage="average") == method(proximity="distance") == "linkage"


@pytest.mark.parametrize("name", ["stw", "uat"])
def test_the_default_is_near_leidens_modularity(request, name):
    graph = request.getfixturevalue(name).preview("clusters")
    peer, counts = igraph.Graph(graph.network.local_pairs.tolist()), graph.network.counts.tolist()
    random.seed(0)
    best = max(
        peer.modularity(peer.community_leiden("modularity", counts, n_iterations=10), counts)
        for _ in range(10)
    )
    ours = graph.vertex_values("cluster", graph.mapped).tolist()
    assert peer.modularity(ours, counts) >= 0.95 * best


def test_any_count_is_a_cut_of_one_tree(example):
    step = example.preview("clusters").steps["clusters"]
    cuts = step.arrays["cuts"]
    assert hierarchy.is_valid_linkage(step.arrays["tree"])
    assert cuts.max(axis=1).tolist() == list(range(1, len(cuts) + 1))
    for coarse, fine in pairwise(cuts):
        assert len(set(zip(coarse, fine, strict=True))) == fine.max()
    for count in (2, 25, 100):
        graph = example.preview("clusters", count=count)
        clusters = graph.vertex_values("cluster", graph.mapped)
        assert clusters.max() == count
        assert count > len(cuts) or (clusters == cuts[count - 1]).all()


def test_a_clique_and_loose_parts_can_be_cut_to_single_concepts():
    network = nx.disjoint_union_all([nx.complete_graph(6), nx.path_graph(2), nx.empty_graph(2)])
    step = graphsvc.load(network=network).run("clusters", count=20)
    assert len(step.result["clusters"]) == len(step.vertices)


@pytest.fixture
def topics(tmp_path):
    """Two topics, each filling a branch; "Theory" goes with both, and "Football" is rare."""
    members = {"Money": ["Banks", "Credit", "Coins", "Football"], "Work": ["Wages", "Jobs", "Pay"]}
    body = "".join(
        f':{name} a skos:Concept ; skos:prefLabel "{name}"@en, "de-{name}"@de .\n'
        for name in ["Theory", *members, *chain(*members.values())]
    )
    body += "".join(f":{n} skos:broader :{top} .\n" for top in members for n in members[top])
    held = [["Banks", "Credit", "Coins"], ["Wages", "Jobs", "Pay"]] * 30
    held += [["Theory", name] for name in ["Banks", "Credit", "Coins", *members["Work"]]] * 12
    held += [["Football", "Banks"]] * 4
    records = [{"keywords": keywords} for keywords in held]
    return graphsvc.load(turtle(tmp_path, body), json_lines(tmp_path, records))


def test_a_name_is_the_filled_branch_and_what_is_telling_and_well_used(topics):
    topics.run("clusters")
    assert {frozenset(name.split("; ")) for name in topics.graph.cluster_names()} == {
        frozenset({"Money", "Banks", "Credit", "Coins"}),
        frozenset({"Work", "Wages", "Jobs", "Pay"}),
    }
    german = topics.graph.in_language("de").cluster_names()
    assert sorted(name.split("; ")[0] for name in german) == ["de-Money", "de-Work"]


def test_each_cut_has_its_names(example):
    arrays = example.graph.steps["clusters"].arrays
    chosen = len(example.graph.steps["clusters"].result["clusters"])
    rows = arrays["named_by"][12 * 11 // 2 :][:12]
    names = ["; ".join(example.graph.labels[int(n)] for n in row[~np.isnan(row)]) for row in rows]
    assert names == example.preview("clusters", count=12).cluster_names()
    same = arrays["same_as"][chosen * (chosen - 1) // 2 :][:chosen]
    assert same.tolist() == list(range(1, chosen + 1))


def test_a_users_name_reaches_every_output_and_follows_its_concept(topics, tmp_path):
    topics.run("clusters", names={"Jobs": "Our labour", "Football": "Sport"})
    topics.run("cooccurrence", exclude=["Football", "Theory"])
    graph = topics.graph
    number = graph.vertex_values("cluster", [graph.find("Wages")])[0]
    assert graph.cluster_names()[number - 1] == "Our labour"
    assert "'Sport' is not used" in graph.steps["clusters"].notes[0]
    topics.draw("map", tmp_path / "map.svg")
    topics.export(tmp_path / "vosviewer.json")
    topics.export(tmp_path / "results.ttl")
    for name in ("map.svg", "vosviewer.json", "results.ttl"):
        assert "Our labour" in (tmp_path / name).read_text()
    with pytest.raises(graphsvc.InputError, match="Did you mean 'Wages'"):
        topics.run("clusters", names={"Wagse": "x"})


def test_stw_is_not_named_by_what_goes_with_everything(stw):
    graph = stw.preview("density")
    peaks = [peak["label"] for peak in graph.steps["density"].result["peaks"]]
    parts = {part for name in graph.cluster_names() + peaks for part in name.split("; ")}
    assert not parts & {"Theory", "United States", "United Kingdom", "Professional sports"}
    assert {"V.13 Labour", "Monetary policy"} <= parts
