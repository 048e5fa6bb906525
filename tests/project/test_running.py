import networkx as nx
import numpy as np
import pytest
from support.samples import json_lines, turtle, write

import graphsvc
from graphsvc.project.outputs import written_outputs

FAULTY = """
from graphsvc import Output, Plugin
def run(graph, params, progress):
    return Output(vertex_properties={"good": range(len(graph)), "bad": [1]})
plugin = Plugin(name="faulty", summary="", run=run, provides=["good", "bad"])
"""


def test_needs_run_first_and_dependents_follow(example_files):
    project = graphsvc.load(*example_files)
    project.run("clusters", count=3)
    assert set(project.graph.steps) == {"cooccurrence", "vos", "clusters"}
    project.run("cooccurrence", max_concepts=40)
    clusters = project.graph.vertex_properties["cluster"]
    assert (len(clusters.at), clusters.values.max()) == (40, 3)


def test_the_layout_run_last_is_the_map(example):
    project = example.in_memory()
    project.run("radial")
    assert "radial" in project.graph.steps["density"].inputs
    project.run("vos")
    assert np.array_equal(project.graph.positions, example.graph.positions)


def test_new_documents_update_the_results(tmp_path):
    project = graphsvc.load(corpus=json_lines(tmp_path, [{"keywords": ["a", "b"]}]))
    project.run("cooccurrence", min_occurrences=1)
    project.load(corpus=json_lines(tmp_path, [{"keywords": ["b", "c"]}], "more.jsonl"))
    assert project.summary()["cooccurrences"] == 2


def test_a_faulty_plugin_attaches_nothing(tmp_path):
    project = graphsvc.Project(plugins_dirs=[write(tmp_path, "plugins/faulty.py", FAULTY).parent])
    project.load(turtle(tmp_path))
    with pytest.raises(graphsvc.GraphsvcError, match="'bad' has 1 values"):
        project.run("faulty")
    assert project.graph.vertex_properties == {}


def test_bad_parameters_say_what_is_allowed(example):
    with pytest.raises(graphsvc.InputError, match="Did you mean 'count'"):
        example.preview("clusters", cuont=3)
    with pytest.raises(graphsvc.InputError, match="'laplace', 'gaussian'"):
        example.preview("density", kernel="box")


@pytest.mark.parametrize(
    ("given", "pictures"),
    [
        ("thesaurus", {"map", "ice-map", "edge-bundles"}),
        ("corpus", {"map", "density", "matrix", "mst"}),
        ("network", {"map", "clusters", "matrix", "edge-bundles"}),
    ],
)
def test_each_input_alone_gives_something(example_files, tmp_path, caplog, given, pictures):
    inputs = {
        "thesaurus": example_files[0],
        "corpus": example_files[1],
        "network": nx.karate_club_graph(),
    }
    graphsvc.analyze(**{given: inputs[given]}, folder=tmp_path)
    assert pictures | {"graph", "report"} <= {file.stem for file in written_outputs(tmp_path)}
    assert caplog.text == ""


@pytest.mark.parametrize("documents", [["ab"], ["ab", "cd"], ["abc", "d"], ["a", "b"]])
def test_tiny_corpora(tmp_path, caplog, documents):
    graphsvc.analyze(
        corpus=json_lines(tmp_path, [{"keywords": list(held)} for held in documents]),
        folder=tmp_path / "out",
    )
    assert (tmp_path / "out/report.html").exists()
    assert caplog.text == ""


def test_hand_over(example):
    graph = example.graph
    tool, network = example.to_graph_tool(), example.to_networkx()
    assert list(tool.vp["label"]) == graph.labels
    assert tool.vp["x"].a[graph.mapped] == pytest.approx(graph.positions[:, 0])
    assert [kind for _, _, kind in network.edges(keys=True)].count("cooccurrence") == len(
        graph.network.pairs
    )
