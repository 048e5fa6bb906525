"""Telling the concepts that have partners of their own from those that go with any."""

import numpy as np

from graphsvc import ConceptGraph
from graphsvc_plugins._shared.arrays import Ints

CLEAR_LIFT = 2.5  # STW's "Theory" has 1.6 and its "World" 2.0; "Monetary policy" has 4.3
#: In a narrow corpus every lift is low, so there half of the usual excess over 1 is enough.
SHARE_OF_USUAL_EXCESS = 0.5


def choosy(graph: ConceptGraph, vertices: Ints) -> Ints:
    """Those of some network concepts whose links are well above chance: at least half of them.

    A concept's lift is the mean, over its co-occurrences, of observed over expected.
    """
    network = graph.network
    matrix = network.matrix(network.counts.astype(float))
    totals = np.maximum(matrix @ np.ones(matrix.shape[0]), 1e-300)
    rows = np.searchsorted(network.vertices, vertices)
    own = matrix[rows]
    # A document must not vouch for itself, or every rare concept would seem choosy.
    own.data *= own.data - ("count" in graph.edge_properties)
    lifts = own @ (1 / totals) / totals[rows] * totals.sum() / totals[rows]
    usual = np.median(lifts)
    return vertices[lifts >= min(CLEAR_LIFT, 1 + SHARE_OF_USUAL_EXCESS * (usual - 1), usual)]
