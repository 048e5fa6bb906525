import gzip
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pyoxigraph
import pytest
from support.commands import graphsvc as command
from support.samples import EX, FINANCE, PREFIXES, indexed, links, turtle

import graphsvc

TURTLE = (PREFIXES + FINANCE).encode()


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        body = (
            gzip.compress(f"One\t<{EX}banks>\n".encode())
            if address.path.endswith(".gz")
            else TURTLE
        )
        if address.path == "/sparql":  # like public endpoints, it caps its pages
            store = pyoxigraph.Store()
            store.load(TURTLE, pyoxigraph.RdfFormat.TURTLE)
            query = parse_qs(address.query)["query"][0].replace("LIMIT 10000", "LIMIT 4")
            body = store.query(query).serialize(format=pyoxigraph.QueryResultsFormat.JSON)
        self.send_response(404 if address.path == "/missing" else 200)
        self.send_header("Content-Length", len(body) + 50 * (address.path == "/short"))
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture(scope="module")
def site():
    with HTTPServer(("127.0.0.1", 0), Site) as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("path", ["/thesaurus.ttl", "/sparql"])
def test_equals_the_local_file(site, tmp_path, path):
    remote, local = graphsvc.load(site + path), graphsvc.load(turtle(tmp_path))
    assert links(remote) == links(local)
    assert remote.graph.thesaurus.labels.texts == local.graph.thesaurus.labels.texts


@pytest.mark.parametrize(
    ("path", "message"), [("/missing", "answered 404"), ("/short", "cut short")]
)
def test_failures(site, path, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(site + path)


def test_one_command_with_two_urls(site, tmp_path):
    command("load", "-t", f"{site}/thesaurus.ttl", "-c", f"{site}/papers.tsv.gz", "-o", tmp_path)
    assert indexed(graphsvc.Project(tmp_path)) == [{"Banks"}]
