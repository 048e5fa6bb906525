"""What a column's name, a tag or the name of a relation stands for."""

import re
from functools import lru_cache

from graphsvc.reading.language_suffix import language_named, language_readings
from graphsvc.reading.tables import column_key

_THING = "(concept|term|label|descriptor)"
_KEY = "(uri|iri|id|code|name)?s?"
_NAMES = {
    "uri": f"({_THING}|class)?(uri|iri|url|id|identifier)",
    "label": "(pref(erred)?)?(label|term|name)|concept|descriptor|subject|heading|title|keyword"
    "|begriff|benennung|deskriptor|terme|termo|descripteur|t[eé]rmino",
    "broader": f"((broader|parent){_THING}?{_KEY}|bt[gpi]?|oberbegriffe?|termes?g[eé]n[eé]riques?"
    "|t[eé]rminos?gen[eé]ral(es)?)\\d*",
    "narrower": f"((narrower|child(ren)?){_THING}?{_KEY}|nt[gpi]?|unterbegriffe?"
    "|termes?sp[eé]cifiques?|t[eé]rminos?espec[ií]ficos?)\\d*",
    "related": f"(related{_THING}?(uri|iri|id)?s?|rt|seealso|verwandter?begriffe?"
    "|termes?associ[eé]s?|t[eé]rminos?relacionados?)\\d*",
    "altLabel": f"((alt(ernative|ernate)?|nonpreferred)({_THING}|name)s?|{_THING}alt|synonyms?|uf"
    "|used?for|synonyme|synonymbegriff)\\d*",
    "hiddenLabel": "hiddenlabels?\\d*",
    "use": "use|see|useinstead",
    "relation": "relation(ship)?(type)?|type(of)?relation(ship)?",
    "deprecated": "(is)?(deprecated|obsolete)",
    "replacedBy": "(is)?replacedby",
    "notation": f"notation|{_THING}?code|{_THING}(number|nr)",
    "definition": "definitions?|description",
    "scopeNote": "scopenote|sn|note",
    "level": r"(level|lvl|l|tier|ebene|niveau|nivel)\d+|top(term|level)",
}
#: The tags of other languages, too short to be trusted as the name of a column. TemaTres adds the
#: kind of a relation in small letters.
_TAGS = {
    "broader": "(BT|TG|OB)[a-z]{0,3}\\d?|属( BT)?",
    "narrower": "(NT|TE|TS|UB)[a-z]{0,3}\\d?|分( NT)?",
    "related": "(RT|TR|TA|VB)[a-z]{0,3}|参( RT)?",
    "altLabel": "(UF|UP|EP|BF)[a-z]{0,3}|代( UF)?",
    "use": "(USE|EM|BS)[a-z]{0,3}|USEU|GEBRUIK|Użyj|ИСПОЛЬЗОВАТЬ|用",
    "definition": "DEF?N|DEF|DF",
    "scopeNote": "NA|NE|Nota (de alcance|de escopo|explicativa|di ambito.*)|Note d'application",
    "historyNote": "HN|NH|(?i:histor(y|ical) ?note)|Nota hist[oóò]rica|Note historique",
    "notation": "(?i:c[oó]digo)",
}
_RELATIONS = {*_TAGS, "label", "hiddenLabel", "replacedBy"}


def use_of(name: str) -> tuple[str, str, int] | None:
    """What a column of this name holds, in which language, and the number in its name."""
    for stem, language in language_readings(name):
        key = re.sub("^(skos|owl|dcterms|dct)(?=....)", "", column_key(stem))
        for use, pattern in _NAMES.items():
            if re.fullmatch(pattern, key):
                return use, language, int("0" + re.sub(r"\D", "", key))
    return None


@lru_cache(maxsize=1024)
def relation_named(name: str) -> tuple[str, str] | None:
    """The use and language of what follows a tag such as BT, "Used for" or "French"."""
    if (named := use_of(name)) and named[0] in _RELATIONS:
        return named[0], named[1]
    if use := next((use for use, tags in _TAGS.items() if re.fullmatch(tags, name)), None):
        return use, ""
    is_clear = len(name) > 2 or name in ("EN", "FR", "ES")  # most pairs of letters are a language
    return ("translation", tag) if is_clear and (tag := language_named(name)) else None
