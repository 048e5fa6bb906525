import bz2
import gzip
import io
import lzma
import zipfile

import openpyxl
import pytest
import rdflib
from support.samples import EX, FINANCE, PREFIXES, links, turtle, warnings_of, write

import graphsvc

HIERARCHY = {("Banks", "Finance"), ("Banks, central", "Banks"), ("Café prices", "Finance")}
TURTLE = PREFIXES + FINANCE


def serialized(syntax):
    return rdflib.Graph().parse(data=TURTLE).serialize(format=syntax)


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("README.txt", "About this thesaurus")
        archive.writestr("data/thesaurus.ttl", content)
    return buffer.getvalue()


FORMS = {
    **{syntax: lambda syntax=syntax: serialized(syntax) for syntax in ("xml", "nt", "json-ld")},
    "trig": lambda: f"{PREFIXES} :graph {{ {FINANCE} }}",
    "nquads": lambda: serialized("nt").replace(" .\n", f" <{EX}graph> .\n"),
    "n3": lambda: TURTLE + ":banks = :same .",
    **{
        pack.__name__: lambda pack=pack: pack.compress(TURTLE.encode())
        for pack in (gzip, bz2, lzma)
    },
    "zip": lambda: zipped(TURTLE),
    **{
        name: lambda name=name: TURTLE.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "crlf": lambda: TURTLE.replace("\n", "\r\n"),
    "latin-1 xml": lambda: serialized("xml").replace("utf-8", "ISO-8859-1").encode("latin-1"),
    "utf-16 xml": lambda: serialized("xml").replace("utf-8", "UTF-16").encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_told_by_its_content(tmp_path, form):
    project = graphsvc.load(write(tmp_path, "download.dat", FORMS[form]()))
    assert links(project) == HIERARCHY
    assert links(project, "related") == {("Banks", "Café prices")}
    assert project.summary()["deprecated"] == 1


def test_rdflib_graph_and_several_files(tmp_path):
    more = turtle(tmp_path, ':loans skos:broader :banks ; skos:prefLabel "Loans"@en .', "more.ttl")
    project = graphsvc.load([rdflib.Graph().parse(data=TURTLE), more])
    assert links(project) == HIERARCHY | {("Loans", "Banks")}


def test_language_fallback_and_bad_tags(tmp_path):
    body = """:a a skos:Concept ; skos:prefLabel "Colour"@en-GB, "Farbe"@de .
    :b a skos:Concept ; skos:prefLabel "Plain", "Schlicht"@de .
    :c a skos:Concept ; skos:prefLabel "Center"@en_US, "Mitte"@de ; skos:note "say \\"x\\"@a_b" .
    :d a skos:Concept ; skos:prefLabel "Nur deutsch"@de .
    :e a skos:Concept .
    :f skos:prefLabel "Untyped"@en ."""
    project = graphsvc.load(turtle(tmp_path, body), language="en")
    assert project.graph.labels == ["Colour", "Plain", "Center", "Nur deutsch", "e", "Untyped"]
    assert "'en_US' is not valid" in warnings_of(project)
    assert "a_b" not in warnings_of(project)
    project.load(language="de")
    assert project.graph.labels[:3] == ["Farbe", "Schlicht", "Mitte"]


def test_invalid_iris_load_with_a_warning(tmp_path):
    project = graphsvc.load(turtle(tmp_path, f"<{EX}a b> skos:broader <{EX}c#d#e> ."))
    assert project.graph.uris == [f"{EX}a b", f"{EX}c#d#e"]
    assert "2 invalid IRIs" in warnings_of(project)
    assert rdflib.URIRef(f"{EX}a%20b") in set(project.to_rdflib().subjects())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PREFIXES + ":a a skos:Concept\n:b a skos:Concept .", "line 7: a full stop"),
        (TURTLE[:-20], "line 14: the file ends inside a statement"),
        (serialized("xml")[:400], r"line \d+: the XML ends too early"),
        (serialized("json-ld")[:400], r"line \d+: the JSON ends too early"),
        ("<!DOCTYPE html><html><title>404 Not Found</title>", "line 1: .*HTML.*404 Not Found"),
        (gzip.compress(TURTLE.encode())[:-30], "cut short"),
        ("", "empty"),
        (PREFIXES + ':a dct:title "A book" .', "no skos:Concept"),
    ],
    ids=range(8),
)
def test_broken_files_name_place_and_cause(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=r"^broken\.rdf.*" + message):
        graphsvc.load(write(tmp_path, "broken.rdf", content), folder=tmp_path / "project")
    assert not (tmp_path / "project").exists()


def test_cycles_lose_nothing_and_are_cut_alike(tmp_path):
    statements = [
        ":a skos:broader :b .",
        ":b skos:broader :c .",
        ":c skos:broader :a .",
        ":d skos:broader :d .",
    ]
    projects = [
        graphsvc.load(turtle(tmp_path, "\n".join(order)))
        for order in (statements, statements[::-1])
    ]
    assert projects[0].graph.hierarchy.cut.tolist() == projects[1].graph.hierarchy.cut.tolist()
    assert len(projects[0].graph.hierarchy.cut) == 2
    assert projects[0].summary()["broader"] == 4
    assert "cycles" in warnings_of(projects[0])


def test_xl_groups_subproperties_and_subclasses(tmp_path):
    body = """@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
    :Term rdfs:subClassOf skos:Concept . :partOf rdfs:subPropertyOf skos:broader .
    :a a :Term ; xl:prefLabel [ xl:literalForm "Wheel"@en ] ; :partOf :b ; skos:inScheme :s .
    :b a :Term ; skos:prefLabel "Car"@en .
    :g a skos:OrderedCollection ; skos:prefLabel "Parts"@en ; skos:memberList (:b :a) ."""
    project = graphsvc.load(turtle(tmp_path, body))
    assert links(project) == {("Wheel", "Car")}
    groups = [
        (group.label, group.kind, group.members.tolist())
        for group in project.graph.thesaurus.groups
    ]
    assert groups == [("Parts", "collection", [0, 1]), ("s", "scheme", [0])]


def test_class_hierarchy(tmp_path):
    body = (
        ':a a owl:Class ; rdfs:label "Cat" ; rdfs:subClassOf :b, owl:Thing, [ a owl:Restriction ] '
        '. :b a rdfs:Class ; rdfs:label "Animal" .'
    )
    assert links(graphsvc.load(turtle(tmp_path, body))) == {("Cat", "Animal")}


@pytest.mark.parametrize(
    "table",
    [
        'label,broader\nFinance,\nBanks,Finance\n"Banks, central",Banks\nCafé prices,finance\n',
        "Our terms\n\nID;Term;Parent ID\n1;Finance;\n2;Banks;1\n3;Banks, central;2\n4;Café "
        "prices;1\n",
        "Level 1\tLevel 2\tLevel 3\nFinance\tBanks\tBanks, central\nFinance\tCafé prices\t\n",
        'Level 1,Level 2,Level 3\nFinance,,\n,Banks,\n,,"Banks, central"\n,Café prices,\n',
        "Level 3;Level 2;Level 1\nBanks, central;Banks;Finance\n;Café prices;Finance\n",
    ],
    ids=["labels", "ids", "levels", "indented", "levels reversed"],
)
def test_spreadsheets(tmp_path, table):
    assert links(graphsvc.load(write(tmp_path, "terms.csv", table))) == HIERARCHY


def test_workbook_takes_the_sheet_with_the_terms(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Terms")
    for row in (["code", "prefLabel@en", "broader"], [1, "Finance", None], [2, "Banks", 1]):
        sheet.append(row)
    book.save(tmp_path / "terms.xlsx")
    project = graphsvc.load(tmp_path / "terms.xlsx")
    assert links(project) == {("Banks", "Finance")}
    assert project.summary()["language"] == "en"


def test_annif_vocabulary(tmp_path):
    graph = graphsvc.load(
        write(tmp_path, "vocab.tsv", f'<{EX}a>\t"Big" banks\t42\n<{EX}b>\tLoans\t43\n')
    ).graph
    assert (graph.uris, graph.labels) == ([f"{EX}a", f"{EX}b"], ['"Big" banks', "Loans"])
    assert graph.find("43") == 1


def test_ambiguous_parent_is_refused(tmp_path):
    table = write(tmp_path, "terms.csv", "id,label,broader\n1,Bank,\n2,Bank,\n3,Loan,Bank\n")
    with pytest.raises(graphsvc.InputError, match=r"line 4: 'Bank'.*lines 2, 3"):
        graphsvc.load(table)


def test_one_skos_concept_does_not_hide_an_ontology(tmp_path):
    body = ":b rdfs:subClassOf :a . :a a owl:Class . :b a owl:Class . :draft a skos:Concept ."
    assert links(graphsvc.load(turtle(tmp_path, body))) == {("b", "a")}


def test_a_misspelled_namespace_is_named(tmp_path):
    file = write(tmp_path, "terms.ttl", TURTLE.replace("http://www.w3.org/2004", "https://x/2004"))
    with pytest.raises(graphsvc.InputError, match="namespace as https://x/2004/02/skos/core#"):
        graphsvc.load(file)


def test_a_new_version_is_noticed_and_can_replace_the_old(tmp_path):
    project = graphsvc.load(turtle(tmp_path, FINANCE + ":gone a skos:Concept ."))
    project.load(turtle(tmp_path, name="new.ttl"))
    assert len(project.graph) == 6
    assert "--replace-thesaurus" in warnings_of(project)
    project.load(tmp_path / "new.ttl", replace_thesaurus=True)
    assert len(project.graph) == 5
