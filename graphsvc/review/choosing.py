"""From a finding's edit and the editor's choices to an edit that leaves nothing open."""

import inspect
import unicodedata
from collections.abc import Mapping
from typing import Any

from graphsvc.errors import InputError, NotFound, unknown_name
from graphsvc.model.edit import Edit
from graphsvc.model.graph import ConceptGraph
from graphsvc.review.decisions import Standing
from graphsvc.review.editing.editor import Editor
from graphsvc.review.editing.habits import KINDS
from graphsvc.review.editing.labels import literal
from graphsvc.review.editing.minting import is_pattern, minted, pattern_of
from graphsvc.review.wording import CONCEPT_CHOICES, alternatives, choices_of

PROPOSABLE = ("link", "unlink", "move", "label", "unlabel", "add", "retire")
_SAME_NAMES = {"term": "label", "wording": "label"}
#: Siblings show the pattern of their addresses only if there are a few.
FEWEST_EXAMPLES = 5
MOST_EXAMPLES = 2000


class Chooser:
    def __init__(self, graph: ConceptGraph, editor: Editor, standing: Standing) -> None:
        self._graph, self._editor, self._standing = graph, editor, standing
        self._minted: dict[str, str] | None = None

    def settled(self, key: str, edit: Edit, choices: Mapping[str, str]) -> Edit:
        wanted = {_SAME_NAMES.get(name, name): value for name, value in choices.items()}
        remedy = _remedy(alternatives(edit), wanted)
        steps = []
        for step in remedy.parts() or [remedy]:
            own = {name: wanted.pop(name) for name in choices_of(step) if name in wanted}
            steps.append(self._filled(key, step, own))
        return Edit.together(*steps)

    def proposal(self, action: str, given: Mapping[str, str]) -> Edit:
        """A user's own edit, whose concepts may be named by their labels."""
        if action not in PROPOSABLE:
            raise unknown_name("edit", action, PROPOSABLE)
        make = getattr(Edit, action)
        parameters = inspect.signature(make).parameters
        named = {
            _SAME_NAMES.get(name, name): value for name, value in given.items() if name != "uri"
        }
        for name in named.keys() - parameters.keys():
            raise unknown_name(f"part of the edit '{action}'", name, parameters)
        if lacking := [n for n, p in parameters.items() if p.default is p.empty and n not in named]:
            raise InputError(f"The edit '{action}' needs {' and '.join(lacking)} too.")
        for name, value in named.items():
            is_outside = name == "target" and named["relation"].endswith("Match") and "://" in value
            if name in ("concept", *CONCEPT_CHOICES) or (name, action) == ("old", "move"):
                named[name] = value if is_outside else self._concept(name, value)
            elif name == "label" and action != "unlabel":
                named[name] = _tidied(value)
        return make(**named)

    def _filled(self, key: str, step: Edit, chosen: dict[str, str]) -> Edit:
        given: dict[str, Any] = dict(step.first_choice().arguments)
        if step.action == "link" and "parent" in chosen:
            chosen["target"] = chosen.pop("parent")
        for name, value in chosen.items():
            offered = step.arguments.get(name)
            if value == offered or (isinstance(offered, list) and value in offered):
                given[name] = value
            elif step.action in ("unlink", "unlabel"):
                raise InputError(f"Choose the {name} from: {', '.join(offered or ())}.")
            elif name in ("concept", *CONCEPT_CHOICES):
                given[name] = self._concept(name, value)
            else:
                given[name] = _tidied(value) if name == "label" else value.strip()
        if step.action in ("label", "unlabel", "add", "tag"):
            given["language"] = given.get("language", self._editor.habits.language).lower()
        if step.action in ("label", "add", "tag"):
            literal("", given["language"])
            if not given.get("label", given["language"]).strip():
                raise InputError(f"The {'label' if 'label' in given else 'language'} is blank.")
        if given.get("kind", KINDS[0]) not in KINDS:
            raise unknown_name("kind of label", given["kind"], KINDS)
        if step.action == "move":
            old = given.get("old")
            given["old"] = [old] if old else self._editor.links.parents(given["concept"])
        if step.action == "add":
            given["uri"] = self._address(key, given, chosen.get("uri", "").strip())
        return Edit(step.action, given)

    def _concept(self, role: str, name: str) -> str:
        """Also one that an accepted edit adds."""
        name, editor = name.strip(), self._editor
        if not name:
            if role != "parent":
                raise InputError(f"The {role} is blank. Give a concept's label or URI.")
            return ""
        if editor.draft.about(name) and name not in editor.draft.source.iris:
            return name
        try:
            return self._graph.uris[self._graph.find(name)]
        except NotFound:
            if added := editor.with_label(name, editor.habits.language):
                return added
            raise

    def _address(self, key: str, given: Mapping[str, str], asked: str) -> str:
        if self._minted is None:
            self._minted = self._standing.minted()
        source = self._editor.draft.source
        # A finding that is accepted again gets its own address back.
        own = [
            uri for uri, owner in self._minted.items() if owner == key and uri not in source.iris
        ]
        free = [uri for uri in own if not self._editor.draft.about(uri) and asked in ("", uri)]
        if free:
            self._minted[free[-1]] = ""
            return free[-1]
        withdrawn = self._graph.release.withdrawn_uris if self._graph.release else ()
        taken = {*source.iris, *self._minted, *withdrawn}
        uri = minted(asked or self._pattern(given["parent"]), given["label"], taken)
        self._minted[uri] = ""
        return uri

    def _pattern(self, parent: str) -> str:
        """The last that the user gave, or else the thesaurus's own."""
        given = (each.choices.get("uri", "") for each in self._standing.decisions.values())
        if patterns := list(filter(is_pattern, given)):
            return patterns[-1]
        near = self._editor.models_for(parent)
        start = pattern_of(near).partition("{")[0]
        alike = [uri for uri in self._graph.uris if uri.startswith(start)]
        if len(near) < FEWEST_EXAMPLES:
            near = alike if len(alike) >= FEWEST_EXAMPLES else self._graph.uris
        return pattern_of(near[:: len(near) // MOST_EXAMPLES + 1])


def _remedy(offered: list[Edit], wanted: dict[str, str]) -> Edit:
    """The one asked for by its number, or else the first that has all the choices named."""
    if (number := wanted.pop("remedy", None)) is not None:
        if number not in map(str, range(1, len(offered) + 1)):
            raise InputError(f"The remedy must be a number from 1 to {len(offered)}.")
        offered = [offered[int(number) - 1]]
    for edit in offered:
        if wanted.keys() <= set(choices_of(edit)):
            return edit
    known = {name for edit in offered for name in choices_of(edit)}
    if unknown := wanted.keys() - known:
        raise unknown_name("choice", min(unknown), known | ({"remedy"} if offered[1:] else set()))
    raise InputError(f"No one remedy has the choices {' and '.join(wanted)}.")


def _tidied(label: str) -> str:
    """On one line, and without the control characters that XML and the checks refuse."""
    words = " ".join(label.split())
    return "".join(sign for sign in words if unicodedata.category(sign) not in ("Cc", "Cs", "Cn"))
