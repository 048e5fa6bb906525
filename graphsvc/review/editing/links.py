"""Reading and changing a draft's links, whichever way the file states them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from graphsvc.reading.rdf.terms import OWL, SKOS, TYPE
from graphsvc.review.editing.habits import REPLACED_BY, TURNED, Habits, commonest
from graphsvc.review.editing.statements import BLANK, Draft, Statement

UPWARD = ("broader", "broaderTransitive", "broadMatch")
DEPRECATED = OWL + "deprecated"
IN_SCHEME = SKOS + "inScheme"


class Links:
    def __init__(self, draft: Draft, habits: Habits) -> None:
        self.draft, self.habits = draft, habits

    def stating(self, concept: str, relation: str) -> list[tuple[str, Statement]]:
        """Each statement that links a concept in this way, with the other end."""
        known = self.habits.relation(TURNED.get(relation, relation))
        forth, back = (known.back, known.forth) if relation in TURNED else known[:2]
        found = [(each.value, each) for each in self.draft.about(concept, forth)]
        found += [(each.subject, each) for each in self.draft.towards(concept, back)]
        # An ontology's blank superclasses are restrictions, not parents.
        skipped = BLANK if self.habits.is_ontology else "\0"
        return [row for row in found if type(row[0]) is str and not row[0].startswith(skipped)]

    def of(self, concept: str, *relations: str) -> list[str]:
        ends = (end for relation in relations for end, _ in self.stating(concept, relation))
        return list(dict.fromkeys(ends))

    def parents(self, concept: str) -> list[str]:
        """As the maps show them: transitive links serve where there is no direct one."""
        if direct := self.of(concept, "broader"):
            return direct
        above = self.of(concept, "broaderTransitive")
        further = {top for middle in above for top in self.of(middle, *UPWARD[:2])}
        return [parent for parent in above if parent not in further]

    def children(self, concept: str) -> list[str]:
        below = self.of(concept, "narrower", "narrowerTransitive")
        return [child for child in below if concept in self.parents(child)]

    def above(self, concept: str) -> dict[str, None]:
        """By every kind of hierarchical link; the concept itself only if it lies in a cycle."""
        return reached(concept, lambda at: self.of(at, *UPWARD))

    def below(self, concept: str) -> dict[str, None]:
        return reached(
            concept, lambda at: self.of(at, "narrower", "narrowerTransitive", "narrowMatch")
        )

    def schemes(self, concept: str) -> list[str]:
        stated = [each.value for each in self.draft.about(concept, (IN_SCHEME,))]
        return [
            s for s in dict.fromkeys(stated + self.of(concept, "topConceptOf")) if type(s) is str
        ]

    def is_deprecated(self, concept: str) -> bool:
        flags = (each.value for each in self.draft.about(concept, (DEPRECATED, TYPE)))
        return any(end != concept for end in self.of(concept, REPLACED_BY)) or any(
            flag == OWL + "DeprecatedClass"
            if type(flag) is str
            else flag.value.strip().lower() in ("true", "1")
            for flag in flags
        )

    def heirs(self, concept: str) -> list[str]:
        """The concept, and those that took its place in turn."""
        return [concept, *reached(concept, lambda at: self.of(at, REPLACED_BY))]

    def forerunners(self, concept: str) -> dict[str, None]:
        """Those whose place it took, directly or not."""
        known = self.habits.relation(REPLACED_BY)

        def replaced(at: str) -> list[str]:
            named = [each.value for each in self.draft.about(at, known.back)]
            return named + [each.subject for each in self.draft.towards(at, known.forth)]

        return reached(concept, replaced)

    def link(self, concept: str, relation: str, target: str) -> None:
        if relation in TURNED:
            concept, relation, target = target, TURNED[relation], concept
        if target in self.of(concept, relation):
            return
        known = self.habits.relation(relation)
        if known.written_forth:
            self.state(concept, known.written_forth, target)
        if known.written_back:
            self.state(target, known.written_back, concept)

    def unlink(self, concept: str, relation: str, target: str) -> None:
        self.draft.remove(each for end, each in self.stating(concept, relation) if end == target)

    def state(self, subject: str, predicate: str, value: object, near: str = "") -> None:
        """In the graph that holds such statements of the subject, or of one `near` it."""
        draft = self.draft
        beside = [*(draft.source.about.get(subject) or draft.about(subject)), *draft.about(near)]
        if not beside and type(value) is str:
            beside = draft.about(value)
        graphs = [each.graph for each in beside]
        like = (each.graph for each in beside if each.predicate == predicate)
        graph = commonest(like, self.habits.graph_for(predicate, frozenset(graphs)))
        draft.add(
            Statement(subject, predicate, value, commonest(graphs, "") if graph is None else graph)
        )

    @contextmanager
    def rehanging(self, *concepts: str) -> Iterator[None]:
        """While these get other parents, keeps top concepts and transitive links true."""
        transitive, direct = (self.habits.relation(name).count for name in UPWARD[1::-1])
        had_parents = {concept: bool(self.parents(concept)) for concept in concepts}
        schemes = {concept: self.schemes(concept) for concept in concepts}
        lower = [each for top in concepts for each in (top, *self.below(top))] if transitive else []
        for concept in lower:  # from here on, only direct links say where these stand
            for parent in self.parents(concept) if concept in concepts else ():
                self.link(concept, "broader", parent)
        before = {concept: reached(concept, self.parents) for concept in lower}
        yield

        def direct_parents(at: str) -> list[str]:
            return self.of(at, "broader") if at in concepts else self.parents(at)

        after = {concept: reached(concept, direct_parents) for concept in before}
        for concept, now in after.items():
            for lost in (top for top in before[concept] if top not in now):
                self.unlink(concept, "broaderTransitive", lost)
            for gained in now if transitive >= direct else ():
                if gained not in before[concept] and gained != concept:
                    self.link(concept, "broaderTransitive", gained)
        for concept in had_parents:
            has_parents = bool(self.parents(concept))
            if has_parents and not had_parents[concept]:
                self.untop(concept)
            elif had_parents[concept] and not has_parents and not self.is_deprecated(concept):
                self.make_top(concept, schemes[concept])

    def make_top(self, concept: str, schemes: Iterable[str]) -> None:
        for scheme in schemes:
            if self.of(scheme, "hasTopConcept"):
                self.link(concept, "topConceptOf", scheme)

    def untop(self, concept: str) -> None:
        for scheme in self.of(concept, "topConceptOf"):
            self.unlink(concept, "topConceptOf", scheme)
            if self.draft.source.using.get(IN_SCHEME):  # which the top link had implied
                self.state(concept, IN_SCHEME, scheme)


def reached(start: str, onward: Callable[[str], Iterable[str]]) -> dict[str, None]:
    """All that one step or more lead to, in a fixed order."""
    found: dict[str, None] = {}
    waiting = [start]
    while waiting:
        for other in onward(waiting.pop()):
            if other not in found:
                found[other] = None
                waiting.append(other)
    return found
