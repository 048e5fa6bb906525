import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from support.samples import sizes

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
    graph = example.preview("clusters")
    assert graph.vertex_values("cluster", graph.mapped, 0).min() == 1
    assert graph.steps["clusters"].notes[0].startswith("100 of")


def test_an_oval_holds_most_of_its_cluster(example):
    graph = example.graph
    cluster = graph.steps["clusters"].result["clusters"][0]
    oval, members = cluster["oval"], graph.vertex_values("cluster", graph.mapped) == 1
    turned = (graph.positions[members] @ [1, 1j] - complex(oval["x"], oval["y"])) * np.exp(
        -1j * np.radians(oval["angle"])
    )
    inside = np.hypot(2 * turned.real / oval["width"], 2 * turned.imag / oval["height"]) <= 1 + 1e-9
    assert 0.8 <= inside.mean() < 0.9
