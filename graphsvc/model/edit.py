"""What accepting a finding does, in the thesaurus's own terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

Choices = str | Sequence[str]
LabelKind = Literal["pref", "alt", "hidden"]


@dataclass(frozen=True)
class Edit:
    """A change to a thesaurus. Concepts are URIs, and relations are SKOS's names: "related".

    An argument that is a list is a choice for the editor, the likeliest first. A language of None
    is the thesaurus's own. graphsvc works out the statements, by the habits of the file.
    """

    action: str
    arguments: Mapping[str, Any]

    @classmethod
    def link(cls, concept: str, relation: str, target: Choices) -> "Edit":
        return cls._of("link", concept=concept, relation=relation, target=target)

    @classmethod
    def unlink(cls, concept: str, relation: str, target: Choices) -> "Edit":
        """Removes the link, and its inverse."""
        return cls._of("unlink", concept=concept, relation=relation, target=target)

    @classmethod
    def invert(cls, concept: str, relation: str, target: str) -> "Edit":
        """States the inverse of a link."""
        return cls._of("invert", concept=concept, relation=relation, target=target)

    @classmethod
    def move(cls, concept: str, parent: Choices, old: str | None = None) -> "Edit":
        """`parent` takes the place of `old`, or else of all present parents."""
        return cls._of("move", concept=concept, parent=parent, old=old)

    @classmethod
    def label(
        cls,
        concept: Choices,
        label: Choices,
        kind: LabelKind = "alt",
        language: str | None = None,
        old: str | None = None,
    ) -> "Edit":
        """Adds a label, or rewords `old`. Any other preferred label becomes an alternative one."""
        return cls._of("label", concept=concept, label=label, kind=kind, language=language, old=old)

    @classmethod
    def unlabel(
        cls, concept: str, label: Choices, kind: LabelKind = "alt", language: str | None = None
    ) -> "Edit":
        """Removes a label; with the label "", all blank labels and titles."""
        return cls._of("unlabel", concept=concept, label=label, kind=kind, language=language)

    @classmethod
    def tag(cls, concept: str, language: Choices) -> "Edit":
        """Gives a language to the labels and notes that have none."""
        return cls._of("tag", concept=concept, language=language)

    @classmethod
    def add(cls, label: Choices, parent: Choices = "", language: str | None = None) -> "Edit":
        """A new concept; without a parent, a top concept."""
        return cls._of("add", label=label, parent=parent or "", language=language)

    @classmethod
    def retire(cls, concept: str, successor: Choices) -> "Edit":
        """Deprecates a concept, and carries its labels, children and links over."""
        return cls._of("retire", concept=concept, successor=successor)

    @classmethod
    def rename(cls, term: str, into: str) -> "Edit":
        """Corrects a misspelt property or class wherever it stands."""
        return cls._of("rename", term=term, into=into)

    @classmethod
    def either(cls, *edits: "Edit") -> "Edit":
        """One of several remedies. The choice is called `remedy`."""
        return edits[0] if len(edits) == 1 else cls("either", {"remedy": _as_json(edits)})

    @classmethod
    def together(cls, *edits: "Edit") -> "Edit":
        return edits[0] if len(edits) == 1 else cls("together", {"steps": _as_json(edits)})

    def as_json(self) -> dict[str, Any]:
        return {"action": self.action, **self.arguments}

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Edit":
        return cls(fields["action"], {name: fields[name] for name in fields if name != "action"})

    def first_choice(self) -> "Edit":
        """The edit that accepting makes when the editor chooses nothing."""
        if self.action == "either":
            return Edit.from_json(self.arguments["remedy"][0]).first_choice()
        if self.action == "together":
            return Edit.together(*(step.first_choice() for step in self.parts()))
        return Edit(self.action, {name: _first(value) for name, value in self.arguments.items()})

    def parts(self) -> list["Edit"]:
        """The remedies of `either`, or the steps of `together`."""
        listed = self.arguments.get("remedy") or self.arguments.get("steps") or ()
        return [Edit.from_json(part) for part in listed]

    @classmethod
    def _of(cls, action: str, **arguments: Choices | None) -> "Edit":
        given = {
            name: value if isinstance(value, str) else list(value)
            for name, value in arguments.items()
            if value is not None
        }
        for name, value in given.items():
            if value == [] or not all(isinstance(text, str) for text in value[:5]):
                raise TypeError(f"the {name} of an edit must be a text, or a list of some")
        return cls(action, given)


def _first(value: Any) -> Any:
    return value[0] if isinstance(value, list) else value


def _as_json(edits: Sequence[Edit]) -> list[dict[str, Any]]:
    if not edits:
        raise TypeError("either and together need at least one edit")
    return [edit.as_json() for edit in edits]
