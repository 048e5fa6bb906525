"""The map shows while the rest of a job is still at work."""

import pytest
from playwright.sync_api import expect
from support.samples import write

GATE = """
import time
from pathlib import Path
from graphsvc import Output, Plugin
def run(graph, params, progress):
    while Path(__file__).with_name("shut").exists():
        time.sleep(0.05)
    return Output()
plugin = Plugin(name="a-gate", summary="", run=run, needs=["weight"], standard=True)
"""
TERMS = "term,BT\n" + "".join(f"{top}{at},{top}\n" for top in "ab" for at in range(4))
PAPERS = "title,year,keywords\n" + 5 * "".join(
    f"On {top}{at},{year},{top}{at};{top}{(at + 1) % 4};b0\n"
    for top, year in (("a", 2001), ("b", 2002))
    for at in range(4)
)


@pytest.fixture(scope="module")
def shown(planted):
    return planted


@pytest.fixture
def shut(server):
    """While this file is there, a job waits after its map."""
    plugins = server.data.parent / "plugins"
    files = write(plugins, "gate.py", GATE), write(plugins, "shut", "")
    yield files[1]
    for file in files:
        file.unlink(missing_ok=True)


def upload(viewer, server, folder, name):
    page = viewer.page
    page.goto(server.url)
    page.locator("[name=thesaurus]").set_input_files(write(folder, f"{name}.csv", TERMS))
    page.locator("[name=corpus]").set_input_files(write(folder, "papers.csv", PAPERS))
    viewer.button("Analyse").click()
    expect(page.get_by_text("Still being worked out").first).to_be_visible(timeout=120_000)
    viewer.open("Map")
    has_mapped(viewer, 8)


def has_mapped(viewer, count):
    expect(viewer.page.get_by_role("application", name=f"Map of {count} concepts")).to_be_visible()


def test_the_map_comes_first_and_a_new_filter_replaces_the_last(blank, server, shut, tmp_path):
    upload(blank, server, tmp_path, "early")
    assert server.get("/projects/early").status_code == 404
    blank.search("a1")
    expect(blank.panel).to_contain_text("a1")
    shut.unlink()
    expect(blank.panel).to_contain_text("On a1")
    expect(blank.control("Progress")).to_be_hidden()

    shut.touch()
    blank.control("Last year").select_option("2001")
    has_mapped(blank, 5)
    blank.control("First year").select_option("2002")
    has_mapped(blank, 4)
    blank.button("Cancel").click()
    has_mapped(blank, 8)
    expect(blank.control("First year")).to_have_value("0")
    assert server.get("/projects/early").json()["mapped"] == 8


def test_a_filter_set_early_says_that_it_waits(blank, server, shut, tmp_path):
    upload(blank, server, tmp_path, "patient")
    blank.control("Last year").select_option("2001")
    waiting = blank.page.get_by_text("Your filter applies when this ends")
    expect(waiting).to_be_visible()
    has_mapped(blank, 8)
    shut.unlink()
    has_mapped(blank, 5)
    expect(waiting).to_be_hidden()
    expect(blank.control("Progress")).to_be_hidden()


def test_cancelling_leaves_no_project(blank, server, shut, tmp_path):
    upload(blank, server, tmp_path, "never")
    blank.search("a1")
    blank.button("Discard the project").click()
    expect(blank.page.get_by_text("See how your thesaurus is used")).to_be_visible()
    expect(blank.page.get_by_text("Cancelled.")).to_be_visible()
    assert server.get("/projects/never").status_code == 404
