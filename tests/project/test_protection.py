import networkx as nx
import pytest
from support.samples import turtle, write

import graphsvc


@pytest.mark.parametrize("name", ["thesaurus.ttl", "out/project.json", "out/store/lock"])
def test_an_export_replaces_no_input_and_no_project(tmp_path, name):
    project = graphsvc.load(turtle(tmp_path), folder=tmp_path / "out")
    before = (tmp_path / name).read_bytes()
    with pytest.raises(graphsvc.InputError, match="Choose another name"):
        project.export(tmp_path / name, format="turtle")
    assert (tmp_path / name).read_bytes() == before


def test_analyze_keeps_an_input_that_has_an_outputs_name(tmp_path):
    content = "\n".join(nx.generate_gexf(nx.cycle_graph(5)))
    graphsvc.analyze(network=write(tmp_path, "graph.gexf", content), folder=tmp_path)
    assert (tmp_path / "graph.gexf").read_text() == content
    assert (tmp_path / "graph.graphml").exists()
