"""Sharing a project's work with a second process.

A task gives the same result in either. What the second cannot do, the first does again, so faults
are always raised here.
"""

import gc
import logging
import os
import signal
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from logging.handlers import BufferingHandler
from pathlib import Path
from threading import Condition, Thread
from typing import Any

from graphsvc.environment.garbage import SELDOM
from graphsvc.errors import GraphsvcError
from graphsvc.model.state import State
from graphsvc.plugin.registry import Registry
from graphsvc.progress import Progress, portion, silent
from graphsvc.project.store import FolderStore, Staged

log = logging.getLogger("graphsvc")

#: Past this size, a second copy of the project in memory costs more than the seconds saved.
LARGEST_STATE_BYTES = 100 * 2**20

Messages = list[tuple[int, str]]  # level, text


@dataclass(eq=False)
class Task:
    """The call `work(state, registry, progress, *arguments)`, which pickle must be able to send."""

    state: State
    work: Callable[..., Any]
    arguments: tuple[Any, ...]
    staged: Staged | None  # None where only the first process may do it
    is_done: bool = False
    outcome: Any = None
    messages: Messages = field(default_factory=list)


class SecondHand:
    """Both processes take tasks from one queue: the second always, the first while it waits."""

    def __init__(self, store: FolderStore, registry: Registry) -> None:
        self.store, self.registry = store, registry
        self._waiting: list[Task] = []
        self._change = Condition()
        self._is_helping = False

    def offer(self, state: State, work: Callable[..., Any], *arguments: Any) -> Task:
        staged = self.store.stage(state) if self._is_helping else None
        if staged and staged.size > LARGEST_STATE_BYTES:
            staged = None
        task = Task(state, work, arguments, staged)
        with self._change:
            self._waiting.append(task)
            self._change.notify_all()
        return task

    def result(self, task: Task, title: str, progress: Progress) -> Any:
        """Does the task, or others for as long as the second process is at it."""
        while own := self._next_while_waiting_for(task, partial(progress, 0, title)):
            shown = progress if own is task else portion(progress, 0, 0)
            try:
                own.outcome = own.work(own.state, self.registry, shown, *own.arguments)
            except GraphsvcError as error:
                own.outcome = error
            own.is_done = True
        for level, text in task.messages:
            log.log(level, "%s", text)
        if isinstance(task.outcome, GraphsvcError):
            raise task.outcome
        return task.outcome

    def _next_while_waiting_for(self, task: Task, on_wait: Callable[[], None]) -> Task | None:
        if not (task.is_done or self._waiting):
            on_wait()
        with self._change:
            self._change.wait_for(lambda: task.is_done or self._waiting)
            if task.is_done:
                return None
            return self._waiting.pop(self._waiting.index(task) if task in self._waiting else 0)

    @contextmanager
    def helping(self, is_wanted: bool = True) -> Iterator["SecondHand"]:
        """Starts the process at once, so that it loads its code while this one reads."""
        import loky

        if not is_wanted or loky.cpu_count() == 1:
            yield self
            return
        pool = loky.ProcessPoolExecutor(1, initializer=_settle_in, initargs=(os.getpid(),))
        self._is_helping = True
        Thread(target=self._feed, args=(pool,), daemon=True).start()
        try:
            yield self
        finally:
            with self._change:
                self._is_helping = False
                self._change.notify_all()
            pool.shutdown(kill_workers=True)

    def _feed(self, pool: Any) -> None:
        place = self.store.folder, self.registry.folders
        try:
            pool.submit(_prepare, *place).result()
        except Exception:
            return
        while task := self._next_to_send():
            try:
                sent = pool.submit(_perform, *place, task.staged, task.work, task.arguments)
                task.outcome, task.messages = sent.result()
            except BaseException:
                task.staged = None
            with self._change:
                if task.staged:
                    task.is_done = True
                else:
                    self._waiting.insert(0, task)
                self._change.notify_all()

    def _next_to_send(self) -> Task | None:
        with self._change:
            while self._is_helping:
                for task in self._waiting:
                    if task.staged:
                        self._waiting.remove(task)
                        return task
                self._change.wait()
        return None


# The rest runs in the second process.


def _settle_in(parent: int) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    Thread(target=end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers it
    gc.set_threshold(SELDOM)
    log.setLevel(logging.INFO)
    log.propagate = False
    warnings.showwarning = lambda message, *_, **__: log.warning("%s", message)


@cache
def _opened(folder: Path, plugins_dirs: tuple[Path, ...]) -> tuple[FolderStore, Registry]:
    return FolderStore(folder), Registry(plugins_dirs)


def _prepare(folder: Path, plugins_dirs: tuple[Path, ...]) -> None:
    _opened(folder, plugins_dirs)


@lru_cache(1)
def _state(store: FolderStore, staged: Staged) -> State:
    return store.staged_state(staged)


def _perform(
    folder: Path,
    plugins_dirs: tuple[Path, ...],
    staged: Staged,
    work: Callable[..., Any],
    arguments: tuple[Any, ...],
) -> tuple[Any, Messages]:
    log.handlers = [caught := BufferingHandler(10_000)]
    store, registry = _opened(folder, plugins_dirs)
    outcome = work(_state(store, staged), registry, silent, *arguments)
    return outcome, [(record.levelno, record.getMessage()) for record in caught.buffer]
