"""One small thesaurus in every format that is not RDF, and the formats that are only named."""

import json

import openpyxl
import pytest
from support.samples import EX, links, warnings_of, write
from support.thesauri import AUTHORITIES, JSKOS, TAGGED, as_marc, as_marc_text, as_marcxml

import graphsvc


def assert_boats(project, language=""):
    thesaurus = project.graph.thesaurus
    assert sorted(project.graph.labels) == ["Boats", "Canoes", "Ferries", "Harbours"]
    assert links(project) == {("Canoes", "Boats"), ("Ferries", "Boats")}
    assert list(map(set, links(project, "related"))) == [{"Boats", "Harbours"}]
    assert ("alt", language, "Vessels") in thesaurus.labels.of(project.graph.find("Boats"))
    assert not thesaurus.undeclared.any()


def notes_of(project, label):
    rows = project.graph.thesaurus.notes.of(project.graph.find(label))
    return {kind: text for kind, _, text in rows}


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(folder / "boats.xlsx")
    return folder / "boats.xlsx"


@pytest.mark.parametrize("layout", TAGGED)
def test_tagged_text(tmp_path, layout):
    project = graphsvc.load(write(tmp_path, "boats.txt", TAGGED[layout]))
    assert_boats(project)
    if "Small craft" in TAGGED[layout]:
        assert notes_of(project, "Boats")["scope"] == "Small craft of any kind"


def test_tags_that_are_not_used_are_named(tmp_path):
    project = graphsvc.load(write(tmp_path, "boats.txt", TAGGED["MultiTes"]))
    assert "tags not used: 'TNR' (line 10)" in warnings_of(project)


def test_numbered_tags_climb_the_hierarchy(tmp_path):
    text = "Kayaks\n  BT1 Canoes\n    BT2 Boats\nVans\n  BT1 Cars\n"
    found = links(graphsvc.load(write(tmp_path, "terms.txt", text)))
    assert found == {("Kayaks", "Canoes"), ("Canoes", "Boats"), ("Vans", "Cars")}


def test_tematres_systematic_list(tmp_path):
    text = f"Title: Sea\r\nURI: {EX}\r\n{'_' * 74}\r\nBoats\r\n .\tCanoes\r\n .\t .\tKayaks\r\n"
    found = links(graphsvc.load(write(tmp_path, "sea.txt", text)))
    assert found == {("Canoes", "Boats"), ("Kayaks", "Canoes")}


@pytest.mark.parametrize(
    "text",
    [
        "".join(json.dumps(record) + "\n" for record in JSKOS),
        json.dumps(JSKOS, indent=1),
        json.dumps(
            {"@context": "https://gbv.github.io/jskos/context.json", "uri": EX, "concepts": JSKOS}
        ),
        json.dumps([JSKOS[0] | {"narrower": [*JSKOS[1:3], None]}, JSKOS[3]]),
    ],
    ids=["lines", "array", "scheme", "nested"],
)
def test_jskos(tmp_path, text):
    project = graphsvc.load(write(tmp_path, "boats.json", text))
    assert_boats(project, "en")
    assert notes_of(project, "Canoes") == {"notation": "1.1"}


@pytest.mark.parametrize("written", [as_marc, as_marcxml, as_marc_text])
def test_marc_authorities(tmp_path, written):
    project = graphsvc.load(write(tmp_path, "authorities", written(AUTHORITIES)))
    assert_boats(project, "en")
    assert project.graph.uris[project.graph.find("Boats")].endswith("/subjects/sh85000001")
    assert notes_of(project, "Boats")["scope"] == "Small craft of any kind"
    assert warnings_of(project) == ""


def test_marc_subdivisions_successors_and_missing_records(tmp_path):
    records = [
        ["150 $aBoats$zNorway", "550 $wg$aBoats", "550 $wr$iMaker:$aWrights"],
        ["LDR d", "150 $aSkiffs", "682 $iReplaced by$aBoats--Norway"],
    ]
    project = graphsvc.load(write(tmp_path, "a.mrc", as_marc(records)))
    thesaurus, find = project.graph.thesaurus, project.graph.find
    assert links(project) == {("Boats--Norway", "Boats")}
    assert thesaurus.replaced_by.tolist() == [
        [thesaurus.names.index("Skiffs"), find("Boats--Norway")]
    ]
    assert "without a record, added: 'Boats'" in warnings_of(project)
    assert "left unlinked: 'Wrights'" in warnings_of(project)


SKOS_PLAY = [
    ["ConceptScheme URI", EX + "sea"],
    ["PREFIX", "ex", EX],
    ["dct:title@en", "The sea"],
    [],
    ["Identifier", "Name", "Synonyms", "Parent", "See also"],
    [
        "URI",
        "skos:prefLabel@en",
        'skos:altLabel@en(separator=",")',
        "skos:broader(lookupColumn=skos:prefLabel)",
        "^skos:related",
    ],
    ["ex:1", "Boats", "Vessels, Craft"],
    ["ex:2", "Canoes", None, "Boats"],
    ["_:three", "Ferries", None, "Boats"],
    [EX + "4", "Harbours", None, None, "ex:1"],
]


def test_skos_play(tmp_path):
    project = graphsvc.load(workbook(tmp_path, Help=[["Fill in the next sheet"]], Sea=SKOS_PLAY))
    assert_boats(project, "en")
    assert (project.graph.thesaurus.title, warnings_of(project)) == ("The sea", "")


def test_skos_play_links_by_a_label_as_it_looks(tmp_path):
    rows = [
        ["ConceptScheme URI", EX],
        ["URI", "skos:prefLabel@en", "skos:broader"],
        [EX + "1", "Small boats"],
        [EX + "2", "Canoes", "Small\xa0boats"],
        [EX + "3", "Rafts", "Smal boats"],
    ]
    project = graphsvc.load(workbook(tmp_path, Boats=rows))
    assert links(project) == {("Canoes", "Small boats")}
    assert "skipped 1 link to no row and no URI: 'Smal boats' (line 5)" in warnings_of(project)


def test_skos_play_with_a_prefix_that_is_not_declared(tmp_path):
    with pytest.raises(graphsvc.InputError, match=r"line 11: 'xe:5' .* Declare the prefix 'xe'"):
        graphsvc.load(workbook(tmp_path, Sea=[*SKOS_PLAY, ["xe:5", "Tides"]]))


def test_vocexcel(tmp_path):
    header = ["Concept IRI*", "Preferred Label*", "Preferred Label Language Code", "Definition*"]
    file = workbook(
        tmp_path,
        Concept_Scheme=[["Concept Scheme"], ["Vocabulary IRI*", EX + "sea"], ["Title*", "The sea"]],
        Concepts=[
            ["Concepts*"],
            [*header, "Alternate Labels", "Children IRIs"],
            ["ex:1", "Boats", "en", "Small craft", "Vessels, Craft", f"ex:2,\n{EX}3"],
            ["ex:1", "Boote", "de"],
            *([f"ex:{n}", text] for n, text in enumerate(["Canoes", "Ferries", "Harbours"], 2)),
        ],
        Additional_Concept_Features=[["Concept IRI*", "Related"], ["ex:4", "ex:1"]],
        Collections=[
            ["Collection IRI", "Preferred Label", "Member IRIs"],
            ["ex:paddled", "Paddled", "ex:2"],
        ],
        Prefix_Sheet=[["Prefix", "Namespace"], ["ex", EX]],
    )
    project = graphsvc.load(file)
    assert_boats(project, "en")
    assert ("pref", "de", "Boote") in project.graph.thesaurus.labels.of(0)
    groups = {group.label: len(group.members) for group in project.graph.thesaurus.groups}
    assert groups == {"The sea": 4, "Paddled": 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("format-version: 1.2\n\n[Term]\nid: GO:1\nname: cell\n", "an OBO ontology.*robot convert"),
        ("[Term]\nid: GO:1\nname: cell\nis_a: GO:2\n", "an OBO ontology"),
        ('{\n "graphs" : [ {"nodes": []} ]}', "OBO Graphs JSON"),
        (f'<?xml version="1.0"?>\n<Ontology ontologyIRI="{EX}"/>', "OWL/XML.*Protégé"),
        (f"Prefix(:=<{EX}>)\nOntology(<{EX}>)", "functional syntax"),
        (f"Prefix: : <{EX}>\nClass: Boat", "Manchester syntax"),
        ("<Zthes><term/></Zthes>", "Zthes.*Export it as SKOS"),
        ("<THESAURUS>\n<CONCEPT><DESCRIPTOR/></CONCEPT></THESAURUS>", "MultiTes's XML"),
        ("*NEWRECORD\nRECTYPE = D\nMH = Calcimycin\n", "MeSH"),
        (b"%PDF-1.7\n\xe2\xe3", "a PDF document"),
        (as_marc([["LDR  a", "245 $aA book"]]), r"bibliographic records.*corpus \(-c\)"),
        (as_marc([["LDR  w", "153 $a003"]]), "classification records.*mc2skos"),
    ],
    ids=range(12),
)
def test_a_known_format_is_named(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(write(tmp_path, "terms", content))
