"""Workbooks filled in for a converter to SKOS, read as that converter would."""

import re

from graphsvc.errors import unknown_name
from graphsvc.reading.decoding import Text
from graphsvc.reading.delimited import Row, delimited_rows
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.templates.skos_play import read_skos_play
from graphsvc.reading.thesauri.templates.vocexcel import read_vocexcel
from graphsvc.reading.thesauri.triples import Converted
from graphsvc.reading.workbook import is_workbook, read_sheets

_SAVED_AS_TEXT = re.compile(
    r'^"?(?:@?prefix|(?:Concept ?Scheme|Vocabulary) [UI]RI\*?)"?([,;\t])', re.I | re.M
)


def read_template(source: Source, options: ReadOptions) -> Converted | None:
    """None if it is no such workbook, nor a sheet of one saved as text."""
    warnings: list[str] = []
    if is_workbook(source):
        sheets = read_sheets(source, None)
        if options.sheet and options.sheet not in sheets:
            raise source.error(str(unknown_name("sheet", options.sheet, sheets)))
    else:
        text = Text(source, options.encoding)
        if not (found := _SAVED_AS_TEXT.search(text.head)):
            return None
        sheets, warnings = {"": list(delimited_rows(text.lines(), found[1], source))}, text.warnings
    tidy = {name: _tidy(rows) for name, rows in sheets.items()}
    wanted = [options.sheet] if options.sheet in tidy else list(tidy)
    for read in (read_skos_play, read_vocexcel):
        if converted := read(source, tidy, wanted):
            converted.warnings[:0] = warnings
            return converted
    return None


def _tidy(rows: list[Row]) -> list[Row]:
    """The filled rows, trimmed, and all of one width."""
    width = max([3, *(len(cells) for _, cells in rows)])
    return [
        (line, [cell.strip() for cell in cells] + [""] * (width - len(cells)))
        for line, cells in rows
        if any(map(str.strip, cells))
    ]
