"""Findings, decisions and releases in words."""

from typing import Any

from graphsvc.cli.terminal import write


def write_kinds(lines: list[dict[str, Any]], with_note: bool = False) -> None:
    for line in lines:
        counts = ", ".join(
            f"{n:,} {state}" for state, n in line["counts"].items() if n or state == "open"
        )
        write(
            f"{line['level']}: {line['title']} ({line['name']}): {counts}"
            + ", muted" * line["muted"]
        )
        if not line["muted"]:
            write(f"  {line['why']} {line['habit']}".rstrip())
        if with_note and line["note"]:
            write(f"  {line['note']}")


def write_habits(lines: list[dict[str, Any]], project: object) -> None:
    habits = [line for line in lines if line["habit"] and not line["muted"]]
    if habits:
        listed = ", ".join(f"{line['name']} ({line['counts']['open']:,})" for line in habits)
        write(f"  Likely habits of this thesaurus, not slips: {listed}.")
        write(f"  To hide one: graphsvc decide {project} mute {habits[0]['name']}")


def write_finding(finding: dict[str, Any]) -> None:
    marks = [finding["state"], "new" * finding["new"], finding["by"]]
    write(f"{finding['key']} [{', '.join(filter(None, marks))}]")
    write(f"  {finding['reason']}")
    if finding["made"]:
        write(f"  Edit: {finding['change']}")
    else:
        _write_remedies(finding["remedies"])
    if finding["conflict"]:
        write(f"  It cannot be made in this release, as {finding['conflict']}.")
    if finding["note"]:
        write(f"  Note: {finding['note']}")
    for objection in finding["objections"]:
        write(f"  In a colleague's sheet: {objection}")


def _write_remedies(remedies: list[list[Any]]) -> None:
    from graphsvc.review.wording import sentence

    for number, parts in enumerate(remedies, 1):
        write(
            f"  {'Accepting' if number == 1 else f'Or --choose remedy={number}'}: {sentence(parts)}"
        )
        for part in parts:
            if isinstance(part, dict) and (others := part["options"][1:]):
                write(f"    or --choose {part['name']}= " + " | ".join(o["label"] for o in others))


def write_release(release: dict[str, Any] | None, examples: int) -> None:
    if release is None:
        write("No new release has been loaded. Load one with --replace-thesaurus.")
        return
    write(f"New release: {', '.join(release['from'])} became {', '.join(release['to'])}")
    for change in release["changes"]:
        write(f"  {change['title']}: {change['count']:,}")
        for example in change["examples"][:examples]:
            write(f"    {example}")
    if not release["changes"]:
        write("  No concept, label or link differs.")
    for each in release["sets"]:
        write(
            f"  {each['set']}: {each['before']:,} annotations on concepts in use, "
            f"now {each['after']:,}"
        )
    for each in release["findings"]:
        write(f"  {each['title']}: {each['new']:,} new, {each['gone']:,} gone")
