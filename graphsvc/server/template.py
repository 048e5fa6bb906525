"""A process that has loaded the code for a map, and forks a worker whenever the server asks.

Loading the libraries and the compiled loops takes longer than mapping a large thesaurus.
It never sees a user's data, and never loads graph-tool, whose OpenMP does not survive a fork.
"""

import logging
import os
import signal
import socket
import tempfile
from pathlib import Path
from typing import NoReturn

from graphsvc.server import worker

_CONCEPTS = 60


def main() -> None:
    server = socket.socket(fileno=0)
    _warm_up()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        server.sendall(b".")
        while pipes := socket.recv_fds(server, 1, 3)[1]:
            if not os.fork():
                server.detach()
                _keep(*pipes)
            for pipe in pipes:
                os.close(pipe)
    except ConnectionError:
        pass  # the server has ended


def _warm_up() -> None:
    """Maps a ring of concepts, which loads whatever a real map needs."""
    from graphsvc.plugin.runner import MAP_PROPERTIES
    from graphsvc.project.project import Project
    from graphsvc.server import previews, tasks  # noqa: F401
    from graphsvc.viewer.payload import packed_payload

    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        thesaurus, corpus = Path(scratch, "ring.csv"), Path(scratch, "papers.csv")
        numbers = range(_CONCEPTS)
        thesaurus.write_text("term,BT\n" + "".join(f"c{at},top\n" for at in numbers))
        rows = "".join(f"c{at};c{(at + 1) % _CONCEPTS}\n" for at in numbers)
        corpus.write_text("keywords\n" + rows * 5)
        project = Project()
        project.load(thesaurus, corpus)
    for key in MAP_PROPERTIES:
        givers = project._registry.providers(key)
        project.run(next(plugin.name for plugin in givers if _is_built_in(plugin.run)))
    packed_payload(project.graph)
    logging.disable(logging.NOTSET)


def _is_built_in(function: object) -> bool:
    """An outsider's plugin may start threads, and a fork would leave their locks held."""
    return str(function.__module__).startswith("graphsvc_plugins.")


def _keep(orders: int, answers: int, reports: int) -> NoReturn:
    """Leads the worker's process group, and tells the server its number and the worker's status.

    It stays until the server lets go, so that no other process can get that number before.
    """
    try:
        os.setsid()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.dup2(orders, 0)
        os.write(reports, b"%d\n" % os.getpid())
        if not (child := os.fork()):
            os.dup2(answers, 1)
            os.close(answers)
            worker.main()
        os.close(answers)
        os.write(reports, b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        worker.end_with_server()
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
