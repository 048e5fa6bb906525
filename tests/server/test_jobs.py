import random
import resource
import sys
import time
from contextlib import suppress

import psutil
import pytest
from support.commands import capped, graphsvc
from support.samples import json_lines, turtle, write
from support.server import Server, until

import graphsvc as api

TROUBLE = """
import os, time
from graphsvc import Output, Params, Plugin
class Trouble(Params):
    kind: str = "none"
def run(graph, params, progress):
    print("noise on standard output")
    if params.kind == "crash": os._exit(139)
    if params.kind == "hang": time.sleep(600)
    if params.kind == "hog": bytearray(2**32)
    return Output(result={"filler": "x" * 2_000_000 * (params.kind == "big")})
plugin = Plugin(name="trouble", summary="", run=run, params=Trouble)
"""


@pytest.fixture
def start(tmp_path):
    corpus = json_lines(tmp_path, [{"keywords": ["Banks", "Finance", "Café prices"]}])
    api.load(turtle(tmp_path), corpus, folder=tmp_path / "data/p")
    plugins = write(tmp_path, "plugins/trouble.py", TROUBLE).parent
    return lambda *flags, **options: Server(
        tmp_path / "data", "--plugins-dir", plugins, *flags, **options
    )


def test_failing_jobs_harm_nothing(start):
    with start(
        "--job-time", 8, "--job-memory", 2048, preexec_fn=capped(resource.RLIMIT_FSIZE, 2**20)
    ) as server:
        server.finish(server.run("p", "trouble"))
        for kind, words in (
            ("crash", "ended unexpectedly"),
            ("hang", "time limit"),
            ("hog", "memory"),
            ("big", "disk is full"),
        ):
            job = server.job(server.run("p", "trouble", kind=kind))
            assert job["state"] == "failed"
            assert words in job["error"]
        assert server.get("/projects/p/results/trouble").json()["params"] == {"kind": "none"}


def test_the_queue_is_bounded_and_jobs_can_be_cancelled(start):
    with start("--max-queue", 1) as server:
        running = server.job(server.run("p", "trouble", kind="hang"), ["running"])
        queued = server.run("p", "ic").json()["job"]
        assert server.run("p", "treemap").status_code == 429
        assert server.get("/projects/p").json()["jobs"] == [running["id"], queued["id"]]
        assert [
            server.delete(f"/jobs/{job['id']}").json()["state"] for job in (queued, running)
        ] == ["cancelled"] * 2
        server.finish(server.run("p", "treemap"))
        assert list(server.get("/projects/p").json()["results"]) == ["treemap"]


def test_the_command_line_and_the_server_share_a_project(start, tmp_path):
    with start() as server:
        started = server.run("p", "ic")
        graphsvc("run", tmp_path / "data/p", "quality")
        server.finish(started)
        assert set(server.get("/projects/p").json()["results"]) == {"ic", "quality"}


def test_thirty_kills_lose_no_finished_result(start):
    chance, jobs, finished = random.Random(0), [], 0
    for round in range(31):
        with start() as server:
            states = [server.get(f"/jobs/{job}").json()["state"] for job in jobs]
            assert set(states) <= {"done", "failed"}
            if "done" in states:
                finished = max(number for number, state in enumerate(states, 1) if state == "done")
                assert (
                    server.get("/projects/p/results/treemap").json()["params"]["width"] >= finished
                )
            started, began = server.run("p", "treemap", width=round + 1), time.monotonic()
            jobs.append(started.json()["job"]["id"])
            if round % 10 == 0:
                server.finish(started)
                duration = time.monotonic() - began
            else:
                time.sleep(chance.uniform(0, 1.3 * duration))
    assert finished >= 21
    assert "failed" in states


SIGN = """
import sys
from graphsvc import Output, Plugin
def run(graph, params, progress):
    loaded = sys.modules
    return Output(result={"warm": "llvmlite" in loaded, "safe": "graph_tool" not in loaded})
plugin = Plugin(name="sign", summary="", run=run)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its workers")
def test_warm_workers_fail_and_end_like_fresh_ones(start, tmp_path):
    write(tmp_path, "plugins/sign.py", SIGN)

    def is_warm():
        server.finish(server.run("p", "sign"))
        return all(server.get("/projects/p/results/sign").json()["result"].values())

    with start() as server:
        server.http.get(server.url)
        until(lambda: time.sleep(2) or is_warm())
        assert "(status 139)" in server.job(server.run("p", "trouble", kind="crash"))["error"]
        hanging = server.job(server.run("p", "trouble", kind="hang"), ["running"])
        assert server.delete(f"/jobs/{hanging['id']}").json()["state"] == "cancelled"
        assert server.get("/projects/p/export.ttl").text.count("Café prices") == 1
        assert is_warm()

        (template,) = psutil.Process(server.process.pid).children()
        template.kill()
        server.finish(server.run("p", "trouble"))
        server.job(server.run("p", "trouble", kind="hang"), ["running"])
        family = psutil.Process(server.process.pid).children(recursive=True)
    until(lambda: not any(map(is_alive, family)))


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
