"""MARC 21 authority records as a thesaurus."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote

from graphsvc.reading.language_suffix import language_named
from graphsvc.reading.marc import is_authority, marc_format, marc_records
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.terms import DCT
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.triples import ABSOLUTE, MINTED, Converted, Triples
from graphsvc.reading.wording import counted, quoted, some

if TYPE_CHECKING:
    from pymarc import Field, Record

_NOTES = {"677": "definition", "678": "historyNote", "680": "scopeNote", "688": "historyNote"}
_RETIRED = "dosx"  # leader/05: deleted, obsolete, split, replaced
_REFERENCE_ONLY = "bc"  # 008/09: the heading is not used, and only leads to others
#: What $w/0 says of a 5XX field, and the codes that the GND gives in $4 instead.
_RELATIONS = {"g": "broader", "h": "narrower", "vbal": "related"} | dict.fromkeys(
    ("obal", "obge", "obin", "obpa"), "broader"
)
#: Control numbers whose publishers make URIs of them.
_PUBLISHED = {
    r"(sh\d{8,10})": "http://id.loc.gov/authorities/subjects/",
    r"(sj\d{8,10})": "http://id.loc.gov/authorities/childrensSubjects/",
    r"(gf\d{10})": "http://id.loc.gov/authorities/genreForms/",
    r"(n[bors]?\d{8,10})": "http://id.loc.gov/authorities/names/",
    r"fst0*(\d+)": "http://id.worldcat.org/fast/",
    r"\(DE-588\)(\S+)": "https://d-nb.info/gnd/",
}
_OTHER_RECORDS = {
    "w": "MARC classification records, which graphsvc does not read. Convert them with mc2skos.",
    "x": "UNIMARC or holdings records, which graphsvc does not read. Export MARC 21 authorities.",
}
_BIBLIOGRAPHIC = "bibliographic records, not authority records. Give it as a corpus (-c)."


class _Heading(NamedTuple):
    text: str
    kind: str  # the tag's last two digits: one text may be both a topic and a genre
    numbers: tuple[str, ...]


class _Link(NamedTuple):
    uri: str
    relation: str  # empty for one of another kind, such as a person's profession
    target: _Heading


def read_authority(source: Source, options: ReadOptions) -> Converted:
    if not (form := marc_format(source)):
        raise source.error("it does not begin as MARC 21 or MARCXML does.")
    authorities, others = _Authorities(source), Counter[str]()
    for number, record in enumerate(marc_records(source, options.encoding), 1):
        if is_authority(record):
            authorities.add(record, number)
        else:
            others[str(record.leader)[6]] += 1
    if not authorities.count:
        kind = max(others, key=others.__getitem__, default="")
        raise source.error(f"it holds {_OTHER_RECORDS.get(kind, _BIBLIOGRAPHIC)}")
    triples, warnings = authorities.finished()
    if others:
        warnings.append(f"skipped {counted(others.total(), 'record')} of another kind.")
    return Converted(triples, f"{form} authorities", {"records": authorities.count}, warnings)


class _Authorities:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._triples = Triples()
        self.count = 0
        self._texts: list[tuple[str, str, str, str]] = []  # URI, property, text, language
        self._links: list[_Link] = []
        self._references: list[tuple[str, _Heading]] = []
        self._by_name: dict[object, dict[str, None]] = defaultdict(dict)
        self._labels: dict[str, str] = {}
        self._retired: set[str] = set()
        self._passed: dict[str, list[str]] = defaultdict(list)  # by what is said of them

    def add(self, record: "Record", number: int) -> None:
        self.count += 1
        fields = [field for field in record.fields if not field.control_field]
        own = next((_heading(field) for field in fields if field.tag[:1] == "1"), None)
        if own is None or not own.text:
            self._passed["without a heading (1XX) skipped"].append(f"record {number:,}")
            return
        if _control(record, "008")[9:10] in tuple(_REFERENCE_ONLY):
            leads = (field for field in fields if field.tag in ("260", "664"))
            names = [name for field in leads for name in field.get_subfields("a", "b")]
            self._references += [(own.text, _Heading(name, own.kind, ())) for name in names or [""]]
            return
        numbers = _numbers(record)
        uri = _uri_from(numbers) or MINTED + quote((*numbers, own.text)[0], safe="")
        if self._labels.setdefault(uri, own.text) != own.text:
            raise self._source.error(
                f"record {number:,}, {quoted(own.text)}, has the same number as "
                f"{quoted(self._labels[uri])}. Give each its own, or leave the older out."
            )
        for name in (uri, *numbers, _folded(own.text), (own.kind, _folded(own.text))):
            self._by_name[name][uri] = None
        self._triples.declare(uri)
        if str(record.leader)[5] in _RETIRED:
            self._triples.deprecate(uri)
            self._retired.add(uri)
        for notation in [each for each in numbers if not ABSOLUTE.match(each)][:1]:
            self._triples.text(uri, "notation", notation)
        tag = language_named("".join(_values(record, "040", "b")[:1]))
        self._texts.append((uri, "prefLabel", own.text, tag))
        for field in fields:
            self._add_field(uri, field, tag)

    def _add_field(self, uri: str, field: "Field", tag: str) -> None:
        other = _heading(field)
        if field.tag[:1] == "4" and other.text:
            self._texts.append((uri, "altLabel", other.text, tag))
        elif field.tag[:1] == "5":
            codes = [(field.get("w") or "n")[:1], *field.get_subfields("4")]
            plain = "" if codes[0] in "ri" or codes[1:] else "related"
            relation = next(filter(None, map(_RELATIONS.get, codes)), plain)
            self._links.append(_Link(uri, relation, other))
        elif field.tag == "682":
            successors = [_Heading(name, "", ()) for name in field.get_subfields("a")]
            self._links += [_Link(uri, DCT + "isReplacedBy", each) for each in successors]
        elif field.tag[:1] == "7" and (match := _uri_from(other.numbers)):
            self._triples.link(uri, "closeMatch", match)
        elif field.tag in _NOTES:
            note = " ".join(value.strip() for code, value in field.subfields if code.isalpha())
            self._texts.append((uri, _NOTES[field.tag], note, tag))

    def finished(self) -> tuple[Triples, list[str]]:
        tags = Counter(tag for *_, tag in self._texts if tag)
        usual = max(tags, key=tags.__getitem__, default="")  # older records name no language
        for uri, relation, target in self._links:
            found = self._found(target)
            if not found and relation in ("broader", "narrower", "related"):
                found = self._added(target)
            if len(found) == 1:
                self._triples.link(uri, relation or "related", found[0])
            elif target.text:
                cause = "that several records share" if found else "outside the file"
                self._passed[f"{cause} left unlinked"].append(quoted(target.text))
        for text, target in self._references:
            if len(found := self._found(target)) == 1:
                self._texts.append((found[0], "altLabel", text, ""))
            else:
                self._passed["of mere reference skipped"].append(quoted(text))
        for uri, property, text, tag in self._texts:
            self._triples.text(uri, property, text, tag or usual)
        return self._triples, [
            f"{counted(len(set(names)), 'entry', 'entries')} {what}: {some(dict.fromkeys(names))}."
            for what, names in self._passed.items()
        ]

    def _found(self, heading: _Heading) -> list[str]:
        text = _folded(heading.text)
        names = (_uri_from(heading.numbers), *heading.numbers, (heading.kind, text), text)
        found = list(next(filter(None, map(self._by_name.get, names)), {}))
        return [uri for uri in found if uri not in self._retired] or found

    def _added(self, heading: _Heading) -> list[str]:
        if not heading.text:
            return [uri] if (uri := _uri_from(heading.numbers)) else []
        uri = _uri_from(heading.numbers) or MINTED + quote(heading.text, safe="")
        self._by_name[_folded(heading.text)][uri] = None
        self._triples.declare(uri)
        self._texts.append((uri, "prefLabel", heading.text, ""))
        self._passed["linked to but without a record, added"].append(quoted(heading.text))
        return [uri]


def _heading(field: "Field") -> _Heading:
    text = ""
    controls = "wie" if field.tag[1:] in ("00", "10") else "wi"  # $e is a person's role
    for code, value in field.subfields:
        if code.isalpha() and code not in controls and (value := value.strip()):
            is_qualifier = code == "g" and not value.startswith("(")
            joint = "--" if code in "vxyz" else " "
            text += (text and joint) + (f"({value})" if is_qualifier else value)
    numbers = tuple(_compact(each.removeprefix("(uri)")) for each in field.get_subfields("0"))
    # The marks round words that do not count in sorting.
    return _Heading(re.sub("[\x98\x9c]", "", text), field.tag[1:], numbers)


def _numbers(record: "Record") -> list[str]:
    """All by which other records may point to it, the best known first."""
    own, agency = _control(record, "001"), _control(record, "003")
    uris = [each for each in _values(record, "024", "a", "0") if ABSOLUTE.match(each)]
    found = [*uris, *_values(record, "010", "a"), own and agency and f"({agency}){own}", own]
    return [*filter(None, map(_compact, [*found, *_values(record, "035", "a")]))]


def _uri_from(numbers: Sequence[str]) -> str | None:
    published = (
        namespace + found[1]
        for number in numbers
        for pattern, namespace in _PUBLISHED.items()
        if (found := re.fullmatch(rf"(?:\((?:DLC|OCoLC)\))?{pattern}", number))
    )
    return next(filter(ABSOLUTE.fullmatch, numbers), None) or next(published, None)


def _values(record: "Record", tag: str, *codes: str) -> list[str]:
    return [value for field in record.get_fields(tag) for value in field.get_subfields(*codes)]


def _control(record: "Record", tag: str) -> str:
    return next((field.data or "" for field in record.get_fields(tag)), "")


def _compact(number: str) -> str:
    return "".join(number.split())


def _folded(heading: str) -> str:
    return unicodedata.normalize("NFC", heading).casefold().replace(" -- ", "--").rstrip(" .,")
