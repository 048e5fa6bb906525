"""Settings that override a reader's guesses. Each is a flag, a keyword and a form field."""

from dataclasses import dataclass, field
from typing import Any


def _option(help: str, metavar: str | None = None, default: Any = None, local: bool = False) -> Any:
    """`local` marks options that name a file or host, which the server must not accept."""
    return field(default=default, metadata={"help": help, "metavar": metavar, "local": local})


@dataclass(frozen=True)
class ReadOptions:
    language: str | None = _option("Language of the labels to show and to match.", "TAG")
    match: bool = _option(
        "Find labels in the text too, where documents carry concepts.", None, False
    )

    encoding: str | None = _option("Encoding of text files, such as cp1252.", "NAME")
    delimiter: str | None = _option("Character between the columns of a table, or 'tab'.", "CHAR")
    sheet: str | None = _option("Sheet of a workbook.", "NAME")
    header_row: int | None = _option("Row that names the columns; 0 if there is none.", "N")

    thesaurus_format: str | None = _option("Format of the thesaurus files.", "NAME")
    context: str | None = _option("Local copy of a JSON-LD file's @context.", "FILE", local=True)
    uri_column: str | None = _option("Thesaurus table: the column of URIs or codes.", "NAME")
    label_column: str | None = _option("Thesaurus table: the column of labels.", "NAME")
    broader_column: str | None = _option("Thesaurus table: the column of broader terms.", "NAME")
    level_column: tuple[str, ...] = _option("Thesaurus table: a level, from the top.", "NAME", ())

    corpus_format: str | None = _option("Format of the corpus files.", "NAME")
    id_column: str | None = _option("Corpus: the column of document ids.", "NAME")
    title_column: str | None = _option("Corpus: the column of titles.", "NAME")
    year_column: str | None = _option("Corpus: the column of years.", "NAME")
    link_column: str | None = _option("Corpus: the column of links.", "NAME")
    text_column: tuple[str, ...] = _option("Corpus: a column to find labels in.", "NAME", ())
    concept_column: tuple[str, ...] = _option("Corpus: a column of keywords or URIs.", "NAME", ())
    separator: str | None = _option("Corpus: the character between keywords.", "CHAR")

    network_format: str | None = _option("Format of the network file.", "NAME")

    workers: int | None = _option("Processes for reading and matching.", "N", local=True)
    scheduler: str | None = _option("Dask scheduler to read and match on.", "ADDRESS", local=True)
