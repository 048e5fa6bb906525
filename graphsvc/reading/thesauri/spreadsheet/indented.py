"""One term a line, set in under its broader term by tabs or spaces."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from graphsvc.reading.decoding import Text
from graphsvc.reading.tables import Table
from graphsvc.reading.thesauri.spreadsheet.uses import use_of

_TITLE_LINES = 12
_DOTTED_INDENT = re.compile(r"^(?: \.\t)+")  # TemaTres's


def below_title(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, without the title and the rule that TemaTres puts on top."""
    numbered = enumerate(lines, 1)
    top = list(islice(numbered, _TITLE_LINES))
    rule = next((number for number, line in top if re.fullmatch(r"_{20,}\s*", line)), 0)
    return chain(top[rule if ":" in "".join(line for _, line in top[:1]) else 0 :], numbered)


def indented_list(text: Text) -> Table | None:
    head = [line for _, line in _terms(text.head.split("\n"))]
    is_table = not head or any(map(use_of, re.split("[,;|]", head[0])))
    is_table = is_table or any("\t" in line.strip() or "<" in line for line in head)
    if is_table or sum(line[0] in " \t" for line in head) < len(head) / 4:
        return None
    rows, indents = [], [-1]
    for number, line in _terms(text.lines()):
        indent = len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
        indents = [*(outer for outer in indents if outer < indent), indent]
        rows.append((number, [""] * (len(indents) - 2) + [re.sub(r"^[-*•] +", "", line.strip())]))
    width = max(len(cells) for _, cells in rows)
    rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    names = [f"level {depth + 1}" for depth in range(width)]
    return Table(text.source, "indented list", names, True, 1, rows.copy, text.warnings)


def _terms(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    for number, line in below_title(lines):
        if line.strip():
            yield number, _DOTTED_INDENT.sub(lambda dots: "\t" * dots[0].count("."), line.rstrip())
