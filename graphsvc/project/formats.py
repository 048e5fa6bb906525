"""The formats that a project can be exported in, and telling one from a file's name."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyoxigraph import RdfFormat

from graphsvc.errors import InputError, unknown_name
from graphsvc.exports import (
    cytoscape,
    handover,
    lists,
    rdf,
    spreadsheets,
    vosviewer,
    workbook,
    xml_graphs,
)
from graphsvc.exports.selection import Selection
from graphsvc.model.graph import ConceptGraph

if TYPE_CHECKING:
    from graphsvc.review.review import Review


@dataclass(frozen=True)
class ExportOptions:
    scope: str | None = None
    annotations: str | None = None
    suggestions: Sequence[str] = ()
    review: "Review | None" = None


Writer = Callable[[ConceptGraph, ExportOptions], Iterator[bytes]]


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    media_type: str
    summary: str
    write: Writer


def _of_selection(write: Callable[[Selection], Iterator[bytes]]) -> Writer:
    return lambda graph, options: write(Selection(graph, options.scope))


def _rdf(name: str, extensions: str, syntax: RdfFormat) -> Format:
    writer = _of_selection(partial(rdf.serialized, syntax=syntax))
    return Format(
        name,
        tuple(extensions.split()),
        syntax.media_type,
        f"{syntax.name}: the thesaurus with the results.",
        writer,
    )


def _report(graph: ConceptGraph, options: ExportOptions) -> Iterator[bytes]:
    from graphsvc.viewer.report import report

    assert options.review is not None
    return iter([report(graph, options.review)])


def _of_review(module: str, name: str, *arguments: Any) -> Callable[..., Any]:
    def write(graph: ConceptGraph, options: ExportOptions) -> Any:
        writer = getattr(import_module(f"graphsvc.exports.{module}"), name)
        return writer(options.review, *arguments)

    return write


def _sheets(name: str, summary: str) -> list[Format]:
    sheet = _of_review("review_sheets", f"{name}_sheet")

    def as_csv(graph: ConceptGraph, options: ExportOptions) -> Iterator[bytes]:
        header, rows = sheet(graph, options)
        return spreadsheets.as_csv(header, [rows])

    def as_excel(graph: ConceptGraph, options: ExportOptions) -> Iterator[bytes]:
        return workbook.as_workbook(name, *sheet(graph, options))

    excel = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    return [
        Format(name, (".csv",), "text/csv", summary, as_csv),
        Format(name, (".xlsx",), excel, summary, as_excel),
    ]


_SYNTAXES = {
    ".ttl": RdfFormat.TURTLE,
    ".rdf .xml .owl": RdfFormat.RDF_XML,
    ".jsonld .json": RdfFormat.JSON_LD,
    ".nt": RdfFormat.N_TRIPLES,
    ".trig": RdfFormat.TRIG,
    ".nq": RdfFormat.N_QUADS,
}
#: These are asked for by name, and the file's ending then picks one of their forms.
FORMS = {
    "corrected": [
        Format(
            "corrected",
            tuple(endings.split()),
            syntax.media_type,
            "The thesaurus with the accepted edits made.",
            _of_review("corrected", "corrected", syntax),
        )
        for endings, syntax in _SYNTAXES.items()
    ],
    "decisions": _sheets("decisions", "The decisions, in labels, for a committee."),
    "reindex": _sheets("reindex", "The documents to index again, and with what."),
}
_GRAPHS = (
    ("gexf", ".gexf", "application/gexf+xml", "GEXF 1.3, for Gephi.", xml_graphs.gexf),
    (
        "gexf-1.2",
        ".1.2.gexf",
        "application/gexf+xml",
        "GEXF 1.2, for older readers.",
        partial(xml_graphs.gexf, version="1.2"),
    ),
    (
        "graphml",
        ".graphml",
        "application/graphml+xml",
        "For NetworkX and igraph.",
        xml_graphs.graphml,
    ),
    ("cx2", ".cx2", "application/json", "For Cytoscape, with its style and bends.", cytoscape.cx2),
    ("cyjs", ".cyjs", "application/json", "For Cytoscape.js.", cytoscape.cytoscape_js),
    ("vosviewer", ".json", "application/json", "For VOSviewer.", vosviewer.vosviewer),
    ("gt", ".gt", "application/octet-stream", "For graph-tool.", handover.graph_tool_file),
    (
        "nodes",
        ".nodes.csv .csv",
        "text/csv",
        "The concepts, for spreadsheets.",
        spreadsheets.node_table,
    ),
    ("edges", ".edges.csv", "text/csv", "The edges, for spreadsheets.", spreadsheets.edge_table),
)
FORMATS = {
    format.name: format
    for format in (
        *(
            Format(name, tuple(ends.split()), media, words, _of_selection(write))
            for name, ends, media, words, write in _GRAPHS
        ),  # type: ignore[arg-type]
        _rdf("turtle", ".ttl", RdfFormat.TURTLE),
        _rdf("jsonld", ".jsonld", RdfFormat.JSON_LD),
        _rdf("ntriples", ".nt", RdfFormat.N_TRIPLES),
        _rdf("rdfxml", ".rdf .xml", RdfFormat.RDF_XML),
        Format(
            "findings",
            (".findings.csv",),
            "text/csv",
            "What the checks found.",
            lambda graph, _: lists.findings_table(graph),
        ),
        Format(
            "advice",
            (".advice.csv",),
            "text/csv",
            "The suggestions, with their evidence.",
            lambda graph, _: lists.advice_table(graph),
        ),
        Format(
            "patch",
            (".patch.ttl",),
            "text/turtle",
            "Suggestions for a SKOS editor: those chosen, or all of add-related.",
            lambda graph, options: lists.patch(graph, options.suggestions),
        ),
        Format(
            "annotations",
            (".jsonl",),
            "application/jsonl",
            "The concepts of each document.",
            lambda graph, options: lists.annotation_lines(graph, options.annotations),
        ),
        Format(
            "report", (".html",), "text/html", "The viewer with this project, as one file.", _report
        ),
        Format(
            "update",
            (".ru",),
            "application/sparql-update",
            "The accepted edits as SPARQL, for VocBench and triple stores.",
            _of_review("sparql_update", "update"),
        ),
    )
}


def format_for(file_name: str, asked: str | None = None) -> Format:
    """By its name or an extension, else by the longest ending: "my-edges.csv" is `edges`."""
    by_ending = {ending: format for format in FORMATS.values() for ending in format.extensions}
    if forms := FORMS.get((asked or "").lower()):
        for form in forms:
            if file_name.lower().endswith(form.extensions):
                return form
        endings = ", ".join(ending for form in forms for ending in form.extensions)
        raise InputError(f"for this format, end its name in one of {endings}.", file=file_name)
    if asked is not None:
        if (format := FORMATS.get(asked.lower()) or by_ending.get("." + asked.lower())) is None:
            raise unknown_name("format", asked, [*FORMATS, *FORMS])
        return format
    name = "." + file_name.lower().replace("-", ".").replace("_", ".")
    if not (fitting := [ending for ending in by_ending if name.endswith(ending)]):
        raise InputError(
            f"its name tells no format. End it in {', '.join(by_ending)}, or give --format.",
            file=file_name,
        )
    return by_ending[max(fitting, key=len)]
