"""Tables that end in a row of totals."""

import re
from collections.abc import Iterator
from dataclasses import replace

from graphsvc.reading.delimited import Row
from graphsvc.reading.tables import Table

_NUMBER = r"[-+€$£]?\s*\d[\d.,'’\s]*%?"
_TOTAL = re.compile(
    r"((grand|overall) )?(totals?|sum|summe|gesamt(summe|ergebnis)?|insgesamt|ergebnis|totaal"
    rf"|totale|totalt|summa|yhteensä|total général|total general)\s*:?\s*({_NUMBER})?"
    r"(\s*(records|documents|items|rows))?",
    re.I,
)


def without_total(table: Table) -> Table:
    """A last row that holds the word "Total" and nothing else but numbers is no document."""

    def rows() -> Iterator[Row]:
        held: Row | None = None
        for row in table.all_rows():
            if any(row[1]):
                yield from [held] if held else ()
                held = row
        if held and held[0] > table.first_line and _is_total(held[1]):
            table.warnings.append(f"skipped the row of totals in line {held[0]}.")
        elif held:
            yield held

    return replace(table, all_rows=rows)


def with_total_named(table: Table) -> Table:
    """Where "Total" may be a term, as in a classification, the row is kept with a warning."""

    def rows() -> Iterator[Row]:
        last: Row = (0, [])
        for row in table.all_rows():
            last = row if any(row[1]) else last
            yield row
        line, cells = last
        if _is_total(cells) and sum(map(bool, cells)) > 1:
            table.warnings.append(f"line {line} looks like a row of totals. If so, delete it.")

    return replace(table, all_rows=rows)


def _is_total(cells: list[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    rest = filled[1:]
    return bool(filled and _TOTAL.fullmatch(filled[0])) and all(
        re.fullmatch(_NUMBER, cell) or cell.startswith("=") for cell in rest
    )
