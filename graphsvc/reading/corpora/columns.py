"""Which columns or fields of a corpus hold what."""

import re
from collections.abc import Sequence
from functools import cache

from graphsvc.reading.corpora.databases import DATABASES, UNKNOWN
from graphsvc.reading.language_suffix import language_readings
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import column_key

Columns = dict[str, list[str]]  # use -> names, the preferred one first

# For one value the first column that has it counts; texts and concepts come from all.
_NAMES = {
    "id": (
        "id|(document|doc|record|item|paper|article)(id|number|no)|identifier|nr",
        "eid|lensid|paper|accessionnumber|ppn|uri",
        "pmid",
        "(paper|article)?doi",
        "key",
    ),
    "doi": ("(paper|article)?doi",),
    "title": (
        "(document|paper|article|item|work|book|main)?title(primary)?|titel|titre|título|titolo",
        "displayname|headline",
    ),
    "year": (
        "(publication|published|pub)?year|jahr|année|año",
        "(publication|pub)?date|date(published|issued)|issued|published|datum",
    ),
    "link": ("link|url|(external|landingpage)url", "(paper|article)?doi", "pdflink|uri"),
    "text": (
        "abstract(note|text|invertedindex)?|(full)?text|description|summary|body|content"
        "|zusammenfassung|résumé|resumen",
    ),
    "concepts": (
        "(author|index|indexed|controlled)?(keyword|concept|subject|descriptor|tag|topic|term)s?"
        r"(uri|label|heading|term|plus)?s?\d*"
        "|(manual|automatic)tags|mesh(terms|headings)?|ieeeterms|inspeccontrolledterms|uris|labels"
        "|schlagw(ort|orte|örter|oerter)|motsclés|palabrasclave|trefwoorden|asiasanat"
        "|(keywords|concepts|topics|primarytopic)displayname",
        "(keyword|concept|subject|descriptor|tag|topic|term)s?ids?",
    ),
}
_DUBLIN_CORE = re.compile(r"(?:dcterms|dct|dc)[\W_]([a-z]+)(?:[\W_]([a-z]+))?")
_ANY_LANGUAGE = re.compile(r"(?i)(?:(^dc.*)\[[^\[\]]*|\[\*?)\]$")  # DSpace
_IDENTIFIER = re.compile(r"[._ -]id$", re.I)  # and no column in Indonesian
_QUALIFIED = {"descriptionabstract": "abstract", "identifieruri": "url", "identifierdoi": "doi"}


@cache
def _uses_of(name: str) -> dict[str, int]:
    name = _ANY_LANGUAGE.sub(r"\1", name.strip())
    for stem, _ in language_readings(name)[: 1 if _IDENTIFIER.search(name) else None]:
        key = column_key(stem)
        if found := _DUBLIN_CORE.fullmatch(stem.strip().lower()):
            key = "subject" if found[1] == "subject" else "".join(found.groups(""))
            key = _QUALIFIED.get(key, key)
        uses = {
            use: rank
            for use, patterns in _NAMES.items()
            for rank, pattern in reversed(list(enumerate(patterns)))
            if re.fullmatch(pattern, key)
        }
        if uses:
            return uses
    return {}


def is_known(name: str, options: ReadOptions) -> bool:
    asked = {column_key(other) for names in named_by_user(options).values() for other in names}
    return bool(_uses_of(name)) or name.upper() in ("PT", "TI", "UT") or column_key(name) in asked


def named_by_user(options: ReadOptions) -> Columns:
    asked = {
        "id": [options.id_column],
        "title": [options.title_column],
        "year": [options.year_column],
        "link": [options.link_column],
        "text": options.text_column,
        "concepts": options.concept_column,
    }
    return {use: list(filter(None, names)) for use, names in asked.items() if any(names)}


def choose_columns(
    all_names: Sequence[str], database: str, fixed: Columns, skipped: Sequence[str] = ()
) -> Columns:
    """`fixed` overrides the guess for its uses; the `skipped` are never guessed."""
    names = [name for name in all_names if name.strip() not in skipped]
    guessed = {use: _named_for(use, names) for use in _NAMES}
    known = DATABASES.get(database, UNKNOWN)
    by_key = {column_key(name): name for name in reversed(names)}
    listed = {  # a tag means what the database says: its "ID" may hold keywords
        use: [by_key[key] for key in keys.split() if key in by_key]
        or [name for name in guessed[use] if len(name) > 2]
        for use, keys in known.columns.items()
    }
    titles = fixed.get("title", _with_translations(guessed["title"]))
    guessed = guessed | {"text": titles + guessed["text"]} | listed
    if known.has_overlapping_keywords:
        guessed["concepts"] = guessed["concepts"][:1]
    chosen = guessed | fixed
    return {use: found for use in _NAMES if (found := [n for n in chosen[use] if n in all_names])}


def _named_for(use: str, names: Sequence[str]) -> list[str]:
    ranks = {name: _uses_of(name)[use] for name in names if use in _uses_of(name)}
    if use == "concepts":  # their ids serve only where their names are missing
        return [name for name in ranks if ranks[name] == min(ranks.values())]
    return sorted(ranks, key=ranks.__getitem__)


def _with_translations(titles: list[str]) -> list[str]:
    others = [name for name in titles[1:] if language_readings(name)[1:] or name.endswith("]")]
    return titles[:1] + others


def uris_beside_labels(names: Sequence[str]) -> list[str]:
    """Such as "subject_uris" where there is "subject_labels" too."""
    keys = set(map(column_key, names))
    stems = {name: re.fullmatch(r"(.*?)s?uris?", column_key(name)) for name in names}
    endings = ("label", "labels", "term", "terms", "heading", "headings")
    return [n for n, stem in stems.items() if stem and any(stem[1] + e in keys for e in endings)]
