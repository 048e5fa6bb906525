import json

import pytest
from support.commands import graphsvc
from support.samples import EX, FINANCE, json_lines, turtle, write

OUTPUTS = ("map.png", "map.svg", "density.png", "graph.gexf", "graph.graphml", "report.html")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    assert (
        "synthetic"
        in graphsvc("demo", "-o", folder, "--no-open", env={"PYTHONHASHSEED": "1"}).stdout
    )
    return folder


def test_two_runs_give_identical_outputs(demo, tmp_path):
    graphsvc("demo", "-o", tmp_path, "--no-open", env={"PYTHONHASHSEED": "2"})
    for folder in (demo, tmp_path):
        graphsvc("export", folder, folder / "graph.ttl")
    assert [
        name
        for name in (*OUTPUTS, "graph.ttl")
        if (demo / name).read_bytes() != (tmp_path / name).read_bytes()
    ] == []


def test_run_show_and_export(demo, tmp_path):
    before = (demo / "map.svg").read_bytes()
    graphsvc("run", demo, "clusters", "count=3")
    step = json.loads(graphsvc("show", demo, "clusters", "--json").stdout)
    assert (step["params"]["count"], len(step["result"]["clusters"])) == (3, 3)
    assert (demo / "map.svg").read_bytes() != before
    summary = json.loads(graphsvc("show", demo, "--json").stdout)
    graphsvc("export", demo, tmp_path / "a.jsonl", "--annotations", "corpus")
    lines = list(map(json.loads, (tmp_path / "a.jsonl").read_text().splitlines()))
    assert sum(len(line["concepts"]) for line in lines) == summary["sets"]["corpus"]["annotations"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("analyze -t missing.ttl -o new", "missing.ttl: there is no such file"),
        ("show nowhere", "no graphsvc project here"),
        ("run {} cluster", "Did you mean 'clusters'"),
        ("run {} clusters count=many", "count=many"),
        ("export {} out.docx", "tells no format"),
        ("draw {} map out.gif", "must end in .svg"),
        ("serve --host 0.0.0.0", "needs a token"),
    ],
)
def test_bad_usage(demo, tmp_path, arguments, message):
    done = graphsvc(
        *arguments.format(demo).split(), status=2, cwd=tmp_path, env={"GRAPHSVC_TOKEN": ""}
    )
    assert message in done.stderr
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


def test_check_fits_a_ci(tmp_path):
    graphsvc("check", turtle(tmp_path, ':a skos:broader :b ; skos:prefLabel "A"@en .'))
    ring = turtle(tmp_path, ":a skos:broader :b . :b skos:broader :a .")
    check = json.loads(graphsvc("check", ring, "--json", status=1).stdout)["checks"]["cycles"]
    assert (check["severity"], check["count"], check["findings"][0]["concepts"]) == (
        "error",
        1,
        [EX + "a", EX + "b"],
    )
    graphsvc("check", ring, "--skip", "cycles")
    graphsvc("check", ring, "--checks", "missing-labels", "--fail-on", "warning", status=1)


def test_diff(tmp_path):
    changed = FINANCE.replace('"Banks"@en', '"Banking"@en').replace(
        "skos:broader :banks .", "skos:broader :finance ."
    )
    changed = (
        changed.split(":old a")[0] + ":cafe owl:deprecated true . :loans skos:broader :banks ."
    )
    corpus = json_lines(
        tmp_path,
        [{"id": "1", "keywords": ["Banks, central"]}, {"id": "2", "keywords": ["Finance"]}],
    )
    files = turtle(tmp_path, name="old.ttl"), turtle(tmp_path, changed, "new.ttl"), "-c", corpus
    found = json.loads(graphsvc("diff", *files, "--json").stdout)
    expected = {
        "added": "loans",
        "removed": "old",
        "deprecated": "cafe",
        "relabelled": "banks",
        "moved": "central",
    }
    assert {kind: [change["uri"] for change in found[kind]] for kind in expected} == {
        kind: [EX + name] for kind, name in expected.items()
    }
    assert (len(found["links_added"]), len(found["links_removed"])) == (2, 1)
    assert [document["id"] for document in found["documents_affected"]] == ["1"]
    assert "Banks, central: from 'Banking' to 'Finance'" in graphsvc("diff", *files).stdout


@pytest.mark.parametrize("command", ["doctor", "demo", "plugins"])
def test_a_graph_tool_that_crashes_is_explained(tmp_path, command):
    write(tmp_path, "graph_tool/__init__.py", "import os; os._exit(134)")
    done = graphsvc(command, status=2, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)})
    assert "cannot be loaded with NumPy" in done.stderr
    assert "pip install" in done.stderr


def test_a_missing_graph_tool_is_explained(tmp_path):
    write(tmp_path, "sitecustomize.py", "import sys; sys.modules['graph_tool'] = None")
    assert (
        "has no graph-tool"
        in graphsvc("demo", status=2, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)}).stderr
    )


def test_doctor():
    assert "All is well" in graphsvc("doctor").stdout
