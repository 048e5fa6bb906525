"""Which columns of a thesaurus table hold what."""

import re
from collections import defaultdict
from typing import NamedTuple

from graphsvc.reading.language_suffix import language_readings
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.tables import Table, column_key
from graphsvc.reading.wording import quoted, some

_THING = "(concept|term|label|descriptor)"
_NAMES = {
    "uri": f"{_THING}?(uri|iri|url|id|identifier)",
    "label": "(pref(erred)?)?(label|term|name)|concept|descriptor|subject|heading|title|keyword",
    "broader": f"((broader|parent){_THING}?(uri|id|code|name)?s?|bt)\\d*",
    "narrower": f"(narrower{_THING}?(uri|id)?s?|nt|children)\\d*",
    "related": f"(related{_THING}?(uri|id)?s?|rt|seealso)\\d*",
    "altLabel": f"((alt(ernative|ernate)?|nonpreferred)({_THING}|name)s?|{_THING}alt|synonyms?|uf"
    "|usedfor)\\d*",
    "hiddenLabel": "hiddenlabels?\\d*",
    "use": "use|see|useinstead",
    "relation": "relation(ship)?(type)?",
    "deprecated": "(is)?(deprecated|obsolete)",
    "replacedBy": "(is)?replacedby",
    "notation": f"notation|{_THING}?code|{_THING}(number|nr)",
    "definition": "definition|description",
    "scopeNote": "scopenote|sn|note",
    "level": r"(level|lvl|l|tier|ebene|niveau|nivel)\d+|top(term|level)",
}


class Column(NamedTuple):
    at: int
    tag: str = ""
    depth: int = 0  # of a level


Columns = dict[str, list[Column]]


def use_of(name: str) -> tuple[str, str, int] | None:
    """What a column of this name holds, in which language, and the number in its name."""
    for stem, language in language_readings(name):
        key = re.sub("^(skos|owl|dcterms|dct)(?=....)", "", column_key(stem))
        for use, pattern in _NAMES.items():
            if re.fullmatch(pattern, key):
                return use, language, int("0" + re.sub(r"\D", "", key))
    return None


def named_by_user(options: ReadOptions) -> dict[str, list[str]]:
    asked = {
        "uri": [options.uri_column],
        "label": [options.label_column],
        "broader": [options.broader_column],
        "level": options.level_column,
    }
    return {use: list(filter(None, names)) for use, names in asked.items() if any(names)}


def choose_columns(table: Table, options: ReadOptions) -> Columns:
    """Empty if nothing holds labels."""
    chosen = {
        use: [
            Column(at, (use_of(table.names[at]) or ("", "", 0))[1], depth)
            for depth, at in enumerate(map(table.column, names))
        ]
        for use, names in named_by_user(options).items()
    }
    taken = {column.at for found in chosen.values() for column in found}
    columns = _by_name(table, taken)
    if "label" in chosen and chosen["label"][0].tag:  # its other languages still serve
        chosen["label"] += [column for column in columns.get("label", ()) if column.tag]
    columns |= chosen
    if not table.has_header and not columns and len(table.names) > 1:
        uses = ["label", "notation"]
        uses.insert(table.uri_column() or 0, "uri")
        columns = {use: [Column(at)] for at, use in enumerate(uses[: len(table.names)])}
    if "label" not in columns and "level" not in columns:
        return {}
    if "label" in columns:  # a second one in a language is something else, such as a title
        first = {column.tag: column for column in reversed(columns["label"])}
        columns["label"] = [column for column in columns["label"] if first[column.tag] == column]
    used = {column.at for found in columns.values() for column in found}
    if unused := [name for at, name in enumerate(table.names) if name and at not in used]:
        table.warnings.append(f"columns not used: {some(map(quoted, unused), 10)}.")
    return columns


def _by_name(table: Table, taken: set[int]) -> Columns:
    columns: Columns = defaultdict(list)
    for at, name in enumerate(table.names):
        if at in taken or not (found := use_of(name)):
            continue
        use, tag, number = found
        cells = [row[at] for row in table.sample]
        if use == "label" and tag == "no" and all(re.search(r"\d|^$", cell) for cell in cells):
            use, tag = "uri", ""  # "Term no" is seldom Norwegian
        if use == "use" and (all(cells) or any(cell.isdecimal() for cell in cells)):
            continue  # a count or a remark, since some terms must be preferred
        columns[use].append(Column(at, tag, number))
    levels = sorted(columns.pop("level", ()), key=lambda column: column.depth)
    if any(column.depth for column in levels) or (levels and "broader" not in columns):
        # Beside broader terms, a lone "Top term" only repeats where they lead.
        columns["level"] = levels
    return dict(columns)
