import sys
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
    as_json: bool,
    **options: Any,
) -> None:
    """Check a thesaurus. The exit status is 1 if it has errors."""
    chosen, skipped = (" ".join(names).replace(",", " ").split() for names in (checks, skip))
    with working_on(None) as project:
        project.load(thesaurus, **options)
        result = project.run("quality", checks=chosen, skip=skipped, limit=None).result
        if table:
            project.export(table, format="findings")
    found = result["checks"]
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
        _write_findings(found, 5 if limit is None else limit)
        write(result["summary"])
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1] if fail_on in SEVERITIES else ()
    if any(check["count"] and check["severity"] in failing for check in found.values()):
        sys.exit(FOUND_ERRORS)


def _write_findings(checks: dict[str, Any], limit: int) -> None:
    for name, check in sorted(
        checks.items(), key=lambda item: SEVERITIES.index(item[1]["severity"])
    ):
        if check["count"]:
            write(f"{check['severity']}: {name} ({check['count']:,})")
            for finding in check["findings"][:limit]:
                write(f"  {finding['message']}")
            if check["count"] > limit:
                write(f"  and {check['count'] - limit:,} more; --csv FILE lists all")
    if passed := [name for name, check in checks.items() if not check["count"]]:
        write(f"Nothing found by: {', '.join(passed)}")
