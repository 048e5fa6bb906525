from typing import Any

import click

from graphsvc.cli.arguments import (
    corpus_option,
    json_option,
    named_corpora,
    reading_options,
    working_on,
)
from graphsvc.cli.terminal import write, write_json


@click.command("diff")
@click.argument("old")
@click.argument("new")
@corpus_option
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=10,
    show_default=True,
    metavar="N",
    help="Changes to list of each kind; --json gives all.",
)
@json_option
@reading_options("thesaurus", "corpus")
def command(
    old: str, new: str, corpus: tuple[str, ...], limit: int, as_json: bool, **options: Any
) -> None:
    """Compare two versions of a thesaurus, and find the documents affected."""
    from graphsvc.review.changes import compare, in_words

    with working_on(None) as before:
        before.load(
            old, named_corpora(corpus), **(options | {"match": options["match"] and bool(corpus)})
        )
    with working_on(None) as after:
        after.load(new, **(options | {"match": False}))
    changes = compare(before.graph, after.graph)
    if as_json:
        write_json(changes)
        return
    for kind, count in changes["counts"].items():
        if count:
            write(f"{kind.replace('_', ' ').capitalize()} ({count:,})")
            for change in changes[kind][:limit]:
                write(f"  {in_words(kind, change)}")
            if count > limit:
                write(f"  and {count - limit:,} more")
    if not any(changes["counts"].values()):
        write("No concept, label or link differs.")
