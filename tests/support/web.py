"""Web servers on loopback: a mock that a test scripts, and the real Virtuoso and Oxigraph."""

import os
import shutil
import socket
import subprocess
import sysconfig
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import pytest
from support.server import until

VIRTUOSO_INI = """
[Database]
DatabaseFile = main.db
TransactionFile = main.trx
ErrorLogFile = main.log
LockFile = main.lck
xa_persistent_file = main.pxa
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{web}
ServerRoot = .
[SPARQL]
ResultSetMaxRows = 10000 ; as in the stock virtuoso.ini
"""


class Asked(NamedTuple):
    path: str
    parameters: dict
    headers: dict


@contextmanager
def site(answer):
    """`answer(asked)` gives a body, or a status, headers and a body. Yields the URL and a log."""
    log = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            parameters = {key: values[0] for key, values in parse_qs(address.query).items()}
            log.append(Asked(address.path, parameters, dict(self.headers)))
            given = answer(log[-1])
            status, headers, body = (200, {}, given) if isinstance(given, bytes) else given
            self.send_response(status)
            for header in ({"Content-Length": len(body)} | headers).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server, _without_proxy():
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", log
        finally:
            server.shutdown()


@contextmanager
def virtuoso(folder, graphs, *statements):
    """A new database with these Turtle files by graph, after these SQL statements."""
    program, client = _program("virtuoso-t"), _program("isql-vt")
    sql, web = _free_ports(2)
    (folder / "virtuoso.ini").write_text(VIRTUOSO_INI.format(sql=sql, web=web))
    loads = [f"TTLP(file_to_string('{file.name}'), '', '{name}')" for name, file in graphs.items()]
    with _running([program, "+foreground"], folder, "Server online"):
        script = "; ".join([*loads, *statements])
        command = [client, f"127.0.0.1:{sql}", "dba", "dba", f"exec={script};"]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "Error" not in done.stdout + done.stderr, done
        yield f"http://127.0.0.1:{web}"


@contextmanager
def oxigraph(folder, graphs):
    """The graph None is the default one."""
    program, (port,) = _program("oxigraph"), _free_ports(1)
    for name, file in graphs.items():
        command = [program, "load", "--location", "store", "--file", file]
        command += ["--graph", name] if name else []
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    command = [program, "serve-read-only", "--location", "store", "--bind", f"127.0.0.1:{port}"]
    with _running(command, folder, "Listening"):
        yield f"http://127.0.0.1:{port}"


def _program(name):
    folders = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return shutil.which(name, path=folders) or pytest.skip(f"needs {name}; see docs/install.md")


def _free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


@contextmanager
def _running(command, folder, sign_of_life):
    output = folder / "output"
    with output.open("w") as file, _without_proxy():
        process = subprocess.Popen(command, cwd=folder, stdout=file, stderr=file)
        try:
            until(lambda: sign_of_life in output.read_text() or process.poll() is not None)
            assert process.poll() is None, output.read_text()
            yield
        finally:
            process.kill()
            process.wait()


@contextmanager
def _without_proxy():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        yield
