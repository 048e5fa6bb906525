"""What every kind of catalogue record is reduced to."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

UNSPECIFIED = "unspecified"  # the vocabulary of a subject that names none
UNCONTROLLED = "uncontrolled"
# A full stop ends a heading, unless it ends an abbreviation: "U.S.", "Kennedy, John F.", "etc."
_LAST_PUNCTUATION = re.compile(r"(?:\s*[,;:/=]|(?<!\b[A-Z])(?<!\betc)(?<!\b[JS]r)(?<!\.\.)\.)\s*$")


class Subject(NamedTuple):
    vocabulary: str
    heading: str
    identifiers: tuple[str, ...] = ()


class Entry(NamedTuple):
    id: str
    doi: str
    title: str
    year: str
    link: str
    abstract: str
    subjects: list[Subject]


def without_punctuation(text: str) -> str:
    """Without what cataloguing rules put at the end of a field."""
    return _LAST_PUNCTUATION.sub("", " ".join(text.split())).rstrip()


def heading_of(parts: Iterable[str]) -> str:
    return " -- ".join(filter(None, map(without_punctuation, parts)))


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def texts_at(element: Element, *paths: str) -> list[str]:
    found = (text_of(each) for path in paths for each in element.iterfind(path))
    return list(dict.fromkeys(filter(None, found)))


def first(texts: Iterable[str | None], pattern: str = "") -> str:
    """The first text that is not empty and holds the pattern."""
    return next((text for text in texts if text and re.search(pattern, text)), "")
