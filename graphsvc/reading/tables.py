"""A table in a text file or workbook: where its header is, and its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice

from graphsvc.errors import InputError
from graphsvc.reading.decoding import Text
from graphsvc.reading.delimited import DELIMITERS, Row, delimited_rows
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted, some
from graphsvc.reading.workbook import is_workbook, read_sheets

SAMPLE_ROWS = 500
ROWS_ABOVE_HEADER = 20
#: What spreadsheets and scripts write for nothing.
NO_VALUE = frozenset(("", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan", "[]", "-"))
_URI = re.compile(r"<?(https?|urn):\S|<\w+:.*>$", re.I)

IsKnown = Callable[[str], bool]


def column_key(name: str) -> str:
    """A column's name as it is compared: without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


@dataclass(eq=False)
class Table:
    source: Source
    format: str
    names: list[str]  # "1", "2", … where there is no header
    has_header: bool
    first_line: int  # of the data
    all_rows: Callable[[], Iterable[Row]]
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def sample(self) -> list[list[str]]:
        return [cells for _, cells in islice(self.rows(), SAMPLE_ROWS)]

    def column(self, name: str) -> int:
        """The column that the user names, by header or by number."""
        if name in self.names:
            return self.names.index(name)
        if column_key(name) in (keys := [column_key(known) for known in self.names]):
            return keys.index(column_key(name))
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        raise self.source.error(f"there is no column {quoted(name)}. {self.listing()}")

    def uri_column(self) -> int | None:
        """The first column that mostly holds URIs."""
        for index, column in enumerate(zip(*self.sample, strict=True)):
            if sum(bool(_URI.match(cell)) for cell in column) > sum(map(bool, column)) / 2:
                return index
        return None

    def listing(self) -> str:
        return f"Its columns are {some(map(quoted, self.names), 30)}."

    def rows(self) -> Iterator[Row]:
        """The data, trimmed and as wide as the header. Warnings are added at the end."""
        width = len(self.names)
        short: list[int] = []
        notes: list[int] = []
        for line, raw in self.all_rows():
            cells = [cell.strip().replace("\xa0", " ") for cell in raw]
            if (
                line < self.first_line
                or not any(cells)
                or (self.has_header and cells[:width] == self.names)
            ):
                continue
            if any(cells[width:]):
                raise self.source.error(
                    f"the row has {len(cells)} cells where the table has {width} columns: "
                    f"{quoted(next(filter(None, cells[width:])))} is left over. Put quotation "
                    "marks round cells that hold the delimiter, or name it with --delimiter. If "
                    "the export itself is faulty, mend the row or export it again.",
                    line,
                )
            if len(cells) == 1 and width > 1 and cells[0].startswith(("#", "```")):
                notes.append(line)
                continue
            if len(cells) < len(self.names) and self.has_header and self.names[len(cells)]:
                short.append(line)
            yield line, (cells + [""] * width)[:width]
        if notes:
            self.warnings.append(f"skipped {counted(len(notes), 'comment')}: line {some(notes)}.")
        if short:
            self.warnings.append(
                f"{counted(len(short), 'row')} with fewer cells than the header (line "
                f"{some(short)}): the missing cells count as empty. Check that nothing is cut off."
            )


def open_table(
    source: Source, options: ReadOptions, is_known: IsKnown, comments: tuple[str, ...] = ()
) -> Table:
    """`is_known` tells the names that a header is likely to hold; `comments` start no data."""
    readings: dict[str, Callable[[], Iterable[Row]]]
    if is_workbook(source):
        sheets = read_sheets(source, options.sheet)
        readings = {f"workbook, sheet '{name}'": rows.copy for name, rows in sheets.items()}
        warnings = []
    else:
        text = Text(source, options.encoding)
        text.refuse_web_page()
        note = "" if text.encoding == "utf-8" else f", {text.encoding}"
        readings = {
            f"table ({(DELIMITERS | {' ': 'spaces'}).get(delimiter, delimiter)}{note})": partial(
                _rows, text, delimiter, comments
            )
            for delimiter in _delimiters(text, options.delimiter)
        }
        warnings = text.warnings

    guesses = {name: _Guess(rows, is_known, options.header_row) for name, rows in readings.items()}
    filled = [name for name, guess in guesses.items() if guess.sample or guess.is_broken]
    if not filled:
        raise source.error("the file holds no rows.")
    best = max(filled, key=lambda name: guesses[name].score)
    guess = guesses[best]
    if guess.is_broken and guess.header is None:
        list(islice(readings[best](), SAMPLE_ROWS * 2))  # raises the fault
    if options.header_row and guess.header is None:
        raise source.error("--header-row names a row that is empty.", options.header_row)
    if is_workbook(source) and len(filled) > 1:
        warnings.append(f"of {len(filled)} sheets, read the {best[10:]}. --sheet names another.")
    if guess.header is None:
        used = max(at for _, cells in guess.sample for at, cell in enumerate(cells) if cell)
        names = [str(number + 1) for number in range(max(used + 1, min(guess.width, 2)))]
        return Table(source, best, names, False, guess.first_data_line, readings[best], warnings)
    line, names = guess.header
    while not names[-1] and not any(any(cells[len(names) - 1 :]) for _, cells in guess.sample):
        names = names[:-1]  # from a delimiter at the end of each line
    if skipped := sum(number < line for number, _ in guess.sample):
        warnings.append(f"skipped {counted(skipped, 'line')} above the header, in line {line}.")
    return Table(source, best, names, True, line + 1, readings[best], warnings)


def _delimiters(text: Text, asked: str | None) -> Sequence[str]:
    if asked:
        delimiter = "\t" if asked.lower() in ("tab", "\\t") else asked
        if len(delimiter) != 1 or delimiter in '"\r\n':
            raise InputError(f"--delimiter must be one character or 'tab', not {quoted(asked)}.")
        return [delimiter]
    hint = re.match(r'"?sep=(.)"?\n', text.head)
    return [hint[1]] if hint else [",", ";", "\t", "|"]


def _rows(text: Text, delimiter: str, comments: tuple[str, ...]) -> Iterator[Row]:
    lines = text.lines()
    if comments and text.head.startswith(comments):
        lines = ("\n" if line.startswith(comments) else line for line in lines)
    if re.match(r'"?sep=.', text.head):
        lines = ("\n" if number == 0 else line for number, line in enumerate(lines))
    return delimited_rows(lines, delimiter, text.source)


class _Guess:
    """How well one delimiter or sheet gives a table, and where that table's header is."""

    def __init__(
        self, rows: Callable[[], Iterable[Row]], is_known: IsKnown, header_row: int | None
    ) -> None:
        self.sample: list[Row] = []
        self.is_broken = True
        with suppress(InputError):
            filled = ((line, [cell.strip() for cell in cells]) for line, cells in rows())
            self.sample.extend(islice((row for row in filled if any(row[1])), SAMPLE_ROWS))
            self.is_broken = False
        widths = Counter(len(cells) for _, cells in self.sample)
        usual = max(widths, key=lambda width: (widths[width], width), default=0)
        top = self.sample[:ROWS_ABOVE_HEADER]
        known = [sum(map(is_known, filter(None, cells))) for _, cells in top]
        fullest = max((sum(map(bool, cells)) for _, cells in top), default=0)
        full = [row for row in top if sum(map(bool, row[1])) > min(fullest - 1, 1)]
        first_full = next((row for row in full if len(row[1]) >= usual), top[0] if top else None)
        self.first_data_line = first_full[0] if first_full and header_row is None else 1

        self.header: Row | None = None
        if header_row is not None:
            self.header = next((row for row in self.sample if row[0] == header_row), None)
        elif first_full is not None:
            named = [
                (count, len(row[1]) == usual, -row[0], row)
                for count, row in zip(known, top, strict=True)
                if (count > 1 or (count and row[0] <= first_full[0])) and _may_be_header(row)
            ]
            if named:
                self.header = max(named)[-1]
            elif _may_be_header(first_full):
                self.header = first_full
        self.width = len(self.header[1]) if self.header else max(widths, default=0)
        expected = self.width if self.header else usual
        regular = widths[expected] / max(len(self.sample), 1)
        is_named = known[top.index(self.header)] if self.header in top else 0
        is_table = expected > 1 and regular > 0.5
        self.score = (is_named, bool(is_named) or is_table, round(regular, 1), expected)


def _may_be_header(row: Row) -> bool:
    return not any(_URI.match(cell) for cell in row[1])
