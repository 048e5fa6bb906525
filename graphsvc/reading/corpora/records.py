"""From one row or object of a corpus to a document."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

from graphsvc.errors import InputError
from graphsvc.reading import limits
from graphsvc.reading.corpora.columns import Columns, choose_columns
from graphsvc.reading.corpora.keywords import Splitter
from graphsvc.reading.joining.decoration import with_identifiers
from graphsvc.reading.json_text import parse_json
from graphsvc.reading.markup import without_markup
from graphsvc.reading.tables import NO_VALUE

LONGEST_TITLE = 300
# In a date of any order, or as a spreadsheet groups a number: 2,024.
_YEAR = re.compile(r"(?<!\d)((?:1\d|20)\d\d)(?:[01]\d[0-3]\d)?(?!\d)|^([12])[,.'’\s](\d{3})$")
#: Days since 1900, as Excel shows a date in a cell that is not formatted as one: 1927 to 2064.
SERIAL_DATE = re.compile(r"([1-5]\d{4})([.,]\d+)?")
_SERIAL_START = date(1899, 12, 30)
_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi:\s*)?(10\.\d{4,9}/\S+)", re.I)
_LABEL_KEYS = (
    "prefLabel label display_name descriptor_name name tag subject keyword term value text".split()
)
_TERM_KEYS = ("uri", "@id", *_LABEL_KEYS, "id", "notation")
#: Inside a list, the other words for nothing are keywords: "NA" is North America.
_NO_KEYWORD = frozenset(("", "-", "[]", "#N/A"))
_PLACEHOLDERS = ("[No abstract available]",)
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")

Item = tuple[int, Any]  # a line or number, and its fields: a mapping, or a line of JSON


class Record(NamedTuple):
    id: str
    doi: str  # what overlapping exports of different databases share
    title: str
    year: int  # 0 for none; -1 for one that cannot be read
    link: str
    text: str
    terms: list[str]


@dataclass
class Reading:
    """What a format's reader gives: the fields of each document, not yet interpreted."""

    format: str
    items: Iterable[Item]
    database: str = ""
    fixed: Columns = field(default_factory=dict)
    names: list[str] = field(default_factory=list)  # all columns, where items hold only some
    warnings: list[str] = field(default_factory=list)
    place: str = "line"  # what an item's number counts


@dataclass
class RecordMaker:
    """Travels to the processes that read shards."""

    file: str
    place: str
    database: str
    fixed: Columns
    splitters: dict[str, Splitter]  # by column
    fallback_splitter: Splitter
    skipped: tuple[str, ...] = ()
    has_titles: bool = False  # else the start of the text stands for one
    _layouts: dict[tuple[str, ...], Columns] = field(default_factory=dict)

    def record(self, item: Item) -> Record:
        fields = fields_of(item, self.file, self.place)
        names = tuple(fields)
        if (columns := self._layouts.get(names)) is None:
            columns = choose_columns(names, self.database, self.fixed, self.skipped)
            self._layouts[names] = columns

        def first(use: str) -> str:
            for name in columns.get(use, ()):
                if (text := as_text(fields[name])) not in NO_VALUE:
                    return text
            return ""

        # The full stop keeps a label from matching across the end of the title.
        parts = [as_text(fields[name]) for name in columns.get("text", ())]
        text = without_markup(" . ".join(parts))
        terms = [
            " ".join(term.split())
            for name in columns.get("concepts", ())
            for term in self._terms(fields[name], self.splitters.get(name, self.fallback_splitter))
        ]
        terms = [_valid(term) for term in dict.fromkeys(terms) if term not in _NO_KEYWORD]
        if len(terms) > limits.TERMS_PER_DOCUMENT:
            raise InputError(
                f"{self.place} {item[0]} has {len(terms):,} keywords, which would give "
                f"{len(terms) ** 2 // 2:,} co-occurrence pairs. The limit is "
                f"{limits.TERMS_PER_DOCUMENT:,} keywords a document. Check the column and "
                "separator.",
                file=self.file,
            )
        title = without_markup(first("title")) or ("" if self.has_titles else text.lstrip(" ."))
        identifier, link = first("id"), first("link")
        doi = found[1].lower() if (found := _DOI.fullmatch(first("doi"))) else ""
        if not link.startswith("http") and (found := _DOI.fullmatch(link)):
            link = f"https://doi.org/{found[1]}"
        title = _valid(" ".join(title[:LONGEST_TITLE].split()))
        return Record(
            _valid(identifier), doi, title, _year(first("year")), _valid(link), text, terms
        )

    def _terms(self, value: Any, splitter: Splitter) -> Iterator[str]:
        """A list holds keywords, and a tuple cells that are yet to be split."""
        if isinstance(value, tuple) and len(value) == 1:
            value = value[0]
        if isinstance(value, str) and value.strip() in NO_VALUE:
            return iter(())
        if isinstance(value, tuple):
            return (term for cell in value for term in splitter.split(cell))
        if isinstance(value, list):
            return (as_term(term) for term in value)
        return iter(splitter.split(value.strip()) if isinstance(value, str) else [as_term(value)])


def fields_of(item: Item, file: str, place: str) -> Mapping[str, Any]:
    number, fields = item
    if isinstance(fields, str):
        fields = parse_json(fields, file, number)
    if not isinstance(fields, dict):
        raise InputError(
            f"{place} {number} is no JSON object; each document must be one.", file=file
        )
    if isinstance(nested := fields.get("metadata"), dict):  # Annif
        return nested | fields
    if "abstract_inverted_index" in fields:  # OpenAlex
        index = fields["abstract_inverted_index"]
        index = index if isinstance(index, dict) else {}
        words = sorted((at, word) for word, places in index.items() for at in places)
        return fields | {"abstract_inverted_index": " ".join(word for _, word in words)}
    return fields


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return "" if value in _PLACEHOLDERS else value.strip()
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return " ".join(part if isinstance(part, str) else str(part) for part in parts if part)
    return "" if value is None else str(value).removesuffix(".0")


def as_term(value: Any) -> str:
    if isinstance(value, dict):
        given = [key for key in _TERM_KEYS if value.get(key)]
        labels = [value[key] for key in given if key in _LABEL_KEYS]
        if labels and given[0] in ("uri", "@id") and isinstance(labels[0], str):
            return with_identifiers(labels[0], [as_term(value[given[0]])])
        value = value[given[0]] if given else value
    if isinstance(value, float) and math.isnan(value):  # as pandas writes an empty cell
        return ""
    term = as_text(value)
    return term[1:-1] if term.startswith("<") and term.endswith(">") and "://" in term else term


def _year(text: str) -> int:
    if serial := SERIAL_DATE.fullmatch(text):
        return (_SERIAL_START + timedelta(int(serial[1]))).year
    found = _YEAR.search(text)
    return int("".join(found.groups(""))) if found else -1 if text else 0


def _valid(text: str) -> str:
    return text if text.isascii() else _LONE_SURROGATE.sub("\ufffd", text)
