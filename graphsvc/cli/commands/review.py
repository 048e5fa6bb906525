from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import json_option, plugins_dir_option, project_argument
from graphsvc.cli.reviews import write_finding, write_kinds, write_release
from graphsvc.cli.terminal import write, write_json

SHOWN_FINDINGS = 20


@click.command("review")
@project_argument
@click.option("--kind", metavar="KIND", help="List the findings of this kind.")
@click.option(
    "--state", metavar="STATE", help="List those that are open, accepted, rejected, later or done."
)
@click.option("--concept", metavar="LABEL", help="List those on this concept.")
@click.option(
    "--limit", type=click.IntRange(0), metavar="N", help="Findings to list: 20, or with --json all."
)
@click.option("--history", is_flag=True, help="List what was decided, the latest first.")
@click.option("--release", is_flag=True, help="Show what the last new release changed.")
@json_option
@plugins_dir_option
def command(
    project: Path, limit: int | None, history: bool, release: bool, as_json: bool, **wanted: Any
) -> None:
    """List a project's findings, and what was decided."""
    from graphsvc.project.store import FolderStore
    from graphsvc.review import history as past

    review = FolderStore(project).review()
    if limit is None and not as_json:
        limit = SHOWN_FINDINGS
    if history:
        actions = past.history(review)[:limit]
        write_json({"history": actions}) if as_json else _write_history(actions)
        return
    listing = review.listing(**wanted, limit=limit)
    if as_json:
        write_json(listing)
    elif release:
        write_release(listing["release"], limit or 0)
    elif any(wanted.values()):
        write_kinds([line for line in listing["kinds"] if line["name"] == wanted["kind"]], True)
        for finding in listing["findings"]:
            write_finding(finding)
        if more := listing["total"] - len(listing["findings"]):
            write(f"and {more:,} more; --limit N lists them")
        write(
            f"To decide: graphsvc decide {project} accept|reject|later KEY"
            if listing["total"]
            else "None."
        )
    elif listing["kinds"]:
        write_kinds(listing["kinds"])
        write(f"To list one kind: graphsvc review {project} --kind {listing['kinds'][0]['name']}")
    elif review.graph.findings:
        write("The checks and the advice found nothing.")
    else:
        write(f"No findings yet. With a thesaurus loaded, run: graphsvc analyze -o {project}")


def _write_history(actions: list[dict[str, Any]]) -> None:
    for action in actions:
        remarks = [action["by"], action["note"], "undone" * action["undone"]]
        write(f"{action['time']}  {action['what']}" + "".join(f" [{r}]" for r in remarks if r))
    if not actions:
        write("Nothing is decided yet.")
