"""The everyday jobs of exploring a project, in the report and on the server."""

import csv
import io
import re
import shutil
from statistics import mean

import pytest
from playwright.sync_api import expect
from support.samples import EX
from support.two_languages import (
    DOCUMENTS,
    FALLING,
    GENERAL,
    RISING,
    TOPICS,
    UNUSED,
    YEARS,
    holding,
)


@pytest.fixture(scope="module")
def shown(planted):
    return planted


@pytest.fixture(params=["report", "server"])
def own(request, blank, server):
    """A viewer on a project that the test may change."""
    name = request.node.originalname[:50]
    blank.is_served = request.param == "server"
    if blank.is_served:
        shutil.copytree(server.data / "example", server.data / name)
    blank.page.goto(f"{server.url}#project={name}" if blank.is_served else server.report.as_uri())
    return blank


def legend(viewer):
    return viewer.control("Legend")


def table(viewer):
    saved = viewer.download(viewer.button("Save CSV")).decode("utf-8-sig")
    return {row["Concept"]: row for row in csv.DictReader(io.StringIO(saved))}


def papers(viewer):
    return viewer.page.get_by_role("region", name="Documents in people")


def test_the_language_holds_in_every_view(viewer):
    viewer.open("Map")
    viewer.search("Apple")
    viewer.control("Label language").select_option(label="Deutsch")
    expect(viewer.panel.get_by_role("heading", level=2)).to_have_text("Apfel")
    assert {"Apfel", "Birne", "Plum"} <= viewer.labels().keys()  # Plum has no German label
    expect(legend(viewer)).to_contain_text(re.compile("Obst|Apfel"))
    viewer.control("Colour by").select_option("branch")
    expect(legend(viewer)).to_contain_text("Obst")
    viewer.open("ICE-Map")
    viewer.page.reload()
    assert "Obst" in viewer.labels()


def test_downloads_take_the_language(blank, server):
    blank.page.goto(server.url + "#project=example&view=tools&language=de")
    assert "Säge" in blank.download(blank.page.get_by_role("button", name="graphml")).decode()
    with blank.page.expect_request(re.compile(r"/views/map\.svg\?language=de")):
        blank.page.route("**/views/**", lambda route: route.fulfill(body=""))
        blank.button("SVG").click()


def test_a_filter_holds_everywhere_until_it_is_reset(own):
    page, since = own.page, 2018
    own.open("Map")
    own.control("Colour by").select_option("year")
    before = own.picture()
    own.search("Apple")
    own.button("Zoom in").click()
    own.surface.evaluate("surface => (surface.isTheSame = true)")
    own.control("First year").select_option(str(since))
    expect(papers(own).get_by_role("heading")).to_have_text(
        f"Documents in people: {len(holding('Apple', since=since))}"
    )
    assert own.surface.evaluate("surface => surface.isTheSame && surface.__zoom.k") == 1.6
    years = papers(own).locator("li .muted").all_inner_texts()
    assert years and min(map(int, years)) >= since
    expect(own.panel.get_by_title("Documents with Apple and Pear")).to_have_text(
        f"{len(holding('Apple', 'Pear', since=since))} documents"
    )
    means = [
        mean(each["year"] for each in found)
        for labels in TOPICS.values()
        for label in labels
        if len(found := holding(label, since=since)) >= 4
    ]
    assert legend(own).locator(".spread span").first.inner_text() == f"{min(means):.1f}"

    page.get_by_text("Pick branches").click()
    own.control("Tree of branches").get_by_label("Fruit").check()
    own.panel.get_by_role("button", name="Hide").click()
    expect(
        page.get_by_text(re.compile("holds.*under “Fruit”, without “Apple”")).first
    ).to_be_visible()
    own.button("Fit").click()
    assert len(own.shapes("circle")) == len(TOPICS["Fruit"]) - 1
    own.open("Concepts")
    expect(own.control("Filter in force")).to_contain_text(f"from {since} on")
    assert {label: int(row["Documents in people"]) for label, row in table(own).items()} == {
        label: len(holding(label, since=since)) for label in ["Fruit", *TOPICS["Fruit"][1:]]
    }

    own.button("Reset the filter").click()
    expect(page.get_by_role("link", name="Owl", exact=True)).to_be_visible()
    page.keyboard.press("Escape")
    own.open("Map")
    assert own.picture() == before


def test_a_topic_keeps_its_colour_under_a_filter(blank, server):
    def colours():
        entries = legend(blank).get_by_role("listitem").all()
        return [
            (each.locator("strong").inner_text(), each.locator(".swatch").get_attribute("style"))
            for each in entries
        ]

    shutil.copytree(server.data / "example", server.data / "colours")
    blank.page.goto(server.url + "#project=colours&view=map")
    expect(legend(blank).get_by_role("link")).to_have_count(len(TOPICS))
    before = colours()
    blank.control("Last year").select_option("2012")
    expect(blank.page.get_by_text("up to 2012")).to_be_visible()
    expect(blank.control("Progress")).to_be_hidden()
    assert colours() != before  # the order by size is another
    assert dict(colours()) == dict(before)


def test_general_concepts_are_hidden_in_one_step(own):
    own.open("Map")
    assert GENERAL in own.labels()
    own.button("Hide 1 that goes with everything").click()
    expect(own.page.get_by_text(f"without “{GENERAL}”")).to_be_visible()
    assert GENERAL not in own.labels()
    expect(own.button(f"Show {GENERAL}")).to_be_visible()


def test_the_table_sorts_and_saves(viewer):
    page = viewer.page
    viewer.open("Concepts")
    names = page.locator("tbody td:first-child")
    expect(names.first).to_have_text(GENERAL)
    viewer.button("Trend").click()
    expect(names.first).to_have_text(RISING)
    viewer.button("Trend").click()
    expect(names.first).to_have_text(FALLING)
    viewer.button("Over- or under-use").click()
    expect(names.first).to_have_text(GENERAL)
    rows = table(viewer)
    assert int(rows["Owl"]["Documents in people"]) == len(holding("Owl"))
    assert rows["Owl"]["Cluster"] == rows["Crow"]["Cluster"] != rows["Saw"]["Cluster"]
    assert int(rows[f"'{UNUSED}"]["Open findings"]) > 0  # it has no links; and is no formula
    viewer.button("Concept").click()
    viewer.control("Labels that hold").fill("wr")
    expect(names).to_have_text(["Wren", "Wrench"])


def test_the_legend_opens_a_cluster_to_read_and_rename(own):
    page, details = own.page, own.control("Cluster details")
    own.open("Map")
    expect(legend(own).get_by_role("link")).to_have_count(len(TOPICS))
    legend(own).get_by_role("link", name=re.compile("Birds|Owl")).click()
    members = set(
        details.get_by_role("region", name="Concepts").get_by_role("link").all_inner_texts()
    )
    assert members - {GENERAL} == set(TOPICS["Birds"])
    total = sum(bool(each["has"] & members) for each in DOCUMENTS)
    expect(papers(own).get_by_role("heading")).to_have_text(f"Documents in people: {total}")
    own.control("Your name for the cluster").fill("<b>Wings</b>")
    own.button("Rename").click()
    expect(legend(own)).to_contain_text("<b>Wings</b>")
    if own.is_served:
        page.reload()
    expect(details.get_by_role("heading", level=2)).to_have_text("<b>Wings</b>")
    own.control("Clusters").fill("2")
    expect(legend(own).get_by_role("link")).to_have_count(2)


def test_the_server_pages_through_all_documents_of_a_link(blank, server):
    blank.page.goto(server.url + "#project=example")
    blank.search("Pear")
    blank.panel.get_by_title("Documents with Pear and Plum").click()
    wanted = sorted(holding("Pear", "Plum"), key=lambda each: -each["year"])
    assert len(wanted) > 16
    for start in range(0, len(wanted), 8):
        expect(papers(blank).get_by_role("listitem")).to_have_text(
            [f"{each['title']} {each['year']}" for each in wanted[start : start + 8]]
        )
        papers(blank).get_by_label("Next documents").press("Enter")


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ({"concepts": []}, 422, "concepts"),
        ({"concepts": [EX + "Pear"], "limit": 5000}, 422, "limit"),
        ({"concepts": ["Nothing"]}, 404, "'Nothing'"),
        ([], 422, "The body"),
    ],
)
def test_a_bad_query_for_documents_is_named(server, body, status, words):
    answer = server.post("/projects/example/documents", json=body)
    assert (answer.status_code, words in answer.json()["detail"]) == (status, True)


def test_a_selection_dims_the_rest_and_labels_its_partners(viewer):
    viewer.open("Map")
    viewer.search("Axe")
    together = set().union(*(each["has"] for each in holding("Axe")))
    assert sum(float(dot.get("opacity")) > 0.5 for dot in viewer.shapes("circle")) == len(together)
    dark = {text.text for text in viewer.shapes("text") if text.get("fill") == "#1d2530"}
    assert dark == together - {"Axe"}


def test_trends_have_a_page_a_colour_and_a_time_line(viewer):
    viewer.open("Trends")
    expect(viewer.control("Rising").get_by_role("link")).to_have_text([RISING])
    expect(viewer.control("Falling").get_by_role("link")).to_have_text([FALLING])
    assert FALLING in viewer.labels()
    viewer.control("Rising").get_by_role("link").click()
    counts = [sum(each["year"] == year for each in holding(RISING)) for year in YEARS]
    expect(viewer.panel.locator(".time-line title")).to_have_text(
        [f"{year}: {count} of 80 documents" for year, count in zip(YEARS, counts, strict=True)]
    )
    viewer.page.keyboard.press("Escape")
    viewer.open("Map")
    viewer.control("Colour by").select_option("trend")
    tints = [list(map(int, re.findall(r"\d+", dot.get("fill")))) for dot in viewer.shapes("circle")]
    assert sum(red > blue + 50 for red, _, blue in tints) == 1
    assert sum(blue > red + 50 for red, _, blue in tints) == 1


def test_the_keyboard_reaches_the_panel_and_comes_back(viewer):
    page, heading = viewer.page, viewer.panel.get_by_role("heading", level=2)
    viewer.open("Concepts")
    link = page.get_by_role("table").get_by_role("link", name="Owl", exact=True)
    link.press("Enter")
    expect(heading).to_be_focused()
    page.keyboard.press("Tab")
    expect(viewer.button("Close")).to_be_focused()
    viewer.panel.get_by_role("link", name="Crow", exact=True).press("Enter")
    expect(heading).to_have_text("Crow")
    expect(heading).to_be_focused()
    page.get_by_role("navigation").get_by_role("link").last.press("Tab")
    page.keyboard.press("Enter")  # on "Go to the panel"
    expect(heading).to_be_focused()
    page.keyboard.press("Escape")
    expect(viewer.panel).to_be_hidden()
    expect(link).to_be_focused()


def test_every_tab_is_in_sight_on_a_phone(viewer):
    page = viewer.page
    page.set_viewport_size({"width": 390, "height": 800})
    viewer.open("Concepts")
    for part in page.locator(".tabs a, header input, header select").all():
        expect(part).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_progress_and_errors_use_the_words_of_the_page(blank, server):
    page = blank.page
    job = {"id": "1", "project": "example", "state": "running", "progress": 0.5, "notes": []}
    job |= {"message": "advice: split", "error": None}
    page.route("**/runs*", lambda route: route.fulfill(json={"job": job}))
    page.route("**/jobs/1", lambda route: route.fulfill(json=job))
    page.goto(server.url + "#project=example&view=map")
    place = blank.surface.bounding_box()
    blank.control("Last year").select_option("2012")
    expect(page.locator(".working > span")).to_have_text("Working out the advice")
    assert blank.surface.bounding_box() == place
    job |= {
        "state": "failed",
        "error": "Lower cooccurrence.min_occurrences, or give --year-column.",
    }
    expect(page.get_by_role("alert")).to_contain_text("“min_occurrences” of “cooccurrence”")
    expect(page.get_by_role("alert")).not_to_contain_text("--")
    expect(blank.control("Last year")).to_have_value("0")
