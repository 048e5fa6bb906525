"""Text as folded tokens. Labels and documents are folded alike."""

import re
import unicodedata
from collections.abc import Container

from graphsvc.matching.function_words import FUNCTION_WORDS, FunctionWords
from graphsvc.matching.inflection import base_form_in

# Scripts written without spaces: each character is a token, so labels match inside a run.
_UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\U00020000-\U0003134f"
_MARKS = "\u0300-\u036f\u0591-\u05c7\u0610-\u061a\u064b-\u065f\u0900-\u0963\u0966-\u0dff"
_WORD = rf"(?:[^\W_{_UNSPACED}]|[{_MARKS}])+"
# "R&D" and "C++" are single words, so that they hold neither "R" nor "C".
_TOKEN = re.compile(rf"{_WORD}(?:&{_WORD})*(?:[+#]+(?!\w))?|[^\s_\-‐-–−]")
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_SAME_SIGNS = str.maketrans("’‘ʼ“”", "'''\"\"", "\u00ad\u200b\u200c\u200d\ufeff")
_AS_FUNCTION_WORD = "\0"  # before a token; no text gives one that starts so
#: Languages in which an accent makes another letter, and so another word.
_ACCENTS_COUNT = frozenset(("cs da de et fi hu is lt lv nb nn no pl ru se sk sv tr uk vi").split())


def split_tokens(text: str) -> list[str]:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_SAME_SIGNS))
    return _TOKEN.findall(text)


class Folding:
    def __init__(self, language: str) -> None:
        self._base_form = base_form_in(language)
        self._keeps_accents = language in _ACCENTS_COUNT
        self.function_words = FUNCTION_WORDS.get(language or "en", FunctionWords())

    def spelling(self, token: str) -> str:
        """Without case and, by language, without accents."""
        token = token.casefold().replace("œ", "oe")
        if token.isascii() or self._keeps_accents:
            return token
        token = token.replace("æ", "ae")
        return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", token)))

    def base(self, token: str) -> str:
        """A function word stays as it is: "est" and "été" are both forms of "être"."""
        if not token.isalpha() or token in self.function_words:
            return self.spelling(token)
        return self.spelling(self._base_form(token.lower()))


def as_function_word(spelling: str) -> str:
    return _AS_FUNCTION_WORD + spelling


class Tokenizer:
    """Folds every token but the acronyms and the forms that mean something else."""

    def __init__(self, folding: Folding, acronyms: Container[str], forms: Container[str]) -> None:
        self._folding, self._acronyms, self._forms = folding, acronyms, forms

    def tokens(self, text: str) -> list[str]:
        return list(map(self.token, split_tokens(text)))

    def token(self, token: str) -> str:
        if token in self._acronyms:
            return token
        if len(token) > 2 and token.endswith("s") and token[:-1] in self._acronyms:
            return token[:-1]
        spelling = self._folding.spelling(token)
        if token in self._folding.function_words and as_function_word(spelling) in self._forms:
            return as_function_word(spelling)
        return spelling if spelling in self._forms else self._folding.base(token)
