"""Files that only name the nodes: Gephi's node table, and VOSviewer's map file."""

import re
from dataclasses import dataclass, replace

from graphsvc.model.report import FileReport
from graphsvc.reading.networks.edges import NUMBER, tidy
from graphsvc.reading.tables import Table, column_key
from graphsvc.reading.totals import with_total_named
from graphsvc.reading.wording import quoted

_NODE = "(node|vertex|item|term|word|keyword|concept)"
_NAMES = {  # the likeliest first
    "id": (f"{_NODE}?(id|key|number|no|nr|index)", f"{_NODE}?name", _NODE),
    "label": (f"({_NODE}|pref)?label", f"{_NODE}?(name|title)", _NODE),
    "uri": ("uri",),
}
_LABEL = re.compile(r"(?!\w+://|#)(?=.*[^\W\d]).{1,120}")  # no address, colour or description


@dataclass(frozen=True)
class NodeTable:
    report: FileReport
    nodes: dict[str, tuple[str, str]]  # a label and a URI, by id


def names_nodes(column: str) -> bool:
    key = column_key(column)
    return any(re.fullmatch(pattern, key) for patterns in _NAMES.values() for pattern in patterns)


def node_table(table: Table, is_alone: bool) -> NodeTable | None:
    """The table as nodes, if it looks like them. Beside other files, a weaker sign will do."""
    keys = [column_key(name) for name in table.names]
    uses: dict[str, int] = {}
    for use, patterns in _NAMES.items():
        found = [at for name in patterns for at, key in enumerate(keys) if re.fullmatch(name, key)]
        if found and not (len(found) > 1 and keys[found[0]] == keys[found[1]]):
            uses[use] = found[0]
    if not uses and not is_alone and _numbers_names([table.names, *table.sample]):
        table = replace(table, names=["1", "2"], has_header=False, first_line=1)
        uses = {"id": 0, "label": 1}
    is_sure = len({uses.get("id"), uses.get("label")} - {None}) == 2 or {"x", "y"} <= set(keys)
    if not uses or (is_alone and not is_sure):
        return None
    naming = next(iter(uses.values()))
    if "label" not in uses and table.sample and (labels := _like_labels(table, set(uses.values()))):
        uses["label"] = labels[0]
    nodes: dict[str, tuple[str, str]] = {}
    for line, cells in with_total_named(table).rows():
        key = tidy(cells[naming])
        label = tidy(cells[uses.get("label", naming)]) or key
        node = label, cells[uses["uri"]] if "uri" in uses else ""
        if not key or nodes.setdefault(key, node) != node:
            if is_alone:
                return None
            cause = f"{quoted(key)} is the id of two nodes." if key else "the node has no id."
            raise table.source.error(f"{cause} Give each node an id of its own.", line)
    report = table.source.report(
        "network",
        f"node list, as a {table.format}",
        columns={use: [table.names[at]] for use, at in uses.items()},
        counts={"nodes": len(nodes)},
        warnings=table.warnings,
    )
    return NodeTable(report, nodes)


def _like_labels(table: Table, taken: set[int]) -> list[int]:
    """The columns that give every node a short text of its own, where the ids are codes."""
    columns = list(zip(*table.sample, strict=True))
    are_codes = all(re.search(r"\d", cell) for at in taken for cell in columns[at])
    return [
        at
        for at, cells in enumerate(columns)
        if are_codes and at not in taken and len(set(cells)) == len(cells)
        if all(_LABEL.fullmatch(cell) and not NUMBER.fullmatch(cell) for cell in cells)
    ]


def _numbers_names(rows: list[list[str]]) -> bool:
    """Whether these are lines such as "1 Boats", without a header."""
    is_numbered = all(len(row) == 2 and row[0].isdecimal() for row in rows)
    is_distinct = len({row[0] for row in rows}) == len(rows)
    return is_numbered and is_distinct and not any(NUMBER.fullmatch(row[1]) for row in rows)
