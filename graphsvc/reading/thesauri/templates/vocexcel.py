"""VocExcel's workbooks, from template 0.3 on: tables of concepts and collections, joined by IRI."""

import re
from collections.abc import Iterator

from graphsvc.reading.delimited import Row
from graphsvc.reading.language_suffix import language_named
from graphsvc.reading.rdf.terms import DCT
from graphsvc.reading.source import Source
from graphsvc.reading.tables import column_key
from graphsvc.reading.thesauri.spreadsheet.names import listed_names, without_remark
from graphsvc.reading.thesauri.spreadsheet.uses import use_of
from graphsvc.reading.thesauri.templates.prefixes import Prefixes
from graphsvc.reading.thesauri.triples import LINKS, Converted, Triples
from graphsvc.reading.wording import counted, quoted, some

_TABLES = {"concept": "Concept", "collection": "Collection"}
_FIRST_COLUMN = re.compile("(concept|collection)[ui]ri")
_SCHEME = re.compile("(vocabulary|conceptscheme)[ui]ri")
_NOT_DATA = re.compile("example|notes|read ?me|documentation|introduction|help", re.I)
_MATCH = re.compile("(related|close|exact|narrow|broad)(?:er)?match")
_COLUMNS = {
    "(preferredlabel)?lang(uage)?code": "label language",
    "definitionlang(uage)?code": "definition language",
    "members?([ui]ris?)?": "member",
    "provenance|historynote": "historyNote",
}
_TEXTS = ("definition", "scopeNote", "historyNote", "notation")
_TAGGED = re.compile(r"(.*?)@([a-z]{2,3}(?:-\w+)?)", re.S)


def read_vocexcel(
    source: Source, sheets: dict[str, list[Row]], wanted: list[str]
) -> Converted | None:
    names = [name for name in wanted if len(wanted) == 1 or not _NOT_DATA.match(name)]
    about = {
        column_key(cells[0]): cells[1]
        for name in reversed([*names, *(name for name in sheets if "scheme" in name.lower())])
        for _, cells in reversed(sheets[name])
    }
    written = next((about[key] for key in about if _SCHEME.fullmatch(key)), None)
    tables = [(name, *table) for name in names for table in _tables(sheets[name])]
    if written is None or not tables:
        return None
    declared = {
        cells[0]: cells[1]
        for name, rows in sheets.items()
        for _, cells in rows
        if name.lower().startswith("prefix") and ":" in cells[1]
    }
    reader = _Reader(Prefixes(source, declared))
    if scheme := reader.prefixes.expanded(written):
        reader.triples.declare(scheme, "ConceptScheme")
        for title in filter(None, [about.get("title") or about.get("preferredlabel")]):
            reader.triples.text(scheme, "prefLabel", *_with_language(title, "en"))
    for name, header, rows in tables:
        reader.add_table(name, header, rows, scheme)
    if not reader.count:
        raise source.error("this is VocExcel's template, with no concept filled in.")
    if unused := reader.unused:
        reader.warnings.append(f"columns not used: {some(map(quoted, unused), 10)}.")
    return Converted(reader.triples, "VocExcel workbook", {"rows": reader.count}, reader.warnings)


def _tables(rows: list[Row]) -> Iterator[tuple[list[str], list[Row]]]:
    tops = [
        at
        for at, (_, cells) in enumerate(rows)
        if _FIRST_COLUMN.fullmatch(column_key(cells[0])) and sum(map(bool, cells)) > 1
    ]
    for top, end in zip(tops, [*tops[1:], len(rows)], strict=False):
        yield rows[top][1], rows[top + 1 : end]


def _use(name: str) -> str:
    key = column_key(name.replace("(s)", ""))
    if match := _MATCH.match(key):
        return match[1] + "Match"
    own = (use for pattern, use in _COLUMNS.items() if re.fullmatch(pattern, key))
    return next(own, None) or (use_of(name.replace("(s)", "")) or ("",))[0]


def _with_language(text: str, default: str) -> tuple[str, str]:
    return (found[1].strip(), found[2]) if (found := _TAGGED.fullmatch(text)) else (text, default)


class _Reader:
    def __init__(self, prefixes: Prefixes) -> None:
        self.prefixes = prefixes
        self.triples = Triples()
        self.triples.prefixes |= prefixes.declared
        self.warnings: list[str] = []
        self.unused: dict[str, None] = {}
        self.count = 0

    def add_table(self, sheet: str, header: list[str], rows: list[Row], scheme: str | None) -> None:
        kind = _TABLES[column_key(header[0])[:-3]]
        uses = ["", *map(_use, header[1:])]
        skipped = []
        for at, (line, cells) in enumerate(rows):
            written = without_remark(cells[0])
            if not self.prefixes.expanded(written) and (" " in written or not written):
                skipped += [line] if at and any(cells[1:]) else []  # the first explains the columns
                continue
            if not any(cells[1:]) and ":" not in written:  # the title of the next table
                continue
            uri = self.prefixes.demanded(written, sheet, line)
            if "label" in uses:
                self.count += 1
                self.triples.declare(uri, kind)
                if scheme and kind == "Concept":
                    self.triples.link(uri, "inScheme", scheme)
            row = dict(zip(uses, cells, strict=True))
            for name, use, cell in list(zip(header, uses, cells, strict=True))[1:]:
                if cell and not self._add_cell(uri, use, cell, row, (sheet, line)):
                    self.unused[name] = None
        if skipped:
            self.warnings.append(
                f"skipped {counted(len(skipped), 'row')} without an IRI in the sheet "
                f"{quoted(sheet)}: line {some(skipped)}."
            )

    def _add_cell(
        self, uri: str, use: str, cell: str, row: dict[str, str], place: tuple[str, int]
    ) -> bool:
        """Whether the column is one that is read."""
        codes = row.get(f"{use} language") or row.get("label language") or "en"
        tags = [language_named(code) or code for code in re.findall(r"[\w-]+", codes)] or ["en"]
        if use == "label":
            lines = [line.strip() for line in cell.split("\n")]
            labels = lines if all(map(_TAGGED.fullmatch, lines[1:])) else [cell]
            if len(tags) > 1 and cell.count(",") == len(tags) - 1:
                labels = [
                    f"{text.strip()}@{tag}" for text, tag in zip(cell.split(","), tags, strict=True)
                ]
            for label in labels:
                self.triples.text(uri, "prefLabel", *_with_language(label, tags[0]))
        elif use in ("altLabel", "hiddenLabel"):
            for label in filter(None, map(str.strip, re.split(r"\n|(?<!\\),", cell))):
                self.triples.text(uri, use, *_with_language(label.replace("\\,", ","), tags[0]))
        elif use in _TEXTS:
            self.triples.text(uri, use, *_with_language(cell, "" if use == "notation" else tags[0]))
        elif use in (*LINKS, "member", "replacedBy") or use.endswith("Match"):
            property = DCT + "isReplacedBy" if use == "replacedBy" else use
            for name in listed_names(cell, "\n,;"):
                for each in without_remark(name).split():
                    self.triples.link(uri, property, self.prefixes.demanded(each, *place))
        else:
            return use.endswith("language")
        return True
