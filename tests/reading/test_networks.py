import json

import networkx as nx
import pytest
from support.samples import turtle, write

import graphsvc

WANTED = {("a", "b"): 2.5, ("b", "c"): 1.0}
GRAPH = nx.Graph([(*pair, {"weight": weight}) for pair, weight in WANTED.items()])
VOSVIEWER = {
    "items": [{"id": number, "label": name} for number, name in enumerate("abc")],
    "links": [{"source_id": 0, "target_id": 1, "strength": 2.5}, {"source_id": 1, "target_id": 2}],
}
FORMS = {
    "tabs": "a\tb\t2.5\nb\tc\t1\n",
    "spaces": "# a comment\na b 2.5\nb c 1\n",
    "header": "Weight,Source,Target\n2.5,a,b\n1,c,b\n",
    "other header": "first,second,shared\na,b,2.5\nb,c,1\n",
    "decimal commas": "a;b;2,5\nb;c;1\n",
    "both directions": "a,b,2.5\nb,a,2.5\nb,c,1\nc,b,1\n",
    "matrix": ",a,b,c\na,9,2.5,0\nb,2.5,0,1\nc,0,1,0\n",
    "half a matrix": "name,a,b,c\na,,2.5,\nb,,,1\nc,,,\n",
    "graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "vosviewer": json.dumps({"network": VOSVIEWER}),
}


def weights(project):
    graph = project.graph
    pairs = [tuple(sorted(graph.labels[end] for end in pair)) for pair in graph.network.pairs]
    return dict(zip(pairs, graph.edge_values("weight").tolist(), strict=True))


@pytest.mark.parametrize("form", FORMS)
def test_every_form(tmp_path, form):
    assert weights(graphsvc.load(network=write(tmp_path, "network", FORMS[form]))) == WANTED


def test_networkx_graph():
    assert weights(graphsvc.load(network=GRAPH)) == WANTED


def test_nodes_become_the_thesaurus_concepts(tmp_path):
    project = graphsvc.load(
        turtle(tmp_path), network=write(tmp_path, "edges", "Lenders,Unknown,3\n")
    )
    assert weights(project) == {("Banks", "Unknown"): 3}
    assert project.summary()["undeclared"] == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b,1\nb,c,-2\n", "line 2: the weight '-2'"),
        ("a,b,1\nb,c,many\n", "line 2: the weight"),
        ("a;b;1,234\n", "decimal or thousands"),
    ],
)
def test_bad_weights(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(network=write(tmp_path, "edges", content))
