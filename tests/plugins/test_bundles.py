import networkx as nx
import numpy as np
import pytest
from support.planted import PARTNERS, partnered_branches

import graphsvc
from graphsvc.drawing import sample_curves
from graphsvc_plugins.edge_bundles.parts import expected_between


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


def test_the_ring_sets_partner_branches_side_by_side(tmp_path):
    graph = graphsvc.load(*partnered_branches(tmp_path)).preview("edge-bundles")
    result = graph.steps["edge-bundles"].result
    names = [part["label"] for part in result["parts"]]
    found = [sorted(names[part] for part in bundle["parts"]) for bundle in result["together"]]
    assert sorted(found) == [[f"b{a}", f"b{b}"] for a, b in PARTNERS]
    # Of the 200 links of a branch, 160 go to its partner, and chance would send 40.
    assert [bundle["times"] for bundle in result["together"]] == pytest.approx([4] * 3, rel=0.1)
    places = np.argsort(np.argsort([part["angle"] for part in result["parts"]]))
    for a, b in (bundle["parts"] for bundle in result["together"]):
        assert abs(places[a] - places[b]) in (1, 5)


def test_chance_keeps_each_branchs_total():
    observed = np.array([[0, 9, 1, 4], [9, 0, 3, 2], [1, 3, 0, 7], [4, 2, 7, 0]], float)
    expected = expected_between(observed)
    assert expected.sum(axis=1) == pytest.approx(observed.sum(axis=1))
    assert expected[0, 1] * expected[2, 3] == pytest.approx(expected[0, 2] * expected[1, 3])


@pytest.mark.parametrize("name", ["stw", "uat"])
def test_bundles_stay_clear_of_the_centre(request, name):
    arrays = request.getfixturevalue(name).preview("edge-bundles").steps["edge-bundles"].arrays
    curves = sample_curves(arrays["ring_control_points"][arrays["ring_bundles"] >= 0], 33)
    assert len(curves) > 100
    assert (np.linalg.norm(curves, axis=2).min(axis=1) < 0.2).mean() < 0.15


@pytest.mark.parametrize("size", [3, 7, 1000])
@pytest.mark.parametrize("params", [{}, {"hierarchy": "clusters"}, {"edges": "related"}])
def test_on_any_ring_curves_join_their_ends(example, size, params):
    arrays = example.preview("edge-bundles", ring_size=size, **params).steps["edge-bundles"].arrays
    assert 0 < len(arrays["ring_concepts"]) <= size
    angles = arrays["ring_angles"][arrays["ring_pairs"]]
    ends = arrays["ring_control_points"][:, [0, 1, -2, -1]].reshape(-1, 2, 2)
    assert ends == pytest.approx(np.stack([np.cos(angles), np.sin(angles)], axis=2), abs=1e-3)
