"""JSON-LD that parses with nothing to fetch."""

import json
from pathlib import Path
from typing import Any

from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import whole_json
from graphsvc.reading.source import Source


def self_contained(text: Text, context_file: str | None) -> bytes:
    """The document, with the user's context in the place of each one that points elsewhere."""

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
            node = list(node.values())
        for child in node:
            if isinstance(child, dict | list):
                visit(child)

    document = whole_json(text)
    visit([document])
    return json.dumps(document, ensure_ascii=False).encode(errors="replace")
