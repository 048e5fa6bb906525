"""The beginning of a file, for a quick look at one of any size."""

import lzma
import zlib
from pathlib import Path

from graphsvc.reading.source import Source

ARCHIVE_SIGNS = (b"PK", b"\xd0\xcf\x11\xe0")  # zip files and workbooks: their index is at the end


def beginning(path: Path, size: int) -> bytes | None:
    """The whole lines among its first unpacked bytes; None if the file is to be read whole."""
    try:
        with Source.of_path(path).unpacked() as stream:
            start = stream.read(size + 1)
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        return None  # its reader says what is wrong
    if len(start) <= size or start.startswith(ARCHIVE_SIGNS):
        return None
    end = max(start.rfind(b"\n", 0, size), start.rfind(b"\r", 0, size)) + 1 or size
    is_utf16 = start.startswith(b"\xff\xfe")
    return start[: end + end % 2 * is_utf16]
