"""Running the command line as a user does."""

import os
import resource
import subprocess
import sys

COMMAND = [sys.executable, "-m", "graphsvc"]
#: With little room, Python would keep a module's bytecode cut short, and fail on it ever after.
NO_BYTECODE = {"PYTHONDONTWRITEBYTECODE": "1"}


def graphsvc(*arguments, status=0, env=None, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | (env or {}) | (NO_BYTECODE if "preexec_fn" in options else {}),
        **options,
    )
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    assert "fault of graphsvc" not in done.stderr
    return done


def capped(kind, amount):
    """For `preexec_fn`."""

    def cap():
        os.environ.update(NO_BYTECODE)
        resource.setrlimit(kind, (amount, amount))

    return cap
