"""Read-only SPARQL over a project's statements and results, in a worker process."""

import re
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode, QueryResultsFormat, QueryTriples, RdfFormat, Store
from werkzeug.datastructures import MIMEAccept
from werkzeug.http import parse_accept_header

from graphsvc.server.caches import cache_place, fill_cache
from graphsvc.server.channel import Channel
from graphsvc.server.problems import Problem

LARGEST_ANSWER = 512 * 2**20
_SERVICE = re.compile("service", re.I)
_ESCAPE = re.compile(r"\\(?:u|U0000)(00[0-9A-Fa-f]{2})")
_TABLES = {
    "application/sparql-results+json": QueryResultsFormat.JSON,
    "application/sparql-results+xml": QueryResultsFormat.XML,
    "application/json": QueryResultsFormat.JSON,
    "text/csv": QueryResultsFormat.CSV,
    "text/tab-separated-values": QueryResultsFormat.TSV,
}
_GRAPHS = {
    syntax.media_type: syntax
    for syntax in (RdfFormat.TURTLE, RdfFormat.N_TRIPLES, RdfFormat.RDF_XML, RdfFormat.JSON_LD)
}


def answer(task: dict[str, Any], channel: Channel) -> None:
    folder, work, query = Path(task["folder"]), Path(task["work"]), task["query"]
    check_query(query)
    place = cache_place(work, folder.name, task["version"], "sparql")
    if not place.exists():
        fill_cache(work, place, partial(_build_store, folder))
    store = Store.read_only(str(place))
    channel.send(querying=True)
    try:
        results: Any = store.query(query, **_dataset(task["dataset"]))
        formats: dict[str, Any] = _GRAPHS if isinstance(results, QueryTriples) else _TABLES
        media_type = _accepted(task["accept"]).best_match(formats) or next(iter(formats))
        # The whole answer comes first, so that passing a limit is an error and not a cut-off file.
        with tempfile.TemporaryFile(dir=work / "scratch") as file:
            results.serialize(_Capped(file), formats[media_type])
            file.seek(0)
            channel.send_body(media_type, iter(partial(file.read, 2**20), b""))
    except (RuntimeError, ValueError, SyntaxError) as error:
        raise Problem(400, f"The query cannot be answered: {error}") from None


def _dataset(asked: dict[str, list[str]]) -> dict[str, Any]:
    """Naming graphs of either kind leaves out all others. Forms send their empty fields too."""
    graphs = {kind: [NamedNode(uri) for uri in uris if uri] for kind, uris in asked.items()}
    return graphs if any(graphs.values()) else {}


def _accepted(header: str) -> MIMEAccept:
    """Without parameters such as charset, which would match none of our types."""
    choices = parse_accept_header(header, MIMEAccept)
    return MIMEAccept([(kind.partition(";")[0], quality) for kind, quality in choices])


def check_query(query: str) -> None:
    """Refuses SERVICE by the engine's own parser, which no spelling can get past.

    With the word misspelled throughout, a query parses only if the word was no keyword in it.
    """
    unescaped = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), query)
    mentions = len(_SERVICE.findall(unescaped))
    try:
        if mentions != len(_SERVICE.findall(query)):
            raise SyntaxError("a keyword is written with escapes")
        Store().query(_SERVICE.sub(lambda word: word[0][:-1] + "q", query))
    except (SyntaxError, ValueError, RuntimeError) as error:
        cause = f"The query is not valid: {str(error)[:300]}"
        if mentions:
            raise Problem(
                400, f"SERVICE is not allowed here, nor are LOAD and updates. {cause}"
            ) from None
        raise Problem(
            400, f"{cause}. Only SELECT, ASK, CONSTRUCT and DESCRIBE are answered."
        ) from None


def _build_store(folder: Path, place: Path) -> None:
    from graphsvc.exports.rdf import as_quads
    from graphsvc.exports.selection import Selection
    from graphsvc.project.store import FolderStore

    store = Store(place)
    store.bulk_extend(as_quads(Selection(FolderStore(folder).state().graph, "all")))
    store.flush()


class _Capped:
    def __init__(self, file: Any) -> None:
        self._file = file
        self.flush = file.flush

    def write(self, content: bytes) -> int:
        if self._file.tell() > LARGEST_ANSWER:
            raise Problem(
                422, f"The answer is past the limit of {LARGEST_ANSWER >> 20} MB. Add a LIMIT."
            )
        return self._file.write(content)
