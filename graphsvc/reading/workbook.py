"""The sheets of an Excel or OpenDocument workbook, as rows of text."""

import datetime
import io
import re
import zipfile
from typing import Any

from graphsvc.errors import unknown_name
from graphsvc.reading import limits
from graphsvc.reading.delimited import Row
from graphsvc.reading.source import Source

_CELL_NAME = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*?(?<!/)>')


def is_workbook(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(source: Source, wanted: str | None) -> dict[str, list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    content = source.read()
    try:
        _refuse_vast_sheets(source, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if wanted is not None and wanted not in book.sheet_names:
            raise source.error(str(unknown_name("sheet", wanted, book.sheet_names)))
        names = [wanted] if wanted else book.sheet_names
        return {name: _rows_of(book.get_sheet_by_name(name)) for name in names}
    except (CalamineError, zipfile.BadZipFile) as error:
        raise source.error(f"it cannot be read as a workbook ({error}). Save it as CSV.") from None


def _rows_of(sheet: Any) -> list[Row]:
    """A cell that is merged over several rows counts in each of them."""
    rows = [[_as_text(cell) for cell in cells] for cells in sheet.to_python(False)]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in rows[top + 1 : bottom + 1]:
            cells[left : left + 1] = rows[top][left : left + 1]
    return list(enumerate(rows, 1))


def _refuse_vast_sheets(source: Source, content: bytes) -> None:
    """One value in a far corner makes the parser reserve memory for every cell before it."""
    if not content.startswith(b"PK"):
        return
    archive = zipfile.ZipFile(io.BytesIO(content))
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
        if cells := _CELL_NAME.findall(archive.read(name)):
            letters = max((column for column, _ in cells), key=lambda word: (len(word), word))
            width = sum(26**place * (code - 64) for place, code in enumerate(letters[::-1]))
            height = max(int(row) for _, row in cells)
            if width * height > limits.WORKBOOK_CELLS:
                raise source.error(
                    f"a sheet reaches to cell {letters.decode()}{height}, past the limit of "
                    f"{limits.WORKBOOK_CELLS:,} cells. Delete stray cells, or save it as CSV."
                )


def _as_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return cell.isoformat() if isinstance(cell, datetime.date) else str(cell)
