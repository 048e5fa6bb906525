"""JSON with errors that name their place."""

import json
import re
from typing import Any

import numpy as np

from graphsvc.errors import InputError
from graphsvc.reading import limits
from graphsvc.reading.decoding import Text

_START = re.compile(r'\s*(\{\s*("|\}|$)|\[\s*(\{|\]\s*$|$))')
_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"')


def is_json(text: Text) -> bool:
    return bool(_START.match(text.head))


def parse_json(content: str, file: str, first_line: int = 1) -> Any:
    try:
        return json.loads(content, strict=False)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(content.rstrip()) or error.msg.startswith("Unterminated")
        cause = (
            "the JSON ends too early: it is cut short."
            if is_cut
            else f"the JSON is broken at column {error.colno}: {error.msg}."
        )
        line = first_line + min(error.lineno - 1, content.rstrip().count("\n"))
        raise InputError(cause, file=file, line=line) from None
    except RecursionError:
        raise _too_deep(file, first_line) from None
    except ValueError as error:
        raise InputError(f"the JSON is broken: {error}", file=file, line=first_line) from None


def whole_json(text: Text) -> Any:
    content = text.read()
    signs = np.frombuffer(_STRING.sub(b"", content.encode()), np.uint8) | 0x20  # [ ] become { }
    brackets = signs[(signs == ord("{")) | (signs == ord("}"))]
    if np.cumsum(np.where(brackets == ord("{"), 1, -1)).max(initial=0) > limits.NESTING:
        raise _too_deep(text.source.name, None)
    return parse_json(content, text.source.name)


def _too_deep(file: str, line: int | None) -> InputError:
    cause = f"the JSON is nested past the limit of {limits.NESTING} levels."
    return InputError(cause, file=file, line=line)
