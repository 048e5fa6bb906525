"""Tables whose header lacks a name."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from graphsvc.errors import InputError
from graphsvc.reading.corpora.columns import choose_columns, named_by_user
from graphsvc.reading.corpora.databases import DATABASES, UNKNOWN, database_of
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import SAMPLE_ROWS, Table, column_key
from graphsvc.reading.wording import quoted

_CONTENTS = {"year": r".*\b(1\d|20)\d\d\b.*", "doi": r".*\b10\.\d{4,9}/.+", "link": r"https?://.+"}


def with_unnamed_column(table: Table, options: ReadOptions) -> Table:
    """Where every row has a cell too many, and the columns in use are the same wherever it is."""
    width, rows = len(table.names), []
    with suppress(InputError):  # reading the rows will raise it again
        data = (cells for line, cells in table.all_rows() if line >= table.first_line)
        rows = [[cell.strip() for cell in row] for row in islice(filter(any, data), SAMPLE_ROWS)]
    is_wider = all(len(row) == width + 1 for row in rows) and any(row[-1] for row in rows)
    if not is_wider or not table.has_header:
        return table
    database = database_of(table.names)
    asked = {
        use: [table.names[table.column(name)] for name in names]
        for use, names in named_by_user(options).items()
    }
    columns = choose_columns(table.names, database, asked, options.skip_corpus_column)
    contents = DATABASES.get(database, UNKNOWN).contents | {
        column_key(columns[use][0]): pattern for use, pattern in _CONTENTS.items() if use in columns
    }
    cells = list(zip(*rows, strict=True))
    earliest, latest = 0, width  # where the unnamed column may lie
    for at, name in enumerate(table.names):
        if pattern := contents.get(column_key(name)):
            is_here, is_next = (_mostly(pattern, cells[at + shift]) for shift in (0, 1))
            if is_here and not is_next:
                earliest = max(earliest, at + 1)
            elif is_next and not is_here:
                latest = min(latest, at)
    used = {name for names in columns.values() for name in names}
    doubtful = used.intersection(table.names[earliest:latest])
    if earliest > latest or doubtful or not used:
        raise table.source.error(
            f"every row has {width + 1} cells where the header has {width} names, and it is not "
            "clear which column lacks one. Add the missing name to the header.",
            table.first_line,
        )
    place = f"after {quoted(table.names[earliest - 1])}" if earliest else "at the start"
    table.warnings.append(
        "every row has one cell more than the header. Going by what the cells hold, the column "
        f"without a name lies {place}, and is left out."
    )
    return replace(table, names=[*table.names[:earliest], "", *table.names[earliest:]])


def _mostly(pattern: str, cells: Sequence[str]) -> bool:
    fitting = sum(bool(re.fullmatch(pattern, cell, re.I)) for cell in cells)
    return fitting > sum(map(bool, cells)) / 2
