"""How a worker process tells the server of progress, notes and its answer."""

import json
import logging
import sys
from collections.abc import Iterable
from typing import Any, BinaryIO


class Channel(logging.Handler):
    def __init__(self, stream: BinaryIO) -> None:
        super().__init__(logging.INFO)
        self._stream = stream
        self.is_sending_body = False

    def send(self, **message: Any) -> None:
        if not self.is_sending_body:
            self._stream.write(json.dumps(message).encode() + b"\n")
            self._stream.flush()

    def send_body(self, media_type: str, chunks: Iterable[bytes]) -> None:
        remaining = iter(chunks)
        first = next(remaining, b"")  # most faults show here, while they can still be reported
        self.send(body=media_type)
        self.is_sending_body = True
        self._stream.write(first)
        self._stream.writelines(remaining)
        self._stream.flush()

    def progress(self, fraction: float, message: str = "") -> None:
        self.send(progress=round(fraction, 3), message=message)

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info:
            print(self.format(record), file=sys.stderr)
        else:
            self.send(note=record.getMessage())
