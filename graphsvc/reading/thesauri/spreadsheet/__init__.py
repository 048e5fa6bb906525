"""A thesaurus kept as a table or an indented list."""

import re
from collections import Counter, defaultdict

from graphsvc.errors import unknown_name
from graphsvc.model.report import FileReport
from graphsvc.reading.decoding import Text
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.thesauri.spreadsheet.columns import choose_columns, named_by_user, use_of
from graphsvc.reading.thesauri.spreadsheet.concepts import Concepts
from graphsvc.reading.thesauri.spreadsheet.rows import Entry, entries_of
from graphsvc.reading.wording import counted, quoted, some
from graphsvc.reading.workbook import is_workbook

_REPEATED_LABELS = ("merge", "separate")


def table_as_rdf(source: Source, options: ReadOptions) -> tuple[bytes, FileReport]:
    if options.repeated_labels not in (None, *_REPEATED_LABELS):
        raise unknown_name("choice", options.repeated_labels or "", _REPEATED_LABELS)
    asked = {column_key(name) for names in named_by_user(options).values() for name in names}
    table = _indented_list(source, options) if not asked else None
    table = table or open_table(
        source, options, lambda name: bool(use_of(name)) or column_key(name) in asked
    )
    if not (columns := choose_columns(table, options)):
        raise source.error(
            f"this is not RDF, and as a table it has no column of labels. {table.listing()} Name "
            "one with --label-column, or one for each level with --level-column. If the first row "
            "is no header, give --header-row 0 --label-column 1."
        )
    if not (entries := entries_of(table, columns)):
        raise source.error("the table has a header and no concepts.")
    if "level" in columns:
        merge = _merges_levels(table, entries, options.repeated_labels)
    else:
        merge = True
        if "relation" not in columns:
            _warn_of_repeated_rows(table, entries)
    _warn_of_commas(table, entries)
    turtle = Concepts(table, entries, merge).turtle()
    report = source.report(
        "thesaurus",
        table.format if table.has_header or asked else f"Annif vocabulary, {table.format}",
        columns={use: [table.names[each.at] for each in found] for use, found in columns.items()},
        counts={"rows": len(entries)},
        warnings=table.warnings,
    )
    return turtle, report


def _indented_list(source: Source, options: ReadOptions) -> Table | None:
    """One term a line, set in under its broader term by tabs or spaces."""
    if is_workbook(source) or options.delimiter or options.header_row:
        return None
    text = Text(source, options.encoding)
    head = [line.rstrip() for line in text.head.split("\n") if line.strip()]
    is_table = not head or any(map(use_of, re.split("[,;|]", head[0])))
    is_table = is_table or any("\t" in line.strip() or "<" in line for line in head)
    if is_table or sum(line[0] in " \t" for line in head) < len(head) / 4:
        return None
    rows, indents = [], [-1]
    for number, line in enumerate(text.lines(), 1):
        if term := line.strip():
            indent = len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
            indents = [*(outer for outer in indents if outer < indent), indent]
            rows.append((number, [""] * (len(indents) - 2) + [re.sub(r"^[-*•] +", "", term)]))
    width = max(len(cells) for _, cells in rows)
    rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    names = [f"level {depth + 1}" for depth in range(width)]
    return Table(source, "indented list", names, True, 1, rows.copy, text.warnings)


def _merges_levels(table: Table, entries: list[Entry], asked: str | None) -> bool:
    """Whether a label under several parents is one concept, or several as "Other" usually is.

    A polyhierarchy written out in levels shows itself by repeating whole branches.
    """
    if asked:
        return asked == "merge"
    children: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for entry in entries:
        names = tuple(labels[0][0] for labels in entry.path)
        for depth in range(1, len(names) + 1 - bool(entry.codes)):
            children[names[:depth]].update(names[depth : depth + 1])
    places: dict[str, list[frozenset[str]]] = defaultdict(list)
    for path, below in children.items():
        places[path[-1]].append(frozenset(below))
    repeated = {name: set(found) for name, found in places.items() if len(found) > 1}
    merge = all(len(below) == 1 for below in repeated.values()) and any(map(any, repeated.values()))
    if repeated:
        taken, flag = ("one concept", "separate") if merge else ("several concepts", "merge")
        table.warnings.append(
            f"{counted(len(repeated), 'label')} under several parents, each taken as {taken}: "
            f"{some(map(quoted, repeated))}. If that is wrong, give --repeated-labels {flag}."
        )
    return merge


def _warn_of_repeated_rows(table: Table, entries: list[Entry]) -> None:
    rows = Counter(entry.path[-1][0][0] for entry in entries if entry.path and not entry.codes)
    if repeated := [label for label, count in rows.items() if count > 1]:
        table.warnings.append(
            f"{counted(len(repeated), 'label')} in several rows, each taken as one concept: "
            f"{some(map(quoted, repeated))}. If they differ, give them ids or qualifiers."
        )


def _warn_of_commas(table: Table, entries: list[Entry]) -> None:
    cells = [cell for entry in entries for cell, _ in entry.values["altLabel"]]
    listed = [cell for cell in cells if "," in cell]
    if listed and not any(re.search(r"[;|\n]", cell) for cell in cells):
        table.warnings.append(
            f"{counted(len(listed), 'alternative label')} with a comma kept whole, such as "
            f"{quoted(listed[0])}. To list several in a cell, put ';' between them."
        )
