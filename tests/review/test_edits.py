"""What each edit adds and removes. What is expected follows from SKOS and the file's habits."""

import re

import pytest
import rdflib
from support.random_editing import parsed
from support.samples import EX, FINANCE, turtle

import graphsvc

XL = "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .\n"
TREES = """
:s a skos:ConceptScheme ; skos:hasTopConcept :c01 .
:c01 a skos:Concept ; skos:prefLabel "Trees"@en ; skos:inScheme :s ; skos:topConceptOf :s ;
    skos:narrower :c02, :c03 .
:c02 a skos:Concept, :Term ; skos:prefLabel "Oaks"@en ; skos:altLabel "Quercus"@la ;
    skos:inScheme :s ; skos:broader :c01 ; skos:narrower :c04 ; skos:related :c05 .
:c03 a skos:Concept, :Term ; skos:prefLabel "Beeches"@en ; skos:inScheme :s ; skos:broader :c01 .
:c04 a skos:Concept ; skos:prefLabel "Cork oaks"@en ; skos:inScheme :s ; skos:broader :c02 .
:c05 a skos:Concept ; skos:prefLabel "Acorns"@en ; skos:inScheme :s ; skos:related :c02 .
"""


@pytest.fixture
def edited(tmp_path):
    def edited(body, edit, name="thesaurus.ttl", **parts):
        project = graphsvc.load(source := turtle(tmp_path, body, name))
        project.propose(edit, **parts)
        return changes(project, source)

    return edited


def changes(project, source):
    """Such as "+c04 broader c03": each address by its last part."""

    def short(file):
        return {re.sub(r"<[^>]*[/#]([^>]*)>", r"\1", str(quad)) for quad in parsed(file)}

    project.export(corrected := source.with_name("corrected.trig"), format="corrected")
    before, after = short(source), short(corrected)
    return {f"+{each}" for each in after - before} | {f"-{each}" for each in before - after}


def test_a_link_has_its_inverse_only_where_the_file_states_inverses(edited):
    parts = {"concept": "Cork oaks", "parent": "Beeches"}
    assert edited(TREES, "move", **parts) == {
        *("-c04 broader c02", "-c02 narrower c04", "+c04 broader c03", "+c03 narrower c04")
    }
    assert edited(FINANCE, "move", concept="Banks, central", parent="Finance") == {
        *("-central broader banks", "+central broader finance")
    }


def test_a_new_concept_takes_after_its_siblings(edited):
    assert edited(TREES, "add", label="Elms", parent="Trees") == {
        *("+c06 type Concept", "+c06 type Term", '+c06 prefLabel "Elms"@en', "+c06 inScheme s"),
        *("+c06 broader c01", "+c01 narrower c06"),
    }


def test_a_top_concept_that_gets_a_parent_is_one_no_longer(edited):
    plants = ':c00 a skos:Concept ; skos:prefLabel "Plants"@en .'
    assert edited(TREES + plants, "move", concept="Trees", parent="Plants") == {
        *("-s hasTopConcept c01", "-c01 topConceptOf s", "+c01 broader c00", "+c00 narrower c01")
    }


def test_a_new_preferred_label_keeps_the_old_as_an_alternative(edited):
    assert edited(TREES, "label", concept="Oaks", label="Oak trees", kind="pref") == {
        *('-c02 prefLabel "Oaks"@en', '+c02 altLabel "Oaks"@en', '+c02 prefLabel "Oak trees"@en')
    }


def test_a_label_of_a_skos_xl_thesaurus_is_a_resource(edited):
    body = ':c a skos:Concept ; xl:prefLabel :l . :l a xl:Label ; xl:literalForm "Oaks"@en .'
    found = edited(XL + body, "label", concept="Oaks", label="Quercus")
    assert {re.sub(r"xl_en_\w+", "new", each) for each in found} == {
        *("+c altLabel new", "+new type Label", '+new literalForm "Quercus"@en')
    }


def test_a_statement_joins_the_graph_of_its_like(edited):
    body = """
    :labels { :a a skos:Concept ; skos:prefLabel "A"@en .
        :b a skos:Concept ; skos:prefLabel "B"@en . :c a skos:Concept ; skos:prefLabel "C"@en . }
    :links { :b skos:broader :a . :c skos:broader :a . }"""
    assert edited(body, "move", "thesaurus.trig", concept="C", parent="B") == {
        *("-c broader a links", "+c broader b links")
    }
    assert "+d broader b links" in edited(body, "add", "thesaurus.trig", label="D", parent="B")


def test_an_ontology_gets_subclasses(edited):
    body = (
        ':A a owl:Class ; rdfs:label "A" . :B a owl:Class ; rdfs:label "B" ; rdfs:subClassOf :A .'
    )
    assert edited(body, "add", label="New kind", parent="A", uri=EX + "N") == {
        *("+N type Class", '+N label "New kind"', "+N subClassOf A")
    }


def test_retiring_carries_labels_children_and_links_over_and_deletes_no_text(edited):
    assert edited(TREES, "retire", concept="Oaks", successor="Beeches") == {
        *('+c02 deprecated "true"^^boolean', "+c02 isReplacedBy c03"),
        *('+c03 altLabel "Oaks"@en', '+c03 altLabel "Quercus"@la'),
        *("-c02 broader c01", "-c01 narrower c02"),
        *("-c02 narrower c04", "-c04 broader c02", "+c03 narrower c04", "+c04 broader c03"),
        *("-c02 related c05", "-c05 related c02", "+c03 related c05", "+c05 related c03"),
    }


@pytest.mark.parametrize(
    ("edit", "parts", "conflict"),
    [
        ("move", {"concept": "Trees", "parent": "Cork oaks"}, "under itself, by way of"),
        (
            "link",
            {"concept": "Cork oaks", "relation": "related", "target": "Trees"},
            "both related",
        ),
        ("link", {"concept": "Oaks", "relation": "related", "target": "Oaks"}, "linked to itself"),
        ("label", {"concept": "Oaks", "label": "Oaks"}, "is the preferred label"),
        ("add", {"label": "oaks", "parent": "Trees"}, "like that already"),
        ("retire", {"concept": "Oaks", "successor": "Oaks"}, "its own successor"),
    ],
)
def test_an_edit_that_would_make_an_error_is_refused(tmp_path, edit, parts, conflict):
    project = graphsvc.load(source := turtle(tmp_path, TREES))
    with pytest.raises(graphsvc.Conflict, match=conflict):
        project.propose(edit, **parts)
    assert project.history() == []
    assert changes(project, source) == set()


def test_a_contradiction_names_the_accepted_decision(tmp_path):
    project = graphsvc.load(turtle(tmp_path, TREES))
    key = project.propose("move", concept="Cork oaks", parent="Beeches")["decided"][0]["key"]
    for parts in ({"concept": "Cork oaks", "parent": "Trees"}, {"concept": "Beeches"}):
        with pytest.raises(graphsvc.Conflict, match=key):
            project.propose("move", **{"parent": "Cork oaks"} | parts)


def test_rewording_a_skos_xl_label_contradicts_its_acceptance(tmp_path):
    body = ':c a skos:Concept ; xl:prefLabel :l . :l xl:literalForm "Oaks"@en .'
    project = graphsvc.load(turtle(tmp_path, XL + body))
    project.propose("label", concept="Oaks", label="Quercus")
    with pytest.raises(graphsvc.Conflict, match="contradicts"):
        project.propose("label", concept="Oaks", label="Querci", old="Quercus")


def test_a_decision_that_another_rests_on_is_not_reopened(tmp_path):
    project = graphsvc.load(turtle(tmp_path, TREES))
    first = project.propose("add", label="Elms", parent="Trees")["decided"][0]["key"]
    second = project.propose("add", label="Wych elms", parent="Elms")["decided"][0]["key"]
    with pytest.raises(graphsvc.Conflict, match=f"{second}.*Reopen that one first"):
        project.decide("open", first)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("concept7 concept12 concept9", "concept13"),
        ("0001 0002 0019", "0020"),
        ("oak-trees fir-trees elms", "wych-elms"),
        ("OakTrees FirTrees Elms", "WychElms"),
        ("c_8fa2c91b c_00d1e7a3 c_7b11fe20", "c_[0-9a-f]{8}"),
        ("123e4567-e89b-12d3-a456-426614174000", "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    ],
)
def test_a_new_address_follows_the_pattern(edited, names, expected):
    body = "".join(
        f'<{EX}{name}> a skos:Concept ; skos:prefLabel "Tree {number}"@en .'
        for number, name in enumerate(names.split())
    )
    (address,) = {each.split()[0] for each in edited(body, "add", label="Wych elms")}
    assert re.fullmatch(expected, address[1:])


def test_an_address_is_never_given_twice_and_a_pattern_lasts(tmp_path):
    project = graphsvc.load(turtle(tmp_path, TREES))

    def added(label, **parts):
        project.propose("add", label=label, parent="Trees", **parts)
        return project.review(state="accepted")["findings"][-1]["made"]["uri"]

    assert added("Elms") == EX + "c06"
    project.undo()
    assert added("Limes") == EX + "c07"
    assert added("Elms") == EX + "c06"
    assert added("Firs", uri="urn:tree:{n:3}") == "urn:tree:001"
    assert added("Yews") == "urn:tree:002"
    with pytest.raises(graphsvc.InputError, match="is taken"):
        added("Pines", uri=EX + "c02")


def test_the_corrected_file_keeps_prefixes_and_the_source_is_untouched(tmp_path):
    source = turtle(tmp_path, "@prefix mine: <urn:mine:> .\n" + TREES + ":c01 mine:code 7 .")
    before, project = source.read_bytes(), graphsvc.load(source)
    project.propose("label", concept="Trees", label="Woody plants")
    project.export(tmp_path / "new.ttl", format="corrected")
    assert "mine:code 7" in (tmp_path / "new.ttl").read_text()
    with pytest.raises(graphsvc.GraphsvcError):
        project.export(source, format="corrected")
    assert source.read_bytes() == before


@pytest.mark.parametrize("ending", ["ttl", "rdf"])
def test_relative_addresses_stay_relative(tmp_path, ending, caplog):
    project = graphsvc.load(turtle(tmp_path, '<#1> a skos:Concept ; skos:prefLabel "Oaks"@en .'))
    project.propose("add", label="Cork oaks", parent="Oaks")
    project.export(corrected := tmp_path / f"new.{ending}", format="corrected")
    theirs = rdflib.Graph().parse(corrected, publicID=EX + "trees")
    assert {str(subject) for subject in theirs.subjects()} == {EX + "trees#1", EX + "trees#2"}
    project.export(update := tmp_path / "update.ru")
    assert "BASE line" in caplog.text
    (store := rdflib.Graph()).update(update.read_text().replace("file:///thesaurus", EX + "trees"))
    assert set(store) < set(theirs) and len(store) > 0


@pytest.mark.parametrize(
    ("kind", "fault", "expected"),
    [
        ("cycles", ":c01 skos:broader :c04 .", {"-c01 broader c04"}),
        ("hierarchical-redundancy", ":c04 skos:broader :c01 .", {"-c04 broader c01"}),
        ("relation-clashes", ":c04 skos:related :c01 .", {"-c04 related c01"}),
        ("reflexive-relations", ":c03 skos:related :c03 .", {"-c03 related c03"}),
        ("one-way-relations", ":c03 skos:related :c05 .", {"+c05 related c03"}),
        ("disjoint-labels", ':c03 skos:altLabel "Beeches"@en .', {'-c03 altLabel "Beeches"@en'}),
        ("overlapping-labels", ':c03 skos:altLabel "Oaks"@en .', {'-c03 altLabel "Oaks"@en'}),
    ],
)
def test_accepting_a_check_mends_its_fault(tmp_path, kind, fault, expected):
    project = graphsvc.load(source := turtle(tmp_path, TREES + fault))
    project.run("quality")
    assert project.decide("accept", kind)["refused"] == []
    assert changes(project, source) == expected


def test_another_link_of_a_cycle_can_be_chosen(tmp_path):
    project = graphsvc.load(source := turtle(tmp_path, TREES + ":c01 skos:broader :c04 ."))
    project.run("quality")
    (finding,) = project.review("cycles")["findings"]
    assert len(finding["remedies"]) == 3
    project.decide("accept", finding["key"], choose={"remedy": 3})
    assert {"-c04 broader c02", "-c02 narrower c04"} <= changes(project, source)


def test_a_new_concept_joins_the_groups_of_its_family(edited):
    groups = """
    :botany a skos:Collection ; skos:member :c01, :c02, :c03 .
    :revised a skos:Collection ; skos:member :c02, :c03 .
    :tops a skos:Collection ; skos:member :c01 ."""
    changed = edited(TREES + groups, "add", label="Elms", parent="Trees")
    assert [each for each in changed if "member" in each] == ["+botany member c06"]


def test_namesakes_are_told_apart_in_words(tmp_path):
    twin = ':c06 a skos:Concept ; skos:prefLabel "Oaks"@en .'
    project = graphsvc.load(turtle(tmp_path, TREES + twin))
    project.propose("retire", concept=EX + "c06", successor=EX + "c02")
    assert (
        project.review("proposal")["findings"][0]["change"]
        == "Retire 'Oaks [c06]' into 'Oaks [c02]'"
    )


def test_a_late_successor_gets_the_title_and_shows_in_the_release(tmp_path):
    old = ':c09 a skos:Concept ; owl:deprecated true ; rdfs:label "Holm oaks"@en .'
    project = graphsvc.load(source := turtle(tmp_path, TREES + old))
    project.propose("retire", concept=EX + "c09", successor="Oaks")
    assert changes(project, source) == {"+c09 isReplacedBy c02", '+c02 altLabel "Holm oaks"@en'}
    project.load(tmp_path / "corrected.trig", replace_thesaurus=True)
    examples = [each["examples"] for each in project.review()["release"]["changes"]]
    assert examples == [["Oaks: gained 'Holm oaks'"], ["Holm oaks: replaced by 'Oaks'"]]
