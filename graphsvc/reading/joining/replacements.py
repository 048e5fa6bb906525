"""VOSviewer's "thesaurus file": for each keyword the one to count it as, or none to ignore it."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from graphsvc.errors import InputError
from graphsvc.model.inputs import ReplacementList
from graphsvc.reading.beginnings import beginning
from graphsvc.reading.joining.decoration import LAYERS, Layer, peeled
from graphsvc.reading.joining.resolver import fold
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.tables import Table, column_key, open_table
from graphsvc.reading.wording import quoted
from graphsvc.reading.workbook import is_workbook

_COLUMNS = ("label", "replaceby")
_SIGN = re.compile(rb"replace[\W_]{0,2}by", re.I)
_BYTES_READ = 2000
_LARGEST_WORKBOOK = 2**20  # a larger one is a thesaurus, and takes long to read twice


def replacement_list(given: object, options: ReadOptions) -> ReplacementList | None:
    """None if what was given as a thesaurus is anything else."""
    if not (table := _table(given, options)):
        return None
    label, replace_by = map(table.column, _COLUMNS)
    pairs: dict[str, str] = {}
    lines: dict[str, int] = {}
    warnings = list(table.warnings)  # not that of short rows: a label may stand alone
    for line, cells in table.rows():
        old, new = fold(cells[label]), " ".join(cells[replace_by].split())
        if not old:
            raise table.source.error(f"the label to replace by {quoted(new)} is missing.", line)
        if fold(pairs.setdefault(old, new)) != fold(new):
            cause = f"{quoted(cells[label])} has another replacement in line {lines[old]}."
            raise table.source.error(f"{cause} Delete one of the two lines.", line)
        lines.setdefault(old, line)
    for old in pairs:
        passed = [old]
        while (following := fold(pairs[old])) in pairs and following != passed[-1]:
            if following in passed:
                cause = f"the replacements of {quoted(old)} go round in a circle. Delete one."
                raise table.source.error(cause, lines[old])
            passed.append(following)
            pairs[old] = pairs[following]
    ignored = sum(not new for new in pairs.values())
    report = table.source.report(
        "thesaurus",
        f"VOSviewer's list of replacements, as a {table.format}",
        counts={"keywords replaced": len(pairs) - ignored, "keywords ignored": ignored},
        warnings=warnings,
    )
    return ReplacementList(report, pairs)


def _table(given: object, options: ReadOptions) -> Table | None:
    if options.thesaurus_format or not isinstance(given, str | os.PathLike):
        return None
    with suppress(InputError, OSError):  # the reader of thesauri says what is wrong
        if not Path(given).is_file():  # a pipe can be read only once
            return None
        source = Source.of_path(Path(given))
        start = beginning(Path(given), _BYTES_READ)
        if start is None and source.packed_size > _LARGEST_WORKBOOK:
            return None
        if _SIGN.search((start or source.head).replace(b"\0", b"")) or (
            not start and is_workbook(source)
        ):
            table = open_table(source, options, lambda name: column_key(name) in _COLUMNS)
            return table if set(_COLUMNS) <= set(map(column_key, table.names)) else None
    return None


class Replacer:
    def __init__(self, lists: Iterable[ReplacementList]) -> None:
        self._pairs = {old: new for each in lists for old, new in each.pairs.items()}

    def replacement(self, term: str, layers: Sequence[Layer] = LAYERS) -> str | None:
        """Of the term, or else of what its decoration holds; "" if it is to be ignored."""
        keys = (fold(form) for form, _ in peeled(term, layers))
        return (
            next((self._pairs[k] for k in keys if k in self._pairs), None) if self._pairs else None
        )
