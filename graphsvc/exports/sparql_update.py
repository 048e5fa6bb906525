"""The accepted edits as a SPARQL update.

No note or label stands outside a quoted literal, so none can become a command.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pyoxigraph import Literal

from graphsvc.exports.corrected import corrected_draft
from graphsvc.exports.rdf_source import valid_iri
from graphsvc.reading.rdf.syntax import FILE_BASE
from graphsvc.review.editing.statements import BLANK, Source, Statement
from graphsvc.review.review import Review

log = logging.getLogger("graphsvc")

Changes = dict[str, list[Statement]]  # under "DELETE" and "INSERT"


def update(review: Review) -> Iterator[bytes]:
    draft = corrected_draft(review)
    terms = _Terms(draft.source)
    changes = [("DELETE", each) for each in draft.removed]
    changes += [("INSERT", each) for each in draft.added]
    leaders = _leaders(terms.nameless(each) for _, each in changes)
    sought = {leader for term, leader in leaders.items() if terms.is_sought(term)}
    groups: dict[str, Changes] = defaultdict(lambda: defaultdict(list))
    for word, statement in changes:
        leader = next((leaders[term] for term in terms.nameless(statement)), "")
        groups[leader if leader in sought else ""][word].append(statement)

    plain, operations = groups.pop("", {}), []
    for leader, group in groups.items():
        members = [term for term, its in leaders.items() if its == leader and terms.is_sought(term)]
        clauses = [f"{word} {{\n{terms.lines(statements)}}}" for word, statements in group.items()]
        operations.append("\n".join([*clauses, f"WHERE {{\n{terms.finding(members)}}}"]))
    operations += [f"{word} DATA {{\n{terms.lines(each)}}}" for word, each in plain.items()]
    head = f"# Removes {len(draft.removed):,} statements and adds {len(draft.added):,}.\n"
    if terms.are_relative:
        head += f"BASE <{FILE_BASE}>\n"
        log.warning(
            "The thesaurus has relative addresses. In the update's BASE line, put the address "
            "under which your store loaded it."
        )
    yield (head + " ;\n".join(operations or ["INSERT DATA { }"]) + "\n").encode()


class _Terms:
    """SPARQL cannot name a blank node or an invalid address: they are sought, as variables."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._variables: dict[str, str] = {}
        self.are_relative = False

    def is_sought(self, term: Any) -> bool:
        is_known = type(term) is str and (
            term in self._source.about or term in self._source.towards
        )
        return is_known and (term.startswith(BLANK) or valid_iri(term).value != term)

    def nameless(self, statement: Statement) -> list[str]:
        """With new blank nodes, which are the same only within one operation."""
        texts = (term for term in statement if type(term) is str)
        return [term for term in texts if term.startswith(BLANK) or self.is_sought(term)]

    def finding(self, terms: list[str]) -> str:
        """A blank node by all that the source says of it; an address by its text."""
        known: list[Statement] = []
        filters = ""
        for term in terms:
            stated = [*self._source.about.get(term, ()), *self._source.towards.get(term, ())]
            known += stated if term.startswith(BLANK) else stated[:1]
            if not term.startswith(BLANK):  # a store may have mended it while loading
                texts = ", ".join(self._written(Literal(t)) for t in (term, valid_iri(term).value))
                filters += f"  FILTER (STR({self._written(term)}) IN ({texts}))\n"
        return self.lines(dict.fromkeys(known)) + filters

    def lines(self, statements: Iterable[Statement]) -> str:
        by_graph: dict[str, list[str]] = defaultdict(list)
        for statement in statements:
            by_graph[statement.graph].append(f"  {' '.join(map(self._written, statement[:3]))} .\n")
        return "".join(
            f" GRAPH {self._written(graph)} {{\n{''.join(rows)} }}\n" if graph else "".join(rows)
            for graph, rows in by_graph.items()
        )

    def _written(self, term: Any) -> str:
        if self.is_sought(term):
            return self._variables.setdefault(term, f"?v{len(self._variables)}")
        if type(term) is not str:
            # Some parsers replace \u even after an escaped backslash, which could end the literal.
            # The long form, since rdflib takes up to eight digits for the short one too.
            return re.sub(r"(?<=\\\\)[uU]", lambda u: f"\\U{ord(u[0]):08X}", str(term))
        if term.startswith(BLANK):
            return term
        if (iri := valid_iri(term)).value != term:
            log.warning(
                "SPARQL cannot name the invalid address <%s>; the update has %s.", term, iri
            )
        if term.startswith(FILE_BASE + "#"):
            self.are_relative = True
            return f"<{iri.value.removeprefix(FILE_BASE)}>"
        return str(iri)


def _leaders(groups: Iterable[list[str]]) -> dict[str, str]:
    """One name for all terms that changed statements join."""
    leaders: dict[str, str] = {}
    for group in groups:
        joined = {leaders.setdefault(term, term) for term in group}
        if len(joined) > 1:
            leaders = {term: min(joined) if its in joined else its for term, its in leaders.items()}
    return leaders
