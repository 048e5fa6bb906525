"""A thesaurus as tagged text, as MultiTes and TemaTres write it: a term, then BT, NT, UF, …"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from graphsvc.reading.decoding import Text
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.spreadsheet.concepts import Concepts
from graphsvc.reading.thesauri.spreadsheet.indented import below_title
from graphsvc.reading.thesauri.spreadsheet.rows import Entry
from graphsvc.reading.thesauri.spreadsheet.uses import relation_named, use_of
from graphsvc.reading.thesauri.triples import LINKS, Converted
from graphsvc.reading.wording import quoted, some

_TELLING = (*LINKS, "altLabel", "use")
_NOTES = ("definition", "scopeNote")
#: The share of such lines is a half or more in real files; this leaves room for long notes.
_LEAST_TELLING = 0.1
_WITH_COLON = re.compile(r"([^\W\d][\w +'()-]{0,36}?|===)(?: ?:){1,2}\s*(.*)")
_WITHOUT_COLON = re.compile(r"([A-Z]{1,4}[\d+]?|[Uu]se|Used [Ff]or)\s+(.+)")
_TAG_AFTER_TERM = re.compile(r"(\S.*?)(?:(?:\t|  )\s*(?=[A-Z]{2,3}\b)|(?=(?:[BNR]T|UF|USE|SN): ))")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")

#: Comments, directives, rules, and the time at which MultiTes wrote its report.
_NO_DATA = re.compile(r"#[ #]|%[a-z]+[ \[]|[-*_=#]{5,}$|\d+[/.-]\d+[/.-]\d+ +\d+:\d\d")


class _Line(NamedTuple):
    number: int
    indent: int
    follows_blank: bool
    text: str
    tag: str  # as far as the line alone shows
    value: str
    has_colon: bool

    @property
    def use(self) -> str:
        return (relation_named(self.tag) or ("",))[0]


def is_tagged(text: Text) -> bool:
    lines = _lines(text.head.split("\n"))
    if not lines or sum(bool(use_of(cell)) for cell in re.split("[,;|\t]", lines[0].text)) > 1:
        return False
    telling = [line for line in lines[1:] if line.use in _TELLING and line.value]
    is_varied = len({line.tag for line in telling}) > 1 or any(
        line.has_colon or line.tag in ("BT", "NT", "UF") for line in telling
    )
    is_a_table = all("\t" in line.text for line in lines if not line.indent)
    return is_varied and not is_a_table and len(telling) >= len(lines) * _LEAST_TELLING


def read_tagged(source: Source, options: ReadOptions) -> Converted:
    text = Text(source, options.encoding)
    lines = _lines(text.lines())
    if not any(line.use in _TELLING for line in lines):
        raise source.error("no line begins with a tag such as BT, NT, RT, UF or USE.")
    layout = _Layout(source, lines)
    records, doubtful = _Records(source), []
    for line in lines:
        if layout.is_term(line):
            records.begin(line, line.text)
        elif layout.is_field(line):
            records.add(line)
        else:
            records.go_on(line, line.text)
            if layout.may_be_term(line) and records.is_in_list:
                doubtful.append(f"{quoted(line.text)} (line {line.number})")
    layout.refuse_joined_lines(records.terms)
    warnings = text.warnings
    if doubtful:
        warnings.append(
            f"taken as a further value of the tag above: {some(doubtful)}. If it is a term, put "
            "an empty line before it."
        )
    if records.unknown:
        listed = (f"{quoted(tag)} (line {line})" for tag, line in records.unknown.items())
        warnings.append(f"tags not used: {some(listed, 10)}.")
    entries = list(records.terms.values())
    triples = Concepts(source, warnings, entries).triples()
    return Converted(triples, "tagged text", {"terms": len(entries)}, warnings)


def _lines(written: Iterable[str]) -> list[_Line]:
    lines: list[_Line] = []
    follows_blank = True
    for number, raw in below_title(written):
        raw = unicodedata.normalize("NFC", raw.replace("\xa0", " ").replace("\f", "")).rstrip()
        if _NO_DATA.match(raw):
            continue
        if raw:
            line = _parsed(number, raw, follows_blank)
            term = None if line.use or line.indent else _TAG_AFTER_TERM.match(raw)
            if term and (rest := _parsed(number, "\t" + raw[term.end() :], False)).use:
                lines += [_parsed(number, term[1], follows_blank), rest]
            else:
                lines.append(line)
        follows_blank = not raw
    return lines


def _parsed(number: int, raw: str, follows_blank: bool) -> _Line:
    text = raw.strip()
    indent = len(raw.expandtabs()) - len(raw.expandtabs().lstrip())
    colon, plain = _WITH_COLON.fullmatch(text), _WITHOUT_COLON.fullmatch(text)
    if plain and relation_named(plain[1]) and not (colon and relation_named(colon[1])):
        colon = None  # it belongs to the value, as in "SN Note: ..."
    tag, value = found.groups() if (found := colon or plain) else ("", text)
    return _Line(number, indent, follows_blank, text, tag, value, bool(colon))


class _Layout:
    """How this file sets terms, tags and further values apart."""

    def __init__(self, source: Source, lines: list[_Line]) -> None:
        self._source, self._lines = source, lines
        fields = [line for line in lines if line.use in _TELLING]
        self._margin = min(line.indent for line in lines)
        self._tag_indent = sorted(line.indent for line in fields)[len(fields) // 2]
        self._has_colons = sum(line.has_colon for line in fields) > len(fields) / 2
        self._named = {line.value for line in lines if line.use in _TELLING or line.tag == "==="}
        self._named |= {line.text for line in lines if line.indent > self._tag_indent}
        self._after_blanks = {line.text for line in lines if line.follows_blank}
        starts = [
            line.follows_blank
            for line, following in pairwise(lines[1:])
            if not line.tag and following.use
        ]
        self._has_blanks = sum(starts) > len(starts) / 2
        self._repeats_tags = any(
            line.use in _TELLING and following.tag in (line.tag, "===")
            for line, following in pairwise(lines)
        )

    def is_term(self, line: _Line) -> bool:
        if line.indent > self._margin or (line.has_colon and line.use and line.use != "label"):
            return False
        if line.text in self._named and not line.tag and self._tag_indent > self._margin:
            return True
        if line.has_colon and (_DATE.match(line.value) or line.tag == "===" or line.use):
            return False
        if line.follows_blank:
            return self._has_colons or self._tag_indent > self._margin or not line.use
        if self._tag_indent > self._margin:
            if line.use in _TELLING and line.text not in self._named:
                raise self._source.error(
                    f"{quoted(line.text)} stands where terms do, and begins with a tag. Indent "
                    "it, or if it is a term, put an empty line before it.",
                    line.number,
                )
            return True
        if self.is_field(line):
            return False
        is_new = line.text in self._named and line.text not in self._after_blanks
        return is_new or not self._has_blanks

    def is_field(self, line: _Line) -> bool:
        is_short = line.tag == "===" or (len(line.tag) <= 4 and line.tag.isupper())
        if line.indent > self._tag_indent:  # mostly a further value, but NT2 is set in too
            return bool(line.use) and is_short and (line.has_colon or not self._has_colons)
        if line.has_colon:
            is_set_in = self._tag_indent > self._margin
            return bool(line.use or is_short or is_set_in or _DATE.match(line.value))
        is_known = line.use in _TELLING or not self._has_colons
        return bool(line.tag) and is_known and line.text not in self._named

    def may_be_term(self, line: _Line) -> bool:
        """Of a further value: nothing sets it apart, in a file that tags its further values."""
        return self._repeats_tags and line.indent == self._margin

    def refuse_joined_lines(self, terms: dict[str, Entry]) -> None:
        """A term that ran into the line above would leave its tags to the term before."""
        linked = {
            name for entry in terms.values() for use in LINKS for name, _ in entry.values[use]
        }
        lacking = linked - terms.keys()
        if len(lacking) > len(linked) / 2:  # a file that gives only some terms a record
            return
        lacking |= {name for entry in terms.values() for name, _ in entry.values["altLabel"]}
        lacking -= terms.keys()
        for line, following in pairwise(self._lines):
            value = line.value
            if line.text in terms or value in terms or not following.use:
                continue
            for at in range(1, len(value)):
                is_seam = value[at].isupper() and not value[at - 1].isspace()
                is_sure = value[:at] in terms or value[at - 1].islower() or value[at - 1] == "."
                if is_seam and is_sure and value[at:] in lacking:
                    cause = f"the term {quoted(value[at:])} has run into the line above it."
                    raise self._source.error(f"{cause} Give it a line of its own.", line.number)


class _Records:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.terms: dict[str, Entry] = {}
        self.unknown: dict[str, int] = {}
        self._term: Entry | None = None
        self._field: tuple[Entry, str, str] | None = None  # what a further line goes on with
        self._levels: dict[tuple[str, int], str] = {}

    @property
    def is_in_list(self) -> bool:
        return self._field is not None and self._field[1] in _TELLING

    def begin(self, line: _Line, term: str) -> None:
        self._term, self._field, self._levels = self._entry(line, term), None, {}

    def add(self, line: _Line) -> None:
        use, language = relation_named(line.tag) or ("", "")
        if use == "label":
            self.begin(line, line.value)
            return
        if self._term is None:
            raise self._source.error(f"{quoted(line.text)} stands before any term.", line.number)
        if line.tag != "===":
            level = int(line.tag[-1]) if use in LINKS and line.tag[-1].isdecimal() else 1
            # BT2 is broader than the BT1 above it, and not than the term itself.
            above = self._levels.get((use, level - 1)) if use != "related" else None
            self._field = (self._entry(line, above) if above else self._term, use, language)
            self._levels[use, level] = line.value
            if not use:
                self.unknown.setdefault(line.tag, line.number)
        self.go_on(line, line.value, is_new=line.tag != "===")

    def go_on(self, line: _Line, value: str, is_new: bool = False) -> None:
        if self._field is None:
            self.unknown.setdefault(line.text, line.number)
            return
        entry, use, language = self._field
        values = entry.values[use]
        if use in _NOTES and values and not is_new:
            values[-1] = (f"{values[-1][0]} {value}", language)
        elif use and value:
            values.append((value, language))

    def _entry(self, line: _Line, term: str) -> Entry:
        return self.terms.setdefault(term, Entry(line.number, [[(term, "")]]))
