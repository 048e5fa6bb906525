"""XML that is whole, and safe to hand to any parser."""

import re
from typing import Any
from xml.parsers import expat

from graphsvc.reading import limits
from graphsvc.reading.decoding import Text

_START = re.compile(r"\s*<(\?xml|!DOCTYPE|!--|[\w.:-]+(\s+[\w.:-]+\s*=|\s*>\s*<[\w!]))")
_DECLARATION = re.compile(rb"\A\s*<\?xml[^>]*\?>")
_REFERENCE = re.compile(r"&([^#;&\s]+);")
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
    content = _DECLARATION.sub(lambda found: b"\n" * found[0].count(b"\n"), text.utf8(), count=1)
    parser = expat.ParserCreate("utf-8")
    entities: dict[str, str] = {}
    doctype_end = depth = 0

    def refuse(cause: str) -> Exception:
        return text.source.error(cause, parser.CurrentLineNumber)

    def declare(name: str, is_parameter: bool, value: str | None, *_: Any) -> None:
        if value is None or is_parameter:
            raise refuse(
                f"the XML entity '{name}' is external or a parameter, and those are not read. "
                "Put its text in the file itself."
            )
        inner = _REFERENCE.findall(value)
        if len(value) + sum(len(entities.get(other, "")) for other in inner) > (
            limits.ENTITY_CHARACTERS
        ):
            limit = f"{limits.ENTITY_CHARACTERS:,} characters"
            raise refuse(f"the XML entity '{name}' expands past the limit of {limit}.")
        if unknown := set(inner) - entities.keys() - {"amp", "lt", "gt", "quot", "apos"}:
            raise refuse(f"the XML entity '{name}' uses '{min(unknown)}' before it is declared.")
        entities[name] = _REFERENCE.sub(lambda found: entities.get(found[1], found[0]), value)

    def end_doctype() -> None:
        nonlocal doctype_end
        doctype_end = content.index(b">", parser.CurrentByteIndex) + 1
        growth = sum(content.count(f"&{name};".encode()) * len(entities[name]) for name in entities)
        if growth > limits.ENTITY_GROWTH * len(content) + 2**20:
            raise refuse(f"its XML entities expand past the limit of {limits.ENTITY_GROWTH} times.")

    def enter(*_: Any) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            raise refuse(f"elements are nested past the limit of {limits.NESTING} levels.")

    def leave(_: str) -> None:
        nonlocal depth
        depth -= 1

    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = end_doctype
    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = (
            "the XML ends too early: the file is cut short. Get a new copy of it."
            if error.code in _CUT_SHORT
            else f"the XML is broken at column {error.offset + 1}: {expat.ErrorString(error.code)}."
        )
        raise text.source.error(cause, error.lineno) from None
    if not doctype_end:
        return content
    declared = "".join(
        f'<!ENTITY {name} "{value.replace(chr(34), "&quot;")}">' for name, value in entities.items()
    )
    lines = b"\n" * content.count(b"\n", 0, doctype_end)
    return f"<!DOCTYPE root [{declared}]>".encode() + lines + content[doctype_end:]
