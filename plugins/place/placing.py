"""One run of the plugin: from ranked concepts to its result and its findings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from graphsvc import ConceptGraph, Edit, Finding, FindingKind, InputError, Output, Progress
from graphsvc_plugins._shared.label_index import LabelIndex
from graphsvc_plugins._shared.languages import Languages
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.parents import ParentFinder
from graphsvc_plugins._shared.proposals import SHOWN, Proposal, quoted
from graphsvc_plugins.place import successors, synonyms

#: A finding names related concepts from this chance on; the result has them all.
NAMED_RELATED = 0.1
#: An entry term that becomes a concept goes under the concept that held it about half the time.
ENTRY_TERM_CHANCE = 0.5
#: A label that shares this much of a name only spells it otherwise: "Labor market".
SAME_NAME = 0.9
NAMED_TERMS = 20  # in a note


class Placing:
    def __init__(
        self,
        graph: ConceptGraph,
        language: str | None,
        model: str | None,
        progress: Progress,
    ) -> None:
        self._loaded, self._model, self._progress = graph, model, progress
        self._language = language
        self._indexes: dict[str, LabelIndex] = {}
        self._graph = graph.in_language(language or graph.language)
        self._notes: list[str] = []
        self._result: dict[str, Any] = {"terms": [], "retire": []}
        self._findings: dict[str, Finding] = {}
        #: For each kind of finding, how far it can be trusted.
        self._trust: dict[str, str] = {}

    @property
    def _index(self) -> LabelIndex:
        if (language := self._graph.language) not in self._indexes:
            thesaurus = replace(self._graph.thesaurus, language=language)
            self._indexes[language] = LabelIndex(thesaurus, self._model, self._progress)
        return self._indexes[language]

    def concepts_named(self, names: Sequence[str]) -> list[int]:
        graph, concepts = self._loaded, []
        counts = Counter(graph.labels)
        plain = {name: concept for concept, name in enumerate(graph.labels) if counts[name] == 1}
        for name in names:
            try:
                concepts.append(plain[name] if name in plain else graph.find(name))
            except InputError:
                if graph.previous is None:
                    raise
                self._notes.append(f"'{name}' names no one concept any more, and is left out.")
        return concepts

    def place_terms(self, terms: Sequence[str], seed: int) -> None:
        """Each language in turn, and last the commonest, which the rest of the result is in."""
        tags, placed = self._languages_of(terms), {}
        for tag, _ in Counter(tags or [self._graph.language]).most_common()[::-1]:
            self._graph = self._loaded.in_language(tag)
            placed[tag] = iter(list(self._placed(_tagged(terms, tags, tag), seed)))
        self._result["terms"] = [next(placed[tag]) for tag in tags]

    def _languages_of(self, terms: Sequence[str]) -> list[str]:
        if self._language or not terms or not (known := Languages(self._loaded.thesaurus)).others:
            return [self._graph.language] * len(terms)
        tags = known.of_each(terms)
        (usual, _), *rarer = Counter(tags).most_common()
        exceptions = "".join(
            f"; in '{tag}': {quoted(_tagged(terms, tags, tag)[:NAMED_TERMS])}" for tag, _ in rarer
        )
        other = self._loaded.language if usual != self._loaded.language else "TAG"
        self._notes.append(
            f"The terms are taken to be in the language '{usual}'{exceptions}. If they are not, "
            f"give language={other}, for one language at a time."
        )
        return tags

    def _placed(self, terms: Sequence[str], seed: int) -> Iterator[dict[str, Any]]:
        finder = ParentFinder(self._index, seed=seed, quick=False, progress=self._progress)
        self._trust["place-term"] = finder.self_test["statement"]
        self._result["self_test"] = {"parents": finder.self_test, "related": finder.related_test}
        alike = synonyms.synonyms_of(terms, self._index)
        for number, (parents, related) in enumerate(finder.place(terms)):
            self._progress(number / len(terms), "placing the terms")
            term, same = terms[number], alike[number]
            parents, related = (
                [each for each in ranked if not _is_among(each, same, synonyms.OTHER_FORM)]
                for ranked in (parents, related)
            )
            if self._is_entry_term(term, same):
                score = max([ENTRY_TERM_CHANCE, *(each.score for each in parents)])
                holder = Proposal(same[0].concept, score, "the term is now one of its labels")
                parents = [holder, *parents][:SHOWN]
            lists = {"parents": parents, "related": related, "same": same}
            described = {name: self._described(each) for name, each in lists.items()}
            yield {"term": term, "language": self._graph.language} | described
            finding = self._term_finding(term, parents, related, same)
            self._findings.setdefault(finding.key, finding)

    def find_successors(self, concepts: Sequence[int]) -> None:
        self._trust["retire"] = self._result["successor_rule"] = successors.RULE_IN_WORDS
        found = successors.successors_of(np.array(concepts), self._index)
        for concept, heirs in zip(concepts, found, strict=True):
            described = self._graph.describe(concept)
            self._result["retire"].append(described | {"successors": self._described(heirs)})
            uri, name = described["uri"], described["label"]
            if heirs:
                reason = f"{self._name(heirs[0])} could take over from '{name}': {heirs[0].reason}."
            else:
                reason = f"No concept in use is linked to '{name}', or has a label like it."
            finding = Finding(
                kind="retire",
                concepts=[uri, *self._uris(heirs[:1])],
                about=[uri],
                reason=reason,
                score=round(heirs[0].score, 3) if heirs else 0.0,
                evidence=self._other_choices(heirs),
                edit=Edit.retire(uri, self._uris(heirs)) if heirs else None,
            )
            self._findings.setdefault(finding.key, finding)

    def output(self, kinds: Sequence[FindingKind]) -> Output:
        work = [
            f"{what} for {count:,} {noun}{'s' * (count > 1)}"
            for what, noun, count in (
                ("places", "term", len(self._result["terms"])),
                ("successors", "concept", len(self._result["retire"])),
            )
            if count
        ]
        summary = (
            f"Ranked {' and '.join(work)}. Decide on them in the review."
            if work
            else "Nothing to place: give terms, or concepts to retire."
        )
        return Output(
            result={"summary": summary, "language": self._graph.language} | self._result,
            findings=sorted(self._findings.values(), key=lambda each: -(each.score or 0)),
            kinds=[replace(kind, note=self._trust.get(kind.name, "")) for kind in kinds],
            notes=self._notes,
        )

    def _term_finding(
        self, term: str, parents: list[Proposal], related: list[Proposal], same: list[Proposal]
    ) -> Finding:
        """It offers a new concept first, unless the term only rewrites a known label."""
        is_translated = self._graph.language != self._loaded.language
        language = self._graph.language if is_translated else None
        same = [each for each in same if each.score >= synonyms.LIKELY]
        add = Edit.add(term, self._uris(parents), language)
        as_label = [Edit.label(uri, term, "alt", language) for uri in self._uris(same[:2])]
        if parents:
            place = f"may belong under {self._name(parents[0])}: {parents[0].reason}."
        else:
            place = "is like no label, and needs a parent of your choice."
        cited, score = parents[:1] + same[:1], parents[0].score if parents else 0.0
        if self._is_entry_term(term, same):
            reason = (
                f"'{term}' is already a label of {self._name(same[0])}. If it means something "
                "narrower, it can become a concept of its own."
            )
            removals = [
                Edit.unlabel(self._graph.uris[each.concept], text, kind, tag)  # type: ignore[arg-type]
                for each in same
                for kind, tag, text in self._labels_equal(term, each.concept)
            ]
            edits = [Edit.together(add, *removals)]
        elif same and same[0].score == synonyms.KNOWN:
            reason = f"The thesaurus has '{term}' already, as {self._name(same[0])}."
            edits, cited, score, parents = [], same[:1], 0.0, []
        elif same and same[0].score >= synonyms.OTHER_FORM:
            reason = f"'{term}' seems to mean {self._name(same[0])}: {same[0].reason}."
            edits, cited, score, parents = [*as_label, add], same[:1], same[0].score, []
        else:
            reason, edits = f"'{term}' {place}", [add, *as_label]
            if same:
                reason += f" Or it may mean {self._name(same[0])}: {same[0].reason}."
            names = [
                self._graph.labels[each.concept]
                for each in related
                if each.score >= NAMED_RELATED and not _is_among(each, cited)
            ]
            if names:
                reason += f" It may be related to {quoted(names)}."
        return Finding(
            kind="place-term",
            concepts=list(dict.fromkeys(self._uris(cited))),
            about=[term.casefold()],
            reason=reason,
            score=round(score, 3),
            evidence={"term": term} | self._other_choices(parents),
            edit=Edit.either(*edits) if edits else None,
        )

    def _is_entry_term(self, term: str, same: list[Proposal]) -> bool:
        """Whether it only leads to a concept of another name, as many a narrower topic does."""
        holders = [each.concept for each in same if each.score == synonyms.KNOWN]
        return bool(holders) and not any(
            SequenceMatcher(None, folded(term), folded(self._graph.labels[concept])).ratio()
            >= SAME_NAME
            or any(kind == "pref" for kind, _, _ in self._labels_equal(term, concept))
            for concept in holders
        )

    def _labels_equal(self, term: str, concept: int) -> list[tuple[str, str, str]]:
        own = (self._graph.language.partition("-")[0], "")
        return [
            (kind, tag, text)
            for kind, tag, text in self._graph.thesaurus.labels.of(concept)
            if text.casefold() == term.casefold() and tag.partition("-")[0] in own
        ]

    def _other_choices(self, ranked: list[Proposal]) -> dict[str, list[str]]:
        reasons = [f"{self._name(each)}: {each.reason}." for each in ranked[1:]]
        return {"other_choices": reasons} if reasons else {}

    def _described(self, ranked: list[Proposal]) -> list[dict[str, Any]]:
        return [
            self._graph.describe(each.concept)
            | {"score": round(each.score, 4), "reason": each.reason}
            for each in ranked
        ]

    def _name(self, proposal: Proposal) -> str:
        return f"'{self._graph.labels[proposal.concept]}'"

    def _uris(self, ranked: list[Proposal]) -> list[str]:
        return [self._graph.uris[each.concept] for each in ranked]


def _tagged(terms: Sequence[str], tags: list[str], wanted: str) -> list[str]:
    return [term for term, tag in zip(terms, tags, strict=True) if tag == wanted]


def _is_among(proposal: Proposal, others: list[Proposal], least: float = 0.0) -> bool:
    return any(each.concept == proposal.concept and each.score >= least for each in others)
