"""A thesaurus kept as a table: label and broader columns, one column a level, or Annif's TSV."""

import json
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from urllib.parse import quote

from graphsvc.model.report import FileReport
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.terms import SKOS
from graphsvc.reading.source import Source
from graphsvc.reading.tables import NO_VALUE, Table, column_key, open_table
from graphsvc.reading.wording import counted, quoted, some

MINTED = "urn:graphsvc:concept:"
_NAMES = {
    "uri": "uri|iri|url|id|identifier|concept(uri|id|iri)|termid",
    "label": "(pref(erred)?)?(label|term|name)|concept|descriptor|subject|heading|title|keyword",
    "broader": "(broader|parent)(concept|term|label|uri|id|code|name)?s?|bt",
    "narrower": "narrower(concept|term|label|uri|id)?s?|nt|children",
    "related": "related(concept|term|label|uri|id)?s?|rt|seealso",
    "altLabel": "alt(ernative|ernate)?(label|term|name)s?|synonyms?|uf|usedfor",
    "hiddenLabel": "hiddenlabels?",
    "notation": "notation|code",
    "definition": "definition|description",
    "scopeNote": "scopenote|sn|note",
    "level": r"(level|lvl|l|tier|ebene|niveau|nivel)\d+|top(term|level)",
}
_LANGUAGE = re.compile(r"(.+?)\s*[@_ (\[:-]\s*([a-z]{2,3}(?:-[A-Za-z]{2,4})?)[)\]]?")
_ABSOLUTE = re.compile(r"(https?|urn|info|tag):\S+")
_LINKS = ("broader", "narrower", "related")


def _use_of(name: str) -> tuple[str, str] | None:
    """What a column of this name holds, and in which language."""
    tagged = _LANGUAGE.fullmatch(name.strip())
    for stem, language in [(name, ""), *([tagged.groups()] if tagged else [])]:
        key = column_key(stem).removeprefix("skos")
        for use, pattern in _NAMES.items():
            if re.fullmatch(pattern, key):
                return use, language
    return None


@dataclass
class _Concept:
    line: int
    statements: dict[tuple[str, str, str], None] = field(default_factory=dict)  # use, text, tag


def table_as_rdf(source: Source, options: ReadOptions) -> tuple[bytes, FileReport]:
    named = (
        options.uri_column,
        options.label_column,
        options.broader_column,
        *options.level_column,
    )
    asked = {column_key(name) for name in named if name}
    table = open_table(
        source, options, lambda name: bool(_use_of(name)) or column_key(name) in asked
    )
    columns = _columns(table, options)
    builder = _Builder(table, columns)
    rows = 0
    for line, cells in table.rows():
        builder.add_row(line, [unicodedata.normalize("NFC", cell) for cell in cells])
        rows += 1
    if not builder.concepts:
        raise source.error("the table has a header and no concepts.")
    turtle = builder.turtle()
    report = source.report(
        "thesaurus",
        table.format if table.has_header else f"Annif vocabulary, {table.format}",
        columns={use: [table.names[index] for index, _ in found] for use, found in columns.items()},
        counts={"rows": rows},
        warnings=table.warnings,
    )
    return turtle, report


def _columns(table: Table, options: ReadOptions) -> dict[str, list[tuple[int, str]]]:
    columns: dict[str, list[tuple[int, str]]] = defaultdict(list)
    asked: dict[str, list[str | None]] = {
        "uri": [options.uri_column],
        "label": [options.label_column],
        "broader": [options.broader_column],
        "level": list(options.level_column),
    }
    chosen = {use: [table.column(name) for name in names if name] for use, names in asked.items()}
    taken = {index for indices in chosen.values() for index in indices}
    for index, name in enumerate(table.names):
        if (found := _use_of(name)) and index not in taken and not chosen.get(found[0]):
            columns[found[0]].append((index, found[1]))
    if "level" in columns:
        columns["level"].sort(key=lambda level: int("0" + re.sub(r"\D", "", table.names[level[0]])))
    for use, indices in chosen.items():
        if indices:
            columns[use] = [
                (index, (_use_of(table.names[index]) or ("", ""))[1]) for index in indices
            ]
    if not table.has_header and not columns and len(table.names) > 1:
        uses = ["label", "notation"]
        uses.insert(table.uri_column() or 0, "uri")
        del uses[len(table.names) :]
        columns.update({use: [(index, "")] for index, use in enumerate(uses)})
    if "label" not in columns and "level" not in columns:
        raise table.source.error(
            f"this is not RDF, and as a table it has no column of labels. {table.listing()} Name "
            "one with --label-column, or one for each level with --level-column."
        )
    labels = columns.get("label", [])
    if labels:  # a second label column in one language is something else, such as a title
        columns["label"] = list({tag: (index, tag) for index, tag in reversed(labels)}.values())[
            ::-1
        ]
    used = {index for found in columns.values() for index, _ in found}
    if unused := [name for index, name in enumerate(table.names) if name and index not in used]:
        table.warnings.append(f"columns not used: {some(map(quoted, unused), 10)}.")
    return dict(columns)


class _Builder:
    def __init__(self, table: Table, columns: dict[str, list[tuple[int, str]]]) -> None:
        self._table = table
        self._columns = columns
        self.concepts: dict[str, _Concept] = {}
        self._by_name: dict[str, dict[str, None]] = defaultdict(dict)
        self._links: list[tuple[int, str, str, str]] = []  # line, URI, use, cell
        self._stated: list[tuple[str, str, str]] = []
        self._path: list[str] = []
        self._skipped: list[int] = []

    def add_row(self, line: int, cells: list[str]) -> None:
        def values(use: str) -> list[tuple[str, str]]:
            return [(cells[at], tag) for at, tag in self._columns.get(use, ()) if cells[at]]

        codes = [code.strip("<>") for code, _ in values("uri")[:1] or values("notation")[:1]]
        path = self._path_of([cells[index] for index, _ in self._columns.get("level", ())])
        labels = values("label")
        if labels:
            path = [*path, labels[0][0]] if path[-1:] != [labels[0][0]] else path
        if not path and not values("uri"):
            self._skipped.append(line)
            return
        level_tag = self._columns.get("level", [(0, "")])[0][1]
        parent = ""
        for depth, name in enumerate(path or codes, 1):
            is_own = depth >= len(path)
            uri = self._uri_at(path[:depth], codes[0] if is_own and codes else "")
            concept = self.concepts.setdefault(uri, _Concept(line))
            for text, tag in labels if is_own and labels else [(name, level_tag)] * bool(path):
                self._set_label(uri, concept, text, tag, line)
            if parent:
                self._stated.append((uri, "broader", parent))
            parent = uri
        for code in {*codes, *(text for text, _ in values("notation"))}:
            self._by_name["=" + code][uri] = None
        if codes and not _ABSOLUTE.fullmatch(codes[0]) and not values("notation"):
            concept.statements["notation", codes[0], ""] = None
        for use in ("notation", "definition", "scopeNote"):
            concept.statements.update({(use, *value): None for value in values(use)})
        for use in ("altLabel", "hiddenLabel"):
            for cell, tag in values(use):
                concept.statements.update({(use, text, tag): None for text in _split(cell)})
        self._links += [
            (line, uri, use, cell)
            for use in _LINKS
            for cell, _ in values(use)
            if cell not in NO_VALUE
        ]

    def turtle(self) -> bytes:
        made: list[str] = []
        for line, uri, use, cell in self._links:
            self._stated += [(uri, use, other) for other in self._named_in(cell, line, made)]
        warnings = self._table.warnings
        if made:
            warnings.append(
                f"{counted(len(made), 'term')} linked to but without a row of its own, added: "
                f"{some(made)}."
            )
        if self._skipped:
            warnings.append(
                f"skipped {counted(len(self._skipped), 'row')} without a label: line "
                f"{some(self._skipped)}."
            )
        lines = [f"@prefix skos: <{SKOS}> ."]
        for uri, concept in self.concepts.items():
            lines.append(f"<{uri}> a skos:Concept .")
            lines += [
                f"<{uri}> skos:{use} {json.dumps(text, ensure_ascii=False)}{tag and '@' + tag} ."
                for use, text, tag in concept.statements
            ]
        inverse = {"broader": "narrower", "narrower": "broader", "related": "related"}
        both_ways = self._stated + [(to, inverse[use], uri) for uri, use, to in self._stated]
        lines += [f"<{uri}> skos:{use} <{to}> ." for uri, use, to in dict.fromkeys(both_ways)]
        return "\n".join(lines).encode()

    def _path_of(self, levels: list[str]) -> list[str]:
        """Empty cells to the left stand for those of the rows above, as in an indented list."""
        filled = [depth for depth, name in enumerate(levels) if name]
        if filled:
            above = (self._path + [""] * len(levels))[: filled[0]]
            self._path = above + levels[filled[0] : filled[-1] + 1]
        is_continued = bool(filled) or "label" in self._columns
        return [name for name in self._path if name] if is_continued else []

    def _uri_at(self, path: list[str], code: str) -> str:
        """With levels, a label under two parents is two concepts, as "Other" usually is."""
        known = self._by_name["/" + "\n".join(path).casefold()]
        if code:
            is_uri = _ABSOLUTE.match(code)
            uri = (
                re.sub(r"[<>\\\s]", lambda sign: quote(sign[0]), code)
                if is_uri
                else MINTED + quote(code, safe="")
            )
        else:
            uri = next(iter(known), MINTED + "/".join(quote(name, safe="") for name in path))
        known[uri] = None
        return uri

    def _set_label(self, uri: str, concept: _Concept, text: str, tag: str, line: int) -> None:
        for use, other, other_tag in concept.statements:
            if (use, other_tag) == ("prefLabel", tag):
                if other.casefold() == text.casefold():
                    return
                raise self._table.source.error(
                    f"{quoted(text)} has the same id as {quoted(other)} in line {concept.line}. "
                    "Give each concept its own.",
                    line,
                )
        concept.statements["prefLabel", text, tag] = None
        self._by_name["~" + text.casefold()][uri] = None

    def _lookup(self, name: str) -> list[str]:
        by_code = self._by_name.get("=" + name.strip("<>"))
        return list(by_code or self._by_name.get("~" + name.casefold(), {}))

    def _named_in(self, cell: str, line: int, made: list[str]) -> list[str]:
        names = [cell] if self._lookup(cell) else _split(cell)
        for separator in (",", " "):
            parts = [part.strip() for part in cell.split(separator) if part.strip()]
            is_list = all(map(self._lookup, parts)) and (separator == "," or ":" in cell)
            if is_list and not all(map(self._lookup, names)):
                names = parts
        for name in names:
            if len(found := self._lookup(name)) > 1:
                lines = some(self.concepts[uri].line for uri in found)
                cause = (
                    f"{quoted(name)} is the label of several concepts (lines {lines}). Link by id."
                )
                raise self._table.source.error(cause, line)
            if not found:
                bare = name.strip("<>")
                uri = self._uri_at([name], bare if _ABSOLUTE.fullmatch(bare) else "")
                self.concepts[uri] = _Concept(line)
                self._by_name["=" + bare][uri] = None
                if uri.startswith(MINTED):
                    tag = self._columns.get("label", [(0, "")])[0][1]
                    self._set_label(uri, self.concepts[uri], name, tag, line)
                made.append(f"{quoted(name)} (line {line})")
        return [self._lookup(name)[0] for name in names]


def _split(cell: str) -> list[str]:
    return [part.strip() for part in re.split(r"[;|\n]", cell) if part.strip()]
