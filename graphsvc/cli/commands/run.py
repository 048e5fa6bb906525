from pathlib import Path

import click

from graphsvc.cli.arguments import plugins_dir_option, project_argument, with_lists_read, working_on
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
        params = with_lists_read(opened, plugin, parse_assignments(assignments))
        step = opened.run(plugin, **params)
    write_step(step)
