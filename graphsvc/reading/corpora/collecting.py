"""Gathering a reading's documents into a CorpusFile."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc.matching.vocabulary import Vocabulary, vocabulary_of
from graphsvc.model.annotations import Documents
from graphsvc.model.inputs import CorpusFile, Matches
from graphsvc.model.stored_text import DocumentText, TextSpool
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.progress import Progress
from graphsvc.reading.corpora.columns import (
    Columns,
    choose_columns,
    named_by_user,
    uris_beside_labels,
)
from graphsvc.reading.corpora.databases import DATABASES, UNKNOWN
from graphsvc.reading.corpora.diagnosis import why_little_matches
from graphsvc.reading.corpora.keywords import (
    Splitter,
    commas_may_invert,
    commas_must_separate,
    splitter_for,
)
from graphsvc.reading.corpora.records import SERIAL_DATE, Reading, RecordMaker, as_text, fields_of
from graphsvc.reading.corpora.shards import Job, Shard, map_shards
from graphsvc.reading.duplicates import Duplicates
from graphsvc.reading.joining.resolver import Resolver
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import SAMPLE_ROWS, column_key
from graphsvc.reading.wording import counted, quoted, some


class Collector:
    """Holds what all the files of one call share: the thesaurus, prepared once."""

    def __init__(self, thesaurus: Thesaurus | None, options: ReadOptions) -> None:
        self.thesaurus = thesaurus
        self.options = options
        self.resolver = Resolver(thesaurus) if thesaurus else None

    @cached_property
    def _vocabulary(self) -> Vocabulary | None:
        return vocabulary_of(self.thesaurus) if self.thesaurus else None

    def collect(
        self, corpus: str, source: Source, reading: Reading, progress: Progress
    ) -> CorpusFile:
        items = iter(reading.items)
        first = list(islice(items, SAMPLE_ROWS))
        if not first:
            raise source.error(
                "it holds no documents. If its first line is no header, give --header-row 0; if "
                "it is one text, --corpus-format text."
            )
        sample = [fields_of(item, source.name, reading.place) for item in first]
        names = list(dict.fromkeys(name for fields in sample for name in fields))
        fixed = (
            self._as_in_file(named_by_user(self.options), names, source, reading) | reading.fixed
        )
        skipped = (
            *self.options.skip_corpus_column,
            *([] if self.thesaurus else uris_beside_labels(names)),
        )
        columns = choose_columns(names, reading.database, fixed, skipped)
        splitters = self._splitters(reading, columns, sample)
        maker = RecordMaker(
            source.name,
            reading.place,
            reading.database,
            fixed,
            *splitters,
            skipped,
            "title" in columns,
        )
        reading.warnings += _serial_dates(columns.get("year", []), sample)
        records = [maker.record(item) for item in first]
        should_match = self.options.match or not any(record.terms for record in records)
        job = Job(
            maker,
            self._vocabulary if should_match and "text" in columns else None,
            keeps_text="text" in columns and not self.options.no_text,
        )

        shards: list[Shard] = []
        spool = TextSpool() if job.keeps_text else None
        characters = documents = 0
        for shard in map_shards(job, chain(first, items), self.options):
            if spool:
                spool.add(shard.packed_text)
            shards.append(replace(shard, packed_text=b""))
            characters, documents = characters + shard.characters, documents + len(shard.ids)
            progress(
                characters / source.scan.size, f"reading {source.name}: {documents:,} documents"
            )

        terms, term_matrix = _term_matrix(shards)
        warnings = reading.warnings
        matches = None
        if job.vocabulary is not None and (self.options.match or not terms):
            matches = _matches(shards, job.vocabulary)
            assert self.thesaurus is not None
            texts = [record.text for record in records]
            warnings += why_little_matches(matches, texts, columns["text"], self.thesaurus)
        if not terms:
            self._explain_no_terms(source, reading.names or names, columns, matches, warnings)
        elif self.options.match and matches is None:
            lack = "a column of text (--text-column)" if self.thesaurus else "a thesaurus (-t)"
            warnings.append(f"nothing was matched, since --match needs {lack}.")

        numbers = _joined(shard.numbers for shard in shards)
        table = _documents(shards, numbers, reading.place, warnings)
        repeats = Duplicates(table, table.ids)
        warnings += repeats.in_words(lambda row: f"{reading.place} {numbers[row]}")
        ids = [name or f"#{row + 1}" for row, name in enumerate(table.ids)]
        table = repeats.merged_documents(Documents(ids, table.titles, table.years, table.links))
        term_matrix = repeats.merged_rows(term_matrix)
        counts = {"documents": len(table), "keywords": term_matrix.nnz}
        if matches is not None:
            matches = Matches(matches.labels, matches.uris, repeats.merged_rows(matches.matrix))
            counts["labels found"] = matches.matrix.nnz
        elif not spool:
            columns.pop("text", None)
        report = source.report(
            "corpus", reading.format, columns=columns, counts=counts, warnings=warnings
        )
        dois = _joined(shard.dois for shard in shards)
        dois = [dois[row] for row in repeats.kept] if any(dois) else []
        text = DocumentText(spool.finish(), repeats.targets.astype(np.int32)) if spool else None
        return CorpusFile(
            corpus,
            report,
            table,
            terms,
            term_matrix,
            matches,
            False,
            dois,
            text,
            predates_text=False,
        )

    def matched_again(self, file: CorpusFile, progress: Progress) -> CorpusFile:
        """With the labels of the present thesaurus found in its stored text."""
        assert file.text is not None and self._vocabulary is not None
        name, rows = file.report.file, file.text.rows
        maker = RecordMaker(name, "record", "", {"text": ["text"]}, {}, Splitter("", frozenset()))
        texts = chain.from_iterable(file.text.stored.blocks())
        items = enumerate(({"text": text} for text in texts), 1)
        shards = []
        for shard in map_shards(Job(maker, self._vocabulary), items, self.options):
            shards.append(replace(shard, titles=[]))
            progress(shard.numbers[-1] / len(rows), f"matching {name} again")
        found = _matches(shards, self._vocabulary)
        cells = found.matrix.tocoo()
        shape = (len(file.documents), len(found.labels))
        matrix = sparse.csr_matrix((cells.data, (rows[cells.row], cells.col)), shape)
        report = replace(file.report, counts=file.report.counts | {"labels found": matrix.nnz})
        return replace(file, report=report, matches=replace(found, matrix=matrix))

    def _as_in_file(
        self, asked: Columns, names: list[str], source: Source, reading: Reading
    ) -> Columns:
        by_key = {column_key(name): name for name in reversed(names)}
        wanted = {use: given for use, given in asked.items() if use not in reading.fixed}
        for name in chain.from_iterable(wanted.values()):
            if column_key(name) not in by_key:
                listing = some(map(quoted, names), 30)
                raise source.error(f"there is no field {quoted(name)}. Its fields are {listing}.")
        return {use: [by_key[column_key(name)] for name in given] for use, given in wanted.items()}

    def _splitters(
        self, reading: Reading, columns: Columns, sample: Sequence[Mapping[str, Any]]
    ) -> tuple[dict[str, Splitter], Splitter]:
        """For the columns of the sample, and for any other."""
        has_cells = "concepts" in columns and self.resolver is not None
        whole = self.resolver.labels_with_separators if self.resolver and has_cells else frozenset()
        if asked := self.options.separator:
            return {}, Splitter({"tab": "\t", "\\n": "\n"}.get(asked, asked), whole)
        usual = DATABASES.get(reading.database, UNKNOWN).separators
        splitters = {}
        for name in columns.get("concepts", ()):
            cells = [cell for fields in sample if isinstance(cell := fields.get(name), str)]
            if usual and not commas_must_separate(cells, usual):
                continue
            splitters[name] = splitter_for(cells, self.resolver or (), whole)
            is_blind = splitters[name].separators == "," and self.resolver is None
            if is_blind and commas_may_invert(cells):
                reading.warnings.append(
                    f"the keywords in {quoted(name)} were split at commas. If they hold commas "
                    "themselves, as names do, give --separator ';'."
                )
        return splitters, Splitter(usual, whole)

    def _explain_no_terms(
        self,
        source: Source,
        names: list[str],
        columns: Columns,
        matches: Matches | None,
        warnings: list[str],
    ) -> None:
        lack = "it has no column of keywords"
        if "concepts" in columns:
            lack = (
                f"the keyword column {some(map(quoted, columns['concepts']))} is empty in every row"
            )
        if matches is not None:
            if "concepts" in columns:
                warnings.append(f"{lack}, so concepts come from its text alone.")
            return
        remedy = (
            "give a thesaurus (-t), whose labels are then found in the text"
            if "text" in columns
            else "name a column of text to find labels in with --text-column"
        )
        message = (
            f"{lack}. Name one with --concept-column, or {remedy}. "
            f"Its columns are {some(map(quoted, names), 30)}."
        )
        if "text" not in columns:
            raise source.error(message)
        warnings.append(message)


def _serial_dates(names: list[str], sample: Sequence[Mapping[str, Any]]) -> list[str]:
    cells = (as_text(fields.get(name)) for name in names[:1] for fields in sample)
    serial = next(filter(SERIAL_DATE.fullmatch, cells), None)
    return (
        [f"numbers such as {serial} in {quoted(names[0])} were read as Excel's dates."]
        if serial
        else []
    )


def _joined(lists: Iterable[list[Any]]) -> list[Any]:
    return list(chain.from_iterable(lists))


def _documents(
    shards: list[Shard], numbers: list[int], place: str, warnings: list[str]
) -> Documents:
    years = np.array(_joined(shard.years for shard in shards), np.int32)
    if len(unreadable := np.flatnonzero(years < 0)):
        warnings.append(
            f"{counted(len(unreadable), 'year')} without four digits left out "
            f"({place} {some(numbers[row] for row in unreadable)})."
        )
    return Documents(
        _joined(shard.ids for shard in shards),
        _joined(shard.titles for shard in shards),
        np.maximum(years, 0),
        _joined(shard.links for shard in shards),
    )


def _rows(columns: list[Any], counts: Iterable[list[int]], width: int) -> sparse.csr_matrix:
    ends = np.cumsum([0, *chain.from_iterable(counts)])
    indices = np.concatenate(columns)
    return sparse.csr_matrix((np.ones(len(indices), bool), indices, ends), (len(ends) - 1, width))


def _term_matrix(shards: list[Shard]) -> tuple[list[str], sparse.csr_matrix]:
    terms: dict[str, int] = {}
    columns = []
    for shard in shards:
        numbers = np.array([terms.setdefault(term, len(terms)) for term in shard.terms], np.int32)
        columns.append(numbers[np.asarray(shard.term_columns, np.int32)])
    return list(terms), _rows(columns, (shard.term_counts for shard in shards), len(terms))


def _matches(shards: list[Shard], vocabulary: Vocabulary) -> Matches:
    columns = [np.asarray(shard.match_columns, np.int32) for shard in shards]
    matrix = _rows(columns, (shard.match_counts for shard in shards), len(vocabulary.labels))
    return Matches(vocabulary.labels, vocabulary.uris, matrix)
