"""Running the command line as a user does."""

import os
import resource
import subprocess
import sys

COMMAND = [sys.executable, "-m", "graphsvc"]


def graphsvc(*arguments, status=0, env=None, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | (env or {}),
        **options,
    )
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    assert "fault of graphsvc" not in done.stderr
    return done


def capped(kind, amount):
    """For `preexec_fn`."""
    return lambda: resource.setrlimit(kind, (amount, amount))
