"""Which concept can take over from one that is retired.

A thesaurus keeps no trace of the links that its retired concepts had, so there is nothing to learn
from. Each kind of evidence counts up to 1, and they are added.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.kinship import Kinship, marked, scaled
from graphsvc_plugins._shared.label_index import LabelIndex, links
from graphsvc_plugins._shared.likeness import Spelling, unit_rows
from graphsvc_plugins._shared.neighbours import Rows, nearest, paired, values_at
from graphsvc_plugins._shared.proposals import SHOWN, Proposal, quoted

RULE_IN_WORDS = (
    "Successors come from a fixed rule, which cannot be tested on this thesaurus: a concept ranks "
    "high if it is linked to the retired one, shares its neighbours, and has labels like it."
)
#: The candidates that each kind of likeness brings, besides the linked concepts.
CANDIDATES = 30
#: A class of a classification seldom takes over from a descriptor, and only one has a notation.
OTHER_SORT = 0.3
#: A reason cites labels only if they are this alike.
CITED_LIKENESS = {"spelling": 0.2, "meaning": 0.55}


def successors_of(concepts: Ints, index: LabelIndex) -> Iterator[list[Proposal]]:
    """Up to five for each. None of these concepts succeeds another."""
    thesaurus = index.thesaurus
    kin = Kinship(thesaurus, kept=concepts)
    is_open = ~thesaurus.deprecated
    is_open[concepts] = False
    offered = np.flatnonzero(is_open)
    degrees = np.maximum(kin.linked.getnnz(axis=1), 1)
    # A neighbour that many concepts share says little about any two of them.
    senses = _labels_as_rows(index) | {"neighbours": unit_rows(kin.linked @ scaled(degrees**-0.5))}
    recorded = links(thesaurus.replaced_by, index.size)[concepts]
    found = (kin.linked[concepts] + recorded)[:, offered]
    for table in senses.values():
        found += nearest(table[concepts], table[offered], CANDIDATES)
    found = found.tocoo()
    rows, heirs = found.row, offered[found.col]
    retired = concepts[rows]
    evidence = {
        sense: np.maximum(paired(table, table, retired, heirs), 0)
        for sense, table in senses.items()
    }
    evidence["link"] = values_at(_link_strengths(kin), retired, heirs)
    has_notation = np.zeros(index.size, bool)
    has_notation[thesaurus.notes.concepts[np.array(thesaurus.notes.kinds, str) == "notation"]] = (
        True
    )
    scores = np.mean(list(evidence.values()), axis=0)
    scores[has_notation[retired] != has_notation[heirs]] *= OTHER_SORT
    names = np.array(index.spelling.folded[: index.size], object)
    is_namesake = (names[retired] == names[heirs]) & index.is_labelled[heirs]
    scores[is_namesake] = (scores[is_namesake] + 1) / 2
    is_recorded = values_at(recorded, rows, heirs) > 0
    scores[is_recorded] = 1

    def reason(at: int) -> str:
        if is_recorded[at]:
            return "the thesaurus names it as the successor"
        if is_namesake[at]:
            return "it has the same name"
        alike = [
            sense
            for sense, least in CITED_LIKENESS.items()
            if sense in evidence and evidence[sense][at] >= least
        ]
        return _reason(kin, thesaurus.names, retired[at], heirs[at], alike)

    starts = np.searchsorted(rows, np.arange(len(concepts) + 1))
    for start, end in pairwise(starts):
        order = sorted(
            range(start, end),
            key=lambda at: (-round(float(scores[at]), 5), thesaurus.names[heirs[at]]),
        )
        yield [Proposal(int(heirs[at]), float(scores[at]), reason(at)) for at in order[:SHOWN]]


def _labels_as_rows(index: LabelIndex) -> dict[str, Rows]:
    """All labels of a concept in one unit row. Spelling is compared in every language."""
    table = index.thesaurus.labels
    rows: dict[str, Rows] = {
        "spelling": unit_rows(_owned(table.concepts, index.size) @ Spelling(table.texts).rows)
    }
    if "meaning" in index.labels.rows:
        sums: Floats = _owned(index.owners, index.size) @ index.labels.rows["meaning"]
        sums[~index.is_labelled] = 0
        rows["meaning"] = sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-9)
    return rows


def _owned(owners: Ints, size: int) -> sparse.csr_matrix:
    cells = (np.ones(len(owners), np.float32), (owners, np.arange(len(owners))))
    return sparse.csr_matrix(cells, (size, len(owners)))


def _link_strengths(kin: Kinship) -> sparse.csr_matrix:
    """From 0.5 for one link among very many, to 1 for an only child or an only related concept."""

    def exclusive(counts: Ints) -> sparse.dia_matrix:
        return scaled((1 + np.maximum(counts, 1) ** -0.5) / 2)

    down = exclusive(kin.child_counts) @ kin.children
    across = exclusive(kin.related.getnnz(axis=1)) @ kin.related
    return down.maximum(down.T).maximum(across).tocsr()


def _reason(kin: Kinship, names: list[str], retired: int, heir: int, alike: list[str]) -> str:
    clauses = [
        wording
        for relatives, wording in (
            (kin.parents, "it is its parent"),
            (kin.children, "it is one of its narrower concepts"),
            (kin.related, "the two are related"),
        )
        if heir in marked(relatives, retired)
    ][:1]
    for relatives, wording in ((kin.parents, "lie under"), (kin.linked, "are linked to")):
        shared = np.intersect1d(marked(relatives, retired), marked(relatives, heir))
        if len(shared):
            rarest = sorted(
                shared.tolist(), key=lambda each: (len(marked(kin.linked, each)), names[each])
            )
            clauses.append(f"both {wording} {quoted([names[each] for each in rarest[:2]])}")
            break
    if alike:
        clauses.append(f"their labels are alike in {' and '.join(alike)}")
    return "; ".join(clauses) or "this is a guess, from a slight likeness of their labels"
