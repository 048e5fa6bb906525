from pathlib import Path

import click

from graphsvc.cli.arguments import json_option, plugins_dir_option, project_argument
from graphsvc.cli.summaries import write_output_files, write_project, write_step
from graphsvc.cli.terminal import write, write_json
from graphsvc.errors import NotFound


@click.command("show")
@project_argument
@click.argument("plugin", required=False)
@json_option
@plugins_dir_option
def command(project: Path, plugin: str | None, as_json: bool) -> None:
    """Show what a project holds, or one plugin's result."""
    from graphsvc.project.project import Project

    opened = Project(project)
    if plugin is not None:
        steps = opened.graph.steps
        if plugin not in steps:
            raise NotFound(
                f"there is no result of '{plugin}'. Make it with 'graphsvc run {project} {plugin}'"
                + (f", or choose from: {', '.join(sorted(steps))}." if steps else "."),
                file=project,
            )
        if as_json:
            write_json(steps[plugin].describe())
        else:
            write_step(steps[plugin])
    elif as_json:
        write_json(opened.summary())
    else:
        write_project(opened)
        write_output_files(opened)
        if warnings := opened.summary()["warnings"]:
            write("\n  ".join(["Warnings", *warnings]))
