"""Corpora as RSS and Atom feeds."""

import html
import re
from typing import Any
from xml.etree import ElementTree

from graphsvc.reading.corpora.records import Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.xml_text import checked_xml, root_name

_FIELDS = {
    **{"guid": "id", "id": "id", "title": "title"},
    **{"pubDate": "date", "published": "date", "date": "date", "updated": "date"},
    **{"description": "summary", "summary": "summary", "content": "content", "encoded": "content"},
}
_ABOUT = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_MARKUP = re.compile(r"</?[a-zA-Z][^<>]*>")


def is_feed(text: Text) -> bool:
    return root_name(text) in ("rss", "feed") or "http://purl.org/rss/1.0/" in text.head[:5000]


def read_feed(text: Text) -> Reading:
    root = ElementTree.fromstring(checked_xml(text))
    entries = [element for element in root.iter() if _name(element) in ("item", "entry")]
    items = enumerate(map(_fields, entries), 1)
    format = "Atom" if _name(root) == "feed" else "RSS"
    return Reading(format, items, warnings=text.warnings, place="item")


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _fields(entry: ElementTree.Element) -> dict[str, Any]:
    fields: dict[str, Any] = {"keywords": []}
    for child in sorted(entry, key=lambda child: _name(child) == "updated"):
        name, content = _name(child), " ".join(child.itertext()).strip()
        if name in ("category", "subject"):
            fields["keywords"].append(
                child.get("term") or child.get(_ABOUT + "resource") or content
            )
        elif name == "link" and child.get("rel", "alternate") == "alternate":
            fields.setdefault("link", child.get("href") or content)
        elif name in _FIELDS and content:
            is_html = _FIELDS[name] in ("summary", "content") or child.get("type") == "html"
            plain = html.unescape(_MARKUP.sub(" ", content)) if is_html else content
            fields.setdefault(_FIELDS[name], plain)
    fields.setdefault("id", entry.get(_ABOUT + "about") or fields.get("link", ""))
    return fields
