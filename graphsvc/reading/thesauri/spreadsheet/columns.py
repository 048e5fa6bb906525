"""Which columns of a thesaurus table hold what."""

import re
from collections import defaultdict
from typing import NamedTuple

from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import Table
from graphsvc.reading.thesauri.spreadsheet.uses import use_of


class Column(NamedTuple):
    at: int
    tag: str = ""
    depth: int = 0  # of a level


Columns = dict[str, list[Column]]


def named_by_user(options: ReadOptions) -> dict[str, list[str]]:
    asked = {
        "uri": [options.uri_column],
        "label": [options.label_column],
        "broader": [options.broader_column],
        "narrower": [options.narrower_column],
        "related": [options.related_column],
        "altLabel": [options.synonym_column],
        "level": options.level_column,
    }
    return {use: list(filter(None, names)) for use, names in asked.items() if any(names)}


def named_columns(table: Table, options: ReadOptions) -> Columns:
    """Those that the user or the header names."""
    chosen = {
        use: [
            Column(at, (use_of(table.names[at]) or ("", "", 0))[1], depth)
            for depth, at in enumerate(map(table.column, names))
        ]
        for use, names in named_by_user(options).items()
    }
    taken = {column.at for found in chosen.values() for column in found}
    columns = _by_name(table, taken | set(map(table.column, options.skip_thesaurus_column)))
    if "label" in chosen and chosen["label"][0].tag:  # its other languages still serve
        chosen["label"] += [column for column in columns.get("label", ()) if column.tag]
    columns |= chosen
    if "level" not in chosen:
        drop_lone_top(columns)
    if "label" in columns:  # a second one in a language is something else, such as a title
        first = {column.tag: column for column in reversed(columns["label"])}
        columns["label"] = [column for column in columns["label"] if first[column.tag] == column]
    return columns


def drop_lone_top(columns: Columns) -> None:
    """Beside a column of links, a lone "Top term" only repeats where they lead."""
    is_lone = not any(column.depth for column in columns.get("level", ()))
    if is_lone and columns.keys() & {"broader", "narrower"}:
        columns.pop("level", None)


def free_columns(table: Table, columns: Columns, options: ReadOptions) -> list[int]:
    used = {column.at for found in columns.values() for column in found}
    used.update(map(table.column, options.skip_thesaurus_column))
    return [at for at in range(len(table.names)) if at not in used]


def annif_columns(table: Table) -> Columns:
    uses = ["label", "notation"]
    uses.insert(table.uri_column() or 0, "uri")
    return {use: [Column(at)] for at, use in enumerate(uses[: len(table.names)])}


def _by_name(table: Table, taken: set[int]) -> Columns:
    columns: Columns = defaultdict(list)
    for at, name in enumerate(table.names):
        if at in taken or not (found := use_of(name)):
            continue
        use, tag, number = found
        cells = [row[at] for row in table.sample]
        if use == "label" and tag == "no" and all(re.search(r"\d|^$", cell) for cell in cells):
            use, tag = "uri", ""  # "Term no" is seldom Norwegian
        if use == "use" and (all(cells) or any(cell.isdecimal() for cell in cells)):
            continue  # a count or a remark, since some terms must be preferred
        columns[use].append(Column(at, tag, number))
    labels = columns.get("label", [])
    if len(labels) > 1 and {table.names[column.at].lower() for column in labels} == {"concept"}:
        tops = [Column(at) for at, name in enumerate(table.names) if name.lower() == "scheme"]
        steps = enumerate(tops + columns.pop("label"), 1)  # as PoolParty writes levels
        columns["level"] = [column._replace(depth=depth) for depth, column in steps]
    if "level" in columns:
        columns["level"].sort(key=lambda column: column.depth)
    return dict(columns)
