import networkx as nx
import numpy as np
import pytest

import graphsvc


def test_reference_cost(stw):
    result = stw.preview("mst", exponent=0).steps["mst"].result
    assert (result["edges"], result["total_cost"]) == (1258, pytest.approx(393.846799))


@pytest.mark.parametrize("algorithm", ["prim", "kruskal"])
@pytest.mark.parametrize("exponent", [0, 1, 2])
def test_a_forest_agrees_with_networkx(algorithm, exponent):
    network = nx.disjoint_union(nx.karate_club_graph(), nx.les_miserables_graph())
    graph = graphsvc.load(network=network).preview("mst", exponent=exponent, algorithm=algorithm)
    for a, b, values in network.edges(data=True):
        values["cost"] = (
            np.linalg.norm(graph.positions[a] - graph.positions[b]) ** exponent / values["weight"]
        )
    chosen = network.edge_subgraph(
        map(tuple, graph.network.pairs[graph.edge_values("mst")].tolist())
    )
    assert nx.is_forest(chosen) and chosen.number_of_edges() == len(network) - 2
    assert chosen.size("cost") == pytest.approx(
        nx.minimum_spanning_tree(network, "cost").size("cost")
    )
    assert graph.vertex_values("mst_degree").tolist() == [chosen.degree(node) for node in network]


def test_path():
    project = graphsvc.load(network=nx.Graph(["ab", "bc", "cd", "ce", "xy"]))
    assert [
        step["label"] for step in project.run("mst", source="a", target="e").result["path"]
    ] == list("abce")
    with pytest.raises(graphsvc.InputError, match="No chain"):
        project.run("mst", source="a", target="x")


def test_centralities_agree_with_networkx():
    network = nx.karate_club_graph()
    graph = graphsvc.load(network=network).preview("centrality")
    expected = {
        "strength": dict(network.degree(weight="weight")),
        "pagerank": nx.pagerank(network, tol=1e-10),
        "betweenness": nx.betweenness_centrality(network),
    }
    for name, values in expected.items():
        assert graph.vertex_values(name) == pytest.approx(list(values.values()), rel=1e-5), name
