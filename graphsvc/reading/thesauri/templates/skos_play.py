"""SKOS Play's workbooks (xls2rdf): a scheme and prefixes on top, then a property a column."""

import re
import unicodedata
from collections import defaultdict
from typing import NamedTuple

from graphsvc.reading.delimited import Row
from graphsvc.reading.rdf.terms import OWL, SKOS, TYPE
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.templates.prefixes import Prefixes
from graphsvc.reading.thesauri.triples import ABSOLUTE, LINKS, Converted, Triples
from graphsvc.reading.wording import counted, quoted, some

_HEADER = re.compile(
    r"(\^?)([\w.-]+:[\w.-]+|<?http[^\s@^(]+)(?:@([\w-]+))?(?:\^\^[^\s(]+)?\s*(?:\((.*)\))?", re.S
)
_PARAMETER = re.compile(r"""(\w+)\s*=\s*(?:["“”](.*?)["“”]|([^\s,]+))""", re.S)
_TAGGED = re.compile(r'"(.*)"(?:@([\w-]+)|\^\^\S+)', re.S)
_TRUE = ("true", "vrai", "1", "x", "yes", "oui")
_LABELS = (SKOS + "prefLabel", SKOS + "altLabel", SKOS + "hiddenLabel")
_LINKS = tuple(SKOS + link for link in LINKS)


class _Column(NamedTuple):
    at: int
    written: str
    property: str
    is_inverse: bool
    tag: str
    parameters: dict[str, str]


def read_skos_play(
    source: Source, sheets: dict[str, list[Row]], wanted: list[str]
) -> Converted | None:
    declared = {
        cells[1]: cells[2]
        for rows in sheets.values()
        for _, cells in rows
        if cells[0].lower().lstrip("@") == "prefix" and cells[2]
    }
    prefixes = Prefixes(source, declared)
    triples, warnings, count = Triples(), list[str](), 0
    triples.prefixes |= prefixes.declared
    for name in wanted:
        rows = sheets[name]
        top = next((at for at, (_, cells) in enumerate(rows) if _is_header(cells, prefixes)), None)
        if top is None:
            continue
        has_parameters = any(_PARAMETER.search(cell) for cell in rows[top][1])
        if declared or has_parameters or (top and prefixes.expanded(rows[0][1][1])):
            count += _Sheet(source, name, rows, top, prefixes, triples, warnings).read()
    return Converted(triples, "SKOS Play workbook", {"rows": count}, warnings) if count else None


def _is_header(cells: list[str], prefixes: Prefixes) -> bool:
    """Above it, a property stands in the first column and its value in the second."""
    if cells[0].lower().lstrip("@") == "prefix" or _HEADER.fullmatch(cells[0]):
        return False
    named = [found[2] for cell in cells[1:] if (found := _HEADER.fullmatch(cell))]
    properties = [uri for uri in map(prefixes.expanded, named) if uri]
    return len(properties) > 1 or SKOS + "prefLabel" in properties


def _as_compared(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


class _Sheet:
    def __init__(
        self,
        source: Source,
        name: str,
        rows: list[Row],
        top: int,
        prefixes: Prefixes,
        triples: Triples,
        warnings: list[str],
    ) -> None:
        self._source, self._name, self._prefixes = source, name, prefixes
        self._triples, self._warnings = triples, warnings
        self._above, self._header, self._rows = rows[:top], rows[top], rows[top + 1 :]
        parsed = [self._column(at, cell) for at, cell in enumerate(self._header[1])]
        self._columns = [column for column in parsed[1:] if column]
        self._indexes: dict[str, dict[str, dict[str, None]]] = {}
        self._dead_links: list[str] = []

    def read(self) -> int:
        scheme = self._scheme()
        used = {column.at for column in self._columns} | {0}
        unused = [cell for at, cell in enumerate(self._header[1]) if at not in used]
        if unused := [cell for cell in unused if cell.strip("-")]:
            self._warnings.append(f"columns not used: {some(map(quoted, unused), 10)}.")
        count, skipped = 0, []
        for line, cells in self._rows:
            filled = [column for column in self._columns if cells[column.at]]
            if not cells[0] or not (filled or self._prefixes.expanded(cells[0])):
                skipped += [line] if filled else []  # else the title of a section
                continue
            count += 1
            uri = self._prefixes.demanded(cells[0], self._name, line)
            for column in filled:
                self._add_cell(uri, column, cells, line)
            kinds = [
                self._prefixes.expanded(cells[column.at])
                for column in filled
                if column.property == TYPE and "subjectColumn" not in column.parameters
            ]
            if not kinds:
                self._triples.declare(uri)
            if scheme and kinds in ([], [SKOS + "Concept"]):
                self._triples.link(uri, "inScheme", scheme)
                self._triples.declare(scheme, "ConceptScheme")
        if skipped:
            rows = counted(len(skipped), "row")
            self._warnings.append(f"skipped {rows} without a URI: line {some(skipped)}.")
        if dead := self._dead_links:
            links = counted(len(dead), "link")
            self._warnings.append(f"skipped {links} to no row and no URI: {some(dead)}.")
        return count

    def _scheme(self) -> str | None:
        first = self._above[0][1] if self._above else ["", ""]
        scheme = self._prefixes.expanded(first[1])
        for line, cells in self._above[1:] if scheme else ():
            if scheme and cells[1] and (column := self._column(1, cells[0])):
                self._add_cell(scheme, column, cells, line)
        return scheme

    def _column(self, at: int, written: str) -> _Column | None:
        found = _HEADER.fullmatch(written)
        if not found or not (property := self._prefixes.expanded(found[2])):
            return None
        parameters = {key: one or other for key, one, other in _PARAMETER.findall(found[4] or "")}
        return _Column(at, found[2], property, bool(found[1]), found[3] or "", parameters)

    def _add_cell(self, uri: str, column: _Column, cells: list[str], line: int) -> None:
        cell, given = cells[column.at], column.parameters
        if "subjectColumn" in given:
            uri = self._prefixes.expanded(cells[self._position(given["subjectColumn"])]) or ""
        is_aside = "ignoreIfParenthesis" in given and cell.startswith("(") and cell.endswith(")")
        if not uri or is_aside or cell == given.get("ignoreIf"):
            return
        if column.property == OWL + "deprecated":
            if cell.lower() in _TRUE:
                self._triples.deprecate(uri)
            return
        property = column.property.replace("memberList", "member")
        for value in self._values(cell, column):
            if targets := self._targets(value, column, line):
                for target in targets:
                    ends = (target, uri) if column.is_inverse else (uri, target)
                    self._triples.link(ends[0], property, ends[1])
            elif property in _LINKS:
                self._dead_links.append(f"{quoted(value)} (line {line})")
            elif tagged := _TAGGED.fullmatch(value):
                self._triples.text(uri, property, tagged[1], tagged[2] or "")
            else:
                self._triples.text(uri, property, value, column.tag)

    def _values(self, cell: str, column: _Column) -> list[str]:
        if separator := column.parameters.get("separator"):
            parts = cell.split(separator.replace("\\n", "\n"))
        elif column.property.endswith("memberList"):
            parts = re.split(r"[\s,]+", cell.strip("()"))
        else:
            parts = re.split(r"[,\n]", cell)
            is_listed = column.property in _LINKS and not self._looked_up(cell, column)
            if not is_listed and not all(map(self._prefixes.expanded, filter(None, parts))):
                parts = [cell]
        return [part.strip() for part in parts if part.strip()]

    def _targets(self, value: str, column: _Column, line: int) -> list[str]:
        found = self._looked_up(value, column)
        if len(found) > 1:
            raise self._source.error(f"{quoted(value)} stands in several rows. Link by URI.", line)
        is_text = column.property in _LABELS or (column.tag and not ABSOLUTE.match(value))
        uri = None if is_text else self._prefixes.expanded(value)
        return found or ([uri] if uri else [])

    def _looked_up(self, value: str, column: _Column) -> list[str]:
        """The rows that a link names by another cell of theirs, by default the label."""
        key = column.parameters.get("lookupColumn")
        if not key and column.property not in _LINKS:
            return []
        if (key := key or "") not in self._indexes:
            labels = [each.at for each in self._columns if each.property == _LABELS[0]]
            index = self._indexes[key] = defaultdict(dict)
            for at in [self._position(key)] if key else labels:
                for _, cells in self._rows:
                    if uri := self._prefixes.expanded(cells[0]):
                        index[_as_compared(cells[at])][uri] = None
        return list(self._indexes[key].get(_as_compared(value), ()))

    def _position(self, name: str) -> int:
        """A column by its id, its property or its letter."""
        line, cells = self._header
        for each in self._columns:
            if name in (each.parameters.get("id"), each.written, cells[each.at]):
                return each.at
        if name in cells:
            return cells.index(name)
        at = sum(26**place * (ord(sign) - 64) for place, sign in enumerate(name[::-1])) - 1
        if not re.fullmatch("[A-Z]{1,2}", name) or at >= len(cells):
            raise self._source.error(f"a header names the column {quoted(name)}, in vain.", line)
        return at
