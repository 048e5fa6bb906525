"""JSKOS, the JSON of BARTOC and Cocoda: one object, an array, or an object on each line."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from graphsvc.reading import limits
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import is_json, parse_json, whole_json
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.terms import DCT, SKOS
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.triples import LINKS, MINTED, Converted, Triples
from graphsvc.reading.wording import counted, some

_TEXTS = (
    *("prefLabel", "altLabel", "hiddenLabel", "definition", "scopeNote"),
    *("note", "example", "historyNote", "editorialNote", "changeNote"),
)
#: Fields that hold other records: the property, and what those records are.
_NESTED = {
    **{link: (link, "Concept") for link in LINKS},
    "topConcepts": ("hasTopConcept", "Concept"),
    "concepts": ("", "Concept"),
    "inScheme": ("inScheme", "ConceptScheme"),
    "topConceptOf": ("topConceptOf", "ConceptScheme"),
    "replacedBy": (DCT + "isReplacedBy", ""),
}
_CONTEXT = re.compile(r'"@context"\s*:\s*("[^"]*jskos[^"]*")?')
_FIELD = re.compile(r'"prefLabel"\s*:\s*\{|"(notation|broader|narrower|topConcepts)"\s*:\s*\[')
_ON_LINES = re.compile(r"\s*\{.*\}[ \t]*\n\s*\{")


def is_jskos(text: Text) -> bool:
    """JSON-LD with a context of its own is read by that."""
    if not is_json(text) or not _FIELD.search(text.head) or '"@id"' in text.head:
        return False
    return all(context[1] for context in _CONTEXT.finditer(text.head))


def read_jskos(source: Source, options: ReadOptions) -> Converted:
    text = Text(source, options.encoding)
    reader = _Reader(source)
    for line, record in _records(text):
        reader.add(record, "Concept", line)
    warnings = text.warnings
    if nameless := reader.nameless:
        lines = some(dict.fromkeys(filter(None, nameless)))
        warnings.append(
            f"skipped {counted(len(nameless), 'record or link', 'records or links')} without a "
            f"uri, notation or prefLabel{lines and ': line ' + lines}."
        )
    return Converted(reader.triples, "JSKOS", {"records": reader.count}, warnings)


def _records(text: Text) -> Iterator[tuple[int | None, Any]]:
    is_named_so = re.search(r"\.(ndjson|jsonl)(\.\w+)?$", text.source.name)
    if _ON_LINES.match(text.head) or (is_named_so and not text.head.lstrip().startswith("[")):
        for number, line in enumerate(text.lines(), 1):
            if line.strip():
                yield number, parse_json(line, text.source.name, number)
    else:
        yield from ((None, record) for record in _listed(whole_json(text)))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.triples = Triples()
        self.count = 0
        self.nameless: list[int | None] = []

    def add(self, record: Any, kind: str, line: int | None, depth: int = 0) -> str | None:
        """Its URI. A nested record without a label only points to one."""
        if depth > limits.NESTING:
            raise self._source.error(f"records are nested past {limits.NESTING} levels.", line)
        record = {"uri": record} if isinstance(record, str) and depth else record
        uri = _uri_of(record) if isinstance(record, dict) else None
        if uri is None:
            inner = _listed(record.get("concepts")) if isinstance(record, dict) else []
            self.nameless += [] if inner else [line]
            for each in inner:
                self.add(each, "Concept", line, depth + 1)
            return None
        if SKOS + "ConceptScheme" in _listed(record.get("type")) or (
            {"topConcepts", "concepts", "namespace"} & record.keys()
        ):
            kind = "ConceptScheme"
        if kind and (not depth or "prefLabel" in record):
            self.count += not depth
            self.triples.declare(uri, kind)
            self._describe(uri, record)
        for field, (property, inner_kind) in _NESTED.items():
            for inner in _listed(record.get(field)):
                other = self.add(inner, inner_kind, line, depth + 1)
                if other and property:
                    self.triples.link(uri, property, other)
                elif other:
                    self.triples.link(other, "inScheme", uri)
        return uri

    def _describe(self, uri: str, record: dict[str, Any]) -> None:
        for field in _TEXTS:
            for tag, text in _by_language(record.get(field)):
                self.triples.text(uri, field, text, tag)
        for notation in _listed(record.get("notation")):
            self.triples.text(uri, "notation", str(notation))
        if record.get("deprecated") is True:
            self.triples.deprecate(uri)


def _uri_of(record: dict[str, Any]) -> str | None:
    if isinstance(uri := record.get("uri"), str) and uri.strip():
        return uri.strip()
    labels = [text for _, text in _by_language(record.get("prefLabel"))]
    names = _listed(record.get("notation")) or labels
    return MINTED + quote(str(names[0]), safe="", errors="replace") if names else None


def _by_language(value: Any) -> Iterator[tuple[str, str]]:
    """A key that ends in "-" only says that more languages exist."""
    for tag, texts in (value if isinstance(value, dict) else {"": value}).items():
        if not tag.endswith("-"):
            yield from (("" if tag == "und" else tag, str(text)) for text in _listed(texts))


def _listed(value: Any) -> list[Any]:
    """A null at the end of a list only says that more members exist."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if item is not None and item != ""]
