"""The projects in the data folder."""

import hashlib
import re
import secrets
import shutil
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from graphsvc.errors import GraphsvcError
from graphsvc.model.state import State
from graphsvc.model.summary import summarize
from graphsvc.project.store import MANIFEST, FolderStore
from graphsvc.review.review import Review
from graphsvc.server.problems import Problem
from graphsvc.server.settings import Settings

NAME = re.compile(r"\w[\w .-]{0,59}(?<![ .])")
OPEN_PROJECTS = 8


class _OpenProject:
    def __init__(self, folder: Path) -> None:
        self._store = FolderStore(folder)
        self._lock, self._reviewing = threading.Lock(), threading.Lock()
        self._summary: tuple[State, dict[str, Any]] | None = None

    def state(self) -> State:
        with self._lock:
            return self._store.state()

    @contextmanager
    def review(self) -> Iterator[Review]:
        state = self.state()
        with self._reviewing:
            yield self._store.review(state)

    def summary(self) -> dict[str, Any]:
        state, known = self.state(), self._summary
        if known is None or known[0] is not state:
            known = self._summary = state, summarize(state.graph)
        return known[1]


class Library:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._open = lru_cache(OPEN_PROJECTS)(_OpenProject)
        self._entries: dict[str, tuple[str, dict[str, Any]]] = {}

    def place(self, name: str) -> Path:
        """Where a project of this name is, or would be."""
        if not NAME.fullmatch(name):
            raise Problem(
                422, "A project's name has up to 60 letters, digits, spaces, '.', '-' and '_'."
            )
        return self._settings.data / name

    def folder(self, name: str) -> Path:
        folder = self._settings.data / name
        if not NAME.fullmatch(name) or folder.is_symlink() or not (folder / MANIFEST).is_file():
            raise Problem(404, f"There is no project called {name!r}.")
        return folder

    def state(self, name: str) -> State:
        return self._open(self.folder(name)).state()

    def review(self, name: str) -> AbstractContextManager[Review]:
        return self._open(self.folder(name)).review()

    def summary(self, name: str) -> dict[str, Any]:
        return {"name": name} | self._open(self.folder(name)).summary()

    def listing(self) -> list[dict[str, Any]]:
        entries = []
        for name in sorted(path.name for path in self._settings.data.iterdir()):
            try:
                version = self.version(name)
                if self._entries.get(name, ("",))[0] != version:
                    summary = self.summary(name)
                    self._entries[name] = (
                        version,
                        {
                            key: summary[key]
                            for key in ("name", "title", "concepts", "mapped", "sets")
                        },
                    )
                entries.append(self._entries[name][1])
            except (Problem, OSError):
                continue
            except GraphsvcError as error:
                entries.append({"name": name, "error": str(error)})
        return entries

    def version(self, name: str) -> str:
        return version_of(self.folder(name))

    def remove(self, name: str) -> None:
        """Renaming first means that a kill leaves the whole project or none."""

        def refuse() -> None:
            raise Problem(
                409, "Another program is changing this project. Try again when it is done."
            )

        folder, removed = self.folder(name), self._settings.work / "scratch" / secrets.token_hex(8)
        with FolderStore(folder).lock(refuse):
            folder.rename(removed)
        shutil.rmtree(removed, ignore_errors=True)
        shutil.rmtree(self._settings.work / "cache" / name, ignore_errors=True)
        self._open.cache_clear()


def version_of(folder: Path) -> str:
    return hashlib.sha256((folder / MANIFEST).read_bytes()).hexdigest()[:24]
