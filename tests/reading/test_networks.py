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
    "matrix, names last": "a,b,c,name\n0,2.5,0,a\n2.5,0,1,b\n0,1,0,c\n",
    "matrix, numbered rows": "no,name,a,b,c\n1,a,0,2.5,0\n2,b,2.5,0,1\n3,c,0,1,0\n",
    "matrix with totals": ",a,b,c,sum\na,0,2.5,0,2.5\nb,2.5,0,1,3.5\nc,0,1,0,1\n",
    "matrix without row names": "a,b,c\n0,2.5,0\n2.5,0,1\n0,1,0\n",
    "matrix from R": '"a" "b" "c"\n"a" NA 2.5 0\n"b" NA NA 1\n"c" NA NA NA\n',
    "from pandas": ",word1,word2,n\n0,a,b,2.5\n1,b,c,1\n",
    "from NetworkX": "\n".join(nx.generate_edgelist(GRAPH)),
    "comments": "# A graph\n# Nodes: 3\na\tb\t2.5\nb\tc\t1\n",
    "graphml with values": "\n".join(nx.generate_graphml(GRAPH)).replace('"weight"', '"value"'),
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


@pytest.mark.parametrize(
    "content",
    [
        "source,target,shared\na,b,7\n",
        "\n".join(nx.generate_graphml(nx.Graph([("a", "b", {"shared": 7})]))),
    ],
)
def test_a_column_that_may_hold_weights_is_named(tmp_path, content):
    file = write(tmp_path, "edges", content)
    project = graphsvc.load(network=file)
    assert weights(project) == {("a", "b"): 1}
    assert "If 'shared' holds the weights" in project.summary()["warnings"][0]
    assert weights(graphsvc.load(network=file, weight_column="shared")) == {("a", "b"): 7}


@pytest.mark.parametrize(
    "content",
    ["1 2 1\n2 3 1\n1 3 1\n", "term1,term2\n1,2\n2,3\n1,3\n", "# From\tTo\n1\t2\n2\t3\n3\t1\n"],
)
def test_a_triangle(tmp_path, content):
    found = weights(graphsvc.load(network=write(tmp_path, "edges", content)))
    assert found == {("1", "2"): 1, ("2", "3"): 1, ("1", "3"): 1}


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
        ("graph [\n node [ id 1 ]\n]\n", "GML files are not read"),
        ("a;b;1,234\n", "decimal or thousands"),
    ],
)
def test_bad_weights(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(network=write(tmp_path, "edges", content))
