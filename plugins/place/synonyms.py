"""Present concepts that may mean the same as a new term."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np

from graphsvc import Folding, split_tokens
from graphsvc_plugins._shared.label_index import LabelIndex
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.proposals import SHOWN, Proposal

#: The scores of a label that is the term; of its plural or other spelling; of its words in another
#: order; and of one whose initials it is. Mere likeness stays below the second.
KNOWN, OTHER_FORM, OTHER_ORDER, INITIALS = 1.0, 0.95, 0.9, 0.7
#: From the first score on a concept is listed; from the second, an editor should look at it.
LISTED, LIKELY = 0.4, 0.7
#: The likenesses that give these two scores.
LIKENESS = {"spelling": (0.45, 0.7), "meaning": (0.72, 0.92)}
#: What is left of a score where a word has no counterpart, since "Passenger ship" is no "Passenger
#: car". A model can tell that from a synonym, but not "Youth unemployment" from "Unemployment".
WORD_APART = 0.7
#: Words that start with the same letters are counterparts: "collision" and "collisional".
STEM_LETTERS = 5
LABELS_COMPARED = 15
#: Two letters fit too many labels by chance.
FEWEST_INITIALS = 3
LONGEST_LINKING_WORD = 3


def synonyms_of(terms: Sequence[str], index: LabelIndex) -> list[list[Proposal]]:
    """Up to five for each term. A deprecated concept's label leads to its successors."""
    thesaurus, heirs = index.thesaurus, defaultdict(list)
    for old, new in thesaurus.replaced_by.tolist():
        heirs[old].append(new)
    found: list[dict[int, Proposal]] = [{} for _ in terms]
    for term, (concept, score, reason) in _matches(terms, index) if terms else ():
        concepts = [concept]
        if thesaurus.deprecated[concept]:
            concepts = [heir for heir in heirs[concept] if not thesaurus.deprecated[heir]]
            reason = f"it replaced '{thesaurus.names[concept]}'"
            score = min(score, OTHER_ORDER)
        for each in concepts:
            if each not in found[term] or score > found[term][each].score:
                found[term][each] = Proposal(each, score, reason)

    def best(term: str, proposals: Iterable[Proposal]) -> list[Proposal]:
        def rank(each: Proposal) -> tuple[float, bool, str]:
            name = thesaurus.names[each.concept]
            return -each.score, name.casefold() != term.casefold(), name

        return sorted(proposals, key=rank)[:SHOWN]

    return [best(term, each.values()) for term, each in zip(terms, found, strict=True)]


def _matches(terms: Sequence[str], index: LabelIndex) -> Iterator[tuple[int, Proposal]]:
    language = index.thesaurus.language.partition("-")[0]
    base, linking = cache(Folding(language).base), _linking_words(index.spelling.folded)

    @cache
    def forms(text: str) -> tuple[str, list[str]]:
        """Its words in their base forms: run together, and sorted without the linking ones."""
        head, _, rest = text.partition(", ")  # "Banks, central" is "central banks"
        upright = text if "," in rest else f"{rest} {head}"
        words = [token for token in split_tokens(upright) if token[0].isalnum()]
        content = (word for word in words if folded(word) not in linking)
        return "".join(map(base, words)), sorted(map(base, content))

    asked = defaultdict(list)
    for number, term in enumerate(terms):
        asked[term.casefold()].append(number)
    table = index.thesaurus.labels
    for concept, tag, text in zip(
        table.concepts.tolist(), table.languages, table.texts, strict=True
    ):
        for number in asked.get(text.casefold(), ()):
            if tag.partition("-")[0] in (language, ""):
                yield number, Proposal(concept, KNOWN, f"it has the label '{text}'")
            else:  # "Gift" is German for poison
                yield (
                    number,
                    Proposal(concept, OTHER_ORDER, f"it has the label '{text}' in '{tag}'"),
                )

    acronyms = {term: number for number, term in enumerate(terms) if _is_acronym(term)}
    owners = index.owners.tolist()
    for concept, text in zip(owners, index.labels.texts, strict=True) if acronyms else ():
        initials = "".join(word[0] for word in folded(text).split() if word not in linking).upper()
        if initials in acronyms:
            reason = f"the term has the initials of '{text}'"
            yield acronyms[initials], Proposal(concept, INITIALS, reason)

    rows = index.terms(terms)
    for sense in rows.rows:
        alike = index.alike_labels(rows, sense, LABELS_COMPARED, np.ones(index.size, bool))
        listed, likely = LIKENESS[sense]
        scores = np.interp(alike.data, [0, listed, likely, 1], [0, LISTED, LIKELY, OTHER_ORDER])
        for number, label, score in zip(
            alike.row.tolist(), alike.col.tolist(), scores.tolist(), strict=True
        ):
            term, text = terms[number], index.labels.texts[label]
            (our_run, ours), (their_run, theirs) = forms(term), forms(text)
            reason = f"the term is like '{text}' in {sense}"
            if our_run == their_run:
                score, reason = OTHER_FORM, f"the term is another form or spelling of '{text}'"
            elif ours == theirs and ours:
                score, reason = OTHER_ORDER, f"the term has the words of '{text}'"
            else:
                apart = _has_word_apart(ours, their_run), _has_word_apart(theirs, our_run)
                if any(apart) and (sense == "spelling" or not all(apart)):
                    score *= WORD_APART
            if score >= LISTED:
                yield number, Proposal(owners[label], score, reason)


def _has_word_apart(words: list[str], other: str) -> bool:
    return any(word[:STEM_LETTERS] not in other for word in words)


def _linking_words(labels: Sequence[str]) -> set[str]:
    """Such as "of" and "der": short words that stand within labels, and hardly ever at an end."""
    within: Counter[str] = Counter()
    outside: Counter[str] = Counter()
    for words in map(str.split, labels):
        within.update(words[1:-1])
        outside.update(words[:1] + words[-1:])
    return {
        word
        for word, count in within.items()
        if word.isalpha() and len(word) <= LONGEST_LINKING_WORD and count > 10 * outside[word] + 1
    }


def _is_acronym(term: str) -> bool:
    return term.isupper() and term.isalnum() and len(term) >= FEWEST_INITIALS
