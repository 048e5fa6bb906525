"""Files from the web."""

import base64
import gzip
import time
import zipfile
import zlib
from email.utils import formatdate

import pytest
from support.commands import graphsvc as command
from support.samples import EX, FINANCE, PREFIXES, indexed, links, turtle, warnings_of
from support.web import site

import graphsvc
from graphsvc.reading import remote

TURTLE = (PREFIXES + FINANCE).encode()
PASSWORD, KEY = "hunter2/#x", "k3y0fmine"


def fetched(answer, path="/thesaurus.ttl"):
    with site(answer if callable(answer) else lambda _: answer) as (url, _):
        return graphsvc.load(url + path)


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr(remote.time, "sleep", seconds.append)
    return seconds


@pytest.mark.parametrize(
    ("headers", "body"),
    [
        ({}, TURTLE),
        ({"Content-Type": "text/turtle; charset=ISO-8859-1"}, TURTLE.decode().encode("latin-1")),
        ({"Content-Type": "text/turtle; charset=macintosh"}, TURTLE.decode().encode("mac_roman")),
        ({"Content-Type": "text/turtle; charset=UTF-16BE"}, TURTLE.decode().encode("utf-16-be")),
        ({"Content-Type": "text/plain; charset=ISO-8859-1"}, TURTLE),  # a server's default
        ({"Content-Type": "text/turtle; charset=nonsense"}, TURTLE),
        ({"Content-Encoding": "gzip"}, gzip.compress(TURTLE)),
        ({"Content-Encoding": "gzip"}, gzip.compress(gzip.compress(TURTLE))),
        ({"Content-Encoding": "deflate"}, zlib.compress(TURTLE)),
        ({"Content-Encoding": "deflate"}, zlib.compress(TURTLE, wbits=-15)),
        ({"Content-Encoding": "deflate, gzip"}, gzip.compress(zlib.compress(TURTLE))),
    ],
    ids=lambda given: "" if isinstance(given, bytes) else "".join(given.values()),
)
def test_equals_the_local_file(tmp_path, headers, body):
    project, local = fetched((200, headers, body)), graphsvc.load(turtle(tmp_path))
    assert links(project) == links(local)
    assert project.graph.thesaurus.labels.texts == local.graph.thesaurus.labels.texts
    assert warnings_of(project) == ""


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((404, {}, b""), "answered 404"),
        ((400, {}, b"Unknown graph\x1b[2J"), r'answered 400 Bad Request \("Unknown graph\[2J"\)'),
        ((200, {"Content-Length": len(TURTLE) + 50}, TURTLE), "cut short"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(TURTLE)[:-20]), "cut short"),
        ((200, {"Content-Encoding": "deflate"}, zlib.compress(TURTLE)[:-20]), "cut short"),
        ((200, {"Content-Encoding": "br"}, b"\x8b\x02"), "packed it as 'br'"),
        ((200, {"X-SPARQL-MaxRows": "10000"}, TURTLE), "only part.*10000 rows"),
        ((401, {}, b""), "answered 401.*USER:PASSWORD@"),
        ((206, {}, TURTLE), "only part of its answer"),
        ((302, {"Location": "/again"}, b""), "answered 302"),
        ((302, {"Location": "file:///no/such/thesaurus.ttl"}, b""), "answered 302"),
        ((503, {"Retry-After": "3600"}, b""), "Retry-After: 3600. Try again later"),
        ((429, {}, b""), "answered 429.*Try again later"),
    ],
)
def test_failures(waits, answer, message):
    with pytest.raises(graphsvc.InputError, match=message):
        fetched(answer)


def test_a_busy_server_is_asked_again(waits):
    answers = [
        (429, {"Retry-After": "7"}, b""),
        (503, {"Retry-After": formatdate(time.time() + 200, usegmt=True)}, b""),
        (503, {}, b""),
        TURTLE,
    ]
    assert len(fetched(lambda _: answers.pop(0)).graph) == 5
    assert waits == [7, pytest.approx(180, abs=20), 4]


def test_relative_uris_resolve_against_the_address_after_a_redirect():
    body = (PREFIXES + "<boats> a skos:Concept . <#tides> a skos:Concept .").encode()
    moved = (301, {"Location": f"/v2/terms?token={KEY}"}, b"")
    with site(lambda asked: body if asked.path == "/v2/terms" else moved) as (url, _):
        uris = graphsvc.load(url + "/latest").graph.uris
    assert list(uris) == [f"{url}/v2/boats", f"{url}/v2/terms#tides"]


def test_a_login_goes_to_its_own_server_only():
    with site(lambda _: TURTLE) as (other, seen_there):
        onward = {"/a": "/b", "/b": other + "/c"}
        with site(lambda asked: (302, {"Location": onward[asked.path]}, b"")) as (url, seen):
            graphsvc.load(url.replace("//", "//ann:p%40ss@") + "/a")
    basic = "Basic " + base64.b64encode(b"ann:p@ss").decode()
    assert [each.headers.get("Authorization") for each in seen + seen_there] == [basic, basic, None]


def test_secrets_are_neither_printed_nor_stored(tmp_path):
    basic = "Basic " + base64.b64encode(f"ann:{PASSWORD}".encode()).decode()
    files = {
        "/t.ttl": TURTLE + b"<relative> skos:broader :banks .",
        "/papers.tsv.gz": gzip.compress(f"One\t<{EX}banks>\n".encode()),
    }

    def answer(asked):
        is_known = asked.headers["Authorization"] == basic and asked.parameters["key"] == KEY
        return files[asked.path] if is_known else (401, {}, b"")

    with site(answer) as (url, _):
        url = url.replace("//", f"//ann:{PASSWORD}@")
        thesaurus, corpus = (f"{url}{path}?key={KEY}" for path in files)
        done = command("load", "-t", thesaurus, "-c", corpus, "-o", tmp_path)
    project = graphsvc.Project(tmp_path)
    assert indexed(project) == [{"Banks"}]
    kept = [done.stdout, done.stderr, *project.graph.uris]
    for file in filter(lambda path: path.is_file(), tmp_path.rglob("*")):
        assert not zipfile.is_zipfile(file) or not zipfile.ZipFile(file).filelist[0].compress_type
        kept.append(file.read_bytes().decode("latin-1"))
    assert not [text[:200] for text in kept if "hunter2" in text or KEY in text]


@pytest.mark.parametrize("role", ["thesaurus", "corpus", "network"])
@pytest.mark.parametrize("start", ["http://", "htp://", "http:/"])
@pytest.mark.parametrize("path", ["/t.ttl", "/sparql"])
def test_secrets_stay_out_of_errors(role, start, path, caplog, waits):
    with site(lambda asked: (503, {}, repr(asked.parameters).encode())) as (url, _):
        address = url.replace("http://", f"{start}ann:{PASSWORD}@") + f"{path}?key={KEY}"
        with pytest.raises(graphsvc.InputError) as refusal:
            graphsvc.load(**{role: address})
    assert not [secret for secret in ("hunter2", KEY) if secret in f"{refusal.value} {caplog.text}"]


def test_a_password_that_could_pass_for_a_host_is_not_sent():
    with site(lambda _: TURTLE) as (url, seen), pytest.raises(graphsvc.InputError, match="as %40"):
        graphsvc.load(url.replace("//", "//ann:hunter2@") + "/rest@of.it/t.ttl")
    assert not seen


def test_an_address_loaded_again_takes_its_own_place():
    answers = [TURTLE, TURTLE.replace(b"Lenders", b"Creditors")]
    with site(lambda _: answers.pop(0)) as (url, _):
        project = graphsvc.load(f"{url}/t.ttl?token=first")
        project.load(f"{url}/t.ttl?token=second")
    assert {"Lenders", "Creditors"} & set(project.graph.thesaurus.labels.texts) == {"Creditors"}
