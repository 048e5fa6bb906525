"""The most used concepts round a ring, part by part, with a bundle for parts that go together."""

from typing import Any, NamedTuple

import numpy as np

from graphsvc import ConceptGraph
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.choosiness import choosy
from graphsvc_plugins.edge_bundles import parts, routing

POOL = 3  # times the ring's size: the concepts from which its parts are found
THICKEST_BUNDLE, THINNEST_BUNDLE = 36, 5  # links
OTHER_LINKS = 1.5  # for each concept, besides those of the bundles
# In the room of one concept: between two parts, and from a heading to its first concept.
GAP, BELOW_HEADING = 3.2, 1.8
# Radii of the control points: where links leave their concepts, and where a bundle is formed.
NECK, PORT, DEEPEST = 0.92, 0.78, 0.2
PORT_SPREAD = 0.3  # of the part's arc, so that its bundles stay apart


class Links(NamedTuple):
    """Within each kind the strongest first."""

    ids: Ints
    pairs: Ints
    is_related: Any


def ring(
    graph: ConceptGraph, parents: Ints, links: Links, size: int, beta: float, by_branch: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its arrays and its result."""
    degrees = np.bincount(links.pairs.ravel(), minlength=len(graph))
    by_use = not links.is_related.all()
    use = graph.importance if by_use else degrees.astype(float)
    linked = np.flatnonzero(degrees)
    linked = linked[np.argsort(-use[linked], kind="stable")]
    pool: Ints = linked[: POOL * size]
    others = linked[POOL * size :]
    if by_use and len(linked) > size:
        pool = choosy(graph, pool[np.isin(pool, graph.network.vertices)])
    counted = np.r_[pool, others]
    chains = routing.lineages(parents, counted)
    if by_branch:
        nodes = parts.branches(chains[: len(pool)], use[pool])
    else:
        totals = np.bincount(chains[: len(pool), 1], use[pool])
        nodes = np.argsort(-totals, kind="stable")[: min(parts.MOST_PARTS, (totals > 0).sum())]
    nodes = nodes[: size // parts.FEWEST_MEMBERS]
    part = np.full(len(graph), -1)
    part[counted] = parts.part_of(chains, nodes)

    concepts = _chosen(pool, part[pool], len(nodes), size)
    ties = (
        (graph.network.pairs, graph.network.counts)
        if by_use
        else (links.pairs, np.ones(len(links.pairs)))
    )
    bundles = parts.together(_between(part[ties[0]], ties[1], len(nodes)))
    drawn, bundle = _drawn(links, concepts, part, bundles)
    rows, own = np.searchsorted(concepts, links.pairs[drawn]), part[concepts]
    strengths = np.zeros((own.max() + 1,) * 2)
    for a, b, excess, _ in bundles:
        strengths[a, b] = strengths[b, a] = excess
    angles, headings = _angles(own, parts.circular_order(strengths), rows)
    polygons = routing.straightened(_routes(angles, own, rows), beta)

    def named(number: int) -> dict[str, Any]:
        if number == len(nodes):
            return {}
        if by_branch:
            return graph.describe(nodes[number])
        return {"cluster": graph.vertex_values("cluster", concepts[own == number])[0]}

    arrays = {
        "ring_concepts": concepts,
        "ring_angles": angles,
        "ring_groups": np.r_[nodes, routing.NOBODY][own],
        "ring_parts": own,
        "ring_edges": links.ids[drawn],
        "ring_pairs": rows,
        "ring_related": links.is_related[drawn],
        "ring_bundles": bundle,
        "ring_control_points": polygons.round(4),
    }
    return arrays, {
        "parts": [named(number) | {"angle": angle} for number, angle in enumerate(headings)],
        "together": [{"parts": [a, b], "times": times} for a, b, _, times in bundles],
    }


def _chosen(pool: Ints, part: Ints, count: int, size: int) -> Ints:
    """A few of each part, then the most used of the parts, then any others."""
    urgency = np.where(part < count, 1, 2)
    for number in range(count):
        urgency[np.flatnonzero(part == number)[: max(size // (2 * count), 1)]] = 0
    return np.sort(pool[np.argsort(urgency, kind="stable")[:size]])


def _between(ends: Ints, counts: Floats, count: int) -> Floats:
    across = ((ends >= 0) & (ends < count)).all(axis=1) & (ends[:, 0] != ends[:, 1])
    sums = np.bincount(ends[across] @ [count, 1], counts[across], count**2).reshape(count, count)
    return sums + sums.T


def _drawn(
    links: Links, concepts: Ints, part: Ints, bundles: list[tuple[int, int, float, float]]
) -> tuple[Ints, Ints]:
    """The links to draw, and each one's bundle or -1. A stronger bundle gets more of its links."""
    within = np.flatnonzero(np.isin(links.pairs, concepts).all(axis=1))
    ends = np.sort(part[links.pairs[within]], axis=1)
    kept = links.is_related[within] | (np.arange(len(within)) < OTHER_LINKS * len(concepts))
    bundle = np.full(len(within), -1)
    for number, (a, b, excess, _) in enumerate(bundles):
        own = np.flatnonzero((ends == (a, b)).all(axis=1))
        bundle[own] = number
        kept[own[: max(round(THICKEST_BUNDLE * excess / bundles[0][2]), THINNEST_BUNDLE)]] = True
    return within[kept], bundle[kept]


def _angles(own: Ints, order: Ints, rows: Ints) -> tuple[Floats, Floats]:
    """Of the concepts, and of each part's heading, which stands at the part's upper end."""
    sizes = np.bincount(own)
    slot = 2 * np.pi / (sizes + GAP).sum()
    arcs = slot * (sizes + GAP)
    middles = np.empty(len(order))
    middles[order] = np.cumsum(arcs[order]) - arcs[order] / 2  # clockwise from the top
    # A concept stands on the side of its part to which its links go.
    ends = np.r_[rows, rows[:, ::-1]]
    pulls = np.sign(_turn(middles[own[ends[:, 0]]], middles[own[ends[:, 1]]]))
    leaning = np.bincount(ends[:, 0], pulls, len(own)) / (
        1 + np.bincount(ends[:, 0], None, len(own))
    )
    ranked = np.lexsort((leaning, own))
    places = np.empty(len(own))
    places[ranked] = np.arange(len(own)) - np.searchsorted(own[ranked], own[ranked])
    down = np.where(middles <= np.pi, slot, -slot)
    firsts = middles + down * BELOW_HEADING / 2 - slot * (sizes - 1) / 2
    headings = middles - down * (sizes - 1 + BELOW_HEADING) / 2
    return np.pi / 2 - firsts[own] - slot * places, np.pi / 2 - headings


def _turn(start: Floats, end: Floats) -> Floats:
    """From one angle to another by the shorter way."""
    return (end - start + np.pi) % (2 * np.pi) - np.pi


def _routes(angles: Floats, own: Ints, rows: Ints) -> Floats:
    """Links by control points by (x, y). Each pair of parts has its own way, clear of the root."""
    sizes = np.bincount(own)
    middles = np.bincount(own, angles) / sizes
    widths = 2 * np.pi * sizes / (sizes + GAP).sum()
    here, at = own[rows], angles[rows]
    turns = _turn(middles[here], middles[here[:, ::-1]])
    ports = middles[here] + PORT_SPREAD * widths[here] * np.sign(turns) * (1 - abs(turns) / np.pi)
    ends, ways = np.exp(1j * at), np.exp(1j * ports)
    # The further apart two parts, the deeper their arch, so that it clears those between them.
    arches = np.maximum(PORT - 0.45 * abs(turns), DEEPEST)
    halves = np.stack([ends, NECK * ends, PORT * ways, arches * ways], axis=2)
    points = np.c_[halves[:, 0], halves[:, 1, ::-1]]
    # A link within a part is a small arch, the deeper the longer.
    inside = here[:, 0] == here[:, 1]
    depths = np.minimum(0.03 + 0.25 * abs(at[inside, :1] - at[inside, 1:]), 0.14)
    along = at[inside, :1] + (at[inside, 1:] - at[inside, :1]) * [0, 0, 0.1, 0.35, 0.65, 0.9, 1, 1]
    points[inside] = (1 - depths * [0, 0.4, 0.8, 1, 1, 0.8, 0.4, 0]) * np.exp(1j * along)
    return np.stack([points.real, points.imag], axis=2)
