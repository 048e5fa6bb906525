"""Getting a worker process: forked from a warm template where one is ready, and else fresh."""

import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, suppress
from typing import Any


class Forked:
    """A child of the template, with as much of Popen as the server needs."""

    def __init__(self, template: socket.socket) -> None:
        self._status: int | None = None
        with ExitStack() as ours:
            with ExitStack() as theirs:
                ends = []
                for is_ours_to_write in (True, False, False):
                    reading, writing = os.pipe()
                    own, other = (writing, reading) if is_ours_to_write else (reading, writing)
                    theirs.callback(os.close, other)
                    file = ours.enter_context(os.fdopen(own, "wb" if is_ours_to_write else "rb"))
                    ends.append((file, other))
                socket.send_fds(template, [b"."], [other for _, other in ends])
            self.stdin, self.stdout, self._reports = (file for file, _ in ends)
            if not (number := self._reports.readline()):
                raise ChildProcessError
            self.pid = int(number)
            ours.pop_all()

    def poll(self) -> int | None:
        return self._status

    def wait(self) -> int:
        if self._status is None:
            with self._reports:  # it ends without a word once the whole group is killed
                self._status = int(self._reports.readline() or -signal.SIGKILL)
        return self._status


class Starter:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._template: subprocess.Popen[bytes] | None = None
        self._line: socket.socket | None = None
        self._is_ready = False

    def warm_up(self) -> None:
        """Starts the template unless it runs. On macOS, system libraries forbid such a fork."""
        with self._lock, suppress(OSError):
            if sys.platform == "linux" and not (self._template and self._template.poll() is None):
                self._line, theirs = socket.socketpair()
                self._is_ready = False
                with theirs:
                    self._template = _python("graphsvc.server.template", stdin=theirs)

    def worker(self) -> "subprocess.Popen[bytes] | Forked":
        with self._lock, suppress(OSError):
            if self._line and (self._is_ready or self._line.recv(1, socket.MSG_DONTWAIT)):
                self._is_ready = True
                return Forked(self._line)
        return _python("graphsvc.server.worker", stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def _python(module: str, **streams: Any) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        start_new_session=True,
        # GRAPHSVC_SERVING tells plugins that their parameters come from a request.
        env={name: value for name, value in os.environ.items() if name != "GRAPHSVC_TOKEN"}
        | {"GRAPHSVC_SERVING": "1"},
        **streams,
    )


STARTER = Starter()
