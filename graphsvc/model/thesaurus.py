"""The concepts with their labels and links, as columns. A concept is its row number."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from graphsvc.model.arrays import Bools, Ints, no_ints, no_pairs
from graphsvc.model.rdf_source import RdfSource


@dataclass(frozen=True, eq=False)
class Texts:
    """Texts on concepts, one a row, in the order of their concepts."""

    concepts: Ints = field(default_factory=no_ints)
    kinds: list[str] = field(default_factory=list)
    languages: list[str] = field(default_factory=list)  # lower-case tags; "" where there is none
    texts: list[str] = field(default_factory=list)

    def of(self, concept: int) -> list[tuple[str, str, str]]:
        """The (kind, language, text) rows of one concept."""
        rows = slice(*np.searchsorted(self.concepts, [concept, concept + 1]))
        return list(zip(self.kinds[rows], self.languages[rows], self.texts[rows], strict=True))


@dataclass(frozen=True, eq=False)
class Group:
    """A concept scheme, collection or ISO 25964 group."""

    uri: str
    label: str
    kind: str  # "scheme", "collection" or "group"
    members: Ints


@dataclass(frozen=True, eq=False)
class Thesaurus:
    """Concepts read from RDF, or made from keywords or node names, which have no `sources`."""

    uris: list[str]
    names: list[str]  # the label to show: in `language`, or the best fallback
    language: str
    deprecated: Bools
    undeclared: Bools
    labels: Texts  # kinds "pref", "alt" and "hidden", in every language
    notes: Texts = field(default_factory=Texts)  # kinds "notation", "definition" and "scope"
    broader: Ints = field(default_factory=no_pairs)  # distinct, sorted rows of (child, parent)
    related: Ints = field(default_factory=no_pairs)  # distinct, sorted rows of (lower, higher)
    replaced_by: Ints = field(default_factory=no_pairs)  # rows of (old, new)
    groups: tuple[Group, ...] = ()
    prefixes: dict[str, str] = field(default_factory=dict)  # for CURIEs
    title: str = ""
    sources: tuple[RdfSource, ...] = ()
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.uris)

    @cached_property
    def by_uri(self) -> dict[str, int]:
        return dict(zip(self.uris, range(len(self.uris)), strict=True))
