from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import (
    input_options,
    named_corpora,
    plugins_dir_option,
    with_lists_read,
    working_on,
)
from graphsvc.cli.summaries import release_before, write_output_files, write_project, write_review


@click.command("analyze")
@input_options
@click.option(
    "--set",
    "assignments",
    metavar="PLUGIN.KEY=VALUE",
    multiple=True,
    help="A plugin's parameter, such as clusters.count=8. See 'graphsvc plugins'.",
)
@plugins_dir_option
def command(
    folder: Path, corpus: tuple[str, ...], assignments: tuple[str, ...], **inputs: Any
) -> None:
    """Load files, analyse them, and write pictures and exports."""
    from graphsvc.plugin.parameters import parse_settings

    settings = parse_settings(assignments)
    with working_on(folder) as project:
        release = release_before(project)
        settings = {name: with_lists_read(project, name, given) for name, given in settings.items()}
        project.analyze(corpus=named_corpora(corpus), settings=settings, **inputs)
    write_project(project)
    write_review(project, release)
    write_output_files(project)
