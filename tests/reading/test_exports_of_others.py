"""What databases and spreadsheets really write. The files in corpus_cases are synthetic."""

from pathlib import Path

import pytest
from support.samples import indexed, warnings_of, write

import graphsvc

CASES = Path(__file__).parent / "corpus_cases"
BOATS = CASES / "boats.ttl"
INDEXING = {
    "dspace.csv": "Boats+Canoes | Ferries+Tides | Harbours+Tides | Boats+Harbours+Tides",
    "double-braces.bib": "Boats+Sea level+Tides+Harbours | Ferries+Tides",
    "subheadings.ris": "Bridges, Movable+Tides+Boats | Ferries+Tides",
    "comma-lists.csv": "Boats+Tides+Canoes+Harbours+Sea level | Ferries+Tides+Boats",
    "ids-beside-names.csv": "Boats+Tides | Ferries",
    "preamble.ris": "Boats+Tides | Ferries",
    "extra-cell.csv": "Boats+Tides | Ferries | Canoes+Boats",
}


def documents(project):
    return project.graph.annotations().documents


def folded(sets):
    return [{label.casefold() for label in each} for each in sets]


@pytest.mark.parametrize("thesaurus", [BOATS, None], ids=["with a thesaurus", "without"])
@pytest.mark.parametrize("file", INDEXING)
def test_keywords_and_titles(file, thesaurus):
    project = graphsvc.load(thesaurus, CASES / file)
    wanted = [each.split("+") for each in INDEXING[file].split(" | ")]
    assert folded(indexed(project)) == folded(wanted)
    assert documents(project).titles[1] == "Second report"


def test_words_for_nothing_are_keywords_inside_a_list():
    assert folded(indexed(graphsvc.load(corpus=CASES / "real-words.csv"))) == [
        {"na", "cl", "n/a ratio"},
        {"na", "europe"},
        set(),
        {"null", "none", "significance"},
    ]


@pytest.mark.parametrize(
    "content",
    [
        '{"keywords": ["NA", "null"]}\n',
        "TY  - JOUR\nKW  - NA\nKW  - null\nER  - \n",
        "@book{b,\n keywords={NA},\n keywords={null}}",
    ],
)
def test_the_same_in_other_formats(tmp_path, content):
    assert indexed(graphsvc.load(corpus=write(tmp_path, "a.txt", content))) == [{"NA", "null"}]


@pytest.mark.parametrize(
    ("name", "without"),
    [("markup", {"semi", "stop", "comma", "paren", "conj", "modal"}), ("french", {"e", "f"})],
)
def test_labels_in_titles(name, without):
    project = graphsvc.load(CASES / f"{name}-terms.csv", CASES / f"{name}-titles.csv")
    ids = documents(project).ids
    assert len(ids) == {"markup": 15, "french": 6}[name]
    assert list(map(len, indexed(project))) == [each not in without for each in ids]


def test_a_column_without_a_name(tmp_path):
    project = graphsvc.load(BOATS, CASES / "extra-cell.csv")
    assert documents(project).ids == ["2-s2.0-1", "2-s2.0-2", "2-s2.0-3"]
    assert "one cell more than the header" in warnings_of(project)
    doubtful = write(tmp_path, "a.csv", "title,keywords\nOne,x,Boats\nTwo,y,Tides\n")
    with pytest.raises(graphsvc.InputError, match=r"line 2: .* not clear which column lacks one"):
        graphsvc.load(BOATS, doubtful)


def test_an_abstract_is_no_title(tmp_path):
    corpus = write(tmp_path, "a.csv", "abstract,title,keywords\nOn boats,,Boats\nOn tides,T,Tides")
    assert documents(graphsvc.load(corpus=corpus)).titles == ["", "T"]


def test_dspace_with_any_language(tmp_path):
    corpus = write(tmp_path, "a.csv", "id,dc.subject[es_419],dc.subject[*]\n1,Boats,Tides\n")
    assert indexed(graphsvc.load(corpus=corpus)) == [{"Boats", "Tides"}]


def test_embase_keeps_commas_inside_a_term(tmp_path):
    cell = '"asthma (drug therapy, etiology), 1,2 dichloroethane, human"'
    corpus = write(tmp_path, "a.csv", f"Title,Emtree Medical Index Terms\nOne,{cell}\n")
    assert indexed(graphsvc.load(corpus=corpus)) == [{"asthma", "1,2 dichloroethane", "human"}]


def test_excels_serial_dates(tmp_path):
    rows = "date,keywords\n43831,Boats\n43830.75,Boats\n2018,Boats\n"  # 43831 is 1 January 2020
    project = graphsvc.load(corpus=write(tmp_path, "a.csv", rows))
    assert documents(project).years.tolist() == [2020, 2019, 2018]
    assert "43831 in 'date' were read as Excel's dates" in warnings_of(project)


@pytest.mark.parametrize(
    ("last", "is_document"),
    [
        ("Total,,12", False),
        ("Grand total:,2,=SUM(C2:C3)", False),
        ("Summe,,", False),
        ("Total,Boats,3", True),
        ("Total eclipse,,3", True),
    ],
)
def test_a_row_of_totals(tmp_path, last, is_document):
    rows = f"title,keywords,pages\nOne,Boats,5\nTwo,Tides,7\n{last}\n,,\n"
    project = graphsvc.load(corpus=write(tmp_path, "a.csv", rows))
    assert len(documents(project)) == 2 + is_document
    assert ("row of totals in line 4" in warnings_of(project)) != is_document


def test_embase_with_a_row_for_each_field(tmp_path):
    record = (
        '"TITLE","{}"\n"AUTHOR NAMES","A B.","C D."\n"AiP/IP ENTRY DATE","2024-01-01"\n'
        '"PUBLICATION YEAR","2019"\n"AUTHOR KEYWORDS","Bridges, Movable"\n'
        '"EMTREE MEDICAL INDEX TERMS","boats (etiology, therapy)","{}"\n\n'
    )
    rows = '"SEARCH QUERY","x"\n---\n\n' + record.format("One", "tides") + record.format("Two", "")
    project = graphsvc.load(BOATS, write(tmp_path, "a.csv", rows))
    assert indexed(project) == [
        {"Bridges, Movable", "Boats", "Tides"},
        {"Bridges, Movable", "Boats"},
    ]
    assert (documents(project).titles, documents(project).years[1]) == (["One", "Two"], 2019)
