"""XML that is whole, and safe to hand to any parser."""

import re
from collections.abc import Collection, Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from graphsvc.errors import InputError
from graphsvc.reading import limits
from graphsvc.reading.decoding import Text

_START = re.compile(r"\s*<(\?xml|!DOCTYPE|!--|[\w.:-]+(\s+[\w.:-]+\s*=|\s*>\s*<[\w!]))")
_DECLARATION = re.compile(rb"\A\s*<\?xml[^>]*\?>")
_REFERENCE = re.compile(r"&([^#;&\s]+);")
_SECTION = re.compile(rb"<!(?:--.*?(?:-->|\Z)|\[CDATA\[.*?(?:\]\]>|\Z))", re.S)
_CUT_SHORT = {3, 5, 6, 20}  # expat's codes for an end inside an element, tag, letter or CDATA


def is_xml(text: Text) -> bool:
    return bool(_START.match(text.head))


def root_name(text: Text) -> str:
    """The root element's name without its prefix, in lower case."""
    head = re.sub(r"<!--.*?-->|<!DOCTYPE[^\[>]*\[.*?\]\s*>", "", text.head, flags=re.S)
    found = re.search(r"<(?:[\w.-]+:)?([\w.-]+)", head)
    return found[1].lower() if found else ""


def checked_xml(text: Text) -> bytes:
    """The document as UTF-8 with the same line numbers, and only plain entities declared."""
    content = _without_declaration(text.utf8())
    guarded = _GuardedParser(text)
    entities, doctype_end = guarded.entities, 0

    def end_doctype() -> None:
        nonlocal doctype_end
        doctype_end = content.index(b">", guarded.parser.CurrentByteIndex) + 1
        growth = sum(content.count(f"&{name};".encode()) * len(entities[name]) for name in entities)
        if growth > limits.ENTITY_GROWTH * len(content) + 2**20:
            raise guarded.refusal(
                f"its XML entities expand past the limit of {limits.ENTITY_GROWTH} times."
            )

    guarded.parser.EndDoctypeDeclHandler = end_doctype
    _refuse_runaway_sections(text, content)
    guarded.feed(content, is_last=True)
    if not doctype_end:
        return content
    declared = "".join(
        f'<!ENTITY {name} "{value.replace(chr(34), "&quot;")}">' for name, value in entities.items()
    )
    lines = b"\n" * content.count(b"\n", 0, doctype_end)
    return f"<!DOCTYPE root [{declared}]>".encode() + lines + content[doctype_end:]


def xml_records(text: Text, names: Collection[str]) -> Iterator[tuple[int, Element]]:
    """The outermost elements of these names, each with its line, as the file streams by.

    Tags lose their prefixes; attributes keep theirs, as in "xml:lang".
    """
    guarded = _GuardedParser(text)
    parser = guarded.parser
    finished: list[tuple[int, Element]] = []
    builder: TreeBuilder | None = None
    line = depth = 0

    def enter(name: str, attributes: dict[str, str]) -> None:
        nonlocal builder, line, depth
        guarded.enter(name)
        name = name.rpartition(":")[2]
        if builder is None and name in names:
            builder, line, depth = TreeBuilder(), parser.CurrentLineNumber, len(guarded.open)
            parser.CharacterDataHandler = builder.data
        if builder is not None:
            builder.start(name, attributes)

    def leave(name: str) -> None:
        nonlocal builder
        if builder is not None:
            element = builder.end(name.rpartition(":")[2])
            if len(guarded.open) == depth:
                finished.append((line, element))
                builder = parser.CharacterDataHandler = None
        guarded.leave()

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    for number, block in enumerate(text.blocks()):
        guarded.feed(block.encode() if number else _without_declaration(block.encode()))
        yield from finished
        finished.clear()
    guarded.feed(b"", is_last=True)
    yield from finished


def _refuse_runaway_sections(text: Text, content: bytes) -> None:
    """One that is not closed runs to the end of the next, which can leave the XML well formed."""
    for section in _SECTION.finditer(content):
        opening = b"<!--" if section[0].startswith(b"<!--") else b"<![CDATA["
        if opening in section[0][1:]:
            cause = f"the XML is broken: '{opening.decode()}' is not closed before the next one."
            raise text.source.error(cause, content.count(b"\n", 0, section.start()) + 1)


def _without_declaration(content: bytes) -> bytes:
    return _DECLARATION.sub(lambda found: b"\n" * found[0].count(b"\n"), content, count=1)


class _GuardedParser:
    """Expat, held to the limits, with errors that name their place."""

    def __init__(self, text: Text) -> None:
        self._source = text.source
        self.entities: dict[str, str] = {}
        self.open: list[tuple[str, int]] = []  # elements, with their lines
        self.parser = expat.ParserCreate("utf-8")
        self.parser.EntityDeclHandler = self._declare
        self.parser.StartElementHandler = self.enter
        self.parser.EndElementHandler = self.leave

    def feed(self, content: bytes, is_last: bool = False) -> None:
        try:
            self.parser.Parse(content, is_last)
        except expat.ExpatError as error:
            fault = expat.ErrorString(error.code)
            if fault == expat.errors.XML_ERROR_TAG_MISMATCH:
                fault += ", where <{}> of line {} is still open".format(*self.open[-1])
            cause = (
                "the XML ends too early: the file is cut short. Get a new copy of it."
                if error.code in _CUT_SHORT
                else f"the XML is broken at column {error.offset + 1}: {fault}."
            )
            raise self._source.error(cause, error.lineno) from None

    def refusal(self, cause: str) -> InputError:
        return self._source.error(cause, self.parser.CurrentLineNumber)

    def enter(self, name: str, _attributes: Any = None) -> None:
        self.open.append((name, self.parser.CurrentLineNumber))
        if len(self.open) > limits.NESTING:
            raise self.refusal(f"elements are nested past the limit of {limits.NESTING} levels.")

    def leave(self, *_: Any) -> None:
        self.open.pop()

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: Any) -> None:
        entities = self.entities
        if value is None or is_parameter:
            raise self.refusal(
                f"the XML entity '{name}' is external or a parameter, and those are not read. "
                "Put its text in the file itself."
            )
        inner = _REFERENCE.findall(value)
        if len(value) + sum(len(entities.get(other, "")) for other in inner) > (
            limits.ENTITY_CHARACTERS
        ):
            limit = f"{limits.ENTITY_CHARACTERS:,} characters"
            raise self.refusal(f"the XML entity '{name}' expands past the limit of {limit}.")
        if unknown := set(inner) - entities.keys() - {"amp", "lt", "gt", "quot", "apos"}:
            cause = f"the XML entity '{name}' uses '{min(unknown)}' before it is declared."
            raise self.refusal(cause)
        entities[name] = _REFERENCE.sub(lambda found: entities.get(found[1], found[0]), value)
