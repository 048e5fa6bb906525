"""Turning many texts into token codes at once, with arrays in place of a look-up for each word."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from graphsvc.model.arrays import Array

IN_NO_LABEL = b"\0"
_NEXT_TEXT, _TOO_LONG, _PADDING = b"\xfd", b"\xfe", b"\xff"  # no code holds these
_SLOT_BITS = 18
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], np.uint64)
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F], np.uint64)
_REMEMBERED = 500_000


def token_code(number: int) -> bytes:
    """Its first byte alone has the high bit, and tells its length, so matches align with tokens."""
    if number < 2**13:
        return bytes([0x80 | number >> 7, number & 0x7F])
    return bytes([0xC0 | number >> 21, *(number >> shift & 0x7F for shift in (14, 7, 0))])


class ChunkCoder(dict[bytes, bytes]):
    """A chunk is what stands between two spaces. Text repeats them, so their codes are kept.

    A chunk of up to 16 bytes with a code of up to 8 is kept in a table of machine words, where a
    newcomer takes the slot of whatever was there. All others go through the dictionary.
    """

    def __init__(self, code_of: Callable[[str], bytes]) -> None:
        self._code_of = code_of
        self._heads, self._tails, self._codes = np.zeros((3, 2**_SLOT_BITS), np.uint64)

    def __missing__(self, chunk: bytes) -> bytes:
        if len(self) > _REMEMBERED:
            self.clear()
        code = self._code_of(chunk.decode())
        if len(chunk) < 100:
            self[chunk] = code
        return code

    def coded(self, texts: Sequence[str]) -> list[bytes]:
        encoded = [text.encode(errors="replace") for text in texts]
        data = b" ".join([b"", *encoded, b" " * 16])
        is_letter = np.frombuffer(data, np.uint8) > 0x20
        edges = np.flatnonzero(is_letter[1:] != is_letter[:-1]) + 1
        starts, ends = edges[::2], edges[1::2]
        lengths = ends - starts
        words: Array = np.ndarray(
            len(data) - 7, "<u8", data, strides=(1,)
        )  # the 8 bytes from each place
        heads = words[starts] & _MASKS[lengths.clip(max=8)]
        tails = words[starts + 8] & _MASKS[(lengths - 8).clip(0, 8)]
        slots = ((heads * _MIXERS[0] ^ tails * _MIXERS[1]) >> np.uint64(64 - _SLOT_BITS)).view(
            np.int64
        )
        codes = self._codes[slots]

        missed = np.flatnonzero(
            (self._heads[slots] != heads) | (self._tails[slots] != tails) | (lengths > 16)
        )
        found = [
            self[data[start:end]]
            for start, end in zip(starts[missed].tolist(), ends[missed].tolist(), strict=True)
        ]
        too_long = [code for code in found if len(code) > 8]
        padded = [(code if len(code) <= 8 else _TOO_LONG).ljust(8, _PADDING) for code in found]
        codes[missed] = np.frombuffer(b"".join(padded), np.uint64)
        fitting = missed[(lengths[missed] <= 16) & (codes[missed] != _as_word(_TOO_LONG))]
        fitting = fitting[np.unique(slots[fitting], return_index=True)[1]]
        for table, values in ((self._heads, heads), (self._tails, tails), (self._codes, codes)):
            table[slots[fitting]] = values[fitting]

        borders = np.searchsorted(starts, np.cumsum([len(text) + 1 for text in encoded]))
        pieces = (
            np.insert(codes, borders, _as_word(_NEXT_TEXT))
            .tobytes()
            .translate(None, _PADDING)
            .split(_TOO_LONG)
        )
        whole = b"".join(chain.from_iterable(zip(pieces, [*too_long, b""], strict=True)))
        return whole.split(_NEXT_TEXT)[:-1]


def _as_word(code: bytes) -> np.uint64:
    return np.frombuffer(code.ljust(8, _PADDING), np.uint64)[0]
