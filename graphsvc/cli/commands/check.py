import sys
from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import json_option, plugins_dir_option, reading_options, working_on
from graphsvc.cli.terminal import write, write_json

SEVERITIES = ("error", "warning", "info")
FOUND_ERRORS = 1


@click.command("check")
@click.argument("thesaurus", nargs=-1, required=True)
@click.option("--checks", "--only", metavar="NAME,NAME", multiple=True, help="Run only these.")
@click.option("--skip", metavar="NAME,NAME", multiple=True, help="Leave these out.")
@click.option(
    "--fail-on", type=click.Choice([*SEVERITIES, "never"]), default="error", show_default=True,
    help="The mildest finding that gives exit status 1.",
)  # fmt: skip
@click.option(
    "--limit",
    type=click.IntRange(0),
    metavar="N",
    help="Findings to list for each check: 5, or with --json all.",
)
@click.option("--csv", "table", metavar="FILE", help="Also write every finding to a spreadsheet.")
@click.option(
    "--baseline", metavar="OLD", multiple=True,
    help="An earlier release: report, and fail on, only what is new since.",
)  # fmt: skip
@json_option
@reading_options("thesaurus")
@plugins_dir_option
def command(
    thesaurus: tuple[str, ...],
    checks: tuple[str, ...],
    skip: tuple[str, ...],
    fail_on: str,
    limit: int | None,
    table: str | None,
    baseline: tuple[str, ...],
    as_json: bool,
    **options: Any,
) -> None:
    """Check a thesaurus. The exit status is 1 if it has errors."""
    from graphsvc.exports.lists import findings_table
    from graphsvc.project.protection import require_free
    from graphsvc.review.triage import habit
    from graphsvc.storage.atomic import replacing

    chosen, skipped = (" ".join(names).replace(",", " ").split() for names in (checks, skip))

    def checked(files: tuple[str, ...]) -> tuple[Any, dict[str, Any]]:
        with working_on(None) as project:
            project.load(files, **options)
            result = project.run("quality", checks=chosen, skip=skipped, limit=None).result
        return project.graph, result

    known: set[str] = set()
    if baseline:
        old = checked(baseline)[1]["checks"].values()
        known = {finding["key"] for check in old for finding in check["findings"]}
    graph, result = checked(thesaurus)
    found = {
        name: check | {"count": len(new), "findings": new}
        for name, check in result["checks"].items()
        for new in [[finding for finding in check["findings"] if finding["key"] not in known]]
    }
    if table:
        require_free(graph, Path(table))
        with replacing(Path(table)) as file:
            file.writelines(findings_table(graph, known))
    if as_json:
        write_json(
            {
                "checks": {
                    name: check | {"findings": check["findings"][:limit]}
                    for name, check in found.items()
                }
            }
        )
    else:
        habits = {} if baseline else {name: habit(graph, graph.findings[name]) for name in found}
        _write_findings(found, habits, limit)
        totals = (sum(c["count"] for c in found.values() if c["severity"] == s) for s in SEVERITIES)
        new_since = "New since the baseline: errors: {:,}; warnings: {:,}; for information: {:,}."
        write(new_since.format(*totals) if baseline else result["summary"])
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1] if fail_on in SEVERITIES else ()
    if any(check["count"] and check["severity"] in failing for check in found.values()):
        sys.exit(FOUND_ERRORS)


def _write_findings(checks: dict[str, Any], habits: dict[str, str], asked: int | None) -> None:
    for name, check in sorted(
        checks.items(), key=lambda item: SEVERITIES.index(item[1]["severity"])
    ):
        if check["count"]:
            write(f"{check['severity']}: {name} ({check['count']:,})")
            limit = asked if asked is not None else 1 if habits.get(name) else 5
            if habits.get(name):
                write(f"  {habits[name]} --skip {name} leaves it out.")
            for finding in check["findings"][:limit]:
                write(f"  {finding['message']}")
            if check["count"] > limit:
                write(f"  and {check['count'] - limit:,} more; --csv FILE lists all")
    if passed := [name for name, check in checks.items() if not check["count"]]:
        write(f"Nothing found by: {', '.join(passed)}")
