"""Embase's CSV with "fields by row": a field's name starts each row, and its values follow."""

import re
from collections.abc import Iterator
from typing import Any

from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.delimited import delimited_rows
from graphsvc.reading.wording import quoted

_FIRST_ROWS = re.compile(r'^"?TITLE"?([,;\t]).*\n"?(?:ORIGINAL TITLE|AUTHOR NAMES)"?(?:\1|$)', re.M)
_NAME = re.compile(r"[A-Z][A-Zi\d()/. -]+")
_LISTS = re.compile("KEYWORDS|INDEX TERMS")


def has_a_row_for_each_field(text: Text) -> bool:
    return bool(_FIRST_ROWS.search(text.head[:20_000]))


def read_rows(text: Text) -> Reading:
    return Reading("Embase export, by row", _records(text), "Embase", warnings=text.warnings)


def _records(text: Text) -> Iterator[Item]:
    start = _FIRST_ROWS.search(text.head)
    held: tuple[int, dict[str, Any]] | None = None
    for line, cells in delimited_rows(text.lines(), start[1] if start else ",", text.source):
        name, *values = [cell.strip() for cell in cells] or [""]
        values = list(filter(None, values))
        if name == "TITLE":
            yield from [held] if held else ()
            held = line, {}
        if held is None and name == "AUTHOR NAMES":
            raise text.source.error("this record has no TITLE row. Export it again.", line)
        if held is None or not (name.strip("-") or values):
            continue  # the search stands above the records
        if not _NAME.fullmatch(name) or name in held[1]:
            cause = f"{quoted(name)} is no field of the record that starts in line {held[0]}."
            raise text.source.error(f"{cause} Export it again, with the fields by column.", line)
        held[1][name] = values if _LISTS.search(name) else ", ".join(values)
    yield from [held] if held else ()
