"""Which forms of a label's words stand for it, given what the other labels need kept apart."""

from collections import defaultdict
from itertools import islice, product

from graphsvc.matching.tokens import Folding, Tokenizer, as_function_word

LONGEST_ACRONYM = 5
MOST_SPELLINGS = 8
#: At the start of a label these keep their capital: "A stars" is not "a star", nor "Of stars".
_NAMES_LIKE_WORDS = frozenset(("A", "Am", "An", "As", "At", "Be", "He", "I", "Is", "Of"))


class Speller:
    def __init__(self, language: str, phrases: list[tuple[int, list[str]]]) -> None:
        """`phrases` are all the labels, each as its concept and its tokens."""
        folding = self._folding = Folding(language)
        words = [(concept, tokens[0]) for concept, tokens in phrases if len(tokens) == 1]
        acronyms = {word for _, word in words if _is_acronym(word)}
        self._names: set[str] = set()
        if language == "en":
            acronyms |= _NAMES_LIKE_WORDS & {tokens[0] for _, tokens in phrases}
            self._names = _proper_names(phrases, folding)
        elif language:  # "Or" is gold, where the English "He" is a symbol
            acronyms -= {word.title() for word in folding.function_words.words}
        words = [row for row in words if row[1] not in acronyms]
        self.acronyms = acronyms | self._names
        self.forms = _distinct_forms(words, folding)

        self._alternatives: dict[str, list[str]] = defaultdict(list)
        for exact in sorted(self.acronyms | self.forms):
            self._alternatives[folding.base(exact)].append(exact)
        function_words = set(map(folding.spelling, folding.function_words.words))
        self._lookalikes = function_words & {folding.base(word) for _, word in words}
        for word in self._lookalikes:
            self._alternatives[word].append(as_function_word(word))
            self.forms.add(as_function_word(word))
        self.tokenizer = Tokenizer(folding, self.acronyms, self.forms)
        self._spellings: dict[str, list[str]] = {}

    def patterns(self, tokens: list[str]) -> list[str]:
        options = list(map(self._spellings_of, tokens))
        first = options[0]
        noun = next((form for form in first[:2] if form in self._lookalikes), "")
        if len(tokens) == 2 and tokens[0] == "The" and tokens[1] in self._names:
            options[1] = [tokens[1]]
        elif len(tokens) == 1 and self._names.intersection(first):
            options[0] = [
                form for form in first if form in self._names or form not in self.acronyms
            ]
        elif len(tokens) == 1 or (tokens[0] in _NAMES_LIKE_WORDS and tokens[0] in self.acronyms):
            options[0] = [noun] if first[0] == as_function_word(noun) else first[:1]
        patterns = list(islice(product(*options), MOST_SPELLINGS))
        if noun in options[0]:
            # Longer labels get the article too, or "l'or" would be found before "or noir".
            patterns += [
                (*self.tokenizer.tokens(article), as_function_word(noun), *rest)
                for article in self._folding.function_words.articles
                for rest in islice(product(*options[1:]), MOST_SPELLINGS)
            ]
        return list(dict.fromkeys(map(" ".join, patterns)))

    def _spellings_of(self, token: str) -> list[str]:
        """Inside a longer label the other words tell the meaning, so every form will do."""
        if token not in self._spellings:
            base = self._folding.base(token)
            forms = [self.tokenizer.token(token), base, *self._alternatives[base]]
            self._spellings[token] = list(dict.fromkeys(forms))
        return self._spellings[token]


def _is_acronym(word: str) -> bool:
    capitals = sum(map(str.isupper, word))
    return len(word) <= LONGEST_ACRONYM and capitals >= (1 if len(word) <= 2 else 2)


def _proper_names(phrases: list[tuple[int, list[str]]], folding: Folding) -> set[str]:
    """Words that keep their capital after "the": "The Moon", where "Moons" is another concept."""
    named = {words[1]: at for at, words in phrases if len(words) == 2 and words[0] == "The"}
    common = {folding.base(words[0]): at for at, words in phrases if named and len(words) == 1}
    return {
        word
        for word, concept in named.items()
        if word.istitle() and common.get(folding.base(word), concept) != concept
    }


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
