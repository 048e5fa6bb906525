"""JSON written a batch at a time."""

import json
from collections.abc import Iterable, Iterator
from typing import Any


def dumped(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False).encode()


def array_of(batches: Iterable[list[Any]]) -> Iterator[bytes]:
    yield b"["
    for number, batch in enumerate(filter(None, batches)):
        yield b",\n" * bool(number) + dumped(batch)[1:-1]
    yield b"]"
