"""All the edges between two clusters, as one bundle."""

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.cluster_bundles.view import view

LISTED = 10
BUNDLES_PER_CLUSTER = 1.5


class ClusterBundlesParams(Params):
    threshold: float | None = Field(
        None,
        ge=0,
        description="Keep bundles whose mean strength is above this; by default the strongest, "
        "three for every two clusters.",
    )


def run(graph: ConceptGraph, params: ClusterBundlesParams, progress: Progress) -> Output:
    network = graph.network
    cluster = graph.vertex_values("cluster", missing=0)
    sizes = np.bincount(cluster)
    lower, higher = np.sort(cluster[network.pairs], axis=1).T
    across = np.flatnonzero((lower != higher) & (lower > 0))
    if not len(across):
        raise NotApplicable("No edge joins two clusters, so there is nothing to bundle.")
    keys, of_edge = np.unique(lower[across] * len(sizes) + higher[across], return_inverse=True)
    first, second = np.divmod(keys, len(sizes))
    strengths = np.bincount(of_edge, network.weights[across]) / (sizes[first] * sizes[second])
    order = np.argsort(-strengths, kind="stable")
    threshold = params.threshold
    if threshold is None:
        usual = int(BUNDLES_PER_CLUSTER * (len(sizes) - 1))
        threshold = (
            strengths[order[usual]]
            if usual < len(order) and strengths[order[usual]] < strengths.max()
            else 0.0
        )
    kept = order[strengths[order] > threshold]

    numbers = np.zeros(len(keys), int)
    numbers[kept] = np.arange(1, len(kept) + 1)
    bundle = np.zeros(len(network.pairs), int)
    bundle[across] = numbers[of_edge]
    by_bundle = np.lexsort((-network.counts, bundle))
    starts = np.searchsorted(bundle[by_bundle], np.arange(1, len(kept) + 2))
    listing = [
        {
            "bundle": number + 1,
            "clusters": [first[key], second[key]],
            "strength": strengths[key],
            "edges": starts[number + 1] - starts[number],
            "strongest": [
                {
                    "concepts": list(map(graph.describe, network.pairs[edge])),
                    "count": network.counts[edge],
                }
                for edge in by_bundle[starts[number] : starts[number + 1]][:LISTED]
            ],
        }
        for number, key in enumerate(kept)
    ]
    return Output(
        edge_properties={"bundle": np.ma.masked_equal(bundle, 0)},
        result={
            "summary": f"{len(kept)} of {len(keys)} bundles are stronger than {threshold:.3g}.",
            "threshold": threshold,
            "bundles": listing,
        },
    )


plugin = Plugin(
    name="cluster-bundles",
    summary="Sums the edges between each two clusters into a bundle.",
    run=run,
    params=ClusterBundlesParams,
    needs=("weight", "cluster"),
    provides=("bundle",),
    standard=True,
    views=(view,),
)
