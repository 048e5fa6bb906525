"""Agglomerating the rows of a matrix, and ordering the leaves."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphsvc import Progress
from graphsvc_plugins._shared.compiled import kernel


@kernel(fastmath=True)
def _add_overlaps(row: Any, columns: Any, sums: Any) -> None:
    """Σ min(row, other) for the first others. Skipping the row's zeros saves time."""
    for feature in range(len(row)):
        value = row[feature]
        if value > 0:
            for other in range(len(sums)):
                sums[other] += min(value, columns[feature, other])


def merge_rows(cells: NDArray[Any], progress: Progress) -> tuple[NDArray[Any], NDArray[Any]]:
    """Merges as (left, right, height, size) in the order made, and the distances between rows.

    The distance Σ|a-b| / Σ(a+b) equals 1 - 2 Σ min(a, b) / Σ(a+b).
    """
    size = len(cells)
    columns = np.array(
        cells.T, np.float32, order="C"
    )  # the clusters still open fill the first ones
    totals = cells.sum(axis=1, dtype=float)

    def distances_from(slot: int, count: int) -> NDArray[Any]:
        overlaps = np.zeros(count)
        _add_overlaps(columns[:, slot].copy(), columns, overlaps)
        found = np.maximum(1 - 2 * overlaps / np.maximum(totals[:count] + totals[slot], 1e-300), 0)
        found[slot] = np.inf
        return found

    distances = np.array([distances_from(slot, size) for slot in range(size)])
    between_rows = distances.astype(np.float32)
    closest, gaps = distances.argmin(axis=1), distances.min(axis=1)
    nodes, sizes = np.arange(size), np.ones(size)
    merges = np.empty((size - 1, 4))
    for step, last in enumerate(range(size - 1, 0, -1)):
        if step % 256 == 0:
            progress(step / size, f"merging {size:,} rows")
        first = int(gaps[: last + 1].argmin())
        kept, freed = sorted((first, int(closest[first])))
        merges[step] = nodes[kept], nodes[freed], gaps[first], sizes[kept] + sizes[freed]
        share = sizes[freed] / merges[step, 3]
        columns[:, kept] = (1 - share) * columns[:, kept] + share * columns[:, freed]
        totals[kept] += share * (totals[freed] - totals[kept])
        nodes[kept], sizes[kept] = size + step, merges[step, 3]

        is_stale = (closest == kept) | (closest == freed)
        for values in (
            totals,
            nodes,
            sizes,
            closest,
            gaps,
            is_stale,
            columns.T,
            distances,
            distances.T,
        ):
            values[freed] = values[last]
        closest[closest == last] = freed
        fresh = distances[kept, :last] = distances[:last, kept] = distances_from(kept, last)
        is_nearer = fresh <= gaps[:last]
        closest[:last][is_nearer], gaps[:last][is_nearer] = kept, fresh[is_nearer]
        is_stale[kept] = True
        stale = np.flatnonzero(is_stale[:last] & ~is_nearer)
        closest[stale] = distances[stale, :last].argmin(axis=1)
        gaps[stale] = distances[stale, closest[stale]]
    return merges, between_rows


def leaf_order(merges: NDArray[Any], distances: NDArray[Any], foil: bool) -> NDArray[Any]:
    """With FOIL, two sequences are joined at the ends whose leaves are closest."""
    sequences = {leaf: np.array([leaf]) for leaf in range(len(distances))}
    for node, (left, right) in enumerate(merges[:, :2].astype(int).tolist(), len(distances)):
        first, second = sequences.pop(left), sequences.pop(right)
        if foil:
            ways = [
                (one, other) for one in (first, first[::-1]) for other in (second, second[::-1])
            ]
            first, second = min(ways, key=lambda way: distances[way[0][-1], way[1][0]])
        sequences[node] = np.concatenate([first, second])
    return sequences.popitem()[1]
