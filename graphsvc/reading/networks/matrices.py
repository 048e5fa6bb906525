"""Networks as adjacency matrices."""

from dataclasses import replace

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.networks.edges import NUMBER, EdgeList
from graphsvc.reading.tables import NO_VALUE, Table
from graphsvc.reading.wording import counted, quoted, some


def square_part(table: Table) -> Table | None:
    """A matrix whose row names stand in a later column, or among other columns such as totals."""
    first, *rest = table.sample
    if len(first) < 4 or not rest:
        return None
    for column in range(len(first)):
        if sum(row[column] in first for row in rest[:3]) < min(3, len(rest)):
            continue
        names = {cells[column] for _, cells in table.rows()} - {first[column]}
        kept = [at for at, name in enumerate(first) if name in names and at != column]
        is_numeric = all(NUMBER.fullmatch(row[at]) for row in rest for at in kept)
        if len(kept) != len(names) or len(kept) < 3 or not is_numeric:
            continue
        if all(NUMBER.fullmatch(name) for name in names) and column:
            continue  # a column of counts may happen to repeat the first row's
        left_out = [name for at, name in enumerate(first) if at not in (column, *kept)]
        if not column and not left_out:
            return None
        if left_out:
            table.warnings.append(
                f"left out {counted(len(left_out), 'column')} that no row is named after: "
                f"{some(map(quoted, left_out))}."
            )
        rows = [(line, [cells[at] for at in (column, *kept)]) for line, cells in table.rows()]
        rows[0][1][0] = ""
        return replace(table, names=rows[0][1], all_rows=rows.copy)
    return None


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
            "--network-format edges."
        )
    edges = EdgeList(table.source, table.warnings)
    for name in names:
        edges.add_node(name, name)
    for (line, cells), name in zip(rows, row_names, strict=True):
        for other, cell in zip(names, cells[has_names:], strict=True):
            if other != name and cell.strip("0.,") not in NO_VALUE:
                edges.add_edge(name, other, cell, line)
    return edges.finished(f"adjacency matrix, as a {table.format}")
