"""Reducing a word's inflected forms to one. Labels and text go through the same reduction."""

import re
from collections.abc import Callable
from functools import partial

_NOT_PLURALS = frozenset(
    (
        "news means goods futures customs arms series species mars lens gas bias atlas chaos "
        "cosmos this his has was its does always perhaps whereas thus aids texas kansas"
    ).split()
)
_IRREGULAR = {
    **{"men": "man", "women": "woman", "children": "child", "feet": "foot", "teeth": "tooth"},
    **{"mice": "mouse", "geese": "goose", "indices": "index", "matrices": "matrix"},
    **{"vertices": "vertex", "vortices": "vortex", "criteria": "criterion", "spectra": "spectrum"},
    **{"phenomena": "phenomenon", "automata": "automaton", "strata": "stratum", "loci": "locus"},
    **{"maxima": "maximum", "minima": "minimum", "optima": "optimum", "curricula": "curriculum"},
    **{"equilibria": "equilibrium", "bacteria": "bacterium", "corpora": "corpus", "tori": "torus"},
    **{"nuclei": "nucleus", "radii": "radius", "fungi": "fungus", "stimuli": "stimulus"},
    **{"lives": "life", "wives": "wife", "knives": "knife", "leaves": "leaf", "wolves": "wolf"},
    **{"halves": "half", "shelves": "shelf", "calves": "calf", "dwarves": "dwarf"},
    **{"crises": "crisis", "gases": "gas", "biases": "bias", "lenses": "lens", "atlases": "atlas"},
    **{"movies": "movie", "cookies": "cookie", "calories": "calorie", "prairies": "prairie"},
    **{"caches": "cache", "niches": "niche", "avalanches": "avalanche", "shoes": "shoe"},
}
_ENGLISH_PLURALS = [
    (re.compile(ending + "$"), singular)
    for ending, singular in (
        ("(ly|the|gno|io|oa)ses", r"\1sis"),
        ("(..)ies", r"\1y"),
        ("(ss|x|zz|ch|sh|..o|(?:^b|vir|cens|camp|bon|surpl|stat|foc)us)es", r"\1"),
        ("(...)ae", r"\1a"),
        ("(..[^sui])(?<!ic)s", r"\1"),
    )
]


def english_singular(word: str) -> str:
    """Only plurals are folded: "mining" is not "mine", nor "economics" "economic"."""
    if word in _IRREGULAR or word in _NOT_PLURALS or not word.endswith(("s", "ae")):
        return _IRREGULAR.get(word, word)
    for ending, singular in _ENGLISH_PLURALS:
        if ending.search(word):
            return ending.sub(singular, word)
    return word


def base_form_in(language: str) -> Callable[[str], str]:
    """The function from a lower-case word to its base form; where unknown, the word itself."""
    if language in ("en", ""):
        return english_singular
    import simplemma

    code = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs"}.get(language, language)
    try:
        simplemma.is_known("a", code)
    except ValueError:
        return str
    written = str.capitalize if code == "de" else str  # else "Haus" would be a form of "hausen"

    def lemma(word: str) -> str:
        return simplemma.lemmatize(written(word), code).lower()

    return partial(_french_lemma, lemma) if code == "fr" else lemma


def _french_lemma(lemma: Callable[[str], str], word: str) -> str:
    """The dictionary has some forms only with "œ" and others only with "oe", and lacks "étés"."""
    if word == "étés":
        return "été"
    spellings = dict.fromkeys([word.replace("œ", "oe"), word.replace("oe", "œ")])
    return min((lemma(each).replace("œ", "oe") for each in spellings), key=len)
