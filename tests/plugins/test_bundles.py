import networkx as nx
import numpy as np
import pytest

from graphsvc.drawing import sample_curves


def test_bundle_strength_is_the_mean_over_all_pairs(example):
    graph = example.preview("cluster-bundles", threshold=0.2)
    clusters, weights = (
        graph.vertex_values("cluster", graph.mapped),
        graph.network.matrix().toarray(),
    )
    means = {
        (a, b): weights[np.ix_(clusters == a, clusters == b)].mean()
        for b in range(2, 9)
        for a in range(1, b)
    }
    bundles = graph.steps["cluster-bundles"].result["bundles"]
    assert {tuple(bundle["clusters"]): bundle["strength"] for bundle in bundles} == pytest.approx(
        {pair: mean for pair, mean in means.items() if mean > 0.2}
    )
    ends = np.sort(graph.vertex_values("cluster")[graph.network.pairs], axis=1)
    assert np.array_equal(
        graph.edge_values("bundle") == 1, (ends == bundles[0]["clusters"]).all(axis=1)
    )


def polygon(row):
    return row[np.isfinite(row)].reshape(-1, 2)


@pytest.mark.parametrize("kind", ["cooccurrence", "related"])
def test_on_the_radial_layout_edges_follow_the_tree(example, kind):
    project = example.in_memory()
    project.run("radial")
    graph = project.preview("edge-bundles", beta=0.85)
    tree = nx.Graph(
        (child, parent) for child, parent in enumerate(graph.hierarchy.tree_parents) if parent >= 0
    )
    places = np.vstack([graph.positions, [0, 0]])
    for (a, b), row in list(
        zip(graph.edges(kind).pairs, graph.edge_values("control_points", kind), strict=True)
    )[:200]:
        path = places[nx.shortest_path(tree, a, b)]
        assert polygon(row) == pytest.approx(
            0.85 * path + 0.15 * np.linspace(path[0], path[-1], len(path)), abs=1e-4
        )


@pytest.mark.parametrize("hierarchy", ["thesaurus", "clusters"])
def test_on_a_map_curves_join_their_ends(example, hierarchy):
    graph = example.preview("edge-bundles", hierarchy=hierarchy)
    curves = sample_curves(graph.edge_values("control_points"), 5)
    assert curves[:, [0, -1]] == pytest.approx(graph.positions[graph.network.local_pairs], abs=1e-4)


def test_inner_nodes_lie_at_centroids(example):
    graph = example.preview("edge-bundles", hierarchy="clusters", beta=1)
    clusters = graph.vertex_values("cluster", graph.mapped)
    edge = np.flatnonzero(np.diff(clusters[graph.network.local_pairs]))[0]
    own = clusters == clusters[graph.network.local_pairs[edge, 0]]
    points = polygon(graph.edge_values("control_points")[edge])
    assert points[3:5] == pytest.approx(
        np.array([graph.positions[own].mean(0), graph.positions.mean(0)]), abs=1e-4
    )
