import os
import subprocess
import sys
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
@click.option("--open/--no-open", "opens", default=True, help="Open the report in a browser.")
def command(folder: Path, opens: bool) -> None:
    """Analyse the bundled example, whose corpus is synthetic."""
    from graphsvc.cli.example import write_example

    say("The example is a thesaurus of computational intelligence with a synthetic corpus.")
    with working_on(folder) as project:
        project.analyze(*write_example(folder / "example"))
    write_project(project)
    write_output_files(project)
    if opens and (
        sys.platform == "darwin"
        or any(map(os.environ.get, ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY")))
    ):
        _open_without_waiting((folder / "report.html").resolve())


def _open_without_waiting(page: Path) -> None:
    """In a process of its own, since `webbrowser` waits for some browsers to close."""
    quiet = subprocess.DEVNULL
    command = [sys.executable, "-m", "webbrowser", "-t", page.as_uri()]
    subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
