"""What to look at first, and what is merely a habit of the thesaurus."""

import numpy as np

from graphsvc.model.arrays import Ints
from graphsvc.model.findings import FindingList
from graphsvc.model.graph import ConceptGraph

#: A check that names this share of the concepts in use describes a policy, not slips.
HABITUAL_SHARE = 1 / 3
#: Fewer findings than this can be read one by one, whatever their share.
FEWEST_IN_A_HABIT = 50


def best_first(graph: ConceptGraph, found: FindingList) -> Ints:
    """The plugin's own order, or else by the documents and then the concepts that they affect."""
    if found.is_ranked or not len(found):
        return np.arange(len(found))
    uses = graph.annotations().occurrences if graph.sets else np.zeros(len(graph))
    sizes = np.diff(graph.hierarchy.descendants.indptr)
    rows, concepts = found.mentions.T
    # A link is about its lower end: the branch that it hangs in would outweigh all else.
    is_link = np.bincount(rows, minlength=len(found))[rows] == 2
    is_counted = ~(is_link & np.r_[False, rows[1:] == rows[:-1]][: len(rows)])
    documents = np.bincount(rows, uses[concepts], len(found))
    reach = np.bincount(rows, sizes[concepts] * is_counted, len(found))
    return np.lexsort((-reach, -documents))


def habit(graph: ConceptGraph, found: FindingList) -> str:
    """A sentence, if the check fires nearly everywhere. An error is never a habit."""
    if found.kind.level not in ("warning", "info") or len(found) < FEWEST_IN_A_HABIT:
        return ""
    in_use = ~graph.thesaurus.deprecated
    share = in_use[np.unique(found.mentions[:, 1])].sum() / max(int(in_use.sum()), 1)
    if share < HABITUAL_SHARE:
        return ""
    return f"This concerns {share:.0%} of the concepts, so it is likely a habit of this thesaurus."
