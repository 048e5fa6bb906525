"""Which concepts are used together, and how strongly."""

from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from scipy import sparse

from graphsvc import (
    AnnotationSet,
    ConceptGraph,
    NotApplicable,
    Output,
    Params,
    PastLimit,
    Plugin,
    Progress,
)
from graphsvc_plugins._shared.years import Years, of_years
from graphsvc_plugins.cooccurrence.general import general_concepts

USUAL_MINIMUM = 4
SMALLEST_USEFUL_MAP = 50
LISTED = 10
MOST_EDGES = 50_000_000
PAIRS_AT_A_TIME = 20_000_000


class CooccurrenceParams(Params):
    set: str | None = Field(None, description="The annotation set; by default the first.")
    min_occurrences: int | None = Field(
        None,
        ge=1,
        description="Map concepts in at least this many documents. By default 4, or fewer "
        "where a small corpus would give next to no map.",
    )
    max_concepts: int | None = Field(None, ge=2, description="Map only this many, the most used.")
    branches: list[str] = Field(
        [], description="Map only these concepts, by label or URI, and all that is below them."
    )
    exclude: list[str] = Field([], description="Keep these concepts, by label or URI, off the map.")
    exclude_general: bool = Field(
        False, description="Also keep off the concepts that go with everything, such as 'Theory'."
    )
    years: Years = Field(
        None, description="Count only documents of these years: 2015, 2010-2015, 2010- or -2015."
    )
    normalization: Literal["links", "documents", "cosine", "jaccard", "none"] = Field(
        "links", description="How shared documents become the weight of an edge."
    )


def run(graph: ConceptGraph, params: CooccurrenceParams, progress: Progress) -> Output:
    if len(graph.network.vertices):
        raise NotApplicable("The project's network comes from a file.")
    annotations = graph.annotations(params.set)
    documents = of_years(annotations, params.years).matrix
    occurrences = np.bincount(documents.indices, minlength=len(graph))
    tops = [graph.find_branch(name) for name in params.branches]
    if tops:
        occurrences[graph.hierarchy.descendants[tops].getnnz(axis=0)[:-1] == 0] = 0
    general = general_concepts(documents, occurrences)
    offered = [graph.describe(vertex) | {"occurrences": occurrences[vertex]} for vertex in general]
    excluded = [graph.find(name) for name in params.exclude]
    excluded = list(dict.fromkeys(excluded + general * params.exclude_general))
    occurrences[excluded] = 0
    choice = _choice_in_words(graph, tops, excluded, params.years)

    notes = [
        f"The branch '{name}' is taken to be '{graph.labels[top]}' <{graph.uris[top]}>."
        for name, top in zip(params.branches, tops, strict=True)
        if name.casefold() != graph.labels[top].casefold() and name != graph.uris[top]
    ]
    minimum = params.min_occurrences or _usual_or_lower(occurrences)
    if params.min_occurrences is None and minimum < USUAL_MINIMUM:
        notes.append(
            f"The corpus is small, so min_occurrences was lowered from {USUAL_MINIMUM} to "
            f"{minimum}. Read the map with care: single documents shape it."
        )
    by_use = np.argsort(-occurrences, kind="stable")[: np.count_nonzero(occurrences >= minimum)]
    by_use = by_use[: params.max_concepts]
    if not len(by_use):
        raise _nothing_to_map(annotations.name, minimum, int(occurrences.max(initial=0)), choice)
    vertices = np.sort(by_use)

    progress(0.2, f"counting pairs of {len(vertices):,} concepts")
    first, second, counts = _shared_documents(documents[:, vertices])
    if not len(counts):
        raise _no_pairs(annotations, minimum, choice)
    used = occurrences[vertices]
    weights = _weights(params.normalization, first, second, counts, used, documents.shape[0])

    return Output(
        vertices=vertices,
        cooccurrences=np.c_[vertices[first], vertices[second]],
        vertex_properties={"occurrences": used},
        edge_properties={"count": counts, "weight": weights},
        notes=notes,
        result={
            "summary": f"{len(vertices):,} concepts, each in {minimum:,} or more of "
            f"{documents.shape[0]:,} documents, have {len(counts):,} co-occurrence edges.",
            "set": annotations.name,
            "documents": documents.shape[0],
            "min_occurrences": minimum,
            "concepts": len(vertices),
            "edges": len(counts),
            "most_used": [
                graph.describe(vertex) | {"occurrences": occurrences[vertex]}
                for vertex in by_use[:LISTED]
            ],
            "general": offered,
            "excluded": [graph.describe(vertex) for vertex in excluded],
            "branches": [graph.describe(vertex) for vertex in tops],
        },
    )


def _usual_or_lower(occurrences: NDArray[Any]) -> int:
    enough = min(SMALLEST_USEFUL_MAP, max(np.count_nonzero(occurrences) / 2, 2))
    for minimum in range(USUAL_MINIMUM, 1, -1):
        if np.count_nonzero(occurrences >= minimum) >= enough:
            return minimum
    return 1


def _choice_in_words(
    graph: ConceptGraph, tops: list[int], excluded: list[int], years: str | None
) -> str:
    """A sentence on the filters, for when they leave no map; empty without any."""
    sizes = graph.hierarchy.descendants.getnnz(axis=1) if tops else []
    parts = [
        f"the branch '{graph.labels[top]}' <{graph.uris[top]}>, which has "
        f"{sizes[top] - 1 or 'no'} narrower concept{'s' * int(sizes[top] != 2)}"
        for top in tops
    ]
    parts += [f"the years {years}"] * bool(years)
    parts += [f"all but {len(excluded):,} hidden concepts"] * bool(excluded)
    return f" The map is limited to {'; '.join(parts)}. Choose more widely." if parts else ""


def _nothing_to_map(name: str, minimum: int, most: int, choice: str) -> NotApplicable:
    if most:
        return NotApplicable(
            f"No concept is in {minimum:,} documents of '{name}'; the most used is in {most:,}. "
            f"Lower cooccurrence.min_occurrences.{choice}"
        )
    return NotApplicable(f"The documents of '{name}' hold none of the concepts to map.{choice}")


def _no_pairs(annotations: AnnotationSet, minimum: int, choice: str) -> NotApplicable:
    if annotations.matrix.getnnz(axis=1).max() < 2:
        advice = " If each document has several keywords in one cell, name their --separator."
    elif choice or minimum == 1:
        advice = choice
    else:
        advice = f" Only those in {minimum:,} documents count: lower cooccurrence.min_occurrences."
    return NotApplicable(
        f"No two concepts of '{annotations.name}' share a document, so there is no network.{advice}"
    )


def _shared_documents(documents: sparse.csr_matrix) -> tuple[NDArray[Any], ...]:
    """Each pair of columns that share a row, lower first and sorted, and how many they share."""
    by_concept = documents.T.tocsr()
    # The product holds every pair twice, so only a slice of it is made at a time.
    partners = np.minimum(
        by_concept @ documents.getnnz(axis=1).astype(np.int64), documents.shape[1]
    )
    starts = np.flatnonzero(np.diff(np.cumsum(partners) // PAIRS_AT_A_TIME, prepend=-1)).tolist()
    slices, edges = [], 0
    for start, end in pairwise([*starts, documents.shape[1]]):
        slices.append(sparse.triu(by_concept[start:end] @ documents, k=start + 1, format="csr"))
        if (edges := edges + slices[-1].nnz) > MOST_EDGES:
            raise PastLimit(
                f"The co-occurrence pairs are past the limit of {MOST_EDGES:,}. Map fewer "
                "concepts: "
                "set cooccurrence.max_concepts, or raise cooccurrence.min_occurrences."
            )
    shared = sparse.vstack(slices, format="csr")
    shared.sort_indices()
    pairs = shared.tocoo(copy=False)
    return pairs.row, pairs.col, pairs.data


def _weights(
    normalization: str,
    first: NDArray[Any],
    second: NDArray[Any],
    counts: NDArray[Any],
    occurrences: NDArray[Any],
    documents: int,
) -> NDArray[np.float64]:
    shared, used = counts.astype(float), occurrences.astype(float)
    match normalization:
        case "links":
            links = np.bincount(first, shared, len(used)) + np.bincount(second, shared, len(used))
            return links.sum() * shared / (links[first] * links[second])
        case "documents":
            return documents * shared / (used[first] * used[second])
        case "cosine":
            return shared / np.sqrt(used[first] * used[second])
        case "jaccard":
            return shared / (used[first] + used[second] - shared)
    return shared


plugin = Plugin(
    name="cooccurrence",
    summary="Links the concepts that documents use together.",
    run=run,
    params=CooccurrenceParams,
    provides=("occurrences", "count", "weight"),
    priority=10,
    standard=True,
)
