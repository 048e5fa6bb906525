"""Networks as adjacency matrices."""

import re
from dataclasses import replace
from itertools import islice

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.delimited import Row
from graphsvc.reading.networks.edges import NUMBER, EdgeList, tidy
from graphsvc.reading.tables import NO_VALUE, Table, column_key
from graphsvc.reading.wording import counted, quoted, some

FEWEST_NODES = 3  # a smaller square is as likely to be a list of edges
_TOTAL = re.compile("(grand|row|column)?(totals?|sum)|summe|gesamt|all")


def square_part(table: Table) -> Table | None:
    """A matrix with its names in any column, or among other columns and rows such as totals."""
    width = len(table.names)
    rows = list(islice(table.rows(), width + 3))
    if width <= FEWEST_NODES or not FEWEST_NODES <= len(rows) <= width + 2:
        return None
    (line, header), *body = rows
    if has_total := _is_total(body):
        body = body[:-1]
    if found := _named_square(header, body):
        naming, kept, names = found
        left_out = [name for at, name in enumerate(header) if name and at not in {*naming, *kept}]
        if left_out:
            table.warnings.append(
                f"left out {counted(len(left_out), 'column')} that no row is named after: "
                f"{some(map(quoted, left_out))}."
            )
        if has_total:
            table.warnings.append(f"left out the totals in line {rows[-1][0]}.")
    elif found := _headless_square(rows):
        (_, kept, names), body, line = found, rows, rows[0][0] - 1
    else:
        return None
    square = [(line, ["", *names])] + [
        (number, [name, *(cells[at] for at in kept)])
        for name, (number, cells) in zip(names, body, strict=True)
    ]
    return replace(table, names=square[0][1], first_line=line, all_rows=square.copy)


#: The columns that name the rows, the column of each row's node, and the nodes' names.
Square = tuple[list[int], list[int], list[str]]


def _is_total(rows: list[Row]) -> bool:
    """Whether the last row is called a total, and holds the sums of the columns."""
    *above, last = (cells for _, cells in rows)
    if not any(_TOTAL.fullmatch(column_key(cell)) for cell in last):
        return False
    fits = [
        abs(sum(float(cells[at] or 0) for cells in above) - float(total)) <= float(total) / 100
        for at, total in enumerate(last)
        if total and all(re.fullmatch(r"(\d+\.?\d*)?", cells[at]) for cells in (*above, last))
    ]
    return sum(fits) >= len(fits) / 2


def _columns(rows: list[Row]) -> list[list[str]]:
    return [list(column) for column in zip(*(cells for _, cells in rows), strict=True)]


def _is_numeric(column: list[str]) -> bool:
    return all(cell in NO_VALUE or NUMBER.fullmatch(cell) for cell in set(column))


def _as_in_r(name: str) -> str:
    """R writes "Sea level" as Sea.level in a header, and 1 as X1 or V1."""
    return re.sub(r"^[xv](?=\d)", "", column_key(name))


def _named_square(header: list[str], body: list[Row]) -> Square | None:
    columns = _columns(body)
    # With a faulty cell it is still a matrix, whose reader names the cell.
    numeric = {
        at
        for at, column in enumerate(columns)
        if _is_numeric(column) or 2 * sum(map(bool, map(NUMBER.fullmatch, column))) > len(column)
    }
    if not FEWEST_NODES <= len(body) <= len(numeric):
        return None
    distinct = [at for at, column in enumerate(columns) if len(set(column) - {""}) == len(body)]
    worded = [at for at in distinct if at not in numeric]
    for spelling in (tidy, _as_in_r):
        places = {spelling(header[at]): at for at in sorted(numeric)}
        for naming in (*worded, *distinct[:1]):
            kept = [places.get(spelling(name), naming) for name in columns[naming]]
            if len(set(kept) - {naming}) == len(body):
                # Where the header has only the rows' numbers, another column may name them.
                label = worded[0] if worded and naming in numeric else naming
                return [naming, label], kept, columns[label]
    # The header may abbreviate the names.
    kept = sorted(numeric)[-len(body) :]
    if worded and not _is_numeric([header[at] for at in kept]) and _is_symmetric(columns, kept):
        label = max(worded, key=lambda at: sum(map(len, columns[at])))  # not a column of codes
        return [label], kept, columns[label]
    return None


def _headless_square(rows: list[Row]) -> Square | None:
    """Names or ids before or after each row, as in VOSviewer's full network file."""
    columns, size = _columns(rows), len(rows)
    for naming, first in ((0, 1), (size, 0)) if len(columns) == size + 1 else ():
        kept = list(range(first, first + size))
        is_named = len(set(columns[naming]) - {""}) == size
        is_numeric = all(_is_numeric(columns[at]) for at in kept)
        if is_named and is_numeric and _is_symmetric(columns, kept):
            return [naming], kept, columns[naming]
    return None


def _is_symmetric(columns: list[list[str]], kept: list[int]) -> bool:
    square = [columns[at] for at in kept]
    return square == [list(row) for row in zip(*square, strict=True)]


def is_matrix(table: Table) -> bool:
    first, *rest = table.sample
    if rest and [row[0] for row in rest[: len(first) - 1]] == first[1 : len(rest) + 1]:
        is_named = not NUMBER.fullmatch(first[0]) and all(NUMBER.fullmatch(row[1]) for row in rest)
        return len(first) > 3 or not first[0] or is_named
    is_numeric = all(NUMBER.fullmatch(cell) for row in rest for cell in row[1:])
    is_symmetric = [list(column) for column in zip(*table.sample, strict=True)] == table.sample
    if len(first) <= 3:  # as likely three edges between numbered nodes
        is_symmetric = is_symmetric and all(row[at] == "0" for at, row in enumerate(table.sample))
    is_square = len(first) == len(table.sample) > 3
    return is_numeric and (_names_only_columns(table) or is_symmetric or is_square or not first[0])


def _names_only_columns(table: Table) -> bool:
    first, *rest = table.sample
    are_names = not any(map(NUMBER.fullmatch, first)) and len(first) == len(rest) > 2
    if len(first) == 3 and [list(column) for column in zip(*rest, strict=True)] != rest:
        return False
    return are_names and all(NUMBER.fullmatch(row[0]) for row in rest)


def read_matrix(table: Table) -> NetworkFile:
    rows = list(table.rows())
    if _names_only_columns(table):
        corner = ["", *rows[0][1]]
        rows = [(line, [name, *cells]) for (line, cells), name in zip(rows, corner, strict=False)]
    first = rows[0][1]
    has_names = not first[0] or not all(map(NUMBER.fullmatch, first))
    names = first[1:] if has_names else [str(number + 1) for number in range(len(first))]
    rows = rows[has_names:]
    row_names = [cells[0] for _, cells in rows] if has_names else names[: len(rows)]
    if len(rows) != len(names) or set(row_names) != set(names) or len(set(names)) < len(names):
        raise table.source.error(
            f"an adjacency matrix names the same nodes, once each, in its rows and columns; this "
            f"has {len(rows)} rows and {len(names)} columns. For an edge list, give "
            "--network-format edges. If its rows are documents and its columns their concepts, "
            "give it with -c."
        )
    edges = EdgeList(table.source, table.warnings)
    for name in names:
        edges.add_node(name, name)
    for (line, cells), name in zip(rows, row_names, strict=True):
        for other, cell in zip(names, cells[has_names:], strict=True):
            if other != name and cell.strip("0.,") not in NO_VALUE:
                edges.add_edge(name, other, cell, line)
    return edges.finished(f"adjacency matrix, as a {table.format}")
