from pathlib import Path

import click

from graphsvc.cli.arguments import PATH, plugins_dir_option, project_argument
from graphsvc.cli.terminal import say


class _WithFormats(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from graphsvc.project.formats import FORMATS

        with formatter.section("Formats"):
            formatter.write_dl(
                [
                    (" ".join([name, *known.extensions]), known.summary)
                    for name, known in FORMATS.items()
                ]
            )


@click.command("export", cls=_WithFormats)
@project_argument
@click.argument("file", type=PATH)
@click.option("--format", metavar="NAME", help="The format, where the extension does not say it.")
@click.option(
    "--scope",
    type=click.Choice(["map", "all"]),
    help="The mapped concepts, which is the default once there is a map, or every one.",
)
@click.option("--annotations", metavar="SET", help="The annotation set to write as .jsonl.")
@click.option(
    "--suggestions",
    metavar="ID,ID",
    default="",
    help="For a patch: the suggestions, by id or kind. By default all of add-related.",
)
@click.option("--language", metavar="TAG", help="The language of the labels, such as de.")
@plugins_dir_option
def command(project: Path, file: Path, suggestions: str, **options: str | None) -> None:
    """Write a project for Gephi, Cytoscape and other tools."""
    from graphsvc.project.formats import format_for
    from graphsvc.project.project import Project

    Project(project).export(file, suggestions=suggestions.replace(",", " ").split(), **options)
    say(f"Wrote {file}: {format_for(file.name, options['format']).summary}")
