"""Reading and changing a draft's labels, plain or in SKOS-XL."""

import hashlib
import re
from itertools import count
from typing import NamedTuple

from pyoxigraph import Literal

from graphsvc.errors import InputError
from graphsvc.reading.rdf.terms import DC, DCT, RDFS, SKOS, SKOSXL, TYPE
from graphsvc.review.editing.habits import KINDS, LITERAL_FORM
from graphsvc.review.editing.links import Links
from graphsvc.review.editing.statements import BLANK, Statement

TITLES = (RDFS + "label", DCT + "title", DC + "title")
_NOTES = "note changeNote definition editorialNote example historyNote scopeNote".split()
TAGGED = (TITLES[0], *(SKOS + name for name in _NOTES))


class Label(NamedTuple):
    kind: str
    text: str
    language: str
    link: Statement  # from the concept
    form: Statement | None  # in SKOS-XL, from the label to its text


class Labels:
    def __init__(self, links: Links) -> None:
        self._links, self._draft, self._habits = links, links.draft, links.habits

    def of(self, concept: str) -> list[Label]:
        found = []
        for kind in KINDS:
            for link in self._draft.about(concept, self._habits.label_predicates[kind]):
                is_linked = type(link.value) is str
                for form in self._draft.about(link.value, (LITERAL_FORM,)) if is_linked else [None]:
                    if type(text := (form or link).value) is Literal:
                        found.append(Label(kind, text.value, text.language or "", link, form))
        return found

    def kinds_of(self, concept: str, text: str, language: str) -> set[str]:
        return {each.kind for each in self.of(concept) if each[1:3] == (text, language)}

    def untagged(self, concept: str) -> list[Statement]:
        texts = [each.form or each.link for each in self.of(concept)]
        texts += [s for s in self._draft.about(concept, TAGGED) if type(s.value) is Literal]
        return [each for each in dict.fromkeys(texts) if not each.value.language]

    def blank_titles(self, concept: str) -> list[Statement]:
        titles = self._draft.about(concept, TITLES)
        return [s for s in titles if type(s.value) is Literal and not s.value.value.strip()]

    def put(self, concept: str, kind: str, text: str, language: str) -> None:
        """Afterwards the text is this kind of label and no other, and none else is preferred."""
        for each in self.of(concept):
            if each.language == language and each.text == text and each.kind != kind:
                self._rekind(each, kind)
        for each in self.of(concept) if kind == "pref" else ():
            if each.language == language and each.text != text and each.kind == "pref":
                is_kept = each.text.strip() and self.kinds_of(concept, *each[1:3]) == {"pref"}
                self._rekind(each, "alt") if is_kept else self.remove(each)
        if not self.kinds_of(concept, text, language):
            self._add(concept, kind, literal(text, language))

    def reword(self, label: Label, text: str) -> None:
        """A SKOS-XL label keeps its address, and all that is said of it."""
        if label.form and len(self._draft.towards(label.link.value)) > 1:
            self.remove(label)
            self._add(label.link.subject, label.kind, literal(text, label.language))
        else:
            self.restate(label.form or label.link, literal(text, label.language))

    def restate(self, statement: Statement, text: Literal) -> None:
        self._draft.remove([statement])
        self._draft.add(statement._replace(value=text))

    def remove(self, label: Label) -> None:
        if label.link not in self._draft.about(label.link.subject):
            return  # a SKOS-XL label with two texts, removed for the other
        self._draft.remove([label.link])
        if label.form and not self._draft.towards(label.link.value):
            self._draft.remove(self._draft.about(label.link.value))

    def _rekind(self, label: Label, kind: str) -> None:
        if label.link in self._draft.about(label.link.subject):
            is_xl = label.form or label.link.predicate.startswith(SKOSXL)
            new = f"{SKOSXL}{kind}Label" if is_xl else self._habits.label_predicates[kind][0]
            self._draft.remove([label.link])
            self._draft.add(label.link._replace(predicate=new))

    def _add(self, concept: str, kind: str, text: Literal) -> None:
        if "plain" in self._habits.label_forms:
            self._links.state(concept, self._habits.label_predicates[kind][0], text)
        if "xl" in self._habits.label_forms:
            example = self._habits.label_example
            node = self._new_label(example, concept, text)
            self._links.state(concept, f"{SKOSXL}{kind}Label", node)
            if self._habits.types_of(example):
                self._links.state(node, TYPE, SKOSXL + "Label", near=concept)
            self._links.state(node, LITERAL_FORM, text, near=concept)

    def _new_label(self, example: str, concept: str, text: Literal) -> str:
        """As VocBench names them; from the text, so that every export gives the same."""
        start = (
            f"{BLANK}n"
            if example.startswith(BLANK)
            else re.sub(r"[^/#:]*$", "xl_", example, count=1)
        )
        start += f"{text.language}_".replace("-", "_") if text.language else ""
        digests = (hashlib.sha256(f"{concept} {text} {n}".encode()).hexdigest() for n in count())
        names = (start + digest[:8] for digest in digests)
        known = self._draft.source.iris
        return next(name for name in names if name not in known and not self._draft.about(name))


def literal(text: str, language: str) -> Literal:
    try:
        return Literal(text, language=language or None)
    except ValueError:
        raise InputError(
            f"'{language}' is no language tag. Give one such as en or en-GB."
        ) from None
