"""What differs between two versions of a thesaurus. Concepts are the same if their URIs are."""

import logging
from collections import defaultdict
from typing import Any

import numpy as np

from graphsvc.model.arrays import Ints
from graphsvc.model.graph import ConceptGraph

log = logging.getLogger("graphsvc")

#: Changes after which a document's indexing should be looked at.
AFFECTING = ("removed", "deprecated", "relabelled", "moved")

Change = dict[str, Any]


def compare(old: ConceptGraph, new: ConceptGraph) -> dict[str, Any]:
    before, after = _Version(old), _Version(new)
    kept = sorted(before.uris & after.uris)
    if not kept:
        log.warning(
            "The two have no URI in common (%s, %s), so every concept differs.",
            old.uris[0],
            new.uris[0],
        )

    def named(uri: str) -> Change:
        graph = new if uri in after.uris else old
        return graph.describe(graph.thesaurus.by_uri[uri])

    def labels(rows: set[tuple[str, str, str]]) -> list[Change]:
        return [dict(zip(("kind", "language", "text"), row, strict=True)) for row in sorted(rows)]

    def links(ours: _Version, theirs: _Version) -> list[Change]:
        rows = sorted(ours.links - theirs.links)
        return [
            {"kind": kind, "source": named(source), "target": named(target)}
            for kind, source, target in rows
        ]

    label_changes = [
        named(uri)
        | {
            "removed": labels(before.labels[uri] - after.labels[uri]),
            "added": labels(after.labels[uri] - before.labels[uri]),
        }
        for uri in kept
        if before.labels[uri] != after.labels[uri]
    ]
    changes: dict[str, list[Change]] = {
        "added": list(map(named, sorted(after.uris - before.uris))),
        "removed": list(map(named, sorted(before.uris - after.uris))),
        "deprecated": [
            named(uri) | {"replaced_by": list(map(named, sorted(after.replacements[uri])))}
            for uri in kept
            if uri in after.deprecated and uri not in before.deprecated
        ],
        "restored": [
            named(uri) for uri in kept if uri in before.deprecated and uri not in after.deprecated
        ],
        "relabelled": [change for change in label_changes if _loses_preferred(change)],
        "other_labels": [change for change in label_changes if not _loses_preferred(change)],
        "moved": [
            named(uri)
            | {
                side: list(map(named, sorted(version.parents[uri])))
                for side, version in (("from", before), ("to", after))
            }
            for uri in kept
            if before.parents[uri] != after.parents[uri] and uri not in after.deprecated
        ],
        "links_added": links(after, before),
        "links_removed": links(before, after),
    }
    if old.sets:
        changes["documents_affected"] = _affected(old, changes)
    return {"counts": {kind: len(found) for kind, found in changes.items()}, **changes}


def in_words(kind: str, change: Change) -> str:
    def listed(items: list[Change], key: str = "label") -> str:
        return ", ".join(f"'{item[key]}'" for item in items) or "nothing"

    def labels() -> str:
        lost, gained = (listed(change[side], "text") for side in ("removed", "added"))
        if change["removed"] and change["added"]:
            return f"{lost} became {gained}"
        return f"lost {lost}" if change["removed"] else f"gained {gained}"

    if kind == "documents_affected":
        return f"{change['title'] or change['id']}: {listed(change['concepts'])}"
    if kind.startswith("links"):
        joint = "under" if change["kind"] == "broader" else "related to"
        return f"'{change['source']['label']}' {joint} '{change['target']['label']}'"
    details = {
        "deprecated": lambda: f"replaced by {listed(change['replaced_by'])}",
        "moved": lambda: f"from {listed(change['from'])} to {listed(change['to'])}",
        **dict.fromkeys(
            ("relabelled", "other_labels"),
            labels,
        ),
    }
    words = (
        f"{change['label']}: {details[kind]()}"
        if kind in details
        else f"{change['label']} <{change['uri']}>"
    )
    return words + (f" (documents: {change['documents']:,})" if change.get("documents") else "")


class _Version:
    def __init__(self, graph: ConceptGraph) -> None:
        thesaurus, uris = graph.thesaurus, graph.uris

        def by_first(pairs: Ints) -> dict[str, set[str]]:
            found = defaultdict(set)
            for first, second in pairs.tolist():
                found[uris[first]].add(uris[second])
            return found

        self.uris = set(uris)
        self.deprecated = {uris[concept] for concept in np.flatnonzero(thesaurus.deprecated)}
        self.parents, self.replacements = (
            by_first(thesaurus.broader),
            by_first(thesaurus.replaced_by),
        )
        self.links = {
            (kind, uris[a], uris[b])
            for kind in ("broader", "related")
            for a, b in graph.edges(kind).pairs.tolist()
        }
        self.labels: dict[str, set[tuple[str, str, str]]] = defaultdict(set)
        table = thesaurus.labels
        for concept, kind, tag, text in zip(
            table.concepts.tolist(), table.kinds, table.languages, table.texts, strict=True
        ):
            self.labels[uris[concept]].add((kind, tag, text))


def _loses_preferred(change: Change) -> bool:
    return any(label["kind"] == "pref" for label in change["removed"])


def _affected(old: ConceptGraph, changes: dict[str, list[Change]]) -> list[Change]:
    """The documents that hold a changed concept. Each such change gets its count of them."""
    corpora = [
        found
        for name, found in old.sets.items()
        if name.removesuffix(":matched") == name or name.removesuffix(":matched") not in old.sets
    ]
    documents: dict[tuple[int, int], list[Change]] = defaultdict(list)
    for kind in AFFECTING:
        for change in changes[kind]:
            rows = [
                corpus.documents_of(old.thesaurus.by_uri[change["uri"]]).tolist()
                for corpus in corpora
            ]
            change["documents"] = sum(map(len, rows))
            for number, held in enumerate(rows):
                for row in held:
                    documents[number, row].append(
                        {"uri": change["uri"], "label": change["label"], "change": kind}
                    )
        changes[kind].sort(key=lambda change: -change["documents"])
    return [
        {
            "set": corpora[number].name,
            **corpora[number].documents.describe(row),
            "concepts": concepts,
        }
        for (number, row), concepts in sorted(documents.items())
    ]
