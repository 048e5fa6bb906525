"""A step that a filter leaves too little for comes back, as it was, when the filter goes."""

import pytest
from support.commands import graphsvc as command
from support.samples import write
from support.two_languages import planted_files

import graphsvc

CHOOSY = """
from graphsvc import NotApplicable, Output, Params, Plugin, View
class Size(Params):
    least: int = 10
def run(graph, params, progress):
    if len(graph.mapped) < params.least:
        raise NotApplicable("The map is too small.")
    return Output(result={"summary": str(len(graph.mapped))})
def draw(graph, params, figure):
    figure.text(0, 0, graph.steps["choosy"].result["summary"])
plugin = Plugin(
    name="choosy", summary="", run=run, params=Size, needs=["weight"], standard=True,
    views=[View(name="choosy", summary="", draw=draw, needs=["choosy"])],
)
"""


@pytest.fixture
def files(tmp_path):
    return planted_files(tmp_path)


@pytest.fixture
def project(tmp_path, files):
    project = graphsvc.Project(
        tmp_path / "project", plugins_dirs=[write(tmp_path, "plugins/choosy.py", CHOOSY).parent]
    )
    project.load(*files)
    return project


def test_the_command_line_brings_back_a_step_with_its_parameters(project, tmp_path):
    before = project.run("choosy", least=20).checksum
    run = ("run", project.folder, "cooccurrence", "--plugins-dir", tmp_path / "plugins")
    assert "until it fits again" in command(*run, "branches=Fruit").stderr
    assert "choosy" not in project.graph.steps
    project.run("cooccurrence", branches=["Fruit", "Birds"])  # enough for the default only
    assert "choosy" not in project.graph.steps
    command(*run)
    assert project.graph.steps["choosy"].checksum == before


def test_what_a_filtered_analysis_passed_over_comes_with_its_picture(project, monkeypatch):
    views = project._registry.views
    for name in views.keys() - {"choosy"}:  # drawing the others takes too long
        monkeypatch.delitem(views, name)
    picture = project.folder / "choosy.png"
    project.analyze(settings={"cooccurrence": {"branches": ["Fruit"]}})
    for branches in ([], ["Birds"], ["Towns"], []):
        assert picture.exists() == ("choosy" in project.graph.steps)
        project.run("cooccurrence", branches=branches)
        assert picture.exists() == (not branches)
    picture.unlink()
    project.run("cooccurrence", exclude=["Owl"])
    assert not picture.exists()


def test_resting_parameters_block_nothing_that_is_asked_for(project, tmp_path):
    project.run("choosy", least=20)
    project.run("cooccurrence", branches=["Fruit", "Birds"])
    project.draw("choosy", tmp_path / "own.svg")
    assert project.graph.steps["choosy"].params == {"least": 10}
