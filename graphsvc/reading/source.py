"""The bytes of one input, whatever it was packed in."""

import bz2
import codecs
import gzip
import hashlib
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from graphsvc.errors import InputError
from graphsvc.model.report import FileReport
from graphsvc.reading import limits

BLOCK = 2**20
HEAD = 2**18
KEPT_IN_MEMORY = 128 * 2**20
_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 9)},
    b"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)
_ABOUT_THE_DATA = ("readme", "license", "licence", "copying", "changelog", "thumbs.db", "desktop.i")


class Scan(NamedTuple):
    """What one pass over the decompressed content shows."""

    checksum: str
    size: int
    first_non_utf8: int | None  # offset
    content: bytes | None  # if it is small enough to keep


@dataclass(frozen=True, eq=False)
class Source:
    name: str  # as shown in messages
    origin: str
    open_packed: Callable[[], IO[bytes]]
    packed_size: int
    address: str = ""  # on the web, after any redirect
    charset: str | None = None  # as a web server named it
    warnings: tuple[str, ...] = ()  # from fetching it

    @classmethod
    def of_path(cls, path: Path) -> "Source":
        try:
            if path.exists() and not path.is_file():  # a pipe can be read only once
                return cls.of_bytes(path.name, "", path.read_bytes())
            size = path.stat().st_size
        except FileNotFoundError:
            if address := re.match(r"[A-Za-z]{3,}:(?=/)", str(path)):  # it may hold a password
                cause = "only thesauri and corpora are fetched, from http:// or https://."
                raise InputError(f"{cause} Download the file.", file=f"{address[0]}…") from None
            raise InputError("there is no such file. Check its name.", file=path) from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", str(error))
            raise InputError(f"cannot be read ({cause}).", file=path) from None
        return cls(path.name, str(path.resolve()), _opener(path), size)

    @classmethod
    def of_bytes(cls, name: str, origin: str, content: bytes, **served: Any) -> "Source":
        return cls(name, origin, partial(io.BytesIO, content), len(content), **served)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, file=self.name, line=line)

    def report(self, role: str, format: str, **details: Any) -> FileReport:
        distinct = dict.fromkeys([*self.warnings, *details.pop("warnings", ())])
        warnings = tuple(f"{self.name}: {warning}" for warning in distinct)
        checksum = self.scan.checksum
        return FileReport(
            self.name, role, format, checksum, self.origin, warnings=warnings, **details
        )

    @cached_property
    def scan(self) -> Scan:
        digest, size, first_bad = hashlib.sha256(), 0, None
        decoder = codecs.getincrementaldecoder("utf-8")()
        kept = io.BytesIO()
        allowed = max(limits.RATIO_FREE_BYTES, self.packed_size * limits.COMPRESSION_RATIO)
        for block in self._blocks():
            digest.update(block)
            pending = len(decoder.getstate()[0])
            if first_bad is None and (pending or not block.isascii()):
                try:
                    decoder.decode(block)
                except UnicodeDecodeError as error:
                    first_bad = size - pending + error.start
            size += len(block)
            if size > allowed:
                raise self.error(
                    f"it unpacks to over {limits.COMPRESSION_RATIO} times its size, which is the "
                    "limit. If it is what you meant to load, unpack it first."
                )
            if size <= KEPT_IN_MEMORY:
                kept.write(block)
        if first_bad is None and (unfinished := len(decoder.getstate()[0])):
            first_bad = size - unfinished
        content = kept.getvalue() if size <= KEPT_IN_MEMORY else None
        return Scan(digest.hexdigest(), size, first_bad, content)

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD)

    def open(self) -> IO[bytes]:
        """The decompressed content, which the scan has shown to be sound."""
        content = self.scan.content
        return self.unpacked() if content is None else io.BytesIO(content)

    def read(self) -> bytes:
        if self.scan.size > limits.WHOLE_FILE_BYTES:
            raise self.error(
                f"files of this kind may hold up to {limits.WHOLE_FILE_BYTES // limits.GIB} GB. "
                "Split it, or save a corpus as JSON Lines or CSV, which have no such limit."
            )
        with self.open() as stream:
            return stream.read()

    def forget_content(self) -> None:
        """Free the memory, where a folder has many files. They are read again when needed."""
        vars(self)["scan"] = self.scan._replace(content=None)
        vars(self).pop("head", None)

    def members(self) -> list["Source"]:
        """The files in a zip archive; of anything else, a workbook included, the source itself."""
        if not self.scan.size:
            raise self.error("the file is empty. Export or download it again.")
        if not self.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return [self]
        try:
            archive = zipfile.ZipFile(self.open())
        except _DAMAGE as error:
            raise self._damaged(error) from None
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        total = sum(entry.file_size for entry in entries)
        allowed = max(limits.RATIO_FREE_BYTES, self.packed_size * limits.COMPRESSION_RATIO)
        if total > allowed or len(entries) > limits.ARCHIVE_MEMBERS:
            raise self.error(
                f"it unpacks to {total:,} bytes in {len(entries):,} files, which is past the "
                "limit for an archive of its size. If it is what you meant, unpack it first."
            )
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return [self]
        found = [
            Source(
                f"{self.name}/{entry.filename}",
                self.origin and f"{self.origin}/{entry.filename}",
                partial(archive.open, entry),
                entry.compress_size,
                self.address and f"{self.address}/{entry.filename}",
            )
            for entry in entries
            if not entry.is_dir() and _holds_data(PurePosixPath(entry.filename))
        ]
        if not found:
            raise self.error("the archive holds no file to read.")
        return found

    def unpacked(self) -> IO[bytes]:
        with self.open_packed() as stream:
            magic = stream.read(10)
        for start, unpack in _COMPRESSIONS.items():
            if magic.startswith(start):
                return unpack(self.open_packed())
        return self.open_packed()

    def _blocks(self) -> Iterator[bytes]:
        try:
            with self.unpacked() as stream:
                while block := stream.read(BLOCK):
                    yield block
        except PermissionError:
            raise self.error("you have no right to read this file.") from None
        except _DAMAGE as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> InputError:
        return self.error(f"the file is damaged or cut short ({error}). Get a new copy of it.")


def sources_in(path: Path) -> list[Source]:
    """A file, the members of an archive, or the files below a folder."""
    if not path.is_dir():
        return Source.of_path(path).members()
    files = sorted(
        file for file in path.rglob("*") if file.is_file() and _holds_data(file.relative_to(path))
    )
    if not files:
        raise InputError("the folder holds no file to read.", file=path)
    top = path.resolve()
    return [
        Source(
            f"{top.name}/{file.relative_to(path)}",
            str(top / file.relative_to(path)),
            _opener(file),
            file.stat().st_size,
        )
        for file in files
    ]


def _opener(path: Path) -> Callable[[], IO[bytes]]:
    return lambda: path.open("rb")


def _holds_data(path: PurePosixPath | Path) -> bool:
    hidden = any(part.startswith((".", "__MACOSX", "~$")) for part in path.parts)
    return not hidden and not path.name.lower().startswith(_ABOUT_THE_DATA)
