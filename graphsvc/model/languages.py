"""Showing a thesaurus, and the results that name its concepts, in another of its languages."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import Any

import pyoxigraph

from graphsvc.errors import NotFound
from graphsvc.model.thesaurus import Thesaurus

_TITLES = (
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://purl.org/dc/terms/title",
    "http://purl.org/dc/elements/1.1/title",
)


def translated(thesaurus: Thesaurus, language: str) -> Thesaurus:
    """With `names` and `title` in that language; what lacks it keeps its usual name.

    Its `language` stays, since that is the one in which text is matched and new labels are made.
    """
    table = thesaurus.labels
    rows = [row for row, kind in enumerate(table.kinds) if kind == "pref"]
    known = {table.languages[row] for row in rows} - {""}
    fitting = {tag for tag in known if _primary(tag) == _primary(language)}
    if not fitting:
        advice = (
            f"Choose from: {', '.join(sorted(known))}."
            if known
            else "Its labels name no language, so ask for none."
        )
        raise NotFound(f"The thesaurus has no labels in the language '{language}'. {advice}")
    names = list(thesaurus.names)
    rows = [row for row in rows if table.languages[row] in fitting]
    # The last to be written wins: the first label with the very tag, else one of its variants.
    for row in sorted(rows, key=lambda row: (table.languages[row] == language, -row)):
        names[table.concepts[row]] = table.texts[row]
    return replace(thesaurus, names=names, title=_title(thesaurus, language))


def relabelled(result: Any, label_of: Callable[[str], str | None]) -> Any:
    """A step's result, in which every {"uri", "label"} has the label that `label_of` knows."""
    if isinstance(result, list):
        return [relabelled(item, label_of) for item in result]
    if not isinstance(result, dict):
        return result
    copy = {key: relabelled(value, label_of) for key, value in result.items()}
    if "label" in copy and isinstance(copy.get("uri"), str):
        copy["label"] = label_of(copy["uri"]) or copy["label"]
    return copy


def _title(thesaurus: Thesaurus, language: str) -> str:
    """Only one title is stored, so another is looked up in the source."""
    schemes = {group.uri for group in thesaurus.groups if group.label == thesaurus.title}
    sources = thesaurus.sources if schemes else ()
    for quad in chain.from_iterable(source.quads() for source in sources):
        if (
            quad.predicate.value in _TITLES
            and getattr(quad.subject, "value", "") in schemes
            and isinstance(text := quad.object, pyoxigraph.Literal)
            and _primary((text.language or "").lower()) == _primary(language)
        ):
            return " ".join(text.value.split()) or thesaurus.title
    return thesaurus.title


def _primary(tag: str) -> str:
    return tag.partition("-")[0]
