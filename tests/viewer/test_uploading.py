"""The upload form shows how it reads the files, and takes corrections."""

from playwright.sync_api import expect
from support.samples import HOSTILE, turtle, write

ROWS = "One,Banks;Finance,Usurers\nTwo,Finance;Café prices,Usurers\n" * 4


def choose(page, **files):
    for role, file in files.items():
        page.locator(f"[name={role}]").set_input_files(file)


def test_a_column_is_corrected_before_the_analysis(blank, server, tmp_path):
    page = blank.page
    page.goto(server.url)
    papers = write(tmp_path, "corrected.csv", f"Title,{HOSTILE[0]},Keywords\n{ROWS}")
    choose(page, corpus=papers)
    rows = page.get_by_role("group", name="First rows of corrected.csv")
    expect(rows.get_by_role("cell", name="Banks;Finance").first).to_be_visible()
    expect(blank.control("Use of Title")).to_have_value("Title")
    expect(blank.control("Use of Keywords")).to_have_value("Keywords")
    blank.control(f"Use of {HOSTILE[0]}").select_option("Keywords")
    expect(page.locator(".previews")).to_have_attribute("aria-busy", "false")
    blank.control("Use of Keywords").select_option("Not used")
    assert page.locator("#app img").count() == 0
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    blank.button("Analyse").click()
    expect(page.get_by_text("8 documents use 3 of 3 concepts, 16 times in all")).to_be_visible()


def test_swapped_files_are_put_right(blank, server, tmp_path):
    page = blank.page
    page.goto(server.url)
    papers = write(tmp_path, "papers.csv", f"Title,Keywords,Other\n{ROWS}")
    choose(page, thesaurus=papers, corpus=turtle(tmp_path))
    expect(page.locator(".misplaced")).to_contain_text("thesaurus.ttl seems to be a thesaurus")
    blank.button("Swap them").click()
    expect(page.get_by_role("region", name="thesaurus.ttl")).to_contain_text("5 concepts")
    expect(page.get_by_role("region", name="papers.csv")).to_contain_text("8 documents")
    expect(page.locator(".misplaced")).to_have_count(0)


def test_messages_speak_of_the_form(blank, server, tmp_path):
    page = blank.page
    page.goto(server.url)
    choose(page, corpus=write(tmp_path, "a.csv", "x,y\n1,2\n"))
    fault = page.locator(".faulty")
    expect(fault).to_contain_text("See the menu above a column")
    expect(fault).not_to_contain_text("--")
    blank.button("Remove a.csv").click()
    choose(page, network=write(tmp_path, "nodes.csv", "id,label\n1,Boats\n2,Tides\n"))
    expect(fault).to_contain_text("it lists nodes, and no edges")
    expect(fault).not_to_contain_text("--")
