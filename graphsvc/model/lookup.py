"""Finding the one concept that a user names in a parameter."""

from collections.abc import Iterator
from difflib import get_close_matches

from graphsvc.errors import InputError, NotFound
from graphsvc.model.thesaurus import Texts, Thesaurus

SHOWN_CANDIDATES = 5


def find_concept(thesaurus: Thesaurus, name: str) -> int:
    name = name.strip()
    for candidates in _candidates_by_closeness(thesaurus, name):
        in_use = {concept for concept in candidates if not thesaurus.deprecated[concept]}
        found = sorted(in_use or candidates)
        if len(found) == 1:
            return found[0]
        if found:
            choices = "; ".join(
                f"{thesaurus.names[concept]} <{thesaurus.uris[concept]}>"
                for concept in found[:SHOWN_CANDIDATES]
            )
            raise InputError(f"'{name}' names {len(found)} concepts: {choices}. Give a URI.")
    close = get_close_matches(name, thesaurus.names, n=1)
    guess = f" Did you mean '{close[0]}'?" if close else ""
    raise NotFound(f"No concept has the URI, label or notation '{name}'.{guess}")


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
