"""The concepts that a new term may be linked to, and the evidence for each, as numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.kinship import Kinship, scaled, shares
from graphsvc_plugins._shared.label_index import LabelIndex, Terms
from graphsvc_plugins._shared.likeness import Spelling, folded, unit_rows
from graphsvc_plugins._shared.neighbours import Rows, paired, strongest, values_at

#: The labels like a term that vote, and the concepts that are then weighed. Twice as many of
#: either place no better.
NEIGHBOURS = 50
CANDIDATES = 50
#: The largest families are always candidates, for a term that is like no label.
LARGE_FAMILIES = 10
#: A walk from the term's neighbours takes this many steps, and keeps this many concepts at each.
WALK_STEPS, WALK_WIDTH = 3, 100
#: A neighbour's vote is its likeness, as a share of the best, to this power. A model finds any
#: two labels somewhat alike, so its votes must fall off faster.
SHARPNESS = {"spelling": 2, "held": 2, "meaning": 5}
#: The plain rule for parents: what a vote counts by its way from a neighbour to the candidate.
PLAIN_RULE = {
    "itself": 1.0,
    "children": 1.0,
    "children's related": 0.3,
    "related": 0.2,
    "grandchildren": 0.1,
    "parents": 0.1,
    "walk": 1.0,
}
#: Enough letters to tell the last part of a compound, or the stem of a first word.
EDGE_LETTERS = 8
#: Keeps the map from a child's vector to its parent's from fitting noise.
RIDGE = 2.0


@dataclass(frozen=True)
class Candidates:
    """One row for each pair of a term and a concept, in the order of the terms."""

    terms: Ints
    concepts: Ints
    #: The first is the logarithm of the plain rule's votes.
    features: Floats
    #: Terms by concepts: likeness in "spelling", in "meaning", and the share of a label "held".
    likeness: dict[str, sparse.csr_matrix]
    #: Terms by labels: the nearest ones in each sense.
    labels: dict[str, sparse.csr_matrix]


#: The first and last word count apart, since languages differ in where a term has its head.
PARTS: dict[str, Callable[[str], str]] = {
    "first": lambda words: words.partition(" ")[0][:EDGE_LETTERS],
    "last": lambda words: words.rpartition(" ")[2][-EDGE_LETTERS:],
}


class ParentFeatures:
    def __init__(self, index: LabelIndex) -> None:
        self._index = index
        names = index.spelling.folded[: index.size]
        self._parts = {part: Spelling(list(map(cut, names))) for part, cut in PARTS.items()}
        self._word_counts = np.array([name.count(" ") + 1 for name in names])
        labels_of = sparse.csr_matrix(
            (np.ones(len(index.owners), np.float32), (index.owners, np.arange(len(index.owners))))
        )
        senses = index.labels.rows
        self._names = {sense: rows[: index.size] for sense, rows in senses.items()}
        self._names |= {part: spelling.rows for part, spelling in self._parts.items()}
        #: All labels of a concept in one row.
        self._concepts = {sense: _unit(labels_of @ rows) for sense, rows in senses.items()}

    def of(self, terms: Terms, kin: Kinship) -> Candidates:
        index = self._index
        labels = {
            sense: index.alike_labels(terms, sense, NEIGHBOURS, kin.present) for sense in terms.rows
        }
        likeness = {sense: index.by_concept(found) for sense, found in labels.items()}
        held = labels["spelling"].copy()
        held.data = _held(terms.rows["spelling"], index.spelling.rows, held.row, held.col)
        likeness["held"] = index.by_concept(held)
        votes = {sense: _votes(like, SHARPNESS[sense], kin) for sense, like in likeness.items()}
        chosen = _plain_choice(votes, kin)
        rows, concepts = chosen.row, chosen.col
        columns = [np.log(chosen.data + 0.01), np.sqrt(chosen.data)]
        for sense, like in likeness.items():
            columns += [_largest(like)[rows], values_at(like, rows, concepts)]
            columns += [np.sqrt(values_at(way, rows, concepts)) for way in votes[sense].values()]
        columns += self._wording(terms, kin, rows, concepts)
        columns += self._standing(kin, concepts)
        if "meaning" in terms.rows:
            columns += self._meaning(terms.rows["meaning"], kin, rows, concepts)
        features = np.stack(columns, axis=1, dtype=np.float32)
        by_term = {sense: found.tocsr() for sense, found in labels.items()}
        return Candidates(rows, concepts, features, likeness, by_term)

    def _wording(self, terms: Terms, kin: Kinship, rows: Ints, concepts: Ints) -> list[Floats]:
        """How like the term is to the candidate's name, and to those of its children."""
        words = [folded(text) for text in terms.texts]
        asked = terms.rows | {
            part: self._parts[part].of(list(map(cut, words))) for part, cut in PARTS.items()
        }
        distinct, at = np.unique(concepts, return_inverse=True)
        children = kin.children[distinct]
        family = children + sparse.identity(self._index.size, np.float32, "csr")[distinct]
        columns, to_name = [], {}
        for sense, names in self._names.items():
            to_name[sense] = _products(asked[sense], names[distinct], rows, at)
            mean = _products(asked[sense], shares(children) @ names, rows, at)
            columns += [to_name[sense], np.sqrt(np.maximum(mean, 0))]
        for sense, whole in self._concepts.items():
            columns.append(_products(asked[sense], _unit(family @ whole), rows, at))
        held = _held(asked["spelling"], self._names["spelling"], rows, concepts)
        is_leaf = kin.child_counts[concepts] == 0
        head, lead = held * to_name["last"], held * to_name["first"]
        lengths = np.array([text.count(" ") + 1 for text in words])
        return [
            *columns,
            *(held**4, head, head**4, lead, held**4 * is_leaf, to_name["spelling"] * is_leaf),
            np.sign(lengths[rows] - self._word_counts[concepts]),
        ]

    def _standing(self, kin: Kinship, concepts: Ints) -> list[Floats]:
        """Whether the candidate is the sort of concept that gets children, whatever the term."""
        counts, names = kin.child_counts, self._names["spelling"]
        is_leaf = counts == 0
        child, parent = kin.parents.nonzero()
        # The small additions are what to expect of a family too small to tell.
        echoed = np.bincount(parent, paired(names, names, child, parent), len(counts))
        branching = (kin.children @ ~is_leaf + 0.3) / (counts + 1)
        columns = [
            is_leaf,
            np.log1p(counts),
            np.log1p(kin.children @ is_leaf),
            (echoed + 0.2) / (counts + 1),  # how far its children repeat its name
            shares(kin.parents) @ branching,  # how many of its siblings have children
            np.log1p(kin.parents.getnnz(axis=1)),
            np.log1p(kin.related.getnnz(axis=1)),
            kin.related.getnnz(axis=1) == 0,
            np.log(self._word_counts),
        ]
        return [column[concepts] for column in columns]

    def _meaning(self, asked: Floats, kin: Kinship, rows: Ints, concepts: Ints) -> list[Floats]:
        """Likeness to the candidate's surroundings, and to the parent that a linear map expects."""
        distinct, at = np.unique(concepts, return_inverse=True)
        whole, names = self._concepts["meaning"], self._names["meaning"]
        around = whole[distinct] + kin.step[distinct] @ (whole + kin.step @ whole)
        centre = names[kin.present].mean(axis=0)
        centred = names - centre
        spread, axes = np.linalg.eigh(np.cov(centred[kin.present].T, bias=True, dtype=np.float32))
        whitened = _unit(centred @ (axes / np.sqrt(abs(spread) + spread.mean() + 1e-9)))
        has_parent = kin.parents.getnnz(axis=1) > 0
        below, above = centred[has_parent], shares(kin.parents)[has_parent] @ whitened
        gram = below.T @ below + RIDGE * np.eye(len(centre), dtype=np.float32)
        expected = _unit((asked - centre) @ np.linalg.solve(gram, below.T @ above))
        return [
            _products(asked, _unit(around), rows, at),
            _products(expected, whitened[distinct], rows, at),
            (names @ centre)[concepts],
        ]


def _votes(likeness: sparse.csr_matrix, power: int, kin: Kinship) -> dict[str, sparse.csr_matrix]:
    """For each candidate, the votes of the term's neighbours that are its children, and so on."""
    own = (scaled(1 / np.maximum(_largest(likeness), 1e-6)) @ likeness).power(power)
    of_children, of_related = own @ kin.parents, own @ kin.related
    walks = [shares(own)]
    for _ in range(WALK_STEPS):
        walks.append(strongest(walks[-1] @ kin.step, WALK_WIDTH))
    return {
        "itself": own,
        "children": of_children,
        "children's related": of_related @ kin.parents,
        "related": of_related,
        "grandchildren": of_children @ kin.parents,
        "parents": own @ kin.children,
        "walk": sum(walks[2:]) @ scaled(10 / np.maximum(kin.linked.getnnz(axis=1), 1)),
    }


def _plain_choice(
    votes: dict[str, dict[str, sparse.csr_matrix]], kin: Kinship
) -> sparse.coo_matrix:
    counts = kin.child_counts
    crowding = np.maximum(counts, 1) ** -0.3  # a large family gathers votes by its size alone
    factors = dict.fromkeys(("children", "children's related", "grandchildren"), crowding)
    factors |= {"itself": np.where(counts, 1, 0.5), "walk": counts**0.7}
    large = strongest(sparse.csr_matrix(counts / (counts.sum() + 1) / 100), LARGE_FAMILIES)
    total = large[np.zeros(votes["held"]["itself"].shape[0], int)]
    for sense, ways in votes.items():
        trust = 2.0 if sense == "meaning" else 0.5
        for way, found in ways.items():
            total += found @ scaled(
                trust * PLAIN_RULE[way] * factors.get(way, np.ones(len(counts)))
            )
    return strongest(total, CANDIDATES).sorted_indices().tocoo()


def _held(terms: sparse.csr_matrix, labels: sparse.csr_matrix, rows: Ints, at: Ints) -> Floats:
    """The share of each label's weight that the term holds."""
    return paired(terms.sign(), labels.power(2), rows, at)


def _products(terms: Rows, others: Rows, rows: Ints, at: Ints) -> Floats:
    """As `paired`, but quicker for a batch of terms with many pairs each."""
    table = others @ terms.T
    return (table if isinstance(table, np.ndarray) else table.toarray())[at, rows]


def _largest(matrix: sparse.csr_matrix) -> Floats:
    return matrix.max(axis=1).toarray().ravel()


def _unit(rows: Rows) -> Rows:
    if sparse.issparse(rows):
        return unit_rows(rows)
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-9)
