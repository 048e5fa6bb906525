import io
import json
import socket
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import requests
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from support.samples import EX, hostile_files, write
from support.server import Server

COUNT = "SELECT (COUNT(*) AS ?n) { ?c <urn:graphsvc:vocab#x> ?x }"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with Server(folder / "data", "--max-upload", 20, "--query-time", 3) as running:
        thesaurus, corpus = hostile_files(folder)
        running.finish(running.upload("small", thesaurus=thesaurus, corpus=corpus))
        yield running


def problem(response, status):
    assert (response.status_code, response.headers["Content-Type"]) == (
        status,
        "application/problem+json",
    ), response.text
    assert response.json()["status"] == status
    return response.json()["detail"]


def test_stw_over_http_alone(server, data):
    server.finish(
        server.upload("stw", thesaurus=data / "stw/stw.ttl", corpus=data / "stw/econstor.jsonl")
    )
    assert server.get("/projects/stw").json()["cooccurrences"] == 30749
    server.finish(server.run("stw", "clusters", count=5))
    assert len(server.get("/projects/stw/results/clusters").json()["result"]["clusters"]) == 5
    files = {
        known["name"]: server.get(f"/projects/stw/export{known['extension']}")
        for known in server.get("/plugins").json()["formats"]
    }
    assert {name for name, file in files.items() if not file.ok or len(file.content) < 5000} == {
        "update"
    }  # nothing is accepted yet
    assert len(files["report"].content) < 10_000_000
    network = nx.read_gexf(io.BytesIO(files["gexf"].content))
    assert (len(network), {cluster for _, cluster in network.nodes(data="cluster")}) == (
        1259,
        {1, 2, 3, 4, 5},
    )

    found = server.get("/projects/stw/concepts", params={"q": "schätzung", "limit": 2}).json()
    assert (found["concepts"][0]["label"], len(found["concepts"])) == ("Estimation", 2)
    details = server.get(
        "/projects/stw/concepts", params={"uri": found["concepts"][0]["uri"]}
    ).json()
    assert details["documents"]["corpus"]["total"] == 425
    assert {partner["label"]: partner["count"] for partner in details["partners"]}[
        "United States"
    ] == 121


def test_life_of_a_project(server, tmp_path):
    first, second = (
        write(tmp_path, "a.csv", "keywords\na;b\n"),
        write(tmp_path, "b.csv", "keywords\nb;c\n"),
    )
    server.finish(server.upload("Büro 1", corpus=first))
    assert "taken" in problem(server.upload("Büro 1", corpus=first), 409)
    server.finish(server.upload("later", "/projects/Büro 1/corpora", corpus=second))
    assert list(server.get("/projects/Büro 1").json()["sets"]) == ["corpus", "later"]
    assert server.get("/projects/Büro 1/views/map.png", params={"labels": 5}).content.startswith(
        b"\x89PNG"
    )
    assert server.delete("/projects/Büro 1").status_code == 204
    assert "Büro 1" not in [entry["name"] for entry in server.get("/projects").json()["projects"]]


def test_a_broken_upload_names_the_file_and_leaves_nothing(server, tmp_path):
    job = server.job(
        server.upload("broken", thesaurus=write(tmp_path, "mine.ttl", "<a:a> <a:b> <a:c>\n<a:d>"))
    )
    assert (job["state"], job["error"][:16]) == ("failed", "mine.ttl, line 2")
    problem(server.get("/projects/broken"), 404)


def test_refusals(server, tmp_path):
    corpus = write(tmp_path, "a.csv", "keywords\na;b\n")
    for name in ("../out", ".server", "a/b", ""):
        problem(server.upload(name, corpus=corpus), 422)
    problem(server.get("/projects/%2e%2e"), 404)
    assert "no paths" in problem(
        server.post("/projects", data={"name": "p", "thesaurus": str(corpus)}), 422
    )
    problem(
        server.post(
            "/projects", data={"name": "p", "context": str(corpus)}, files={"corpus": b"x"}
        ),
        422,
    )
    problem(
        server.post("/projects", data={"name": "p", "scheduler": "x"}, files={"corpus": b"x"}), 422
    )
    problem(oversized(server), 413)
    assert "greater than" in problem(server.run("small", "clusters", count=0), 422)
    problem(server.get("/projects/small/export.docx"), 404)
    problem(server.get("/projects", headers={"Host": "evil.example"}), 403)
    problem(server.delete("/projects/small", headers={"Origin": "http://evil.example"}), 403)
    assert server.get("/projects/small").ok


def oversized(server):
    request = server.http.prepare_request(requests.Request("POST", server.api + "/projects"))
    request.headers["Content-Length"] = str(21 * 2**20)
    return server.http.send(request)


def test_the_page_has_a_strict_policy(server):
    policy = server.http.get(server.url).headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self'" in policy
    assert "unsafe" not in policy


def test_token(tmp_path):
    with Server(tmp_path / "data", "--token", "secret") as guarded:
        statuses = [
            guarded.get("/projects", headers={"Authorization": given}).status_code
            for given in ("", "Bearer wrong", "Bearer secret")
        ]
        assert statuses == [401, 401, 200]
        assert guarded.get("/health").ok


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflibs_sparql_client(server, method, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    store = SPARQLStore(server.api + "/projects/small/sparql", method=method)
    assert [row.n.toPython() for row in store.query(COUNT)] == [7]
    assert store.query(f'ASK {{ <{EX}c1> ?p <{EX}c0> FILTER("service" != "x") }}').askAnswer


def test_sparql_reads_only_and_calls_nobody(server):
    with socket.create_server(("127.0.0.1", 0)) as trap:
        address = f"<http://127.0.0.1:{trap.getsockname()[1]}/>"
        for query in (
            f"SELECT * {{ SERVICE {address} {{ ?s ?p ?o }} }}",
            f"SELECT * {{ ?s ?p ?o.sErViCe SILENT{address}{{}} }}",
            f"SELECT * {{ \\u0053ERVICE {address} {{}} }}",
            f"PREFIX : {address} SELECT * {{ SERVICE:x {{}} }}",
            f"LOAD {address}",
            "DELETE WHERE { ?s ?p ?o }",
        ):
            problem(server.post("/projects/small/sparql", data={"query": query}), 400)
        trap.setblocking(False)
        with pytest.raises(BlockingIOError):
            trap.accept()
    problem(server.post("/projects/small/sparql", data={"update": "CLEAR ALL"}), 400)


def test_sparql_has_a_time_limit(server):
    query = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
    assert "time limit" in problem(
        server.get("/projects/small/sparql", params={"query": query}), 422
    )


def test_schemathesis_finds_no_server_error(server, tmp_path):
    write(tmp_path, "schemathesis.toml", '[parameters]\n"path.name" = "small"\n')
    command = [Path(sys.executable).with_name("schemathesis"), "run", server.api + "/openapi.json"]
    command += [
        "--checks",
        "not_a_server_error,response_schema_conformance",
        "--seed",
        "1",
        "--max-examples",
        "12",
    ]
    command += [
        "--phases",
        "fuzzing",
        "--exclude-operation-id",
        "delete_project",
        "--request-timeout",
        "60",
    ]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout
    assert json.loads(server.get("/health").text)["status"] == "ok"


def test_a_field_without_a_name_is_refused(server):
    parts = [
        f"--b\r\nContent-Disposition: form-data{name}\r\n\r\n1\r\n" for name in ("", "; name=x")
    ]
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    answer = server.post("/projects/small/corpora", data="".join(parts) + "--b--", headers=headers)
    assert answer.status_code == 422
