"""`analyze` shares its work with a second process, and nothing but the time shows it."""

import logging
import os

import loky
import pytest
from support.planted import partnered_branches
from support.samples import write

import graphsvc

# Its step is first in the queue, and the map waits until some process has begun it.
WITNESS = """
import os, time
from pathlib import Path
from graphsvc import FindingKind, InputError, Output, Params, Plugin

class Witness(Params):
    fate: str = "ends"

BEGUN = Path(__file__).with_name("begun")

def look(graph, params, progress):
    BEGUN.touch()
    if params.fate == "dies" and os.getpid() != {first}:
        os._exit(1)
    if params.fate == "refuses":
        raise InputError("It cannot be done.")
    return Output(result={{"pid": os.getpid()}}, notes=["Seen."])

def wait(graph, params, progress):
    for _ in range(1200):
        if BEGUN.exists():
            return Output()
        time.sleep(0.05)

kinds = [FindingKind("seen")]
witness = Plugin(name="a", summary="", run=look, params=Witness, kinds=kinds, standard=True)
waiting = Plugin(name="waiting", summary="", run=wait, standard=True)
"""

pytestmark = pytest.mark.skipif(loky.cpu_count() == 1, reason="needs two cores")


@pytest.fixture
def project(tmp_path):
    plugins = write(tmp_path, "plugins/witness.py", WITNESS.format(first=os.getpid())).parent
    return graphsvc.Project(tmp_path / "project", plugins_dirs=[plugins])


def files_in(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


def test_one_core_gives_what_two_give(tmp_path, monkeypatch):
    files = partnered_branches(tmp_path)
    two = graphsvc.analyze(*files, folder=tmp_path / "two")
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    one = graphsvc.analyze(*files, folder=tmp_path / "one")
    plain = graphsvc.analyze(*files)
    checksums = [
        [(name, step.checksum) for name, step in each.graph.steps.items()]
        for each in (one, two, plain)
    ]
    assert checksums[0] == checksums[1] == checksums[2]
    first, second = files_in(one.folder), files_in(two.folder)
    assert first.keys() == second.keys() >= {"map.svg", "matrix.png", "graph.gexf", "report.html"}
    assert [name for name in first if first[name] != second[name]] == ["project.json"]  # its times
    plain.draw("map", tmp_path / "map.png")
    plain.export(tmp_path / "graph.gexf")
    assert all((tmp_path / name).read_bytes() == second[name] for name in ("map.png", "graph.gexf"))


def test_the_second_process_seeks_the_findings_and_its_notes_are_told(project, tmp_path, caplog):
    with caplog.at_level(logging.INFO, "graphsvc"):
        project.analyze(partnered_branches(tmp_path)[0])
    assert project.graph.steps["a"].result["pid"] != os.getpid()
    assert caplog.messages.count("a: Seen.") == 1


def test_the_first_process_does_it_all_when_the_second_dies(project, tmp_path):
    project.analyze(partnered_branches(tmp_path)[0], settings={"a": {"fate": "dies"}})
    assert project.graph.steps["a"].result["pid"] == os.getpid()
    assert {"map.png", "graph.gexf", "report.html"} <= files_in(project.folder).keys()


def test_a_refusal_leaves_no_draft_behind(project, tmp_path):
    with pytest.raises(graphsvc.InputError, match="It cannot be done"):
        project.analyze(partnered_branches(tmp_path)[0], settings={"a": {"fate": "refuses"}})
    assert not project.folder.exists()
