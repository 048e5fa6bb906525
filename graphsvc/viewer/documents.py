"""What the viewer is told of each annotation set, within the years that the map counts."""

from typing import Any

import numpy as np

from graphsvc.model.annotations import NO_YEAR, AnnotationSet
from graphsvc.model.graph import ConceptGraph

DOCUMENTS_PER_CONCEPT = 8
MOST_DOCUMENTS = 60_000
MOST_HOLDINGS = 500_000  # about a megabyte more in a report, which must stay fit to mail


def served_sets(graph: ConceptGraph) -> dict[str, Any]:
    """A served page asks for documents as it needs them, and can widen the years again."""
    return {name: _counts(graph.in_force(name), whole) for name, whole in graph.sets.items()}


def reported_sets(graph: ConceptGraph) -> dict[str, Any]:
    """A report names a few documents, and holds the concepts of all so that it can count."""
    sets, room = {}, MOST_HOLDINGS
    for name in sorted(graph.sets, key=lambda name: name != graph.in_force().name):
        annotations = graph.in_force(name)
        matrix = annotations.matrix
        sets[name] = _counts(annotations, annotations)
        sets[name]["samples"] = _samples(annotations, MOST_DOCUMENTS // len(graph.sets))
        if (room := room - matrix.nnz) >= 0:
            sets[name]["holdings"] = {
                "years": annotations.documents.years.tolist(),
                "sizes": np.diff(matrix.indptr).tolist(),
                "concepts": matrix.indices.tolist(),
            }
    return {name: sets[name] for name in graph.sets}


def _counts(annotations: AnnotationSet, widest: AnnotationSet) -> dict[str, Any]:
    years = np.unique(widest.documents.years)
    return {"uses": annotations.occurrences.tolist(), "years": years[years != NO_YEAR].tolist()}


def _samples(annotations: AnnotationSet, most: int) -> dict[str, Any]:
    """A few documents of each concept; fewer each where they would be too many in all."""
    by_concept, uses = annotations.matrix.tocsc(), annotations.occurrences
    ranks = np.arange(by_concept.nnz) - np.repeat(by_concept.indptr[:-1], uses)
    for each in (DOCUMENTS_PER_CONCEPT, 4, 2, 1):
        rows, named = np.unique(by_concept.indices[ranks < each], return_inverse=True)
        if len(rows) <= most:
            break
    return {
        "each": each,
        "named": named.tolist(),
        "rows": rows.tolist(),
        "items": list(map(annotations.documents.describe, rows.tolist())),
    }
