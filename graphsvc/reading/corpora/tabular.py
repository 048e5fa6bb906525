"""Corpora in tables: CSV, TSV, workbooks, Annif's TSV, and tables of categorical answers."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from graphsvc.model.annotations import Documents
from graphsvc.model.inputs import CorpusFile
from graphsvc.reading.corpora.columns import Columns, choose_columns, database_of, named_by_user
from graphsvc.reading.corpora.keywords import Splitter
from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.joining.resolver import Resolver, fold
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import Table
from graphsvc.reading.wording import counted, quoted, some

FEWEST_QUESTIONS = 4
MOST_ANSWERS = 10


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
    columns = choose_columns(names, database, fixed)
    if "concepts" not in columns and not database:
        fixed |= _by_content(table, names, columns, resolver)
        columns = choose_columns(names, database, fixed)
    used = {name: names.index(name) for found in columns.values() for name in found}

    def items() -> Iterator[Item]:
        empty = []
        for line, cells in table.rows():
            fields = {name: cells[index] for name, index in used.items()}
            if any(fields.values()) or len(fields) < 2:
                yield line, fields
            else:
                empty.append(line)
        if empty:
            table.warnings.append(
                f"skipped {counted(len(empty), 'row')} with nothing in the columns used: line "
                f"{some(empty)}."
            )

    return Reading(format, items(), database, fixed, names, table.warnings)


def _distinct(names: list[str]) -> list[str]:
    """Repeated columns, such as one for each keyword, get a space more each."""
    return [name + " " * names[:index].count(name) for index, name in enumerate(names)]


def _by_content(
    table: Table, names: list[str], columns: Columns, resolver: Resolver | None
) -> Columns:
    """Columns of other names that mostly hold the thesaurus's labels or URIs."""
    if resolver is None:
        return {}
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
    return {"concepts": found} if found else {}


def holds_answers(table: Table, options: ReadOptions) -> bool:
    """Whether each row is an item, named first, with its answers to some questions."""
    columns = choose_columns(table.names, "", named_by_user(options))
    rows = table.sample
    if {"concepts", "text"} & columns.keys() or len(table.names) <= FEWEST_QUESTIONS or not rows:
        return False
    kinds = [len({fold(cell) for cell in column if cell}) for column in zip(*rows, strict=True)]
    few = sum(count <= min(MOST_ANSWERS, len(rows) - 1) for count in kinds[1:])
    return kinds[0] > 0.9 * len(rows) and few > 0.9 * len(kinds[1:])


def read_answers(corpus: str, table: Table) -> CorpusFile:
    """Each answer to each question becomes a document, holding the items that gave it."""
    items: dict[str, int] = {}
    answers: dict[tuple[int, str], int] = {}
    cells = []
    for line, row in table.rows():
        if not row[0] or fold(row[0]) in items:
            cause = f"{quoted(row[0])} names two rows." if row[0] else "the first cell is empty."
            raise table.source.error(f"{cause} Give each row its own name.", line)
        items[fold(row[0])] = len(items)
        cells.append((row[0], [
            answers.setdefault((question, fold(answer)), len(answers))
            for question, answer in enumerate(row)
            if question and answer not in ("", "NA")
        ]))  # fmt: skip
    ends = np.cumsum([0, *(len(given) for _, given in cells)])
    indices = np.array([answer for _, given in cells for answer in given], np.int32)
    matrix = sparse.csc_matrix(
        (np.ones(len(indices), bool), indices, ends), (len(answers), len(items))
    )
    names = [f"{table.names[question]} = {answer}" for question, answer in answers]
    report = table.source.report(
        "corpus",
        f"answers, as a {table.format}",
        columns={"items": table.names[:1]},
        counts={"items": len(items), "questions": len({question for question, _ in answers})},
        warnings=table.warnings,
    )
    documents = Documents(names, names, np.zeros(len(names), np.int32), [""] * len(names))
    return CorpusFile(
        corpus, report, documents, [name for name, _ in cells], matrix.tocsr(), None, True
    )
