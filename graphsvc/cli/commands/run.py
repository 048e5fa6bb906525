from pathlib import Path

import click

from graphsvc.cli.arguments import plugins_dir_option, project_argument, working_on
from graphsvc.cli.summaries import write_step


@click.command("run")
@project_argument
@click.argument("plugin")
@click.argument("assignments", metavar="[KEY=VALUE]...", nargs=-1)
@plugins_dir_option
def command(project: Path, plugin: str, assignments: tuple[str, ...]) -> None:
    """Run a plugin, and update what depends on it.

    'graphsvc plugins PLUGIN' lists its parameters. Those that you leave out take their defaults.
    """
    from graphsvc.plugin.parameters import parse_assignments

    with working_on(project) as opened:
        step = opened.run(plugin, **parse_assignments(assignments))
    write_step(step)
