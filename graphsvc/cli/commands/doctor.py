import platform
import sys
from importlib.metadata import PackageNotFoundError, version

import click

from graphsvc.cli.arguments import plugins_dir_option, plugins_dirs
from graphsvc.cli.terminal import write
from graphsvc.errors import SetupError
from graphsvc.version import __version__

PACKAGES = ("numpy", "scipy", "numba", "pyoxigraph", "matplotlib", "flask", "distributed")


@click.command("doctor")
@plugins_dir_option
def command() -> None:
    """Report the environment, and what to do if it cannot run graphsvc."""
    from graphsvc.environment import import_graph_tool

    write(f"{'graphsvc':12}{__version__}")
    write(f"{'Python':12}{platform.python_version()} ({sys.executable}) on {platform.platform()}")
    for package in PACKAGES:
        try:
            write(f"{package:12}{version(package)}")
        except PackageNotFoundError:
            write(f"{package:12}not installed")
    graph_tool = import_graph_tool()
    write(f"{'graph-tool':12}{graph_tool.__version__}")

    from graphsvc.plugin.registry import Registry
    from graphsvc.viewer.report import asset

    registry = Registry(plugins_dirs())
    write(f"{'plugins':12}{', '.join(registry.plugins)}")
    write(f"{'viewer':12}{len(asset('viewer.js')) // 1000} kB")
    if registry.failures:
        causes = "; ".join(f"{name}: {cause}" for name, cause in registry.failures.items())
        raise SetupError(f"Some plugins cannot be loaded. Mend or remove them. {causes}")
    write("All is well.")
