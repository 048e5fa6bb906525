"""Checks of the links between concepts."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from graphsvc import Edit
from graphsvc_plugins.quality.remedies import HIERARCHICAL, all_of, for_cycle, one_of, unlinking
from graphsvc_plugins.quality.vocabulary import (
    DOWNWARD,
    INVERSES,
    MAPPINGS,
    RELATIONS,
    UPWARD,
    Fault,
    Link,
    Vocabulary,
    grouped,
    turned,
)

Faults = Iterator[Fault]

_RELATED = ("related", "relatedMatch")


class _Links:
    """Some links as a graph of their own."""

    def __init__(self, links: Iterable[Link]) -> None:
        self._numbers: dict[str, int] = {}
        ends = [self._numbers.setdefault(end, len(self._numbers)) for link in links for end in link]
        shape = (len(self._numbers) + 1,) * 2  # the last row stands for whatever is not among them
        self._matrix = sparse.csr_matrix(
            (np.ones(len(ends) // 2, bool), (ends[::2], ends[1::2])), shape
        )

    def components(self, connection: str) -> list[list[str]]:
        parts = csgraph.connected_components(self._matrix, connection=connection)[1].tolist()
        return [
            sorted(members) for members in grouped(zip(parts, self._numbers, strict=False)).values()
        ]

    def joins(self, links: list[Link], indirectly: bool = False) -> list[bool]:
        """Whether a chain leads from one end to the other; if `indirectly`, not just one link."""
        if not links:
            return []
        rows = np.array(
            [[self._numbers.get(end, len(self._numbers)) for end in link] for link in links]
        )
        reach = self._indirect if indirectly else self._closure
        return np.asarray(reach[rows[:, 0], rows[:, 1]]).ravel().tolist()

    @cached_property
    def _indirect(self) -> sparse.csr_matrix:
        return self._matrix @ self._closure

    @cached_property
    def _closure(self) -> sparse.csr_matrix:
        reach = self._matrix
        while (further := reach + reach @ reach).nnz > reach.nnz:
            reach = further
        return reach


def _unordered(links: Iterable[Link]) -> list[Link]:
    return sorted({(min(link), max(link)) for link in links})


def orphan_concepts(vocabulary: Vocabulary) -> Faults:
    for uri in vocabulary.in_use - {end for link in vocabulary.relations for end in link}:
        yield Fault([uri], f"{vocabulary.name(uri)} has no link to any other concept.")


def disconnected_clusters(vocabulary: Vocabulary) -> Faults:
    clusters = _Links(vocabulary.relations).components("weak")
    for members in clusters if len(clusters) > 1 else ():
        message = (
            f"{len(members):,} concepts are linked only among themselves: "
            f"{vocabulary.names(members, 3)}."
        )
        yield Fault(members[:100], message, about=members[:1])


def cycles(vocabulary: Vocabulary) -> Faults:
    for members in _Links(vocabulary.upward).components("strong"):
        if len(members) > 1:
            yield Fault(
                members,
                f"{vocabulary.names(members)} are broader than each other. Remove one link.",
                for_cycle(vocabulary, members),
            )


def valueless_related(vocabulary: Vocabulary) -> Faults:
    parents, children = grouped(vocabulary.upward), grouped(turned(vocabulary.upward))
    for first, second in _unordered(vocabulary.links(*_RELATED)):
        for kin, words in (
            (parents, "have the broader concept"),
            (children, "have the narrower concept"),
        ):
            if first != second and (
                shared := set(kin.get(first, ())).intersection(kin.get(second, ()))
            ):
                message = (
                    f"{vocabulary.names([first, second])} are related, and both {words} "
                    f"{vocabulary.name(min(shared))}."
                )
                yield Fault(
                    [first, second],
                    message + " The link may add nothing.",
                    unlinking(vocabulary, (first, second), *_RELATED),
                )
                break


def solely_transitive(vocabulary: Vocabulary) -> Faults:
    stated = list(
        dict.fromkeys(vocabulary.links(UPWARD[1]) + turned(vocabulary.links(DOWNWARD[1])))
    )
    direct = _Links(
        vocabulary.links(UPWARD[0]) + turned(vocabulary.links(DOWNWARD[0])) if stated else []
    )
    for (lower, upper), is_implied in zip(stated, direct.joins(stated), strict=True):
        if not is_implied and lower != upper:
            message = (
                f"{vocabulary.name(lower)} is under {vocabulary.name(upper)} only by a transitive "
                "property."
            )
            yield Fault(
                [lower, upper],
                message + " State it with skos:broader.",
                Edit.link(lower, "broader", upper),
                about=[lower, upper],
            )


def omitted_top_concepts(vocabulary: Vocabulary) -> Faults:
    has_parent = {child for name in UPWARD for child, _ in vocabulary.both_ways(name)}
    roots = [uri for uri in vocabulary.defined_here if uri not in has_parent]
    only_scheme = vocabulary.schemes if len(vocabulary.schemes) == 1 else []
    for scheme in set(vocabulary.schemes) - {scheme for _, scheme in vocabulary.tops}:
        tops = [uri for uri in roots if scheme in vocabulary.schemes_of.get(uri, only_scheme)]
        yield Fault(
            [scheme],
            f"The scheme <{scheme}> names no top concept. Add skos:hasTopConcept.",
            all_of(Edit.link(uri, "topConceptOf", scheme) for uri in tops),
        )


def top_concepts_with_broader(vocabulary: Vocabulary) -> Faults:
    parents = grouped(vocabulary.links(*UPWARD) + turned(vocabulary.links(*DOWNWARD)))
    schemes = grouped(vocabulary.tops)
    for top in schemes.keys() & parents.keys():
        yield Fault(
            [top],
            f"{vocabulary.name(top)} is a top concept, yet lies under "
            f"{vocabulary.names(sorted(parents[top]))}.",
            all_of(Edit.unlink(top, "topConceptOf", scheme) for scheme in schemes[top]),
        )


def hierarchical_redundancy(vocabulary: Vocabulary) -> Faults:
    direct = vocabulary.links("broader", "broadMatch") + turned(
        vocabulary.links("narrower", "narrowMatch")
    )
    direct = list(dict.fromkeys(link for link in direct if link[0] != link[1]))
    links = _Links(direct)
    tangled = {uri for members in links.components("strong") if len(members) > 1 for uri in members}
    for (child, parent), is_implied in zip(
        direct, links.joins(direct, indirectly=True), strict=True
    ):
        if is_implied and not {child, parent} & tangled:  # in a cycle every link is implied
            message = (
                f"{vocabulary.name(child)} is under {vocabulary.name(parent)} both directly and "
                "through another concept."
            )
            yield Fault(
                [child, parent],
                message + " Remove the direct link.",
                unlinking(vocabulary, (child, parent), "broader", "broadMatch"),
            )


def reflexive_relations(vocabulary: Vocabulary) -> Faults:
    for name in RELATIONS:
        for uri, other in vocabulary.links(name):
            if uri == other:
                yield Fault(
                    [uri],
                    f"{vocabulary.name(uri)} has a skos:{name} link to itself. Remove it.",
                    Edit.unlink(uri, name, uri),
                    about=[uri, name],
                )


def one_way_relations(vocabulary: Vocabulary) -> Faults:
    own = {*vocabulary.own, *vocabulary.schemes}
    for forth, back in dict.fromkeys((*INVERSES.items(), *turned(INVERSES.items()))):
        returned = set(vocabulary.links(back))
        for first, second in vocabulary.links(forth):
            if (second, first) not in returned and first in own and second in own:
                message = (
                    f"{vocabulary.name(first)} has skos:{forth} {vocabulary.name(second)}, with "
                    f"no skos:{back} in return."
                )
                yield Fault(
                    [first, second],
                    message,
                    Edit.invert(first, forth, second),
                    about=[first, forth, second],
                )


def relation_clashes(vocabulary: Vocabulary) -> Faults:
    related = [link for link in _unordered(vocabulary.links(*_RELATED)) if link[0] != link[1]]
    hierarchy = _Links(vocabulary.upward)
    for link, up, down in zip(
        related, hierarchy.joins(related), hierarchy.joins(turned(related)), strict=True
    ):
        if up or down:
            lower, upper = link if up else link[::-1]
            message = (
                f"{vocabulary.name(lower)} is both related to {vocabulary.name(upper)} and under "
                "it."
            )
            remedies = [unlinking(vocabulary, (lower, upper), *_RELATED)]
            if not hierarchy.joins([(lower, upper)], indirectly=True)[0]:
                remedies.append(unlinking(vocabulary, (lower, upper), *HIERARCHICAL))
            yield Fault(
                [lower, upper],
                message + " SKOS forbids that; remove the related link.",
                one_of(remedies),
            )


def mapping_clashes(vocabulary: Vocabulary) -> Faults:
    equals = _Links(vocabulary.links("exactMatch")).components("weak")
    group = {uri: number for number, members in enumerate(equals) for uri in members}
    for first, second in _unordered(vocabulary.links("broadMatch", "narrowMatch", "relatedMatch")):
        if first in group and group[first] == group.get(second):
            message = (
                f"{vocabulary.names([first, second])} match exactly, and also as broader, "
                "narrower or related."
            )
            inexact = [
                unlinking(vocabulary, (first, second), "broadMatch", "relatedMatch"),
                unlinking(vocabulary, (second, first), "broadMatch"),
            ]
            remedies = [all_of(inexact), unlinking(vocabulary, (first, second), "exactMatch")]
            yield Fault([first, second], message + " Keep one.", one_of(remedies))


def mapping_misuse(vocabulary: Vocabulary) -> Faults:
    own = set(vocabulary.own)
    for first, second in _unordered(vocabulary.links(*MAPPINGS)):
        if first in own and second in own and vocabulary.may_share_a_scheme(first, second):
            message = (
                f"{vocabulary.names([first, second])} are joined by a mapping, yet not stated to "
                "be in different schemes."
            )
            steps = [
                Edit.together(Edit.unlink(one, mapping, other), Edit.link(one, own_kind, other))
                for one, mapping, own_kind, other in (
                    (first, "broadMatch", "broader", second),
                    (second, "broadMatch", "broader", first),
                    (first, "relatedMatch", "related", second),
                )
                if (one, other) in vocabulary.both_ways(mapping) and one != other
            ]
            yield Fault(
                [first, second], message + " Use broader, narrower or related.", all_of(steps)
            )


def disjoint_classes(vocabulary: Vocabulary) -> Faults:
    collections = vocabulary.instances("Collection") | vocabulary.instances("OrderedCollection")
    collections |= {uri for uri, _ in vocabulary.links("member", "memberList")}
    kinds = {
        "concept": vocabulary.concepts,
        "scheme": set(vocabulary.schemes),
        "collection": collections,
    }
    for uri in kinds["scheme"] | collections:
        if len(found := [kind for kind, members in kinds.items() if uri in members]) > 1:
            yield Fault(
                [uri],
                f"{vocabulary.name(uri)} is typed or linked as a {' and a '.join(found)}. SKOS "
                "allows only one.",
            )
