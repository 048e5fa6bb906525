"""A row for each relation: a term, BT or UF or the like, and the other term."""

import re
import unicodedata

from graphsvc.reading.tables import NO_VALUE, Table, column_key
from graphsvc.reading.thesauri.spreadsheet.columns import Column, Columns
from graphsvc.reading.thesauri.spreadsheet.rows import Entry
from graphsvc.reading.thesauri.spreadsheet.uses import relation_named
from graphsvc.reading.thesauri.triples import LINKS
from graphsvc.reading.wording import quoted, some

_ID = re.compile(r"(^|term|concept|related|target|object|key)(u?id|uri|iri)\d?$|^(id|uri)")


def relation_column(table: Table, free: list[int]) -> int | None:
    """The one that mostly holds tags, among them a link's."""
    for at in free if len(table.names) > 2 else ():
        tags = [row[at] for row in table.sample if row[at]]
        uses = [named[0] for named in map(relation_named, tags) if named]
        if len(uses) > len(tags) / 2 and set(uses) & {*LINKS, "altLabel"}:
            return at
    return None


def add_other_end(table: Table, columns: Columns, free: list[int]) -> None:
    """Of the term's columns and the other's, which have like names, the term's come first."""
    taken = [column.at for use in ("label", "uri", "related") for column in columns.get(use, ())]
    candidates = sorted({*taken, *free} - {columns["relation"][0].at})
    ids = [at for at in candidates if _ID.search(column_key(table.names[at]))]
    terms = [at for at in candidates if at not in ids]
    if len(ids) == 1 and terms and _numbers_the_rows(table, ids[0], terms[0]):
        ids = []
    own = columns["label"][0] if "label" in columns else Column(terms[0]) if terms else None
    others = [column.at for column in columns.pop("related", ()) if column.at in terms]
    others += [at for at in terms if at > columns["relation"][0].at] + terms
    others = [at for at in others if own and at != own.at]
    if own is None or not (others or ids[1:]):
        raise table.source.error(
            f"its relations have no column for the other term. {table.listing()} Name it with "
            "--related-column."
        )
    columns["label"] = [own]
    if len(ids) == 2 and others and others[0] < own.at:
        ids.reverse()
    for use, found in (("uri", ids[:1]), ("related", others[:1]), ("related id", ids[1:2])):
        columns.pop(use, None)
        if found:
            columns[use] = [Column(found[0])]


def _numbers_the_rows(table: Table, at: int, term: int) -> bool:
    """A term's id would come again in each of the term's rows."""
    ids, terms = ({row[column] for row in table.sample} for column in (at, term))
    return len(terms) < len(ids) == len(table.sample)


def relation_entries(table: Table, columns: Columns) -> list[Entry]:
    entries: dict[tuple[str, str], Entry] = {}
    unknown: dict[str, int] = {}
    tag = columns["label"][0].tag

    def entry_of(code: str, label: str, line: int) -> Entry:
        entry = entries.setdefault((code, label), Entry(line, [[(label, tag)]] if label else []))
        entry.values["uri"] = [(code, "")] if code else []
        return entry

    entry = None
    for line, cells in table.rows():
        row = {
            use: unicodedata.normalize("NFC", cells[found[0].at]) for use, found in columns.items()
        }
        code, label, relation, other, other_code = (
            row.pop(use, "") for use in ("uri", "label", "relation", "related", "related id")
        )
        if code or label:
            entry = entry_of(code, label, line)
        if entry is None:
            raise table.source.error("the row names no term.", line)
        for use in (use for use, cell in row.items() if cell not in NO_VALUE):
            entry.values[use].append((row[use], columns[use][0].tag))
        if not (other or other_code):
            continue
        use, language = relation_named(relation) or ("", "")
        if use in (*LINKS, "use", "replacedBy") and other_code and "uri" in columns:
            entry_of(other_code, other, line)
            entry.values[use].append((other_code, ""))
        elif use and other:
            entry.values[use].append((other, language or tag))
        else:
            unknown.setdefault(relation, line)
    if unknown:
        listed = some(f"{quoted(relation)} (line {line})" for relation, line in unknown.items())
        table.warnings.append(f"skipped relations other than BT, NT, RT, UF, USE and SN: {listed}.")
    return list(entries.values())
