"""Columns that link rows to each other, known by their content whatever their names."""

import re

from graphsvc.reading.tables import NO_VALUE, Table, column_key
from graphsvc.reading.thesauri.spreadsheet.columns import Column, Columns
from graphsvc.reading.thesauri.spreadsheet.names import Names
from graphsvc.reading.wording import quoted

NO_PARENT = ("0", "-1", "0.0", "root", "none")
#: The share of a column's names that must be other rows; the rest may be slips or missing rows.
_LEAST_FOUND = 0.7
_HINTS = {
    "broader": "parent|broader|super|ober|bergeordnet|padre|p[eè]re$|subclassof|childof|^isa$",
    "narrower": "child|narrower|^sub(?!ject)|unterbegr|untergeordnet|hij[oa]|enfant",
    "related": "related|associ|verwandt|relacionad",
}
#: Small numbers are ids too, by chance.
_NUMBERS = re.compile(
    "level|depth|count|order|sort|rank|pos|freq|ebene|niveau|nivel|size|num|usage"
)


def add_link_columns(table: Table, columns: Columns, free: list[int]) -> None:
    """Content cannot show which way a hierarchy runs, so the user is asked, unless a name does."""
    if not free or "relation" in columns:
        return
    rows = [cells for _, cells in table.rows()]
    names = Names()
    for number, cells in enumerate(rows):
        for use, add in (("uri", names.add_code), ("notation", names.add_code)):
            for column in columns.get(use, ()):
                add(cells[column.at].strip("<>"), str(number))
        for column in columns.get("label", ()):
            names.add_label(cells[column.at], str(number))
    unsure = []
    for at in free:
        cells, key = [row[at] for row in rows], column_key(table.names[at])
        hinted = [use for use, hint in _HINTS.items() if re.search(hint, key)]
        if not (links := _links_in(cells, names)) or (
            not hinted and _are_mere_numbers(key, cells, links)
        ):
            continue
        if links == {(second, first) for first, second in links}:
            hinted = hinted or ["related"]
        # "Child of" names the parent, and "Parent of" the child.
        if (len(hinted) == 1 and not key.endswith("of")) or re.search("(subclass|child)of$", key):
            columns.setdefault(hinted[0], []).append(Column(at))
        else:
            unsure.append((at, min(links)))
    for at, (row, other) in unsure:
        name, label = table.names[at], columns["label"][0].at
        question = (
            f"the column {quoted(name)} links rows to each other, as {quoted(rows[row][label])} "
            f"to {quoted(rows[other][label])}. Say what the second is to the first: give "
            f"--broader-column, --narrower-column or --related-column {quoted(name)}, or leave it "
            "out with --skip-thesaurus-column."
        )
        if not columns.keys() & {"broader", "narrower", "level"}:
            raise table.source.error(question)
        table.warnings.append(question)


def _links_in(cells: list[str], names: Names) -> set[tuple[int, int]]:
    links, named, to_others = set(), 0, 0
    for row, cell in enumerate(cells):
        if cell in NO_VALUE or cell.casefold() in NO_PARENT:
            continue
        for name in names.names_in(cell):
            found = list(map(int, names.lookup(name)))
            named += 1
            if found and row not in found:
                to_others += 1
                links.add((row, found[0]))
            elif found and not to_others and named == 1:
                named = 0  # a top term that is its own parent
    is_enough = to_others >= max(named * _LEAST_FOUND, min(2, len(cells) - 1), 1)
    return links if is_enough else set()


def _are_mere_numbers(key: str, cells: list[str], links: set[tuple[int, int]]) -> bool:
    """Parents' ids leave some row on top; counts and ranks fill every row."""
    if not all(cell.replace(".", "").isdecimal() for cell in cells if cell not in NO_VALUE):
        return False
    return bool(_NUMBERS.search(key)) or len({row for row, _ in links}) == len(cells)
