"""Errors that are shown to the user as a message, never as a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class GraphsvcError(Exception):
    """Something the user can put right. The message says what to do."""


class InputError(GraphsvcError):
    """A file, name or parameter that cannot be used."""

    def __init__(self, cause: str, *, file: object = None, line: int | None = None) -> None:
        place = [str(file)] if file is not None else []
        place += [f"line {line}"] if line is not None else []
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)


class NotFound(InputError):
    """No project, plugin, view, set or concept has this name."""


class NotApplicable(InputError):
    """A plugin or view does not fit what the project holds; `analyze` passes over it."""


class Conflict(InputError):
    """A decision does not fit the thesaurus, or another decision."""


class PastLimit(InputError):
    """The work is too large to begin; `analyze` stops."""


class PluginError(GraphsvcError):
    """A plugin crashed or broke its contract."""


class StoreError(GraphsvcError):
    """A file cannot be written, or a project folder cannot be read."""


class SetupError(GraphsvcError):
    """graph-tool, or something else that graphsvc needs, is missing or broken."""


def unknown_name(what: str, name: str, known: Iterable[str]) -> NotFound:
    """The error for a mistyped name, with the closest known one and the choices."""
    choices = sorted(known)
    close = get_close_matches(name, choices, n=1)
    guess = f" Did you mean '{close[0]}'?" if close else ""
    listing = f"Choose from: {', '.join(choices)}." if choices else "There are none."
    return NotFound(f"There is no {what} called '{name}'.{guess} {listing}")
