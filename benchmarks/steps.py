"""Single steps beside their peers: loading, checking, density, GEXF, sfdp and matching."""

import gzip
import json
import logging
import re
import sys
import tempfile
from pathlib import Path
from unittest import mock

import networkx
import numpy as np
from ahocorasick_rs import AhoCorasick, MatchKind
from measure import GRAPHSVC, argument_parser, compare, median_seconds, process_usage
from scipy.spatial.distance import pdist
from scipy.stats import gaussian_kde

import graphsvc
from graphsvc_plugins.density.estimate import Estimate, normal_scale
from graphsvc_plugins.layouts import sfdp as sfdp_plugin

COPIES = 40
RDFLIB = "import bz2, sys, rdflib; rdflib.Graph().parse(bz2.open(sys.argv[1]), format='turtle')"


def loading(data: Path, folder: Path) -> None:
    file = data / "thesauri/gtaa.ttl.bz2"
    runs = sorted(
        process_usage([*GRAPHSVC, "load", "-t", file, "-o", folder / f"gtaa{run}"])
        for run in range(3)
    )
    peer = process_usage([sys.executable, "-c", RDFLIB, file])
    compare("load GTAA", runs[1].seconds, "rdflib's parse", peer.seconds)
    compare("load GTAA", runs[1].megabytes, "rdflib's parse", peer.megabytes, "MB")
    project = graphsvc.Project(folder / "gtaa0")
    seconds = project.run("treemap").seconds + project.run("ic", analysis="intrinsic").seconds
    print(f"ic and treemap, GTAA: {seconds:.2f} s")


def checking(data: Path, skosify: str) -> None:
    file = data / "stw/stw.ttl"
    ours = process_usage([*GRAPHSVC, "check", file], 3, ok=(0, 1))
    compare("check STW", ours.seconds, "Skosify", process_usage([skosify, file], 3).seconds)


def density(data: Path) -> None:
    xy = graphsvc.load(data / "stw/stw.ttl", data / "stw/econstor.jsonl").preview("vos").positions
    xs, ys = np.linspace(xy.min(axis=0), xy.max(axis=0), 500).T
    points = np.stack(np.meshgrid(xs, ys)).reshape(2, -1)
    estimate = Estimate(xy, np.full(len(xy), 1 / len(xy)), "gaussian", normal_scale(xy, "gaussian"))
    ours = median_seconds(lambda: estimate.on_grid(xs, ys), 21)
    compare(
        "density grid, STW",
        ours,
        "gaussian_kde",
        median_seconds(lambda: gaussian_kde(xy.T)(points), 3),
    )


def exporting(data: Path, folder: Path) -> None:
    project = graphsvc.load(network=data / "networks/tate-4827.tsv.gz")
    project.run("clusters")
    network, file = project.to_networkx(), folder / "graph.gexf"
    ours = median_seconds(lambda: project.export(file))
    compare(
        "GEXF of tate-4827",
        ours,
        "NetworkX",
        median_seconds(lambda: networkx.write_gexf(network, file), 3),
    )


def matrix(data: Path) -> None:
    project = graphsvc.load(data / "tate/subjects.ttl", data / "tate/artworks.jsonl.gz")
    project.run("cooccurrence", min_occurrences=3)
    project.preview("matrix", max_concepts=10)  # loads the compiled code
    for size in (1000, 5000):
        print(
            f"matrix, {size:,} concepts of Tate: "
            f"{project.preview('matrix', max_concepts=size).steps['matrix'].seconds:.1f} s"
        )


def sfdp(data: Path) -> None:
    project = graphsvc.load(data / "tate/subjects.ttl", data / "tate/artworks.jsonl.gz")
    project.run("cooccurrence")
    network, figures = project.graph.network, []
    pairs = network.local_pairs[network.backbone(4)]
    for options in (sfdp_plugin.IN_HASTE, {}):
        with mock.patch.object(sfdp_plugin, "IN_HASTE", options):
            graph = project.preview("sfdp")
        xy = graph.positions
        length = np.hypot(*(xy[pairs[:, 0]] - xy[pairs[:, 1]]).T).mean() / pdist(xy).mean()
        figures.append((graph.steps["sfdp"].seconds, length))
    for what, unit, (ours, peer) in zip(
        ("time", "links"), ("s", "of the mean distance"), zip(*figures, strict=True), strict=True
    ):
        compare(f"sfdp, Tate, {what}", ours, "graph-tool's defaults", peer, unit)


def matching(data: Path, folder: Path) -> None:
    """Both sides go from the same file to each document's concepts."""
    papers = list(
        map(json.loads, gzip.decompress((data / "uat/papers.jsonl.gz").read_bytes()).splitlines())
    )
    lines = "".join(
        json.dumps({key: paper.get(key) or "" for key in ("title", "abstract")}) + "\n"
        for paper in papers
    )
    corpus, thesaurus = folder / "abstracts.jsonl", data / "uat/uat.rdf"
    corpus.write_text(lines * COPIES)
    labels = graphsvc.load(thesaurus).graph.thesaurus.labels.texts

    def tokens(text: str) -> str:
        words = [word.removesuffix("s") for word in re.findall(r"\w+", text.lower())]
        return f" {'  '.join(words)} "

    def baseline() -> list[set[int]]:
        find = AhoCorasick(
            list(map(tokens, labels)), MatchKind.LeftmostLongest
        ).find_matches_as_indexes
        with corpus.open() as file:
            return [
                {match[0] for match in find(tokens(" ".join(json.loads(line).values())))}
                for line in file
            ]

    ours, peer = (
        median_seconds(lambda: graphsvc.load(thesaurus, corpus), 3),
        median_seconds(baseline, 3),
    )
    compare(
        f"matching {corpus.stat().st_size / 1e6:.0f} MB",
        ours,
        "one process with Python tokens",
        peer,
    )


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--skosify", metavar="COMMAND", help="the path of Skosify's command")
    parser.add_argument(
        "--only", help="loading, checking, density, exporting, matrix, sfdp or matching"
    )
    arguments = parser.parse_args()
    logging.disable()
    data = arguments.data
    with tempfile.TemporaryDirectory() as scratch:
        steps = {
            "loading": lambda: loading(data, Path(scratch)),
            "checking": lambda: arguments.skosify and checking(data, arguments.skosify),
            "density": lambda: density(data),
            "exporting": lambda: exporting(data, Path(scratch)),
            "matrix": lambda: matrix(data),
            "sfdp": lambda: sfdp(data),
            "matching": lambda: matching(data, Path(scratch)),
        }
        for name in [arguments.only] if arguments.only else steps:
            steps[name]()


if __name__ == "__main__":
    main()
