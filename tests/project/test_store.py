import json
import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest
import rdflib
from support.commands import COMMAND, capped
from support.commands import graphsvc as command
from support.samples import EX, indexed, json_lines, links, turtle

import graphsvc


@pytest.fixture
def folder(tmp_path):
    corpus = json_lines(tmp_path, [{"keywords": ["Banks", "Finance", "Café prices"]}])
    return graphsvc.load(turtle(tmp_path), corpus, folder=tmp_path / "project").folder


def test_format_1_opens_whole(tmp_path):
    project = graphsvc.Project(
        shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old")
    )
    assert ("Banks, central", "Banks") in links(project)
    assert indexed(project, "corpus:matched")[0] == {"Banks"}
    assert project.graph.steps["clusters"].params["count"] == 2
    assert len(project.graph.positions) == 4
    assert len(project.to_rdflib()) > 20
    project.load(corpus=json_lines(tmp_path, [{"id": "new", "keywords": ["Finance", "Banks"]}]))
    assert project.summary()["sets"]["corpus"]["documents"] == 4


def test_format_1_can_be_reviewed(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old")
    graphsvc.Project(folder).decide("accept", "one-way-relations")
    graphsvc.Project(folder).export(tmp_path / "new.ttl", format="corrected")
    assert (EX + "finance", EX + "banks") in narrower(tmp_path / "new.ttl")


def narrower(file):
    pairs = rdflib.Graph().parse(file).subject_objects(rdflib.SKOS.narrower)
    return {(str(parent), str(child)) for parent, child in pairs}


def test_format_2_opens_whole(tmp_path):
    project = graphsvc.Project(
        shutil.copytree(Path(__file__).with_name("format-2"), tmp_path / "old")
    )
    assert ("Banks, central", "Banks") in links(project)
    assert project.graph.steps["place"].result["terms"][0]["term"] == "Savings banks"
    assert len(project.graph.positions) == 5
    ((_, texts),) = project.graph.annotations("corpus").texts()
    assert "Café prices rose" in texts[3]

    review = project.review()
    assert review["release"]["to"] == ["second.ttl"]
    decided = [each for each in review["findings"] if each["state"] != "open"]
    assert {(each["kind"], each["state"], each["note"]) for each in decided} == {
        ("proposal", "done", "Agreed in May"),
        ("place-term", "accepted", ""),
        ("new-concept", "rejected", "Too local"),
    }
    assert [each["name"] for each in review["kinds"] if each["muted"]] == ["undocumented-concepts"]
    project.export(tmp_path / "third.ttl", format="corrected")
    project.load(tmp_path / "third.ttl", replace_thesaurus=True)
    assert ("Savings banks", "Finance") in links(project)
    assert project.review("place-term")["findings"][0]["state"] == "done"
    assert indexed(project, "corpus:matched")[0] == {"Banks", "Café prices"}


def test_a_kill_at_any_write_leaves_the_old_state_or_the_new(folder, tmp_path):
    graphsvc.Project(folder).run("cooccurrence")
    outcomes = set()
    for fatal in range(1, 20):
        copy = shutil.copytree(folder, tmp_path / str(fatal))
        if (child := os.fork()) == 0:
            calls = iter(range(1, 1000))
            os.fsync = lambda _, calls=calls, fatal=fatal: next(calls) == fatal and os._exit(9)
            graphsvc.Project(copy).load(
                corpus=json_lines(copy, [{"keywords": ["Banks", "Usurers"]}], "more.jsonl")
            )
            os._exit(0)
        os.waitpid(child, 0)
        summary = graphsvc.Project(copy).summary()
        outcomes.add((summary["sets"]["corpus"]["documents"], summary["cooccurrences"]))
    assert outcomes == {(1, 3), (2, 4)}


def test_writers_do_not_lose_each_others_work(folder):
    plugins = ("ic", "quality", "treemap", "cooccurrence")
    writers = [
        subprocess.Popen([*COMMAND, "run", folder, plugin], stdout=subprocess.DEVNULL)
        for plugin in plugins
    ]
    assert [writer.wait() for writer in writers] == [0] * 4
    assert set(graphsvc.Project(folder).graph.steps) == set(plugins)


def test_no_room_keeps_the_old_state(folder):
    done = command(
        "run", folder, "quality", status=2, preexec_fn=capped(resource.RLIMIT_FSIZE, 500)
    )
    assert "cannot be written" in done.stderr
    assert graphsvc.Project(folder).graph.steps == {}


def test_a_newer_format_and_damage_are_explained(folder):
    manifest = json.loads((folder / "project.json").read_text())
    (folder / "store" / manifest["dataset"]).write_bytes(b"junk")
    with pytest.raises(graphsvc.GraphsvcError, match="cannot be read"):
        graphsvc.Project(folder).summary()
    (folder / "project.json").write_text(json.dumps(manifest | {"format_version": 99}))
    with pytest.raises(graphsvc.GraphsvcError, match="Update graphsvc"):
        graphsvc.Project(folder).summary()
