"""The cells of a large, regular table as whole arrays: many times as quick as row by row.

Whatever is irregular is left to `Table.rows`, which can mend it or name its line.
"""

from itertools import count

import numpy as np

from graphsvc.model.arrays import Array, Floats, Ints
from graphsvc.reading import limits
from graphsvc.reading.decoding import Text
from graphsvc.reading.tables import SAMPLE_ROWS, Table

_WORD = 8  # bytes that are compared at once
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_LONGEST_NUMBER = 32
_LONGEST_CELL = 2000  # each further word of the longest cell costs a round
_GOLDEN = 0x9E3779B97F4A7C15  # Knuth's multiplier for hashing
_NEWLINE, _QUOTE = b'\n"'


class Columns:
    def __init__(self, content: bytes, bounds: Ints, width: int, first_line: int) -> None:
        self.first_line = first_line
        self._content = content
        self._starts = bounds[:-1].reshape(-1, width)  # of the delimiter before each cell
        self._ends = bounds[1:].reshape(-1, width)
        # The eight bytes from each offset on, as one number.
        self._words: Array = np.ndarray(len(content) - _WORD + 1, "<u8", content, strides=1)

    def __len__(self) -> int:
        return len(self._ends)

    def row(self, row: int) -> list[str]:
        return self._texts(self._starts[row] + 1, self._ends[row])

    def has_line(self, starts: tuple[str, ...]) -> bool:
        signs = (start.encode() for start in starts)
        return any(sign[0] in self._content and b"\n" + sign in self._content for sign in signs)

    def distinct(self, *columns: int) -> tuple[list[str], Ints, Ints]:
        """The columns' texts in the order of reading, the first row of each, and each cell's."""
        starts, sizes = self._cells(*columns)
        firsts = _first_equal(self._word(starts, sizes))
        longer = np.flatnonzero(sizes >= _WORD)
        for offset in count(_WORD, _WORD):
            if not len(longer):
                break
            words = self._word(starts[longer] + offset, sizes[longer] - offset)
            firsts[longer] = longer[_first_equal(words, firsts[longer])]
            longer = longer[sizes[longer] >= offset + _WORD]
        places = np.flatnonzero(firsts == np.arange(len(firsts), dtype=np.int32))
        numbers = np.empty(len(firsts), np.int32)
        numbers[places] = np.arange(len(places))
        texts = self._texts(starts[places], starts[places] + sizes[places])
        return texts, places // len(columns), numbers[firsts].reshape(-1, len(columns))

    def numbers(self, column: int) -> Floats | None:
        """None unless every cell is a plain number."""
        starts, sizes = self._cells(column)
        if sizes.max() > _LONGEST_NUMBER or not sizes.all():
            return None
        offsets = range(0, sizes.max(), _WORD)
        words = np.column_stack([self._word(starts + at, sizes - at) for at in offsets])
        try:
            return words.view(f"S{len(offsets) * _WORD}").ravel().astype(float)
        except ValueError:
            return None

    def _cells(self, *columns: int) -> tuple[Ints, Ints]:
        starts = self._starts.take(columns, axis=1).ravel() + 1
        return starts, self._ends.take(columns, axis=1).ravel() - starts

    def _word(self, starts: Ints, sizes: Ints) -> Array:
        return self._words[starts] & _MASKS.take(sizes, mode="clip")

    def _texts(self, starts: Ints, ends: Ints) -> list[str]:
        places = zip(starts.tolist(), ends.tolist(), strict=True)
        cells = (self._content[start:end].decode() for start, end in places)
        unquoted = (cell[1:-1].replace('""', '"') if cell[:1] == '"' else cell for cell in cells)
        return [cell.strip().replace("\xa0", " ") for cell in unquoted]


def columns_of(table: Table, text: Text, delimiters: str) -> Columns | None:
    """None for a small table, and unless each line is one row of the table's width."""
    if len(table.sample) < SAMPLE_ROWS or text.source.scan.size >= limits.WHOLE_FILE_BYTES // 2:
        return None
    content, (first_line, _) = text.utf8(), next(table.rows())
    start, end = 0, len(content)
    for _ in range(first_line - 1):
        start = content.index(b"\n", start) + 1
    while content[end - 1] == _NEWLINE:
        end -= 1
    content = b"".join([b"\n", memoryview(content)[start:end], b"\n", bytes(_LONGEST_NUMBER)])
    size = len(content) - _LONGEST_NUMBER
    has_marks = b"\x1a" in content or (not content.isascii() and "\ufeff".encode() in content)
    if has_marks or content.find(b"\0") < size:
        return None
    signs, width = np.frombuffer(content, np.uint8, size), len(table.names)
    first = content[: content.index(b"\n", 1)]
    for delimiter in delimiters.encode():
        if first.count(delimiter) < width - 1:
            continue
        bounds = _bounds(signs, delimiter, _QUOTE in content)
        if bounds is None or (len(bounds) - 1) % width or np.diff(bounds).max() > _LONGEST_CELL:
            continue
        ends_line = (signs[bounds[1:]] == _NEWLINE).reshape(-1, width)
        if ends_line[:, -1].all() and np.count_nonzero(ends_line) == len(ends_line):
            columns = Columns(content, bounds, width, first_line)
            if list(map(columns.row, range(min(SAMPLE_ROWS, len(columns))))) == table.sample:
                return columns
    return None


def _bounds(signs: Array, delimiter: int, has_quotes: bool) -> Ints | None:
    """The offsets between cells; None if a quotation mark does not enclose a cell of one line."""
    is_bound = signs == delimiter
    is_bound |= signs == _NEWLINE
    if has_quotes:
        is_quote = signs == _QUOTE
        quotes, is_inside = np.flatnonzero(is_quote), np.logical_xor.accumulate(is_quote)
        outside = np.r_[quotes[::2] - 1, quotes[1::2] + 1]
        if (signs[is_inside] == _NEWLINE).any() or not (is_bound | is_quote)[outside].all():
            return None
        is_bound &= ~is_inside
    return np.flatnonzero(is_bound).astype(np.int32)


def _first_equal(words: Array, groups: Ints | None = None) -> Ints:
    """For each word, the place of the first that is equal, and of the same group.

    The words go into a hash table all at once. Those that meet another there try a new hash.
    """
    firsts = np.empty(len(words), np.int32)
    left, own, own_groups = np.arange(len(words), dtype=np.int32), words, groups
    multiplier = _GOLDEN
    while len(left):
        bits = min(len(left).bit_length() + 1, 22)  # a larger table would not stay in the cache
        slots = own * np.uint64(multiplier)
        if own_groups is not None:
            slots += own_groups.astype(np.uint64) * np.uint64(multiplier**2 % 2**64)
        slots >>= np.uint64(64 - bits)
        table = np.full(2**bits, len(words), np.int32)
        np.minimum.at(table, slots.view(np.int64), left)
        firsts[left] = met = table[slots.view(np.int64)]
        differs = words[met] != own
        if groups is not None:
            differs |= groups[met] != own_groups
        left = left[differs]
        own, own_groups = words[left], None if groups is None else groups[left]
        multiplier = multiplier * _GOLDEN % 2**64
    return firsts
