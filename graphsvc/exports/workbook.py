"""An Excel workbook in which every text is a text, never a formula."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from graphsvc.errors import InputError
from graphsvc.exports.selection import clean

MOST_ROWS = 2**20 - 1  # Excel's own limit, less the header
WIDEST_COLUMN = 55  # characters


def as_workbook(
    title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]
) -> Iterator[bytes]:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    if len(rows) > MOST_ROWS:
        raise InputError(f"{len(rows):,} rows are more than Excel holds. End the name in .csv.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    for number, column in enumerate(zip(header, *rows[:200], strict=True), 1):
        width = min(max(len(str(value or "")) for value in column) + 3, WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(number)].width = width
    wrapped, bold = Alignment(wrap_text=True, vertical="top"), Font(bold=True)

    def cell(value: Any, is_header: bool = False) -> Any:
        made = WriteOnlyCell(sheet, clean(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            made.data_type = "s"
        made.alignment = wrapped
        if is_header:
            made.font = bold
        return made

    sheet.append([cell(name, is_header=True) for name in header])
    for row in rows:
        sheet.append(list(map(cell, row)))
    file = io.BytesIO()
    book.save(file)
    yield file.getvalue()
