"""Decisions from a sheet: the mailed report's, or any table with a key and a decision."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from graphsvc.errors import InputError
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.tables import column_key, open_table
from graphsvc.review.deciding import Batch, batch, outcome
from graphsvc.review.decisions import VERBS
from graphsvc.review.review import PROPOSAL, Review

_COLUMNS = {
    **{name: name for name in ("key", "decision", "note", "choices", "by")},
    **{"state": "decision", "notes": "note", "decidedby": "by"},
}
_STATES = VERBS | {state: state for state in VERBS.values()}
_STATES |= {"done": "accepted", "yes": "accepted", "no": "rejected"}
#: The mark that keeps a text from becoming a formula. Excel keeps it when it saves a CSV.
_GUARD = re.compile(r"^'(?=\s*[=+\-@])")


class Row(NamedTuple):
    line: int
    key: str
    state: str
    choices: dict[str, str]
    note: str
    by: str


def import_sheet(review: Review, file: Path, by: str = "") -> dict[str, Any]:
    """What the project has accepted or rejected stays; a row that differs is listed."""
    rows = [row for source in sources_in(file) for row in _rows(source)]
    lists: dict[str, list[Any]] = {"unchanged": [], "disagreements": [], "refused": []}
    with batch(review, "import") as pending:
        for row in rows:
            try:
                verdict, reason = _take(pending, row._replace(by=row.by or by))
            except InputError as refusal:
                verdict, reason = "refused", str(refusal)
            if verdict:
                lists[verdict].append({"line": row.line, "key": row.key, "reason": reason})
    return outcome(pending) | lists | {"unchanged": len(lists["unchanged"])}


def _take(pending: Batch, row: Row) -> tuple[str, str]:
    review, choices = pending.review, dict(row.choices)
    if row.key.startswith(PROPOSAL.name) and "action" in choices:
        finding: Any = pending.proposal(choices.pop("action"), choices)
        choices = {}
    elif (finding := review.finding(row.key)) is None:
        raise InputError("No finding has this key. The sheet may be of another thesaurus or run.")
    known = pending.made.get(finding.key) or review.standing.decisions.get(finding.key)
    if row.state == "open" and known:  # a note alone
        row, choices = row._replace(state=known.state), {}
    choices = choices if row.state == "accepted" else {}
    if known is None or known.state in ("open", "later"):
        if known and known.state == row.state and row.note in ("", known.note):
            return "unchanged", ""
        pending.decide(finding, row.state, choices, row.note or None, row.by)
        return "", ""
    made = known.edit or {}
    differing = {
        name: value
        for name, value in choices.items()
        if value not in (known.choices.get(name), made.get(name))
        and (name, value) != ("remedy", known.choices.get("remedy", "1"))
    }
    if known.state == row.state and not differing:
        if row.note in known.note:
            return "unchanged", ""
        credited = f"{row.by}: {row.note}" if row.by not in ("", known.by) else row.note
        note = "\n".join(filter(None, [known.note, credited]))
        pending.decide(finding, row.state, None, note, known.by)
        return "", ""
    theirs = row.state + "".join(f", {n}: {review.label(v)}" for n, v in differing.items())
    theirs += f" by {row.by}" * bool(row.by) + f" ({row.note})" * bool(row.note)
    if theirs not in review.standing.objections.get(finding.key, ()):
        pending.objections.append((finding.key, theirs))
    ours = known.state + (f" by {known.by}" if known.by else "")
    what = f"{known.in_words}." if known.in_words else finding.reason
    return "disagreements", f"{what} In the project: {ours}. In the sheet: {theirs}."


def _rows(source: Source) -> Iterator[Row]:
    table = open_table(source, ReadOptions(), lambda name: column_key(name) in _COLUMNS)
    places: dict[str, int] = {}
    for at, name in enumerate(table.names):
        places.setdefault(_COLUMNS.get(column_key(name), ""), at)
    if not {"key", "decision"} <= places.keys():
        raise source.error(
            f"a sheet of decisions needs the columns 'key' and 'decision'. {table.listing()}"
        )
    for line, cells in table.rows():
        cell = {use: _GUARD.sub("", cells[at]) for use, at in places.items()}
        if (state := _STATES.get(cell["decision"].lower() or "open")) is None:
            raise source.error(
                f"'{cell['decision']}' is no decision. Write accept, reject or later, or leave it "
                "blank. Nothing was imported.",
                line,
            )
        if state != "open" or cell.get("note"):
            choices = _choices(cell.get("choices", ""), source, line)
            yield Row(line, cell["key"], state, choices, cell.get("note", ""), cell.get("by", ""))


def _choices(text: str, source: Source, line: int) -> dict[str, str]:
    try:
        if not text or text.startswith("{"):
            return {name: str(value) for name, value in json.loads(text or "{}").items()}
        pairs = [part.split("=", 1) for part in re.split(r"[;\n]\s*(?=\w+\s*=)", text)]
        return {name.strip(): value.strip() for name, value in pairs}
    except ValueError:
        raise source.error(
            "the choices cannot be read. Write them as parent=Banks; label=Central banks. Nothing "
            "was imported.",
            line,
        ) from None
