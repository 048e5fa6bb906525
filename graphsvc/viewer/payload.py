"""A project as the viewer wants it; `viewer/src/data/payload.ts` gives the same form as types."""

import gzip
import json
from typing import Any

import numpy as np

from graphsvc.drawing import palette
from graphsvc.model import groupings
from graphsvc.model.arrays import Array
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.step import Step
from graphsvc.model.summary import summarize
from graphsvc.model.thesaurus import Texts
from graphsvc.review.review import Review
from graphsvc.viewer.documents import reported_sets, served_sets
from graphsvc.viewer.findings import reported_review

MOST_EDGES = 150_000
MOST_PARTNERS = 15
DRAWN_EDGES = 1500
TABLE_PROPERTIES = ("ic_difference", "trend")  # sent for the concepts off the map too
LONGEST_NOTE = 600


def packed_payload(graph: ConceptGraph, review: Review | None = None) -> bytes:
    """With `review` it is for a report, which has no server to ask."""
    content = _payload(graph) | {"documents": (reported_sets if review else served_sets)(graph)}
    content["review"] = review and reported_review(review)
    text = json.dumps(content, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return gzip.compress(text.encode(errors="replace"), 2, mtime=0)


def _payload(graph: ConceptGraph) -> dict[str, Any]:
    thesaurus, hierarchy = graph.thesaurus, graph.hierarchy
    mapped = graph.mapped if "x" in graph.vertex_properties else graph.mapped[:0]
    branches = groupings.by_branch(graph, mapped if len(mapped) else hierarchy.members)
    numbers, firsts = np.unique(branches.numbers, return_index=True)
    return {
        "summary": summarize(graph),
        "palette": {
            "categories": [
                [palette.category(number, safe) for number in range(61)] for safe in (False, True)
            ],
            "heat": [palette.HEAT, palette.SAFE_HEAT],
            "agreement": [palette.AGREEMENT, palette.SAFE_AGREEMENT],
            "diverging": palette.DIVERGING,
        },
        "uris": graph.uris,
        "labels": graph.labels,
        "deprecated": _flat(np.flatnonzero(thesaurus.deprecated)),
        "texts": _texts(thesaurus.labels),
        "notes": _texts(thesaurus.notes),
        "importance": _flat(graph.importance),
        "root": hierarchy.root,
        "broader": _flat(hierarchy.links),
        "treeParents": _flat(hierarchy.tree_parents),
        "related": _flat(thesaurus.related),
        "branches": {
            "numbers": _flat(branches.numbers),
            "names": branches.names,
            "concepts": _flat(hierarchy.branches[firsts[numbers > 0]]),
        },
        "mapped": _flat(mapped),
        "properties": {"year": _flat(groupings.mean_years(graph)[mapped], 2)}
        | {
            name: _flat(graph.vertex_values(name, mapped))
            for name, source in graph.vertex_properties.items()
            if source.values.ndim == 1
        },
        "edges": _edges(graph),
        "columns": {
            name: _flat(graph.vertex_values(name), 4)
            for name in TABLE_PROPERTIES
            if name in graph.vertex_properties
        },
        "findingKinds": list(graph.findings),
        "steps": {
            name: {
                "params": step.params,
                "notes": step.notes,
                # A step that gives only findings repeats them in its result.
                "result": {} if step.findings and not step.vertex_properties else step.result,
                "arrays": _arrays(step),
            }
            for name, step in graph.steps.items()
        },
    }


def _arrays(step: Step) -> dict[str, list[Any]]:
    arrays = {"concepts": step.vertices} | step.arrays
    return {
        name: (_rows if form == "rows" else _flat)(arrays[name])
        for name, form in step.viewer_arrays.items()
        if name in arrays
    }


def _flat(values: Array, digits: int = 7) -> list[Any]:
    """With null for what is missing, and no more digits than a screen can use."""
    values = values.ravel()
    if values.dtype == object:
        return [value if isinstance(value, str) else None for value in values.tolist()]
    if values.dtype.kind != "f":
        return values.astype(np.int64).tolist()
    known = np.isfinite(values)
    filled = np.where(known, values, 0).astype(float)
    is_whole = np.array_equal(filled, filled.round()) and np.abs(filled).max(initial=0) < 2**53
    plain = (filled.astype(np.int64) if is_whole else filled.round(digits)).astype(object)
    plain[~known] = None
    return plain.tolist()


def _rows(values: Array) -> list[Any]:
    """Row by row, without the padding."""
    return [[number for number in _flat(row, 4) if number is not None] for row in values]


def _texts(table: Texts) -> dict[str, Any]:
    return {
        "concepts": _flat(table.concepts),
        "kinds": table.kinds,
        "languages": table.languages,
        "texts": [
            text if len(text) <= LONGEST_NOTE else text[:LONGEST_NOTE] + "…" for text in table.texts
        ],
    }


def _edges(graph: ConceptGraph) -> dict[str, Any]:
    """Each concept's strongest edges, and the spanning tree; the strongest overall come first."""
    network, has = graph.network, graph.edge_properties
    kept = np.arange(len(network.pairs))
    in_tree = (
        graph.edge_values("mst", missing=False).astype(bool)
        if "mst" in has
        else np.zeros(len(kept), bool)
    )
    if len(kept) > MOST_EDGES:
        partners = np.clip(MOST_EDGES // len(network.vertices), 3, MOST_PARTNERS)
        kept = np.union1d(network.backbone(int(partners)), np.flatnonzero(in_tree))
    kept = kept[np.argsort(-(network.salience * np.sqrt(network.counts))[kept], kind="stable")]
    curves = []
    for kind, order in (
        ("cooccurrence", kept),
        ("related", np.arange(len(graph.thesaurus.related))),
    ):
        if "control_points" in has:
            ids, pairs = graph.edges(kind)
            bent = order[np.isin(ids[order], has["control_points"].at)][:DRAWN_EDGES]
            points = has["control_points"].take(ids[bent]).round(4).tolist()
            curves += [
                {"ends": ends, "points": [number for number in row if number == number]}
                for ends, row in zip(pairs[bent].tolist(), points, strict=True)
            ]
    return {
        "pairs": _flat(network.pairs[kept]),
        "counts": _flat(network.counts[kept], 3),
        "tree": _flat(np.flatnonzero(in_tree[kept])),
        "bundles": _flat(graph.edge_values("bundle", missing=0)[kept]) if "bundle" in has else [],
        "curves": curves,
    }
