"""Addresses and quotations left open, which the lenient parser would run on into later lines."""

import re
from typing import NamedTuple

_LONG = rb'"""(?:[^"\\]++|\\.|"(?!""))*"""' + rb"|'''(?:[^'\\]++|\\.|'(?!''))*'''"
_SHORT = rb'"(?!"")[^"\\\n]*+(?:\\.[^"\\\n]*+)*"' + rb"|'(?!'')[^'\\\n]*+(?:\\.[^'\\\n]*+)*'"
#: "<<" opens a quoted triple, and "<=" is a verb of N3.
_CLOSED = rb"<[^<>\n]*+>|" + _SHORT + rb"|#[^\n]*+|" + _LONG + rb"|<<|<=(?=\s)|\\."
#: In stretches, to bound the memory: Python 3.11.2 gets a possessive group wrong.
_SOUND = re.compile(rb"[^<\"'#\\]*+(?:(?:" + _CLOSED + rb")[^<\"'#\\]*+){0,100}", re.S)
TOKEN = re.compile(_CLOSED, re.S)
_ALMOST_CLOSED = re.compile(rb"""(?<!["'\\])(""|'')(@[\w-]+|\^\^\S+)?\s*[;,.\]<]""")
_SHOWN_BYTES = 50


class Fault(NamedTuple):
    line: int
    cause: str


def first_unclosed(content: bytes) -> Fault | None:
    """In Turtle and its relatives."""
    at = 0
    while (sound := _SOUND.match(content, at)) and sound.end() > at:
        at = sound.end()
    if at == len(content):
        return None
    rest = content[at : at + _SHOWN_BYTES].partition(b"\n")[0].decode(errors="ignore")
    if rest.startswith("<"):
        cause = f"the address {rest.split()[0]} is not closed. Put '>' at its end"
    elif rest.startswith(('"""', "'''")):
        cause = f"the text that opens with {rest[:3]} is not closed by three quotation marks"
    else:
        cause = (
            f"a quotation mark has no partner in its line: {rest}. Add the missing one; a text of "
            'several lines needs three (""") at each end'
        )
    return Fault(content.count(b"\n", 0, at) + 1, cause)


def runaway_long_text(content: bytes, before_line: int) -> Fault | None:
    """A long text that lacks one closing mark ends at the next, and the fault shows only there."""
    end = sum(len(line) + 1 for line in content.split(b"\n", before_line)[:before_line])
    for token in TOKEN.finditer(content):
        if token.start() >= end:
            break
        is_long = token[0].startswith((b'"""', b"'''"))
        if is_long and (slip := _ALMOST_CLOSED.search(content, token.start() + 3, token.end() - 3)):
            cause = "a text that opens with three quotation marks is closed with two"
            return Fault(content.count(b"\n", 0, slip.start()) + 1, cause)
    return None
