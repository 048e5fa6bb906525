"""The part of `Project` that reviews findings. Decisions never wait for an analysis."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphsvc.project.store import FolderStore, MemoryStore

if TYPE_CHECKING:
    from graphsvc.review.review import Review


class Reviewing:
    _store: FolderStore | MemoryStore

    def review(
        self, kind: str | None = None, state: str | None = None, *, concept: str | None = None
    ) -> dict[str, Any]:
        """What `graphsvc review --json` prints: `kinds`, `findings` and the last `release`."""
        return self._review().listing(kind, state, concept)

    def decide(
        self,
        decision: str,
        *keys_or_kinds: str,
        note: str | None = None,
        choose: Mapping[str, Any] | None = None,
        by: str = "",
    ) -> dict[str, Any]:
        """Accept, reject, put off ("later") or reopen ("open") findings; or mute, unmute kinds."""
        from graphsvc.review.deciding import decide

        choices = {name: str(value) for name, value in (choose or {}).items()}
        return decide(self._review(), decision, keys_or_kinds, choices, note, by)

    def propose(
        self, edit: str, /, *, note: str | None = None, by: str = "", **parts: str
    ) -> dict[str, Any]:
        """Accept an edit of your own: `propose("move", concept="Rafts", parent="Boats")`."""
        from graphsvc.review.deciding import propose

        return propose(self._review(), edit, parts, note, by)

    def undo(self, *, by: str = "") -> dict[str, Any]:
        """Take back the last action on the decisions."""
        from graphsvc.review.deciding import undo

        return undo(self._review(), by=by)

    def import_decisions(self, file: str | os.PathLike[str], *, by: str = "") -> dict[str, Any]:
        """Take a sheet's decisions. Those that differ from the project's are only listed."""
        from graphsvc.review.importing import import_sheet

        return import_sheet(self._review(), Path(file), by)

    def history(self) -> list[dict[str, Any]]:
        """Every action on the decisions, the latest first."""
        from graphsvc.review.history import history

        return history(self._review())

    def _review(self) -> "Review":
        return self._store.review()
