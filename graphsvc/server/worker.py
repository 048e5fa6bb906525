"""The process that does one job or makes one download. It ends when the server does."""

import json
import logging
import os
import resource
import signal
import sys
import threading
from contextlib import suppress

from graphsvc.server.channel import Channel
from graphsvc.server.problems import Problem


def end_with_server() -> None:
    while os.read(0, 1):
        pass
    os.killpg(0, signal.SIGKILL)


def main() -> None:
    task = json.loads(sys.stdin.buffer.readline())
    channel = Channel(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # a plugin's print() must not reach the channel
    threading.Thread(target=end_with_server, daemon=True).start()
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
        elif task["action"] == "preview":  # nor a preview for the plugins
            from graphsvc.server.previews import answer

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
