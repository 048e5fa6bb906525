"""The lines of the tree beside the matrix."""

from typing import NamedTuple

from graphsvc_plugins._shared.arrays import Floats

CUT_DEPTH = 0.45  # of the tree's depth


class Fork(NamedTuple):
    stem: float  # in rows
    is_above_cut: bool = False
    level: int = 0  # how many forks deep it is, on its side of the cut
    children: tuple["Fork", ...] = ()


def forks_of(merges: Floats, rows: slice, fewest: int, cut: float) -> list[Fork]:
    """A subtree with fewer than `fewest` of the rows is left out; its sister runs past it."""
    count = len(merges) + 1
    spans = [(row, row + 1) for row in range(count)]
    reach = [0.0] * count  # distances need not rise
    drawn = [
        Fork(row + 0.5) if fewest <= 1 and rows.start <= row < rows.stop else None
        for row in range(count)
    ]
    forks = []
    for left, right, distance, _ in merges.tolist():
        a, b = int(left), int(right)
        spans.append((min(spans[a][0], spans[b][0]), max(spans[a][1], spans[b][1])))
        reach.append(max(distance, reach[a], reach[b]))
        start, stop = max(spans[-1][0], rows.start), min(spans[-1][1], rows.stop)
        one, other, is_above = drawn[a], drawn[b], reach[-1] > cut
        if one and other:
            level = 1 + max(each.level * (each.is_above_cut == is_above) for each in (one, other))
            forks.append(Fork((one.stem + other.stem) / 2, is_above, level, (one, other)))
            drawn.append(forks[-1])
        else:
            twig = Fork((start + stop) / 2) if stop - start >= fewest else None
            drawn.append(one or other or twig)
    return forks


def brackets(forks: list[Fork]) -> list[list[tuple[float, float]]]:
    """Lines of (depth from 0 to 1, row). The distances crowd, so forks are spaced by level."""
    below, above = (
        max((fork.level for fork in forks if fork.is_above_cut == side), default=0)
        for side in (False, True)
    )

    def depth(fork: Fork) -> float:
        if fork.is_above_cut:
            return CUT_DEPTH + (1 - CUT_DEPTH) * fork.level / above
        return CUT_DEPTH * fork.level / (below + 1)

    return [
        [(depth(a), a.stem), (depth(fork), a.stem), (depth(fork), b.stem), (depth(b), b.stem)]
        for fork in forks
        for a, b in [fork.children]
    ]
