"""Which of a thesaurus's languages some texts are in."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log
from typing import Any

from graphsvc_plugins._shared.likeness import folded

RUN_LETTERS = 4
#: The labels of each language, and the terms, that are enough to tell.
SAMPLE, TERMS = 3_000, 200
#: Another language is taken only if the terms' runs of letters are this much likelier in it, as
#: a natural logarithm: on average, and in all. So a name or a loan word does not decide.
LEAD_PER_RUN, LEAD_IN_ALL = 0.7, 15.0
#: A list is mixed if this share of its terms is clearly in a further language.
MIXED_SHARE = 0.1


class Languages:
    """The thesaurus's own, and the others that name half as many concepts or more."""

    def __init__(self, thesaurus: Any) -> None:
        table, labels = thesaurus.labels, defaultdict(list)
        for kind, language, text in zip(table.kinds, table.languages, table.texts, strict=True):
            if kind == "pref" and language:
                labels[language].append(text)
        self._own: str = thesaurus.language
        self.others = [
            tag
            for tag in sorted(labels)
            if 0 < len(labels.get(self._own, ())) <= 2 * len(labels[tag])
            and tag.partition("-")[0] != self._own.partition("-")[0]
        ]
        compared = [self._own, *self.others] if self.others else []
        self._known = {tag: _shares(_runs(labels[tag])) for tag in compared}

    def of_all(self, texts: Sequence[str], usual: str | None = None) -> str:
        """The usual language, unless they are clearly in another."""
        usual = usual or self._own
        if not self.others:
            return usual
        asked = _runs(texts)
        fits = {tag: _fit(asked, known) for tag, known in self._known.items()}
        best = max(fits, key=fits.__getitem__)
        lead = fits[best] - fits[usual]
        return best if lead > max(LEAD_PER_RUN * asked.total(), LEAD_IN_ALL) else usual

    def of_each(self, terms: Sequence[str]) -> list[str]:
        """One term seldom tells much, so it chooses among the languages that the list shows."""
        usual = self.of_all(terms)
        clear = Counter(self.of_all([term], usual) for term in terms[:: len(terms) // TERMS + 1])
        shown = [tag for tag in clear if clear[tag] >= MIXED_SHARE * clear.total()]
        if set(shown) <= {usual}:
            return [usual] * len(terms)
        shown = list(dict.fromkeys([usual, *shown]))
        return [max(shown, key=lambda tag: _fit(_runs([term]), self._known[tag])) for term in terms]


def _runs(texts: Sequence[str]) -> Counter[str]:
    runs: Counter[str] = Counter()
    for text in sorted(texts)[:: len(texts) // SAMPLE + 1]:
        # Three bytes are a whole ideograph, so that short labels in any script give runs.
        letters = f" {folded(text)} ".encode(errors="replace").decode("latin-1")
        runs.update(letters[at : at + RUN_LETTERS] for at in range(len(letters) - RUN_LETTERS + 1))
    return runs


def _shares(runs: Counter[str]) -> dict[str, float]:
    total = runs.total() + 1
    return {run: count / total for run, count in runs.items()}


def _fit(asked: Counter[str], known: dict[str, float]) -> float:
    unseen = 1e-5
    return sum(count * log(known.get(run, 0) + unseen) for run, count in asked.items())
