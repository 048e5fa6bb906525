"""What only the server offers."""

import io

import networkx as nx
from playwright.sync_api import expect
from support.samples import HOSTILE, hostile_files, turtle, write
from support.server import Server, until


def test_upload_run_and_download(blank, server, tmp_path):
    page, (thesaurus, corpus) = blank.page, hostile_files(tmp_path)
    page.goto(server.url)
    page.locator("[name=thesaurus]").set_input_files(thesaurus)
    page.locator("[name=corpus]").set_input_files(corpus)
    blank.button("Analyse").click()
    expect(blank.control("Progress")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_have_text(HOSTILE[1], timeout=120_000)
    expect(page.get_by_text("corpus, JSON Lines; 35 documents")).to_be_visible()

    blank.open("Run and download")
    blank.control("Plugin").select_option("lengths")
    blank.control("unit").select_option("words")
    blank.control("factor").fill("10")
    blank.button("Run").click()
    expect(page.get_by_text("Now: longest 30")).to_be_visible()
    exported = nx.read_graphml(
        io.BytesIO(blank.download(page.get_by_role("button", name="graphml")))
    )
    assert max(length for _, length in exported.nodes(data="length")) == 30
    assert blank.download(blank.button("PDF")).startswith(b"%PDF")
    blank.open("Map")
    assert blank.changes(lambda: blank.control("Colour by").select_option("length"))
    assert page.locator("#app img").count() == 0


def test_cluster_names_are_saved(blank, server):
    blank.page.goto(server.url + "#project=example&view=matrix")
    blank.button("Next").click()
    blank.control("Cluster name").fill("Kept")
    blank.button("Save names and sliders").click()
    until(
        lambda: (
            server.get("/projects/example/results/matrix").json()["result"]["overview"]["clusters"][
                0
            ]["label"]
            == "Kept"
        )
    )
    assert server.get("/projects/example/results/matrix").json()["params"]["max_distance"] is None
    blank.page.reload()
    blank.button("Next").click()
    expect(blank.control("Cluster name")).to_have_value("Kept")


def test_failed_and_empty_states(blank, server, tmp_path):
    page = blank.page
    page.goto(server.url)
    page.locator("[name=thesaurus]").set_input_files(write(tmp_path, "page.rdf", "<html></html>"))
    blank.button("Analyse").click()
    expect(page.get_by_role("alert")).to_contain_text("page.rdf, line 1: this is an HTML web page")
    page.locator("[name=thesaurus]").set_input_files(turtle(tmp_path, name="alone.ttl"))
    blank.button("Analyse").click()
    blank.open("Matrix")
    expect(page.get_by_text("Add a corpus under")).to_be_visible()
    page.get_by_role("link", name="graphsvc").click()
    page.on("dialog", lambda dialog: dialog.accept())
    blank.button("Delete alone").click()
    expect(blank.button("Delete alone")).to_be_hidden()


def test_a_first_corpus_completes_the_analysis_across_a_reload(blank, server, tmp_path):
    page = blank.page
    page.goto(server.url)
    page.locator("[name=thesaurus]").set_input_files(turtle(tmp_path, name="first.ttl"))
    blank.button("Analyse").click()
    expect(blank.button("Discard the project")).to_be_enabled()
    page.reload()
    blank.open("Run and download")
    blank.control("Corpus name").fill("papers")
    page.locator("[name=corpus]").set_input_files(write(tmp_path, "a.csv", "x,y\n1,2\n"))
    blank.button("Add corpus").click()
    expect(page.get_by_role("alert")).to_contain_text("Name one with “Keywords”")
    papers = "title,keywords\n" + "One,Banks;Finance\nTwo,Finance;Café prices\n" * 4
    page.locator("[name=corpus]").set_input_files(write(tmp_path, "b.csv", papers))
    blank.button("Add corpus").click()
    expect(page.get_by_text("Added the corpus “papers”")).to_be_visible()
    expect(blank.control("set").get_by_role("option", name="papers")).to_be_attached()
    assert {"ic", "matrix", "advice"} <= server.get("/projects/first").json()["results"].keys()


def test_a_token_is_asked_for(browser, tmp_path):
    with Server(tmp_path / "data", "--token", "secret") as guarded, browser.new_page() as page:
        page.goto(guarded.url)
        page.get_by_label("Token").fill("secret")
        page.keyboard.press("Enter")
        expect(page.get_by_text("See how your thesaurus is used")).to_be_visible()
