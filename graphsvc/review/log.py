"""The decisions on disk: one line of JSON for each action, and lines are only ever added.

They are the only data of a project that cannot be computed again. So they have a lock of their
own, which no analysis holds, and an action is confirmed only once the disk has its whole line.
"""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from graphsvc.errors import StoreError
from graphsvc.storage.atomic import cannot_write, sync_folder

Entry = dict[str, Any]


class DecisionLog:
    """Without a file, it is kept in memory."""

    def __init__(self, file: Path | None = None) -> None:
        self._file = file
        self._entries: list[Entry] = []
        self._read = b""  # the bytes that `_entries` stand for
        self._descriptor: int | None = None

    def entries(self) -> list[Entry]:
        """The same list for as long as nothing was added."""
        if self._file is not None and self._descriptor is None:
            try:
                with self._file.open("rb") as file:
                    fcntl.flock(file, fcntl.LOCK_SH)
                    self._catch_up(file.read())
            except (FileNotFoundError, NotADirectoryError):
                self._catch_up(b"")
            except OSError as error:
                raise StoreError(f"{self._file}: cannot be read ({error.strerror}).") from error
        return self._entries

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Nobody else adds a line meanwhile, so what was checked still holds when it is added."""
        if self._file is None:
            yield
            return
        try:
            file = self._file.open("a+b", buffering=0)
        except OSError as error:
            raise cannot_write(self._file, error) from error
        with file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            self._catch_up(file.read())
            self._descriptor = file.fileno()
            try:
                yield
            finally:
                self._descriptor = None

    def append(self, entry: Entry) -> None:
        """Call it while `writing`."""
        line = json.dumps(entry, separators=(",", ":")).encode() + b"\n"
        if self._file is not None:
            assert self._descriptor is not None
            line = b"\n" + line if self._read[-1:] not in (b"", b"\n") else line
            try:
                os.ftruncate(self._descriptor, len(self._read))  # what a killed writer left
                rest = memoryview(line)
                while rest:
                    rest = rest[os.write(self._descriptor, rest) :]
                os.fsync(self._descriptor)
                if not self._read:
                    sync_folder(self._file.parent)
            except OSError as error:
                with suppress(OSError):
                    os.ftruncate(self._descriptor, len(self._read))
                raise cannot_write(self._file, error) from error
            self._read += line
        self._entries = [*self._entries, json.loads(line)]

    def _catch_up(self, content: bytes) -> None:
        if not content.startswith(self._read):  # restored from a backup
            self._entries, self._read = [], b""
        lines = content[len(self._read) :].split(b"\n")
        new, length = [], len(content)
        for number, line in enumerate(lines, 1):
            try:
                if line.strip():
                    new.append(entry := json.loads(line))
                    entry["id"], entry["action"]
            except (ValueError, LookupError, TypeError):
                if number < len(lines):
                    place = self._read.count(b"\n") + number
                    raise StoreError(
                        f"{self._file}, line {place}: this decision cannot be read. Restore the "
                        "file from a backup, or remove that line."
                    ) from None
                length -= len(line)  # cut off by a kill, and never confirmed
        if new:
            self._entries = [*self._entries, *new]
        self._read = content[:length]
