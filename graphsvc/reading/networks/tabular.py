"""Networks as tables: an edge list, or an adjacency matrix."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.networks.columns import Columns, columns_of
from graphsvc.reading.networks.edges import (
    NUMBER,
    THESAURUS_LINKS,
    WEIGHT_NAME,
    EdgeList,
    tidy,
    unweighted_warning,
)
from graphsvc.reading.networks.matrices import is_matrix, read_matrix, square_part
from graphsvc.reading.networks.node_tables import NodeTable, names_nodes, node_table
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.wording import counted, quoted, some
from graphsvc.reading.workbook import is_workbook

_NODE = "(node|vertex|term|word|concept|keyword|item|label|id)"
_NAMES = {
    "source": f"(source|from){_NODE}*|{_NODE}(1|a)",
    "target": f"(target|to){_NODE}*|{_NODE}(2|b)",
    "weight": WEIGHT_NAME.pattern,
    "kind": "kind",
}
_NETWORKX_LINE = re.compile(r"(\S+) (\S+) \{(?:.*'weight': ([^,}]*))?.*\}")
_COMMENTS = ("# ", "% ")


def _use_of(name: str) -> str:
    return next((use for use, names in _NAMES.items() if re.fullmatch(names, column_key(name))), "")


def _named_by_user(options: ReadOptions) -> dict[str, str]:
    names = options.source_column, options.target_column, options.weight_column
    return {use: name for use, name in zip(_NAMES, names, strict=False) if name}


def read_table(source: Source, options: ReadOptions, is_alone: bool) -> NetworkFile | NodeTable:
    table = open_network_table(source, options)
    format, named = options.network_format, _named_by_user(options)
    skipped = {column_key(name) for name in options.skip_network_column}
    free = [at for at, name in enumerate(table.names) if column_key(name) not in skipped]
    # Of "count" and "weight", the very name of the use wins.
    likeliest_last = sorted(free, key=lambda at: (column_key(table.names[at]) in _NAMES, -at))
    uses = {use: at for at in likeliest_last if (use := _use_of(table.names[at]))}
    has_names = table.has_header and {"source", "target"} <= uses.keys()
    # The first row is data unless it stands out, so it is read along with the rest.
    whole = replace(table, has_header=False, first_line=table.first_line - table.has_header)
    if format == "matrix" or not (format or has_names or named.keys() & {"source", "target"}):
        if square := square_part(whole):
            return read_matrix(square)
        if format or (len(table.names) > 1 and is_matrix(whole)):
            return read_matrix(whole)
    names_ends = named.keys() & {"source", "target"} and all(map(table.names.count, named.values()))
    may_list_nodes = not (has_names or names_ends or (format and is_alone))
    if may_list_nodes and (nodes := node_table(table, is_alone)):
        return nodes
    if len(table.names) < 2:
        raise source.error("a network needs two columns, source and target, or a square matrix.")

    is_header = has_names or bool(table.has_header and (options.header_row or _is_header(table)))
    is_header |= any(not name.isdecimal() for name in named.values())
    data = table if is_header else replace(whole, names=_numbered(table))
    asked = {use: data.column(name) for use, name in named.items()}
    if not is_header:
        free = [at for at, name in enumerate(data.names) if name not in skipped]
    free = [at for at in free if at not in asked.values()]
    uses = {use: at for use, at in uses.items() if at in free and is_header} | asked
    if not {"source", "target"} <= uses.keys():
        uses = _by_position(data, asked, free, is_header and not options.header_row)
    return _edges(data, uses, options)


def _numbered(table: Table) -> list[str]:
    return [str(at + 1) for at in range(len(table.names))]


def _is_header(table: Table) -> bool:
    return not all(map(NUMBER.fullmatch, table.names[2:3]))


def _by_position(
    table: Table, asked: dict[str, int], free: list[int], is_doubtful: bool
) -> dict[str, int]:
    lacking = [use for use in ("source", "target", "weight") if use not in asked]
    guessed = dict(zip(lacking, free, strict=False))
    is_whole = {"source", "target"} <= (guessed | asked).keys()
    if not is_whole or not all(table.names[at] for at in guessed.values()):
        raise table.source.error(
            "this is neither an edge list nor a matrix that names its rows and columns alike. "
            f"Name the ends with --source-column and --target-column. {table.listing()}"
        )
    listed = ", ".join(f"{quoted(table.names[at])} as the {use}" for use, at in guessed.items())
    if is_doubtful:
        table.warnings.append(f"took the first row as a header, with {listed}.")
    if len(free) > len(guessed) and not asked:
        table.warnings.append(
            "took the first three columns as source, target and weight, and left out the rest. "
            "Choose others with --source-column, --target-column and --weight-column."
        )
    return guessed | asked


def open_network_table(source: Source, options: ReadOptions) -> Table:
    return _networkx_list(source, options) or _open(source, options)


def _open(source: Source, options: ReadOptions) -> Table:
    asked = [name for name in _named_by_user(options).values() if not name.isdecimal()]

    def is_known(name: str) -> bool:
        return bool(_use_of(name)) or name in asked or column_key(name) in ("id", "label")

    table = open_table(source, options, is_known, _COMMENTS)
    may_have_spaces = not (options.delimiter or is_workbook(source) or names_nodes(table.names[0]))
    if len(table.names) == 1 and may_have_spaces:
        return _open(source, replace(options, delimiter=" "))
    rows = [cells for _, cells in islice(table.all_rows(), 4) if any(cells)]
    if table.has_header and len(rows) > 2 and {len(row) - 1 for row in rows[1:]} == {len(rows[0])}:
        # R's write.table leaves out the header's first cell.
        everything = [(line, cells) for line, cells in table.all_rows() if any(cells)]
        everything[0][1].insert(0, "")
        line, names = everything[0]
        return Table(source, table.format, names, True, line + 1, everything.copy)
    return table


def _networkx_list(source: Source, options: ReadOptions) -> Table | None:
    """What NetworkX's write_edgelist writes."""
    if is_workbook(source) or options.network_format:
        return None
    text = Text(source, options.encoding)
    if not _NETWORKX_LINE.fullmatch(text.head.partition("\n")[0].strip()):
        return None
    rows = []
    for number, line in enumerate(text.lines(), 1):
        found = _NETWORKX_LINE.fullmatch(line.strip())
        rows.append((number, list(found.groups("")) if found else [line]))
    return Table(source, "NetworkX list", ["source", "target", "weight"], True, 1, rows.copy)


def _edges(table: Table, uses: dict[str, int], options: ReadOptions) -> NetworkFile:
    if "weight" not in uses:
        numeric = [
            table.names[at]
            for at, column in enumerate(zip(*table.sample, strict=True))
            if at not in uses.values() and any(column) and all(map(NUMBER.fullmatch, column))
        ]
        table.warnings += unweighted_warning(numeric)
    format = f"edge list, as a {table.format}"
    used = {use: [table.names[uses[use]]] for use in _NAMES if use in uses}
    if not is_workbook(table.source):
        text = Text(table.source, options.encoding)
        columns = columns_of(table, text, "\t,;| " + (options.delimiter or "")[:1])
        if columns and (network := _at_once(table, columns, uses, format, used)):
            return network
    edges = EdgeList(table.source, table.warnings)
    source, target, weight, kind = (uses.get(use, -1) for use in _NAMES)
    unweighted = []
    for line, cells in table.rows():
        if not cells[source] or not cells[target]:
            raise table.source.error("an edge needs a source and a target.", line)
        cells.append("")
        edges.add_edge(tidy(cells[source]), tidy(cells[target]), cells[weight], line, cells[kind])
        if "weight" in uses and not cells[weight] and cells[kind] not in THESAURUS_LINKS:
            unweighted.append(line)
    _warn_of_empty_weights(table, unweighted)
    return edges.finished(format, used)


def _warn_of_empty_weights(table: Table, lines: list[int]) -> None:
    if lines:
        edges = counted(len(lines), "edge")
        table.warnings.append(f"gave the weight 1 to {edges} without one: line {some(lines)}.")


def _at_once(
    table: Table, columns: Columns, uses: dict[str, int], format: str, used: dict[str, list[str]]
) -> NetworkFile | None:
    """None where a row is faulty, or may be a comment or the header again."""
    names, _, ends = columns.distinct(uses["source"], uses["target"])
    header = {table.names[uses[end]] for end in ("source", "target")}
    if "" in names or (table.has_header and header <= set(names)) or columns.has_line(_COMMENTS):
        return None
    edges = EdgeList(table.source, table.warnings)
    numbers = np.array([edges.add_node(name, name) for name in map(tidy, names)], np.int32)
    if len(edges.numbers) < len(names):  # some differ only in spaces, accents or quotation marks
        ends = numbers[ends]
    weights = columns.numbers(uses["weight"]) if "weight" in uses else np.ones(len(columns))
    is_empty = np.zeros(len(columns), bool)
    if weights is None:
        texts, rows, cells = columns.distinct(uses["weight"])
        lines = (rows + columns.first_line).tolist()
        weights = np.array(list(map(edges.number, texts, lines)))[cells.ravel()]
        is_empty = np.array([not text for text in texts])[cells.ravel()]
    if not 0 <= weights.min() <= weights.max() < np.inf:
        return None
    is_link = np.zeros(len(columns), bool)
    if "kind" in uses:
        kinds, _, cells = columns.distinct(uses["kind"])
        is_link = np.isin(kinds, THESAURUS_LINKS)[cells.ravel()]
    _warn_of_empty_weights(
        table, (np.flatnonzero(is_empty & ~is_link) + columns.first_line).tolist()
    )
    return edges.finished_with(ends, weights, is_link, format, used)
