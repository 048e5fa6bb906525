from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import input_options, named_corpora, plugins_dir_option, working_on
from graphsvc.cli.summaries import write_project


@click.command("load")
@input_options
@plugins_dir_option
def command(folder: Path, corpus: tuple[str, ...], **inputs: Any) -> None:
    """Load files into a new or existing project.

    A file that was loaded before replaces what it brought then.
    """
    with working_on(folder) as project:
        project.load(corpus=named_corpora(corpus), **inputs)
    write_project(project)
