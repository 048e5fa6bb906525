"""How long work tells its caller how far it has come."""

from typing import Protocol


class Progress(Protocol):
    """Called with the share done, from 0 to 1, and a few words on the current task."""

    def __call__(self, fraction: float, message: str = "") -> None: ...


def silent(fraction: float, message: str = "") -> None:
    """The Progress that shows nothing."""


def portion(progress: Progress, start: float, end: float, title: str = "") -> Progress:
    """A Progress for one part of the work, which fills `start` to `end` of the whole."""

    def report(fraction: float, message: str = "") -> None:
        words = ": ".join(part for part in (title, message) if part)
        progress(start + (end - start) * min(max(fraction, 0.0), 1.0), words)

    return report
