"""The matrix, the ring and the ICE-Map in the page, on corpora whose structure is known."""

import pytest
from playwright.sync_api import expect
from support.planted import PARTNERS, partnered_branches, planted_topics
from support.samples import keyword_project

import graphsvc
from graphsvc.drawing import palette


@pytest.fixture(scope="module")
def branches(tmp_path_factory):
    folder = tmp_path_factory.mktemp("branches")
    graphsvc.analyze(*partnered_branches(folder)).export(folder / "report.html")
    return (folder / "report.html").as_uri()


def test_the_matrix_opens_on_rows_that_can_be_read(blank, tmp_path):
    project = keyword_project(tmp_path, planted_topics())
    step = project.run("matrix")
    project.export(tmp_path / "report.html")
    blank.page.goto((tmp_path / "report.html").as_uri())
    blank.open("Matrix")
    texts = [text.text for text in blank.shapes("text")]
    assert {project.graph.labels[row] for row in step.arrays["overview_concepts"]} <= set(texts)
    assert all(texts.count(block["label"]) >= 2 for block in step.result["overview"]["clusters"])
    assert "Theory" not in texts
    blank.control("Rows").select_option("All 151")
    expect(blank.control("Cluster")).to_contain_text(f"{len(step.result['clusters'])} clusters")
    assert "Theory –" in blank.labels()
    blank.control("Rows").select_option("Overview of 60")
    blank.search("Theory")
    expect(blank.control("Rows")).to_have_value("1")


def test_the_ring_says_which_branches_go_together(blank, branches):
    blank.page.goto(branches)
    blank.open("Bundles")
    for a, b in PARTNERS:
        entry = blank.page.get_by_text("times chance").filter(has_text=f"b{a}")
        expect(entry).to_contain_text(f"b{b}")
    blank.surface.hover(position=blank.labels()["b0"])
    expect(blank.page.get_by_role("tooltip")).to_contain_text("b0: ")


def test_the_ice_map_sets_unused_concepts_apart_and_titles_its_cells(blank, branches):
    blank.page.goto(branches)
    blank.open("ICE-Map")
    assert [cell.get("fill") for cell in blank.shapes("rect")].count(palette.UNUSED) == 6
    labels = blank.labels()
    assert {f"b{b}{c}" for b in range(6) for c in ("", "c0", "c7")} <= labels.keys()
    blank.surface.hover(position=labels["b0c7"])
    expect(blank.page.get_by_role("tooltip")).to_contain_text("Never used")
