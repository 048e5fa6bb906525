"""Pictures and exports in another language of the thesaurus."""

import base64
import gzip
import json
import re

import pytest
from lxml import etree
from support.commands import graphsvc as command
from support.samples import EX, json_lines, keyword_project, turtle, write
from support.server import Server

import graphsvc
from graphsvc.errors import NotFound
from graphsvc.plugin.registry import Registry

SIZE = 24
OUTSIDER = """
from graphsvc import Output, Params, Plugin, View

class Own(Params):
    language: str = "none"

def run(graph, params, progress):
    return Output(result={"best": [graph.describe(graph.find("english1"))]})

def stored(graph, params, figure):
    figure.text(0, 0, graph.steps["outsider"].result["best"][0]["label"])

def own(graph, params, figure):
    figure.text(0, 0, params.language)

plugin = Plugin(name="outsider", summary="", run=run, views=[
    View(name="stored", summary="", draw=stored, needs=["outsider"]),
    View(name="own", summary="", draw=own, params=Own),
])
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Three branches, each used in its own documents and years."""
    files = tmp_path_factory.mktemp("languages")
    body = ':s a skos:ConceptScheme ; dct:title "english"@en, "Titel"@de .\n'
    for n in range(SIZE):
        body += f':c{n} a skos:Concept ; skos:prefLabel "english{n}"@en, "deutsch{n}"@de .\n'
        body += f":c{n} skos:broader :c{n % 3} .\n" * (n > 2)
    body += ':c1 skos:prefLabel "schweizerisch"@de-CH, "français"@fr .'
    records = [
        {
            "year": 2000 + 5 * (n % 3) + n % 7,
            "concepts": [f"{EX}c{(n + step) % SIZE}" for step in (0, 3, 6, n % 11 == 0)],
        }
        for n in range(20 * SIZE)
    ]
    folder = files / "data" / "project"
    corpora = dict.fromkeys(("corpus", "again"), json_lines(files, records))
    graphsvc.analyze(turtle(files, body), corpora, folder=folder, outputs=False)
    return folder


def text_of(svg):
    return " ".join(etree.fromstring(svg).xpath("//*[local-name()='text']//text()"))


@pytest.mark.parametrize("view", Registry().views)
def test_every_view_takes_a_language(folder, tmp_path, view):
    graphsvc.Project(folder).draw(view, tmp_path / "view.svg", language="de")
    text = text_of((tmp_path / "view.svg").read_bytes())
    assert "deutsch" in text
    assert "Titel" in text
    assert "english" not in text


@pytest.mark.parametrize("ending", "gexf graphml cx2 cyjs json gt nodes.csv edges.csv".split())
def test_every_graph_format_takes_a_language(folder, tmp_path, ending):
    graphsvc.Project(folder).export(file := tmp_path / f"graph.{ending}", language="de")
    assert b"deutsch7" in file.read_bytes()
    assert b"english" not in file.read_bytes()


def test_the_report_opens_in_the_language(folder, tmp_path):
    graphsvc.Project(folder).export(tmp_path / "report.html", language="de")
    packed = re.search(r'id="project">([^<]+)', (tmp_path / "report.html").read_text())[1]
    payload = json.loads(gzip.decompress(base64.b64decode(packed)))
    assert payload["summary"]["language"] == "de"
    assert all(label.startswith("deutsch") for label in payload["labels"])


@pytest.mark.parametrize(
    ("language", "labels"),
    [
        ("DE", ["deutsch1", "deutsch2"]),
        ("de_CH", ["schweizerisch", "deutsch2"]),
        ("fr", ["français", "english2"]),
    ],
)
def test_variants_and_gaps(folder, language, labels):
    graph = graphsvc.Project(folder).graph.in_language(language)
    assert [graph.labels[graph.find(f"{EX}c{n}")] for n in (1, 2)] == labels


def test_an_outsiders_views(folder, tmp_path):
    write(tmp_path, "plugins/outsider.py", OUTSIDER)
    project = graphsvc.Project(folder, plugins_dirs=[tmp_path / "plugins"]).in_memory()
    for view, language, expected in (("stored", "de", "deutsch1"), ("own", "Latin", "Latin")):
        project.draw(view, tmp_path / "view.svg", language=language)
        assert text_of((tmp_path / "view.svg").read_bytes()) == expected


def test_labels_without_a_language(tmp_path):
    with pytest.raises(NotFound, match="name no language"):
        keyword_project(tmp_path, ["ab"]).export(tmp_path / "nodes.csv", language="de")


def test_on_the_command_line(folder, tmp_path):
    command("draw", folder, "map", tmp_path / "map.svg", "--language", "de")
    assert "deutsch" in text_of((tmp_path / "map.svg").read_bytes())
    refused = command("export", folder, tmp_path / "nodes.csv", "--language", "fi", status=2)
    assert "no labels in the language 'fi'. Choose from: de, de-ch, en, fr." in refused.stderr
    assert not (tmp_path / "nodes.csv").exists()


def test_on_the_server(folder):
    with Server(folder.parent) as server:
        assert "deutsch7" in server.get("/projects/project/export.nodes.csv?language=de").text
        picture = server.get("/projects/project/views/map.svg?language=de")
        assert "deutsch" in text_of(picture.content)
        refused = server.get("/projects/project/export.gexf?language=fi")
        assert refused.status_code == 404
        assert "Choose from: de" in refused.json()["detail"]
