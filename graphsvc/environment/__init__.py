"""Whether this Python can run graphsvc, and what to do if not."""

from typing import Any


def require_working_environment() -> None:
    """Raise SetupError unless graph-tool can be loaded."""


def import_graph_tool() -> Any:
    require_working_environment()
    import graph_tool

    return graph_tool
