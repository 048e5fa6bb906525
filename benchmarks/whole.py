"""Whole commands: starting, compiling, and analysing a million synthetic abstracts."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from measure import GRAPHSVC, Usage, argument_parser, process_usage
from synthetic import write_corpus


def analyze(thesaurus: Path, corpus: Path, folder: Path) -> Usage:
    shutil.rmtree(folder / "project", ignore_errors=True)
    return process_usage(
        [*GRAPHSVC, "analyze", "-t", thesaurus, "-c", corpus, "-o", folder / "project"]
    )


def show(work: str, usage: Usage) -> None:
    print(f"{work}: {usage.seconds:.2f} s, {usage.megabytes:.0f} MB", flush=True)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--documents", type=int, default=1_000_000)
    arguments = parser.parse_args()
    show("python alone", process_usage([sys.executable, "-c", "pass"], 9))
    show("graphsvc --help", process_usage([*GRAPHSVC, "--help"], 9))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "compiled")
        stw = arguments.data / "stw/stw.ttl", arguments.data / "stw/econstor.jsonl"
        first, *later = (analyze(*stw, folder).seconds for _ in range(4))
        print(f"Compiling on the first run adds {first - sorted(later)[1]:.1f} s")
        for concepts, documents in (
            (10_000, arguments.documents // 10),
            (100_000, arguments.documents // 10),
            (100_000, arguments.documents),
        ):
            usage = analyze(*write_corpus(folder, concepts, documents), folder)
            show(f"analyze {documents:,} synthetic abstracts, {concepts:,} concepts", usage)


if __name__ == "__main__":
    main()
