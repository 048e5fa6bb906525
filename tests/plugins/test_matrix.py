from itertools import combinations

import numpy as np
import pytest
from lxml import etree
from support.planted import planted_topics
from support.samples import keyword_project

import graphsvc
from graphsvc.progress import silent
from graphsvc_plugins.matrix.dendrogram import brackets, forks_of
from graphsvc_plugins.matrix.merging import leaf_order, merge_rows


def distance(a, b):
    return abs(a - b).sum() / (a + b).sum()


@pytest.mark.parametrize("seed", range(5))
def test_merging_and_foil_agree_with_the_papers_steps(seed):
    random = np.random.default_rng(seed)
    cells = random.uniform(0, 5, (25, 25)) * (random.random((25, 25)) < 0.6)
    open_clusters, heights = [(row, [leaf]) for leaf, row in enumerate(cells)], []
    while len(open_clusters) > 1:
        i, j = min(
            combinations(range(len(open_clusters)), 2),
            key=lambda pair: distance(*(open_clusters[at][0] for at in pair)),
        )
        (b, right), (a, left) = open_clusters.pop(j), open_clusters.pop(i)
        heights.append(distance(a, b))
        ways = [(one, other) for one in (left, left[::-1]) for other in (right, right[::-1])]
        one, other = min(ways, key=lambda way: distance(cells[way[0][-1]], cells[way[1][0]]))
        open_clusters.append(((len(left) * a + len(right) * b) / len(one + other), one + other))
    merges, distances = merge_rows(cells, silent)
    assert merges[:, 2] == pytest.approx(heights, rel=1e-5)
    assert leaf_order(merges, distances, True).tolist() in (
        open_clusters[0][1],
        open_clusters[0][1][::-1],
    )


def test_three_kinds_of_cluster(tmp_path):
    documents = ["ABCD"] * 4 + ["efgx", "hijx"] * 4 + ["mn", "no", "op", "pq", "qr"] * 4
    result = keyword_project(tmp_path, documents).run("matrix", max_distance=0.99).result
    found = {
        "".join(sorted(c["label"] for c in cluster["concepts"])): cluster
        for cluster in result["clusters"]
    }
    assert {members: cluster["kind"] for members, cluster in found.items()} == {
        "ABCD": "strong",
        "efghijx": "bimodal",
        "mnopqr": "weak",
    }
    assert [concept["label"] for concept in found["efghijx"]["joined_by"]] == ["x"]


def test_thresholds(tmp_path):
    project = keyword_project(tmp_path, ["abc"] * 6 + ["xy"] * 6 + ["cx"])
    counts = [
        [
            cluster["size"]
            for cluster in project.run("matrix", max_distance=0.99, **params).result["clusters"]
        ]
        for params in ({}, {"min_support": 2}, {"min_support": 2, "min_size": 2})
    ]
    assert list(map(sorted, counts)) == [[5], [3], [2, 3]]


def test_the_senate_splits_by_party(data):
    graph = graphsvc.load(corpus=data / "senate/votes.csv").preview("matrix")
    is_republican = [
        "(R," in graph.labels[vertex] for vertex in graph.steps["matrix"].arrays["concepts"]
    ]
    assert graph.steps["matrix"].result["top_split"] == [49, 50]
    assert [True] * 49 + [False] * 50 in (is_republican, is_republican[::-1])


def test_foil_brings_the_mass_nearer_the_diagonal(data):
    project = graphsvc.load(corpus=data / "vis/vis-papers.csv")
    project.run("cooccurrence", min_occurrences=2)

    def spread(foil):
        graph = project.preview("matrix", foil=foil, max_concepts=2000)
        places = graph.vertex_values("matrix_order")[graph.network.pairs]
        return np.average(abs(places[:, 0] - places[:, 1]), weights=graph.network.counts)

    assert spread(True) < 0.95 * spread(False)


def test_the_overview_holds_the_planted_blocks_and_no_stripe(tmp_path):
    project = keyword_project(tmp_path, planted_topics())
    result = project.run("matrix").result
    blocks = [
        {concept["label"].split("-")[0] for concept in cluster["concepts"]}
        for cluster in result["overview"]["clusters"]
    ]
    assert len(blocks) >= 10
    assert all(len(topics) == 1 for topics in blocks)
    graph = project.graph
    arrays = graph.steps["matrix"].arrays
    assert graph.find("Theory") in arrays["concepts"]
    assert graph.find("Theory") not in arrays["overview_concepts"]

    def texts(**params):
        project.draw("matrix", tmp_path / "matrix.svg", **params)
        return [each.text for each in etree.parse(tmp_path / "matrix.svg").iter("{*}text")]

    shown = texts()
    assert "Theory" not in shown
    assert all(shown.count(graph.labels[row]) >= 2 for row in arrays["overview_concepts"])
    assert all(shown.count(block["label"]) == 3 for block in result["overview"]["clusters"])
    assert "Theory –" in texts(start=0)


def test_on_stw_the_overview_has_no_stripe(stw):
    graph = stw.preview("matrix")
    step = graph.steps["matrix"]
    labels = {graph.labels[concept] for concept in step.arrays["overview_concepts"]}
    assert len(labels) == 60
    assert not labels & {"Theory", "World", "United States", "Estimation"}
    assert sum(block["size"] for block in step.result["overview"]["clusters"]) > 40


def test_the_drawn_tree_keeps_its_forks_apart_and_drops_twigs():
    chain = np.array([[0, 1, 0.90, 2], [2, 3, 0.91, 2], [5, 6, 0.92, 4], [7, 4, 0.99, 5]])
    lines = brackets(forks_of(chain, slice(0, 5), 1, cut=0.95))
    assert [line[1][0] for line in lines] == pytest.approx([0.15, 0.15, 0.3, 1])
    assert [(line[1][1], line[2][1]) for line in lines] == [
        (0.5, 1.5),
        (2.5, 3.5),
        (1, 3),
        (2, 4.5),
    ]
    (only,) = brackets(forks_of(chain, slice(0, 5), 2, cut=0.95))
    assert (only[1][1], only[2][1]) == (1, 3)
