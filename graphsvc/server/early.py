"""A job's results while it runs. They are only shown: the project changes when the job is done."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from graphsvc.model.state import State
from graphsvc.server.channel import Channel
from graphsvc.viewer.payload import packed_payload

#: Packing them again waits this many times as long as it took, to cost the job a tenth at most.
PATIENCE = 10


class EarlyResults:
    """A watcher that packs them for the viewer, if the job has made a new map."""

    def __init__(self, file: Path, before: State | None, channel: Channel) -> None:
        self._file, self._channel = file, channel
        self._old_map = before and before.graph.vertex_properties.get("x")
        self._shown: set[str] = set()
        self._count, self._next_at, self._was_slow = 0, 0.0, False

    def __call__(self, so_far: Callable[[], State], is_slow: bool) -> None:
        start = time.monotonic()
        is_due = start >= self._next_at or (is_slow and not self._was_slow)
        self._was_slow = is_slow
        if not is_due:
            return
        graph = so_far().graph
        new_map = graph.vertex_properties.get("x")
        if new_map is None or new_map is self._old_map or graph.steps.keys() == self._shown:
            return
        with suppress(OSError):  # the job itself will tell of a full disk
            draft = self._file.with_suffix(".draft")
            draft.parent.mkdir(exist_ok=True)
            draft.write_bytes(packed_payload(graph))
            draft.replace(self._file)
            self._shown, self._count = set(graph.steps), self._count + 1
            self._channel.send(early=self._count)
        self._next_at = time.monotonic() + PATIENCE * (time.monotonic() - start)
