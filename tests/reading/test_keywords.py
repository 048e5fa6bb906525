"""Keywords with decoration, their variants, and lists of replacements."""

import pytest
from support.samples import EX, indexed, json_lines, turtle, warnings_of, with_labels, write

import graphsvc

DECORATED = [
    "*Boats",
    "Boats*",
    "Boats/economics",
    "*Boats/adverse effects/*statistics & numerical data",
    "Boats / Economics",
    "*Boats/ec, sn [Economics, Statistics]",
    "exp Boats/",
    "Boats [*education, history]",
    "Boats [MeSH Terms]",
    "Boats (drug therapy, etiology)",
    "Boats -- Maintenance -- History",
    "Boats--Maintenance",
    "Boats::x0001::600",
    "Transport::Boats",
    "Boats (D012345)",
    "Boats (498)",
    "{Boats}",
    "[Boats]",
    "<i>Boats</i>",
    "Boats <https://elsewhere.example/7>",
    "https://elsewhere.example/7 Boats",
]


def keywords(folder, *documents):
    return json_lines(folder, [{"keywords": list(each)} for each in documents])


@pytest.mark.parametrize("term", DECORATED)
def test_the_term_inside_with_and_without_a_thesaurus(tmp_path, term):
    corpus = keywords(tmp_path, [term], ["Boats"])
    for thesaurus in (turtle(tmp_path, with_labels(["Boats"])), None):
        project = graphsvc.load(thesaurus, corpus)
        assert (project.graph.labels, indexed(project)) == (["Boats"], [{"Boats"}] * 2)


def test_a_whole_that_is_a_label_stays(tmp_path):
    whole = ["Boats--History", "Boats/economics", "Boats (498)", "*Boats"]
    thesaurus = turtle(tmp_path, with_labels(["Boats", *whole]))
    corpus = keywords(tmp_path, whole, ["Boats -- History -- Sources."])
    assert indexed(graphsvc.load(thesaurus, corpus)) == [set(whole), {"Boats--History"}]


def test_other_words_in_brackets_are_dropped_aloud(tmp_path):
    body = with_labels(["Boats", "Mercury (planet)"]) + ':c1 skos:altLabel "Mercury"@en .'
    corpus = keywords(tmp_path, ["Boats (small)", "Mercury (metal)"])
    project = graphsvc.load(turtle(tmp_path, body), corpus)
    assert indexed(project) == [{"Boats"}]
    assert "'Boats (small)' as 'Boats'" in warnings_of(project)


def test_an_identifier_tells_namesakes_apart(tmp_path):
    thesaurus = turtle(tmp_path, with_labels(["Mercury", "Mercury"]))
    corpus = keywords(tmp_path, [f"Mercury <{EX}c1>"], [{"uri": f"{EX}c0", "label": "Mercury"}])
    for given in (thesaurus, None):
        graph = graphsvc.load(given, corpus).graph
        assert [graph.uris[at] for at in graph.annotations().matrix.indices] == [
            f"{EX}c1",
            f"{EX}c0",
        ]
        assert graph.labels == ["Mercury"] * 2


def test_what_only_looks_like_decoration_stays(tmp_path):
    terms = ["Navier--Stokes equations", "galaxies (NGC 1068)", "Yield (economics)", "Sgr A*"]
    terms += ["input/output", "TCP/IP", "and/or", "risk/analysis", "Murcia [Spain]", "C(n)"]
    terms += ["Desert (philosophy)", *(f"word {number}" for number in range(20))]
    assert indexed(graphsvc.load(corpus=keywords(tmp_path, terms))) == [set(terms)]


def test_subheadings_are_reported_and_can_be_kept(tmp_path):
    corpus = keywords(tmp_path, ["Boats -- History", "Boats"])
    assert "'Boats -- History' as 'Boats'" in warnings_of(graphsvc.load(corpus=corpus))
    assert indexed(graphsvc.load(corpus=corpus, variants="exact")) == [
        {"Boats -- History", "Boats"}
    ]


VARIANTS = {
    "Internet of things": ["IoT", "Internet of Things (IoT)", "internet-of-things"],
    "sensor network": ["Sensor networks"],
    "visualization": ["visualisation"],
    "dataset": ["data sets"],
    "graphics processing unit": ["GPUs", "GPU"],
    "ML (machine learning)": ["ML"],
}
DISTINCT = ["SARS", "SAR", "C", "C++", "1-2", "12", "AI", "avian influenza", "economic"]
DISTINCT += ["economics", "cat", "computed axial tomography", "Mercury (metal)", "Mercury"]
DISTINCT += ["CNN", "cellular neural network", "convolutional neural network", "four", "for"]


def test_variants_are_offered_and_folded_on_request(tmp_path):
    others = [name for names in VARIANTS.values() for name in names]
    corpus = keywords(tmp_path, VARIANTS, VARIANTS, others, DISTINCT)
    project = graphsvc.load(corpus=corpus, folder=tmp_path / "project")
    assert indexed(project)[2] == set(others)
    assert "9 keywords with the look of a variant" in warnings_of(project)
    assert "--variants fold" in warnings_of(project)

    project.load(variants="fold")
    project = graphsvc.load(corpus=corpus, folder=tmp_path / "project")  # the choice is kept
    assert indexed(project) == [set(VARIANTS)] * 3 + [set(DISTINCT)]
    thesaurus = project.graph.thesaurus
    synonyms = thesaurus.labels.of(thesaurus.names.index("Internet of things"))
    assert {text for kind, _, text in synonyms if kind == "alt"} == {*others[:3]}

    project.load(variants="keep")
    assert indexed(project)[2] == set(others) and not warnings_of(project)
    with pytest.raises(graphsvc.InputError, match="fold"):
        project.load(variants="folded")


def test_among_many_keywords_initials_need_a_shared_document(tmp_path):
    filler = [f"word {number}" for number in range(400)]
    corpus = keywords(
        tmp_path, filler, ["CAD"], ["cats at dawn"], ["GIS", "geographic information systems"]
    )
    assert indexed(graphsvc.load(corpus=corpus, variants="fold"))[1:] == [
        {"CAD"},
        {"cats at dawn"},
        {"geographic information systems"},
    ]


@pytest.mark.parametrize("delimiter", "\t,;")
def test_vosviewers_replacements(tmp_path, delimiter):
    rows = "label|replace by\nloans|credit\ncredit|Banks\narticle|\nhuman\n"
    listed = write(tmp_path, "thesaurus_terms.txt", rows.replace("|", delimiter))
    corpus = keywords(tmp_path, ["LOANS", "article", "Finance"], ["*Human", "Credit"])
    for thesauri in ([listed], [turtle(tmp_path), listed]):
        folder = tmp_path / str(len(thesauri))
        graphsvc.load(thesauri, corpus, folder=folder)
        project = graphsvc.load(corpus=corpus, folder=folder)
        assert indexed(project) == [{"Banks", "Finance"}, {"Banks"}]
        assert not warnings_of(project)
    project.load(turtle(tmp_path), replace_thesaurus=True)
    assert indexed(project) == [{"Finance"}, set()]


@pytest.mark.parametrize(
    ("rows", "message"),
    [("a\tb\nA\tc", "line 3: 'A' has another replacement in line 2"), ("a\tb\nb\ta", "circle")],
)
def test_replacements_that_disagree(tmp_path, rows, message):
    listed = write(tmp_path, "terms.txt", f"label\treplace by\n{rows}\n")
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(listed, keywords(tmp_path, ["a"]))


def test_marcs_subfield_is_an_identifier(tmp_path):
    keywords = [f"Lending $0 {EX}banks", "Finance $0(DLC)sh 85048256"]
    project = graphsvc.load(turtle(tmp_path), json_lines(tmp_path, [{"keywords": keywords}]))
    assert indexed(project) == [{"Banks", "Finance"}]
