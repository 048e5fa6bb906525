"""The accepted edits for the master copy: the corrected thesaurus, or a SPARQL update."""

import logging
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph
from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, RdfFormat

from graphsvc.errors import InputError, NotApplicable
from graphsvc.exports.rdf_source import valid_iri
from graphsvc.reading.rdf.terms import DCT, OWL, SKOS, SKOSXL
from graphsvc.reading.wording import counted, some
from graphsvc.review.editing.statements import BLANK, Draft, Statement
from graphsvc.review.review import Review

log = logging.getLogger("graphsvc")

_OUR_PREFIXES = {"skos": SKOS, "skosxl": SKOSXL, "owl": OWL, "dcterms": DCT}
_BREAKS_SYNTAX = re.compile(r'[\x00-\x1f<>"\\]')
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_PREFIX = re.compile(r"([^\W\d_]([\w.-]*\w)?)?")


def corrected(review: Review, syntax: RdfFormat) -> Iterator[bytes]:
    """Each subject's statements stand together, in the order of the source."""
    draft = _draft(review)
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
    with tempfile.TemporaryFile() as file:  # the serialiser pushes, and a download pulls
        try:
            pyoxigraph.serialize(quads, file, syntax, prefixes=_prefixes(draft, syntax))
        except (OSError, ValueError) as error:
            raise InputError(
                f"{syntax.name} cannot hold this thesaurus ({error}). Use .ttl."
            ) from None
        file.seek(0)
        while block := file.read(2**20):
            if syntax == RdfFormat.RDF_XML:
                if _NOT_XML.search(block):
                    raise InputError("A text holds a control character that XML forbids. Use .ttl.")
                block = block.replace(b"\r", b"&#13;")  # or a reader would take it for a line's end
            yield block


def update(review: Review) -> Iterator[bytes]:
    """No note or label stands outside a quoted literal, so none can become a command."""
    draft = _draft(review)
    plain: dict[bool, list[Statement]] = {False: [], True: []}
    by_blank: dict[str, dict[bool, list[Statement]]] = defaultdict(lambda: {False: [], True: []})
    changes = [(each, False) for each in draft.removed] + [(each, True) for each in draft.added]
    leaders = _leaders(_old_blanks(draft, each) for each, _ in changes)
    for statement, is_added in changes:
        blanks = _old_blanks(draft, statement)
        (by_blank[leaders[blanks[0]]] if blanks else plain)[is_added].append(statement)

    operations = []
    # A blank node has no name outside its file, so it is found by what the source says of it.
    for leader, found in by_blank.items():
        source = draft.source
        known = dict.fromkeys(
            each
            for blank in leaders
            if leaders[blank] == leader
            for each in (*source.about.get(blank, ()), *source.towards.get(blank, ()))
        )
        clauses = {"DELETE": found[False], "INSERT": found[True], "WHERE": list(known)}
        operations.append(
            "\n".join(f"{word} {_block(draft, s)}" for word, s in clauses.items() if s)
        )
    for word, is_added in (("DELETE", False), ("INSERT", True)):
        if plain[is_added]:
            operations.append(f"{word} DATA {_block(draft, plain[is_added])}")
    head = f"# Removes {len(draft.removed):,} statements and adds {len(draft.added):,}.\n"
    yield (head + " ;\n".join(operations or ["INSERT DATA { }"]) + "\n").encode()


def _draft(review: Review) -> Draft:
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


def _is_old_blank(draft: Draft, term: Any) -> bool:
    source = draft.source
    is_blank = type(term) is str and term.startswith(BLANK)
    return is_blank and (term in source.about or term in source.towards)


def _old_blanks(draft: Draft, statement: Statement) -> list[str]:
    return [term for term in statement if _is_old_blank(draft, term)]


def _leaders(groups: Iterable[list[str]]) -> dict[str, str]:
    """One name for all blank nodes that changed statements join."""
    leaders: dict[str, str] = {}
    for group in groups:
        joined = {leaders.setdefault(blank, blank) for blank in group}
        if len(joined) > 1:
            leaders = {
                blank: min(joined) if its in joined else its for blank, its in leaders.items()
            }
    return leaders


def _block(draft: Draft, statements: list[Statement]) -> str:
    def term(value: Any) -> str:
        if _is_old_blank(draft, value):
            return "?" + value.removeprefix(BLANK)
        if type(value) is str:
            return value if value.startswith(BLANK) else str(_checked_iri(value))
        # Some parsers replace \u even after an escaped backslash, which could end the literal.
        # The long form, since rdflib takes up to eight digits for the short one too.
        return re.sub(r"(?<=\\\\)[uU]", lambda u: f"\\U{ord(u[0]):08X}", str(value))

    lines: dict[str, list[str]] = defaultdict(list)
    for statement in statements:
        lines[statement.graph].append(f"  {' '.join(map(term, statement[:3]))} .\n")
    return "{\n%s}" % "".join(  # noqa: UP031
        f" GRAPH {term(graph)} {{\n{''.join(rows)} }}\n" if graph else "".join(rows)
        for graph, rows in lines.items()
    )


def _checked_iri(text: str) -> NamedNode:
    if (iri := valid_iri(text)).value != text:
        log.warning("SPARQL cannot name the invalid address <%s>; the update has %s.", text, iri)
    return iri
