"""MARC 21 bibliographic records."""

import re
import unicodedata
from collections.abc import Iterator
from typing import TYPE_CHECKING

from graphsvc.reading.corpora.catalogues.entry import (
    UNCONTROLLED,
    UNSPECIFIED,
    Entry,
    Subject,
    first,
    heading_of,
    without_punctuation,
)

if TYPE_CHECKING:
    from pymarc import Field, Record

#: 655 and 656 say what a work is and who made it, not what it is about.
_SUBJECT_TAG = re.compile(r"6(?:00|1[01]|30|4[78]|5[0134]|62|8[89]|9\d)")
_GENRE = "655"
#: By the second indicator. With 7, $2 names it.
_VOCABULARIES = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_SUBDIVISIONS = "vxyz"
_NOT_SORTED = re.compile("[\x98\x9c]|<<|>>")  # round words that do not count in sorting
_YEAR = r"(?<!\d)(1\d|20)\d\d(?!\d)"

AUTHORITY, UNIMARC = "authority record", "UNIMARC record"


def kind_to_skip(record: "Record") -> str:
    """What it is, if it is no document."""
    status, kind = str(record.leader)[5], str(record.leader)[6]
    if not record.get_fields("245", "008") and record.get_fields("200"):
        return UNIMARC
    if kind in "zw":
        return AUTHORITY
    return "deleted record" if status == "d" else "holdings record" if kind in "uvxy" else ""


def marc_entry(record: "Record", with_genres: bool) -> Entry:
    def values(tags: str, *codes: str) -> list[str]:
        fields = (field for tag in tags.split() for field in record.get_fields(tag))
        return [_plain(value) for field in fields for value in field.get_subfields(*codes)]

    own, fixed = (first(each.data or "" for each in record.get_fields(t)) for t in ("001", "008"))
    # The second indicator 2 marks a related resource, such as a cover or a table of contents.
    links = (f.get("u") or "" for f in record.get_fields("856") if f.indicator2 != "2")
    title = " ".join(values("245", "a", "b", "n", "p"))
    return Entry(
        own.strip(),
        first(values("024", "a") + values("856", "u"), r"(^|doi\.org/)10\.\d{4,9}/"),
        without_punctuation(title),
        first([fixed[7:11], *values("264 260", "c")], _YEAR),
        first(links).strip(),
        " ".join(values("520", "a", "b")),
        [
            subject
            for field in record.fields
            if _SUBJECT_TAG.fullmatch(field.tag) or (with_genres and field.tag == _GENRE)
            for subject in _subjects(field)
        ],
    )


def _subjects(field: "Field") -> Iterator[Subject]:
    headings: list[list[str]] = []  # a repeated $a starts another
    roles = "wij" if field.tag == "611" else "wie"
    for code, given in field.subfields:
        if not code.islower() or code in roles or not (value := _plain(given)):
            continue
        if code == "a" or not headings:
            headings.append([value])
        elif code in _SUBDIVISIONS or field.tag == "662":
            headings[-1].append(value)
        else:
            is_qualifier = code == "g" and not value.startswith("(")
            headings[-1][-1] += f" ({value})" if is_qualifier else f" {value}"
    given_numbers = field.get_subfields("0") if len(headings) <= 1 else ()
    numbers = tuple("".join(each.removeprefix("(uri)").split()) for each in given_numbers)
    for parts in headings or [[]] * bool(numbers):
        yield Subject(_vocabulary(field), heading_of(parts), numbers)


def _vocabulary(field: "Field") -> str:
    if named := (field.get("2") or "").strip(" ."):
        return named
    if field.tag == "653":
        return UNCONTROLLED
    if field.tag >= "689":  # their indicators are the library's own
        is_gnd = any(each.startswith("(DE-588)") for each in field.get_subfields("0"))
        return "gnd" if is_gnd else "local"
    return _VOCABULARIES.get(field.indicator2, UNSPECIFIED)


def _plain(value: str) -> str:
    return unicodedata.normalize("NFC", _NOT_SORTED.sub("", value)).strip()
