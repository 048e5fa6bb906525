"""Every view and interaction, in the report and on the server."""

import re
from itertools import combinations

import pytest
from playwright.sync_api import expect
from support.samples import HOSTILE

VIEWS = ("Overview", "Map", "Density", "Bundles", "ICE-Map", "Matrix", "Findings")
BOXES = """svg => { const holder = document.body.appendChild(document.createElement("div"));
  holder.append(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  const texts = [...holder.querySelectorAll("svg svg text")];
  const boxes = texts.map(t => t.getBoundingClientRect().toJSON());
  holder.remove(); return boxes; }"""


def test_overview_search_panel_and_history(viewer):
    page = viewer.page
    expect(page.get_by_text("3,000 documents use")).to_be_visible()
    viewer.search("kohonen")
    for words in (
        "Self-organizing maps",
        "SOM",
        "Competitive networks",
        "Used together with",
        "[Synthetic]",
        "Findings",
    ):
        expect(viewer.panel).to_contain_text(words)
    viewer.panel.get_by_label("Show in Map").click()
    expect(viewer.surface).to_be_visible()
    page.reload()
    expect(viewer.panel).to_contain_text("Self-organizing maps")
    expect(viewer.surface).to_be_visible()
    page.go_back()
    page.go_back()
    expect(viewer.panel).to_be_hidden()


def test_every_view_saves(viewer):
    for view in VIEWS:
        viewer.open(view)
        assert len(viewer.shapes("text")) > 3, view
        assert viewer.download(viewer.button("Save PNG")).startswith(b"\x89PNG")


def test_map_zooms_pans_and_colours(viewer):
    page = viewer.page
    viewer.open("Map")
    first = viewer.labels()
    boxes = page.evaluate(BOXES, viewer.picture().decode())
    assert len(boxes) > 30
    assert not any(
        a["left"] < b["right"]
        and b["left"] < a["right"]
        and a["top"] < b["bottom"]
        and b["top"] < a["bottom"]
        for a, b in combinations(boxes, 2)
    )
    name = next(iter(first))
    viewer.surface.hover(position=first[name])
    expect(page.get_by_role("tooltip")).to_contain_text(name)
    page.mouse.wheel(0, -600)
    assert viewer.labels().keys() - first.keys()
    viewer.surface.press("0")
    viewer.surface.press("ArrowLeft")
    assert viewer.labels()[name]["x"] == pytest.approx(first[name]["x"] + 60, abs=0.1)
    viewer.surface.drag_to(
        viewer.surface, source_position={"x": 300, "y": 300}, target_position={"x": 240, "y": 300}
    )
    assert viewer.labels()[name] == pytest.approx(first[name], abs=0.1)

    viewer.control("Clusters").fill("3")
    assert len({circle.get("fill") for circle in viewer.shapes("circle")}) == 3
    assert viewer.changes(viewer.control("Colour-blind safe").check)
    for option in ("branch", "year", "pagerank"):
        assert viewer.changes(
            lambda option=option: viewer.control("Colour by").select_option(option)
        )
    viewer.surface.click(position=first[name])
    expect(viewer.panel.get_by_role("heading", level=2)).to_have_text(name)


def test_map_layers(viewer, example):
    viewer.open("Map")
    viewer.control("Strongest links").uncheck()
    for layer in ("Cluster ovals", "Hierarchical bundles"):
        assert viewer.changes(viewer.control(layer).check)
        viewer.control(layer).uncheck()
    viewer.control("Cluster bundles").check()
    ax, ay, bx, by = map(float, re.findall(r"[\d.]+", viewer.shapes("path")[0].get("d")))
    viewer.surface.click(position={"x": (ax + bx) / 2, "y": (ay + by) / 2})
    strongest = example.graph.steps["cluster-bundles"].result["bundles"][0]
    expect(viewer.control("Links in the bundle")).to_contain_text(f"{strongest['edges']} links")

    viewer.control("Spanning tree").check()
    viewer.search("Dropout")
    viewer.search("Timetabling")
    path = (
        example.preview("mst", source="Dropout", target="Timetabling").steps["mst"].result["path"]
    )
    expect(viewer.control("Path").get_by_role("link")).to_have_text(
        [step["label"] for step in path]
    )


def test_density(viewer):
    viewer.open("Density")
    assert viewer.changes(lambda: viewer.control("Kernel").select_option("gaussian"))
    assert viewer.changes(lambda: viewer.control("Bandwidth").fill("0.5"))
    for toggle in ("Contours", "By cluster", "Weight by use", "Colour"):
        assert viewer.changes(viewer.control(toggle).click)

    def in_sight():
        return int(re.search(rb"from the (\d+) concepts", viewer.picture())[1])

    everything = in_sight()
    viewer.button("Zoom in").click()
    assert 1 < in_sight() < everything


def test_bundles(viewer):
    viewer.open("Bundles")
    name, place = next(item for item in viewer.labels().items() if "…" not in item[0])
    viewer.surface.hover(position=place)
    expect(viewer.page.get_by_role("tooltip")).to_have_text(re.compile(rf"{name}: \d+ links"))
    drawn = len(viewer.shapes("path"))
    viewer.surface.click(position=place)
    expect(viewer.panel).to_contain_text(name)
    assert len(viewer.shapes("path")) > drawn


def test_ice_map(viewer, example):
    page, root_line = viewer.page, viewer.control("Root line").get_by_role("button")
    viewer.open("ICE-Map")
    place = viewer.labels()["Fuzzy systems"]
    viewer.surface.hover(position=place)
    difference = example.graph.vertex_values("ic_difference")[example.graph.find("Fuzzy systems")]
    expect(page.get_by_role("tooltip")).to_contain_text(f"difference: {difference:.3f}")
    viewer.surface.dblclick(position=place)
    expect(root_line).to_have_text(["All concepts", "Fuzzy systems"])
    expect(viewer.control("Hierarchy").get_by_text("Fuzzy inference")).to_be_visible()
    viewer.surface.dblclick(position=viewer.labels()["Fuzzy systems"])
    expect(root_line).to_have_count(1)
    for slider, value in (("Contrast", "8"), ("Balance", "0.1")):
        assert viewer.changes(lambda slider=slider, value=value: viewer.control(slider).fill(value))
    assert viewer.changes(lambda: viewer.control("Base").select_option("corpus"))
    assert viewer.changes(lambda: viewer.control("Analysis").select_option("intrinsic"))
    viewer.control("Hierarchy").get_by_text("Fuzzy inference").click()
    expect(viewer.panel).to_contain_text("Approximate reasoning")
    expect(root_line.last).to_have_text("Fuzzy systems")


def test_matrix(viewer, example):
    page, listing = viewer.page, viewer.control("Cluster")
    clusters = example.graph.steps["matrix"].result["overview"]["clusters"]
    viewer.open("Matrix")
    expect(listing).to_contain_text(f"{len(clusters)} clusters")
    block = viewer.shapes("rect")[1]
    centre = {axis: float(block.get(axis)) + float(block.get("width")) / 2 for axis in "xy"}
    viewer.surface.hover(position=centre)
    expect(page.get_by_role("tooltip")).to_contain_text(":")
    viewer.surface.click(position=centre)
    expect(listing.get_by_role("link")).to_have_text(
        [concept["label"] for concept in clusters[0]["concepts"]]
    )
    assert viewer.changes(viewer.button("Next").click)
    expect(listing).to_contain_text(clusters[1]["kind"])
    viewer.button("Previous").click()
    viewer.control("Cluster name").fill("My theme")
    assert "My theme" in viewer.labels()
    viewer.control("Cluster names").uncheck()
    assert "My theme" not in viewer.labels()
    for slider, value in (
        ("Least support", "5"),
        ("Largest distance", "0.8"),
        ("Smallest cluster", "30"),
    ):
        assert viewer.changes(lambda slider=slider, value=value: viewer.control(slider).fill(value))


def test_work_survives_a_visit_to_another_view(viewer):
    viewer.open("Findings")
    viewer.page.get_by_role("link", name="Related links to add").click()
    viewer.open("Matrix")
    viewer.button("Next").click()
    viewer.control("Cluster name").fill("Mine")
    viewer.open("Map")
    viewer.control("Colour by").select_option("branch")
    viewer.button("Zoom in").click()
    before = viewer.picture()
    viewer.page.go_back()
    expect(viewer.control("Cluster name")).to_have_value("Mine")
    viewer.page.go_back()
    expect(viewer.page.get_by_role("heading", name="Related links to add")).to_be_visible()
    viewer.open("Map")
    assert viewer.picture() == before


def test_hostile_text_stays_text(blank, hostile, tmp_path):
    page = blank.page
    page.on("dialog", lambda dialog: blank.faults.append(dialog.message))
    hostile.export(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    blank.search("onerror")
    for view in VIEWS:
        blank.open(view)
        expect(blank.panel).to_contain_text(f"{HOSTILE[0]} (javascript:alert(3))")
        assert page.locator("#app :is(img, script, [href^=javascript])").count() == 0
        assert blank.shapes("script") == blank.shapes("img") == []
    assert page.title() == HOSTILE[1]
