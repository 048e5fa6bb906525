"""One Dataset from a thesaurus, corpus files and a network."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc.errors import InputError
from graphsvc.model.annotations import UNRESOLVED, AnnotationSet, Documents
from graphsvc.model.arrays import Ints
from graphsvc.model.dataset import Dataset
from graphsvc.model.inputs import CorpusFile, Inputs
from graphsvc.model.report import TEXT_NOT_KEPT
from graphsvc.model.stored_text import DocumentText
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.duplicates import Duplicates
from graphsvc.reading.joining.keywords import keyword_thesaurus
from graphsvc.reading.joining.nodes import with_network
from graphsvc.reading.joining.replacements import Replacer
from graphsvc.reading.joining.resolver import Resolver
from graphsvc.reading.joining.terms import resolve_terms
from graphsvc.reading.wording import counted, quoted, some

#: From terms and their uses to their concepts, and warnings.
_Resolve = Callable[[list[str], Ints], tuple[Ints, list[str]]]


def join(inputs: Inputs) -> Dataset:
    reports = [source.report for source in inputs.thesaurus.sources] if inputs.thesaurus else []
    reports += [each.report for each in inputs.replacements]
    reports += [file.report for file in inputs.corpora]
    reports += inputs.network.reports if inputs.network else []
    warnings = [warning for report in reports for warning in report.warnings]
    warnings += [
        f"{file.report.file}: {TEXT_NOT_KEPT}"
        for file in inputs.corpora
        if file.predates_text and not file.is_table
    ]
    replacer, thesaurus, minted = Replacer(inputs.replacements), inputs.thesaurus, None
    if not thesaurus:
        title = some(report.file for report in reports if report.role != "thesaurus")
        thesaurus, minted = keyword_thesaurus(inputs, replacer, title)
    warnings += thesaurus.warnings
    network = None
    if inputs.network is not None:
        thesaurus, network = with_network(thesaurus, inputs.network, warnings)

    by_corpus: dict[str, list[CorpusFile]] = defaultdict(list)
    for file in inputs.corpora:
        by_corpus[file.corpus].append(file)
    resolver = Resolver(thesaurus)

    def resolve(terms: list[str], uses: Ints) -> tuple[Ints, list[str]]:
        if minted is None:
            return resolve_terms(terms, uses, thesaurus, resolver, replacer)
        numbers = [thesaurus.by_uri.get(minted.get(term, ""), UNRESOLVED) for term in terms]
        return np.array(numbers, np.int32), []

    sets = {
        annotations.name: annotations
        for files in by_corpus.values()
        for annotations in _sets(files, thesaurus, resolve, warnings)
    }
    dataset = Dataset(thesaurus, sets, network, tuple(reports))
    if len(cut := dataset.hierarchy.cut):
        links = (f"{quoted(thesaurus.names[a])} under {quoted(thesaurus.names[b])}" for a, b in cut)
        warnings.append(
            f"The hierarchy has cycles. Every link is kept, but the analyses pass over "
            f"{counted(len(cut), 'link')}: {some(links, 5, '; ')}."
        )
    return replace(dataset, warnings=tuple(warnings))


def _sets(
    files: Sequence[CorpusFile], thesaurus: Thesaurus, resolve: _Resolve, warnings: list[str]
) -> list[AnnotationSet]:
    name, names = files[0].corpus, some(file.report.file for file in files)
    if len({file.is_table for file in files}) > 1:
        raise InputError(
            "a table of answers needs a corpus name of its own: -c NAME=FILE.", file=names
        )
    documents, repeats = _documents(files, warnings)
    texts = _texts(files, repeats)
    sets = []
    if any(file.terms for file in files) or not any(file.matches for file in files):
        terms, matrix = _stacked([(file.terms, file.term_matrix) for file in files])
        matrix = repeats.merged_rows(matrix) if repeats else matrix
        concepts, doubts = resolve(terms, matrix.getnnz(axis=0))
        warnings += [f"{names}: {doubt}" for doubt in doubts]
        kind = "table" if files[0].is_table else "assigned"
        sets.append(
            AnnotationSet(name, kind, documents, terms, matrix, concepts, len(thesaurus), texts)
        )
    if any(file.matches for file in files):
        columns, matrix = _stacked(
            [
                (list(zip(found.labels, found.uris, strict=True)), found.matrix)
                if (found := file.matches)
                else ([], sparse.csr_matrix((len(file.documents), 0), dtype=bool))
                for file in files
            ]
        )
        matrix = repeats.merged_rows(matrix) if repeats else matrix
        concepts = np.array([thesaurus.by_uri.get(uri, UNRESOLVED) for _, uri in columns], np.int32)
        labels = [label for label, _ in columns]
        sets.append(
            AnnotationSet(
                f"{name}:matched",
                "matched",
                documents,
                labels,
                matrix,
                concepts,
                len(thesaurus),
                texts,
            )
        )
        if unmatched := [file.report.file for file in files if not file.matches]:
            warnings.append(
                f"'{name}:matched' lacks the text of {some(unmatched)}. Load it with --match."
            )
    return sets


def _texts(files: Sequence[CorpusFile], repeats: Duplicates | None) -> tuple[DocumentText, ...]:
    starts = np.cumsum([0, *(len(file.documents) for file in files)])
    rows = repeats.targets if repeats else np.arange(starts[-1])
    return tuple(
        DocumentText(file.text.stored, rows[start + file.text.rows].astype(np.int32))
        for start, file in zip(starts, files, strict=False)
        if file.text
    )


def _stacked(
    parts: Sequence[tuple[list[Any], sparse.csr_matrix]],
) -> tuple[list[Any], sparse.csr_matrix]:
    """The rows of several matrices, over the union of their named columns."""
    if len(parts) == 1:
        return parts[0]
    numbers = {
        name: at for at, name in enumerate(dict.fromkeys(chain(*(names for names, _ in parts))))
    }
    blocks = [
        sparse.csr_matrix(
            (
                rows.data,
                np.array([numbers[name] for name in names], np.int32)[rows.indices],
                rows.indptr,
            ),
            (rows.shape[0], len(numbers)),
        )
        for names, rows in parts
    ]
    return list(numbers), sparse.vstack(blocks, format="csr")


def _documents(
    files: Sequence[CorpusFile], warnings: list[str]
) -> tuple[Documents, Duplicates | None]:
    if len(files) == 1:
        return files[0].documents, None
    ids, keys = [], []
    for file in files:
        seen: dict[str, int] = defaultdict(int)
        table = file.documents
        dois = file.dois or [""] * len(table)
        for name, doi, title, year in zip(table.ids, dois, table.titles, table.years, strict=True):
            is_numbered = name.startswith("#") and name[1:].isdecimal()
            ids.append(file.report.file + name if is_numbered else name)
            key = doi or (title and f"{year} {title}" if is_numbered else name)
            seen[key] += 1  # what one file holds twice are two documents; another file's is a copy
            keys.append(key and f"{seen[key]} {key}")
    stacked = Documents(
        ids,
        [title for file in files for title in file.documents.titles],
        np.concatenate([file.documents.years for file in files]),
        [link for file in files for link in file.documents.links],
    )
    starts = np.cumsum([0, *(len(file.documents) for file in files)])

    def place(row: int) -> str:
        number = int(np.searchsorted(starts, row, "right")) - 1
        return f"{files[number].report.file} (document {row - starts[number] + 1})"

    repeats = Duplicates(stacked, keys)
    warnings += [
        f"The files of '{files[0].corpus}' overlap: {words}" for words in repeats.in_words(place)
    ]
    return repeats.merged_documents(stacked), repeats
