"""Networks as tables: an edge list, or an adjacency matrix."""

import re
from dataclasses import replace
from itertools import islice

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.networks.edges import NUMBER, WEIGHT_NAME, EdgeList, unweighted_warning
from graphsvc.reading.networks.matrices import is_matrix, read_matrix, square_part
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.wording import quoted
from graphsvc.reading.workbook import is_workbook

_NODE = "(node|vertex|term|word|concept|keyword|item|label|id)"
_NAMES = {
    "source": f"(source|from){_NODE}*|{_NODE}(1|a)",
    "target": f"(target|to){_NODE}*|{_NODE}(2|b)",
    "weight": WEIGHT_NAME.pattern,
    "kind": "kind",
}
_NETWORKX_LINE = re.compile(r"(\S+) (\S+) \{(?:.*'weight': ([^,}]*))?.*\}")
_OTHER_FORMATS = {
    "Pajek": re.compile(r"\A\s*\*(vertices|network)\b", re.I),
    "GML": re.compile(r"^\s*graph\s*\[", re.M),
    "DOT": re.compile(r"\A\s*(strict )?(di)?graph\b[^\n]*\{"),
    "SIF": re.compile(r"\A(\S+\s(pp|pd|interacts)\s[^\n]+\n)+"),
}


def _use_of(name: str) -> str:
    return next((use for use, names in _NAMES.items() if re.fullmatch(names, column_key(name))), "")


def read_table(source: Source, options: ReadOptions) -> NetworkFile:
    table = _networkx_list(source, options) or _open(source, options)
    if len(table.names) < 2:
        raise source.error("a network needs two columns, source and target, or a square matrix.")
    uses = {_use_of(name): index for index, name in reversed(list(enumerate(table.names)))}
    uses.pop("", None)
    asked = {"weight": table.column(options.weight_column)} if options.weight_column else {}
    has_names = table.has_header and {"source", "target"} <= uses.keys()
    if has_names and options.network_format != "matrix":
        return _edges(table, uses | asked)
    # The first row is data unless it stands out, so it is read along with the rest.
    whole = replace(table, has_header=False, first_line=table.first_line - table.has_header)
    if options.network_format != "edges" and (square := square_part(whole)):
        return read_matrix(square)
    if options.network_format == "matrix" or (not options.network_format and is_matrix(whole)):
        return read_matrix(whole)
    is_header = table.has_header and not all(map(NUMBER.fullmatch, table.names[2:3]))
    if is_header and not options.header_row:
        if not all(table.names[:3]):
            raise source.error(
                "this is neither an edge list nor a matrix whose first column names its rows. Name "
                "the columns of an edge list source, target and weight."
            )
        taken = zip(table.names, _NAMES, strict=False)
        listed = ", ".join(f"{quoted(name)} as the {use}" for name, use in islice(taken, 3))
        table.warnings.append(f"took the first row as a header, with {listed}.")
    if len(table.names) > 3 and not asked:
        table.warnings.append(
            "took the first three columns as source, target and weight, and left out the rest. To "
            "choose others, give them these names in a header."
        )
    order = dict(zip(("source", "target", "weight"), range(len(table.names)), strict=False))
    return _edges(table if is_header or options.header_row else whole, order | asked)


def _open(source: Source, options: ReadOptions) -> Table:
    table = open_table(source, options, lambda name: bool(_use_of(name)), ("# ", "% "))
    if len(table.names) == 1 and not options.delimiter and not is_workbook(source):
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
    """What NetworkX's write_edgelist writes. Formats that only look like tables are refused."""
    if is_workbook(source) or options.network_format:
        return None
    text = Text(source, options.encoding)
    for name, sign in _OTHER_FORMATS.items():
        if sign.search(text.head[:5000]):
            raise source.error(f"{name} files are not read. Save it as GraphML, GEXF or CSV.")
    if not _NETWORKX_LINE.fullmatch(text.head.partition("\n")[0].strip()):
        return None
    rows = []
    for number, line in enumerate(text.lines(), 1):
        found = _NETWORKX_LINE.fullmatch(line.strip())
        rows.append((number, list(found.groups("")) if found else [line]))
    return Table(source, "NetworkX list", ["source", "target", "weight"], True, 1, rows.copy)


def _edges(table: Table, uses: dict[str, int]) -> NetworkFile:
    if "weight" not in uses:
        numeric = [
            table.names[at]
            for at, column in enumerate(zip(*table.sample, strict=True))
            if at not in uses.values() and any(column) and all(map(NUMBER.fullmatch, column))
        ]
        table.warnings += unweighted_warning(numeric)
    edges = EdgeList(table.source, table.warnings)
    source, target, weight, kind = (uses.get(use, -1) for use in _NAMES)
    for line, cells in table.rows():
        if not cells[source] or not cells[target]:
            raise table.source.error("an edge needs a source and a target.", line)
        cells.append("")
        edges.add_edge(cells[source], cells[target], cells[weight], line, cells[kind])
    names = table.names if table.has_header else [str(at + 1) for at in range(len(table.names))]
    columns = {use: [names[uses[use]]] for use in _NAMES if use in uses}
    return edges.finished(f"edge list, as a {table.format}", columns)
