"""The process that does one job or makes one download. It ends when the server does."""

import json
import logging
import os
import resource
import signal
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, BinaryIO

from graphsvc.server.problems import Problem


class Channel(logging.Handler):
    def __init__(self, stream: BinaryIO) -> None:
        super().__init__(logging.INFO)
        self._stream = stream
        self.is_sending_body = False

    def send(self, **message: Any) -> None:
        if not self.is_sending_body:
            self._stream.write(json.dumps(message).encode() + b"\n")
            self._stream.flush()

    def send_body(self, media_type: str, chunks: Iterable[bytes]) -> None:
        remaining = iter(chunks)
        first = next(remaining, b"")  # most faults show here, while they can still be reported
        self.send(body=media_type)
        self.is_sending_body = True
        self._stream.write(first)
        self._stream.writelines(remaining)
        self._stream.flush()

    def progress(self, fraction: float, message: str = "") -> None:
        self.send(progress=round(fraction, 3), message=message)

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info:
            print(self.format(record), file=sys.stderr)
        else:
            self.send(note=record.getMessage())


def _end_with_server() -> None:
    while os.read(0, 1):
        pass
    os.killpg(0, signal.SIGKILL)


def main() -> None:
    task = json.loads(sys.stdin.buffer.readline())
    channel = Channel(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # a plugin's print() must not reach the channel
    threading.Thread(target=_end_with_server, daemon=True).start()
    os.nice(10)
    with suppress(ValueError, OSError):  # macOS refuses, and a lower limit may be in force
        resource.setrlimit(resource.RLIMIT_DATA, (task["memory_mb"] * 2**20,) * 2)
    log = logging.getLogger("graphsvc")
    log.addHandler(channel)
    log.setLevel(logging.INFO)
    try:
        if task["action"] == "sparql":  # on its own, since a query need not wait for NumPy to load
            from graphsvc.server.sparql import answer

            answer(task, channel)
        else:
            from graphsvc.server.tasks import perform

            perform(task, channel)
        channel.send(done=True)
    except Exception as error:
        problem = Problem.of(error)
        channel.send(problem=[problem.status, problem.detail])
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    main()
