"""The source with the accepted edits made, kept in step with the decisions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from graphsvc.environment.garbage import collection_paused
from graphsvc.errors import InputError
from graphsvc.model.edit import Edit
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.review.decisions import Decision
from graphsvc.review.editing.editor import Editor, Refused
from graphsvc.review.editing.habits import LITERAL_FORM, Habits
from graphsvc.review.editing.statements import Source

_CONCEPT_ARGUMENTS = ("concept", "target", "parent", "successor", "uri")


class Corrections:
    def __init__(self, thesaurus: Thesaurus) -> None:
        with collection_paused():
            habits = Habits(Source(thesaurus))
        self.loaded, self.editor = Editor(habits), Editor(habits)
        #: The accepted decisions that the loaded thesaurus holds already.
        self.done: set[str] = set()
        #: Those whose edit cannot be made, with the reason.
        self.conflicts: dict[str, str] = {}
        self._followed: list[tuple[Decision, int]] = []  # each with the journal's length before it
        self._made: dict[str, dict[str, tuple[Decision, Edit]]] = defaultdict(dict)  # by concept
        # Only by the concept that an edit changes: a parent would gather thousands to check.
        self._changed: dict[str, dict[str, tuple[Decision, Edit]]] = defaultdict(dict)
        self._aliases: dict[str, dict[str, str]] = {}  # by key: our address, and the editors'

    def follow(self, accepted: Iterable[Decision]) -> None:
        """Only what lies past the first difference from the last call is made again."""
        wanted = [decision for decision in accepted if decision.edit]
        kept = 0
        for (known, _), decision in zip(self._followed, wanted, strict=False):
            if (known.key, known.edit) != (decision.key, decision.edit):
                break
            kept += 1
        while len(self._followed) > kept:
            self.drop_last()
        for decision in wanted[kept:]:
            self.add(decision)

    def add(self, decision: Decision) -> None:
        start = len(self.editor.draft.journal)
        self._followed.append((decision, start))
        edit = self._edit_of(decision)
        try:
            if self.loaded.holds(edit):
                self.done.add(decision.key)
                self._note_aliases(decision.key, edit)
                # An edit accepted earlier may have undone in the draft what the source holds.
                if self.editor.holds(edit):
                    return
                self.done.discard(decision.key)
            self.editor.make(edit)
            self._require_others_hold(start)
            if not self.editor.holds(edit):
                raise Refused("the thesaurus has changed, so that it would have no effect")
        except InputError as refusal:
            self.editor.draft.take_back(start)
            self.conflicts[decision.key] = str(refusal).rstrip(".") + self._culprit(refusal, edit)
            return
        for concept in concepts_of(edit):
            self._made[concept][decision.key] = decision, edit
        for step in edit.parts() or [edit]:
            if concept := step.arguments.get("concept") or step.arguments.get("uri", ""):
                self._changed[concept][decision.key] = decision, edit

    def drop_last(self) -> None:
        decision, start = self._followed.pop()
        self.editor.draft.take_back(start)
        for concept in concepts_of(self._edit_of(decision)):
            self._made[concept].pop(decision.key, None)
            self._changed[concept].pop(decision.key, None)
        self.done.discard(decision.key)
        self.conflicts.pop(decision.key, None)
        self._aliases.pop(decision.key, None)

    def address_of(self, uri: str) -> str:
        """The editors may have given an accepted concept another address."""
        return next((known[uri] for known in self._aliases.values() if uri in known), uri)

    def _edit_of(self, decision: Decision) -> Edit:
        def renamed(fields: Mapping[str, Any]) -> dict[str, Any]:
            names = (name for name in _CONCEPT_ARGUMENTS[:-1] if name in fields)
            steps = {"steps": list(map(renamed, fields["steps"]))} if "steps" in fields else {}
            return {**fields, **{name: self.address_of(fields[name]) for name in names}, **steps}

        return Edit.from_json(renamed(decision.edit or {}))

    def _note_aliases(self, key: str, edit: Edit) -> None:
        for step in edit.parts() or [edit]:
            if step.action == "add":
                label, language, uri = (step.arguments[n] for n in ("label", "language", "uri"))
                if (theirs := self.loaded.with_label(label, language, uri)) != uri and theirs:
                    self._aliases.setdefault(key, {})[uri] = theirs

    def _require_others_hold(self, start: int) -> None:
        draft = self.editor.draft
        touched = [part for each, _ in draft.journal[start:] for part in (each[0], each[2])]
        touched += [  # a SKOS-XL label's text belongs to its concept
            link.subject
            for each, _ in draft.journal[start:]
            if each.predicate == LITERAL_FORM
            for link in draft.towards(each.subject)
        ]
        touched += [  # what was said of a retired concept now rests on its successor
            old
            for uri in dict.fromkeys(touched)
            if type(uri) is str
            for old in self.editor.links.forerunners(uri)
        ]
        others = {key: made for uri in touched for key, made in self._changed.get(uri, {}).items()}
        for decision, edit in others.values():
            if not self.editor.holds(edit):
                raise Refused(f"it contradicts {self._named(decision)}")

    def _culprit(self, refusal: InputError, edit: Edit) -> str:
        """Where the edit would be fine in the loaded thesaurus, the accepted ones beside it."""
        beside = {
            key: made[0] for uri in concepts_of(edit) for key, made in self._made[uri].items()
        }
        if not beside or "contradicts" in str(refusal):
            return ""
        try:
            self.loaded.make(edit)
        except InputError:
            return ""
        self.loaded.draft.take_back(0)
        return ", given " + " and ".join(map(self._named, list(beside.values())[-2:]))

    def _named(self, decision: Decision) -> str:
        return f"the accepted decision {decision.key} ({decision.in_words})"


def concepts_of(edit: Edit) -> list[str]:
    steps = edit.parts() or [edit]
    given = (step.arguments.get(name) for step in steps for name in _CONCEPT_ARGUMENTS)
    old = (step.arguments.get("old") for step in steps if step.action == "move")
    left = (uri for uris in old if isinstance(uris, list) for uri in uris)
    return [uri for uri in (*given, *left) if uri]
