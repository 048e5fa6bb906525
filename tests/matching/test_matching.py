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


@pytest.mark.parametrize(
    ("language", "labels", "cases"),
    [
        (
            "en",
            ["Cans", "Will", "Free will", "Tin cans", "Wells", "WHO", "The Moon", "Moons"],
            {
                "the moons, and the moon of Pluto": {"Moons"},
                "Moon after moon": {"Moons"},
                "to the Moon": {"The Moon"},
                "It Can and will float as well": set(),
                "cans, wills and wells": {"Cans", "Will", "Wells"},
                "the will in a can": {"Will", "Cans"},
                "free will in a tin can": {"Free will", "Tin cans"},
                "those who ask the WHO": {"WHO"},
            },
        ),
        (
            "fr",
            ["Été", "Est", "Or", "Or noir", "Maïs", "Êtres", "Œuvres", "Boeuf", "Cæcum"],
            {
                "Or il est tard, mais ils sont là et il a été dit": set(),
                "L’or de l'Est en été": {"Or", "Est", "Été"},
                "le prix de l'or noir": {"Or noir"},
                "les étés du maïs": {"Été", "Maïs"},
                "une oeuvre, des bœufs, le caecum": {"Œuvres", "Boeuf", "Cæcum"},
            },
        ),
        (
            "de",
            ["Ware", "Würde", "Weg"],
            {"Sie waren wegen ihm weg, würde er": set(), "Waren und Würde": {"Ware", "Würde"}},
        ),
        (
            "en",
            ["Navigation", "Sea level", "CO2", "Ports & harbours", "Stars"],
            {
                "navi-\r\n  gation at sea-\nlevel": {"Navigation", "Sea level"},
                "navi- gation": {"Navigation"},
                "navi\u00ad\ngation": {"Navigation"},
                "navi - gation": set(),
                "CO&lt;sub&gt;2&lt;/sub&gt; in ports &amp;amp; harbours": {
                    "CO2",
                    "Ports & harbours",
                },
                "CO$_{2}$ of stars<sup>1</sup>": {"CO2", "Stars"},
                '<jats:p>The <jats:italic a="b">sea</jats:italic>&#160;level</jats:p>': {
                    "Sea level"
                },
                "<p>Stars</p><p>Navigation</p>": {"Stars", "Navigation"},
                "if a<b then stars>c": {"Stars"},
            },
        ),
    ],
    ids=["English function words", "French", "German", "markup and broken words"],
)
def test_what_must_not_hide_or_feign_a_label(tmp_path, language, labels, cases):
    thesaurus = turtle(tmp_path, with_labels(labels, language))
    project = graphsvc.load(thesaurus, json_lines(tmp_path, [{"title": text} for text in cases]))
    assert dict(zip(cases, indexed(project), strict=True)) == cases


def test_titles_and_text_are_stored_without_markup(tmp_path):
    record = {"title": "R&amp;D on <i>banks</i> &notes;", "abstract": "CO<inf>2</inf> in <video>"}
    annotations = graphsvc.load(
        turtle(tmp_path), json_lines(tmp_path, [record])
    ).graph.annotations()
    assert annotations.documents.titles == ["R&D on banks &notes;"]
    assert next(annotations.texts())[1] == ["R&D on banks &notes; . CO2 in <video>"]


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
