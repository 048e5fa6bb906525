"""Corpora of one file a document: text or JSON, with Annif's subject and result files beside it."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from graphsvc.reading.corpora import annif
from graphsvc.reading.corpora.json_records import read_json
from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Scan, Source
from graphsvc.reading.wording import counted, some

SUBJECT_ENDINGS = ("key", "tsv")  # Annif prefers the last
ByStem = dict[str, Source]


def stem_and_ending(source: Source) -> tuple[str, str]:
    stem, _, ending = re.sub(r"\.(gz|bz2|xz)$", "", source.name).rpartition(".")
    return stem, ending.lower()


class Folder:
    """The files that are one document each, and those that belong to them."""

    def __init__(self, sources: Sequence[Source], texts: Sequence[Source]) -> None:
        self._texts = texts
        self.taken = set(texts)
        stems = {stem_and_ending(source)[0] for source in texts}
        beside: dict[str, ByStem] = defaultdict(dict)
        for source in sources:
            stem, ending = stem_and_ending(source)
            if source not in self.taken and (stem in stems or ending == "annif"):
                beside[ending][stem] = source
        subjects = [beside.pop(ending, {}) for ending in SUBJECT_ENDINGS]
        self._subjects = {stem: file for files in subjects for stem, file in files.items()}
        #: By ending, since `annif index --suffix` keeps the results of several projects apart.
        self._results = {
            ending: files
            for ending, files in sorted(beside.items())
            if ending == "annif" or any(map(annif.holds_suggestions, list(files.values())[:20]))
        }
        for files in (*subjects, *self._results.values()):
            self.taken.update(files.values())

    def read(self, corpus: str, path: Path, options: ReadOptions) -> tuple[Source, Reading]:
        """The folder as one source, whose checksum covers every file read, and its documents."""
        ending = self._results_for(corpus, options)
        results, subjects = (self._results[ending], {}) if ending else ({}, self._subjects)
        files = self._texts or list(results.values())
        warnings = []
        if results:
            stems = {stem_and_ending(file)[0] for file in files}
            for odd, what in (
                (stems - results.keys(), "without results, left out"),
                (results.keys() - stems, "with results but no text, left out"),
            ):
                if odd:
                    warnings.append(f"{counted(len(odd), 'document')} {what}: {some(sorted(odd))}.")
            files = [file for file in files if stem_and_ending(file)[0] in results]

        def items() -> Iterator[Item]:
            guessed = []
            for number, file in enumerate(files, 1):
                stem, kind = stem_and_ending(file)
                text = Text(file, options.encoding)
                guessed += [f"{file.name}: {warning}" for warning in text.warnings]
                fields: dict[str, Any] = {"id": stem.partition("/")[2] or stem}
                if kind == "json":
                    fields |= next(iter(read_json(text).items))[1]
                elif kind != ending:
                    content = text.read()
                    fields |= {"title": content.strip().partition("\n")[0], "text": content}
                if stem in subjects:
                    lines = filter(str.strip, Text(subjects[stem], options.encoding).lines())
                    fields["subjects"] = list(map(_subject, lines))
                if results:
                    fields[annif.RESULTS] = annif.suggestions_in(Text(results[stem]))
                file.forget_content()
                yield number, fields
            if guessed:
                warnings.append(
                    f"{counted(len(guessed), 'file')} not in UTF-8, such as {guessed[0]}"
                )

        format = "folder of texts" + (" with Annif's subject files" if subjects else "")
        if unread := [f"-c {other}=FOLDER" for other in self._results if other != ending]:
            format += f" ({some(unread, between=' or ')} reads the results beside them)"
        whole = as_one(path.resolve(), [*files, *subjects.values(), *results.values()])
        return whole, Reading(format, items(), warnings=warnings, place="file")

    def _results_for(self, corpus: str, options: ReadOptions) -> str:
        """The ending of the result files to read, or "" for the subjects that people gave."""
        if corpus.lower() in self._results:
            return corpus.lower()
        is_asked = options.corpus_format == "annif" or "annif" in corpus.lower()
        has_subjects = self._subjects or any(
            stem_and_ending(file)[1] == "json" and b'"subjects"' in file.head
            for file in self._texts[:20]
        )
        return next(iter(self._results), "") if is_asked or not has_subjects else ""


def _subject(line: str) -> Any:
    first, *others = line.strip().split("\t")
    return {"uri": first, "label": others[0]} if others and first.startswith("<") else first


def as_one(path: Path, files: Sequence[Source], part: str = "") -> Source:
    """`part` tells it from the other things read in the same folder."""
    digest, size = hashlib.sha256(), 0
    for file in files:
        digest.update(
            f"{file.name.partition('/')[2]} {file.scan.checksum}".encode(errors="replace")
        )
        size += file.scan.size
        file.forget_content()
    folder = Source.of_bytes(path.name, f"{path}{part}", b"")
    vars(folder)["scan"] = Scan(digest.hexdigest(), max(size, 1), None, None)
    return folder
