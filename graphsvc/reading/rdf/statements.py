"""The statements that a reader wants, by predicate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from pyoxigraph import BlankNode, Literal, NamedNode

from graphsvc.model.arrays import Array, Ints

BLANK = "urn:graphsvc:blank:"


class TextColumns(NamedTuple):
    subjects: Ints  # places in `Statements.uris`
    texts: Array
    tags: Array  # as written, or None

    @classmethod
    def joined(cls, *parts: "TextColumns") -> "TextColumns":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, rows: Array) -> "TextColumns":
        return TextColumns(*(column[rows] for column in self))


class _Column(NamedTuple):
    """What one predicate says."""

    ends: list[int]  # of each link, the subject and then the object
    subjects: list[int]
    texts: list[str]
    tags: list[str | None]


class Statements:
    """Resources are numbered, blank nodes too, so that each run agrees."""

    def __init__(self, predicates: Iterable[str]) -> None:
        self._predicates = tuple(predicates)
        self._files: list[dict[str, _Column]] = []
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._aliases: dict[str, list[str]] = defaultdict(list)
        self._uris: Array = np.empty(0, object)
        self.count = 0
        self._blanks = 0

    def add(self, quads: Iterable[Any]) -> None:
        """Take one file's statements, or none of them if it turns out to be broken."""
        columns = {predicate: _Column([], [], [], []) for predicate in self._predicates}
        blanks: dict[str, str] = {}
        # This loop is a third of loading a large file, and a plain tuple unpacks fastest.
        plain: dict[str, Any] = {key: tuple(column) for key, column in columns.items()}
        numbers, total = self._numbers, 0

        def name(node: Any) -> str:
            key = node.value if type(node) is BlankNode else str(node)
            return blanks.setdefault(key, f"{BLANK}{self._blanks + len(blanks) + 1}")

        for quad in quads:
            total += 1
            if (column := plain.get(quad.predicate.value)) is None:
                continue
            ends, subjects, texts, tags = column
            node, value = quad.subject, quad.object
            subject = numbers[node.value if type(node) is NamedNode else name(node)]
            if type(value) is Literal:
                subjects.append(subject)
                texts.append(value.value)
                tags.append(value.language)
            else:
                ends.append(subject)
                ends.append(numbers[value.value if type(value) is NamedNode else name(value)])
        self._files.append({key: column for key, column in columns.items() if any(column)})
        self.count += total
        self._blanks += len(blanks)

    @property
    def uris(self) -> Array:
        if len(self._uris) < len(self._numbers):
            self._uris = np.array(list(self._numbers), object)
        return self._uris

    def alias(self, special: str, general: str) -> None:
        self._aliases[general].append(special)

    def by_file(self) -> Iterator["Statements"]:
        for columns in self._files:
            part = Statements(())
            part._files, part._uris = [columns], self.uris
            yield part

    def numbered_links(self, *predicates: str) -> Ints:
        """Rows of (subject, object), as places in `uris`."""
        ends = chain.from_iterable(column.ends for column in self._columns(predicates))
        return np.fromiter(ends, np.int32).reshape(-1, 2)

    def text_columns(self, *predicates: str) -> TextColumns:
        columns = self._columns(predicates)
        return TextColumns(
            np.fromiter(chain.from_iterable(column.subjects for column in columns), np.int32),
            np.fromiter(chain.from_iterable(column.texts for column in columns), object),
            np.fromiter(chain.from_iterable(column.tags for column in columns), object),
        )

    def links(self, *predicates: str) -> list[tuple[str, str]]:
        return list(zip(*self.uris[self.numbered_links(*predicates).T].tolist(), strict=True))

    def texts(self, *predicates: str) -> list[tuple[str, str, str | None]]:
        """Rows of (subject, text, language)."""
        subjects, texts, tags = self.text_columns(*predicates)
        return list(zip(self.uris[subjects], texts, tags, strict=True))

    def rows(self, predicates: Sequence[str]) -> Iterator[tuple[str, Any]]:
        """Of a subject and either a URI or a text with its language."""
        yield from self.links(*predicates)
        yield from ((uri, (text, tag)) for uri, text, tag in self.texts(*predicates))

    def _columns(self, predicates: Sequence[str]) -> list[_Column]:
        names = [name for each in predicates for name in (each, *self._aliases.get(each, ()))]
        return [file[name] for name in names for file in self._files if name in file]
