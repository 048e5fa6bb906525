"""Resolving a corpus's terms, and saying what became of those that did not resolve cleanly."""

from collections.abc import Callable, Sequence

import numpy as np

from graphsvc.model.annotations import UNRESOLVED
from graphsvc.model.arrays import Ints
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.joining.decoration import inner_forms, without_qualifier
from graphsvc.reading.joining.replacements import Replacer
from graphsvc.reading.joining.resolver import Resolver
from graphsvc.reading.wording import counted, quoted, some


def resolve_terms(
    terms: Sequence[str], uses: Ints, thesaurus: Thesaurus, resolver: Resolver, replacer: Replacer
) -> tuple[Ints, list[str]]:
    """The concept of each term, and warnings. `uses` counts each term's documents."""
    concepts = np.full(len(terms), UNRESOLVED, np.int32)
    similar: list[int] = []
    shortened: list[int] = []
    shared: dict[int, list[int]] = {}
    unknown: list[int] = []
    for index, given in enumerate(terms):
        if (replaced := replacer.replacement(given)) == "":
            continue
        term = replaced or given
        concept = resolver.by_uri(term)
        if concept is None and (concept := resolver.by_similar_uri(term)) is not None:
            similar.append(index)
        named = [concept] if concept is not None else resolver.by_text(term)
        if not named and (bare := without_qualifier(inner_forms(term)[-1])) != term:
            # "Mercury (metal)" is not "Mercury (planet)".
            named = [each for each in resolver.by_text(bare) if thesaurus.names[each][-1:] != ")"]
            shortened += [index] * (len(named) == 1)
        if len(named) == 1:
            concepts[index] = named[0]
        elif named:
            shared[index] = named
        else:
            unknown.append(index)

    def listed(indices: Sequence[int], what: str, describe: Callable[[int], str]) -> list[str]:
        if not len(indices):
            return []
        commonest = sorted(indices, key=lambda index: -uses[index])
        total = counted(int(uses[list(indices)].sum()), "use")
        examples = some(map(describe, commonest), between="; ")
        return [f"{counted(len(indices), 'term')} ({total}) {what}: {examples}."]

    def named_concept(concept: int) -> str:
        return f"{thesaurus.names[concept]} <{thesaurus.uris[concept]}>"

    def with_replacement(index: int) -> str:
        new = thesaurus.replaced_by[thesaurus.replaced_by[:, 0] == concepts[index], 1]
        fate = f"replaced by {some(map(named_concept, new))}" if len(new) else "with no replacement"
        return f"{named_concept(concepts[index])}, {fate}"

    deprecated = np.flatnonzero((concepts != UNRESOLVED) & thesaurus.deprecated[concepts]).tolist()
    warnings = [
        *listed(unknown, "unknown to the thesaurus and left out", lambda at: quoted(terms[at])),
        *listed(
            similar,
            "matched although the URI is spelled otherwise (http or https, www, a last slash)",
            lambda at: f"{terms[at]} for {thesaurus.uris[concepts[at]]}",
        ),
        *listed(
            shortened,
            "matched only without the words in brackets or after a slash",
            lambda at: f"{quoted(terms[at])} as {quoted(thesaurus.names[concepts[at]])}",
        ),
        *listed(
            list(shared),
            "left out as ambiguous; give the URI instead",
            lambda at: f"{quoted(terms[at])} is {some(map(named_concept, shared[at]), 3, ' and ')}",
        ),
        *listed(deprecated, "naming a deprecated concept, counted as given", with_replacement),
    ]
    if len(terms) and len(unknown) == len(terms):
        warnings.append(
            "none of its keywords is in the thesaurus, whose concepts look like "
            f"{named_concept(0)}."
            " Check the column (--concept-column), the --separator and the language, or find "
            "labels in the text with --match."
        )
    return concepts, warnings
