from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import json_option, plugins_dir_option, project_argument
from graphsvc.cli.terminal import say, write, write_json
from graphsvc.errors import Conflict

ACTIONS = ("accept", "reject", "later", "open", "mute", "unmute", "propose", "import", "undo")
SHOWN = 10


@click.command("decide")
@project_argument
@click.argument("action", type=click.Choice(ACTIONS), metavar="ACTION")
@click.argument("targets", nargs=-1, metavar="[KEY_OR_KIND]...")
@click.option("--note", metavar="TEXT", help="Why, for the committee and for later.")
@click.option(
    "--choose",
    metavar="NAME=VALUE",
    multiple=True,
    help="Another parent, successor, label, uri or remedy than the first offered.",
)
@click.option("--by", metavar="NAME", default="", envvar="GRAPHSVC_USER", help="Who decides.")
@json_option
@plugins_dir_option
def command(
    project: Path,
    action: str,
    targets: tuple[str, ...],
    note: str | None,
    choose: tuple[str, ...],
    by: str,
    as_json: bool,
) -> None:
    """Decide on the findings that 'graphsvc review' lists.

    \b
    accept|reject|later|open KEY_OR_KIND...
    mute|unmute KIND...    hide a kind's open findings, or show them again
    propose EDIT           your own link, unlink, move, label, unlabel, add or retire:
                           propose move --choose concept=Rafts --choose parent=Boats
    import FILE            the decisions of a mailed report's sheet
    undo                   take back the last action
    """
    from graphsvc.plugin.parameters import parse_assignments
    from graphsvc.project.store import FolderStore
    from graphsvc.review import deciding

    needed = {"undo": "nothing more", "import": "one FILE", "propose": "one EDIT"}.get(action)
    if needed and len(targets) != (action != "undo"):
        raise click.UsageError(f"'{action}' takes {needed}.")
    choices = {name: str(value) for name, value in parse_assignments(choose).items()}
    review = FolderStore(project).review()
    if action == "undo":
        outcome = deciding.undo(review, by=by)
    elif action == "import":
        from graphsvc.review.importing import import_sheet

        outcome = import_sheet(review, Path(targets[0]), by)
    elif action == "propose":
        outcome = deciding.propose(review, targets[0], choices, note, by)
    else:
        outcome = deciding.decide(review, action, targets, choices, note, by)
    if as_json:
        write_json(outcome)
    elif action in ("undo", "mute", "unmute"):
        write(f"Undone: {outcome['undone']}" if action == "undo" else f"{action.title()}d.")
    else:
        _write_outcome(outcome)
    if outcome.get("refused") and not outcome["decided"] and action != "import":
        raise Conflict("Every edit was refused, so nothing was decided.")


def _write_outcome(outcome: dict[str, Any]) -> None:
    decided = outcome["decided"]
    for each in decided[:SHOWN]:
        write(f"{each['state']} {each['key']}  {each['change']}".rstrip())
    if len(decided) > SHOWN:
        write(f"and {len(decided) - SHOWN:,} more")
    for each in outcome.get("disagreements", ()):
        write(f"Disagreement, line {each['line']}, {each['key']}: {each['reason']}")
    for each in outcome["refused"]:
        place = f"line {each['line']}, " if "line" in each else ""
        say(f"Left as it was: {place}{each['key']}: {each['reason']}", "yellow")
    counts = {
        "Saved": len(decided),
        "already so": outcome.get("unchanged"),
        "refused": len(outcome["refused"]),
        "disagreements, left as the project had them": len(outcome.get("disagreements", ())),
    }
    write("; ".join(f"{what}: {n:,}" for what, n in counts.items() if n or what == "Saved") + ".")
