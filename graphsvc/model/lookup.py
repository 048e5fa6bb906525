"""Finding the one concept that a user names in a parameter."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from graphsvc.errors import InputError, NotFound
from graphsvc.model.hierarchy import Hierarchy
from graphsvc.model.thesaurus import Texts, Thesaurus

SHOWN_CANDIDATES = 5
_CLASS_NUMBER = re.compile(r"([A-Z]{1,3}\.?)?\d+(\.\d+)*\.?")


def find_concept(thesaurus: Thesaurus, name: str) -> int:
    name = name.strip()
    for candidates in _candidates_by_closeness(thesaurus, name):
        in_use = {concept for concept in candidates if not thesaurus.deprecated[concept]}
        found = sorted(in_use or candidates)
        if len(found) == 1:
            return found[0]
        if found:
            raise _ambiguous(thesaurus, name, found)
    close = get_close_matches(name, thesaurus.names, n=1)
    guess = f" Did you mean '{close[0]}'?" if close else ""
    raise NotFound(f"No concept has the URI, label or notation '{name}'.{guess}")


def find_branch(thesaurus: Thesaurus, hierarchy: Hierarchy, name: str) -> int:
    """Thesauri often have a class and a descriptor of one name; the class is the branch."""
    name = name.strip()
    by_uri, *by_text = _candidates_by_closeness(thesaurus, name)
    numbered = _after_class_number(thesaurus, name)
    sizes = hierarchy.descendants.getnnz(axis=1)
    found = sorted(numbered.union(*by_text[:2]), key=lambda concept: (-sizes[concept], concept))
    if found and not by_uri:
        below = hierarchy.descendants[found[0]].indices
        rivals = [concept for concept in found[1:] if sizes[concept] > 1 and concept not in below]
        if found[0] in numbered:
            if classes := [concept for concept in rivals if concept in numbered]:
                raise _ambiguous(thesaurus, name, [found[0], *classes])
            return int(found[0])
        if sizes[found[0]] > 1 and not rivals:
            return int(found[0])
    return find_concept(thesaurus, name)


def _after_class_number(thesaurus: Thesaurus, name: str) -> set[int]:
    """The concepts labelled with a number or their notation and then the name: "V.13 Labour"."""
    labels, found = thesaurus.labels, set()
    for concept, kind, text in zip(labels.concepts, labels.kinds, labels.texts, strict=True):
        number, _, rest = text.partition(" ")
        if kind == "pref" and rest.lstrip(" :–-").casefold() == name.casefold():
            notations = [
                text for kind, _, text in thesaurus.notes.of(concept) if kind == "notation"
            ]
            if number in notations or _CLASS_NUMBER.fullmatch(number):
                found.add(int(concept))
    return found


def _ambiguous(thesaurus: Thesaurus, name: str, found: list[int]) -> InputError:
    choices = "; ".join(
        f"{thesaurus.names[concept]} <{thesaurus.uris[concept]}>"
        for concept in found[:SHOWN_CANDIDATES]
    )
    return InputError(f"'{name}' names {len(found)} concepts: {choices}. Give a URI.")


def _candidates_by_closeness(thesaurus: Thesaurus, name: str) -> Iterator[set[int]]:
    prefix, _, rest = name.partition(":")
    uris = {name.removeprefix("<").removesuffix(">")}
    if prefix in thesaurus.prefixes:
        uris.add(thesaurus.prefixes[prefix] + rest)
    yield {thesaurus.by_uri[uri] for uri in uris if uri in thesaurus.by_uri}
    yield {concept for concept, shown in enumerate(thesaurus.names) if shown == name}
    yield _with_text(thesaurus.labels, name, {"pref"})
    yield _with_text(thesaurus.notes, name, {"notation"})
    yield _with_text(thesaurus.labels, name, {"alt", "hidden"})


def _with_text(table: Texts, name: str, kinds: set[str]) -> set[int]:
    folded = name.casefold()
    rows = zip(table.concepts.tolist(), table.kinds, table.texts, strict=True)
    return {concept for concept, kind, text in rows if kind in kinds and text.casefold() == folded}
