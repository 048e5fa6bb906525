"""Files that are written under hidden names before the state that they show is committed."""

import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any

from graphsvc.errors import GraphsvcError
from graphsvc.model.state import State
from graphsvc.progress import Progress
from graphsvc.project.second_hand import SecondHand, Task
from graphsvc.storage.atomic import UNFINISHED_PREFIX


class Drafts:
    def __init__(self, hand: SecondHand) -> None:
        self.hand = hand
        #: The checksums of the steps that the drafts show, once these are begun.
        self.shown: dict[str, str] | None = None
        self._prefix = f"{UNFINISHED_PREFIX}{secrets.token_hex(8)}-"
        self._tasks: dict[Path, Task] = {}

    def begin(self, files: list[Path], state: State, work: Callable[..., Any], name: str) -> None:
        # A link or a pipe must be written through, not replaced.
        if not any(file.is_symlink() or (file.exists() and not file.is_file()) for file in files):
            self._tasks[files[0]] = self.hand.offer(state, work, name, list(map(self._of, files)))

    def has(self, files: list[Path]) -> bool:
        return files[0] in self._tasks

    def put_in_place(self, files: list[Path], title: str, progress: Progress) -> bool:
        """False after any fault: writing under the real names then tells what it is."""
        try:
            self.hand.result(self._tasks[files[0]], title, progress)
            for file in files:
                self._of(file).replace(file)
        except (GraphsvcError, OSError):
            return False
        return True

    def give_up(self) -> None:
        self._tasks.clear()

    def close(self) -> None:
        for draft in self.hand.store.folder.glob(f"{self._prefix}*"):
            draft.unlink(missing_ok=True)

    def _of(self, file: Path) -> Path:
        return file.with_name(self._prefix + file.name)
