import openpyxl
import pytest
from support.samples import write

from graphsvc import InputError
from graphsvc.reading.lists import read_list

TERMS = ["Banks, central", "Café"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "Banks, central\nCafé"),
        ("a.txt", "\ufeffTerms\r\n\r\n Banks, central \r\nCafé\r\n"),
        ("a.txt", "Banks, central\rCafé\r".encode("utf-16")),
        ("a.txt", "Banks, central\nCafé\n".encode("cp1252")),
        ("a.csv", '"Banks, central"\nCafé\n'),
        ("a.csv", "term\nBanks, central\nCafé\n"),
        ("a.csv", 'count,Term\n3,"Banks, central"\n4,\n5,Café\n'),
        ("a.csv", "sep=;\nlabel;count\nBanks, central;3\nCafé;5\n"),
        ("a.csv", "New terms of May\n\nlabel;count\nBanks, central;3\nCafé;5\n"),
        ("a.tsv", "term\tparent\nBanks, central\tBanks\nCafé\tShops\n"),
    ],
)
def test_lists_as_people_save_them(tmp_path, name, content):
    assert read_list(write(tmp_path, name, content), ["term", "label"]) == TERMS


def test_a_term_that_starts_like_a_header_stays_whole(tmp_path):
    terms = ["Labels, ecological", "Insurance, term"]
    assert read_list(write(tmp_path, "a.txt", "\n".join(terms)), ["term", "label"]) == terms


@pytest.mark.parametrize(
    "rows", [[[None, term] for term in TERMS], [["Nr", "Term"], *enumerate(TERMS, 1)]]
)
def test_a_workbook(tmp_path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_list(tmp_path / "a.xlsx", ["term"]) == TERMS


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "\n \n", "lists nothing|empty"),
        ("a.txt", "term\n", "lists nothing"),
        ("a.csv", "term,count\n,3\n", "lists nothing"),
        ("a.csv", "Begriff;Anzahl\nEuro;3\n", "none is headed 'term'"),
        ("a.csv", "Banks, central\nBanks, private\n", "none is headed 'term'"),
        ("a.txt", '["Euro", "Dollar"]', "no plain list"),
        ("a.txt", "<!DOCTYPE html><html><title>Login</title>", "web page"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read_list(write(tmp_path, name, content), ["term"])
