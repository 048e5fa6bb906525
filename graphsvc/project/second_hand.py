"""Drawing some of a project's pictures in a second process, while the first writes the rest."""

import logging
import os
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from logging.handlers import BufferingHandler
from pathlib import Path
from threading import Thread
from typing import Protocol, TypeVar

from graphsvc.drawing.saving import draw_view
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.registry import Registry
from graphsvc.project.store import FolderStore

log = logging.getLogger("graphsvc")

FEWEST_PICTURES = 6
#: Past this size, a second copy of the project in memory costs more than the seconds saved.
LARGEST_STORE_BYTES = 100 * 2**20


class Drawing(Protocol):
    @property
    def view(self) -> str | None: ...
    @property
    def files(self) -> list[Path]: ...


Work = TypeVar("Work", bound=Drawing)


@contextmanager
def second_hand(folder: Path, registry: Registry, waiting: deque[Work]) -> Iterator[None]:
    """Takes views from the end of `waiting`. What it cannot do, it puts back."""
    is_small = sum(file.stat().st_size for file in folder.glob("store/*.zip")) < LARGEST_STORE_BYTES
    if (
        sum(work.view is not None for work in waiting) < FEWEST_PICTURES
        or not is_small
        or os.cpu_count() == 1
    ):
        yield
        return
    from loky import ProcessPoolExecutor

    place = folder, registry.folders
    pool = ProcessPoolExecutor(1)

    def help() -> None:
        with suppress(Exception):  # the first process then does the work, and reports any fault
            pool.submit(_prepare, *place).result()
            while True:
                work = waiting.pop()
                try:
                    warnings = pool.submit(_draw, *place, work.view, work.files).result()
                except Exception:
                    waiting.append(work)
                    return
                for warning in warnings:
                    log.warning("%s", warning)

    helper = Thread(target=help, daemon=True)
    helper.start()
    try:
        yield
        helper.join()
    finally:
        pool.shutdown(kill_workers=True)


@cache
def _opened(folder: Path, plugins_dirs: tuple[Path, ...]) -> tuple[ConceptGraph, Registry]:
    return FolderStore(folder).state().graph, Registry(plugins_dirs)


def _prepare(folder: Path, plugins_dirs: tuple[Path, ...]) -> None:
    import_module("graphsvc.drawing.rendering")
    _opened(folder, plugins_dirs)


def _draw(folder: Path, plugins_dirs: tuple[Path, ...], view: str, files: list[Path]) -> list[str]:
    log.handlers = [caught := BufferingHandler(1000)]
    graph, registry = _opened(folder, plugins_dirs)
    draw_view(registry.view(view), graph, {}, files)
    return [record.getMessage() for record in caught.buffer]
