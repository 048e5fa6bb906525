import pytest
from support.samples import FINANCE, indexed, json_lines, turtle

import graphsvc

FAULTS = ':central skos:related :finance . :cafe skos:altLabel "Lenders"@en .'


@pytest.fixture
def project(tmp_path):
    records = [
        {"id": "1", "title": "On mortgages", "keywords": ["Banks", "Mortgages"]},
        {"id": "2", "title": "Tea", "keywords": ["Café prices"]},
    ]
    files = turtle(tmp_path, FINANCE + FAULTS), json_lines(tmp_path, records)
    project = graphsvc.load(*files, folder=tmp_path / "project", match=True)
    project.run("quality")
    for file in files:
        file.unlink()
    return project


def release(project, body):
    project.load(turtle(project.folder.parent, body, "next.ttl"), replace_thesaurus=True)
    return graphsvc.Project(project.folder)


def states(project, kind):
    return [finding["state"] for finding in project.review(kind)["findings"]]


def test_decisions_outlast_a_release_that_does_not_hold_them(project):
    project.decide("accept", "relation-clashes")
    project.decide("reject", "overlapping-labels", note="Meant so")
    project = release(project, FINANCE + FAULTS + ':finance skos:altLabel "Money"@en .')
    assert states(project, "relation-clashes") == ["accepted"]
    (rejected,) = project.review(state="rejected")["findings"]
    assert (rejected["kind"], rejected["note"]) == ("overlapping-labels", "Meant so")


def test_a_fault_that_the_editors_mended_in_their_own_way_is_done(project):
    project.decide("accept", "relation-clashes")
    project = release(project, FINANCE.replace("; skos:broader :banks", "") + FAULTS)
    assert states(project, "relation-clashes") == ["done"]


def test_a_concept_added_under_the_editors_address_is_done(project):
    project.propose("add", label="Mortgages", parent="Banks")
    project.propose("label", concept="Mortgages", label="Home loans")
    theirs = ':m9 a skos:Concept ; skos:prefLabel "Mortgages"@en ; skos:broader :banks .'
    project = release(project, FINANCE + theirs)
    assert states(project, "proposal") == ["done", "accepted"]
    project.export(update := project.folder / "update.ru")
    assert '/m9> <http://www.w3.org/2004/02/skos/core#altLabel> "Home loans"' in update.read_text()


def test_an_edit_that_the_release_forbids_is_left_out_and_explained(project, caplog):
    project.propose("unlink", concept="Café prices", relation="related", target="Banks")
    project.propose("move", concept="Café prices", parent="Banks, central")
    project = release(project, FINANCE.replace("skos:related :banks", "skos:narrower :banks"))
    assert "cycle" in project.review("proposal")["findings"][1]["conflict"]
    project.export(project.folder / "update.ru")
    assert "Left out 1 accepted edit" in caplog.text


def test_documents_are_matched_again_and_the_changes_listed(project):
    new = ':m a skos:Concept ; skos:prefLabel "Mortgages"@en ; skos:related :m .'
    project = release(project, FINANCE + new)
    assert indexed(project, "corpus")[0] == {"Banks", "Mortgages"}
    assert indexed(project, "corpus:matched")[0] == {"Mortgages"}
    summary = project.review()["release"]
    assert {each["kind"]: each["count"] for each in summary["changes"]}["added"] == 1
    assert summary["sets"][0] == {"set": "corpus", "before": 2, "after": 3}
    findings = {each["kind"]: (each["new"], each["gone"]) for each in summary["findings"]}
    assert (findings["reflexive-relations"], findings["relation-clashes"]) == ((1, 0), (0, 1))


def test_removing_a_corpus_keeps_the_decisions(project):
    project.decide("later", "relation-clashes")
    project.load(remove_corpus=["corpus"])
    assert project.graph.sets == {}
    assert states(graphsvc.Project(project.folder), "relation-clashes") == ["later"]
