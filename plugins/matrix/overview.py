"""Choosing as many rows as can be read, and comparing them whatever their use."""

import numpy as np

from graphsvc import ConceptGraph
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.choosiness import choosy

ROWS = 60  # what a page or a laptop's screen can name in full
MOST_NAMED_ROWS = 100  # what they can name in small letters
PARTNERS = 2  # a row belongs to a block if it has this many close partners
USE_EXPONENT = 0.25  # of two rows that fit about as well, the better known stays


def candidates(graph: ConceptGraph, vertices: Ints) -> Ints:
    """The most used, without those that would be a stripe across the matrix."""
    return np.sort(choosy(graph, graph.most_important(vertices, 3 * ROWS))[: 2 * ROWS])


def closest_knit(cells: Floats) -> Ints:
    """The rows that remain when the one with the weakest ties is dropped again and again."""
    ties = cosines(cells)
    np.fill_diagonal(ties, 0)
    kept, use = np.arange(len(cells)), cells.diagonal() ** USE_EXPONENT
    while len(kept) > ROWS:
        best = np.sort(ties[np.ix_(kept, kept)])[:, -PARTNERS:].sum(axis=1)
        kept = np.delete(kept, np.argmin(best * use[kept]))
    return kept


def cosines(cells: Floats) -> Floats:
    roots = np.sqrt(np.maximum(cells.diagonal(), 1e-30))
    return cells / roots / roots[:, None]


def profiles(cells: Floats) -> Floats:
    """Rows that sum to 1. By raw counts, rows would be ordered by their use more than by topic."""
    rows = cosines(cells)
    np.fill_diagonal(rows, 0)
    np.fill_diagonal(rows, np.maximum(rows.max(axis=1), 1e-9))
    return rows / rows.sum(axis=1, keepdims=True)
