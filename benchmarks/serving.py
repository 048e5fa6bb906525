"""How quickly 20 clients get summaries and searches, with the server idle and during a Tate job."""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import requests
from measure import argument_parser

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.server import Server

CLIENTS = 20
PAUSE_SECONDS = 0.05
LONGEST_SECONDS = 180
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


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as scratch, Server(Path(scratch, "data")) as server:
        server.finish(
            server.upload("stw", thesaurus=data / "stw/stw.ttl", corpus=data / "stw/econstor.jsonl")
        )
        load(server, "idle", lambda: time.sleep(10))
        tate = {"thesaurus": data / "tate/subjects.ttl", "corpus": data / "tate/artworks.jsonl.gz"}
        load(server, "during a Tate job", lambda: server.finish(server.upload("tate", **tate)))


if __name__ == "__main__":
    main()
