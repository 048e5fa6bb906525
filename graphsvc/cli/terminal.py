"""Writing to the terminal: data, messages and a progress bar."""

import json
import logging
import re
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from graphsvc.progress import Progress

# Labels and file names must not be able to steer the terminal.
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_SECONDS_BETWEEN_LINES = 5


def printable(text: str) -> str:
    return _NOT_TEXT.sub("\ufffd", text)


def write(text: str = "") -> None:
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(printable(text).encode(encoding, "replace").decode(encoding))


def write_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2))


def say(message: str, color: str | None = None) -> None:
    # `sys.stderr` is looked up each time, since the progress bar swaps it to print above itself.
    text = printable(message)
    print(click.style(text, fg=color) if color and sys.stderr.isatty() else text, file=sys.stderr)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            say(f"Warning: {self.format(record)}", "yellow")
        else:
            say(f"Note: {record.getMessage()}")


def show_log() -> None:
    log = logging.getLogger("graphsvc")
    if not any(isinstance(handler, _Messages) for handler in log.handlers):
        log.addHandler(_Messages())
        log.setLevel(logging.INFO)
        warnings.showwarning = lambda message, *_, **__: log.warning("%s", message)


@contextmanager
def progress_display() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere a line for each new task, and now and then for a long one."""
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    from rich import progress as bars
    from rich.console import Console

    with bars.Progress(
        bars.BarColumn(24),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as display:
        task = display.add_task("starting", total=1)

        def report(fraction: float, message: str = "") -> None:
            display.update(task, completed=fraction, description=printable(message) or None)

        yield report


def _progress_lines() -> Progress:
    last_task, last_time = "", 0.0

    def report(fraction: float, message: str = "") -> None:
        nonlocal last_task, last_time
        task = re.split(r"[: ]", message, maxsplit=1)[0]
        if task and (task != last_task or time.monotonic() - last_time > _SECONDS_BETWEEN_LINES):
            last_task, last_time = task, time.monotonic()
            say(f"[{fraction:4.0%}] {message}")

    return report
