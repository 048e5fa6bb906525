"""The labels to look for, as patterns of folded tokens."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from graphsvc.matching.spellings import Speller
from graphsvc.matching.tokens import split_tokens
from graphsvc.model.thesaurus import Thesaurus

_QUALIFIED = re.compile(r"(.+?)\s+[(<\[]([^()<>\[\]]+)[)>\]]")
_INVERTED = re.compile(r"([^,]+), (?!.*\b(?:and|or|und|et|&) )([^,]+)")
_KIND_RANKS = {"pref": 0, "alt": 1, "hidden": 2}
_DERIVED = 3  # added to the rank of a form that the thesaurus does not spell out


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Small enough to send to other processes. A column is one label of one concept."""

    language: str
    labels: list[str]  # by column
    uris: list[str]  # by column
    acronyms: frozenset[str]  # tokens whose case counts
    forms: frozenset[str]  # inflected forms and function words that do not mean their base form
    patterns: list[str]  # tokens, with spaces between
    meanings: list[list[tuple[int, str]]]  # by pattern: a column, and what the text must also hold


def vocabulary_of(thesaurus: Thesaurus, language: str | None = None) -> Vocabulary:
    language = (language or thesaurus.language).partition("-")[0]
    rows = _labels_in(thesaurus, language)
    phrases = [
        (column, _KIND_RANKS[kind] + extra, tokens, qualifier)
        for column, (_, kind, label) in enumerate(rows)
        for phrase, extra, qualifier in _phrases(label)
        for tokens in [split_tokens(phrase)]
        if any(token[0].isalnum() for token in tokens)
    ]
    speller = Speller(language, [(rows[column][0], tokens) for column, _, tokens, _ in phrases])
    claims: dict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for column, rank, tokens, qualifier in phrases:
        for pattern in speller.patterns(tokens):
            claims[pattern].append((rank, column, " ".join(speller.tokenizer.tokens(qualifier))))
    concepts = [concept for concept, _, _ in rows]
    return Vocabulary(
        language,
        [label for _, _, label in rows],
        [thesaurus.uris[concept] for concept in concepts],
        frozenset(speller.acronyms),
        frozenset(speller.forms),
        list(claims),
        [_strongest(claimed, concepts) for claimed in claims.values()],
    )


def _labels_in(thesaurus: Thesaurus, language: str) -> list[tuple[int, str, str]]:
    """Those in the language or in none; failing that, the label that is shown."""
    table, deprecated = thesaurus.labels, thesaurus.deprecated.tolist()
    rows = list(
        zip(table.concepts.tolist(), table.kinds, table.languages, table.texts, strict=True)
    )
    fitting = [row for row in rows if row[2].partition("-")[0] in (language, "")]
    covered = {row[0] for row in fitting}
    fitting += [row for row in rows if row[0] not in covered and row[3] == thesaurus.names[row[0]]]
    return [(concept, kind, text) for concept, kind, _, text in fitting if not deprecated[concept]]


def _phrases(label: str) -> Iterator[tuple[str, int, str]]:
    """The ways that running text writes a label, with their extra rank and qualifier."""
    yield label, 0, ""
    qualifier = ""
    if qualified := _QUALIFIED.fullmatch(label):
        label, qualifier = qualified.groups()
        yield label, _DERIVED, qualifier
    if inverted := _INVERTED.fullmatch(label):
        yield f"{inverted[2]} {inverted[1]}", _DERIVED, qualifier


def _strongest(claims: list[tuple[int, int, str]], concepts: list[int]) -> list[tuple[int, str]]:
    """Preferred labels beat others. Among concepts that share a name, the qualifiers decide.

    A bare synonym of several concepts tells none of them.
    """
    if len(claims) == 1:
        return [(claims[0][1], "")]
    best = min(claims)[0]
    winners: dict[int, tuple[int, str]] = {}
    for rank, column, qualifier in sorted(claims):
        if rank == best:
            winners.setdefault(concepts[column], (column, qualifier))
    if len(winners) == 1:
        return [(column, "") for column, _ in winners.values()]
    is_preferred = best % _DERIVED == 0
    return [
        (column, qualifier) for column, qualifier in winners.values() if qualifier or is_preferred
    ]
