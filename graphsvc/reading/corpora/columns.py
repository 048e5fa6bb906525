"""Which columns or fields of a corpus hold what."""

import re
from collections.abc import Sequence
from functools import cache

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
        "(document|paper|article|item)?title|titel|titre|título|titolo",
        "displayname|headline",
    ),
    "year": (
        "(publication|pub)?year|jahr|année|año",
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
    ),
}
_WEB_OF_SCIENCE = {
    "id": ["UT", "DI"],
    "doi": ["DI"],
    "title": ["TI"],
    "year": ["PY", "EA"],
    "link": ["DL", "DI"],
    "text": ["TI", "AB"],
    "concepts": ["DE", "ID"],
}
PRESETS: dict[str, Columns] = {
    "Web of Science": _WEB_OF_SCIENCE,
    "PubMed": {
        "id": ["PMID"],
        "doi": ["DOI"],
        "title": ["TI", "BTI"],
        "year": ["DP"],
        "link": ["URL"],
        "text": ["TI", "AB"],
        "concepts": ["MH", "OT"],
    },
    "RIS": {
        "id": ["DO", "AN"],
        "doi": ["DO"],
        "title": ["TI", "T1"],
        "year": ["PY", "Y1", "DA"],
        "link": ["UR", "DO"],
        "text": ["TI", "T1", "AB", "N2"],
        "concepts": ["KW"],
    },
}
_SIGNATURES = {
    "Web of Science": ({"pt", "ti"}, {"ut", "ti"}),
    "Scopus": ({"eid", "title"}, {"sourcetitle", "authorkeywords"}),
    "IEEE Xplore": ({"documenttitle", "ieeeterms"},),
    "Lens": ({"lensid"},),
    "OpenAlex": ({"displayname", "publicationyear"},),
}
_DUBLIN_CORE = re.compile(r"(?:dcterms|dct|dc)[\W_]([a-z]+)(?:[\W_]([a-z]+))?(?:\[\])?")
_QUALIFIED = {"descriptionabstract": "abstract", "identifieruri": "url", "identifierdoi": "doi"}


@cache
def _uses_of(name: str) -> dict[str, int]:
    for stem, _ in language_readings(name):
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


def database_of(names: Sequence[str]) -> str:
    """The bibliographic database that exports these columns, or ""."""
    keys = set(map(column_key, names))
    return next((name for name, signs in _SIGNATURES.items() if any(s <= keys for s in signs)), "")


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
    if database in PRESETS:
        spelled = {name.upper(): name for name in names}
        guessed = {
            use: [spelled.get(tag, tag) for tag in tags] for use, tags in PRESETS[database].items()
        }
    else:
        guessed = {
            use: sorted(
                (name for name in names if use in _uses_of(name)),
                key=lambda name, use=use: _uses_of(name)[use],  # type: ignore[misc]
            )
            for use in _NAMES
        }
        translations = [name for name in guessed["title"][1:] if language_readings(name)[1:]]
        titles = fixed.get("title", guessed["title"][:1] + translations)
        guessed["text"] = titles + guessed["text"]
        if database == "OpenAlex":  # its machine-made lists overlap, so the most specific serves
            lists = sorted(guessed["concepts"], key=lambda name: "keyword" not in name)
            guessed["concepts"] = lists[:1]
    chosen = {use: [name for name in guessed[use] if name in names] for use in _NAMES} | fixed
    return {use: found for use in _NAMES if (found := [n for n in chosen[use] if n in all_names])}
