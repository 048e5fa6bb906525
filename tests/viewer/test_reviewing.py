"""The maintainer's loop in a real browser."""

import csv
import io

import pytest
from playwright.sync_api import expect
from support.browser import Viewer
from support.samples import FINANCE, HOSTILE, turtle, write
from support.server import Server

import graphsvc

FAULTS = """
:central skos:related :finance . :cafe skos:altLabel "Lenders"@en .
:tea a skos:Concept ; skos:prefLabel "Tea prices"@en ; skos:broader :cafe, :finance ."""


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    project = graphsvc.load(turtle(folder, FINANCE + FAULTS), folder=folder / "project")
    project.analyze(outputs=False)
    project.export(folder / "report.html")
    return folder


def go_to(viewer, part):
    viewer.open("Findings")
    viewer.page.get_by_role("navigation", name="Review").get_by_role("link", name=part).click()


def kinds(viewer):
    return viewer.page.get_by_role("list", name="Kinds of finding").get_by_role("listitem")


def open_kind(viewer, project, name):
    title = project.graph.findings[name].kind.title
    go_to(viewer, "All kinds")
    kinds(viewer).get_by_role("link", name=title, exact=True).press("Enter")
    card = viewer.page.get_by_role("region", name="Finding", exact=True)
    expect(card).to_be_focused()
    expect(card.get_by_label("Note", exact=True)).to_be_visible()
    return card


def counts(project, state):
    return {line["name"]: line["counts"][state] for line in project.review(state=state)["kinds"]}


def test_the_loop_on_uat(browser, data, tmp_path):
    project = graphsvc.load(data / "uat/uat.rdf", folder=tmp_path / "data/uat")
    project.run("quality")
    lines = project.review(state="done")["kinds"]
    assert [
        (each["name"], each["counts"]["open"]) for each in lines if each["level"] == "error"
    ] == [("relation-clashes", 2)]
    others = [line["name"] for line in lines if line["counts"]["open"] >= 6][:4]
    keys = dict(zip(["relation-clashes", *others], "aa aarala araala ara ala".split(), strict=True))

    with browser.new_context() as context:
        page = context.new_page()
        with Server(tmp_path / "data") as server:
            viewer = Viewer(page, server.url)
            page.goto(server.url + "#project=uat")
            for name, pressed in keys.items():
                card = open_kind(viewer, project, name)
                for key in pressed:
                    with page.expect_response("**/decisions") as answer:
                        page.keyboard.press(key)
                    assert answer.value.ok, answer.value.text()
                expect(card.get_by_role("status")).to_contain_text("Accepted")
            assert viewer.faults == []
        assert (len(keys), len(project.history())) == (5, 20)
        edits = [each for each in project.review(state="accepted")["findings"] if each["made"]]

        with Server(tmp_path / "data") as server:
            viewer = Viewer(page := context.new_page(), server.url)
            page.goto(server.url + "#project=uat")
            go_to(viewer, "Hand over")
            content = viewer.download(page.get_by_role("button", name="Corrected thesaurus"))
            go_to(viewer, "Next release")
            page.get_by_label("The next release").set_input_files(
                write(tmp_path, "new.rdf", content)
            )
            viewer.button("Replace the thesaurus").click()
            changed = page.get_by_role("region", name="What changed")
            expect(changed).to_contain_text(f"{len(edits)} are done", timeout=180_000)
            assert viewer.faults == []
    found = project.graph.findings.values()
    assert sum(len(each) for each in found if each.kind.level == "error") == 0
    done = {each["key"] for each in project.review(state="done")["findings"]}
    assert done == {each["key"] for each in edits} and len(done) > 5
    assert sum(counts(project, "rejected").values()) == "".join(keys.values()).count("r")


def test_decisions_outlast_a_reload_and_can_be_undone(viewer, shown):
    project, page = graphsvc.Project(shown / "project"), viewer.page
    go_to(viewer, "All kinds")
    expect(kinds(viewer).first).to_contain_text("Error")
    card = open_kind(viewer, project, "relation-clashes")
    page.keyboard.press("m")
    page.keyboard.type("a, r and l are text here")
    page.keyboard.press("Enter")
    page.keyboard.press("r")
    expect(card).to_contain_text("Rejected: ")
    page.reload()
    expect(card.get_by_label("Note", exact=True)).to_have_value("a, r and l are text here")
    expect(card.locator(".tag.rejected")).to_be_visible()
    go_to(viewer, "History")
    viewer.button("Undo").first.click()
    go_to(viewer, "All kinds")
    expect(kinds(viewer).first).to_contain_text("1 open")
    viewer.page.get_by_role("button", name="Mute").last.click()
    expect(kinds(viewer).last.get_by_role("button", name="Unmute")).to_be_visible()


def test_keys_reach_the_choice_and_a_note_outlasts_moving_on(viewer, shown):
    project, page = graphsvc.Project(shown / "project"), viewer.page
    card = open_kind(viewer, project, "overlapping-labels")
    page.keyboard.press("2")
    expect(card.get_by_role("radio").nth(1)).to_be_checked()
    page.keyboard.press("m")
    page.keyboard.type("Ask first")
    page.keyboard.press("Enter")
    page.keyboard.press("n")
    expect(card).to_contain_text("That was the last one")
    page.reload()
    expect(card.get_by_label("Note", exact=True)).to_have_value("Ask first")
    go_to(viewer, "History")
    viewer.button("Undo").first.click()
    expect(page.get_by_role("list", name="History").get_by_role("listitem").first).to_contain_text(
        "undone"
    )


def test_the_reports_sheet_brings_choices_proposals_and_notes_home(blank, server, shown):
    page, project = blank.page, graphsvc.Project(shown / "project").in_memory()
    page.on("dialog", lambda dialog: blank.faults.append(dialog.message))
    page.goto(server.report.as_uri())
    card = open_kind(blank, project, "overlapping-labels")
    card.get_by_role("radio").last.check()
    card.get_by_label("Note", exact=True).fill(HOSTILE[3] + HOSTILE[0])
    card.get_by_role("button", name="Accept").click()
    blank.search("Tea prices")
    blank.panel.get_by_text("Propose an edit").click()
    blank.panel.get_by_label("Label", exact=True).fill(HOSTILE[1])
    blank.button("Accept this edit").click()
    go_to(blank, "History")
    expect(page.get_by_role("list", name="History")).to_contain_text(HOSTILE[0])
    assert page.locator("#app :is(img, script)").count() == 0
    sheet = blank.download(blank.button("Save sheet (2)"))
    rows = list(csv.DictReader(io.StringIO(sheet.decode("utf-8-sig"))))
    assert rows[0]["note"].startswith("'=")

    page.goto(server.url + "#project=example")
    go_to(blank, "Hand over")
    page.get_by_label("Sheet of decisions").set_input_files(
        {"name": "decisions.csv", "mimeType": "text/csv", "buffer": sheet}
    )
    expect(page.get_by_text("Imported 2")).to_be_visible()
    accepted = graphsvc.Project(server.data / "example").review(state="accepted")["findings"]
    by_kind = {finding["kind"]: finding for finding in accepted}
    assert by_kind["overlapping-labels"]["choices"] == {"remedy": "2"}
    assert by_kind["overlapping-labels"]["note"] == HOSTILE[3] + HOSTILE[0]
    assert by_kind["proposal"]["made"]["label"] == HOSTILE[1]


def test_pasted_terms_are_placed_where_the_editor_chooses(blank, server):
    page = blank.page
    page.goto(server.url + "#project=example")
    go_to(blank, "Place new terms")
    page.get_by_label("New terms").fill("Savings banks\n")
    blank.button("Find places").click()
    card = page.get_by_role("region", name="Finding", exact=True)
    card.get_by_label("Parent", exact=True).select_option(label="Another concept…", timeout=120_000)
    card.get_by_label("Parent", exact=True).fill("Tea prices")
    page.keyboard.press("Enter")
    card.get_by_role("button", name="Accept").click()
    expect(card).to_contain_text(
        "Accepted: Add the concept 'Savings banks' (en) under 'Tea prices'"
    )


def test_a_refused_edit_names_its_conflict(blank, server):
    blank.page.goto(server.url + "#project=example")
    blank.search("Finance")
    blank.panel.get_by_text("Propose an edit").click()
    blank.panel.get_by_label("Edit", exact=True).select_option("Move it under")
    blank.panel.get_by_label("The other concept").fill("Banks, central")
    blank.page.keyboard.press("Enter")
    blank.button("Accept this edit").click()
    expect(blank.panel).to_contain_text("refused, as")
    assert "409" in blank.faults.pop()
