"""Loading a synthetic edge list of 3 million rows, beside NumPy and pandas on the same file.

The peers only parse it. graphsvc also numbers the nodes, merges repeats and builds the graph.
"""

import argparse
import logging
import statistics
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from measure import compare

import graphsvc

NODES = 50_000


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def measure(file: Path, title: str, name_type: str, repeats: int) -> None:
    ours = cpu_seconds(lambda: graphsvc.load(network=file), repeats)
    row = [("source", name_type), ("target", name_type), ("weight", "f8")]
    peer = cpu_seconds(lambda: np.loadtxt(file, row, delimiter="\t"), repeats)
    compare(title, ours, "numpy.loadtxt", peer)
    if find_spec("pandas"):
        import pandas

        peer = cpu_seconds(lambda: pandas.read_csv(file, sep="\t", header=None), repeats)
        compare(title, ours, "pandas.read_csv", peer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=3_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    logging.disable()
    graphsvc.Project()  # the imports are not timed, on either side
    chance = np.random.default_rng(0)
    ends = chance.integers(NODES, size=(2, arguments.rows)).tolist()
    weights = chance.uniform(0.001, 10, arguments.rows).tolist()
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "edges.tsv")
        for title, prefix, name_type in (("numbered", "", "i4"), ("named", "concept ", "O")):
            rows = zip(*ends, weights, strict=True)
            file.write_text("".join(f"{prefix}{a}\t{prefix}{b}\t{w:.6g}\n" for a, b, w in rows))
            measure(file, f"{arguments.rows:,} edges, {title} nodes", name_type, arguments.repeats)


if __name__ == "__main__":
    main()
