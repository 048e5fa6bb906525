"""Writing a file so that a kill or a full disk leaves the old one or the new one."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from graphsvc.errors import StoreError

UNFINISHED_PREFIX = ".unfinished-"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` once the block ends without an error."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            # A pipe or a device such as /dev/stdout must be written to, never replaced.
            with path.open("wb") as file:
                yield file
            return
        with _through_draft(path.resolve()) as file:
            yield file
    except OSError as error:
        raise cannot_write(path, error) from error


@contextmanager
def _through_draft(path: Path) -> Iterator[BinaryIO]:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(UNFINISHED_PREFIX + secrets.token_hex(8))
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    sync_folder(path.parent)


def sync_folder(path: Path) -> None:
    """So that a new name in it outlasts a power cut."""
    folder = os.open(path, os.O_RDONLY)
    with suppress(OSError):  # some network file systems cannot sync a folder
        os.fsync(folder)
    os.close(folder)


def cannot_write(path: Path, error: OSError) -> StoreError:
    return StoreError(
        f"{path}: cannot be written ({error.strerror or error}). What was there is unchanged. "
        "Check the name, the free space and your right to write there."
    )
