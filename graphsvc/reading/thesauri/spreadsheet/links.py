"""Columns that link rows to each other, known by their content whatever their names."""

import re
from graphlib import CycleError, TopologicalSorter

from graphsvc.reading.rdf.terms import OWL
from graphsvc.reading.tables import NO_VALUE, SAMPLE_ROWS, Table, column_key
from graphsvc.reading.thesauri.spreadsheet.columns import Column, Columns, drop_lone_top
from graphsvc.reading.thesauri.spreadsheet.names import Names
from graphsvc.reading.thesauri.triples import LINKS
from graphsvc.reading.wording import quoted

NO_PARENT = ("0", "-1", "0.0", "root", "none", "owl:thing", OWL + "thing")
#: The share of a column's names that must be other rows; the rest may be slips or missing rows.
_LEAST_FOUND = 0.7
_HINTS = {
    "broader": "parent|broader|super|ober|bergeordnet|padre|p[eè]re$|subclassof|childof|^isa$",
    "narrower": "child|narrower|^sub(?!ject)|unterbegr|untergeordnet|hij[oa]|enfant",
    "related": "related|associ|verwandt|relacionad",
}
#: "Narrower than" names the parent, unlike "Narrower". A name with such a word settles nothing.
_TURNING = re.compile(
    r"(?i:(?:^|[\W_])(?:is|ist|es|est|than|of|to|for|als|von|zu|que)(?:$|[\W_])|[\W_]de\W*$"
    r"|(?:than|of)\W*$)|^is[A-Z]"
)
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
    named = [column.at for use in LINKS for column in columns.get(use, ())]
    unresolved = [at for at in named + free if not _links_of(table, rows, at, names)]
    if (ids := _ids_pointed_to(table, rows, free, unresolved)) is not None:
        columns.setdefault("uri", []).append(Column(ids))
        free = [at for at in free if at != ids]
        for number, cells in enumerate(rows):
            names.add_code(cells[ids].strip("<>"), str(number))
    unsure = []
    for at in free:
        if not (links := _links_of(table, rows, at, names)):
            continue
        key = column_key(table.names[at])
        hinted = _hinted(key)
        if links == {(second, first) for first, second in links}:
            hinted = hinted or ["related"]
        is_plain = hinted == ["related"] or not _TURNING.search(table.names[at])
        if (len(hinted) == 1 and is_plain) or re.search("(subclass|child)of$", key):
            columns.setdefault(hinted[0], []).append(Column(at))
        else:
            unsure.append((at, min(links)))
    if not named:
        drop_lone_top(columns)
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


def _ids_pointed_to(
    table: Table, rows: list[list[str]], free: list[int], pointing: list[int]
) -> int | None:
    """A column of ids under a name that says nothing, known by another that links through it."""
    for at in free:
        ids = [row[at].strip("<>") for row in rows]
        if not all(ids) or len(set(ids)) < len(ids):
            continue
        names = Names()
        for number, code in enumerate(ids):
            names.add_code(code, str(number))
        if any(_links_of(table, rows, other, names) for other in pointing if other != at):
            return at
    return None


def _hinted(key: str) -> list[str]:
    return [use for use, hint in _HINTS.items() if re.search(hint, key)]


def _links_of(table: Table, rows: list[list[str]], at: int, names: Names) -> set[tuple[int, int]]:
    cells, key = [row[at] for row in rows], column_key(table.names[at])
    links = _links_in(cells, names)
    return set() if links and not _hinted(key) and _are_mere_numbers(key, cells, links) else links


def _links_in(cells: list[str], names: Names) -> set[tuple[int, int]]:
    links, named, to_others = set(), 0, 0
    for row, cell in enumerate(cells):
        if cell in NO_VALUE or cell.casefold() in NO_PARENT:
            continue
        if named > SAMPLE_ROWS and not to_others:  # most columns are no links, and tables are long
            break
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
    """Parents' ids lead every row to a top; counts and ranks lead in circles."""
    if not all(cell.replace(".", "").isdecimal() for cell in cells if cell not in NO_VALUE):
        return False
    try:
        TopologicalSorter({row: [other] for row, other in links}).prepare()
    except CycleError:
        return True
    return bool(_NUMBERS.search(key))
