"""Rows of comma-, semicolon-, tab- or bar-separated text."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator

from graphsvc.reading import limits
from graphsvc.reading.source import Source

Row = tuple[int, list[str]]  # the line on which it starts, and its cells

DELIMITERS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}
_LINES_IN_A_CELL = 200
_SPACE_AFTER_QUOTE = r'(?<=[^"{0}])" +(?={0}|$)'

csv.field_size_limit(limits.LINE_CHARACTERS)


def delimited_rows(lines: Iterable[str], delimiter: str, source: Source) -> Iterator[Row]:
    if delimiter == "\t":
        return _tabbed_rows(iter(lines))
    return _quoted_rows(lines, delimiter, source)


def _quoted_rows(lines: Iterable[str], delimiter: str, source: Source) -> Iterator[Row]:
    pending: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            pending.append(line)
            yield line

    reader = csv.reader(remembered(), delimiter=delimiter, strict=True, skipinitialspace=True)
    start = 1
    while True:
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = _mended(pending, delimiter, source, start)
        yield start, cells
        start += len(pending)
        pending.clear()


def _mended(lines: list[str], delimiter: str, source: Source, start: int) -> list[str]:
    """A typed row may have spaces after a closing quote, or begin a cell with a quotation."""
    trailing_space = _SPACE_AFTER_QUOTE.format(re.escape(delimiter))
    trimmed = [re.sub(trailing_space, '"', line) for line in lines]
    if (cells := _strictly(trimmed, delimiter)) is not None:
        return cells
    if len(lines) == 1 and lines[0].count('"') % 2 == 0:
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    raise source.error(
        'a quotation mark (") opens a cell and is not closed rightly: the file is cut short, or '
        'a mark inside the cell must be doubled ("").',
        start,
    )


def _strictly(lines: list[str], delimiter: str) -> list[str] | None:
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        return None
    return rows[0] if len(rows) == 1 else None


def _tabbed_rows(lines: Iterator[str]) -> Iterator[Row]:
    """Spreadsheets quote cells; Annif and Web of Science leave quotation marks as they are."""
    ahead: deque[str] = deque()
    number = width = 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        number += 1
        cells, used = line.rstrip("\n").split("\t"), 0
        if line.startswith('"') or '\t"' in line:
            unquoted = _strictly([line], "\t")
            while unquoted is None and used < _LINES_IN_A_CELL:
                if used == len(ahead) and (further := next(lines, None)) is not None:
                    ahead.append(further)
                if used == len(ahead) or ahead[used].count("\t") + 1 == len(cells) >= max(width, 2):
                    break  # the next line is a row of its own
                used += 1
                unquoted = _strictly([line, *list(ahead)[:used]], "\t")
            if unquoted is None:
                used = 0
            else:
                cells = unquoted
        yield number, cells
        width = len(cells) if len(cells) > 1 else width
        number += used
        for _ in range(used):
            ahead.popleft()
