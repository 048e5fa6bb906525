"""VOS beside CWTS networkanalysis, as whole processes; beside exact repulsion; at scale."""

import gzip
import logging
import os
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import GRAPHSVC, argument_parser, compare, process_usage
from scipy.spatial.distance import pdist
from synthetic import write_network

import graphsvc
from graphsvc_plugins.layouts.solver import solvers
from graphsvc_plugins.layouts.solver.forces import mean_distance
from graphsvc_plugins.layouts.solver.minimizing import minimize

SEEDS = 5


def solver(file: Path) -> tuple[float, float]:
    """Medians over seeds of the warm plugin's seconds and energy, from one start."""
    project = graphsvc.load(network=file)
    project.preview("vos", starts=1)  # loads the compiled code
    steps = [
        project.preview("vos", tidy=False, starts=1, seed=seed).steps["vos"]
        for seed in range(SEEDS)
    ]
    return statistics.median(step.seconds for step in steps), statistics.median(
        step.result["energy"] for step in steps
    )


def ours(edges: Path, seeds: int) -> tuple[float, float]:
    """From the edge list to a stored layout, by two whole processes with their defaults."""
    folder, times, energies = edges.with_name("project"), [], []
    for seed in (0, *range(seeds)):  # the first compiles
        shutil.rmtree(folder, ignore_errors=True)
        commands = (
            ["load", "--network", edges, "-o", folder],
            ["run", folder, "vos", f"seed={seed}"],
        )
        times.append(sum(process_usage([*GRAPHSVC, *words]).seconds for words in commands))
        untidied = graphsvc.Project(folder).preview("vos", tidy=False, seed=seed)
        energies.append(untidied.steps["vos"].result["energy"])
    return statistics.median(times[1:]), statistics.median(energies[1:])


def cwts(edges: Path, class_path: str, seeds: int) -> tuple[float, float]:
    layout = edges.with_name("layout.tsv")
    first, second, weights = np.loadtxt(edges).T
    times, energies = [], []
    for seed in range(seeds):
        command = ["java", "-cp", class_path, "nl.cwts.networkanalysis.run.RunNetworkLayout"]
        times.append(process_usage([*command, "-w", "--seed", seed, "-o", layout, edges]).seconds)
        xy = np.loadtxt(layout)[:, 1:]
        squares = ((xy[first.astype(int)] - xy[second.astype(int)]) ** 2).sum(axis=1)
        energies.append(weights @ squares / pdist(xy).mean() ** 2)
    return statistics.median(times), statistics.median(energies)


def exact(file: Path) -> tuple[float, float]:
    """The baseline: every pair summed, a diagonal preconditioner, and a random start."""
    network = graphsvc.load(network=file).graph.network
    start = time.perf_counter()
    problem = solvers.Vos(network.matrix(), 2, 1, exact=True)
    totals = np.asarray(problem.weights.sum(axis=1))
    begin = problem.scaled(np.random.default_rng(0).uniform(-1, 1, (len(totals), 2)))
    xy, _ = minimize(problem, begin, lambda gradient: gradient / totals, solvers.LARGE_TOLERANCE)
    seconds = time.perf_counter() - start
    squares = (np.diff(xy[network.local_pairs], axis=1) ** 2).sum(axis=(1, 2))
    return seconds, network.weights @ squares / mean_distance(xy) ** 2


def report(name: str, own: tuple[float, float], peer_name: str, peer: tuple[float, float]) -> None:
    compare(f"VOS, {name}", own[0], peer_name, peer[0])
    print(f"  E: graphsvc {own[1]:,.0f}, {peer_name} {peer[1]:,.0f}", flush=True)


def at_scale(folder: Path) -> None:
    for concepts in (10_000, 100_000):
        write_network(folder / "synthetic.tsv", concepts, 30 * concepts)
        project = folder / str(concepts)
        loading = process_usage(
            [*GRAPHSVC, "load", "--network", folder / "synthetic.tsv", "-o", project]
        )
        placing = process_usage([*GRAPHSVC, "run", project, "vos"])
        graph = graphsvc.Project(project).graph
        print(
            f"VOS, synthetic, {len(graph):,} concepts, {len(graph.network.pairs):,} edges: plugin "
            f"{graph.steps['vos'].seconds:.1f} s; process {placing.seconds:.1f} s, "
            f"{placing.megabytes:.0f} MB; "
            f"loading {loading.seconds:.1f} s, {loading.megabytes:.0f} MB",
            flush=True,
        )


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--cwts", metavar="CLASS_PATH", help="networkanalysis's classes and fastutil"
    )
    parser.add_argument("--tate-seeds", type=int, default=3, help="CWTS takes minutes for each")
    arguments = parser.parse_args()
    logging.disable()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every run would compile what it imports
    networks = arguments.data / "networks"
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("uat-804", "stw-1259", "tate-4827") if arguments.cwts else ():
            seeds, edges = (
                arguments.tate_seeds if "tate" in name else SEEDS,
                Path(scratch, "edges.tsv"),
            )
            edges.write_bytes(gzip.decompress((networks / f"{name}.tsv.gz").read_bytes()))
            report(name, ours(edges, seeds), "CWTS", cwts(edges, arguments.cwts, seeds))
        largest = networks / "tate-16403.tsv.gz"
        report("tate-16403", solver(largest), "exact repulsion", exact(largest))
        at_scale(Path(scratch))


if __name__ == "__main__":
    main()
