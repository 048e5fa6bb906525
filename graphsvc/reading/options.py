"""Settings that override a reader's guesses. Each is a flag, a keyword and a form field."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any


def _option(
    role: str | None,
    help: str,
    metavar: str = "NAME",
    default: Any = None,
    local: bool = False,
    title: str = "",
) -> Any:
    """`local` marks options that name a file or host, which the server must not accept.

    `title` is what the browser calls it, where its own name will not do. One named USE_column is
    a choice in the menu of each column there.
    """
    metadata = {"role": role, "help": help, "metavar": metavar, "local": local, "title": title}
    return field(default=default, metadata=metadata)


_general, _thesaurus, _corpus, _network = (
    partial(_option, role) for role in (None, "thesaurus", "corpus", "network")
)


VARIANT_CHOICES = ("fold", "keep", "exact")


@dataclass(frozen=True)
class ReadOptions:
    language: str | None = _general("Language of the labels to show and to match.", "TAG")
    match: bool = _corpus(
        "Find labels in the text too, where documents carry concepts.",
        "",
        False,
        title="Also find the labels in titles and abstracts",
    )
    no_text: bool = _corpus(
        "Keep no abstracts: a smaller project, but no new terms from them.",
        "",
        False,
        title="Keep no abstracts",
    )

    encoding: str | None = _general("Encoding of text files, such as cp1252.")
    delimiter: str | None = _general(
        "Character between the columns of a table, or 'tab'.", "CHAR", title="Column delimiter"
    )
    sheet: str | None = _general("Sheet of a workbook.")
    header_row: int | None = _general("Row that names the columns; 0 if there is none.", "N")

    thesaurus_format: str | None = _thesaurus(
        "Format of the thesaurus files.", title="Format of the thesaurus"
    )
    context: str | None = _thesaurus(
        "Local copy of a JSON-LD file's @context.", "FILE", local=True, title="JSON-LD context"
    )
    uri_column: str | None = _thesaurus(
        "Thesaurus table: the column of URIs or codes.", title="URI or code"
    )
    label_column: str | None = _thesaurus("Thesaurus table: the column of labels.")
    broader_column: str | None = _thesaurus(
        "Thesaurus table: the column of broader terms.", title="Broader term"
    )
    narrower_column: str | None = _thesaurus(
        "Thesaurus table: the column of narrower terms.", title="Narrower term"
    )
    related_column: str | None = _thesaurus(
        "Thesaurus table: the column of related terms.", title="Related term"
    )
    synonym_column: str | None = _thesaurus(
        "Thesaurus table: the column of alternative labels.", title="Synonym"
    )
    skip_thesaurus_column: tuple[str, ...] = _thesaurus(
        "Thesaurus table: a column to leave out.", default=()
    )
    level_column: tuple[str, ...] = _thesaurus(
        "Thesaurus table: a level, from the top.", default=()
    )
    repeated_labels: str | None = _thesaurus(
        "Thesaurus table: 'merge' or 'separate' a label that stands under several levels.", "HOW"
    )
    replace_thesaurus: bool = _option(
        "project", "Take out the thesaurus loaded before, as for a new version.", "", False, True
    )
    remove_corpus: tuple[str, ...] = _option(
        "project", "Take out the corpus of this name.", default=(), local=True
    )

    corpus_format: str | None = _corpus(
        "Format of the corpus files.", title="Format of the documents"
    )
    id_column: str | None = _corpus("Corpus: the column of document ids.")
    title_column: str | None = _corpus("Corpus: the column of titles.")
    year_column: str | None = _corpus("Corpus: the column of years.")
    link_column: str | None = _corpus("Corpus: the column of links.")
    text_column: tuple[str, ...] = _corpus("Corpus: a column to find labels in.", default=())
    concept_column: tuple[str, ...] = _corpus(
        "Corpus: a column of keywords or URIs.", default=(), title="Keywords"
    )
    separator: str | None = _corpus(
        "Corpus: the character between keywords.", "CHAR", title="Keyword separator"
    )
    skip_corpus_column: tuple[str, ...] = _corpus("Corpus: a column to leave out.", default=())
    vocabulary: tuple[str, ...] = _corpus(
        "Catalogue records: read only the subjects of this vocabulary, such as lcsh or gnd.",
        "CODE",
        (),
        title="Subject vocabulary (MARC, MODS)",
    )
    min_score: float | str | None = _corpus(
        "Annif's results: leave out suggestions below this score.",
        "SCORE",
        title="Lowest score of Annif's results",
    )
    variants: str | None = _corpus(
        "Without a thesaurus: 'fold' variants such as IoT and Internet of things, 'keep' them, "
        "or keep subheadings too with 'exact'.",
        "HOW",
        title="Keyword variants",
    )

    network_format: str | None = _network(
        "Format of the network file.", title="Format of the network"
    )
    source_column: str | None = _network("Network: the column of each edge's first end.")
    target_column: str | None = _network("Network: the column of its second end.")
    weight_column: str | None = _network("Network: the column or attribute of weights.")
    skip_network_column: tuple[str, ...] = _network("Network: a column to leave out.", default=())

    workers: int | None = _corpus("Processes for reading and matching.", "N", local=True)
    scheduler: str | None = _corpus("Dask scheduler to read and match on.", "ADDRESS", local=True)
