"""What the benchmarks share: timing a call or a process, and printing one comparison."""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

GRAPHSVC = [sys.executable, "-m", "graphsvc"]


class Usage(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory of the largest process


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder of real thesauri and corpora")
    return parser


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def process_usage(command: Sequence[object], repeats: int = 1, ok: Sequence[int] = (0,)) -> Usage:
    """The median time and peak memory of a whole process."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        words = [str(word) for word in command]
        child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in ok:
            raise subprocess.CalledProcessError(child.returncode, words)
        per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
        runs.append((time.perf_counter() - start, usage.ru_maxrss / per_megabyte))
    return Usage(*map(statistics.median, zip(*runs, strict=True)))


def compare(work: str, ours: float, peer_name: str, peer: float, unit: str = "s") -> None:
    """Print a figure of which less is better, beside the peer's."""
    figures = f"graphsvc {ours:.4g} {unit}, {peer_name} {peer:.4g} {unit}"
    print(f"{work}: {figures}, ratio {peer / ours:.3g}", flush=True)
