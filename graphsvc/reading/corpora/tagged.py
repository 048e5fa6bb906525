"""RIS, Web of Science and PubMed files, in which a tag starts each field.

One reader serves all three; unlike the libraries for them it keeps line numbers, and notices a
last record that is cut short.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.wording import quoted


class _Dialect(NamedTuple):
    name: str
    sign: re.Pattern[str]  # of a file of this kind
    field: re.Pattern[str]
    damaged_field: re.Pattern[str]  # which would otherwise go on the field above
    first_tag: str
    last_tag: str | None
    lists: tuple[str, ...]  # tags that are repeated, one keyword each


DIALECTS = {
    "ris": _Dialect(
        "RIS",
        re.compile(r"^\s*TY\s+-\s+\w+\s*\n\s*[A-Z][A-Z0-9]\s+-", re.M),
        re.compile(r"\s*([A-Z][A-Z0-9])(?:  ?|\t)[-–—](?:\s+(.*))?"),
        re.compile(r"[A-Z0-9]?  - |[A-Z][A-Z0-9](?:   |  -\S)"),
        "TY",
        "ER",
        ("KW",),
    ),
    "wos": _Dialect(
        "Web of Science",
        re.compile(r"\A\s*FN .*\n\s*VR |^PT [A-Z]\s*\n[A-Z]{2} ", re.M),
        re.compile(r"([A-Z][A-Z0-9])(?: (.*))?"),
        re.compile(r"[A-Z0-9](?: |$)|[A-Z][A-Z0-9]\S"),
        "PT",
        "ER",
        (),
    ),
    "pubmed": _Dialect(
        "PubMed",
        re.compile(r"^PMID- *\d+\s*\n[A-Z]", re.M),
        re.compile(r"([A-Z]{2,4}) *[-–—](?: (.*))?"),
        re.compile(r"[A-Z] +- |(?=[A-Z ]{4}[ -])[A-Z]{2,4} *(?:-\S| \S)"),
        "PMID",
        None,
        ("MH", "OT", "AID", "LID"),
    ),
}
_JOINED_FIELD = re.compile(r"\S(T[YI1]|AB|KW|PY|MH|OT|DP)  - ")
_ONCE_IN_A_RECORD = ("OWN", "DP", "TI")
#: Tags that an export may repeat for each part, and what joins the parts.
_CONTINUED = {"AB": " ", "N2": " ", "DE": "; ", "ID": "; "}


def tagged_dialect(text: Text) -> str | None:
    return next(
        (name for name, known in DIALECTS.items() if known.sign.search(text.head[:5000])), None
    )


def read_tagged(text: Text, dialect_name: str) -> Reading:
    dialect = DIALECTS[dialect_name]
    items = ((line, _fields(tags, dialect)) for line, tags in _records(text, dialect))
    return Reading(dialect.name, items, dialect.name, warnings=text.warnings)


def _records(text: Text, dialect: _Dialect) -> Iterator[Item]:
    tags: dict[str, list[str]] | None = None
    values: list[str] = []
    tag, start, number = "", 0, 0
    for number, raw in enumerate(text.lines(), 1):
        if not (line := raw.replace("\xa0", " ").rstrip()):
            continue
        if not (found := dialect.field.fullmatch(line)):
            if tags is not None and dialect.damaged_field.match(line):
                cause = (
                    f"{quoted(line)} starts like a field, but its tag is damaged. Mend the line."
                )
                raise text.source.error(cause, number)
            if tag == "KW":  # EndNote gives further keywords a line each
                values.append(line.strip())
            elif values:
                values[-1] += " " + line.strip()
            continue
        tag = found[1]
        if "- " in (found[2] or "") and (joined := _JOINED_FIELD.search(found[2])):
            cause = f"the field {joined[1]} starts in the middle of the line. Mend the line."
            raise text.source.error(cause, number)
        if tag == dialect.first_tag:
            if tags is not None:
                yield start, tags
            tags, start = {}, number
        if tags is None:
            values = []
            if tag not in ("FN", "VR", "EF", dialect.last_tag):
                cause = f"this record does not start with {dialect.first_tag}. Export it again."
                raise text.source.error(cause, number)
        elif tag == dialect.last_tag:
            yield start, tags
            tags, values = None, []
        elif not dialect.last_tag and tag in _ONCE_IN_A_RECORD and tag in tags:
            cause = (
                f"the record that starts in line {start} has a second {tag}: the "
                f"{dialect.first_tag} line of the next one is missing or damaged."
            )
            raise text.source.error(cause, number)
        else:
            values = tags.setdefault(tag, [])
            values.append((found[2] or "").strip())
    if tags is not None and dialect.last_tag:
        cause = (
            f"the last record has no {dialect.last_tag} line by line {number}: "
            "the file is cut short."
        )
        raise text.source.error(cause, start)
    if tags is not None:
        yield start, tags


def _fields(tags: dict[str, list[str]], dialect: _Dialect) -> dict[str, Any]:
    fields: dict[str, Any] = {
        tag: values
        if tag in dialect.lists
        else _CONTINUED[tag].join(values)
        if tag in _CONTINUED
        else values[0]
        for tag, values in tags.items()
    }
    if "KW" in fields:  # a line may hold several
        fields["KW"] = tuple(fields["KW"])
    if dialect.name == "PubMed":
        # "*Neoplasms/therapy" is the heading Neoplasms, marked as a main topic, with a qualifier.
        fields["MH"] = [heading.partition("/")[0].lstrip("*") for heading in tags.get("MH", ())]
        fields.setdefault("OT", [])
        ids = tags.get("LID", []) + tags.get("AID", [])
        fields["DOI"] = next((name[:-6] for name in ids if name.endswith(" [doi]")), "")
        fields["URL"] = f"https://pubmed.ncbi.nlm.nih.gov/{fields['PMID']}/"
    return fields
