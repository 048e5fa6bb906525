"""What a new release of the thesaurus changed: in itself, in the documents and in the findings."""

from typing import Any

import numpy as np

from graphsvc.model.graph import ConceptGraph
from graphsvc.model.release import Release
from graphsvc.review.changes import compare, in_words

#: The project keeps this many examples of each kind of change; `graphsvc diff` gives all.
MOST_EXAMPLES = 200


def is_other_release(old: ConceptGraph, new: ConceptGraph) -> bool:
    """Whether a file of the thesaurus was replaced, rather than joined by another."""
    before, after = ({s.report.checksum for s in each.thesaurus.sources} for each in (old, new))
    return bool(before - after) and bool(after)


def release_of(old: ConceptGraph, new: ConceptGraph) -> Release:
    changes = compare(old, new)
    findings, digests = [], {}
    for name, found in new.findings.items():
        if (earlier := old.findings.get(name)) is None:
            continue
        digests[name] = np.setdiff1d(found.digests, earlier.digests)
        gone = np.flatnonzero(~np.isin(earlier.digests, found.digests)).tolist()
        if gone or len(digests[name]):
            findings.append(
                {"kind": name, "title": found.kind.title, "level": found.kind.level}
                | {"new": len(digests[name]), "gone": len(gone)}
                | {"examples_gone": [earlier[row].reason for row in gone[:MOST_EXAMPLES]]}
            )
    summary = {
        "from": [source.report.file for source in old.thesaurus.sources],
        "to": [source.report.file for source in new.thesaurus.sources],
        "changes": [
            {"kind": kind, "title": kind.replace("_", " ").capitalize(), "count": count}
            | {"examples": [in_words(kind, each) for each in changes[kind][:MOST_EXAMPLES]]}
            for kind, count in changes["counts"].items()
            if count
        ]
        + _late_successors(old, new),
        "sets": [_set_change(old, new, name) for name in new.sets if name in old.sets],
        "findings": findings,
    }
    withdrawn = {*(old.release.withdrawn_uris if old.release else ()), *old.uris}.difference(
        new.uris
    )
    return Release(summary, digests, sorted(withdrawn))


def _late_successors(old: ConceptGraph, new: ConceptGraph) -> list[dict[str, Any]]:
    """Those named only now, for concepts that were deprecated before."""
    known = {(old.uris[gone], old.uris[heir]) for gone, heir in old.thesaurus.replaced_by.tolist()}
    retired = {old.uris[gone] for gone in np.flatnonzero(old.thesaurus.deprecated).tolist()}
    words = [
        f"{new.labels[gone]}: replaced by '{new.labels[heir]}'"
        for gone, heir in new.thesaurus.replaced_by.tolist()
        if new.uris[gone] in retired and (new.uris[gone], new.uris[heir]) not in known
    ]
    line = {"kind": "successors", "title": "Successors named", "count": len(words)}
    return [line | {"examples": words[:MOST_EXAMPLES]}] if words else []


def _set_change(old: ConceptGraph, new: ConceptGraph, name: str) -> dict[str, Any]:
    """Annotations on concepts in use: a deprecated one no longer leads to its documents."""
    before, after = (
        int(graph.sets[name].occurrences[~graph.thesaurus.deprecated].sum()) for graph in (old, new)
    )
    return {"set": name, "before": before, "after": after}
