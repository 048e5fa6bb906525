"""Several files that make one network."""

import json
import zipfile

import networkx as nx
import pytest
from support.commands import graphsvc as run
from support.samples import warnings_of, write

import graphsvc

NODES = "Id,Label,timeset,modularity_class\n0,Boats,,0\n1,Tides,,0\n2,Ferries,,1\n3,Canoes,,2\n"
EDGES = (
    "Source,Target,Type,Id,Label,timeset,Weight\n0,1,Undirected,10,,,2.0\n1,2,Undirected,11,,,3.0\n"
)
NAMES = ["Boats", "Tides", "Ferries", "Canoes"]
WANTED = {("Boats", "Tides"): 2, ("Ferries", "Tides"): 3}
MAP = "id\tlabel\tx\ty\tweight<Links>\n" + "".join(
    f'{at}\t"{name}"\t0.{at}\t0\t1\n' for at, name in enumerate(NAMES)
)
ITEMS = [{"id": at, "label": name} for at, name in enumerate(NAMES)]
PAIRS = {
    "Gephi": (NODES, EDGES),
    "edges first": (EDGES, NODES),
    "VOSviewer": (MAP, "0\t1\t2\n1\t2\t3\n"),
    "VOSviewer, full": (MAP, "0,0,2,0,0\n1,2,0,3,0\n2,0,3,0,0\n3,0,0,0,0\n"),
    "VOSviewer, items": (json.dumps({"network": {"items": ITEMS}}), EDGES),
    "labels of any name": (NODES.replace("Label", "vessel"), EDGES),
    "edges by label": (NODES, "Boats,Tides,2\nTides,Ferries,3\n"),
    "names alone": ("name\n" + "\n".join(NAMES), "from,to,n\nBoats,Tides,2\nTides,Ferries,3\n"),
    "no headers": ("".join(f"{at}\t{name}\n" for at, name in enumerate(NAMES)), "0 1 2\n1 2 3\n"),
}


def load(folder, *contents):
    return graphsvc.load(
        network=[write(folder, f"{at}.txt", content) for at, content in enumerate(contents, 1)]
    )


def weights(project):
    labels, network = project.graph.labels, project.graph.network
    pairs = [tuple(sorted(labels[end] for end in pair)) for pair in network.pairs]
    return dict(zip(pairs, network.weights.tolist(), strict=True))


@pytest.mark.parametrize("kind", PAIRS)
def test_nodes_with_edges(tmp_path, kind):
    project = load(tmp_path, *PAIRS[kind])
    assert (list(project.graph.labels), weights(project)) == (NAMES, WANTED)
    assert project.summary()["warnings"] == []


def test_on_the_command_line(tmp_path):
    nodes, edges = write(tmp_path, "nodes.csv", NODES), write(tmp_path, "edges.csv", EDGES)
    said = run("load", "--network", nodes, "--network", edges, "-o", tmp_path / "p").stdout
    assert "nodes.csv: network, node list" in said and "edges.csv: network, edge list" in said
    project = graphsvc.Project(tmp_path / "p")
    assert list(project.graph.labels) == NAMES
    with pytest.raises(graphsvc.InputError, match="one of the files that were read"):
        project.export(nodes)


def test_in_an_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("nodes.csv", NODES)
        archive.writestr("edges.csv", EDGES)
    assert weights(graphsvc.load(network=tmp_path / "both.zip")) == WANTED


def test_pajek_keeps_a_vertex_without_edges(tmp_path):
    vertices = '*Vertices 4\n1 "Boats"\n2 "Sea level"\n3 "Tides"\n4 "Canoes"\n'
    project = load(tmp_path, vertices + "*Edges\n1 2 3\n2 3 5\n1 3 1")
    assert list(project.graph.labels) == ["Boats", "Sea level", "Tides", "Canoes"]
    assert weights(project)["Sea level", "Tides"] == 5


def test_edges_of_several_files_are_joined_by_name(tmp_path):
    files = [
        write(tmp_path, "a.csv", "Boats,Tides,1.5\n"),
        write(tmp_path, "b.net", '*Vertices 2\n1 "Tides"\n2 "Boats"\n*Edges\n1 2 0.5\n'),
        write(tmp_path, "copy.csv", "Boats,Tides,1.5\n"),
    ]
    project = graphsvc.load(network=[*files, nx.Graph([("Tides", "Ferries", {"weight": 3})])])
    assert weights(project) == WANTED
    assert "added up 1 edge that another file has too" in project.summary()["warnings"][0]


def test_nodes_of_one_label_stay_apart(tmp_path):
    project = load(tmp_path, "id,label\n1,Bank\n2,Bank\n", "1,2,4\n2,7,1\n")
    assert weights(project) == {("Bank", "Bank"): 4, ("7", "Bank"): 1}
    assert "1 node not in 1.txt, kept without a label: '7'" in project.summary()["warnings"][0]


def test_our_own_tables_load_again(tmp_path, example):
    files = [tmp_path / "nodes.csv", tmp_path / "edges.csv"]
    for file in files:
        example.export(file)
    again = graphsvc.load(network=files)
    assert weights(again) == pytest.approx(weights(example))
    assert set(again.graph.uris) <= set(example.graph.uris)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ([NODES], "1.txt: it lists nodes, and no edges"),
        ([MAP], "1.txt: it lists nodes, and no edges"),
        ([NODES, "x,y,1\n"], "2.txt: none of its nodes .* is an id or label in 1.txt"),
        ([NODES + "3,Rafts,,1\n", EDGES], "1.txt, line 6: '3' is the id of two nodes"),
        ([NODES, "id,label\n3,Rafts\n", EDGES], "2.txt: the id '3' is 'Rafts' here, and 'Canoes'"),
    ],
)
def test_files_that_make_no_network(tmp_path, contents, message):
    with pytest.raises(graphsvc.InputError, match=message):
        load(tmp_path, *contents)


def test_accents_of_either_form_name_one_node(tmp_path):
    project = load(tmp_path, "Café,Tides,1\nBoats,Cafe\u0301,2\nboats,Tides,3\n")
    assert list(project.graph.labels) == ["Café", "Tides", "Boats", "boats"]
    assert "differ only in case or a full stop: 'Boats' and 'boats'" in warnings_of(project)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from;to;weight\na;b;2,5\nb;c;1.250\n", "line 3: '1.250' may be thousands"),
        (
            "code,name,a,b,c\nA1,a,0,1,2\nA2,b,1,0,1 250\nA3,c,2,1 250,0\n",
            "line 3: the weight '1 250' of 'b' to 'c'",
        ),
    ],
)
def test_doubtful_weights_are_refused(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        load(tmp_path, content)


def test_a_row_of_totals_among_the_nodes_is_named(tmp_path):
    project = load(tmp_path, NODES + "Total,,,3\n", EDGES)
    assert "1.txt: line 6 looks like a row of totals" in warnings_of(project)
