"""A list of texts in a file: one on each line, or a column of a table."""

import logging
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from graphsvc.reading.decoding import Text
from graphsvc.reading.delimited import Row, delimited_rows
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import ROWS_ABOVE_HEADER, column_key, open_table
from graphsvc.reading.wording import quoted
from graphsvc.reading.workbook import is_workbook, read_sheets

log = logging.getLogger("graphsvc")

ENDINGS = (".txt", ".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods")


def read_list(path: Path, columns: Sequence[str]) -> list[str]:
    """`columns` are the headers that the list may have, by preference."""
    source = Source.of_path(path)
    keys = [key for name in columns for key in (column_key(name), column_key(name) + "s")]
    rows, warnings = _rows(source, keys)
    rows = [(line, cells) for line, cells in rows if any(cells)]
    wide = next((row for row in rows if sum(map(bool, row[1])) > 1), None)
    if wide:
        items, warnings = _column(source, keys, wide, columns[0])
    else:
        items = [next(filter(None, cells)) for _, cells in rows]
        items = items[1:] if items and column_key(items[0]) in keys else items
    if not items:
        raise source.error("the file lists nothing. Write one entry on each line.")
    for warning in warnings:
        remedy = warning.replace("name the right one with --encoding", "save the file as UTF-8")
        log.warning("%s: %s", source.name, remedy)
    return items


def _rows(source: Source, keys: list[str]) -> tuple[list[Row], list[str]]:
    if is_workbook(source):
        sheets = {
            name: rows
            for name, rows in read_sheets(source, None).items()
            if any(any(cells) for _, cells in rows)
        }
        first = next(iter(sheets), "")
        rows = sheets.get(first, [])
        warnings = [f"of {len(sheets)} sheets, read '{first}'."] * (len(sheets) > 1)
    else:
        text = Text(source)
        text.refuse_web_page()
        if text.head.startswith(("{", '["', "[\n", "[{", "<?xml", "@prefix")):
            raise source.error("this is no plain list. Write one entry on each line.", 1)
        delimiter = _delimiter(text, keys)
        rows, warnings = list(delimited_rows(text.lines(), delimiter, source)), text.warnings
    return [(line, [cell.strip() for cell in cells]) for line, cells in rows], warnings


def _delimiter(text: Text, keys: list[str]) -> str:
    """Labels hold commas, so these part cells only under a header with some, or in a bare CSV."""
    top = text.head.splitlines()[:ROWS_ABOVE_HEADER]
    is_csv = ".csv" in text.source.name.lower()
    for line, sign in product(top, "\t;,"):
        is_prose = f"{sign} " in line and not is_csv  # "Labels, ecological"
        if not is_prose and any(column_key(cell) in keys for cell in line.split(sign)):
            return sign
    return next((sign for sign in "\t;," if is_csv and sign in text.head), "\t")


def _column(source: Source, keys: list[str], wide: Row, name: str) -> tuple[list[str], list[str]]:
    table = open_table(source, ReadOptions(), lambda header: column_key(header) in keys)
    headers = [column_key(header) for header in table.names]
    column = next((headers.index(key) for key in keys if key in headers), None)
    if column is None:
        raise source.error(
            f"there are several columns ({', '.join(map(quoted, filter(None, wide[1][:3])))}), and "
            f"none is headed '{name}'. Write that above the one to take, or above a plain list.",
            wide[0],
        )
    return [cells[column] for _, cells in table.rows() if cells[column]], table.warnings
