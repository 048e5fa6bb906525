"""Sparing the garbage collector a task that cannot pay."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

#: New objects between two collections. By default a large thesaurus's are scanned again and again.
SELDOM = 100_000


@contextmanager
def collection_paused() -> Iterator[None]:
    """Reading makes millions of lasting objects and no cycles, to be scanned in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def collection_slowed() -> Iterator[None]:
    """For work that may make cycles, in a program that is not ours."""
    before = gc.get_threshold()
    gc.set_threshold(before[0] and max(before[0], SELDOM))  # 0 means never
    try:
        yield
    finally:
        gc.set_threshold(*before)
