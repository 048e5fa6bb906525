"""SPARQL endpoints: the real Virtuoso and Oxigraph, and mocks of what they seldom do."""

import json
import re
from urllib.parse import quote

import pyoxigraph
import pytest
from support import web
from support.samples import EX, FINANCE, PREFIXES, links, turtle, warnings_of

import graphsvc

#: Past Virtuoso's 10,000 rows, in the statements with blank nodes and in those without.
MANY = 3400
ODD = 'a "b" \\U0001F600 \\ 🎉 é <i>'
XL = "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .\n"
JSON = pyoxigraph.QueryResultsFormat.JSON


def label(number):
    return f"{ODD} {number}" if number % 100 == 1 else f"Term {number}"


def skos_xl(count):
    return XL + "".join(
        f':c{n} a skos:Concept ; skos:broader :c{n // 2} ; skos:notation "{n}" ; xl:prefLabel '
        f"[ a xl:Label ; xl:literalForm {json.dumps(label(n), ensure_ascii=False)}@en ] .\n"
        for n in range(count)
    )


def assert_whole(project, count, others=0):
    graph = project.graph
    found = dict(zip(graph.uris, graph.labels, strict=True))
    assert found.items() >= {f"{EX}c{n}": label(n) for n in range(count)}.items()
    assert links(project) >= {(label(n), label(n // 2)) for n in range(1, count)}
    assert (len(graph), len(graph.thesaurus.labels.texts)) == (count + others, count + others)


@pytest.fixture(scope="module")
def graphs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stores")
    small = ':other a skos:Concept ; skos:prefLabel "Other" .'
    files = {
        EX + "large": turtle(folder, skos_xl(MANY)),
        EX + "small": turtle(folder, small, "s.ttl"),
    }
    return folder, files


@pytest.fixture(scope="module")
def virtuoso(graphs):
    user = ["USER_CREATE('reader', 'p@ss/word')", "USER_GRANT_ROLE('reader', 'SPARQL_SELECT')"]
    with web.virtuoso(*graphs, *user) as url:
        yield url


@pytest.fixture(scope="module")
def oxigraph(graphs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("oxigraph")
    default = turtle(folder, ':plain a skos:Concept ; skos:prefLabel "Plain" .')
    with web.oxigraph(folder, graphs[1] | {None: default}) as url:
        yield url


def test_virtuoso_whole_and_without_its_own_graphs(virtuoso):
    project = graphsvc.load(virtuoso + "/sparql")
    assert_whole(project, MANY, others=1)
    assert project.graph.thesaurus.sources[0].report.counts == {"statements": 6 * MANY + 2}
    assert "its 2 named graphs were merged" in warnings_of(project)


def test_virtuosos_login(virtuoso):
    address = f"{virtuoso}/sparql-auth?default-graph-uri={EX}small"
    project = graphsvc.load(address.replace("//", "//reader:p%40ss/word@", 1))
    assert list(project.graph.labels) == ["Other"]
    with pytest.raises(
        graphsvc.InputError, match=r"answered 401.*name and the password"
    ) as refusal:
        graphsvc.load(address.replace("//", "//reader:mistaken@", 1))
    assert "mistaken" not in str(refusal.value)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT * { ?s ?p ?o } ORDER BY ?s LIMIT 9 OFFSET 10000", "Error SR353: Sorted"),
        (
            "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f FILTER(STR(?c) < STR(?f)) }",
            "only part.*interrupted by result timeout",
        ),
    ],
    ids=["sorting", "time limit"],
)
def test_virtuosos_own_words_are_shown(virtuoso, query, message):
    limit = "&timeout=1000" * ("COUNT" in query)
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(f"{virtuoso}/sparql?query={quote(query)}{limit}")


def test_virtuoso_may_cut_a_construct_query_in_silence(virtuoso):
    query = quote(f"CONSTRUCT {{ ?s ?p ?o }} FROM <{EX}small> {{ ?s ?p ?o }}")
    assert "without saying so" in warnings_of(graphsvc.load(f"{virtuoso}/sparql?query={query}"))


def test_oxigraph_with_its_default_and_named_graphs(oxigraph):
    assert_whole(graphsvc.load(oxigraph + "/query"), MANY, others=2)


@pytest.mark.parametrize("parameter", ["default-graph-uri", "named-graph-uri"])
@pytest.mark.parametrize("server", ["virtuoso", "oxigraph"])
def test_one_graph(request, server, parameter):
    path = "/sparql" if server == "virtuoso" else "/query"
    project = graphsvc.load(f"{request.getfixturevalue(server)}{path}?{parameter}={EX}small")
    assert (list(project.graph.labels), warnings_of(project)) == (["Other"], "")


def test_a_graph_that_is_not_there(oxigraph):
    with pytest.raises(graphsvc.InputError, match="holds no statements"):
        graphsvc.load(f"{oxigraph}/query?default-graph-uri={EX}typo")


def mock(body, cap=None, spoil=lambda query, rows: None):
    """An endpoint that numbers blank nodes afresh in each answer, as Jena does."""
    store = pyoxigraph.Store()
    store.load(PREFIXES + body, pyoxigraph.RdfFormat.TURTLE)

    def answer(asked):
        query = asked.parameters["query"]
        result = json.loads(store.query(query).serialize(format=JSON))
        rows, numbers = result["results"]["bindings"][:cap], {}
        for term in (term for row in rows for term in row.values() if term["type"] == "bnode"):
            term["value"] = numbers.setdefault(term["value"], f"b{len(numbers)}")
        status, headers, rows = spoil(query, rows) or (200, {}, rows)
        return status, headers, json.dumps(result | {"results": {"bindings": rows}}).encode()

    return web.site(answer)


@pytest.mark.parametrize("cap", [None, 50, 7, 4])
def test_blank_nodes_numbered_afresh(cap):
    ordered = ":list a skos:OrderedCollection ; skos:memberList (:c1 :c2) ." * (cap != 4)
    with mock(skos_xl(40) + ordered, cap) as (url, _):
        project = graphsvc.load(url + "/sparql")
    assert_whole(project, 40)
    assert [len(group.members) for group in project.graph.thesaurus.groups] == [2] * (cap != 4)


def test_blank_nodes_that_cannot_be_told_apart_are_refused():
    with mock(skos_xl(9), 2) as (url, _), pytest.raises(graphsvc.InputError, match="mixed up"):
        graphsvc.load(url + "/sparql")


@pytest.mark.parametrize(
    ("status", "headers"),
    [(200, {"X-SQL-State": "S1TAT"}), (206, {"X-SQL-State": "S1TAT"}), (206, {})],
)
def test_a_page_cut_short_is_not_the_end(status, headers):
    def cut_above(size):
        def spoil(query, rows):
            asked = re.search(r"LIMIT (\d+) OFFSET [1-9]", query)
            return asked and int(asked[1]) > size and (status, headers, [])

        return mock(skos_xl(20), 25, spoil)

    with cut_above(3000) as (url, _):
        assert_whole(graphsvc.load(url + "/sparql"), 20)
    with cut_above(0) as (url, _), pytest.raises(graphsvc.InputError, match="only part of its"):
        graphsvc.load(url + "/sparql")


def test_an_endpoint_that_ignores_the_offset():
    first = {}

    def repeat(query, rows):
        return 200, {}, first.setdefault(query.partition("OFFSET")[0], rows)

    with mock(FINANCE, 5, repeat) as (url, _), pytest.raises(graphsvc.InputError, match="overlap"):
        graphsvc.load(url + "/sparql")


def test_a_store_without_named_graphs():
    with mock(FINANCE, 5, lambda query, _: "GRAPH" in query and (400, {}, [])) as (url, _):
        project = graphsvc.load(url + "/store", thesaurus_format="sparql")
    assert len(project.graph) == 5
    assert "does not list named graphs" in warnings_of(project)
