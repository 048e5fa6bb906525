"""What the SPARQL 1.1 Protocol asks of our endpoint, and a warning that uploads must show."""

import pytest
from support.samples import EX, FINANCE, turtle
from support.server import Server

import graphsvc

LABEL = f"SELECT ?label {{ <{EX}cafe> <http://www.w3.org/2004/02/skos/core#prefLabel> ?label }}"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sparql")
    graphsvc.Project(folder / "data/finance").load(turtle(folder))
    with Server(folder / "data") as running:
        yield running


def asked(server, accept="text/csv", **parameters):
    parameters = {name.replace("_", "-"): value for name, value in parameters.items()}
    return server.get(
        "/projects/finance/sparql", params={"query": LABEL} | parameters, headers={"Accept": accept}
    )


@pytest.mark.parametrize(
    ("parameters", "labels"),
    [
        ({"default_graph_uri": "", "named_graph_uri": ""}, ["Café prices"]),
        ({"default_graph_uri": EX + "other"}, []),
        ({"named_graph_uri": EX + "other"}, []),
    ],
)
def test_the_dataset(server, parameters, labels):
    assert asked(server, **parameters).content.decode().splitlines() == ["label", *labels]


def test_a_charset_in_the_accept_header(server):
    response = asked(server, "application/json;q=0.5, text/csv; charset=utf-8")
    assert response.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert response.text.splitlines() == ["label", "Café prices"]


def test_two_releases_in_one_upload(server, tmp_path):
    bodies = {"old.ttl": FINANCE, "new.ttl": FINANCE.replace("Usurers", "Loan sharks")}
    files = [
        ("thesaurus", (name, turtle(tmp_path, body).read_bytes())) for name, body in bodies.items()
    ]
    server.finish(server.post("/projects", data={"name": "both"}, files=files))
    warnings = server.get("/projects/both").json()["warnings"]
    assert "old.ttl and new.ttl look like two releases" in warnings[0]
