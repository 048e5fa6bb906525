"""Corpora as JSON or JSON Lines, Annif's and OpenAlex's among them."""

import json
from typing import Any

from graphsvc.reading.corpora.annif import is_suggestion
from graphsvc.reading.corpora.databases import database_of
from graphsvc.reading.corpora.records import Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import whole_json

_LISTS = ("results", "documents", "records", "items", "docs", "data", "papers", "works")


def is_json_lines(text: Text) -> bool:
    """Whether the first line is a whole object, and is no wrapper of the documents."""
    lines = filter(str.strip, text.lines())
    first, second = next(lines, ""), next(lines, "").lstrip()
    try:
        return isinstance(value := json.loads(first), dict) and bool(second or not _wrapped(value))
    except (ValueError, RecursionError):
        return first.startswith("{") and len(first.strip()) > 1 and second.startswith('{"')


def read_json_lines(text: Text) -> Reading:
    items = ((number, line) for number, line in enumerate(text.lines(), 1) if line.strip())
    database = "OpenAlex" if '"https://openalex.org/W' in text.head[:2000] else ""
    return Reading(f"{database} JSON Lines".strip(), items, database, warnings=text.warnings)


def read_json(text: Text) -> Reading:
    document = whole_json(text)
    records = document if isinstance(document, list) else _wrapped(document) or [document]
    database = database_of(list(records[0])) if records and isinstance(records[0], dict) else ""
    items = (
        (n, None if isinstance(record, str) else record) for n, record in enumerate(records, 1)
    )
    return Reading(
        f"{database} JSON".strip(), items, database, warnings=text.warnings, place="record"
    )


def _wrapped(document: Any) -> list[Any]:
    lists = (document.get(key) for key in _LISTS) if isinstance(document, dict) else ()
    found = next((found for found in lists if isinstance(found, list) and found), [])
    return [] if found and is_suggestion(found[0]) else found
