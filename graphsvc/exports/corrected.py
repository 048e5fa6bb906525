"""The thesaurus with the accepted edits made."""

import logging
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph
from pyoxigraph import BlankNode, DefaultGraph, Quad, RdfFormat

from graphsvc.errors import InputError, NotApplicable
from graphsvc.exports.rdf_source import valid_iri
from graphsvc.reading.rdf.syntax import FILE_BASE
from graphsvc.reading.rdf.terms import DCT, OWL, SKOS, SKOSXL
from graphsvc.reading.wording import counted, some
from graphsvc.review.editing.statements import BLANK, Draft, Statement
from graphsvc.review.review import Review

log = logging.getLogger("graphsvc")

BLOCK_BYTES = 2**20
_OUR_PREFIXES = {"skos": SKOS, "skosxl": SKOSXL, "owl": OWL, "dcterms": DCT}
_BREAKS_SYNTAX = re.compile(r'[\x00-\x1f<>"\\]')
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_OUR_BASE = re.compile(f'@base <{FILE_BASE}> \\.\\n| xml:base="{FILE_BASE}"'.encode())
_PREFIX = re.compile(r"([^\W\d_]([\w.-]*\w)?)?")


def corrected(review: Review, syntax: RdfFormat) -> Iterator[bytes]:
    """Each subject's statements stand together, in the order of the source."""
    draft = corrected_draft(review)
    iris = draft.source.iris

    def term(value: Any) -> Any:
        if type(value) is not str:
            return value
        if value.startswith(BLANK):
            return BlankNode(value.removeprefix(BLANK))
        # An invalid address stays as it was written, unless it would break the file.
        return (
            iris[value] if value in iris and not _BREAKS_SYNTAX.search(value) else valid_iri(value)
        )

    statements: Iterable[Statement] = _by_predicate(draft)
    if graphs := {each.graph for each in draft} - {""}:
        if syntax.supports_datasets:
            statements = sorted(statements, key=lambda each: each.graph)
        else:
            statements = dict.fromkeys(each._replace(graph="") for each in statements)
            log.warning(
                "%s has no named graphs, so %s merged. To keep them, end the name in .trig or .nq.",
                syntax.name,
                counted(len(graphs), "graph is", "graphs are"),
            )
    quads = (
        Quad(term(subject), term(predicate), term(value), term(graph) if graph else DefaultGraph())
        for subject, predicate, value, graph in statements
    )
    base = FILE_BASE if any(iri.startswith(FILE_BASE + "#") for iri in iris) else None
    with tempfile.TemporaryFile() as file:  # the serialiser pushes, and a download pulls
        try:
            prefixes = _prefixes(draft, syntax)
            pyoxigraph.serialize(quads, file, syntax, prefixes=prefixes, base_iri=base)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{syntax.name} cannot hold this thesaurus ({error}). Use .ttl."
            ) from None
        file.seek(0)
        while block := file.read(BLOCK_BYTES):
            if base and file.tell() <= BLOCK_BYTES:  # relative addresses stay relative
                block = _OUR_BASE.sub(b"", block, count=1)
            if syntax == RdfFormat.RDF_XML:
                if _NOT_XML.search(block):
                    raise InputError("A text holds a control character that XML forbids. Use .ttl.")
                block = block.replace(b"\r", b"&#13;")  # or a reader would take it for a line's end
            yield block


def corrected_draft(review: Review) -> Draft:
    if not review.graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus, and the project has none.")
    if conflicts := review.corrections.conflicts:
        log.warning(
            "Left out %s that this release does not allow: %s. 'graphsvc review' shows why.",
            counted(len(conflicts), "accepted edit"),
            some(conflicts),
        )
    return review.corrections.editor.draft


def _by_predicate(draft: Draft) -> Iterator[Statement]:
    for subject in draft.subjects():
        groups: dict[str, list[Statement]] = defaultdict(list)
        for statement in draft.about(subject):
            groups[statement.predicate].append(statement)
        for group in groups.values():
            yield from group


def _prefixes(draft: Draft, syntax: RdfFormat) -> dict[str, str]:
    prefixes = {
        name: uri
        for name, uri in draft.source.thesaurus.prefixes.items()
        if _PREFIX.fullmatch(name) and valid_iri(uri).value == uri
    }
    for name, uri in _OUR_PREFIXES.items():
        is_used = any(each.predicate.startswith(uri) for each in draft.added) or uri == SKOS
        if is_used and uri not in prefixes.values():
            prefixes.setdefault(name, uri)
    if syntax == RdfFormat.JSON_LD:
        prefixes.pop("", None)
    return prefixes
