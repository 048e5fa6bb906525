"""What to tell a user whose graph-tool is missing or cannot be loaded."""

import shlex
import shutil
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_SYSTEM_COPY = Path("/usr/lib/python3/dist-packages/graph_tool")
_VENV = (
    "  {python} -m venv --system-site-packages ~/graphsvc-env\n"
    "  ~/graphsvc-env/bin/pip install PATH/TO/graphsvc\n"
)


def for_missing_graph_tool() -> str:
    if _SYSTEM_COPY.is_dir():
        steps = "It is installed for /usr/bin/python3 alone. Use an environment of that Python:\n"
        steps += _VENV.format(python="/usr/bin/python3")
    elif shutil.which("apt-get"):
        steps = "Install it, and use an environment that sees it:\n"
        steps += "  sudo apt-get install python3-graph-tool python3-venv\n"
        steps += _VENV.format(python="/usr/bin/python3")
    else:
        steps = (
            "In graphsvc's folder, run:\n"
            "  conda env create -f environment.yml && conda activate graphsvc\n"
            "With Homebrew, run 'brew install graph-tool'. On Windows, use WSL or Docker.\n"
        )
    return (
        f"This Python ({sys.executable}) has no graph-tool, and pip cannot install it. {steps}"
        "In graphsvc's folder, './run' does all this for you."
    )


def for_broken_graph_tool(last_words: str) -> str:
    try:
        numpy = version("numpy")
    except PackageNotFoundError:
        numpy = "(none)"
    pip = f"{shlex.quote(sys.executable)} -m pip install"
    remedy = (
        f"Install it again (apt-get install --reinstall python3-graph-tool, or with conda or "
        f"Homebrew). If it was built for NumPy 2, run:\n  {pip} 'numpy>=2'"
        if numpy.startswith("1.")
        else (
            f"Builds made for NumPy 1, such as Debian 12's, crash on NumPy 2. Run:\n  {pip} "
            "'numpy>=1.26,<2'"
        )
    )
    return (
        f"graph-tool is installed, but cannot be loaded with NumPy {numpy} ({last_words}). {remedy}"
    )
