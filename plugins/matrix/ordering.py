"""One matrix with its rows in order, its tree, and the clusters along its diagonal."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from graphsvc import ConceptGraph, Progress
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins.matrix.blocks import KINDS, Subtrees, classify
from graphsvc_plugins.matrix.merging import leaf_order, merge_rows

LARGEST_CLASSIFIED = 300


class OrderedMatrix:
    def __init__(
        self,
        vertices: Ints,
        cells: Floats,
        compared: Floats,
        foil: bool,
        is_table: bool,
        progress: Progress,
    ) -> None:
        """`compared` holds the rows that are clustered: the cells, or something made of them."""
        merges, distances = merge_rows(compared, progress)
        order = leaf_order(merges, distances, foil)
        self.subtrees = Subtrees.of(merges, order)
        self.vertices, self.cells = vertices[order], cells[np.ix_(order, order)]
        places = np.r_[np.argsort(order), len(order) + np.arange(len(merges))]
        #: Each leaf is named by its place in the ordered matrix.
        self.merges = np.c_[places[merges[:, :2].astype(int)], merges[:, 2:]]
        # Nearly all items of a table share some answer, so there a link is agreeing on most.
        own = self.cells.diagonal()
        self._linked = self.cells > (np.minimum.outer(own, own) * 2 / 3 if is_table else 0)
        np.fill_diagonal(self._linked, False)

    def best_cut(self, min_size: int, merit: Callable[[Ints], float]) -> float:
        """The greatest distance at which the sizes of the clusters have most merit."""
        tree = self.subtrees
        options = np.quantile(tree.reach[len(self.vertices) :], np.linspace(1, 0, 101))
        options = np.ceil(options * 1e4) / 1e4
        return float(max(options, key=lambda at: merit(tree.sizes[tree.clusters(at, min_size)])))

    def clusters(
        self, graph: ConceptGraph, max_distance: float, min_size: int, names: Mapping[str, str]
    ) -> list[dict[str, Any]]:
        listing = []
        for number, node in enumerate(self.subtrees.clusters(max_distance, min_size), 1):
            span = self.subtrees.span(node)
            members = self.vertices[span]
            kind, joints = classify(self._linked[span, span])
            leader = graph.describe(graph.most_important(np.sort(members), 1)[0])
            listing.append(
                {
                    "cluster": number,
                    "label": names.get(leader["uri"], leader["label"]),
                    "kind": kind,
                    "start": span.start,
                    "size": len(members),
                    "concepts": list(map(graph.describe, members)),
                    "joined_by": list(map(graph.describe, members[joints])),
                }
            )
        return listing

    def arrays(self, prefix: str = "") -> dict[str, Any]:
        spans = map(self.subtrees.span, range(len(self.vertices), len(self.subtrees.sizes)))
        kinds = [
            KINDS.index(classify(self._linked[span, span])[0])
            if span.stop - span.start <= LARGEST_CLASSIFIED
            else 0
            for span in spans
        ]
        rows, columns = np.nonzero(np.triu(self.cells))
        return {
            f"{prefix}concepts": self.vertices,
            f"{prefix}merges": self.merges,
            f"{prefix}kinds": np.array(kinds, np.uint8),
            f"{prefix}cells": np.c_[rows, columns, self.cells[rows, columns]].astype(np.float32),
        }
