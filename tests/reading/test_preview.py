"""The look at files before they are loaded, and files in each other's place."""

import gzip
import shutil

import pytest
from support.samples import turtle, write

import graphsvc
from graphsvc.reading import preview as previewing
from graphsvc.reading.misplaced import likely_role
from graphsvc.reading.options import ReadOptions

PAPERS = "Nr,Title,Year,Keywords\n7,On lending,2001,Banks;Finance\n8,On coffee,2002,Café prices\n"
TERMS = "term,BT\nFinance,\nBanks,Finance\n"


def looks(options=None, **files):
    given = {role: [file] for role, file in files.items()}
    return previewing.preview(given, ReadOptions(**options or {}))["files"]


def test_columns_and_what_they_are_taken_for(tmp_path):
    terms, papers = looks(
        thesaurus=write(tmp_path, "t.csv", TERMS), corpus=write(tmp_path, "p.csv", PAPERS)
    )
    assert terms["counts"] == {"concepts": 2, "broader links": 1}
    assert terms["rows"] == [["Finance", ""], ["Banks", "Finance"]]
    assert papers["columns"] == ["Nr", "Title", "Year", "Keywords"]
    assert papers["rows"][1] == ["8", "On coffee", "2002", "Café prices"]
    assert [papers["uses"][use] for use in ("title", "year", "concepts")] == [
        ["Title"],
        ["Year"],
        ["Keywords"],
    ]


def test_a_table_that_cannot_be_read_still_shows_its_rows(tmp_path):
    file = write(tmp_path, "p.csv", "x,y\n1,a;b\n")
    (refused,), (mended,) = looks(corpus=file), looks({"concept_column": ("y",)}, corpus=file)
    assert refused["error"] and refused["rows"] == [["1", "a;b"]]
    assert (mended["error"], mended["uses"]["concepts"]) == (None, ["y"])


def test_a_list_of_edges_without_a_header_keeps_its_first_row(tmp_path):
    (look,) = looks(network=write(tmp_path, "n.csv", "a,b,1\nb,c,2\n"))
    assert look["rows"] == [["a", "b", "1"], ["b", "c", "2"]]
    assert look["uses"] == {"source": ["1"], "target": ["2"], "weight": ["3"]}


def test_a_large_file_is_not_blamed_for_the_cut(tmp_path, monkeypatch):
    monkeypatch.setattr(previewing, "BYTES_READ", 400)
    packed = write(tmp_path, "p.csv.gz", gzip.compress((PAPERS + "9,T,2003,Banks\n" * 99).encode()))
    terms, papers = looks(thesaurus=turtle(tmp_path), corpus=packed)
    for look in terms, papers:
        assert (look["is_whole"], look["counts"], look["error"]) == (False, {}, None)
    assert papers["uses"]["concepts"] == ["Keywords"]


@pytest.mark.parametrize("as_table", [True, False])
def test_swapped_files_are_refused(tmp_path, as_table):
    terms = write(tmp_path, "t.csv", TERMS) if as_table else turtle(tmp_path)
    with pytest.raises(graphsvc.InputError, match=r"seem to be swapped: p\.csv holds documents"):
        graphsvc.load(write(tmp_path, "p.csv", PAPERS), terms)


def test_no_real_file_is_taken_for_another_kind(data, tmp_path):
    patterns = {
        "thesaurus": ["thesauri/*", "releases/*", "stw/stw.ttl", "uat/uat.rdf"],
        "corpus": ["exports/*", "vis/*", "stw/*.csv", "*/*.jsonl", "*/*.jsonl.gz"],
    }
    for role, globs in patterns.items():
        files = [file for pattern in globs for file in data.glob(pattern)]
        found = {file.name: likely_role(file, ReadOptions()) for file in files}
        assert set(found.values()) <= {role, None}, found
        assert list(found.values()).count(role) > len(found) * 3 / 4, found
    copy = shutil.copy(data / "exports/scopus.ris", tmp_path / "scopus.ris")
    assert looks(corpus=copy)[0]["rows"]
