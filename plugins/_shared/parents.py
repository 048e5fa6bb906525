"""Ranked parents for new terms, learnt from where the editors put the present concepts.

Some concepts without children are hidden at a time, and treated as new terms. Their real links
teach the ranker, and test it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from graphsvc import Progress
from graphsvc_plugins._shared.arrays import Bools, Floats, Ints
from graphsvc_plugins._shared.kinship import Kinship, marked
from graphsvc_plugins._shared.label_index import LabelIndex
from graphsvc_plugins._shared.likeness import folded
from graphsvc_plugins._shared.neighbours import values_at
from graphsvc_plugins._shared.parent_features import Candidates, ParentFeatures
from graphsvc_plugins._shared.proposals import SHOWN, Proposal
from graphsvc_plugins._shared.ranker import ChoiceRanker

#: The concepts to learn from, and the share of the leaves hidden at once: in full, and in haste.
EXAMPLES, HIDDEN_SHARE = 2_000, 0.1
QUICK_EXAMPLES, QUICK_HIDDEN_SHARE = 500, 0.2
#: With fewer examples the plain rule does as well, and a test says little.
FEWEST_EXAMPLES = 40
#: The self-test learns from all but one of this many parts, and places that one.
TEST_PARTS = 3
#: Bounds the memory of a batch.
TERMS_AT_ONCE = 500
#: A reason cites a label only if it is this like the term.
CITED_LIKENESS = {"meaning": 0.45, "spelling": 0.2}
GUESS = "this is a guess, as no label near it is like the term"


@dataclass(frozen=True)
class _Examples:
    concepts: Ints  # the hidden ones
    terms: Ints  # for each row, which of them
    candidates: Ints
    features: Floats


class ParentFinder:
    """Takes a thesaurus, or a LabelIndex of one. If `quick`, it learns no related links."""

    def __init__(
        self,
        thesaurus: Any,
        model: str | None = None,
        seed: int = 0,
        quick: bool = True,
        progress: Progress | None = None,
    ) -> None:
        is_index = isinstance(thesaurus, LabelIndex)
        self.index: LabelIndex = thesaurus if is_index else LabelIndex(thesaurus, model, progress)
        self.kin = Kinship(self.index.thesaurus)
        self._features = ParentFeatures(self.index)
        examples = self._examples(seed, quick, progress)
        self._parents, tested = _learnt(examples, self.kin.parents)
        self.self_test = tested | {"statement": _in_words(tested, "parent", "parents")}
        self._related, tested = _learnt(None if quick else examples, self.kin.related)
        self.related_test = tested | {
            "statement": _in_words(tested, "related concept", "related concepts")
        }

    def rank(self, terms: Sequence[str]) -> list[list[Proposal]]:
        """Up to five parents for each term."""
        return [parents for parents, _ in self.place(terms, related=False)]

    def place(
        self, terms: Sequence[str], related: bool = True
    ) -> Iterator[tuple[list[Proposal], list[Proposal]]]:
        """Each term's parents, and its related concepts."""
        for start in range(0, len(terms), TERMS_AT_ONCE):
            batch = terms[start : start + TERMS_AT_ONCE]
            found = self._features.of(self.index.terms(batch), self.kin)
            votes = np.exp(found.features[:, 0])
            as_parent: Floats = votes / (1 + np.bincount(found.terms, votes)[found.terms])
            alike = [
                values_at(like, found.terms, found.concepts) for like in found.likeness.values()
            ]
            as_related = np.mean(alike, axis=0)
            if self._parents:
                as_parent = self._parents.scores(found.features, found.terms)
            if self._related:
                as_related = self._related.scores(found.features, found.terms)
            for number, term in enumerate(batch):
                evidence = _Evidence(self, found, number, term)
                parents = evidence.best(as_parent, set())
                # SKOS forbids a related link to an ancestor.
                above = self.kin.above(np.array([each.concept for each in parents[:1]]))
                yield parents, evidence.best(as_related, above) if related else []

    def _examples(self, seed: int, quick: bool, progress: Progress | None) -> _Examples | None:
        index, kin = self.index, self.kin
        is_leaf = (kin.child_counts == 0) & (kin.linked.getnnz(axis=1) > 0) & index.is_labelled
        # In the order of their names, so that the draw does not depend on URIs or the file's order.
        names = np.unique(
            np.array(index.spelling.folded[: index.size], object), return_inverse=True
        )[1]
        leaves = np.flatnonzero(is_leaf)[np.unique(names[is_leaf], return_index=True)[1]]
        if len(leaves) < FEWEST_EXAMPLES:
            return None
        count, share = (QUICK_EXAMPLES, QUICK_HIDDEN_SHARE) if quick else (EXAMPLES, HIDDEN_SHARE)
        drawn = np.random.default_rng(seed).permutation(leaves)[:count]
        step, parts = min(int(np.ceil(share * len(leaves))), TERMS_AT_ONCE), []
        for start in range(0, len(drawn), step):
            if progress:
                progress(start / len(drawn), "learning from the thesaurus")
            hidden = drawn[start : start + step]
            namesakes = np.flatnonzero(np.isin(names, names[hidden]))  # they would give it away
            found = self._features.of(index.names(hidden), Kinship(index.thesaurus, namesakes))
            parts.append((found.terms + start, found.concepts, found.features))
        return _Examples(drawn, *map(np.concatenate, zip(*parts, strict=True)))


def _learnt(
    examples: _Examples | None, truth: sparse.csr_matrix
) -> tuple[ChoiceRanker | None, dict[str, Any]]:
    """A ranker for the links of `truth`, and how it does on concepts that it did not learn from."""
    untested = {"learnt": False, "tested": 0, "first": None, "in_first_five": None}
    if examples is None:
        return None, untested
    has_links: Bools = truth.getnnz(axis=1)[examples.concepts] > 0
    rows = has_links[examples.terms]
    terms, features = examples.terms[rows], examples.features[rows]
    is_true = values_at(truth, examples.concepts[terms], examples.candidates[rows]) > 0
    part = terms % TEST_PARTS
    if has_links.sum() < FEWEST_EXAMPLES or len(np.unique(part[is_true])) < TEST_PARTS:
        return None, untested
    scores = np.zeros(len(terms))
    for tried in (part == number for number in range(TEST_PARTS)):
        ranker = ChoiceRanker().fit(features[~tried], is_true[~tried], terms[~tried])
        scores[tried] = ranker.scores(features[tried], terms[tried])
    order = np.lexsort((-scores, terms))
    places = np.arange(len(terms)) - np.searchsorted(terms, terms)
    first, in_first_five = (
        round(len(np.unique(terms[is_true[order] & (places < top)])) / has_links.sum(), 3)
        for top in (1, SHOWN)
    )
    tested = {"tested": int(has_links.sum()), "first": first, "in_first_five": in_first_five}
    return ChoiceRanker().fit(features, is_true, terms), {"learnt": True} | tested


def _in_words(tested: dict[str, Any], one: str, several: str) -> str:
    if not tested["learnt"]:
        return (
            f"This thesaurus has too few links to learn {several} from, so they come from a plain "
            "rule, likeness of labels, which is not tested."
        )
    return (
        f"In a test, {tested['tested']:,} concepts of this thesaurus were hidden and placed again "
        f"by their label alone. The editors' {one} came first for {tested['first']:.0%} of them, "
        f"and was in the first five for {tested['in_first_five']:.0%}. Terms from a new field "
        "are harder."
    )


class _Evidence:
    """One term's candidates, and what speaks for each."""

    def __init__(self, finder: ParentFinder, found: Candidates, number: int, term: str) -> None:
        index = finder.index
        self._kin, self._names = finder.kin, index.thesaurus.names
        self._folded_names, self._words = index.spelling.folded, folded(term)
        self._rows = slice(*np.searchsorted(found.terms, [number, number + 1]))
        self._concepts = found.concepts[self._rows]
        #: For each sense, the concepts with a label like the term, and that label; best first.
        self._alike: dict[str, dict[int, str]] = {}
        for sense in (sense for sense in CITED_LIKENESS if sense in found.labels):
            like, self._alike[sense] = found.labels[sense], {}
            values = like.data[like.indptr[number] : like.indptr[number + 1]]
            order = np.argsort(-values)[: np.count_nonzero(values >= CITED_LIKENESS[sense])]
            for label in marked(like, number)[order].tolist():
                self._alike[sense].setdefault(int(index.owners[label]), index.labels.texts[label])

    def best(self, scores: Floats, barred: set[int]) -> list[Proposal]:
        offered = [
            (-score, self._names[concept], concept)
            for score, concept in zip(
                scores[self._rows].tolist(), self._concepts.tolist(), strict=True
            )
            if score > 0 and concept not in barred and self._folded_names[concept] != self._words
        ]
        return [
            Proposal(concept, -score, self._reason(concept))
            for score, _, concept in sorted(offered)[:SHOWN]
        ]

    def _reason(self, concept: int) -> str:
        kin, clauses = self._kin, []
        name = self._folded_names[concept]
        if name and f" {name} " in f" {self._words} ":
            clauses.append("the term holds its name")
        elif sense := next((sense for sense in self._alike if concept in self._alike[sense]), None):
            label = self._alike[sense][concept]
            which = "name" if label == self._names[concept] else f"label '{label}'"
            clauses.append(f"its {which} is like the term in {sense}")
        for relatives, wording in (
            (kin.children, "it is the parent of"),
            (kin.related, "it is related to"),
            (kin.parents, "it lies under"),
        ):
            if cited := self._cited(set(marked(relatives, concept).tolist())):
                clauses.append(f"{wording} {cited}")
                break
        if not clauses and (
            cited := self._cited(set(kin.linked[marked(kin.linked, concept)].indices) - {concept})
        ):
            clauses.append(f"it is two links from {cited}")
        count = kin.child_counts[concept]
        size = f" (it has {count:,} narrower concepts)" if count > 1 else ""
        return "; ".join(clauses) or GUESS + size

    def _cited(self, relatives: set[int]) -> str:
        for sense, alike in self._alike.items():
            cited = [
                f"'{label}'" if label == name else f"'{name}' (also '{label}')"
                for other, label in alike.items()
                if other in relatives and (name := self._names[other])
            ][:2]
            if cited:
                verb = "are" if cited[1:] else "is"
                return f"{' and '.join(cited)}, which {verb} like the term in {sense}"
        return ""
