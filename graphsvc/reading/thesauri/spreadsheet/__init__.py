"""A thesaurus kept as a table or an indented list."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from graphsvc.errors import unknown_name
from graphsvc.reading.decoding import Text
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.thesauri.spreadsheet.columns import (
    Column,
    Columns,
    annif_columns,
    free_columns,
    named_by_user,
    named_columns,
)
from graphsvc.reading.thesauri.spreadsheet.concepts import Concepts
from graphsvc.reading.thesauri.spreadsheet.indented import indented_list
from graphsvc.reading.thesauri.spreadsheet.links import add_link_columns
from graphsvc.reading.thesauri.spreadsheet.relations import (
    add_other_end,
    relation_column,
    relation_entries,
)
from graphsvc.reading.thesauri.spreadsheet.rows import Entry, entries_of
from graphsvc.reading.thesauri.spreadsheet.uses import relation_named, use_of
from graphsvc.reading.thesauri.triples import Converted
from graphsvc.reading.totals import with_total_named
from graphsvc.reading.wording import counted, quoted, some
from graphsvc.reading.workbook import is_workbook

_REPEATED_LABELS = ("merge", "separate")
_BETWEEN_LABELS = re.compile(r"(?:(?<!\d),|,(?!\d))(?![^(]*\))")  # not in "1,3-diol" or brackets


def is_table_by_flags(options: ReadOptions) -> bool:
    return bool(named_by_user(options))


def read_table(source: Source, options: ReadOptions) -> Converted:
    if options.repeated_labels not in (None, *_REPEATED_LABELS):
        raise unknown_name("choice", options.repeated_labels or "", _REPEATED_LABELS)
    table = with_total_named(_table(source, options))
    columns = _columns(table, options)
    has_relations = "relation" in columns
    if not (entries := (relation_entries if has_relations else entries_of)(table, columns)):
        raise source.error("the table has a header and no concepts.")
    merge = True
    if "level" in columns:
        merge = _merges_levels(table, entries, options.repeated_labels)
    elif not has_relations:
        _warn_of_repeated_rows(table, entries)
    if not has_relations:
        _settle_commas(table, columns, entries)
    is_annif = not (table.has_header or has_relations or is_table_by_flags(options))
    return Converted(
        Concepts(source, table.warnings, entries, merge).triples(),
        f"Annif vocabulary, {table.format}" if is_annif else table.format,
        {"terms" if has_relations else "rows": len(entries)},
        table.warnings,
        {use: [table.names[each.at] for each in found] for use, found in columns.items()},
    )


def _table(source: Source, options: ReadOptions) -> Table:
    asked = {column_key(name) for names in named_by_user(options).values() for name in names}
    may_be_list = not (asked or is_workbook(source) or options.delimiter or options.header_row)
    if may_be_list and (listed := indented_list(Text(source, options.encoding))):
        return listed

    def is_known(name: str) -> bool:
        return bool(use_of(name)) or column_key(name) in asked

    table = open_table(source, options, is_known)
    if options.header_row is None and len(table.names) == 3 and relation_column(table, [1]):
        tag = table.names[1]  # MultiTes writes no header, and its first row may look like one
        if relation_named(tag) or any(row[1] == tag for row in table.sample):
            return open_table(source, replace(options, header_row=0), is_known)
    return table


def _columns(table: Table, options: ReadOptions) -> Columns:
    columns = named_columns(table, options)
    named = [column.at for column in columns.pop("relation", ())]
    free = free_columns(table, columns, options)
    if (at := relation_column(table, named + free)) is not None or (named and "related" in columns):
        columns["relation"] = [Column(named[0] if at is None else at)]
        add_other_end(table, columns, free)
    elif not table.has_header and not columns and len(table.names) > 1:
        columns = annif_columns(table)
    if not columns.keys() & {"label", "level"} and columns.keys() >= {"broader", "narrower"}:
        columns["label"] = columns.pop("narrower")[-1:]  # a row for each pair of child and parent
    if "label" not in columns and "level" not in columns:
        raise table.source.error(
            f"this is not RDF, and as a table it has no column of labels. {table.listing()} Name "
            "one with --label-column, or one for each level with --level-column. If the first row "
            "is no header, give --header-row 0 --label-column 1."
        )
    if "label" in columns:
        add_link_columns(table, columns, free_columns(table, columns, options))
    unused = [table.names[at] for at in free_columns(table, columns, options)]
    if unused := list(filter(None, unused)):
        table.warnings.append(f"columns not used: {some(map(quoted, unused), 10)}.")
    return columns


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


def _settle_commas(table: Table, columns: Columns, entries: list[Entry]) -> None:
    """They part alternative labels under a plural header, unless labels are inverted."""
    cells = [(entry, cell) for entry in entries for cell, _ in entry.values["altLabel"]]
    listed = [cell for _, cell in cells if "," in cell]
    if not listed or any(re.search(r"[;|\n]", cell) for _, cell in cells):
        return
    labels = [(text, cell) for entry, cell in cells for text, _ in (entry.path or [[]])[-1]]
    is_plural = all(
        re.search(
            r"(labels|terms|names|synonyme?s)\b", table.names[column.at].replace("_", " "), re.I
        )
        for column in columns["altLabel"]
    )
    is_inverted = any("," in text for entry in entries for level in entry.path for text, _ in level)
    is_inverted |= any(_words(text) == _words(cell) for text, cell in labels if "," in cell)
    if is_plural and not is_inverted:
        for entry in entries:
            entry.values["altLabel"] = [
                (label, tag)
                for cell, tag in entry.values["altLabel"]
                for label in _BETWEEN_LABELS.split(cell)
            ]
        done, advice = "split", "To keep commas, put ';' between labels or after one."
    else:
        done, advice = "kept whole", "To list several in a cell, put ';' between them."
    table.warnings.append(
        f"{counted(len(listed), 'cell')} of alternative labels with a comma {done}, such as "
        f"{quoted(listed[0])}. {advice}"
    )


def _words(label: str) -> set[str]:
    return set(re.findall(r"\w+", label.casefold()))
