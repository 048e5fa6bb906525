"""Giving a worker process its task, and hearing from it."""

import json
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from graphsvc.server.problems import Problem
from graphsvc.server.settings import Settings
from graphsvc.server.starting import STARTER

DOWNLOAD_PROCESSES = 4
WAIT_FOR_A_PLACE_SECONDS = 60


class Child:
    """It sends lines of JSON; after one with `body`, the bytes of a download."""

    def __init__(self, settings: Settings, task: dict[str, Any], seconds: float) -> None:
        self._process = STARTER.worker()
        assert self._process.stdin is not None and self._process.stdout is not None
        self._orders, self._answers = self._process.stdin, self._process.stdout
        self._timer: threading.Timer | None = None
        self._passed_limit: float | None = None
        self.limit_time(seconds)
        common = {
            "work": str(settings.work),
            "plugins_dirs": list(map(str, settings.plugins_dirs)),
            "memory_mb": settings.job_memory_mb,
        }
        with suppress(BrokenPipeError):
            self._orders.write(json.dumps(common | task).encode() + b"\n")
            self._orders.flush()

    def limit_time(self, seconds: float) -> None:
        def expire() -> None:
            self._passed_limit = seconds
            self.kill()

        if self._timer:
            self._timer.cancel()
        self._timer = threading.Timer(seconds, expire)
        self._timer.daemon = True
        self._timer.start()

    def message(self) -> dict[str, Any]:
        line = self._answers.readline()
        if not line.endswith(b"\n"):
            raise self._why_it_ended()
        message = json.loads(line)
        if "problem" in message:
            raise Problem(*message["problem"])
        return message

    def body(self) -> Iterator[bytes]:
        """Raises where it is cut short, which breaks off the download instead of ending it."""
        while block := self._answers.read(2**16):
            yield block
        if self._process.wait():
            raise self._why_it_ended()

    def kill(self) -> None:
        if self._process.poll() is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        if self._timer:
            self._timer.cancel()
        self.kill()
        self._process.wait()
        self._answers.close()
        with suppress(BrokenPipeError):
            self._orders.close()

    def _why_it_ended(self) -> Problem:
        if self._passed_limit is not None:
            return Problem(
                422,
                f"It was stopped at the time limit of {self._passed_limit:g} seconds. Ask for "
                "less.",
            )
        return Problem(
            500,
            f"The worker process ended unexpectedly (status {self._process.wait()}), perhaps at "
            "the memory limit (--job-memory). The project is as it was.",
        )


class Download:
    """A file that a child is making. A few are made at a time, and the rest wait."""

    _places = threading.BoundedSemaphore(DOWNLOAD_PROCESSES)

    def __init__(self, settings: Settings, task: dict[str, Any]) -> None:
        if not self._places.acquire(timeout=WAIT_FOR_A_PLACE_SECONDS):
            raise Problem(429, "The server is busy with other downloads. Try again in a minute.")
        self._child: Child | None = None
        try:
            self._child = Child(settings, task, settings.job_seconds)
            while "body" not in (message := self._child.message()):
                if message.get("querying"):
                    self._child.limit_time(settings.query_seconds)
        except BaseException:
            self.close()
            raise
        self.media_type: str = message["body"]
        self._child.limit_time(settings.job_seconds)

    def __iter__(self) -> Iterator[bytes]:
        assert self._child is not None
        return self._child.body()

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
        self._places.release()
