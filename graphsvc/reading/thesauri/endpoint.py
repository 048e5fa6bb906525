"""Every statement of a SPARQL endpoint, page by page."""

import json
import re
import urllib.parse
from collections.abc import Iterator
from typing import Any

from graphsvc.errors import InputError
from graphsvc.progress import Progress
from graphsvc.reading import limits, remote
from graphsvc.reading.addresses import Address
from graphsvc.reading.decoding import Text
from graphsvc.reading.source import Source
from graphsvc.reading.wording import some

PAGE = 10_000
#: How often a page that the server's time limit cut short is asked for again, at half the size.
SHORTER_TRIES = 3
_ENDPOINT = re.compile(r"(sparql(-auth)?|/query|/repositories/[^/]+)/?$", re.I)
_DEFAULT_GRAPH = "{ ?s ?p ?o }"
_NAMED_GRAPHS = "{ GRAPH ?g { ?s ?p ?o } }"
_VIRTUOSO = "http://www.openlinksw.com/schemas/virtrdf#"
_VIRTUOSOS_OWN = re.compile(
    r"http://www\.openlinksw\.com/schemas/.*|http://www\.w3\.org/(ns/ldp|2002/07/owl)#"
    r"|http://(localhost:\d+|localuriqaserver)/(DAV/?|sparql)"
    r"|urn:(activitystreams-owl:map|core:services:sparql)"
)
_SORT_LIMIT = "SR353"  # Virtuoso's error for ORDER BY with an offset past 10,000
_LONG_ESCAPE = re.compile(r"\\\\|\\U([0-9A-Fa-f]{8})")

Row = tuple[str, ...]  # terms, as in N-Triples


def is_endpoint(url: str) -> bool:
    path, _, query = Address(url).url.partition("?")
    names = urllib.parse.parse_qs(query, keep_blank_values=True)
    return bool(_ENDPOINT.search(path) or "default-graph-uri" in names) and "query" not in names


def read_endpoint(url: str, progress: Progress) -> Source:
    """The statements as N-Triples."""
    endpoint = _Endpoint(url, progress)
    pattern = _pattern_of_everything(endpoint)
    rows = endpoint.all_rows("?s ?p ?o", f"{pattern} FILTER(!isBlank(?s) && !isBlank(?o))")
    rows += _with_blank_nodes(endpoint, pattern)
    if not rows:
        raise endpoint.error("the endpoint holds no statements. Check its address and graph.")
    content = "".join(" ".join(row) + " .\n" for row in rows).encode(errors="replace")
    address = Address(url)
    return Source.of_bytes(
        address.shown, address.origin, content, address=address.base, warnings=endpoint.warnings
    )


class _Endpoint:
    def __init__(self, url: str, progress: Progress) -> None:
        self.url, self._progress = url, progress
        self.warnings: tuple[str, ...] = ()
        self._sorts_inside = False
        self._rows = self._bytes = 0

    def error(self, cause: str) -> InputError:
        return InputError(cause, file=remote.shown(self.url))

    def all_rows(self, variables: str, where: str) -> list[Row]:
        """It asks until a page is empty, since servers cap pages."""
        rows: dict[Row, None] = {}
        while page := self.page(variables, where, len(rows)):
            expected = len(rows) + len(page)
            rows.update(dict.fromkeys(page))
            if len(rows) < expected:  # for each row that comes twice, another never comes
                raise self.error(
                    "the endpoint's pages overlap: it cannot page, or its data changed meanwhile. "
                    "Try again, or download a dump instead."
                )
        return list(rows)

    def in_one_answer(self, variables: str, where: str) -> list[Row] | None:
        """None if the server does not give that many."""
        try:
            rows = self._select(variables, f"SELECT DISTINCT {variables} {{ {where} }}")
        except remote.Incomplete:
            return None
        return None if rows and self.page(variables, where, len(rows), 1) else rows

    def page(self, variables: str, where: str, offset: int, size: int = PAGE) -> list[Row]:
        shortened = 0
        while True:
            query = f"SELECT DISTINCT {variables} {{ {where} }} ORDER BY {variables}"
            if self._sorts_inside:
                query = f"SELECT {variables} {{ {{ {query} }} }}"
            try:
                limit = max(size >> shortened, 1)
                return self._select(variables, f"{query} LIMIT {limit} OFFSET {offset}")
            except remote.Incomplete:  # what it found in time is not the start of the order
                shortened += 1
                if shortened > SHORTER_TRIES:
                    raise
            except remote.Refused as refusal:
                if self._sorts_inside or _SORT_LIMIT not in str(refusal):
                    raise
                self._sorts_inside = True

    def _select(self, variables: str, query: str) -> list[Row]:
        self._progress(0, f"fetching {remote.shown(self.url)}: {self._rows:,} statements")
        answer = remote.get(self.url, {"query": query}, "application/sparql-results+json", True)
        names = variables.replace("?", "").split()
        try:
            # Virtuoso writes letters beyond U+FFFF with an escape that JSON does not have.
            text = _LONG_ESCAPE.sub(
                lambda found: chr(int(found[1], 16)) if found[1] else found[0], Text(answer).read()
            )
            bindings = json.loads(text, strict=False)["results"]["bindings"]
            rows = [tuple(_term(row[name]) for name in names) for row in bindings]
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise self.error(
                "the answer is no whole SPARQL result in JSON. Check the endpoint's address."
            ) from None
        self._rows += len(rows)
        self._bytes += sum(len(term) for row in rows for term in row)
        if self._bytes > limits.WHOLE_FILE_BYTES:
            raise remote.too_large(self.url)
        return rows


def _pattern_of_everything(endpoint: _Endpoint) -> str:
    """The default graph and the named ones, unless the address chooses."""
    chosen = urllib.parse.parse_qs(Address(endpoint.url).url.partition("?")[2])
    if "default-graph-uri" in chosen and "named-graph-uri" not in chosen:
        return _DEFAULT_GRAPH
    try:
        graphs = [graph for (graph,) in endpoint.all_rows("?g", _NAMED_GRAPHS)]
    except remote.Refused as refusal:
        if refusal.status not in (400, 500, 501):  # as from a store of triples only
            raise
        endpoint.warnings += ("it does not list named graphs, so its default graph was read.",)
        return _DEFAULT_GRAPH
    pattern = f"{{ {_DEFAULT_GRAPH} UNION {_NAMED_GRAPHS} }}" if graphs else _DEFAULT_GRAPH
    if f"<{_VIRTUOSO}>" in graphs:  # its default graph is all of them, with its own settings
        own = [graph for graph in graphs if _VIRTUOSOS_OWN.fullmatch(graph[1:-1])]
        graphs = [graph for graph in graphs if graph not in own]
        pattern = f"{_NAMED_GRAPHS} FILTER(?g NOT IN ({', '.join(own)}))"
    if len(graphs) > 1 and "named-graph-uri" not in chosen:
        endpoint.warnings += (
            f"its {len(graphs):,} named graphs were merged: {some(graphs)}. To read only one, "
            "add ?default-graph-uri=GRAPH to the address.",
        )
    return pattern


def _with_blank_nodes(endpoint: _Endpoint, pattern: str) -> list[Row]:
    """A blank node's label holds within one answer only, unless the server happens to keep it."""
    where = f"{pattern} FILTER(isBlank(?s) || isBlank(?o))"
    if (rows := endpoint.in_one_answer("?s ?p ?o", where)) is not None:
        return rows
    if _keeps_labels(endpoint, where):
        return endpoint.all_rows("?s ?p ?o", where)
    # Sorting brings together all statements of a node, but not those of nodes that link up.
    where += " BIND(IF(isBlank(?s), ?s, ?o) AS ?b)"
    link = f"{pattern} FILTER(isBlank(?s) && isBlank(?o))"
    linked = "".join(
        f"{{ SELECT (?{end} AS ?b) {{ {link} }} }}" + " UNION " * (end == "s") for end in "so"
    )
    chains = endpoint.in_one_answer("?s ?p ?o", f"{{ {where} }} {{ {linked} }}")
    if chains is None:
        raise _blank_nodes_lost(endpoint)
    answers = [chains, *_whole_nodes(endpoint, f"{{ {where} }} MINUS {{ {linked} }}")]
    return [
        tuple(f"{term}n{number}" if term.startswith("_:") else term for term in row)
        for number, answer in enumerate(answers)
        for row in answer
    ]


def _keeps_labels(endpoint: _Endpoint, where: str) -> bool:
    """Whether rows from the end of a page have the same labels when they start one."""
    first = endpoint.page("?s ?p ?o", where, 0)
    blanks = [{term for term in row if term.startswith("_:")} for row in first]
    others = [at for at, found in enumerate(blanks) if not found & blanks[0]]
    return bool(others) and endpoint.page("?s ?p ?o", where, others[-1], 1) == [first[others[-1]]]


def _whole_nodes(endpoint: _Endpoint, where: str) -> Iterator[list[Row]]:
    """Pages that end where the statements of a blank node end."""
    offset = 0
    while page := endpoint.page("?b ?s ?p ?o", where, offset):
        whole = [row for row in page if row[0] != page[-1][0]]
        if whole != page[: len(whole)] or (
            not whole and endpoint.page("?b ?s ?p ?o", where, offset + len(page), 1)
        ):
            raise _blank_nodes_lost(endpoint)
        yield [row[1:] for row in whole or page]
        offset += len(whole or page)


def _blank_nodes_lost(endpoint: _Endpoint) -> InputError:
    return endpoint.error(
        "its blank nodes do not fit into one answer, and it names them afresh in each, so they "
        "would be mixed up. Download a dump instead."
    )


def _term(binding: dict[str, Any]) -> str:
    kind, value = binding["type"], binding["value"]
    if kind == "uri":
        return _iri(value)
    if kind == "bnode":
        return "_:b" + value.encode().hex()
    if kind == "triple":
        parts = (_term(value[part]) for part in ("subject", "predicate", "object"))
        return f"<<( {' '.join(parts)} )>>"
    literal = json.dumps(str(value), ensure_ascii=False)
    if language := binding.get("xml:lang"):
        return f"{literal}@{language}"
    return f"{literal}^^{_iri(binding['datatype'])}" if "datatype" in binding else literal


def _iri(value: str) -> str:
    return "<" + re.sub(r"[<>\\\n\r]", lambda sign: f"%{ord(sign[0]):02X}", value) + ">"
