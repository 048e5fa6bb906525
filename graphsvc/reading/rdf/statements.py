"""The statements that a reader wants, by predicate."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode

BLANK = "urn:graphsvc:blank:"


class Statements:
    """Subjects and resources are text. Blank nodes are numbered, so that each run agrees."""

    def __init__(self, predicates: Iterable[str]) -> None:
        self._columns: dict[str, tuple[list[str], list[Any]]] = {
            predicate: ([], []) for predicate in predicates
        }
        self.count = 0
        self._blanks = 0

    def add(self, quads: Iterable[Any]) -> None:
        """Take one file's statements, or none of them if it turns out to be broken."""
        columns: dict[str, tuple[list[str], list[Any]]] = {key: ([], []) for key in self._columns}
        blanks: dict[str, str] = {}
        shared: dict[str, str] = {}  # one string for each URI, which halves the memory
        share, columns_of, count = shared.setdefault, columns.get, 0

        def name(node: Any) -> str:
            key = node.value if type(node) is BlankNode else str(node)
            return blanks.setdefault(key, f"{BLANK}{self._blanks + len(blanks) + 1}")

        last_subject, uri = None, ""
        for quad in quads:
            count += 1
            if (column := columns_of(quad.predicate.value)) is None:
                continue
            subject, value = quad.subject, quad.object
            if subject != last_subject:
                last_subject = subject
                uri = (
                    share(text := subject.value, text)
                    if type(subject) is NamedNode
                    else name(subject)
                )
            column[0].append(uri)
            if type(value) is Literal:
                column[1].append((value.value, value.language))
            else:
                column[1].append(
                    share(text := value.value, text) if type(value) is NamedNode else name(value)
                )
        for predicate, (subjects, values) in columns.items():
            self._columns[predicate][0].extend(subjects)
            self._columns[predicate][1].extend(values)
        self.count += count
        self._blanks += len(blanks)

    def alias(self, special: str, general: str) -> None:
        self._columns[general][0].extend(self._columns[special][0])
        self._columns[general][1].extend(self._columns[special][1])

    def rows(self, predicates: Sequence[str]) -> Iterator[tuple[str, Any]]:
        return chain.from_iterable(zip(*self._columns[name], strict=True) for name in predicates)

    def links(self, *predicates: str) -> list[tuple[str, str]]:
        return [row for row in self.rows(predicates) if type(row[1]) is str]

    def texts(self, *predicates: str) -> list[tuple[str, str, str | None]]:
        """Rows of (subject, text, language)."""
        return [
            (uri, value[0], value[1])
            for uri, value in self.rows(predicates)
            if type(value) is tuple
        ]
