"""Making an edit in a draft, and telling whether a draft holds one."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from graphsvc.errors import InputError
from graphsvc.model.edit import Edit
from graphsvc.reading.rdf.terms import SKOS, TYPE
from graphsvc.review.editing.habits import INVERSES, REPLACED_BY, TURNED, Habits, commonest
from graphsvc.review.editing.integrity import Integrity
from graphsvc.review.editing.labels import Labels, literal
from graphsvc.review.editing.links import IN_SCHEME, Links
from graphsvc.review.editing.retiring import retire
from graphsvc.review.editing.statements import Draft, Statement

MEMBER = SKOS + "member"
MOST_MODELS = 200  # enough to tell what is usual


class Refused(InputError):
    """An edit that cannot be made. The message is a clause that names the conflict."""


class Editor:
    """Edits come with every choice made, and with the language, old parents and URI filled in."""

    def __init__(self, habits: Habits) -> None:
        self.draft, self.habits = Draft(habits.source), habits
        self.links = Links(self.draft, habits)
        self.labels = Labels(self.links)
        self._thesaurus = habits.source.thesaurus

    def name(self, uri: str) -> str:
        if (concept := self._thesaurus.by_uri.get(uri)) is not None:
            return f"'{self._thesaurus.names[concept]}'"
        return next((f"'{label.text}'" for label in self.labels.of(uri)), f"<{uri}>")

    def make(self, edit: Edit) -> None:
        """All of it or, if it is refused, nothing."""
        start = len(self.draft.journal)
        try:
            for step in edit.parts() or [edit]:
                getattr(self, f"_{step.action}")(**step.arguments)
            added = [each for each, is_added in self.draft.journal[start:] if is_added]
            integrity = Integrity(self.links, self.labels, added)
            if errors := integrity.errors(self.name):
                changes = self.draft.take_back(start)
                known = integrity.errors(self.name)
                self.draft.redo(changes)
                for key in (key for key in errors if key not in known):
                    raise Refused(errors[key])
        except InputError:
            self.draft.take_back(start)
            raise

    def holds(self, edit: Edit) -> bool:
        """What was added to a concept still holds once a successor has taken it over."""
        links, given = self.links, edit.arguments
        concept, target = given.get("concept", ""), given.get("target", "")
        match edit.action:
            case "together":
                return all(map(self.holds, edit.parts()))
            case "link":
                return self._is_linked(concept, given["relation"], target)
            case "unlink":
                return target not in links.of(concept, given["relation"])
            case "invert":
                return not self._unreturned(concept, given["relation"], target)
            case "move":
                left = set(given["old"]) - {given["parent"]}
                is_there = self._is_under(concept, given["parent"])
                return is_there and not left.intersection(links.parents(concept))
            case "label":
                text, language = given["label"], given["language"]
                labels = [each for each in self.labels.of(concept) if each.language == language]
                kinds = {each.kind for each in labels if each.text == text}
                preferred = {each.text for each in labels if each.kind == "pref"}
                is_old_gone = all(
                    each.text != given.get("old") or each.text == text for each in labels
                )
                is_alone = given["kind"] != "pref" or len(preferred) == 1
                return kinds == {given["kind"]} and is_old_gone and is_alone
            case "unlabel":
                blanks = self.labels.blank_titles(concept) if not given["label"] else []
                return not blanks and not self._labels_to_remove(**given)
            case "tag":
                return not self.labels.untagged(concept)
            case "add":
                return self.with_label(given["label"], given["language"], given["uri"]) is not None
            case "retire":
                return given["successor"] in links.heirs(concept)[1:]
            case "rename":
                return not self.draft.using(given["term"]) and not self.draft.towards(given["term"])
        return False

    def with_label(self, text: str, language: str, likely: str = "") -> str | None:
        """The concept in use that has this preferred label, in any case; or the `likely` one."""
        added = (each.subject for each in self.draft.added if type(each.value) is not str)
        for uri in (likely, *self._by_preferred.get(text.casefold(), ()), *dict.fromkeys(added)):
            for label in self.labels.of(uri):
                is_same = label.text.casefold() == text.casefold() and label.kind == "pref"
                is_live = uri == likely or not self.links.is_deprecated(uri)
                if is_same and label.language == language and is_live:
                    return uri
        return None

    @cached_property
    def _by_preferred(self) -> dict[str, list[str]]:
        table, found = self._thesaurus.labels, {}  # type: ignore[var-annotated]
        for concept, kind, text in zip(
            table.concepts.tolist(), table.kinds, table.texts, strict=True
        ):
            if kind == "pref":
                found.setdefault(text.casefold(), []).append(self._thesaurus.uris[concept])
        return found

    def _is_linked(self, concept: str, relation: str, target: str) -> bool:
        targets = set(self.links.heirs(target))
        return any(
            targets.intersection(self.links.of(at, relation)) for at in self.links.heirs(concept)
        )

    def _is_under(self, concept: str, parent: str) -> bool:
        return (
            self._is_linked(concept, "broader", parent)
            if parent
            else not self.links.parents(concept)
        )

    def _require(self, *concepts: str, in_use: bool = True) -> None:
        for concept in filter(None, concepts):
            if not self.draft.about(concept) and not self.draft.towards(concept):
                raise Refused(f"the thesaurus has no concept <{concept}>")
            if in_use and self.links.is_deprecated(concept):
                heirs = ", ".join(map(self.name, self.links.of(concept, REPLACED_BY)))
                raise Refused(f"{self.name(concept)} is retired" + (heirs and f" into {heirs}"))

    def _changing_link(self, change: Callable[..., None], *link: str) -> None:
        concept, relation, target = link
        lower = {"broader": [concept], "narrower": [target]}.get(relation, [])
        with self.links.rehanging(*lower):
            change(*link)

    def _link(self, concept: str, relation: str, target: str) -> None:
        self._require(concept, "" if relation.endswith("Match") else target)
        self._changing_link(self.links.link, concept, relation, target)

    def _unlink(self, concept: str, relation: str, target: str) -> None:
        self._changing_link(self.links.unlink, concept, relation, target)

    def _unreturned(self, concept: str, relation: str, target: str) -> list[Statement]:
        """The link's statements, if none stands at its other end."""
        stated = [each for end, each in self.links.stating(concept, relation) if end == target]
        return [] if any(each.subject == target for each in stated) else stated

    def _invert(self, concept: str, relation: str, target: str) -> None:
        inverse = SKOS + (TURNED.get(relation) or INVERSES.get(relation, relation))
        for each in self._unreturned(concept, relation, target)[:1]:
            self.draft.add(Statement(target, inverse, concept, each.graph))

    def _move(self, concept: str, parent: str, old: Sequence[str]) -> None:
        self._require(concept, parent)
        with self.links.rehanging(concept):
            for other in old:
                if other != parent:
                    self.links.unlink(concept, "broader", other)
            if parent:
                self.links.link(concept, "broader", parent)

    def _label(self, concept: str, label: str, kind: str, language: str, old: str = "") -> None:
        self._require(concept, in_use=not old and kind != "pref")
        is_new = not self.labels.kinds_of(concept, label, language)
        for each in self.labels.of(concept) if old and old != label else ():
            if each[1:3] == (old, language):
                self.labels.reword(each, label) if is_new else self.labels.remove(each)
        if kind != "pref" and self.labels.kinds_of(concept, label, language) == {"pref"}:
            raise Refused(f"'{label}' is the preferred label of {self.name(concept)}")
        self.labels.put(concept, kind, label, language)

    def _labels_to_remove(self, concept: str, label: str, kind: str, language: str) -> list[Any]:
        return [
            each
            for each in self.labels.of(concept)
            if (each[:3] == (kind, label, language) if label else not each.text.strip())
        ]

    def _unlabel(self, concept: str, label: str, kind: str, language: str) -> None:
        for each in self._labels_to_remove(concept, label, kind, language):
            self.labels.remove(each)
        self.draft.remove(self.labels.blank_titles(concept) if not label else ())

    def _tag(self, concept: str, language: str) -> None:
        for each in self.labels.untagged(concept):
            self.labels.restate(each, literal(each.value.value, language))

    def _add(self, label: str, parent: str, language: str, uri: str) -> None:
        self._require(parent)
        if self.draft.about(uri) or self.draft.towards(uri):
            raise Refused(f"the address <{uri}> belongs to {self.name(uri)}")
        if self.with_label(label, language) is not None:
            raise Refused(f"a concept is called '{label}' already")
        models = self.models_for(parent)
        types = commonest(tuple(sorted(self.habits.types_of(each))) for each in models)
        for kind in types or [SKOS + "Concept"]:
            self.links.state(uri, TYPE, kind, near=models[0])
        self.labels.put(uri, "pref", label, language)
        schemes = commonest(tuple(self.links.schemes(each)) for each in models)
        if parent:
            schemes = schemes or tuple(self.links.schemes(parent))
        if any(self.draft.about(each, (IN_SCHEME,)) for each in models):
            for scheme in schemes:
                self.links.state(uri, IN_SCHEME, scheme)
        if parent:
            with self.links.rehanging(uri):
                self.links.link(uri, "broader", parent)
            self._join_groups(uri, parent, models)
        else:
            self.links.make_top(uri, schemes)

    def _join_groups(self, uri: str, parent: str, models: list[str]) -> None:
        """Those that hold both its parent and most of its siblings, as a microthesaurus does."""
        for held in self.draft.towards(parent, (MEMBER,)):
            groups = (each for model in models for each in self.draft.towards(model, (MEMBER,)))
            if 2 * sum(each.subject == held.subject for each in groups) > len(models):
                self.draft.add(Statement(held.subject, MEMBER, uri, held.graph))

    def models_for(self, parent: str) -> list[str]:
        """What a new concept takes after: its siblings, else its parent, else the top concepts."""
        known = self._thesaurus.by_uri
        if parent:
            near = [each for each in self.links.children(parent) if each in known]
            near = (
                near or [each for each in (parent, *self.links.above(parent)) if each in known][:1]
            )
            if near:
                return near
        children = set(self._thesaurus.broader[:, 0].tolist())
        in_use = (~self._thesaurus.deprecated).nonzero()[0].tolist() or [0]
        tops = [each for each in in_use if each not in children] or in_use
        return [self._thesaurus.uris[each] for each in tops[:MOST_MODELS]]

    def _retire(self, concept: str, successor: str) -> None:
        self._require(concept, in_use=False)
        if concept == successor:
            raise Refused(f"{self.name(concept)} cannot be its own successor")
        self._require(successor)
        if (heirs := self.links.of(concept, REPLACED_BY)) and successor not in heirs:
            raise Refused(f"{self.name(concept)} is retired into {self.name(heirs[0])} already")
        retire(self.links, self.labels, concept, successor)

    def _rename(self, term: str, into: str) -> None:
        used = list(dict.fromkeys([*self.draft.using(term), *self.draft.towards(term)]))
        self.draft.remove(used)
        for each in used:
            self.draft.add(Statement(*(into if part == term else part for part in each)))
