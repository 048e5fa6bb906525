"""The thesaurus's statements as they were read, and a draft of them that edits change."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Triple

from graphsvc.model.thesaurus import Thesaurus

BLANK = "_:"


class Statement(NamedTuple):
    """Resources are text: an IRI, or "_:" and a number. Other values are pyoxigraph's."""

    subject: str
    predicate: str
    value: Any
    graph: str = ""


class Source:
    """Every statement of the files, once, by subject and by the resource that it points to."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        #: The IRIs as parsed, since invalid ones cannot be made again from their text.
        self.iris: dict[str, NamedNode] = {}
        self._names: dict[Any, str] = {DefaultGraph(): ""}
        self._blanks = 0
        statements: dict[Statement, None] = {}
        for file in thesaurus.sources:
            known, name = self._names.get, self._name
            for subject, predicate, value, graph in file.quads():
                statement = Statement(
                    known(subject) or name(subject),
                    known(predicate) or name(predicate),
                    known(value) or name(value),
                    self._names[graph] if graph in self._names else name(graph),
                )
                statements[statement] = None
            # Blank nodes of two files are never the same.
            self._names = {k: v for k, v in self._names.items() if type(k) is not BlankNode}
        self.has_graphs = any(statement.graph for statement in statements)
        self.about: dict[str, list[Statement]] = defaultdict(list)
        self.towards: dict[str, list[Statement]] = defaultdict(list)
        self.using: dict[str, list[Statement]] = defaultdict(list)
        for statement in statements:
            self.about[statement.subject].append(statement)
            self.using[statement.predicate].append(statement)
            if type(statement.value) is str:
                self.towards[statement.value].append(statement)

    def _name(self, term: Any) -> Any:
        if type(term) is NamedNode:
            self.iris[name := term.value] = term
        elif type(term) is BlankNode:
            name, self._blanks = f"{BLANK}b{self._blanks}", self._blanks + 1
        elif type(term) is Triple:
            return Triple(*map(self._within_triple, term))
        else:
            return term
        self._names[term] = name
        return name

    def _within_triple(self, term: Any) -> Any:
        if type(term) is BlankNode:
            return BlankNode((self._names.get(term) or self._name(term)).removeprefix(BLANK))
        return self._name(term) if type(term) is Triple else term


class Draft:
    """The source with some statements added and some removed. Any change can be taken back."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.added: dict[Statement, None] = {}
        self.removed: dict[Statement, None] = {}
        #: Each change in its order: the statement, and whether it was added.
        self.journal: list[tuple[Statement, bool]] = []
        self._added_about: dict[str, dict[Statement, None]] = defaultdict(dict)
        self._added_towards: dict[Any, dict[Statement, None]] = defaultdict(dict)

    def __iter__(self) -> Iterator[Statement]:
        for subject in self.subjects():
            yield from self.about(subject)

    def subjects(self) -> list[str]:
        return list(dict.fromkeys([*self.source.about, *(each.subject for each in self.added)]))

    def about(self, subject: str, predicates: Collection[str] | None = None) -> list[Statement]:
        stated = self.source.about.get(subject, ())
        return self._present(stated, self._added_about.get(subject, ()), predicates)

    def towards(self, value: str, predicates: Collection[str] | None = None) -> list[Statement]:
        stated = self.source.towards.get(value, ())
        return self._present(stated, self._added_towards.get(value, ()), predicates)

    def using(self, predicate: str) -> list[Statement]:
        return self._present(self.source.using.get(predicate, ()), self.added, (predicate,))

    def add(self, statement: Statement) -> None:
        """Unless some graph holds it already."""
        same = self.about(statement.subject, (statement.predicate,))
        if all(other.value != statement.value for other in same):
            self._change(statement, True)
            self.journal.append((statement, True))

    def remove(self, statements: Iterable[Statement]) -> None:
        """They must be in the draft."""
        for statement in dict.fromkeys(statements):
            self._change(statement, False)
            self.journal.append((statement, False))

    def take_back(self, length: int) -> list[tuple[Statement, bool]]:
        """Undoes the journal down to this length, and gives the changes undone."""
        undone = self.journal[length:]
        del self.journal[length:]
        for statement, was_added in reversed(undone):
            self._change(statement, not was_added)
        return undone

    def redo(self, changes: list[tuple[Statement, bool]]) -> None:
        for statement, is_added in changes:
            self._change(statement, is_added)
        self.journal += changes

    def _present(
        self,
        stated: Iterable[Statement],
        added: Iterable[Statement],
        predicates: Collection[str] | None,
    ) -> list[Statement]:
        return [
            statement
            for statement in (*stated, *added)
            if (predicates is None or statement.predicate in predicates)
            and statement not in self.removed
        ]

    def _change(self, statement: Statement, is_added: bool) -> None:
        places = self.added, self._added_about[statement[0]], self._added_towards[statement[2]]
        if is_added and statement in self.removed:
            del self.removed[statement]
        elif is_added:
            for place in places:
                place[statement] = None
        elif statement in self.added:
            for place in places:
                del place[statement]
        else:
            self.removed[statement] = None
