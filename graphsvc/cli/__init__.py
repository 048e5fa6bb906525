"""The command line. Data goes to standard output; progress and messages go to standard error."""

import atexit
import gc
import os
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from graphsvc.cli import commands
from graphsvc.cli.arguments import plugins_dir_option
from graphsvc.cli.repeats import refuse_repeated_flags
from graphsvc.cli.terminal import say, show_log
from graphsvc.errors import GraphsvcError, unknown_name
from graphsvc.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = {"analyse": "analyze"}.get(cmd_name, cmd_name)
        if name not in self.list_commands(ctx):
            raise unknown_name("command", name, self.list_commands(ctx))
        return import_module(f"{commands.__name__}.{name}").command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, arguments = super().resolve_command(ctx, args)
        if command is not None:
            refuse_repeated_flags(command, arguments)
        return name, command, arguments

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except (KeyboardInterrupt, click.Abort):
            say("Interrupted. Nothing was left half-saved.")
            sys.exit(INTERRUPTED)
        except Exception as error:
            if os.environ.get("GRAPHSVC_DEBUG"):
                raise
            say(f"Error: {_in_words(error)}", "red")
            sys.exit(BAD_INPUT)


def _in_words(error: Exception) -> str:
    if isinstance(error, GraphsvcError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory. Close other programs, or load fewer files at once."
    return (
        f"{type(error).__name__}: {error}. This is a fault of graphsvc. To report it, run the "
        "command again with GRAPHSVC_DEBUG=1 and send the details."
    )


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="graphsvc")
@plugins_dir_option
@click.pass_context
def cli(context: click.Context) -> None:
    """Concept maps, checks and advice for SKOS thesauri.

    \b
    Start with:  graphsvc demo
    Then:        graphsvc analyze -t THESAURUS -c CORPUS -o PROJECT
    """
    show_log()
    if context.invoked_subcommand != "doctor" and not {"-h", "--help"} & set(sys.argv):
        from graphsvc.environment import require_working_environment

        require_working_environment()


def main() -> None:
    # Idle threads of these libraries would spin on the core that a second process needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
    gc.set_threshold(100_000)  # by default it scans a large thesaurus's objects again and again
    atexit.register(gc.freeze)  # and once more at the end
    cli(prog_name="graphsvc")
