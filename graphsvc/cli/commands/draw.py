from pathlib import Path

import click

from graphsvc.cli.arguments import PATH, plugins_dir_option, project_argument, working_on
from graphsvc.cli.terminal import say


@click.command("draw")
@project_argument
@click.argument("view")
@click.argument("file", type=PATH)
@click.argument("assignments", metavar="[KEY=VALUE]...", nargs=-1)
@click.option("--language", metavar="TAG", help="The language of the labels, such as de.")
@plugins_dir_option
def command(
    project: Path, view: str, file: Path, assignments: tuple[str, ...], language: str | None
) -> None:
    """Draw a view as .svg, .png or .pdf.

    'graphsvc plugins' lists the views, and 'graphsvc plugins VIEW' the parameters of one.
    """
    from graphsvc.plugin.parameters import parse_assignments

    params = parse_assignments([*assignments, *([f"language={language}"] if language else [])])
    with working_on(project) as opened:
        opened.draw(view, file, **params)
    say(f"Wrote {file}")
