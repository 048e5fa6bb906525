"""Corpora of one file a document: plain text, with Annif's subject files or as Annif's JSON."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from typing import Any

from graphsvc.reading.corpora.json_records import read_json
from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.source import Scan, Source
from graphsvc.reading.wording import counted

SUBJECT_ENDINGS = ("tsv", "key")


def stem_and_ending(source: Source) -> tuple[str, str]:
    stem, _, ending = re.sub(r"\.(gz|bz2|xz)$", "", source.name).rpartition(".")
    return stem, ending.lower()


def read_documents(
    name: str,
    origin: str,
    files: Sequence[Source],
    subjects: dict[str, Source],
    encoding: str | None,
) -> tuple[Source, Reading]:
    """The folder as one source, whose checksum covers every file, and its documents."""
    warnings: list[str] = []
    digest, size = hashlib.sha256(), 0
    for file in (*files, *subjects.values()):
        digest.update(
            f"{file.name.partition('/')[2]} {file.scan.checksum}".encode(errors="replace")
        )
        size += file.scan.size
        file.forget_content()
    folder = Source.of_bytes(name, origin, b"")
    vars(folder)["scan"] = Scan(digest.hexdigest(), max(size, 1), None, None)

    def items() -> Iterator[Item]:
        guessed = []
        for number, file in enumerate(files, 1):
            stem, ending = stem_and_ending(file)
            text = Text(file, encoding)
            guessed += [f"{file.name}: {warning}" for warning in text.warnings]
            fields: dict[str, Any] = {"id": stem.partition("/")[2] or stem}
            if ending == "json":
                fields |= next(iter(read_json(text).items))[1]
            else:
                content = text.read()
                fields |= {"title": content.strip().partition("\n")[0], "text": content}
            if stem in subjects:
                lines = filter(str.strip, Text(subjects[stem], encoding).lines())
                fields["subjects"] = [line.strip().partition("\t")[0] for line in lines]
            file.forget_content()
            yield number, fields
        if guessed:
            warnings.append(f"{counted(len(guessed), 'file')} not in UTF-8, such as {guessed[0]}")

    format = "folder of texts" + (" with Annif's subject files" if subjects else "")
    return folder, Reading(format, items(), warnings=warnings, place="file")
