import pytest
from support.samples import indexed, json_lines, turtle, with_labels

import graphsvc

LABELS = [
    *(
        "UK",
        "AIDS",
        "C",
        "C++",
        "R&D",
        "What?",
        "Mercury (planet)",
        "Mercury (element)",
        "Venus (planet)",
    ),
    *(
        "Bank",
        "Banks, central",
        "Central bank policy",
        "Security",
        "Securities",
        "Économie",
        "X-ray",
    ),
    *("Galaxy", "Crisis", "Economics", "A stars", "a.*b", "中央銀行", "Hearing aids"),
]
CASES = {
    "The UK's banks": {"UK", "Bank"},
    "uk aids": set(),
    "AIDS and hearing aids": {"AIDS", "Hearing aids"},
    "written in C++, for R&D": {"C++", "R&D"},
    "written in C.": {"C"},
    "So what? What now": {"What?"},
    "what now": set(),
    "Venus": {"Venus (planet)"},
    "the planet Mercury": {"Mercury (planet)"},
    "Mercury (element)": {"Mercury (element)"},
    "Mercury": set(),
    "CENTRAL-BANKS": {"Banks, central"},
    "central bank policies": {"Central bank policy"},
    "It is central. Banks fail": {"Bank"},
    "bankruptcy and embankments": set(),
    "securities": {"Securities"},
    "security": {"Security"},
    "ECONOMIE": {"Économie"},
    "x rays from galaxies in crises": {"X-ray", "Galaxy", "Crisis"},
    "economic": set(),
    "a star": set(),
    "two A stars": {"A stars"},
    "aXXb": set(),
    "a.*b": {"a.*b"},
    "日本の中央銀行は": {"中央銀行"},
    "ｂａｎｋ": {"Bank"},
}


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matching")
    corpus = json_lines(folder, [{"title": text} for text in CASES])
    return dict(
        zip(CASES, indexed(graphsvc.load(turtle(folder, with_labels(LABELS)), corpus)), strict=True)
    )


@pytest.mark.parametrize("text", CASES)
def test_english(found, text):
    assert found[text] == CASES[text]


def test_german_inflection(tmp_path):
    thesaurus = turtle(tmp_path, with_labels(["Öffentliches Gut", "Haus"], "de"))
    corpus = json_lines(
        tmp_path, [{"title": "Von den Häusern"}, {"title": "des öffentlichen Gutes"}]
    )
    assert indexed(graphsvc.load(thesaurus, corpus)) == [{"Haus"}, {"Öffentliches Gut"}]


def test_no_match_across_title_and_abstract(tmp_path):
    corpus = json_lines(tmp_path, [{"title": "Central", "abstract": "Banks"}])
    assert indexed(graphsvc.load(turtle(tmp_path), corpus)) == [{"Banks"}]


def test_against_the_authors_keywords(uat):
    people, machine = (uat.graph.sets[name].matrix for name in ("corpus", "corpus:matched"))
    both = people.multiply(machine).nnz
    assert both / people.nnz >= 0.30
    assert 2 * both / (people.nnz + machine.nnz) >= 0.23
