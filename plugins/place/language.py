"""Which of a thesaurus's languages some terms are in."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log
from typing import Any

from graphsvc_plugins._shared.likeness import folded

RUN_LETTERS = 4
#: The labels of each language, and the terms, that are enough to tell.
SAMPLE = 3_000
#: Another language is taken only if the terms' runs of letters are this much likelier in it, as
#: a natural logarithm: on average, and in all. So a name or a loan word does not decide.
LEAD_PER_RUN, LEAD_IN_ALL = 0.7, 15.0


def language_of(terms: Sequence[str], thesaurus: Any) -> str:
    """The thesaurus's own, unless they are clearly in another that names half its concepts."""
    table, labels = thesaurus.labels, defaultdict(list)
    for kind, language, text in zip(table.kinds, table.languages, table.texts, strict=True):
        if kind == "pref" and language:
            labels[language].append(text)
    own = labels.pop(thesaurus.language, [])
    rivals = [
        tag
        for tag in sorted(labels)
        if 2 * len(labels[tag]) >= len(own)
        and tag.partition("-")[0] != thesaurus.language.partition("-")[0]
    ]
    if not (terms and own and rivals):
        return thesaurus.language
    asked = _runs(terms)
    fits = {tag: _fit(asked, _runs(labels[tag])) for tag in rivals}
    best = max(fits, key=fits.__getitem__)
    lead = fits[best] - _fit(asked, _runs(own))
    return best if lead > max(LEAD_PER_RUN * asked.total(), LEAD_IN_ALL) else thesaurus.language


def _runs(texts: Sequence[str]) -> Counter[str]:
    runs: Counter[str] = Counter()
    for text in sorted(texts)[:: len(texts) // SAMPLE + 1]:
        # Three bytes are a whole ideograph, so that short labels in any script give runs.
        letters = f" {folded(text)} ".encode(errors="replace").decode("latin-1")
        runs.update(letters[at : at + RUN_LETTERS] for at in range(len(letters) - RUN_LETTERS + 1))
    return runs


def _fit(asked: Counter[str], known: Counter[str]) -> float:
    total, unseen = known.total() + 1, 1e-5
    return sum(count * log(known[run] / total + unseen) for run, count in asked.items())
