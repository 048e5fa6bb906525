"""The labels to look for, as patterns of folded tokens."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

from graphsvc.matching.tokens import Folding, Tokenizer, split_tokens
from graphsvc.model.thesaurus import Thesaurus

LONGEST_ACRONYM = 5
MOST_SPELLINGS = 8
_QUALIFIED = re.compile(r"(.+?)\s+[(<\[]([^()<>\[\]]+)[)>\]]")
_INVERTED = re.compile(r"([^,]+), (?!.*\b(?:and|or|und|et|&) )([^,]+)")
#: At the start of a label these keep their capital: "A stars" is not "a star", nor "Of stars".
_NAMES_LIKE_WORDS = frozenset(("A", "Am", "An", "As", "At", "Be", "He", "I", "Is", "Of"))
_KIND_RANKS = {"pref": 0, "alt": 1, "hidden": 2}
_DERIVED = 3  # added to the rank of a form that the thesaurus does not spell out


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Small enough to send to other processes. A column is one label of one concept."""

    language: str
    labels: list[str]  # by column
    uris: list[str]  # by column
    acronyms: frozenset[str]  # tokens whose case counts
    forms: frozenset[str]  # inflected words that name another concept than their base form does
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
    folding = Folding(language)
    words = [(rows[column][0], tokens[0]) for column, _, tokens, _ in phrases if len(tokens) == 1]
    acronyms = {word for _, word in words if _is_acronym(word)}
    if language == "en":
        acronyms |= _NAMES_LIKE_WORDS & {tokens[0] for _, _, tokens, _ in phrases}
    forms = _distinct_forms([row for row in words if row[1] not in acronyms], folding)
    tokenizer = Tokenizer(folding, acronyms, forms)

    alternatives: dict[str, list[str]] = defaultdict(list)
    for exact in sorted(acronyms | forms):
        alternatives[folding.base(exact)].append(exact)
    spellings: dict[str, list[str]] = {}

    def spellings_of(token: str) -> list[str]:
        """Inside a longer label the other words tell the meaning, so every form will do."""
        if token not in spellings:
            base = folding.base(token)
            spellings[token] = list(
                dict.fromkeys([tokenizer.token(token), base, *alternatives[base]])
            )
        return spellings[token]

    claims: dict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for column, rank, tokens, qualifier in phrases:
        options = [spellings_of(token) for token in tokens]
        if len(tokens) == 1 or tokens[0] in _NAMES_LIKE_WORDS & acronyms:
            options[0] = options[0][:1]
        for spelled in islice(product(*options), MOST_SPELLINGS):
            claims[" ".join(spelled)].append((rank, column, " ".join(tokenizer.tokens(qualifier))))
    concepts = [concept for concept, _, _ in rows]
    return Vocabulary(
        language,
        [label for _, _, label in rows],
        [thesaurus.uris[concept] for concept in concepts],
        frozenset(acronyms),
        frozenset(forms),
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


def _is_acronym(word: str) -> bool:
    capitals = sum(map(str.isupper, word))
    return len(word) <= LONGEST_ACRONYM and capitals >= (1 if len(word) <= 2 else 2)


def _distinct_forms(words: list[tuple[int, str]], folding: Folding) -> set[str]:
    """Such as "securities", where "Security" is another concept."""
    by_base: dict[str, set[tuple[int, str]]] = defaultdict(set)
    for concept, word in words:
        by_base[folding.base(word)].add((concept, folding.spelling(word)))
    return {
        spelling
        for base, uses in by_base.items()
        for concept, spelling in uses
        if spelling != base and any(other != concept and form != spelling for other, form in uses)
    }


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
