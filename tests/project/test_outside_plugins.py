import base64
import csv
import gzip
import json
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
from support.commands import graphsvc
from support.samples import write

PAGE = (Path(__file__).parents[2] / "docs/plugins.md").read_text()


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.S)[1]


def test_the_documented_plugin_installs_and_runs(tmp_path):
    write(tmp_path, "source/shell.py", block("python"))
    write(tmp_path, "source/pyproject.toml", block("toml"))
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "install",
            "-q",
            "--target",
            tmp_path / "site",
            tmp_path / "source",
        ],
        check=True,
    )
    network, project, env = (
        nx.karate_club_graph(),
        tmp_path / "project",
        {"PYTHONPATH": str(tmp_path / "site")},
    )
    nx.write_graphml(network, tmp_path / "club.graphml")
    graphsvc("load", "--network", tmp_path / "club.graphml", "-o", project)
    graphsvc("run", project, "shell", "min_count=2", env=env)
    graphsvc("draw", project, "shells", tmp_path / "shells.png", env=env)
    graphsvc("export", project, tmp_path / "out.graphml")

    network.remove_edges_from(
        [(a, b) for a, b, weight in network.edges(data="weight") if weight < 2]
    )
    exported = {
        int(values["label"]): values["shell"]
        for _, values in nx.read_graphml(tmp_path / "out.graphml").nodes(data=True)
    }
    assert exported == nx.core_number(network)

    fringe = {f"'{node}' lies in the outermost shell." for node in exported if exported[node] <= 1}
    graphsvc("export", project, tmp_path / "out.findings.csv")
    with (tmp_path / "out.findings.csv").open(encoding="utf-8-sig") as file:
        assert {row["message"] for row in csv.DictReader(file)} == fringe != set()
    graphsvc("export", project, tmp_path / "report.html")
    packed = re.search('id="project">(.*?)<', (tmp_path / "report.html").read_text())[1]
    shown = gzip.decompress(base64.b64decode(packed)).decode()
    assert all(text in shown for text in [*fringe, "Concepts at the fringe"])


def test_a_broken_plugin_is_reported_and_the_others_work(tmp_path):
    write(tmp_path, "broken.py", "import no_such_module")
    write(tmp_path, "shell.py", block("python"))
    done = graphsvc("plugins", "--plugins-dir", tmp_path, "--json")
    assert "no_such_module" in done.stderr
    assert {"shell", "vos"} <= {plugin["name"] for plugin in json.loads(done.stdout)["plugins"]}
