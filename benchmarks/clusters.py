"""The default clusters' modularity, beside CWTS networkanalysis's Leiden."""

import logging
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from measure import argument_parser, process_usage

import graphsvc

SEEDS = 5
INPUTS = {
    "STW": ("stw/stw.ttl", "stw/econstor.jsonl"),
    "UAT": ("uat/uat.rdf", "uat/papers.jsonl.gz"),
    "Tate": ("tate/subjects.ttl", "tate/artworks.jsonl.gz"),
    "PubMed": (None, "exports/pubmed.txt"),
    "VIS": (None, "vis/vis-papers.csv"),
    "Scopus": (None, "exports/scopus-2017.csv"),
}


def modularity(edges: np.ndarray, clusters: np.ndarray) -> float:
    """By NetworkX, for both sides."""
    network = nx.empty_graph(len(clusters))
    network.add_weighted_edges_from(edges.tolist())
    groups = [np.flatnonzero(clusters == number).tolist() for number in np.unique(clusters)]
    return nx.community.modularity(network, groups)


def cwts(edges: np.ndarray, size: int, class_path: str) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "edges.tsv"), Path(folder, "clusters.tsv")
        np.savetxt(given, edges, "%d", "\t")
        command = ["java", "-cp", class_path, "nl.cwts.networkanalysis.run.RunNetworkClustering"]
        options = ["-w", "-q", "Modularity", "-s", 10, "--seed", 0, "-o", found, given]
        process_usage([*command, *options])
        clusters = np.loadtxt(found, int)[:, 1]
    return np.pad(clusters, (0, size - len(clusters)))  # it never sees unlinked last ones


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--cwts", metavar="CLASS_PATH", required=True, help="networkanalysis's classes and fastutil"
    )
    arguments = parser.parse_args()
    logging.disable()
    for name, files in INPUTS.items():
        project = graphsvc.load(*(file and arguments.data / file for file in files))
        project.run("clusters")  # lays out the map
        network = project.graph.network
        edges = np.c_[network.local_pairs, network.counts]
        theirs = cwts(edges, len(network.vertices), arguments.cwts)
        steps = [project.preview("clusters", seed=seed).steps["clusters"] for seed in range(SEEDS)]
        ours = [step.vertex_properties["cluster"].values for step in steps]
        best = modularity(edges, theirs)
        ratios = [modularity(edges, clusters) / best for clusters in ours]
        print(
            f"Modularity, {name}: CWTS {best:.4f}; graphsvc {ratios[0]:.3f} of that, in "
            f"{ours[0].max()} clusters; at least {min(ratios):.3f} over {SEEDS} seeds",
            flush=True,
        )


if __name__ == "__main__":
    main()
