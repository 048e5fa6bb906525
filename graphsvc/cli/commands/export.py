from pathlib import Path

import click

from graphsvc.cli.arguments import PATH, plugins_dir_option, project_argument
from graphsvc.cli.terminal import say


class _WithFormats(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from graphsvc.project.formats import FORMATS, FORMS

        with formatter.section("Formats"):
            formatter.write_dl(
                [
                    (" ".join([name, *known.extensions]), known.summary)
                    for name, known in FORMATS.items()
                ]
                + [
                    (
                        f"--format {name}",
                        f"{forms[0].summary} {' '.join(form.extensions[0] for form in forms)}",
                    )
                    for name, forms in FORMS.items()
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
    """Write a project for other tools, or its decisions for your editor."""
    from graphsvc.project.formats import FORMS, format_for
    from graphsvc.project.project import Project

    Project(project).export(file, suggestions=suggestions.replace(",", " ").split(), **options)
    say(f"Wrote {file}: {format_for(file.name, options['format']).summary}")
    for name in FORMS:
        if name in file.name.lower() and not options["format"]:
            say(f"Note: if you meant '{FORMS[name][0].summary[:-1]}', add --format {name}.")
