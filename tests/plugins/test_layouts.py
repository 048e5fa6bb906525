import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import orthogonal_procrustes
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform
from support.samples import keyword_project

import graphsvc
from graphsvc_plugins.layouts.solver.forces import PairSum
from graphsvc_plugins.layouts.solver.solvers import ConceptMapping, Vos

RANDOM = np.random.default_rng(0)
WEIGHTS = squareform(RANDOM.uniform(0.1, 2, 66))
POINTS = RANDOM.normal(size=(12, 2))


def vos_by_formula(xy, attraction, repulsion):
    distances, weights = pdist(xy), squareform(WEIGHTS) / squareform(WEIGHTS).mean()
    push = (distances**repulsion).sum() / repulsion if repulsion else np.log(distances).sum()
    return weights @ distances**attraction / attraction - push


def concept_map_by_formula(xy):
    totals = WEIGHTS.sum(axis=1)
    away = ((xy - WEIGHTS @ xy / totals[:, None]) ** 2).sum(axis=1)
    return totals / totals.mean() @ away + 3 / 12 * 2 * np.exp(-pdist(xy)).sum()


OBJECTIVES = [
    *(
        (
            Vos(sparse.csr_matrix(WEIGHTS), *powers),
            lambda xy, powers=powers: vos_by_formula(xy, *powers),
        )
        for powers in ((2, 1), (2, 0), (1, -1), (3, 1.5))
    ),
    (ConceptMapping(sparse.csr_matrix(WEIGHTS), 3), concept_map_by_formula),
]


@pytest.mark.parametrize(("objective", "formula"), OBJECTIVES)
def test_value_and_gradient_agree_with_the_formula(objective, formula):
    value, gradient = objective(POINTS)
    steps = 1e-6 * np.eye(POINTS.size).reshape(-1, *POINTS.shape)
    differences = [(formula(POINTS + step) - formula(POINTS - step)) / 2e-6 for step in steps]
    assert value == pytest.approx(formula(POINTS), rel=1e-4)
    assert gradient.ravel() == pytest.approx(differences, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("power", [1, 0, None])
def test_the_tree_approximates_the_exact_sum_despite_outliers(power):
    xy = np.random.default_rng(1).standard_t(2, (5003, 2))
    xy[:3] *= 300
    (value, gradient), (exact, exact_gradient) = (
        PairSum(len(xy), power, exact)(xy) for exact in (False, True)
    )
    assert value == pytest.approx(exact, rel=0.02 if power is None else 0.003)
    assert np.linalg.norm(gradient - exact_gradient) < 0.02 * np.linalg.norm(exact_gradient)


@pytest.mark.parametrize(
    ("name", "bound"),
    [
        ("uat-804", 69_948 * 1.001),
        ("stw-1259", 242_582 * 1.001),
        ("tate-4827", 1_454_680 * 1.001),
        ("tate-16403", 3_410_850 * 1.005),
    ],
)
def test_energy_is_no_worse_than_the_references(data, name, bound):
    graph = graphsvc.load(network=data / f"networks/{name}.tsv.gz").preview(
        "vos", tidy=False, starts=1
    )
    xy, (first, second) = graph.positions, graph.network.local_pairs.T
    mean = sum(np.hypot(*(xy[row] - xy[:row]).T).sum() for row in range(len(xy))) / (
        len(xy) * (len(xy) - 1) / 2
    )
    energy = graph.network.weights @ ((xy[first] - xy[second]) ** 2).sum(axis=1) / mean**2
    assert energy <= bound
    assert graph.steps["vos"].result["energy"] == pytest.approx(energy, rel=1e-3)


def neighbours_kept(graph):
    network, uses = graph.network, graph.importance
    cosines = network.matrix(network.counts / np.sqrt(uses[network.pairs].prod(axis=1))).toarray()
    partners = np.argsort(-cosines, axis=1)[:, :10]
    exist = np.take_along_axis(cosines, partners, 1) > 0
    nearest = KDTree(graph.positions).query(graph.positions, 51)[1]
    return (partners[:, :, None] == nearest[:, None]).any(axis=2)[exist].mean()


@pytest.mark.parametrize(
    ("name", "most"), [("stw", 302), ("stw", None), ("uat", None), ("tate", None)]
)
def test_tidy_maps_fill_the_page_and_keep_neighbours(request, name, most):
    project = request.getfixturevalue(name).in_memory()
    project.run("cooccurrence", max_concepts=most)
    tidy, pure = project.preview("vos"), project.preview("vos", tidy=False)
    low, high = np.percentile(tidy.positions, [2.5, 97.5], axis=0)
    assert (high - low).max() / np.ptp(tidy.positions, axis=0).max() >= 0.65
    assert neighbours_kept(tidy) >= neighbours_kept(pure) - 0.01


@pytest.mark.parametrize("plugin", ["vos", "concept-map", "sfdp"])
def test_communities_and_components_lie_apart(plugin):
    network = nx.disjoint_union(nx.barbell_graph(15, 0), nx.path_graph(3))
    project = graphsvc.load(network=network)
    xy = project.preview(plugin).positions
    assert max(pdist(xy[:15]).mean(), pdist(xy[15:30]).mean()) < np.linalg.norm(
        xy[:15].mean(0) - xy[15:30].mean(0)
    )
    assert xy[30:, 0].min() > xy[:30, 0].max()
    assert np.array_equal(xy, project.preview(plugin).positions)


def test_two_concepts(tmp_path):
    assert pdist(keyword_project(tmp_path, ["ab"]).preview("vos").positions) == pytest.approx([1])


def test_a_thesaurus_alone(example_files):
    project = graphsvc.load(example_files[0])
    graph = project.preview("radial")
    depths = graph.hierarchy.depths[graph.mapped]
    assert np.hypot(*graph.positions.T) == pytest.approx(depths / depths.max())
    assert len(project.preview("sfdp").mapped) == len(graph)


@pytest.mark.parametrize("plugin", ["vos", "concept-map", "sfdp"])
def test_a_map_that_is_made_again_is_turned_to_match_the_last(tmp_path, plugin):
    chance = np.random.default_rng(0)
    places = chance.random((120, 2))  # a document has concepts that lie near each other
    near = np.argsort(np.linalg.norm(places[:, None] - places, axis=2))[:, :12]
    documents = [[f"c{at}" for at in chance.choice(row, 4)] for row in near for _ in range(10)]
    project = keyword_project(tmp_path, documents)
    project.run(plugin)
    before = dict(zip(project.graph.mapped.tolist(), project.graph.positions, strict=True))
    project.run("cooccurrence", exclude=[f"c{at}" for at in np.flatnonzero(places.sum(1) > 1.2)])
    now = project.graph.positions
    then = np.array([before[vertex] for vertex in project.graph.mapped.tolist()])
    afresh = project.preview(plugin).positions
    turn, _ = orthogonal_procrustes(afresh - afresh.mean(axis=0), then - then.mean(axis=0))
    assert not np.allclose(turn, np.eye(2), atol=0.01)
    assert np.allclose(now, afresh @ turn)
    project.run("cooccurrence")
    assert np.array_equal(project.graph.positions, list(before.values()))
