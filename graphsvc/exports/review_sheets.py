"""Sheets for people: the decisions for a committee, and the documents to index again."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from graphsvc.matching.matcher import Matcher
from graphsvc.matching.vocabulary import vocabulary_of
from graphsvc.model.annotations import AnnotationSet
from graphsvc.model.edit import Edit
from graphsvc.model.thesaurus import Texts
from graphsvc.review.corrections import concepts_of
from graphsvc.review.review import Review, without_addresses

Sheet = tuple[list[str], list[list[Any]]]


def decisions_sheet(review: Review) -> Sheet:
    kinds = review.kinds()
    rows = [
        [
            *(each["state"], kinds[each["kind"]].title, _concepts(review, each), each["change"]),
            *(without_addresses(each["reason"]), each["note"], each["by"], each["time"][:10]),
            *(" | ".join(each["objections"]), each["conflict"] or "", key),
        ]
        for state in ("accepted", "later", "rejected", "done")
        for key in review.keys(state=state)
        for each in [review.describe(key)]
    ]
    header = "decision kind concepts change reason note by date objections conflict key"
    return header.split(), rows


def _concepts(review: Review, finding: dict[str, Any]) -> str:
    """The term; or those that an accepted edit changes, which may have been chosen anew."""
    decision = review.standing.decisions.get(finding["key"])
    changed = concepts_of(decision.change) if decision and decision.change else []
    term = finding["evidence"].get("term") or finding["evidence"].get("keyword")
    named = map(review.label, changed) if changed else finding["labels"]
    return term if isinstance(term, str) else " | ".join(named)


class _Task(NamedTuple):
    remove: str  # URIs, or ""
    add: str
    why: str
    wording: str = ""  # instead of `remove`: what tells the documents


def reindex_sheet(review: Review) -> Sheet:
    """One row for each document and change. Those found by their wording are for a look."""
    graph, tasks = review.graph, list(dict.fromkeys(_tasks(review)))
    by_uri, rows = graph.thesaurus.by_uri, []
    corpora = {name.removesuffix(":matched"): each for name, each in reversed(graph.sets.items())}
    for name, annotations in reversed(corpora.items()):
        worded = _documents_worded(review, annotations, [task.wording for task in tasks])
        for task in tasks:
            found = worded.get(task.wording, set())
            if task.remove in by_uri:
                found = set(annotations.documents_of(by_uri[task.remove]).tolist())
            has_it: Any = annotations.documents_of(by_uri[task.add]) if task.add in by_uri else []
            is_assigned = annotations.kind != "matched"
            for row in sorted(found.difference(has_it if task.wording and is_assigned else ())):
                document = annotations.documents.describe(row)
                labels = (review.label(uri) if uri else "" for uri in task[:2])
                rows.append([name, *document.values(), *labels, task.why, *task[:2]])
    header = "corpus id title year link remove add why remove_uri add_uri"
    return header.split(), rows


def _tasks(review: Review) -> Iterator[_Task]:
    for key, decision in review.standing.decisions.items():
        if decision.state != "accepted" or key in review.corrections.conflicts:
            continue
        links, edit = review.corrections.editor.links, decision.change or Edit("", {})
        retired = [s.arguments["concept"] for s in edit.parts() or [edit] if s.action == "retire"]
        # A finding without an edit may be about a concept that is retired already.
        for concept in retired if decision.edit else decision.finding["concepts"][:1]:
            for heir in links.heirs(concept)[1:]:
                if not links.is_deprecated(heir):
                    yield _Task(concept, heir, f"'{review.label(concept)}' is retired.")
        for step in edit.parts() or [edit]:
            given = step.arguments
            if step.action == "add" or (step.action == "label" and "old" not in given):
                concept = review.corrections.address_of(given.get("uri") or given["concept"])
                why = f"Its keywords or text have '{given['label']}'. Check that it fits."
                yield _Task("", links.heirs(concept)[-1], why, given["label"])


def _documents_worded(
    review: Review, annotations: AnnotationSet, wordings: list[str]
) -> dict[str, set[int]]:
    """By the matcher's rules, so that plurals count. Titles serve where no text was kept."""
    found: dict[str, set[int]] = defaultdict(set)
    if not (wordings := list(filter(None, dict.fromkeys(wordings)))):
        return found
    count, thesaurus = len(wordings), review.graph.thesaurus
    labels = Texts(np.arange(count), ["pref"] * count, [""] * count, wordings)
    vocabulary = vocabulary_of(
        replace(
            thesaurus,
            uris=wordings,
            names=wordings,
            labels=labels,
            deprecated=np.zeros(count, bool),
        )
    )
    matcher, titles = Matcher(vocabulary), annotations.documents.titles
    blocks = annotations.texts() if annotations.stored_text else [(np.arange(len(titles)), titles)]
    for rows, texts in blocks:
        for row, columns in zip(rows.tolist(), matcher.columns_in(texts), strict=True):
            for column in columns:
                found[vocabulary.uris[column]].add(row)
    unknown = np.flatnonzero(annotations.term_concepts < 0).tolist()
    by_term = annotations.term_matrix.tocsc()
    keywords = matcher.columns_in([annotations.terms[term] for term in unknown])
    for term, columns in zip(unknown, keywords, strict=True):
        for column in columns:
            found[vocabulary.uris[column]].update(by_term[:, term].indices.tolist())
    return found
