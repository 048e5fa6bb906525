"""The viewer in headless Chromium. Any console error or outside request fails the test."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from support.browser import Viewer, launch
from support.samples import write
from support.server import Server
from support.two_languages import planted_files

import graphsvc

OUTSIDE_PLUGIN = """
from typing import Literal
from graphsvc import Output, Params, Plugin
class Lengths(Params):
    unit: Literal["letters", "words"] = "letters"
    factor: int = 1
def run(graph, params, progress):
    split = str.split if params.unit == "words" else list
    sizes = [params.factor * len(split(label)) for label in graph.labels]
    return Output(vertex_properties={"length": sizes}, result={"summary": f"longest {max(sizes)}"})
plugin = Plugin(name="lengths", summary="", run=run, params=Lengths, provides=["length"])
"""

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def one_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("viewer")
    plugins = write(folder, "plugins/lengths.py", OUTSIDE_PLUGIN).parent
    with Server(folder / "data", "--plugins-dir", plugins) as running:
        running.data = folder / "data"
        yield running


def analysed(folder, files):
    graphsvc.analyze(*files, folder=folder / "project", outputs=False).export(
        folder / "report.html"
    )
    return folder


@pytest.fixture(scope="session")
def planted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planted")
    return analysed(folder, planted_files(folder))


@pytest.fixture(scope="session")
def shown(tmp_path_factory, example_files):
    """The folder with the project and the report to show. A module may name another."""
    return analysed(tmp_path_factory.mktemp("shown"), example_files)


@pytest.fixture(scope="module")
def server(one_server, shown):
    """Each module finds it with only a fresh copy of that project, as "example"."""
    shutil.copytree(shown / "project", one_server.data / "example")
    one_server.report = shown / "report.html"
    yield one_server
    for project in one_server.get("/projects").json()["projects"]:
        one_server.delete(f"/projects/{project['name']}")


@pytest.fixture
def blank(browser, server):
    with browser.new_context(viewport={"width": 1366, "height": 850}) as context:
        viewer = Viewer(context.new_page(), server.url)
        yield viewer
    assert viewer.faults == []


@pytest.fixture(params=["report", "server"])
def viewer(request, blank, server):
    blank.page.goto(
        server.report.as_uri() if request.param == "report" else server.url + "#project=example"
    )
    return blank
