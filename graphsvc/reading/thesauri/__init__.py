"""Reading thesauri: every form becomes RDF, and the RDF becomes one Thesaurus."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from graphsvc.environment.garbage import collection_paused
from graphsvc.errors import InputError, unknown_name
from graphsvc.model.rdf_source import RdfSource
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.progress import Progress
from graphsvc.reading import remote
from graphsvc.reading.decoding import Text
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.rdf.syntax import SYNTAXES, parse_rdf, syntax_in_words
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.thesauri import skos
from graphsvc.reading.thesauri.endpoint import is_endpoint, read_endpoint
from graphsvc.reading.thesauri.formats import FORMATS, converted_unless_rdf


@collection_paused()
def read_thesaurus(
    inputs: Sequence[Any], options: ReadOptions, progress: Progress, kept: Sequence[RdfSource] = ()
) -> Thesaurus:
    """One thesaurus from new inputs, and from those `kept` that they do not replace."""
    if options.thesaurus_format not in (None, *FORMATS):
        raise unknown_name("thesaurus format", options.thesaurus_format or "", FORMATS)
    statements = Statements(skos.PREDICATES)
    sources: dict[str, RdfSource] = {}
    for number, given in enumerate(inputs):
        for source in _sources(given, options, progress):
            progress(number / len(inputs), f"reading {source.name}")
            if source.scan.checksum not in sources:
                sources[source.scan.checksum] = _read(source, statements, options)

    origins = {source.report.origin for source in sources.values()} - {""}
    origins |= set(filter(remote.is_url, inputs))  # release 0.1.0 stored addresses whole
    older = [
        old
        for old in kept
        if old.report.origin not in origins and old.report.checksum not in sources
    ]
    everything = (*older, *sources.values())
    if (special := skos.special_predicates(statements)) or older:
        statements = _read_again(everything, special)
    progress(0.8, "reading concepts and links")
    return skos.thesaurus_from(statements, everything, options.language)


def _read_again(sources: Sequence[RdfSource], special: dict[str, str]) -> Statements:
    statements = Statements([*skos.PREDICATES, *special])
    for source in sources:
        statements.add(source.quads())
    if (found := skos.special_predicates(statements)) != special:
        return _read_again(sources, found)
    for predicate, general in special.items():
        statements.alias(predicate, general)
    return statements


def _sources(given: Any, options: ReadOptions, progress: Progress) -> Iterator[Source]:
    if remote.is_url(given):
        if options.thesaurus_format == "sparql" or is_endpoint(given):
            yield from read_endpoint(given, progress).members()
        else:
            progress(0, f"fetching {remote.shown(given)}")
            yield from remote.download(given).members()
    elif isinstance(given, str | os.PathLike):
        yield from sources_in(Path(given))
    elif hasattr(given, "triples") and hasattr(given, "namespaces"):
        yield from Source.of_bytes("rdflib graph", "", _as_turtle(given)).members()
    else:
        raise InputError(f"A thesaurus must be a path, a URL or an rdflib graph, not {given!r}.")


def _as_turtle(graph: Any) -> bytes:
    """Sorted, since rdflib's order differs from run to run."""
    prefixes = [f"@prefix {prefix}: <{uri}> ." for prefix, uri in graph.namespaces()]
    triples = graph.serialize(format="nt").split("\n")
    return "\n".join(sorted(prefixes) + sorted(triples)).encode()


def _read(source: Source, statements: Statements, options: ReadOptions) -> RdfSource:
    if converted := converted_unless_rdf(source, options):
        turtle = Source.of_bytes(source.name, "", converted.triples.turtle())
        parsed = parse_rdf(Text(turtle, "utf-8"), statements, "turtle")
        details = {name: getattr(converted, name) for name in ("counts", "warnings", "columns")}
        return parsed.kept(source.report("thesaurus", converted.format, **details))
    syntax = options.thesaurus_format if options.thesaurus_format in SYNTAXES else None
    before = statements.count
    parsed = parse_rdf(Text(source, options.encoding), statements, syntax, options.context)
    counts = {"statements": statements.count - before}
    return parsed.kept(
        source.report("thesaurus", syntax_in_words(parsed), counts=counts, warnings=parsed.warnings)
    )
