"""Searching concepts by any label, all that is known of one, and the documents of several."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

import numpy as np

from graphsvc.model.annotations import AnnotationSet
from graphsvc.model.arrays import Ints
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.joining.resolver import fold

PARTNERS = 25
_ACCENTS = re.compile("[\u0300-\u036f]")


def _plain(text: str) -> str:
    """Without case or accents, as the viewer searches."""
    text = fold(text)
    return text if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text))


class _Index:
    """All labels in one text, so that a search is a few scans of it."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        notations = [row for row, kind in enumerate(thesaurus.notes.kinds) if kind == "notation"]
        texts = [
            *thesaurus.names,
            *thesaurus.labels.texts,
            *(thesaurus.notes.texts[row] for row in notations),
        ]
        lines = [_plain(text).encode() for text in texts]
        self._concepts = np.r_[
            np.arange(len(thesaurus)),
            thesaurus.labels.concepts,
            thesaurus.notes.concepts[notations],
        ].astype(int)
        self._bytes = np.frombuffer(b"\n" + b"\n".join(lines) + b"\n", np.uint8)
        self._starts = np.cumsum([1, *(len(line) + 1 for line in lines)])

    def ranks(self, query: str) -> Ints:
        """By concept: 3 if a label is the query, 2 if one starts with it, 1 if one holds it."""
        wanted = _plain(query).encode(errors="replace")
        places = np.flatnonzero(self._bytes[: max(len(self._bytes) - len(wanted), 0)] == wanted[0])
        for offset, byte in enumerate(wanted[1:], 1):
            places = places[self._bytes[places + offset] == byte]
        lines = np.searchsorted(self._starts, places, "right") - 1
        at_start = places == self._starts[lines]
        is_whole = at_start & (places + len(wanted) + 1 == self._starts[lines + 1])
        ranks = np.zeros(self._concepts.max(initial=-1) + 1, int)
        for rank, found in enumerate((lines, lines[at_start], lines[is_whole]), 1):
            ranks[self._concepts[found]] = rank
        return ranks


_index_of = lru_cache(8)(_Index)


def search(graph: ConceptGraph, query: str, offset: int, limit: int) -> dict[str, Any]:
    ranks = _index_of(graph.thesaurus).ranks(query) if _plain(query) else np.ones(len(graph), int)
    if query in graph.thesaurus.by_uri:
        ranks[graph.thesaurus.by_uri[query]] = 3
    found = np.flatnonzero(ranks)
    found = found[np.lexsort((-graph.importance[found], -ranks[found]))]
    page = [_brief(graph, concept) for concept in found[offset : offset + limit].tolist()]
    return {"total": len(found), "offset": offset, "limit": limit, "concepts": page}


def details(graph: ConceptGraph, concept: int, offset: int, limit: int) -> dict[str, Any]:
    """`offset` and `limit` page its documents."""
    thesaurus, network = graph.thesaurus, graph.network

    def linked(pairs: Ints) -> list[dict[str, Any]]:
        return list(map(graph.describe, pairs[pairs[:, 0] == concept, 1]))

    def texts(rows: list[tuple[str, str, str]]) -> list[dict[str, str]]:
        return [dict(zip(("kind", "language", "text"), row, strict=True)) for row in rows]

    edges = np.flatnonzero((network.pairs[:, 0] == concept) | (network.pairs[:, 1] == concept))
    edges = edges[np.argsort(-network.counts[edges], kind="stable")[:PARTNERS]]
    return _brief(graph, concept) | {
        "labels": texts(thesaurus.labels.of(concept)),
        "notes": texts(thesaurus.notes.of(concept)),
        "broader": linked(thesaurus.broader),
        "narrower": linked(thesaurus.broader[:, ::-1]),
        "related": linked(thesaurus.related) + linked(thesaurus.related[:, ::-1]),
        "replaced_by": linked(thesaurus.replaced_by),
        "properties": {
            name: values.values[row].tolist()
            if values.values.dtype != object
            else values.values[row]
            for name, values in graph.vertex_properties.items()
            for row in np.flatnonzero(values.at == concept)
            if values.values.ndim == 1
        },
        "partners": [
            graph.describe(network.pairs[edge].sum() - concept)
            | {"count": network.counts[edge].item(), "weight": network.weights[edge].item()}
            for edge in edges
        ],
        "documents": {
            name: {
                "total": len(rows),
                "items": list(map(annotations.documents.describe, rows[offset : offset + limit])),
            }
            for name, annotations in graph.sets.items()
            for rows in [annotations.documents_of(concept)]
        },
    }


def documents(
    annotations: AnnotationSet, concepts: list[int], least: int, offset: int, limit: int
) -> dict[str, Any]:
    """Those with `least` or more of the concepts: the most first, and of those the newest."""
    held = np.bincount(np.concatenate([annotations.documents_of(each) for each in set(concepts)]))
    rows = np.flatnonzero(held >= least)
    rows = rows[np.lexsort((-annotations.documents.years[rows], -held[rows]))]
    items = list(map(annotations.documents.describe, rows[offset : offset + limit].tolist()))
    return {"total": len(rows), "offset": offset, "limit": limit, "items": items}


def _brief(graph: ConceptGraph, concept: int) -> dict[str, Any]:
    uses = {name: int(annotations.occurrences[concept]) for name, annotations in graph.sets.items()}
    return graph.describe(concept) | {
        "deprecated": bool(graph.thesaurus.deprecated[concept]),
        "uses": uses,
    }
