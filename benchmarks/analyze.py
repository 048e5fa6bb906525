"""`analyze` on real data, beside another commit's: whole processes, taking turns."""

import os
import resource
import shutil
import statistics
import tempfile
from pathlib import Path

from measure import GRAPHSVC, argument_parser, compare, process_usage

REAL = {
    "STW": ("stw/stw.ttl", "stw/econstor.jsonl"),
    "Tate": ("tate/subjects.ttl", "tate/artworks.jsonl.gz"),
}


def usage(command: list[object], folder: Path) -> tuple[float, float, float]:
    """Seconds, processor seconds and megabytes, into a new folder."""
    shutil.rmtree(folder, ignore_errors=True)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    seconds, megabytes = process_usage([*command, "-o", folder])
    return seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, megabytes


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("other", help="the path of the other checkout's graphsvc command")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--only", choices=REAL)
    arguments = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every run would compile what it imports
    for name in [arguments.only] if arguments.only else REAL:
        thesaurus, corpus = (arguments.data / file for file in REAL[name])
        words = ["analyze", "-t", thesaurus, "-c", corpus]
        commands = [[*GRAPHSVC, *words], [arguments.other, *words]]
        with tempfile.TemporaryDirectory() as scratch:
            _, *rounds = (  # the first compiles
                [usage(command, Path(scratch, "project")) for command in commands]
                for _ in range(1 + arguments.repeats)
            )
        for at, (what, unit) in enumerate((("time", "s"), ("processor", "s"), ("memory", "MB"))):
            ours, theirs = (statistics.median(each[side][at] for each in rounds) for side in (0, 1))
            compare(f"analyze {name}, {what}", ours, "the other", theirs, unit)


if __name__ == "__main__":
    main()
