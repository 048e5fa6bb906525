"""A project folder. `project.json` names the parts of the current state, and replacing it commits.

Parts never change, so readers need no lock. Writers take turns.
"""

import fcntl
import json
import os
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from graphsvc.errors import NotFound, StoreError
from graphsvc.model.inputs import Inputs
from graphsvc.model.state import State
from graphsvc.project.parts import Parts
from graphsvc.storage.atomic import UNFINISHED_PREFIX, cannot_write, replacing
from graphsvc.version import __version__

if TYPE_CHECKING:
    from graphsvc.review.review import Review

FORMAT_VERSION = 2
MANIFEST = "project.json"
STORE = "store"
DECISIONS = "decisions.jsonl"
ABANDONED_AFTER_SECONDS = 600

_DAMAGE = (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile)


class Staged(NamedTuple):
    """A state whose parts are written but not committed, as another process can open it."""

    dataset: str
    checksum: str
    steps: tuple[str, ...]
    chosen: tuple[str, ...]
    size: int  # in bytes, without the documents' text, which is never read whole


class _WithDecisions:
    _review: "Review | None" = None

    def state(self) -> State:
        raise NotImplementedError

    def review(self, state: State | None = None) -> "Review":
        """The findings of the latest state, or of this one, with the latest decisions."""
        from graphsvc.review.log import DecisionLog
        from graphsvc.review.review import Review

        graph, known = (state or self.state()).graph, self._review
        if known is None or known.graph is not graph:
            log = known.log if known else DecisionLog(self._decisions_file())
            known = self._review = Review(graph, log, known)
        return known.refresh()

    def _decisions_file(self) -> Path | None:
        return None


class MemoryStore(_WithDecisions):
    """The store of a project that has no folder."""

    def __init__(self) -> None:
        self._state: State | None = None
        self._inputs = Inputs()

    def exists(self) -> bool:
        return self._state is not None

    def state(self) -> State:
        if self._state is None:
            raise NotFound("The project is empty. Load a thesaurus, a corpus or a network.")
        return self._state

    def inputs(self) -> Inputs:
        return self._inputs

    def commit(self, state: State, inputs: Inputs | None = None) -> None:
        self._state, self._inputs = state, inputs or self._inputs

    @contextmanager
    def writing(self, on_wait: Callable[[], None]) -> Iterator[None]:
        yield


class FolderStore(_WithDecisions):
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._parts = Parts(folder / STORE)
        self._known: tuple[dict[str, Any], State] | None = None

    def exists(self) -> bool:
        return os.path.lexists(self.folder / MANIFEST)

    def state(self) -> State:
        """The latest committed state. Only parts that changed since the last call are read."""
        while True:
            manifest = self._manifest()
            known = self._known
            if known and known[0] == manifest:
                return known[1]
            try:
                steps = tuple(map(self._parts.read, manifest["steps"]))
                dataset = self._parts.read(manifest["dataset"])
                chosen, resting = tuple(manifest["chosen"]), dict(manifest.get("resting", {}))
                state = State(dataset, manifest["checksum"], steps, chosen, resting)
            except _DAMAGE as error:
                if self._manifest() != manifest:
                    continue  # a writer committed meanwhile and removed the parts we were after
                raise self._damaged(error) from error
            if manifest["format_version"] == 1:  # in memory; the next commit stores it
                from graphsvc.project.format_1 import upgraded

                state = upgraded(state)
            self._known = manifest, state
            return state

    def inputs(self) -> Inputs:
        """The files as they were read."""
        if not self.exists():
            return Inputs()
        try:
            return self._parts.read(self._manifest()["inputs"])
        except _DAMAGE as error:
            raise self._damaged(error) from error

    def stage(self, state: State) -> Staged:
        """Call it while `writing`. A commit of these records need not write them again."""
        dataset, *steps = map(self._parts.write, (state.dataset, *state.steps))
        files = (self.folder / STORE / name for name in self._parts.reachable([dataset, *steps]))
        size = sum(file.stat().st_size for file in files if file.suffix == ".zip")
        return Staged(dataset, state.checksum, tuple(steps), state.chosen, size)

    def staged_state(self, staged: Staged) -> State:
        dataset, *steps = map(self._parts.read, (staged.dataset, *staged.steps))
        return State(dataset, staged.checksum, tuple(steps), staged.chosen)

    def commit(self, state: State, inputs: Inputs | None = None) -> None:
        """Make `state` the project's, all or nothing. Call it while `writing`."""
        try:
            inputs_part = self._parts.write(inputs) if inputs else self._manifest()["inputs"]
            dataset_part = self._parts.write(state.dataset)
            step_parts = [self._parts.write(step) for step in state.steps]
            parts = self._parts.reachable([inputs_part, dataset_part, *step_parts])
            manifest = {
                "format_version": FORMAT_VERSION,
                "written_by": f"graphsvc {__version__}",
                "checksum": state.checksum,
                "inputs": inputs_part,
                "dataset": dataset_part,
                "steps": step_parts,
                "chosen": list(state.chosen),
                "resting": dict(state.resting),
                "parts": {name: self._parts.references[name] for name in sorted(parts)},
            }
            with replacing(self.folder / MANIFEST) as file:
                file.write(json.dumps(manifest, indent=1).encode())
            self._known = manifest, state
        finally:
            self._remove_leftovers()

    @contextmanager
    def writing(self, on_wait: Callable[[], None]) -> Iterator[None]:
        """Be the only writer. A first write that fails leaves no folder behind."""
        made = [path for path in (self.folder / STORE, self.folder) if not os.path.lexists(path)]
        if self.exists():
            self._manifest()
        with self.lock(on_wait):
            try:
                yield
            except BaseException:
                self._remove_leftovers()  # what was staged
                raise
            finally:
                if made and not self.exists():
                    with suppress(OSError):
                        if self.folder in made:
                            for draft in self.folder.glob(f"{UNFINISHED_PREFIX}*"):
                                draft.unlink()
                        (self.folder / STORE / "lock").unlink()
                        for folder in made:
                            folder.rmdir()

    def lock(self, on_wait: Callable[[], None]) -> IO[bytes]:
        """The locked file. The system frees it when its process ends, however that happens."""
        path = self.folder / STORE / "lock"
        try:
            while True:
                path.parent.mkdir(parents=True, exist_ok=True)
                file = path.open("ab")
                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    on_wait()
                    fcntl.flock(file, fcntl.LOCK_EX)
                if path.exists() and os.path.samestat(os.fstat(file.fileno()), path.stat()):
                    return file
                file.close()  # the folder was removed while we waited
        except OSError as error:
            raise cannot_write(self.folder, error) from error

    def _decisions_file(self) -> Path:
        return self.folder / STORE / DECISIONS

    def _remove_leftovers(self) -> None:
        with suppress(OSError, StoreError):
            self._parts.keep_only(set(self._manifest()["parts"]) if self.exists() else set())
            for draft in self.folder.glob(f"{UNFINISHED_PREFIX}*"):
                # A young one may be an export that another program is writing here just now.
                if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                    draft.unlink()

    def _manifest(self) -> dict[str, Any]:
        path = self.folder / MANIFEST
        try:
            manifest = json.loads(path.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            raise NotFound(
                "there is no graphsvc project here. Make one with "
                f"'graphsvc analyze -t THESAURUS -c CORPUS -o {self.folder}'.",
                file=self.folder,
            ) from None
        except (OSError, ValueError) as error:
            raise self._damaged(error) from error
        version = manifest.get("format_version") if isinstance(manifest, dict) else None
        if not isinstance(version, int):
            raise StoreError(f"{path}: this file is not graphsvc's. Choose another folder.")
        if version > FORMAT_VERSION:
            raise StoreError(
                f"{self.folder}: the project has format version {version}, and this graphsvc "
                f"reads up to {FORMAT_VERSION}. Update graphsvc to open it."
            )
        if not isinstance(manifest.get("parts"), dict):
            raise self._damaged(ValueError(f"{MANIFEST} lists no parts"))
        self._parts.references.update(manifest["parts"])
        return manifest

    def _damaged(self, error: Exception) -> StoreError:
        return StoreError(
            f"{self.folder}: the project cannot be read ({error}). Restore it from a backup, or "
            "analyse the source files again into a new folder."
        )
