"""No decision that was confirmed is ever lost."""

import os
import random
import resource
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
import requests
from support.commands import COMMAND, capped
from support.commands import graphsvc as command
from support.samples import turtle
from support.server import Server

import graphsvc
from graphsvc.project.store import FolderStore


@pytest.fixture
def folder(tmp_path):
    project = graphsvc.load(turtle(tmp_path), folder=tmp_path / "data/finance")
    project.run("quality")
    return project.folder


def labels_added(folder):
    findings = graphsvc.Project(folder).review(state="accepted")["findings"]
    return {finding["made"]["label"] for finding in findings}


def proposing(label):
    return "propose", "label", "--choose", "concept=Banks", "--choose", f"label={label}"


def test_thirty_kills_at_random_moments(folder):
    dice, confirmed = random.Random(0), set()
    for round in range(30):
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                project = graphsvc.Project(folder)
                for label in (f"{round}-{number}" for number in count()):
                    concept = project.graph.uris[round % 4]
                    project.propose("label", concept=concept, label=label, note="n" * 9000)
                    os.write(writer, f"{label}\n".encode())
            finally:
                os._exit(1)
        os.close(writer)
        with os.fdopen(reader) as confirmations:
            first = confirmations.readline()
            time.sleep(dice.uniform(0, 0.02))
            os.kill(child, signal.SIGKILL)
            assert os.waitpid(child, 0)[1] == signal.SIGKILL
            confirmed |= {first.strip(), *confirmations.read().split()}
    assert len(confirmed) >= 30
    assert confirmed <= labels_added(folder)


def test_a_line_cut_at_any_byte_loses_only_itself(folder):
    project, log = graphsvc.Project(folder), folder / "store/decisions.jsonl"
    project.propose("label", concept="Banks", label="kept")
    whole = log.stat().st_size
    project.propose("label", concept="Banks", label="cut é")
    content = log.read_bytes()
    for length in [*range(whole, len(content) - 1, 41), len(content) - 2]:
        log.write_bytes(content[:length])
        graphsvc.Project(folder).propose("label", concept="Banks", label="next")
        assert labels_added(folder) == {"kept", "next"}


def test_damage_within_the_log_is_named_and_not_overwritten(folder):
    graphsvc.Project(folder).propose("label", concept="Banks", label="kept")
    log = folder / "store/decisions.jsonl"
    log.write_bytes(content := b"junk\n" + log.read_bytes())
    with pytest.raises(graphsvc.GraphsvcError, match=r"decisions\.jsonl, line 1"):
        graphsvc.Project(folder).propose("label", concept="Banks", label="next")
    assert log.read_bytes() == content


def test_a_full_disk_confirms_nothing_and_loses_nothing(folder):
    graphsvc.Project(folder).propose("label", concept="Banks", label="kept")
    room = (folder / "store/decisions.jsonl").stat().st_size + 100
    done = command(
        "decide", folder, *proposing("lost"), status=2,
        preexec_fn=capped(resource.RLIMIT_FSIZE, room),
    )  # fmt: skip
    assert "cannot be written" in done.stderr and "Saved" not in done.stdout
    graphsvc.Project(folder).propose("label", concept="Banks", label="next")
    assert labels_added(folder) == {"kept", "next"}


def test_two_browsers_and_the_command_line_at_once_while_a_job_holds_the_project(folder):
    with Server(folder.parent) as server, FolderStore(folder).lock(on_wait=pytest.fail):
        commands = [
            subprocess.Popen([*COMMAND, "decide", folder, *proposing(f"command {number}")])
            for number in range(3)
        ]

        def browse(name):
            sent = []
            with requests.Session() as http:
                http.trust_env = False
                while len(sent) < 10 or any(each.poll() is None for each in commands):
                    sent.append(f"{name} {len(sent)}")
                    choose = {"concept": name, "label": sent[-1]}
                    action = {"action": "propose", "targets": ["label"], "choose": choose}
                    http.post(
                        f"{server.api}/projects/finance/decisions", json=action
                    ).raise_for_status()
                    time.sleep(0.05)
            return sent

        with ThreadPoolExecutor() as pool:
            sent = {label for each in pool.map(browse, ["Finance", "Banks"]) for label in each}
    assert [each.wait() for each in commands] == [0] * 3
    assert labels_added(folder) == sent | {f"command {number}" for number in range(3)}


def test_a_second_browser_does_not_overrule_the_first_unseen(folder):
    key = graphsvc.Project(folder).review()["findings"][0]["key"]
    with Server(folder.parent) as server:
        answers = [
            server.post(
                "/projects/finance/decisions",
                json={"action": action, "targets": [key], "by": "AB", "expected": "open"},
            )
            for action in ("reject", "accept")
        ]
        listed = server.get("/projects/finance/review", params={"state": "rejected"}).json()
    assert [answer.status_code for answer in answers] == [200, 409]
    assert "AB has meanwhile set this finding to 'rejected'" in answers[1].json()["detail"]
    assert [finding["key"] for finding in listed["findings"]] == [key]
