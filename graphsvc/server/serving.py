"""Running the application on waitress."""

import fcntl
import logging
import shutil
import signal
import socket
import sys
import tempfile
from collections.abc import Callable
from typing import IO

from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask

from graphsvc.errors import InputError
from graphsvc.server.app import create_app
from graphsvc.server.guards import is_loopback
from graphsvc.server.problems import MEDIA_TYPE, Problem
from graphsvc.server.settings import Settings
from graphsvc.storage.atomic import cannot_write

THREADS = 16


def serve(settings: Settings, host: str, port: int, announce: Callable[[str], None]) -> None:
    if not is_loopback(host) and not settings.token:
        raise InputError(
            f"Other machines can reach {host or 'that address'}, so it needs a token. Set "
            "GRAPHSVC_TOKEN to a "
            "long secret, such as the output of 'openssl rand -hex 24'."
        )
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Choose another --port."
        ) from None
    with listener, _only_server(settings):
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            create_app(settings),
            sockets=[listener],
            threads=THREADS,
            ident="graphsvc",
            max_request_body_size=settings.max_upload_mb * 2**20,
            asyncore_use_poll=True,
        )
        server.channel_class = _Channel
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        announce(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
        server.run()


def _only_server(settings: Settings) -> IO[bytes]:
    """Locks the data folder's jobs, and clears what an earlier server left."""
    scratch = settings.work / "scratch"
    try:
        settings.work.mkdir(parents=True, exist_ok=True)
        lock = (settings.work / "lock").open("ab")
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(exist_ok=True)
        for stale in settings.work.glob("cache/*/*/viewer"):  # its form changes with the release
            stale.unlink()
    except BlockingIOError:
        raise InputError(
            "another server is using this folder. Stop it, or choose another --data.",
            file=settings.data,
        ) from None
    except OSError as error:
        raise cannot_write(settings.data, error) from error
    tempfile.tempdir = str(scratch)  # uploads wait on the data's disk, since /tmp may be memory
    return lock


class _ProblemTask(ErrorTask):
    """For what waitress refuses before Flask sees it, such as too large an upload."""

    def execute(self) -> None:
        error = self.request.error
        advice = " Compress the file, or start the server with a higher --max-upload." * (
            error.code == 413
        )
        body = Problem(error.code, f"{error.reason}: {error.body}.{advice}").document()
        self.status = f"{error.code} {error.reason}"
        self.response_headers.append(("Content-Type", MEDIA_TYPE))
        self.set_close_on_finish()
        self.content_length = len(body)
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _ProblemTask
