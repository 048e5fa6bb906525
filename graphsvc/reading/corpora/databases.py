"""What is known of each database's export. To support another, add a row."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from graphsvc.reading.tables import column_key


@dataclass(frozen=True)
class Database:
    #: Sets of columns, any of which gives it away. Names are written as `column_key` gives them.
    signs: tuple[str, ...] = ()
    #: For a use, its columns, the preferred one first. Other uses are guessed by name.
    columns: dict[str, str] = field(default_factory=dict)
    separators: str = ";|"  # between keywords; "" where the cells must tell
    has_overlapping_keywords: bool = False  # so that only the first such column serves
    #: Patterns of what a column holds, which tell where a column without a name lies.
    contents: dict[str, str] = field(default_factory=dict)


UNKNOWN = Database(separators="")
DATABASES = {
    "Ovid": Database(
        ("orn ti", "ui ti so"),
        {
            "id": "ui an do",
            "doi": "do",
            "title": "ti",
            "year": "yr dp",
            "link": "do ur",
            "text": "ti ab",
            "concepts": "mh sh kw kf id",
        },
        separators="\n;",
    ),
    "Web of Science": Database(
        ("pt ti", "ut ti"),
        {
            "id": "ut di",
            "doi": "di",
            "title": "ti",
            "year": "py ea",
            "link": "dl di",
            "text": "ti ab",
            "concepts": "de id",
        },
    ),
    "Embase": Database(
        (
            "authornames sourcetitle publicationyear",
            "authornames fullrecordentrydate",
            "authornames embaselink",
            *(
                f"emtree{kind}indexterms{focus}"
                for kind in ("medical", "drug")
                for focus in ("", "majorfocus")
            ),
        ),
        {
            "id": "pui embaseaccessionid doi medlinepmid",
            "year": "publicationyear dateofpublication",
            "link": "doi fulltextlink embaselink",
            "concepts": "authorkeywords emtreemedicalindextermsmajorfocus emtreemedicalindexterms "
            "emtreedrugindextermsmajorfocus emtreedrugindexterms",
        },
        separators=",;",
    ),
    "Scopus": Database(
        ("eid title",),
        contents={
            "documenttype": "Article( in Press)?|Review|Conference (Paper|Review)|Book( Chapter)?"
            "|Editorial|Letter|Note|Short Survey|Erratum|Data Paper|Retracted",
            "source": "Scopus",
            "eid": r"2-s2\.0-\d+",
        },
    ),
    "IEEE Xplore": Database(("documenttitle ieeeterms",)),
    "Lens": Database(("lensid",)),
    "OpenAlex": Database(
        ("displayname publicationyear", "keywordsdisplayname", "primarytopicdisplayname"),
        {
            "concepts": "keywordsdisplayname keywords topicsdisplayname topics conceptsdisplayname "
            "concepts primarytopicdisplayname keywordsid topicsid conceptsid"
        },
        has_overlapping_keywords=True,
    ),
    "PubMed": Database(
        columns={
            "id": "pmid",
            "doi": "doi",
            "title": "ti bti",
            "year": "dp",
            "link": "url",
            "text": "ti ab",
            "concepts": "mh ot",
        }
    ),
    "RIS": Database(
        columns={
            "id": "do an",
            "doi": "do",
            "title": "ti t1 ct bt",
            "year": "py y1 da",
            "link": "ur do",
            "text": "ti t1 ab n2",
            "concepts": "kw",
        }
    ),
}


def database_of(names: Sequence[str]) -> str:
    """The database that exports these columns, or ""."""
    keys = set(map(column_key, names))
    fitting = (
        name
        for name, database in DATABASES.items()
        if any(keys.issuperset(sign.split()) for sign in database.signs)
    )
    return next(fitting, "")
