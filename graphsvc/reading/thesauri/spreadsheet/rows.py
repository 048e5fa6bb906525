"""What each row of a thesaurus table says, whatever the table's layout."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphsvc.reading.tables import NO_VALUE, Table
from graphsvc.reading.thesauri.spreadsheet.columns import Columns
from graphsvc.reading.thesauri.triples import ABSOLUTE
from graphsvc.reading.wording import counted, some

Value = tuple[str, str]  # a cell's text, and its column's language


@dataclass
class Entry:
    line: int
    #: The labels of each level from the top; the last are the concept's own.
    path: list[list[Value]]
    values: dict[str, list[Value]] = field(default_factory=lambda: defaultdict(list))

    @property
    def codes(self) -> list[str]:
        """Its ids, a URI first."""
        codes = [code.strip("<>") for code, _ in self.values["uri"] or self.values["notation"][:1]]
        return sorted(codes, key=lambda code: not ABSOLUTE.match(code))


def entries_of(table: Table, columns: Columns) -> list[Entry]:
    entries: list[Entry] = []
    skipped, continued = [], []
    above: dict[int, list[Value]] = {}
    for line, values, levels in _filled_cells(table, columns):
        if levels:  # empty cells to the left stand for those above, as in an indented list
            above = {depth: above[depth] for depth in above if depth < min(levels)} | levels
        labels = values.pop("label", [])
        path = list(above.values()) if levels or labels else []
        if labels:
            is_last_level = bool(path) and path[-1][0][0] == labels[0][0]
            path = [*path[: len(path) - is_last_level], labels]
        if path or values["uri"]:
            entries.append(Entry(line, path, values))
        elif entries and any(values.values()):
            continued.append(line)
            for use, found in values.items():
                entries[-1].values[use] += found
        else:
            skipped.append(line)
    for lines, what in ((skipped, "skipped {}"), (continued, "added to the row above {}")):
        if lines:
            rows = f"{counted(len(lines), 'row')} without a label"
            table.warnings.append(f"{what.format(rows)}: line {some(lines)}.")
    return entries


def _filled_cells(
    table: Table, columns: Columns
) -> Iterator[tuple[int, dict[str, list[Value]], dict[int, list[Value]]]]:
    for line, cells in table.rows():
        values: dict[str, list[Value]] = defaultdict(list)
        levels: dict[int, list[Value]] = {}
        for use, found in columns.items():
            for at, tag, depth in found:
                text = unicodedata.normalize("NFC", cells[at])
                if text not in NO_VALUE or (text and use in ("label", "uri", "notation")):
                    kept = levels.setdefault(depth, []) if use == "level" else values[use]
                    kept.append((text, tag))
        yield line, values, levels
