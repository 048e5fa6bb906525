"""The language at the end of a column's name: label@de, Label_EN, dc.subject[en_US]."""

import re

_TWO_LETTERS = frozenset(  # ISO 639-1
    "aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cu cv cy da "
    "de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy "
    "hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg "
    "li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or "
    "os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta "
    "te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu".split()
)
_LONGER = {
    name: tag
    for tag, names in {
        "en": "eng english",
        "de": "ger deu german deutsch",
        "fr": "fre fra french français",
        "es": "spa spanish español",
        "it": "ita italian",
        "nl": "dut nld dutch",
        "pt": "por portuguese",
        "fi": "fin finnish",
        "sv": "swe swedish",
        "da": "dan danish",
        "nb": "nob",
        "pl": "pol polish",
        "cs": "cze ces czech",
        "ru": "rus russian",
    }.items()
    for name in names.split()
}
_SUFFIX = re.compile(r"\s*([@_ (\[:.-])\s*([^\W\d_]{2,10})(?:[-_]([A-Za-z]{2,4}))?[)\]]?")
_LONGEST_SUFFIX = 20


def language_named(name: str) -> str:
    """The tag for "fr", "fre" or "French", or nothing."""
    name = name.strip().lower()
    return name if name in _TWO_LETTERS else _LONGER.get(name, "")


def language_readings(name: str) -> list[tuple[str, str]]:
    """The ways to read the name as a stem and a tag, the whole name first."""
    readings = [(name, "")]
    name = name.strip()
    for start in range(max(len(name) - _LONGEST_SUFFIX, 1), len(name)):
        if found := _SUFFIX.fullmatch(name, start):
            code, region = found[2].lower(), found[3]
            is_marked = found[1] == "@" and len(code) <= 3 and code.isascii()
            if tag := code if code in _TWO_LETTERS or is_marked else _LONGER.get(code):
                readings.append((name[:start], f"{tag}-{region}" if region else tag))
    return readings
