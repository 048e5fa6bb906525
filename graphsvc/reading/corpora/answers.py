"""Tables of categorical answers, such as votes."""

import re

import numpy as np
from scipy import sparse

from graphsvc.model.annotations import Documents
from graphsvc.model.inputs import CorpusFile
from graphsvc.reading.corpora.columns import choose_columns, named_by_user
from graphsvc.reading.joining.resolver import fold
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import Table
from graphsvc.reading.wording import quoted

FEWEST_QUESTIONS = 4
MOST_ANSWERS = 10
_NAME = re.compile(r"name|label|\bnom", re.I)


def holds_answers(table: Table, options: ReadOptions) -> bool:
    """Whether each row is a named item, with its answers to some questions."""
    columns = choose_columns(table.names, "", named_by_user(options))
    rows = table.sample
    if {"concepts", "text"} & columns.keys() or len(table.names) <= FEWEST_QUESTIONS or not rows:
        return False
    kinds = _kinds(table)
    few = sum(count <= min(MOST_ANSWERS, len(rows) - 1) for count in kinds)
    naming = _naming_columns(table)
    others = len(naming if few >= FEWEST_QUESTIONS else naming[:2])
    return bool(naming) and few > 0.9 * (len(kinds) - others)


def _kinds(table: Table) -> list[int]:
    return [len(set(map(fold, column)) - {""}) for column in zip(*table.sample, strict=True)]


def _naming_columns(table: Table) -> list[int]:
    """The columns in which nearly every row differs: names first, then codes, then numbers."""
    kinds, rows = _kinds(table), table.sample

    def unlikeliness(at: int) -> tuple[bool, bool, bool, bool]:
        cells = [row[at] for row in rows]
        return (
            kinds[at] < len(rows),
            all(map(str.isdecimal, cells)),
            not _NAME.search(table.names[at]),
            all(re.search(r"\d", cell) for cell in cells),
        )

    naming = [at for at, count in enumerate(kinds) if count > 0.9 * len(rows)]
    return sorted(naming, key=unlikeliness)


def read_answers(corpus: str, table: Table, options: ReadOptions) -> CorpusFile:
    """Each answer to each question becomes a document, holding the items that gave it."""
    asked = [table.column(name) for name in named_by_user(options).get("id", ())]
    naming = asked + _naming_columns(table) or [0]
    if len(table.sample) <= MOST_ANSWERS:  # so few rows may all differ in their answers
        naming = naming[:1]
    items: dict[str, int] = {}
    answers: dict[tuple[int, str], int] = {}
    cells = []
    for line, row in table.rows():
        name = row[naming[0]]
        if not name or fold(name) in items:
            cause = f"{quoted(name)} names two rows." if name else "the row has no name."
            raise table.source.error(f"{cause} Give each row its own name.", line)
        items[fold(name)] = len(items)
        cells.append((name, [
            answers.setdefault((question, fold(answer)), len(answers))
            for question, answer in enumerate(row)
            if question not in naming and answer not in ("", "NA")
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
        columns={"items": [table.names[naming[0]]]},
        counts={"items": len(items), "questions": len({question for question, _ in answers})},
        warnings=table.warnings,
    )
    documents = Documents(names, names, np.zeros(len(names), np.int32), [""] * len(names))
    return CorpusFile(
        corpus, report, documents, [name for name, _ in cells], matrix.tocsr(), None, True
    )
