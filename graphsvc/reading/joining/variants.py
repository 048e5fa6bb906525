"""Keywords that are one term written otherwise: plurals, hyphens, spellings and abbreviations."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from graphsvc.matching.tokens import Folding, split_tokens

_ABBREVIATION = re.compile(r"(?=(?:[^A-Z]*[A-Z]){2})[A-Za-z\d][\w&-]{1,7}")
_EXPLAINED = re.compile(r"(.+?)\s*\(([^()]+)\)")
_MINOR_WORDS = frozenset("a an and as by for in of on the to with".split())
_BRITISH = (
    (re.compile(r"(?<=..[iy])s(?=(?:e|ed|er|ing|ation|ational)$)"), "z"),
    (re.compile(r"(?<=..[a-z]o)u(?=r(?:al|ed|ing|hood)?$)"), ""),
    (re.compile(r"(cent|theat|met|fib|lit)re$"), r"\1er"),
    (re.compile(r"(?<=(?:mod|lab)el)l(?=ing|ed)"), ""),
)
#: Two letters are the initials of too many phrases.
FEWEST_INITIALS = 3
#: Past this many keywords, even three letters are some phrase's initials by chance.
FEW_KEYWORDS = 300
#: Of an abbreviation's meanings one must have this share of the uses; the rest are mostly typos.
CLEAR_SHARE = 0.85


def variants_of(
    uses: Mapping[str, int], language: str, are_together: Callable[[str, str], bool]
) -> dict[str, str]:
    """For each keyword that is a variant, the one to count it as. `uses` counts their documents."""
    key_of = _key_function(language)
    keys = {name: key_of(name) for name in uses}
    meanings: dict[str, set[str]] = defaultdict(set)  # an abbreviation's key -> its phrases' keys
    explained = set()
    for name in uses:
        if pair := _abbreviation_and_phrase(name):
            explained.add(name)
            keys[name] = key_of(pair[1])
            meanings[key_of(pair[0])].add(keys[name])
    groups: dict[str, list[str]] = defaultdict(list)
    by_initials: dict[str, set[str]] = defaultdict(set)
    for name, key in keys.items():
        groups[key].append(name)
        for initials in _initials(name) if name not in explained else ():
            by_initials[initials].add(key)

    def total(names: Iterable[str]) -> int:
        return sum(uses[name] for name in names)

    unwanted = set()
    for key, names in list(groups.items()):
        # Where "cat" is commoner than "CAT", the word is meant.
        name = max(names, key=uses.__getitem__)
        if not _ABBREVIATION.fullmatch(name) and (key not in meanings or name.islower()):
            continue
        phrases = meanings.get(key) or {
            phrase
            for phrase in by_initials.get(key, ())
            if len(uses) <= FEW_KEYWORDS
            or any(are_together(a, b) for a in names for b in groups.get(phrase, ()))
        }
        weights = {each: total(groups.get(each, ())) for each in sorted(phrases - {key})}
        phrase = max(weights, key=weights.__getitem__, default="")
        if phrase and weights[phrase] > CLEAR_SHARE * sum(weights.values()):
            # The phrase is shown, unless next to nobody writes it: "Wireless fidelity".
            is_rare = total(names) > CLEAR_SHARE * (total(names) + weights[phrase])
            unwanted.update(groups[phrase] if is_rare else names)
            groups[phrase] += groups.pop(key)

    variants: dict[str, str] = {}
    for names in groups.values():
        shown = min(names, key=lambda n: (n in unwanted, n in explained, -uses[n], n))
        variants |= {name: shown for name in names if name != shown}
    return variants


def _key_function(language: str) -> Callable[[str], str]:
    folding = Folding(language)

    @cache
    def base(token: str) -> str:
        if _ABBREVIATION.fullmatch(token) and len(token) <= 5:  # "GPUs" is a plural, "SARS" none
            return token.removesuffix("s").casefold()
        word = folding.base(token)
        for spelling, american in _BRITISH if language == "en" else ():
            word = spelling.sub(american, word)
        return word

    def key(name: str) -> str:
        words = [base("and" if word == "&" else word) for word in split_tokens(name.rstrip("."))]
        return re.sub(r" (?!\d)|(?<!\d) ", "", " ".join(words)) or name  # "1-2" is not "12"

    return key


def _abbreviation_and_phrase(name: str) -> tuple[str, str] | None:
    """Of "Internet of things (IoT)" and of "IoT (Internet of things)"."""
    if not (found := _EXPLAINED.fullmatch(name)):
        return None
    short, phrase = sorted(found.groups(), key=len)
    letters = re.sub(r"\W", "", short.removesuffix("s")).lower()
    rest = iter(phrase.lower())
    if not re.fullmatch(r"[\w&-]{2,8}", short) or not phrase.lower().startswith(letters[:1] or "-"):
        return None
    # In lower case a word in brackets is mostly a qualifier, unless it is just the initials.
    is_short = _ABBREVIATION.fullmatch(short) or letters in _initials(phrase)
    return (short, phrase) if is_short and all(letter in rest for letter in letters) else None


def _initials(phrase: str) -> set[str]:
    words = re.findall(r"[^\W_]+", phrase.lower())
    forms = [[word for word in words if word not in minor] for minor in (["and"], _MINOR_WORDS)]
    return {"".join(word[0] for word in form) for form in forms if len(form) >= FEWEST_INITIALS}
