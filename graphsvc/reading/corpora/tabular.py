"""Corpora in tables: CSV, TSV, workbooks and Annif's TSV."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from graphsvc.reading.corpora.columns import (
    Columns,
    choose_columns,
    is_known,
    named_by_user,
)
from graphsvc.reading.corpora.databases import database_of
from graphsvc.reading.corpora.keywords import Splitter
from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.delimited import Row
from graphsvc.reading.joining.resolver import Resolver, fold
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import NO_VALUE, Table
from graphsvc.reading.wording import counted, some

_UNTICKED = {"", "0", "0.0", "false", "no", "n", "na", "-"}
_TICK = re.compile(r"\d+(\.0)?|true|yes|y|x|✓", re.I)


def read_table(table: Table, options: ReadOptions, resolver: Resolver | None) -> Reading:
    names = _distinct(table.names)
    asked = named_by_user(options)
    fixed = {use: [names[table.column(name)] for name in given] for use, given in asked.items()}
    database = database_of(names) if table.has_header else ""
    if not table.has_header and len(names) > 1 and not fixed:
        text, concepts = ("2", "1") if table.uri_column() == 0 else ("1", "2")
        fixed = {"text": [text], "concepts": [concepts]}
        database, format = "", f"Annif TSV, as a {table.format}"
    else:
        format = f"{database} export, as a {table.format}" if database else table.format
    skipped = options.skip_corpus_column
    columns = choose_columns(names, database, fixed, skipped)
    if "concepts" not in columns and not database:
        found = [
            name for name in _by_content(table, names, columns, resolver) if name not in skipped
        ]
        fixed |= {"concepts": found} if found else {}
        columns = choose_columns(names, database, fixed, skipped)
    keyword_names = columns.get("concepts", [])
    if table.has_header and not asked and _is_data(names, keyword_names, options, resolver):
        numbers = [str(number + 1) for number in range(len(names))]
        keywords = [numbers[names.index(name)] for name in keyword_names]
        fixed = {"concepts": keywords, "text": [each for each in numbers if each not in keywords]}
        table = replace(table, names=numbers, has_header=False, first_line=table.first_line - 1)
        names, columns = numbers, choose_columns(numbers, "", fixed)
        table.warnings.append("its first row holds keywords, so it was read as a document.")
    return Reading(format, _items(table, names, columns), database, fixed, names, table.warnings)


def _items(table: Table, names: list[str], columns: Columns) -> Iterator[Item]:
    used = {name: names.index(name) for found in columns.values() for name in found}
    keywords = {name: used[name] for name in columns.get("concepts", ())}

    def has_only_keywords(cells: list[str]) -> bool:
        return sum(map(bool, cells)) == sum(bool(cells[at]) for at in keywords.values()) > 0

    # One keyword a row, with the id and title in the first row alone. A stray row is no such thing.
    continues = len(used) > len(keywords) and not any(map(has_only_keywords, table.sample[:1]))
    continues &= sum(map(has_only_keywords, table.sample)) > max(len(table.sample) / 4, 1)
    empty, continued = [], []
    held: tuple[int, dict[str, Any]] | None = None
    for line, cells in table.rows():
        fields = {name: cells[index] for name, index in used.items()}
        if not any(fields.values()) and len(fields) > 1:
            empty.append(line)
        elif continues and held and has_only_keywords(cells):
            continued.append(line)
            for name in keywords:
                above = held[1][name]
                stacked = (*(above if isinstance(above, tuple) else [above]), fields[name])
                held[1][name] = tuple(cell for cell in stacked if cell not in NO_VALUE)
        else:
            yield from [held] if held else ()
            held = line, fields
    yield from [held] if held else ()
    for lines, what in (
        (empty, "skipped {} with nothing in the columns used"),
        (continued, "added {} with nothing but keywords to the document above"),
    ):
        if lines:
            table.warnings.append(f"{what.format(counted(len(lines), 'row'))}: line {some(lines)}.")


def _is_data(
    names: list[str], keyword_names: list[str], options: ReadOptions, resolver: Resolver | None
) -> bool:
    """Whether what looked like a header holds the thesaurus's labels, as the rows do."""
    if resolver is None or options.header_row or any(is_known(name, options) for name in names):
        return False
    splitter = Splitter("", resolver.labels_with_separators)
    terms = [term.strip() for name in keyword_names for term in splitter.split(name)]
    return bool(terms) and all(resolver.by_text(term) for term in terms)


def ticked_columns(table: Table, resolver: Resolver | None) -> list[int]:
    """In a table with one column for each concept, those columns."""
    if resolver is None or not table.has_header:
        return []
    ticked = [
        at
        for at, column in enumerate(zip(*table.sample, strict=True))
        if all(cell.lower() in _UNTICKED or _TICK.fullmatch(cell) for cell in column)
        and not is_known(table.names[at], ReadOptions())
    ]
    named = [table.names[at] for at in ticked]
    known = sum(bool(resolver.by_text(name)) or resolver.by_uri(name) is not None for name in named)
    return ticked if known > max(len(table.names) / 2, 1) else []


def with_ticks_as_keywords(table: Table, ticked: list[int]) -> Table:
    others = [at for at in range(len(table.names)) if at not in set(ticked)]

    def rows() -> Iterator[Row]:
        for line, cells in table.rows():
            keywords = [table.names[at] for at in ticked if cells[at].lower() not in _UNTICKED]
            yield line, [*(cells[at] for at in others), " | ".join(keywords) + "|"]

    names = [*(table.names[at] for at in others), "concepts"]
    format = f"{table.format} with a column for each concept"
    return replace(table, format=format, names=names, all_rows=rows)


def _distinct(names: list[str]) -> list[str]:
    """Repeated columns, such as one for each keyword, get a space more each."""
    return [name + " " * names[:index].count(name) for index, name in enumerate(names)]


def _by_content(
    table: Table, names: list[str], columns: Columns, resolver: Resolver | None
) -> list[str]:
    """Columns of other names that mostly hold the thesaurus's labels or URIs."""
    if resolver is None:
        return []
    taken = {name for use in ("id", "title", "year", "text") for name in columns.get(use, ())}
    splitter = Splitter("", resolver.labels_with_separators)
    found = []
    for index, name in enumerate(names):
        cells = [row[index] for row in table.sample if row[index] and not row[index].isdecimal()]
        terms = [term.strip() for cell in cells for term in splitter.split(cell)]
        known = {
            term for term in terms if fold(term) in resolver or resolver.by_uri(term) is not None
        }
        if name not in taken and len(known) > max(len(set(terms)) / 2, 1):
            found.append(name)
    return found
