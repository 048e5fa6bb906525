"""JSON-LD that parses with nothing to fetch."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyoxigraph import RdfFormat, parse

from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import whole_json
from graphsvc.reading.source import Source
from graphsvc.reading.wording import quoted, some


def self_contained(text: Text, context_file: str | None) -> bytes:
    """The document, with the user's context in the place of each one that points elsewhere."""
    keys: set[str] = set()
    defined: set[str] = set()

    def supplied(address: str) -> list[Any]:
        if context_file is None:
            raise text.source.error(
                f"its JSON-LD @context is at {address}, and graphsvc fetches nothing unasked. "
                "Save that context as a file, and give it with --context FILE."
            )
        source = Source.of_path(Path(context_file))
        given = whole_json(Text(source))
        context = given.get("@context", given) if isinstance(given, dict) else given
        parts = context if isinstance(context, list) else [context]
        if not all(isinstance(part, dict) and "@import" not in part for part in parts):
            raise source.error("a context must be a JSON object that points to no other file.")
        return parts

    def local(context: Any) -> list[Any]:
        if isinstance(context, list):
            return [part for item in context for part in local(item)]
        if isinstance(context, str):
            return supplied(context)
        if isinstance(context, dict) and "@import" in context:
            return [*supplied(context.pop("@import")), context]
        return [context]

    def visit(node: Any) -> None:
        if isinstance(node, dict):
            if "@context" in node:
                node["@context"] = local(node["@context"])
                defined.update(*(part for part in node["@context"] if isinstance(part, dict)))
            keys.update(key for key, value in node.items() if _holds_nodes(value))
            node = list(node.values())
        for child in node:
            if isinstance(child, dict | list):
                visit(child)

    document = whole_json(text)
    visit([document])
    lost = sorted(key for key in keys - defined if ":" not in key and not key.startswith("@"))
    if lost and "@vocab" not in defined:
        text.warnings.append(
            f"its @context does not define {some(map(quoted, lost))}, so what stands there was "
            "left out."
        )
    return json.dumps(document, ensure_ascii=False).encode(errors="replace")


def line_of_faulty_node(text: Text, content: bytes, base: str) -> int | None:
    """The parser gives no place, so the outer nodes are parsed one by one."""
    document = json.loads(content)
    outer = document if isinstance(document, dict) else {"@graph": document}
    nodes = outer.get("@graph")
    for node in nodes if isinstance(nodes, list) else ():
        alone = json.dumps(outer | {"@graph": [node]})
        try:
            list(parse(alone, RdfFormat.JSON_LD, base_iri=base, lenient=True))
        except SyntaxError:
            return _line_of(node, text.read())
    return None


def _line_of(node: Any, written: str) -> int | None:
    decoder = json.JSONDecoder(strict=False)
    first_key = json.dumps(next(iter(node), ""), ensure_ascii=False) if type(node) is dict else ""
    for start in re.finditer(r"\{\s*" + re.escape(first_key), written) if first_key else ():
        with suppress(ValueError):  # a brace inside a text
            if decoder.raw_decode(written, start.start())[0] == node:
                return written.count("\n", 0, start.start()) + 1
    return None


def _holds_nodes(value: Any) -> bool:
    first = value[0] if isinstance(value, list) and value else value
    return isinstance(first, dict) and ("@id" in first or "id" in first)
