"""How quickly 20 clients get summaries and searches, and how quickly a decision on STW is saved.

Both with the server idle and during a Tate job.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

import numpy as np
import requests
from measure import argument_parser, median_seconds

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.server import Server

CLIENTS = 20
PAUSE_SECONDS = 0.05
LONGEST_SECONDS = 180
MOST_DECISIONS = 60
DECIDED_KINDS = ("add-related", "hierarchical-redundancy", "valueless-related")
PATHS = ("/projects/stw", "/projects/stw/concepts?q=bank", "/projects/stw/concepts?q=arbeit")


def load(server: Server, title: str, wait: Callable[[], object]) -> None:
    deadline = time.monotonic() + LONGEST_SECONDS

    def client(number: int) -> list[float]:
        session, times = requests.Session(), []
        session.trust_env = False
        while time.monotonic() < deadline:
            start = time.perf_counter()
            session.get(server.api + PATHS[(number + len(times)) % len(PATHS)]).raise_for_status()
            times.append(time.perf_counter() - start)
            time.sleep(PAUSE_SECONDS)
        return times

    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = pool.map(client, range(CLIENTS))
        wait()
        deadline = 0
        times = 1000 * np.concatenate(list(clients))
    print(
        f"{title}: {len(times):,} reads, none failed; median {np.median(times):.0f} ms, 95th "
        f"percentile {np.percentile(times, 95):.0f} ms"
    )


def decide(server: Server, title: str, goes_on: Callable[[], bool]) -> None:
    """Accepts edits of several kinds, each beside a bare write of a line to the same disk."""
    listings = (
        server.get("/projects/stw/review", params={"kind": kind, "state": "open"}).json()
        for kind in DECIDED_KINDS
    )
    times, writes = [], []
    with tempfile.TemporaryFile(buffering=0) as file:
        for finding in chain(*zip(*(listing["findings"] for listing in listings), strict=False)):
            action = {"action": "accept", "targets": [finding["key"]]}
            start = time.perf_counter()
            status = server.post("/projects/stw/decisions", json=action).status_code
            assert status in (200, 409), status
            times.append(1000 * (time.perf_counter() - start))
            writes.append(
                1000 * median_seconds(lambda: (file.write(b"x" * 2000), os.fsync(file)), 1)
            )
            time.sleep(4 * PAUSE_SECONDS)
            if len(times) >= MOST_DECISIONS or not goes_on():
                break
    print(
        f"{title}: {len(times)} decisions; median {np.median(times):.0f} ms, slowest "
        f"{max(times):.0f} ms; a bare write and sync {np.median(writes):.1f} ms"
    )


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as scratch, Server(Path(scratch, "data")) as server:
        server.finish(
            server.upload("stw", thesaurus=data / "stw/stw.ttl", corpus=data / "stw/econstor.jsonl")
        )
        load(server, "idle", lambda: time.sleep(10))
        tate = {"thesaurus": data / "tate/subjects.ttl", "corpus": data / "tate/artworks.jsonl.gz"}
        load(server, "during a Tate job", lambda: server.finish(server.upload("tate", **tate)))
        decide(server, "idle", lambda: True)
        job = f"/jobs/{server.upload('again', **tate).json()['job']['id']}"
        decide(server, "during a Tate job", lambda: server.get(job).json()["state"] != "done")


if __name__ == "__main__":
    main()
