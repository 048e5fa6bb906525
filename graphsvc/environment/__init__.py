"""Whether this Python can run graphsvc, and what to do if not."""

import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from graphsvc.environment.remedies import for_broken_graph_tool, for_missing_graph_tool
from graphsvc.errors import SetupError

_TRIAL = "import graph_tool; g = graph_tool.Graph(); g.add_vertex(2); g.new_vp('double').a.sum()"


@cache
def require_working_environment() -> None:
    """Raise SetupError unless graph-tool can be loaded.

    With the wrong NumPy the import kills the process, so another process tries it first. Success
    is remembered until either package changes.
    """
    specs = [find_spec(name) for name in ("graph_tool", "numpy")]
    if specs[0] is None:
        raise SetupError(for_missing_graph_tool())
    if "graph_tool" in sys.modules:
        return
    files = [Path(spec.origin) for spec in specs if spec and spec.origin]
    identity = repr([sys.executable, *((str(file), file.stat().st_ctime_ns) for file in files)])
    cache_home = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    stamp = Path(cache_home, "graphsvc", hashlib.sha256(identity.encode()).hexdigest()[:24])
    if os.path.lexists(stamp):
        return
    trial = subprocess.run([sys.executable, "-P", "-c", _TRIAL], capture_output=True, text=True)
    if trial.returncode:
        last_words = trial.stderr.strip().splitlines()[-1:] or ["it crashed"]
        raise SetupError(for_broken_graph_tool(last_words[0]))
    with suppress(OSError):
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.touch()


def import_graph_tool() -> Any:
    require_working_environment()
    import graph_tool

    return graph_tool
