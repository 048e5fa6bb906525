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
NAMED_LINKS = [{"source_id": a, "target_id": b, "strength": w} for (a, b), w in WANTED.items()]
PAJEK = '% made up\n*Network small\n*vertices 3\n1 "a" 0.1 0.2 ic Red\n 2 b\n3 "c"\n'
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
    "matrix, names in the middle": "a,name,b,c\n0,a,2.5,0\n2.5,b,0,1\n0,c,1,0\n",
    "matrix, numbered columns": "no,name,1,2,3\n1,a,0,2.5,0\n2,b,2.5,0,1\n3,c,0,1,0\n",
    "matrix, after a group": "group,name,a,b,c\nx,a,0,2.5,0\nx,b,2.5,0,1\ny,c,0,1,0\n",
    "matrix, away from the edge": ",,,,\n,,a,b,c\n,a,0,2.5,0\n,b,2.5,0,1\n,c,0,1,0\n",
    "matrix, header abbreviated": "no,name,x.,y.,z.\n1,a,0,2.5,0\n2,b,2.5,0,1\n3,c,0,1,0\n",
    "matrix, totals both ways": (
        "no,name,a,b,c,Total\n1,a,0,2.5,0,2.5\n2,b,2.5,0,1,3.5\n3,c,0,1,0,1\n,Total,2.5,3.5,1,7\n"
    ),
    "matrix, no header": "a,0,2.5,0\nb,2.5,0,1\nc,0,1,0\n",
    "matrix, no header, names last": "0,2.5,0,a\n2.5,0,1,b\n0,1,0,c\n",
    "pajek": "\n".join(nx.generate_pajek(GRAPH)),
    "pajek, both ways": PAJEK + "*Arcs\n1 2 2.5\n2 1 2.5\n2 3 c Blue\n3 2\n*Edges\n",
    "pajek, lists": PAJEK + '*Arcs :1 "likes"\n1: 1 2 2.5\n*Edgeslist\n2 3\n',
    "pajek, matrix": PAJEK + "*Matrix\n0 2.5\n0\n2.5 0 1\n0 1 0\n",
    "pajek, two modes": '*Vertices 3 1\n1 "b"\n2 "a"\n3 "c"\n*Matrix\n2.5 1\n',
    "pajek, project": PAJEK + "*Edges\n1 2 2.5\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
    "vosviewer, links only": json.dumps({"network": {"links": NAMED_LINKS}}),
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


def test_columns_named_by_the_user(tmp_path):
    file = write(tmp_path, "edges", "year,citing,cited,weight\n2001,a,b,2.5\n2002,b,c,1\n")
    assert weights(graphsvc.load(network=file, skip_network_column="year")) == WANTED
    ends = {"source_column": "citing", "target_column": "cited"}
    assert weights(graphsvc.load(network=file, **ends)) == WANTED
    unweighted = graphsvc.load(network=file, **ends, skip_network_column="weight")
    assert weights(unweighted) == dict.fromkeys(WANTED, 1)


def test_a_matrix_from_r_keeps_its_rows_spelling(tmp_path):
    content = "no,name,Sea.level,b,X3D\n1,Sea level,0,2,0\n2,b,0,0,1\n3,3D,0,0,0\n"
    found = weights(graphsvc.load(network=write(tmp_path, "matrix", content)))
    assert found == {("Sea level", "b"): 2, ("3D", "b"): 1}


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
        (PAJEK + "*Edges\n1 4\n", "line 8: '1 4' are not two of its 3 vertices"),
        (PAJEK + "*Edges\n1 2 many\n", "line 8: the weight 'many'"),
        (PAJEK + "1 2 3\n", "line 7: vertex 1 is listed twice"),
        (PAJEK + "*Edgez\n1 2\n", "line 7: '.edgez' is not read"),
        (PAJEK + "*Matrix\n0 1 1\n", "line 7: the matrix has 3 cells"),
        ('*Vertices 2\n1 "Sea level\n2 "b"\n*Edges\n1 2\n', "line 2: .* is no vertex"),
        ("*Vertices 99999999999\n*Edges\n1 2\n", "line 1: .Vertices needs their number"),
        ("a;b;1,234\n", "decimal or thousands"),
    ],
)
def test_bad_weights(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(network=write(tmp_path, "edges", content))


@pytest.mark.parametrize("rows", [2, 2000], ids=["row by row", "at once"])
def test_an_empty_weight_is_named(tmp_path, rows):
    edges = "".join(f"a,n{number},2\n" for number in range(rows))
    project = graphsvc.load(network=write(tmp_path, "a.csv", f"from,to,weight\n{edges}a,b,\n"))
    assert weights(project)["a", "b"] == 1
    assert project.summary()["warnings"] == [
        f"a.csv: gave the weight 1 to 1 edge without one: line {rows + 2}."
    ]
