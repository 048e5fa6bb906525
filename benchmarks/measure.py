"""What the benchmarks share: timing a call or a process, and printing one comparison."""

import argparse
import os
import re
import select
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

GRAPHSVC = [sys.executable, "-m", "graphsvc"]
POLL_SECONDS = 0.1


class Usage(NamedTuple):
    seconds: float
    megabytes: float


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
    """The median time and peak memory of a whole process, with its children. Linux only."""
    runs = []
    for _ in range(repeats):
        start, peak = time.perf_counter(), 0.0
        words = [str(word) for word in command]
        child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        ended = os.pidfd_open(child.pid)
        while not select.select([ended], [], [], POLL_SECONDS)[0]:
            peak = max(peak, _megabytes(child.pid))
        runs.append((time.perf_counter() - start, peak))
        os.close(ended)
        if child.wait() not in ok:
            raise subprocess.CalledProcessError(child.returncode, words)
    return Usage(*map(statistics.median, zip(*runs, strict=True)))


def _megabytes(pid: int) -> float:
    """The sum of the peaks of a process and its living descendants."""
    total = 0.0
    with suppress(OSError, psutil.Error):
        for process in (psutil.Process(pid), *psutil.Process(pid).children(recursive=True)):
            peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            total += int(peak[1]) / 1024 if peak else 0
    return total


def compare(work: str, ours: float, peer_name: str, peer: float, unit: str = "s") -> None:
    """Print a figure of which less is better, beside the peer's."""
    figures = f"graphsvc {ours:.4g} {unit}, {peer_name} {peer:.4g} {unit}"
    print(f"{work}: {figures}, ratio {peer / ours:.3g}", flush=True)
