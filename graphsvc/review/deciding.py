"""Checking decisions and adding them to the log. One action is one entry, and one undo."""

import json
import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from graphsvc.errors import Conflict, InputError, NotFound, unknown_name
from graphsvc.model.edit import Edit
from graphsvc.model.findings import Finding, kind_of_key
from graphsvc.review import wording
from graphsvc.review.choosing import Chooser
from graphsvc.review.corrections import concepts_of
from graphsvc.review.decisions import VERBS, Decision, Standing, put
from graphsvc.review.history import entry_in_words
from graphsvc.review.log import Entry
from graphsvc.review.review import PROPOSAL, Review

LONGEST_NOTE = 10_000  # well within a spreadsheet's cell
Outcome = dict[str, Any]


class Batch:
    """Decisions that are checked one after another, and saved as one."""

    def __init__(self, review: Review) -> None:
        self.review = review
        self.made: dict[str, Decision] = {}
        self.objections: list[tuple[str, str]] = []  # key, words
        self.entry: Entry | None = None
        self._decisions = dict(review.standing.decisions)

    def decide(
        self,
        finding: Finding,
        state: str,
        choices: Mapping[str, str] | None = None,
        note: str | None = None,
        by: str = "",
    ) -> None:
        """A note of None keeps the earlier one. Accepting again keeps the earlier choices."""
        review, key = self.review, finding.key
        if len(note or "") + len(by) > LONGEST_NOTE:
            raise InputError(f"A note may have up to {LONGEST_NOTE:,} characters.")
        if choices and (state != "accepted" or finding.edit is None):
            raise InputError(f"{key}: there is nothing to choose, as no edit is accepted.")
        earlier, kind = self._decisions.get(key), self._kinds.get(finding.kind, PROPOSAL)
        decision = Decision(
            key=key,
            state=state,
            finding=finding.describe(),
            kind={name: getattr(kind, name) for name in ("name", "title", "why", "level")},
            labels={uri: review.label(uri) for uri in finding.concepts},
            release=review.release,
            choices=dict(choices or {}),
            note=earlier.note if note is None and earlier else note or "",
            by=by,
        )
        had_edit = earlier is not None and earlier.edit is not None
        is_same = had_edit and state == "accepted" and key not in review.corrections.conflicts
        if earlier and is_same and (not choices or choices == earlier.choices):
            decision = replace(earlier, note=decision.note, by=by)
        elif had_edit or (state == "accepted" and finding.edit):
            decision = self._with_edit(decision, finding.edit if state == "accepted" else None)
        put(self._decisions, decision)
        self.made[key] = decision

    def proposal(self, action: str, given: Mapping[str, str]) -> Finding:
        review = self.review
        if not review.graph.thesaurus.sources:
            raise Conflict("There is no thesaurus to edit. Load one.")
        edit = self._chooser.proposal(action, given)
        return Finding(
            kind=PROPOSAL.name,
            concepts=list(dict.fromkeys(concepts_of(edit))),
            about=[json.dumps(edit.as_json(), sort_keys=True)],
            reason=wording.in_words(edit, review.label) + ".",
            edit=edit,
        )

    def _with_edit(self, decision: Decision, offered: Edit | None) -> Decision:
        """Leaves the corrections with this decision made, or as they were."""
        review, key = self.review, decision.key
        corrections, was_made = review.corrections, key in self._decisions
        known = set(corrections.conflicts)
        try:
            if was_made:
                others = {name: each for name, each in self._decisions.items() if name != key}
                corrections.follow(review.to_be_made(others))
                _require_no_new_conflict(review, known, others, f"{key} cannot be changed")
            if offered is None:
                return decision
            edit = self._chooser.settled(key, offered, decision.choices)
            labels = {uri: review.label(uri) for uri in concepts_of(edit)}
            for step in edit.parts() or [edit]:
                if step.action == "add":
                    labels[step.arguments["uri"]] = step.arguments["label"]
            decision = replace(decision, edit=edit.as_json(), labels=decision.labels | labels)
            corrections.add(decision)
            conflict = corrections.conflicts.get(key)
            if key in corrections.done and decision.kind["name"] == PROPOSAL.name:
                conflict = "the thesaurus is like that already"
            if conflict:
                corrections.drop_last()
                raise Conflict(f"{decision.in_words}: refused, as {conflict}.")
        except InputError:
            if was_made:
                corrections.follow(review.to_be_made(self._decisions))
            raise
        return decision

    @cached_property
    def _kinds(self) -> dict[str, Any]:
        return self.review.kinds()

    @cached_property
    def _chooser(self) -> Chooser:
        return Chooser(self.review.graph, self.review.corrections.editor, self.review.standing)


@contextmanager
def batch(review: Review, action: str) -> Iterator[Batch]:
    with _changing(review):
        pending = Batch(review)
        yield pending
        if pending.made or pending.objections:
            decisions = [
                {name: value for name, value in asdict(each).items() if name != "time"}
                for each in pending.made.values()
            ]
            objections = {"objections": pending.objections} if pending.objections else {}
            pending.entry = _append(review, action, decisions=decisions, **objections)


def decide(
    review: Review,
    verb: str,
    targets: Sequence[str],
    choices: Mapping[str, str] | None = None,
    note: str | None = None,
    by: str = "",
    expected: str | None = None,
) -> Outcome:
    """Keys are decided all or none. Of a kind, the findings that are refused stay as they were.

    `expected` is the state in which the caller saw the keys.
    """
    if verb in ("mute", "unmute"):
        return _mute(review, targets, verb, by)
    if (state := VERBS.get(verb, verb)) not in VERBS.values():
        raise unknown_name("decision", verb, VERBS)
    if not targets:
        raise InputError(
            "Name a finding by its key, or a whole kind. 'graphsvc review' lists them."
        )
    wanted = ("accepted", "rejected", "later") if state == "open" else ("open", "later")
    refused = []
    if state == "accepted":
        review.prepare_for_edits()  # slow the first time, so before others are kept waiting
    with batch(review, "decide") as pending:
        for target in dict.fromkeys(targets):
            if target not in review.kinds():
                finding = _finding(review, target)
                _require_unchanged(review, target, expected)
                pending.decide(finding, state, choices, note, by)
                continue
            keys = [key for key in review.keys(target) if review.state_of(key) in wanted]
            # Edits are taken back last first, since later ones may rest on them.
            for key in _latest_first(review, keys) if state == "open" else keys:
                if key not in pending.made and review.state_of(key) != state:
                    try:
                        pending.decide(_finding(review, key), state, choices, note, by)
                    except Conflict as conflict:
                        refused.append({"key": key, "reason": str(conflict)})
    return outcome(pending) | {"refused": refused}


def propose(
    review: Review, action: str, given: Mapping[str, str], note: str | None = None, by: str = ""
) -> Outcome:
    """The user's own edit becomes a finding that is accepted."""
    with batch(review, "decide") as pending:
        choices = {"uri": given["uri"]} if given.get("uri") else {}
        pending.decide(pending.proposal(action, given), "accepted", choices, note, by)
    return outcome(pending) | {"refused": []}


def _mute(review: Review, kinds: Sequence[str], verb: str, by: str) -> Outcome:
    with _changing(review):
        for name in kinds or [""]:
            if name not in review.kinds():
                raise unknown_name("kind of finding", name, review.kinds())
        entry = _append(review, verb, kinds=list(kinds), by=by)
    return {"id": entry["id"], "decided": [], "refused": []}


def undo(review: Review, id: str | None = None, by: str = "") -> Outcome:
    """Takes back the last action that is in force, or the one with this id."""
    with _changing(review):
        fitting = [entry for entry in review.standing.in_force() if id in (None, entry["id"])]
        if not fitting:
            raise Conflict("There is nothing to undo." if id is None else "That is undone already.")
        undone = fitting[-1]
        known = set(review.corrections.conflicts) if id else set()
        if id:
            tried = {"id": "", "action": "undo", "undoes": id}
            review.follow(Standing([*review.standing.entries, tried]))
            _require_no_new_conflict(
                review, known, review.standing.decisions, "That cannot be undone"
            )
        entry = _append(review, "undo", undoes=undone["id"], by=by)
    return {
        "id": entry["id"],
        "undone": entry_in_words(review, undone),
        "keys": [each["key"] for each in undone.get("decisions", ())],
    }


def outcome(pending: Batch) -> Outcome:
    review = pending.review
    return {
        "id": pending.entry and pending.entry["id"],
        "decided": [
            {"key": key, "state": review.state_of(key), "change": each.in_words}
            for key, each in pending.made.items()
        ],
    }


@contextmanager
def _changing(review: Review) -> Iterator[None]:
    """Whatever was only tried is forgotten afterwards."""
    review.refresh()
    with review.log.writing():
        review.refresh()
        try:
            yield
        finally:
            review.follow(review.standing)
            review.refresh()


def _append(review: Review, action: str, **fields: Any) -> Entry:
    time = datetime.now(UTC).isoformat(timespec="seconds")
    entry = {"id": secrets.token_hex(6), "time": time, "action": action, **fields}
    review.log.append(entry)
    return entry


def _finding(review: Review, key: str) -> Finding:
    if (finding := review.finding(key)) is not None:
        return finding
    if not review.kinds():
        raise NotFound("The project has no findings yet. Run 'graphsvc analyze' on it.")
    if kind_of_key(key):
        raise NotFound(f"No finding has the key {key}. It may be gone since the last analysis.")
    raise unknown_name("key or kind", key, review.kinds())


def _latest_first(review: Review, keys: list[str]) -> list[str]:
    wanted = set(keys)
    return [key for key in reversed(review.standing.decisions) if key in wanted]


def _require_unchanged(review: Review, key: str, expected: str | None) -> None:
    if expected not in (None, state := review.state_of(key)):
        who = review.standing.decisions[key].by if key in review.standing.decisions else ""
        raise Conflict(
            f"{who or 'Someone else'} has meanwhile set this finding to '{state}'. Look at it "
            "again, and then decide."
        )


def _require_no_new_conflict(
    review: Review, known: set[str], decisions: Mapping[str, Decision], what: str
) -> None:
    for key, reason in review.corrections.conflicts.items():
        if key not in known:
            raise Conflict(
                f"{what}: the accepted decision {key} ({decisions[key].in_words}) "
                f"rests on it, as otherwise {reason}. Reopen that one first."
            )
