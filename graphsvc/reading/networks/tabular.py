"""Networks as tables: an edge list, or an adjacency matrix."""

import re
from dataclasses import replace

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.networks.edges import EdgeList
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.workbook import is_workbook

_NAMES = {
    "source": "source(id|node)?|from|node1|nodea",
    "target": "target(id|node)?|to|node2|nodeb",
    "weight": "weight|strength|value|count|frequency",
    "kind": "kind",
}
_NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?|")


def _use_of(name: str) -> str:
    return next((use for use, names in _NAMES.items() if re.fullmatch(names, column_key(name))), "")


def read_table(source: Source, options: ReadOptions) -> NetworkFile:
    table = open_table(source, options, lambda name: bool(_use_of(name)))
    if len(table.names) == 1 and not options.delimiter and not is_workbook(source):
        options = replace(options, delimiter=" ")
        table = open_table(source, options, lambda name: bool(_use_of(name)))
    if len(table.names) < 2:
        raise source.error("a network needs two columns, source and target, or a square matrix.")
    uses = {_use_of(name): index for index, name in reversed(list(enumerate(table.names)))}
    has_names = table.has_header and {"source", "target"} <= uses.keys()
    if has_names and options.network_format != "matrix":
        return _edges(table, uses)
    # The first row is data unless it stands out, so it is read along with the rest.
    whole = replace(table, has_header=False, first_line=table.first_line - table.has_header)
    if options.network_format == "matrix" or (not options.network_format and _is_matrix(whole)):
        return _matrix(whole)
    is_header = table.has_header and not all(map(_NUMBER.fullmatch, table.names[2:3]))
    if is_header and not options.header_row:
        if not all(table.names[:3]):
            raise source.error(
                "this is neither an edge list nor a matrix whose first column names its rows."
            )
        table.warnings.append(f"took the first row as a header: {', '.join(table.names[:3])}.")
    order = dict(zip(("source", "target", "weight"), range(len(table.names)), strict=False))
    return _edges(table if is_header or options.header_row else whole, order)


def _edges(table: Table, uses: dict[str, int]) -> NetworkFile:
    edges = EdgeList(table.source, table.warnings)
    source, target, weight, kind = (uses.get(use, -1) for use in _NAMES)
    for line, cells in table.rows():
        if not cells[source] or not cells[target]:
            raise table.source.error("an edge needs a source and a target.", line)
        cells.append("")
        edges.add_edge(cells[source], cells[target], cells[weight], line, cells[kind])
    names = table.names if table.has_header else ["1", "2", "3"]
    columns = {use: [names[uses[use]]] for use in _NAMES if use in uses}
    return edges.finished(f"edge list, as a {table.format}", columns)


def _is_matrix(table: Table) -> bool:
    first, *rest = table.sample
    if rest and [row[0] for row in rest[: len(first) - 1]] == first[1 : len(rest) + 1]:
        return len(first) > 3 or not first[0] or all(_NUMBER.fullmatch(row[1]) for row in rest)
    is_numeric = all(_NUMBER.fullmatch(cell) for row in rest for cell in row[1:])
    is_symmetric = [list(column) for column in zip(*table.sample, strict=True)] == table.sample
    is_square = len(first) == len(table.sample) > 3
    return is_numeric and (is_symmetric or is_square or not first[0])


def _matrix(table: Table) -> NetworkFile:
    rows = list(table.rows())
    first = rows[0][1]
    has_names = not first[0] or not all(map(_NUMBER.fullmatch, first))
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
            if other != name and cell.strip("0.,"):
                edges.add_edge(name, other, cell, line)
    return edges.finished(f"adjacency matrix, as a {table.format}")
