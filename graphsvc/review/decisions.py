"""What the log's entries come to: the decision in force on each finding, and the muted kinds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from graphsvc.model.edit import Edit
from graphsvc.review.log import Entry
from graphsvc.review.wording import in_words

STATES = ("open", "accepted", "rejected", "later", "done")
VERBS = {"accept": "accepted", "reject": "rejected", "later": "later", "open": "open"}


@dataclass(frozen=True)
class Decision:
    """The fields are stored: a new one needs a default."""

    key: str
    state: str  # never "done", which depends on the thesaurus that is loaded
    #: Enough of the finding to stand when no plugin reports it any more.
    finding: dict[str, Any]
    kind: dict[str, str]
    labels: dict[str, str]  # by URI, as they were then
    release: str  # the checksum of the thesaurus then
    choices: dict[str, str] = field(default_factory=dict)
    edit: dict[str, Any] | None = None  # if accepted: with every choice made
    note: str = ""
    time: str = ""
    by: str = ""

    @property
    def change(self) -> Edit | None:
        return Edit.from_json(self.edit) if self.edit else None

    @property
    def in_words(self) -> str:
        return in_words(self.change, lambda uri: self.labels.get(uri, uri)) if self.change else ""


class Standing:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.undone = {entry["undoes"] for entry in entries if entry["action"] == "undo"}
        #: By key. The accepted ones are in the order in which their edits are made.
        self.decisions: dict[str, Decision] = {}
        self.muted: set[str] = set()
        #: By key, what imported sheets said against the decision in force then.
        self.objections: dict[str, list[str]] = {}
        for entry in self.in_force():
            if entry["action"] in ("mute", "unmute"):
                kinds = set(entry["kinds"])
                self.muted = self.muted | kinds if entry["action"] == "mute" else self.muted - kinds
            for fields in entry.get("decisions", ()):
                put(self.decisions, Decision(**fields, time=entry["time"]))
            for key, words in entry.get("objections", ()):
                self.objections.setdefault(key, []).append(words)

    def in_force(self) -> list[Entry]:
        return [e for e in self.entries if e["action"] != "undo" and e["id"] not in self.undone]

    def minted(self) -> dict[str, str]:
        """Every address ever given to a new concept, undone or not, with its finding's key."""
        return {
            step.arguments["uri"]: fields["key"]
            for entry in self.entries
            for fields in entry.get("decisions", ())
            if fields["edit"] and fields["edit"]["action"] in ("add", "together")
            for edit in [Edit.from_json(fields["edit"])]
            for step in edit.parts() or [edit]
            if step.action == "add"
        }


def put(decisions: dict[str, Decision], new: Decision) -> None:
    """A new note leaves an edit where it stands in the order; another edit goes last."""
    if new.key in decisions and decisions[new.key].edit != new.edit:
        del decisions[new.key]
    decisions[new.key] = new
