import itertools
import json
import random

import pytest
import rdflib
from rdflib.namespace import DCTERMS, SKOS
from support import commands
from support.samples import EX, FINANCE, HOSTILE, turtle, with_labels, write
from support.server import Server

import graphsvc
from graphsvc import InputError, NotApplicable

HEADS = ["tax", "market", "policy", "insurance", "statistics", "law", "industry", "research"]
TOPICS = "coal water timber pension harbour textile cinema railway tobacco vineyard".split()
MONEY = """
:money a skos:Concept ; skos:prefLabel "Money"@en, "Geld"@de .
:bank a skos:Concept ; skos:prefLabel "Central bank"@en, "Zentralbank"@de ; skos:broader :money ;
    skos:altLabel "Reserve bank"@en .
:rate a skos:Concept ; skos:prefLabel "Interest rate"@en, "Zinssatz"@de ; skos:broader :money ;
    skos:related :bank .
:work a skos:Concept ; skos:prefLabel "Labour market"@en, "Arbeitsmarkt"@de ;
    skos:altLabel "Labor market"@en .
:jobless a skos:Concept ; skos:prefLabel "Unemployment"@en, "Arbeitslosigkeit"@de ;
    skos:broader :work .
:invest a skos:Concept ; skos:prefLabel "Foreign direct investment"@en, "Direktinvestition"@de .
:c a skos:Concept ; skos:prefLabel "C#"@en, "C#"@de .
:old a skos:Concept ; skos:prefLabel "Usury"@en ; owl:deprecated true ; dct:isReplacedBy :rate .
"""


def grid(parent_of, shuffled=False):
    """A synthetic thesaurus of every "TOPIC HEAD" but "coal tax", filed by `parent_of`."""
    pairs = [pair for pair in itertools.product(TOPICS, HEADS) if pair != ("coal", "tax")]
    rows = [(name, None) for name in HEADS + TOPICS]
    rows += [(" ".join(pair), parent_of(*pair)) for pair in pairs]
    if shuffled:
        random.Random(1).shuffle(rows)
    numbers = {name: number for number, (name, _) in enumerate(rows)}
    links = [f":c{numbers[name]} skos:broader :c{numbers[up]} .\n" for name, up in rows if up]
    return with_labels(numbers) + "".join(links)


def place(folder, body, **params):
    return graphsvc.load(turtle(folder, body)).run("place", **params).result


def labels(ranked):
    return [each["label"] for each in ranked]


def corrected(project, folder):
    project.export(folder / "corrected.ttl", format="corrected")
    return rdflib.Graph().parse(folder / "corrected.ttl")


def named(rdf, label, language="en"):
    return rdf.value(None, SKOS.prefLabel, rdflib.Literal(label, language))


def uri(name):
    return rdflib.URIRef(EX + name)


@pytest.fixture
def money(tmp_path):
    return graphsvc.load(turtle(tmp_path, MONEY), folder=tmp_path / "project")


@pytest.mark.parametrize(("by", "parent"), [(0, "coal"), (1, "tax")])
def test_it_learns_whether_a_thesaurus_files_by_the_first_or_the_last_word(tmp_path, by, parent):
    result = place(tmp_path, grid(lambda *words: words[by]), terms=["coal tax"])
    first = result["terms"][0]["parents"][0]
    assert first["label"] == parent
    assert first["score"] > 0.5
    assert first["reason"].startswith("the term holds its name; it is the parent of '")
    tested = result["self_test"]["parents"]
    assert (tested["tested"], tested["learnt"]) == (79, True)
    assert tested["first"] > 0.9
    assert "79 concepts of this thesaurus were hidden" in tested["statement"]


@pytest.mark.parametrize("copies", [1, 2])
def test_the_self_test_is_near_chance_where_labels_say_nothing(tmp_path, copies):
    chance = random.Random(0)
    names = ["".join(chance.choices("abcdefghijklmnop", k=9)) for _ in range(220)]
    parents = [chance.randrange(20) for _ in names[20:]] * copies
    links = "".join(f":c{20 + at} skos:broader :c{up} .\n" for at, up in enumerate(parents))
    tested = place(tmp_path, with_labels(names + names[20:] * (copies - 1)) + links)["self_test"]
    assert tested["parents"]["tested"] == 200
    assert tested["parents"]["first"] < 0.15  # chance is 1 in 20


def test_uris_and_the_order_of_the_file_do_not_count(tmp_path):
    one, other = (
        place(tmp_path, grid(lambda _, head: head, shuffled), terms=["coal tax"])["terms"][0]
        for shuffled in (False, True)
    )
    assert labels(one["parents"])[:2] == labels(other["parents"])[:2]
    assert one["parents"][0]["score"] == pytest.approx(other["parents"][0]["score"], abs=0.01)


def test_a_small_thesaurus_gets_the_plain_rule_and_says_so(money):
    result = money.run("place", terms=["Youth unemployment"]).result
    assert set(labels(result["terms"][0]["parents"])[:2]) == {"Unemployment", "Labour market"}
    assert result["self_test"]["parents"]["learnt"] is False
    assert "plain rule" in money.review("place-term")["kinds"][0]["note"]


@pytest.mark.parametrize(
    ("term", "concept", "least"),
    [
        ("reserve BANK", "Central bank", 1),
        ("Interest rates", "Interest rate", 0.95),
        ("Banks, central", "Central bank", 0.95),
        ("labour-market", "Labour market", 0.95),
        ("FDI", "Foreign direct investment", 0.7),
        ("Usury", "Interest rate", 0.9),
    ],
)
def test_other_ways_to_name_a_concept(money, term, concept, least):
    first = money.run("place", terms=[term]).result["terms"][0]["same"][0]
    assert (first["label"], first["score"]) == (concept, least)


@pytest.mark.parametrize("term", ["Youth unemployment", "Central market", "C++"])
def test_a_narrower_term_or_a_sibling_is_not_called_a_synonym(money, term):
    money.run("place", terms=[term])
    assert "mean" not in money.review("place-term")["findings"][0]["reason"]


def test_accepting_adds_splits_off_relabels_and_retires(money, tmp_path):
    terms = ["Youth unemployment", "Reserve bank", "Interest rates", "Money", "Labor market"]
    money.run("place", terms=terms, retire=["Central bank"])
    found = {each["evidence"]["term"]: each for each in money.review("place-term")["findings"]}
    assert [found[term]["edit"] for term in terms[3:]] == [None, None]
    money.decide("accept", found[terms[0]]["key"], choose={"parent": "Unemployment"})
    money.decide("accept", found[terms[1]]["key"], found[terms[2]]["key"])
    rdf = corrected(money, tmp_path)
    assert rdf.value(named(rdf, "Youth unemployment"), SKOS.broader) == uri("jobless")
    assert rdf.value(named(rdf, "Reserve bank"), SKOS.broader) == uri("bank")
    assert rdf.value(uri("bank"), SKOS.altLabel) is None
    assert str(rdf.value(uri("rate"), SKOS.altLabel)) == "Interest rates"

    money.decide("accept", "retire", choose={"successor": "Money"})
    assert corrected(money, tmp_path).value(uri("bank"), DCTERMS.isReplacedBy) == uri("money")
    money.load(tmp_path / "corrected.ttl", replace_thesaurus=True)
    assert len(money.review("place-term", "done")["findings"]) == 3
    assert money.review("retire")["findings"][0]["state"] == "done"


def test_terms_in_another_language_are_recognised_and_tagged(money, tmp_path):
    step = money.run("place", terms=["Jugendarbeitslosigkeit"])
    assert "Arbeitslosigkeit" in labels(step.result["terms"][0]["parents"])[:2]
    assert "give language=en" in step.notes[0]
    money.decide("accept", "place-term")
    assert named(corrected(money, tmp_path), "Jugendarbeitslosigkeit", "de")
    assert money.run("place", terms=["Bitcoin"]).result["language"] == "en"
    assert money.run("place", terms=["Bitcoin"], language="de").result["language"] == "de"


def test_a_list_may_mix_languages(money, tmp_path):
    terms = ["Youth unemployment", "Jugendarbeitslosigkeit", "Central bank interest rate"]
    step = money.run("place", terms=terms)
    assert [(each["term"], each["language"]) for each in step.result["terms"]] == list(
        zip(terms, ["en", "de", "en"], strict=True)
    )
    assert "'en'; in 'de': 'Jugendarbeitslosigkeit'" in step.notes[0]
    money.decide("accept", "place-term")
    rdf = corrected(money, tmp_path)
    assert named(rdf, terms[0], "en") and named(rdf, terms[1], "de")


def test_a_script_without_spaces(tmp_path):
    body = with_labels(["銀行", "中央銀行", "大学", "国立大学"], "ja")
    body += ":c1 skos:broader :c0 . :c3 skos:broader :c2 ."
    placed = place(tmp_path, body, terms=["投資銀行", "私立大学"])["terms"]
    assert [each["parents"][0]["label"] for each in placed] == ["銀行", "大学"]


@pytest.mark.parametrize("body", [FINANCE, with_labels(["Only"]), ":a a skos:Concept ."])
def test_odd_terms_and_thesauri_give_one_answer_for_each_term(tmp_path, body):
    terms = [*HOSTILE, "???", "Banks", "Banks"]
    result = place(tmp_path, body, terms=terms)
    assert [each["term"] for each in result["terms"]] == [
        term.replace("\x07", "") for term in terms
    ]


def test_successors_are_in_use_and_are_not_retired_along(money):
    result = money.run("place", retire=[EX + "bank", "Money", "Usury"]).result["retire"]
    assert labels(result) == ["Central bank", "Money", "Usury"]
    bank, _, usury = (each["successors"] for each in result)
    assert bank[0]["label"] == "Interest rate"
    assert bank[0]["reason"] == "the two are related; both lie under 'Money'"
    assert not {"Money", "Central bank", "Usury"} & set(labels(bank))
    assert usury[0]["reason"] == "the thesaurus names it as the successor"


def test_a_concept_that_a_new_release_lacks_is_left_out(money, tmp_path):
    money.run("place", retire=["Central bank", "Unemployment"])
    later = turtle(tmp_path, MONEY.replace('"Unemployment"', '"Idleness"'), "later.ttl")
    money.load(later, replace_thesaurus=True)
    step = money.graph.steps["place"]
    assert labels(step.result["retire"]) == ["Central bank"]
    assert "'Unemployment'" in step.notes[0]


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"retire": ["Centrl bank"]}, "Did you mean 'Central bank'"),
        ({"terms": [" "]}, "blank"),
        ({"terms": ["word " * 50]}, "too long"),
        ({"terms": ["x"], "language": "fi"}, "Choose from: de, en"),
    ],
)
def test_bad_parameters(money, params, message):
    with pytest.raises(InputError, match=message):
        money.run("place", **params)


def test_it_needs_a_thesaurus(tmp_path):
    corpus = write(tmp_path, "corpus.csv", "title,keywords\nA,x;y\nB,x;z\n")
    with pytest.raises(NotApplicable, match="needs a thesaurus"):
        graphsvc.load(corpus=corpus).run("place", terms=["w"])


def test_the_command_line_reads_terms_from_a_file(money, tmp_path):
    write(tmp_path, "new.txt", "Banks, central\nEuro\n")
    write(tmp_path, "old", "Money\n")
    commands.graphsvc("run", money.folder, "place", "terms=new.txt", "retire=@old", cwd=tmp_path)
    params = graphsvc.Project(money.folder).graph.steps["place"].params
    assert (params["terms"], params["retire"]) == (["Banks, central", "Euro"], ["Money"])
    missing = commands.graphsvc("run", money.folder, "place", "terms=nwe.txt", status=2)
    assert "nwe.txt: there is no such file" in missing.stderr


def test_a_request_makes_the_server_read_no_file_and_fetch_no_model(tmp_path, monkeypatch):
    secret = write(tmp_path, "secret.txt", "Confidential\n")
    listed = tmp_path / "listed"
    listed.mkdir()
    graphsvc.load(turtle(tmp_path, MONEY), folder=tmp_path / "data" / "money")
    monkeypatch.setenv("GRAPHSVC_MODELS", str(listed))
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "hub"))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with Server(tmp_path / "data") as server:
        assert server.run("money", "place", terms=f"@{secret}").status_code == 422
        server.finish(server.run("money", "place", terms=[f"@{secret}", str(secret)]))
        result = graphsvc.Project(tmp_path / "data" / "money").graph.steps["place"].result
        assert "Confidential" not in json.dumps(result)
        pytest.importorskip("tokenizers", reason="needs the extra 'model'")
        for model, message in (
            (tmp_path, "does not offer"),
            ("owner/model", "does not offer"),
            (listed, "has no onnx/model.onnx"),
        ):
            job = server.job(server.run("money", "place", terms=["Euro"], model=str(model)))
            assert message in str(job["error"])


def test_stw_s_later_terms_and_successors(data, stw):
    """The floors are those of a boosted ranker on label likeness, and of a rule for successors."""
    project = graphsvc.load(data / "releases/stw-8.12.ttl.gz")
    old, new = project.graph.thesaurus, stw.graph.thesaurus
    parents, heirs = {}, {}
    for child, parent in new.broader:
        is_added = new.uris[child] not in old.by_uri and not new.deprecated[child]
        if is_added and new.uris[parent] in old.by_uri:
            parents.setdefault(new.names[child], set()).add(new.uris[parent])
    for gone, heir in ((new.uris[one], new.uris[other]) for one, other in new.replaced_by):
        if gone in old.by_uri and heir in old.by_uri and not old.deprecated[old.by_uri[gone]]:
            heirs.setdefault(gone, set()).add(heir)
    assert (len(parents), len(heirs)) == (336, 361)
    result = project.run("place", terms=list(parents), retire=list(heirs)).result
    for entries, name, truth, floor in (
        (result["terms"], "parents", parents, 0.47),
        (result["retire"], "successors", heirs, 0.70),
    ):
        hits = [
            any(each["uri"] in true for each in entry[name])
            for entry, true in zip(entries, truth.values(), strict=True)
        ]
        assert sum(hits) / len(hits) >= floor
