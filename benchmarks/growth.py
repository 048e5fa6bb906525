"""How time and memory grow from STW to a synthetic thesaurus and corpus ten times its size."""

import ctypes
import gc
import logging
import multiprocessing
import re
import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from enlarged import write_enlarged
from measure import GRAPHSVC, Usage, argument_parser, process_usage

import graphsvc
from graphsvc.cli.example import write_example

Files = tuple[Path, dict[str, Path]]


def whole_command(files: Files, folder: Path) -> Usage:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    thesaurus, corpora = files
    flags = [word for name, file in corpora.items() for word in ("-c", f"{name}={file}")]
    before = used()
    usage = process_usage([*GRAPHSVC, "analyze", "-t", thesaurus, *flags, "-o", folder])
    return usage._replace(seconds=used() - before)


def usage_of(work: Callable[[], object]) -> Usage:
    """CPU time, and how far the memory rises above what the process held before. Linux only."""

    def megabytes(field: str) -> float:
        return (
            int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
        )

    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # or the work would reuse freed memory unseen
    Path("/proc/self/clear_refs").write_text("5")  # forgets the earlier peak
    before, start = megabytes("VmRSS"), time.process_time()
    work()
    return Usage(time.process_time() - start, megabytes("VmHWM") - before)


def single_steps(files: Files, names: list[str], folder: Path) -> dict[str, Usage]:
    """With the code loaded beforehand, since that fixed cost would hide how a step grows."""
    logging.disable()
    graphsvc.analyze(*write_example(folder)).export(folder / "report.html")
    project = graphsvc.Project()
    found = {"loading": usage_of(partial(project.load, *files))}
    for name in names:
        found[name] = usage_of(partial(project.run, name))
    return found | {"report": usage_of(partial(project.export, folder / "report.html"))}


def in_order_of_need(graph: graphsvc.ConceptGraph) -> list[str]:
    def depth(name: str) -> int:
        return 1 + max(map(depth, graph.steps[name].inputs.keys() & graph.steps.keys()), default=0)

    return sorted(graph.steps, key=depth)


def show(work: str, small: Usage, large: Usage) -> None:
    print(
        f"{work:16} {small.seconds:6.2f} s to {large.seconds:6.2f} s, "
        f"{large.seconds / small.seconds:4.1f} times; {small.megabytes:4.0f} MB to "
        f"{large.megabytes:4.0f} MB, {large.megabytes / max(small.megabytes, 1):4.1f} times",
        flush=True,
    )


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--times", type=int, default=10)
    parser.add_argument("--only", choices=["steps", "whole"])
    arguments = parser.parse_args()
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        folders = {times: Path(scratch, str(times)) for times in (1, arguments.times)}
        stw = arguments.data / "stw/stw.ttl", arguments.data / "stw/econstor.jsonl"
        files = {times: write_enlarged(*stw, times, folder) for times, folder in folders.items()}
        names = in_order_of_need(graphsvc.analyze(*files[1]).graph)  # this compiles, too
        if arguments.only != "whole":
            fresh = multiprocessing.get_context("spawn")
            with ProcessPoolExecutor(1, fresh, max_tasks_per_child=1) as pool:
                small, large = pool.map(single_steps, files.values(), [names] * 2, folders.values())
            for work in small:
                show(work, small[work], large[work])
        if arguments.only != "steps":
            wholes = [whole_command(files[times], folders[times] / "out") for times in folders]
            show("analyze, whole", *wholes)


if __name__ == "__main__":
    main()
