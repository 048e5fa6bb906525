import subprocess
import sys

import pytest
from support.samples import indexed, write
from support.server import until

import graphsvc
from graphsvc.errors import SetupError
from graphsvc.reading.corpora import shards


@pytest.fixture(autouse=True)
def small_shards(monkeypatch):
    monkeypatch.setattr(shards, "SHARD_CHARACTERS", 10_000)


def everything(project):
    return (
        indexed(project, "corpus"),
        indexed(project, "corpus:matched"),
        project.graph.annotations().documents.ids,
    )


def test_processes_equal_one_process(example_files):
    one, two = (graphsvc.load(*example_files, match=True, workers=count) for count in (1, 2))
    assert everything(one) == everything(two)
    assert all(indexed(one, "corpus:matched"))


def test_a_fault_in_a_worker_keeps_its_line(example_files, tmp_path):
    broken = write(tmp_path, "broken.jsonl", example_files[1].read_text() + "{oops}\n")
    with pytest.raises(graphsvc.InputError, match=r"^broken\.jsonl, line 3001"):
        graphsvc.load(example_files[0], broken, workers=2)


def test_dask_equals_local_until_the_last_worker_is_killed(example_files, monkeypatch):
    from distributed import Client, LocalCluster

    local = everything(graphsvc.load(*example_files, match=True, workers=1))
    with LocalCluster(
        n_workers=0, processes=True, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        address = cluster.scheduler_address
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--host",
            "127.0.0.1",
        ]
        command += [
            "--nthreads",
            "1",
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with Client(address) as client:
                until(lambda: len(client.nthreads()) == 2)
            assert everything(graphsvc.load(*example_files, match=True, scheduler=address)) == local

            def kill_midway(fraction, message=""):
                if ": 1," in message:
                    workers[0].kill()

            project = graphsvc.Project(progress=kill_midway)
            project.load(*example_files, match=True, scheduler=address)
            assert workers[0].wait(10) == -9
            assert everything(project) == local

            monkeypatch.setattr(shards, "SECONDS_WITHOUT_WORKERS", 1)
            workers.reverse()
            project = graphsvc.Project(progress=kill_midway)
            with pytest.raises(SetupError, match="lost its workers, so nothing was loaded"):
                project.load(*example_files, match=True, scheduler=address)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
