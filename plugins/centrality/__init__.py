"""Which concepts hold the network together."""

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.bare_graph import bare_graph, edge_map, graph_tool_part

LISTED = 10
EDGE_VISITS = 40_000_000
FEWEST_SOURCES = 16


class CentralityParams(Params):
    damping: float = Field(0.85, gt=0, lt=1, description="PageRank's chance of following an edge.")
    sources: int | None = Field(
        None,
        ge=1,
        description="Estimate betweenness from this many concepts; by default all, or a sample in "
        "a large network.",
    )
    seed: int = Field(0, ge=0, lt=2**31, description="Seed of that sample.")


def run(graph: ConceptGraph, params: CentralityParams, progress: Progress) -> Output:
    network, centrality = graph.network, graph_tool_part("centrality")
    size, pairs = len(network.vertices), network.local_pairs
    sources = min(params.sources or max(EDGE_VISITS // len(pairs), FEWEST_SOURCES), size)
    pivots = np.sort(np.random.default_rng(params.seed).choice(size, sources, replace=False))
    with bare_graph(size, pairs) as bare:
        counts = edge_map(bare, network.counts)
        ranks = centrality.pagerank(bare, params.damping, weight=counts, epsilon=1e-9).a.copy()
        progress(0.3, "betweenness")
        paths = centrality.betweenness(bare, pivots=pivots, norm=False)[0].a.copy()
    measures = {
        "strength": np.bincount(pairs.ravel(), np.repeat(network.counts, 2), size),
        "pagerank": ranks,
        "betweenness": paths * size / sources / max((size - 1) * (size - 2) / 2, 1),
    }
    tops = {
        name: [
            graph.describe(network.vertices[row]) | {name: values[row]}
            for row in np.argsort(-values, kind="stable")[:LISTED]
        ]
        for name, values in measures.items()
    }
    leaders = "; ".join(concept["label"] for concept in tops["pagerank"][:3])
    estimate = f"Betweenness is estimated from {sources:,} of {size:,} concepts."
    return Output(
        vertices=network.vertices,
        vertex_properties=measures,
        notes=[estimate] if sources < size else [],
        result={"summary": f"Most central: {leaders}.", **tops},
    )


plugin = Plugin(
    name="centrality",
    summary="Ranks concepts by strength, PageRank and betweenness.",
    run=run,
    params=CentralityParams,
    needs=("weight",),
    provides=("strength", "pagerank", "betweenness"),
    standard=True,
)
