"""The titles and abstracts of one corpus file: compressed in blocks, and never all in memory."""

import mmap
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import zstandard

from graphsvc.errors import StoreError
from graphsvc.model.arrays import Ints

_BETWEEN = "\0"


@dataclass(frozen=True, eq=False)
class StoredText:
    """One text for each record of the file, repeated records included."""

    content: mmap.mmap  # of a file, so the system reads only what is asked for
    ends: Ints  # of the blocks, in bytes

    def blocks(self) -> Iterator[list[str]]:
        ends = self.ends.tolist()
        for start, end in zip([0, *ends], ends, strict=False):
            try:
                text = zstandard.decompress(self.content[start:end]).decode()
            except zstandard.ZstdError as error:
                raise StoreError(
                    f"The project's copy of the documents' text is damaged ({error}). Load the "
                    "corpus again."
                ) from None
            yield text.split(_BETWEEN)


@dataclass(frozen=True, eq=False)
class DocumentText:
    """Stored text, and the document that each of its records belongs to."""

    stored: StoredText
    rows: Ints


def packed_block(texts: Sequence[str]) -> bytes:
    joined = _BETWEEN.join([text.replace(_BETWEEN, " ") for text in texts])
    return zstandard.ZstdCompressor(write_checksum=True).compress(joined.encode(errors="replace"))


class TextSpool:
    """Gathers packed blocks in a temporary file."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._ends: list[int] = []

    def add(self, block: bytes) -> None:
        try:
            self._file.write(block)
            self._file.flush()
        except OSError as error:
            raise StoreError(
                f"There is no room for the documents' text in {tempfile.gettempdir()} "
                f"({error.strerror}). Free some space, or give --no-text."
            ) from error
        self._ends.append(self._file.tell())

    def finish(self) -> StoredText:
        with self._file as file:
            content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return StoredText(content, np.array(self._ends, np.int64))
