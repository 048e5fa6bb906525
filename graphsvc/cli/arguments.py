"""Arguments that several commands share."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from graphsvc.cli.terminal import progress_display
from graphsvc.reading.options import ReadOptions

if TYPE_CHECKING:
    from graphsvc.project.project import Project

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def plugins_dirs() -> list[Path]:
    """The folders given with --plugins-dir, before or after the command's name."""
    return list(dict.fromkeys(click.get_current_context().meta.get("plugins_dirs", ())))


def _remember_plugins_dirs(context: click.Context, _: object, folders: Sequence[Path]) -> None:
    context.meta.setdefault("plugins_dirs", []).extend(folders)


plugins_dir_option = click.option(
    "--plugins-dir",
    type=PATH,
    metavar="DIR",
    multiple=True,
    expose_value=False,
    callback=_remember_plugins_dirs,
    help="A folder of plugins of your own.",
)
project_argument = click.argument("project", type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
output_option = click.option(
    "-o", "--output", "folder", type=PATH, metavar="PROJECT", required=True,
    help="The project folder. Files are added to a project that is already there.",
)  # fmt: skip
corpus_option = click.option(
    "-c", "--corpus", metavar="[NAME=]FILE", multiple=True,
    help="A file, folder or URL of documents. Repeat it; those of one NAME are joined.",
)  # fmt: skip


def reading_options(*roles: str) -> Callable[[Command], Command]:
    """One flag for each field of ReadOptions that bears on these kinds of file."""

    def add_flags(command: Command) -> Command:
        for field in reversed(fields(ReadOptions)):
            if field.metadata["role"] not in (None, *roles):
                continue
            settings: dict[str, Any] = {"help": field.metadata["help"]}
            if field.default is False:
                settings["is_flag"] = True
            else:
                settings["metavar"] = field.metadata["metavar"]
                settings["multiple"] = field.default == ()
                settings["type"] = click.IntRange(min=0) if field.type == int | None else str
            command = click.option("--" + field.name.replace("_", "-"), **settings)(command)
        return command

    return add_flags


def input_options(command: Command) -> Command:
    thesaurus = click.option(
        "-t", "--thesaurus", metavar="FILE", multiple=True,
        help="A thesaurus file or URL. Repeat it for several.",
    )  # fmt: skip
    network = click.option(
        "--network", type=PATH, metavar="FILE", multiple=True,
        help="A ready-made network. Repeat it for a list of its nodes, or for more edges.",
    )  # fmt: skip
    flags = reading_options("thesaurus", "corpus", "network", "project")
    return thesaurus(corpus_option(network(output_option(flags(command)))))


def named_corpora(arguments: Sequence[str]) -> dict[str, list[str]]:
    from graphsvc.project.loading import DEFAULT_CORPUS

    corpora: dict[str, list[str]] = {}
    for argument in arguments:
        name, equals, file = argument.partition("=")
        if not equals or "/" in name or Path(argument).exists():
            name, file = DEFAULT_CORPUS, argument
        if not file:
            raise click.UsageError(f"-c {argument}: the name of the file is missing.")
        # A shell leaves the ~ of NAME=~/file as it is.
        corpora.setdefault(name, []).append(
            str(Path(file).expanduser()) if file.startswith("~/") else file
        )
    return corpora


def with_lists_read(project: "Project", plugin: str, params: Mapping[str, str]) -> dict[str, Any]:
    """Only the command line reads a list from a file, so that no request can name one."""
    from graphsvc.reading.lists import ENDINGS, read_list

    schemas = project._registry[plugin].params.model_json_schema().get("properties", {})
    read: dict[str, Any] = dict(params)
    for name, value in params.items():
        if columns := schemas.get(name, {}).get("x-file-columns"):
            is_file = value.lower().endswith(ENDINGS) and "://" not in value
            if "\n" in value and not value.startswith("["):
                read[name] = [line.strip() for line in value.splitlines() if line.strip()]
            elif value.startswith(("@", "/", "./", "../", "~/")) or is_file:
                read[name] = read_list(Path(os.path.expanduser(value.removeprefix("@"))), columns)  # noqa: PTH111
    return read


@contextmanager
def working_on(folder: Path | None) -> Iterator["Project"]:
    """The project, with its progress shown until the block ends."""
    from graphsvc.project.project import Project

    with progress_display() as progress:
        yield Project(folder, plugins_dirs=plugins_dirs(), progress=progress)
