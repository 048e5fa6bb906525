"""An edit as a sentence, in labels, with places for what the editor may choose."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from graphsvc.model.edit import Edit

#: What may be chosen even where the finding offers only one value.
CONCEPT_CHOICES = ("parent", "successor", "target")
_LABEL_KINDS = {"pref": "preferred", "alt": "alternative", "hidden": "hidden"}
_LINKS = {
    "broader": "under",
    "narrower": "above",
    "related": "as related to",
    "topConceptOf": "as a top concept of",
    "broaderTransitive": "transitively under",
}
MOST_STEPS = 6

Label = Callable[[str], str]
Part = str | dict[str, Any]


def remedies(edit: Edit, label: Label) -> list[list[Part]]:
    """For each remedy its words, and between them `{"name", "type", "options"}` for each choice."""
    return [list(_parts(each, label)) for each in alternatives(edit)]


def alternatives(edit: Edit) -> list[Edit]:
    if edit.action != "either":
        return [edit]
    return [each for part in edit.parts() for each in alternatives(part)]


def sentence(parts: Sequence[Part]) -> str:
    return "".join(
        part if isinstance(part, str) else _quoted(part["options"][0]["label"]) for part in parts
    )


def in_words(edit: Edit, label: Label) -> str:
    return sentence(remedies(edit, label)[0])


def choices_of(edit: Edit) -> list[str]:
    """The names that can be chosen in one remedy."""
    names = []
    for step in edit.parts() or [edit]:
        names += [name for name, value in step.arguments.items() if _is_choice(step, name, value)]
        names += {"add": ["uri", "language"], "label": ["kind", "language"]}.get(step.action, [])
        names += ["parent"] * (step.action == "link" and step.arguments["relation"] == "broader")
    return list(dict.fromkeys(names))


def _is_choice(edit: Edit, name: str, value: Any) -> bool:
    if name == "old":
        return False
    is_open = name in (*CONCEPT_CHOICES, "label") or edit.action == "tag"
    adds = edit.action not in ("unlink", "unlabel", "invert") and name != "concept"
    return isinstance(value, list) or (is_open and adds)


def _quoted(text: str) -> str:
    return f"'{text}'" if text else "the top"


def _parts(edit: Edit, label: Label, offered: set[str] | None = None) -> Iterator[Part]:
    offered = set() if offered is None else offered
    if edit.action == "together":
        steps = edit.parts()
        for number, step in enumerate(steps[:MOST_STEPS]):
            yield from ["; "] * bool(number)
            yield from _parts(step, label, offered)
        yield from [f"; and {len(steps) - MOST_STEPS:,} more"] * (len(steps) > MOST_STEPS)
        return
    given = edit.arguments

    def shown(name: str) -> Part:
        is_concept = name not in ("label", "language")
        values = given[name] if isinstance(given[name], list) else [given[name]]
        options = [{"value": v, "label": label(v) if v and is_concept else v} for v in values]
        if name in offered or not _is_choice(edit, name, given[name]):
            return _quoted(options[0]["label"])
        offered.add(name)  # in several steps, a choice is the first step's
        return {"name": name, "type": "concept" if is_concept else "text", "options": options}

    relation = given.get("relation", "")
    link = _LINKS.get(relation, f"by skos:{relation} to")
    kind = _LABEL_KINDS.get(given.get("kind", ""), "")
    tag = f" ({given['language']})" if given.get("language") else ""
    match edit.action:
        case "link":
            yield from ("Link ", shown("concept"), f" {link} ", shown("target"))
        case "unlink":
            yield from ("Remove the link of ", shown("concept"), f" {link} ", shown("target"))
        case "invert":
            yield from ("State at ", shown("target"), " too that ", shown("concept"))
            yield f" is linked {link} it"
        case "move":
            old = [given["old"]] if isinstance(given.get("old"), str) else given.get("old")
            origin = f" from {', '.join(_quoted(label(uri)) for uri in old)}" if old else ""
            yield from ("Move ", shown("concept"), f"{origin} to ", shown("parent"))
        case "label" if given.get("old"):
            yield from (f"Change the label {given['old']!r}{tag} of ", shown("concept"))
            yield from (" to ", shown("label"))
        case "label":
            article = {"preferred": "the", "alternative": "an"}.get(kind, "a")
            yield from (
                "Make ",
                shown("label"),
                f"{tag} {article} {kind} label of ",
                shown("concept"),
            )
        case "unlabel" if not given["label"]:
            yield from ("Remove the blank labels of ", shown("concept"))
        case "unlabel":
            yield from (
                f"Remove the {kind} label ",
                shown("label"),
                f"{tag} from ",
                shown("concept"),
            )
        case "tag":
            yield from ("Give the untagged texts of ", shown("concept"), " the language ")
            yield shown("language")
        case "add":
            yield from ("Add the concept ", shown("label"), f"{tag} under ", shown("parent"))
        case "retire":
            yield from ("Retire ", shown("concept"), " into ", shown("successor"))
        case "rename":
            yield "Write {} for {}".format(*(given[n].rpartition("#")[2] for n in ("into", "term")))
