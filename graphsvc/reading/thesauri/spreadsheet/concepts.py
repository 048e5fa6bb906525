"""From the entries of a table or tagged text to concepts and links."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import quote

from graphsvc.reading.rdf.terms import DCT
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.spreadsheet.links import NO_PARENT
from graphsvc.reading.thesauri.spreadsheet.names import Names
from graphsvc.reading.thesauri.spreadsheet.rows import Entry, Value
from graphsvc.reading.thesauri.triples import ABSOLUTE, LINKS, MINTED, Triples, as_iri
from graphsvc.reading.wording import counted, quoted, some

_NOT_SO = ("false", "no", "n", "0", "nein", "non")


@dataclass
class _Concept:
    line: int
    statements: dict[tuple[str, str, str], None] = field(default_factory=dict)  # use, text, tag


class Concepts:
    """With `merge`, entries without an id are one concept wherever they have one label."""

    def __init__(
        self, source: Source, warnings: list[str], entries: list[Entry], merge: bool = True
    ) -> None:
        self._source, self._merge = source, merge
        self._concepts: dict[str, _Concept] = {}
        self._names = Names()
        self._by_path: dict[str, dict[str, None]] = defaultdict(dict)
        self._stated: list[tuple[str, str, str]] = []
        self._deprecated: dict[str, None] = {}
        self._added: list[str] = []
        self._tag = next((entry.path[-1][0][1] for entry in entries if entry.path), "")
        preferred = [(entry, self._add(entry)) for entry in entries if not _is_lead_in(entry)]
        for entry, uri in preferred:
            self._link(entry, uri)
        for entry in filter(_is_lead_in, entries):
            for uri in self._named_in(entry.values["use"], entry.line):
                self._state(uri, "altLabel", entry.path[-1] + entry.values["translation"])
        if self._added:
            warnings.append(
                f"{counted(len(self._added), 'term')} linked to but without an entry of its own, "
                f"added: {some(self._added)}."
            )

    def triples(self) -> Triples:
        triples = Triples()
        for uri, concept in self._concepts.items():
            triples.declare(uri)
            for statement in concept.statements:
                triples.text(uri, *statement)
        for uri in self._deprecated:
            triples.deprecate(uri)
        for uri, use, target in self._stated:
            triples.link(uri, use if use in LINKS else DCT + "isReplacedBy", target)
        return triples

    def _add(self, entry: Entry) -> str:
        codes, values = entry.codes, entry.values
        names = [labels[0][0] for labels in entry.path] or codes[:1]
        uri = ""
        for depth, labels in enumerate(entry.path or [[]], 1):
            parent = uri
            uri = self._uri_at(names[:depth], codes[0] if codes and depth == len(names) else "")
            self._concepts.setdefault(uri, _Concept(entry.line))
            for text, tag in labels:
                self._set_label(uri, text, tag, entry.line)
            if parent:
                self._stated.append((uri, "broader", parent))
        for code in {*codes, *(text for text, _ in values["notation"])}:
            self._names.add_code(code, uri)
        plain = [(code, "") for code in codes if not ABSOLUTE.match(code)]
        self._state(uri, "notation", values["notation"] or plain)
        for text, tag in values["translation"]:
            taken = any(
                each[::2] == ("prefLabel", tag) and each[1] != text
                for each in self._concepts[uri].statements
            )
            self._state(uri, "altLabel" if taken else "prefLabel", [(text, tag)])
        for use in ("definition", "scopeNote", "historyNote"):
            self._state(uri, use, values[use])
        for use in ("altLabel", "hiddenLabel"):
            self._state(
                uri, use, [(each, tag) for cell, tag in values[use] for each in _split(cell)]
            )
        if any(flag.casefold() not in _NOT_SO for flag, _ in values["deprecated"]):
            self._deprecated[uri] = None
        return uri

    def _state(self, uri: str, use: str, values: Iterable[Value]) -> None:
        self._concepts[uri].statements.update({(use, *value): None for value in values})

    def _link(self, entry: Entry, uri: str) -> None:
        for use in (*LINKS, "replacedBy"):
            cells = [
                (cell, tag)
                for cell, tag in entry.values[use]
                if cell.casefold() not in NO_PARENT or self._names.lookup(cell)
            ]
            self._stated += [(uri, use, other) for other in self._named_in(cells, entry.line)]

    def _uri_at(self, path: list[str], code: str) -> str:
        path = path[-1:] if self._merge else path
        # Case tells "AIDS" from "Aids", but under one parent it is a slip of the hand.
        key = path[0] if len(path) == 1 else "\n".join(path).casefold()
        known = self._by_path[key]
        if ABSOLUTE.match(code):
            uri = as_iri(code)
        elif code:
            uri = MINTED + quote(code, safe="")
        else:
            uri = next(iter(known), MINTED + "/".join(quote(name, safe="") for name in path))
        known[uri] = None
        return uri

    def _set_label(self, uri: str, text: str, tag: str, line: int) -> None:
        concept = self._concepts[uri]
        for use, other, other_tag in concept.statements:
            if (use, other_tag) == ("prefLabel", tag):
                if other.casefold() == text.casefold():
                    return
                raise self._source.error(
                    f"{quoted(text)} has the same id as {quoted(other)} in line {concept.line}. "
                    "Give each concept its own.",
                    line,
                )
        concept.statements["prefLabel", text, tag] = None
        self._names.add_label(text, uri)

    def _named_in(self, cells: list[Value], line: int) -> list[str]:
        names = [name for cell, _ in cells for name in self._names.names_in(cell)]
        for name in names:
            if not self._names.lookup(name):
                self._add_missing(name, line)
        sure = [found[0] for found in map(self._names.lookup, names) if len(found) == 1]
        for name in names:
            if not set(found := self._names.lookup(name)) & set(sure):  # no id beside it settles it
                lines = some(self._concepts[uri].line for uri in found)
                cause = f"{quoted(name)} is the label of several concepts (lines {lines})."
                raise self._source.error(f"{cause} Link by id.", line)
        return sure

    def _add_missing(self, name: str, line: int) -> None:
        bare = name.strip("<>")
        uri = self._uri_at([name], bare if ABSOLUTE.fullmatch(bare) else "")
        self._concepts[uri] = _Concept(line)
        self._names.add_code(bare, uri)
        if uri.startswith(MINTED):
            self._set_label(uri, name, self._tag, line)
        self._added.append(f"{quoted(name)} (line {line})")


def _is_lead_in(entry: Entry) -> bool:
    """Whether it is a non-preferred term, which points to the term to use."""
    return bool(entry.values["use"] and entry.path)


def _split(cell: str) -> list[str]:
    return [part.strip() for part in re.split(r"[;|\n]|##", cell) if part.strip()]
