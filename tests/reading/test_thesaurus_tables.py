import openpyxl
import pytest
from support.samples import EX, links, warnings_of, write

import graphsvc

CHAIN = {("Cars", "Vehicles"), ("Vans", "Cars")}
LAYOUTS = {
    "URIs and ids": f"id,term,term_uri,BT\n1,Vehicles,{EX}a,\n2,Cars,{EX}b,1\n3,Vans,{EX}c,{EX}b",
    "old labels": "label,label_old,broader\nVehicles,a,\nCars,b,Vehicles\nVans,c,Cars",
    "numbers": "Term,Term no,BT\nVehicles,1,\nCars,2,1\nVans,3,Cars",
    "a translation": "label,label_de,broader\nVehicles,a,\nCars,b,Vehicles\nVans,c,Cars",
    "capital tags": "id,Label_EN,Label_DE,broader\n1,Vehicles,a,\n2,Cars,b,1\n3,Vans,c,2",
    "top terms": "Term,BT,Top Term\nVehicles,,Yes\nCars,Vehicles,No\nVans,Cars,No",
    "levels in two languages": "L1 (en),L2 (en),L3 (en),L1 (de),L2 (de),L3 (de)\n"
    "Vehicles,Cars,Vans,a,b,c",
    "levels with gaps": "Level 1,Level 2,Level 3\nVehicles,NA,-\nVehicles,Cars,Vans",
    "ids from pandas": "id,name,parent_id\n1,Vehicles,0\n2,Cars,1.0\n3,Vans,2.0",
    "numbered columns": "Term,BT1,BT2\nVehicles,,\nCars,Vehicles,\nVans,,Cars",
    "lead-in terms": "Term,USE,BT\nAutos,Cars,\nVehicles,,\nCars,,Vehicles\nVans,,Cars",
    "a row for each relation": "Term,Relation,Related Term\nCars,BT,Vehicles\nCars,UF,Autos\n"
    "Cars,NT,Vans",
    "continued rows": "Term,BT,NT\nCars,Vehicles,\n,,Vans",
    "tabs": "Vehicles\n\tCars\n\t\tVans\n",
    "bullets": "- Vehicles\n  - Cars\n    - Vans\n",
}


def loaded(tmp_path, table, **options):
    return graphsvc.load(write(tmp_path, "terms.csv", table), **options)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout(tmp_path, layout):
    project = loaded(tmp_path, LAYOUTS[layout])
    assert links(project) == CHAIN
    assert sorted(project.graph.labels) == ["Cars", "Vans", "Vehicles"]
    if "Autos" in LAYOUTS[layout]:
        assert project.graph.labels[project.graph.find("Autos")] == "Cars"


FERRIES = {("Canoes", "Boats"), ("Ferries", "Boats"), ("Car ferries", "Ferries")}
EXPORTS = {
    "children": "Concept IRI,Preferred Label,Definition,Alternate Labels,Children IRIs\n"
    f'{EX}1,Boats,Small craft,"Vessels, Watercraft","{EX}2, {EX}3"\n{EX}2,Canoes,Paddled,,\n'
    f"{EX}3,Ferries,Carry people,,{EX}4\n{EX}4,Car ferries,Carry cars,,\n",
    "parents": "Concept IRI,Preferred Label,Parent IRIs\nex:1,Boats,\nex:2,Canoes,ex:1 (Boats)\n"
    "ex:3,Ferries,ex:1 (Boats)\nex:4,Car ferries,ex:3 (Ferries)\n",
    "relation rows": "term_id,term,type_relation,term_id2,term2\n10,Boats,NT,11,Canoes\n"
    "10,Boats,NT,12,Ferries\n12,Ferries,NT,13,Car ferries\n10,Boats,UF,14,Vessels\n",
    "numbered relations": "ID,Termo,Tipo,Outro\n1,Boats,TE,Canoes\n2,Boats,TE,Ferries\n"
    "3,Ferries,TE,Car ferries\n4,Ferries,TG,Boats\n5,Boats,UP,Vessels\n",
    "no header": "Boats,NT,Canoes\nBoats,NT,Ferries\nCar ferries,BT,Ferries\nBoats,UF,Vessels\n",
    "relations backwards": "term2,term_id2,type_relation,term,term_id\nCanoes,11,NT,Boats,10\n"
    "Ferries,12,NT,Boats,10\nCar ferries,13,NT,Ferries,12\n",
    "NASA": "Key UID,Key Descriptor,Key Object Class,Relationship Type,Related UID,"
    "Related Descriptor\n1,Boats,T,NT,2,Canoes\n1,Boats,T,NT,3,Ferries\n"
    "4,Car ferries,T,BT,3,Ferries\n5,Vessels,T,Use,1,Boats\n",
    "pairs": "parent,child\nBoats,Canoes\nBoats,Ferries\nFerries,Car ferries\n",
    "BioPortal": "Class ID,Preferred Label,Synonyms,Obsolete,Parents\n"
    f"{EX}1,Boats,Vessels|Watercraft,false,http://www.w3.org/2002/07/owl#Thing\n"
    f"{EX}2,Canoes,,false,{EX}1\n{EX}3,Ferries,,false,{EX}1\n{EX}4,Car ferries,,false,{EX}3\n",
    "Opentheso": f"URI,skos:prefLabel@en,skos:altLabel@en,skos:narrower\n{EX}2,Canoes,,\n"
    f"{EX}1,Boats,Vessels##Watercraft,{EX}2##{EX}3\n{EX}3,Ferries,,{EX}4\n{EX}4,Car ferries,,\n",
    "PoolParty": "concept,concept,concept,altLabel\nBoats,,,Vessels\n,Canoes,,\n,Ferries,,\n"
    ",,Car ferries,\n",
    "ids of any name": "Schlüssel,Term,BT\nA,Boats,\nB,Canoes,A\nC,Ferries,A\nD,Car ferries,C\n",
    "a telling name": "id,label,is subclass of,depth\n1,Boats,,1\n2,Canoes,1,2\n3,Ferries,1,2\n"
    "4,Car ferries,3,3\n",
}


@pytest.mark.parametrize("export", EXPORTS)
def test_exports(tmp_path, export):
    project = loaded(tmp_path, EXPORTS[export])
    assert (len(project.graph), links(project)) == (4, FERRIES)
    rows = project.graph.thesaurus.labels.of(project.graph.find("Boats"))
    assert [text for kind, _, text in rows if kind == "alt"] == [
        label for label in ("Vessels", "Watercraft") if label in EXPORTS[export]
    ]


@pytest.mark.parametrize("cells", [("1", "1", "3"), ("Boats", "boats", "Ferries")])
@pytest.mark.parametrize("ids", ["id", "Tunnus"])
def test_a_column_of_links_needs_only_its_direction(tmp_path, ids, cells):
    table = ids + ",label,Yläkäsite\n1,Boats,\n2,Canoes,{}\n3,Ferries,{}\n4,Car ferries,{}".format(
        *cells
    )
    with pytest.raises(graphsvc.InputError, match=r"'Yläkäsite' links rows.*'Canoes' to 'Boats'"):
        loaded(tmp_path, table)
    assert links(loaded(tmp_path, table, broader_column="Yläkäsite")) == FERRIES
    assert links(loaded(tmp_path, table, narrower_column="3")) == {pair[::-1] for pair in FERRIES}
    assert not links(loaded(tmp_path, table, skip_thesaurus_column="Yläkäsite"))


@pytest.mark.parametrize("hits", ["2,3,1,", "4,3,2,1", "2,1,0,1"])
def test_counts_are_no_links(tmp_path, hits):
    rows = [f"{n},Term {n},{count}" for n, count in enumerate(hits.split(","), 1)]
    project = loaded(tmp_path, "\n".join(["Nr,Term,Hits", *rows]))
    assert "columns not used: 'Nr', 'Hits'" in warnings_of(project)


def test_links_that_run_both_ways_are_related(tmp_path):
    project = loaded(tmp_path, "Term,Katso\nBoats,Harbours\nHarbours,Boats\nTides,")
    assert (links(project), links(project, "related")) == (set(), {("Boats", "Harbours")})


def test_a_merged_cell_counts_in_each_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Broader", "Term"], ["Vehicles", "Cars"], [None, "Ships"], [None, "Plants"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "terms.xlsx")
    wanted = {("Cars", "Vehicles"), ("Ships", "Vehicles")}
    assert links(graphsvc.load(tmp_path / "terms.xlsx")) == wanted


def test_case_keeps_terms_apart_and_repeats_are_reported(tmp_path):
    project = loaded(tmp_path, "Term,BT\nAIDS,a\nAids,b\nMercury,a\nMercury,b\nHIV,AIDS")
    assert links(project) >= {("AIDS", "a"), ("Aids", "b"), ("HIV", "AIDS")}
    assert "1 label in several rows, each taken as one concept: 'Mercury'" in warnings_of(project)


@pytest.mark.parametrize(
    ("rows", "asked", "count"),
    [
        ("a,x,y\nb,x,y", None, 4),
        ("a,x,y\nb,x,y", "separate", 6),
        ("a,Other,\nb,Other,", None, 4),
        ("a,Other,\nb,Other,", "merge", 3),
    ],
)
def test_a_label_under_two_levels(tmp_path, rows, asked, count):
    project = loaded(tmp_path, "Level 1,Level 2,Level 3\n" + rows, repeated_labels=asked)
    assert len(project.graph) == count
    assert ("--repeated-labels" in warnings_of(project)) == (asked is None)


def test_an_id_settles_an_ambiguous_parent(tmp_path):
    table = "id,label,parent id,parent label\n1,Other,,\n2,Other,,\n3,Misc,2,Other"
    assert loaded(tmp_path, table).graph.thesaurus.broader.tolist() == [[2, 1]]


def test_deprecated_terms(tmp_path):
    table = "id,label,deprecated,replacedBy\n1,Dogs,false,\n2,Hounds,true,1\n3,Curs,x,"
    thesaurus = loaded(tmp_path, table).graph.thesaurus
    assert thesaurus.deprecated.tolist() == [False, True, True]
    assert thesaurus.replaced_by.tolist() == [[1, 0]]


@pytest.mark.parametrize(("last", "is_named"), [("Total,,12", True), ("Total,Boats,12", False)])
def test_a_row_of_totals_is_named(tmp_path, last, is_named):
    project = loaded(tmp_path, f"term,broader,uses\nBoats,,5\nCanoes,Boats,7\n{last}\n")
    assert "Total" in project.graph.labels
    assert warnings_of(project).count("line 4 looks like a row of totals") == is_named


@pytest.mark.parametrize(
    "name",
    ["Narrower than", "Is broader than", "isNarrower", "Unterbegriff von", "Enfant de", "ParentOf"],
)
def test_a_name_that_may_turn_the_link_round_settles_nothing(tmp_path, name):
    with pytest.raises(graphsvc.InputError, match="Say what the second is to the first"):
        loaded(tmp_path, f"Term,{name}\nVehicles,\nCars,Vehicles\nVans,Cars")


@pytest.mark.parametrize(
    ("name", "options"), [("Sits under", {"broader_column": "Sits under"}), ("Its parent", {})]
)
def test_a_top_term_is_no_parent(tmp_path, name, options):
    table = f"Term,Top term,{name}\nVehicles,,\nCars,Vehicles,Vehicles\nVans,Vehicles,Cars"
    assert links(loaded(tmp_path, table, **options)) == CHAIN


def test_a_column_of_synonyms_can_be_named(tmp_path):
    graph = loaded(tmp_path, "Term,Also\nCars,Autos\nVans,", synonym_column="Also").graph
    assert graph.labels[graph.find("Autos")] == "Cars"
