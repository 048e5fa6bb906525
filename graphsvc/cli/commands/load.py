from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import input_options, named_corpora, plugins_dir_option, working_on
from graphsvc.cli.summaries import release_before, write_project, write_review


@click.command("load")
@input_options
@plugins_dir_option
def command(folder: Path, corpus: tuple[str, ...], **inputs: Any) -> None:
    """Load files into a new or existing project.

    A file that was loaded before replaces what it brought then.
    """
    with working_on(folder) as project:
        release = release_before(project)
        project.load(corpus=named_corpora(corpus), **inputs)
    write_project(project)
    write_review(project, release)
