from pathlib import Path

import click

from graphsvc.cli.arguments import PATH, working_on
from graphsvc.cli.summaries import write_output_files, write_project
from graphsvc.cli.terminal import say


@click.command("demo")
@click.option(
    "-o", "--output", "folder", type=PATH, default="demo", metavar="PROJECT", show_default=True,
    help="The project folder.",
)  # fmt: skip
def command(folder: Path) -> None:
    """Analyse the bundled example, whose corpus is synthetic."""
    from graphsvc.example import write_example

    say("The example is a thesaurus of computational intelligence with a synthetic corpus.")
    with working_on(folder) as project:
        project.analyze(*write_example(folder / "example"))
    write_project(project)
    write_output_files(project)
