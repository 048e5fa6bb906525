"""What advice learns from a thesaurus's own links and labels, and from the documents' text."""

import itertools
import json
import random
import shutil
from pathlib import Path

import pytest
import rdflib
from rdflib.namespace import SKOS
from support.samples import EX, json_lines, turtle, with_labels

import graphsvc
from graphsvc_plugins.advice import phrases

SYLLABLES = [first + second for first in "bdfgklmnprtvz" for second in "aeiou"]


def words(count, seed=0):
    chance = random.Random(seed)
    return sorted({"".join(chance.sample(SYLLABLES, 4)) for _ in range(2 * count)})[::-1][:count]


def thesaurus(labels, broader=(), related=()):
    number = {label: at for at, label in enumerate(labels)}
    return with_labels(labels) + "".join(
        f":c{number[one]} skos:{kind} :c{number[other]} .\n"
        for kind, pairs in (("broader", broader), ("related", related))
        for one, other in pairs
    )


def advice(project, kind):
    result = project.run("advice", kinds=[kind]).result
    return result["suggestions"], result


def pairs_of(project, suggestions):
    graph = project.graph
    return [{graph.labels[graph.find(uri)] for uri in each["concepts"]} for each in suggestions]


GOODS = words(150)
HEAD_PAIRS = list(itertools.combinations(["industry", "market", "tax", "law", "policy"], 2))
TRADES = [f"{good} {head}" for good in GOODS for head in ("industry", "market", "tax")]


@pytest.mark.parametrize("habit", ["market", "tax"])
def test_links_follow_the_habit_of_the_thesaurus(tmp_path, habit):
    linked = [(f"{good} industry", f"{good} {habit}") for good in GOODS]
    project = graphsvc.load(turtle(tmp_path, thesaurus(TRADES, related=linked[5:])))
    found, result = advice(project, "add-related")
    assert sorted(map(sorted, pairs_of(project, found[:5]))) == sorted(map(sorted, linked[:5]))
    test = result["self_tests"]["add-related"]
    assert test["found"] == test["hidden"] == 29
    assert "29 of the first" in result["notes"]["add-related"]


def test_the_self_test_finds_little_where_links_are_random(tmp_path):
    chance = random.Random(0)
    linked = [(f"{good} {one}", f"{good} {other}") for good in GOODS for one, other in HEAD_PAIRS]
    labels = sorted({label for pair in linked for label in pair})
    kept = chance.sample(linked, len(linked) // 5)
    _, result = advice(graphsvc.load(turtle(tmp_path, thesaurus(labels, (), kept))), "add-related")
    # 60 hidden links among 1,260 like pairs: 5 in 100 by chance, and 60 if a feature told them.
    assert result["self_tests"]["add-related"]["hidden"] == 60
    assert result["self_tests"]["add-related"]["found"] < 20


def test_with_few_links_a_rule_serves_and_says_so(tmp_path):
    labels = ["Wind energy", "Wind energy policy", "Fisheries", "Opera"]
    project = graphsvc.load(turtle(tmp_path, thesaurus(labels)))
    found, result = advice(project, "add-related")
    assert pairs_of(project, found) == [set(labels[:2])]
    assert "too few related links to learn from (0)" in result["notes"]["add-related"]


def test_a_thesaurus_alone_gets_every_kind_that_needs_no_documents(tmp_path):
    taxes = [f"{good} tax" for good in GOODS[:9]]
    broader = [(tax, "tax") for tax in taxes[1:]] + [(taxes[0], "fuel")]
    broader += [("E-mail", "fuel"), ("Email", "fuel")]
    body = thesaurus(["tax", "fuel", "E-mail", "Email", *taxes], broader)
    project = graphsvc.analyze(turtle(tmp_path, body))
    result = project.graph.steps["advice"].result
    assert result["counts"].keys() == {"add-related", "merge", "move"}
    of_kind = {each["kind"]: each for each in result["suggestions"]}
    assert pairs_of(project, [of_kind["merge"], of_kind["move"]]) == [
        {"E-mail", "Email"},
        {taxes[0], "tax"},
    ]
    assert "8 other concepts whose name ends with 'tax', 8 stand" in of_kind["move"]["reason"]
    with pytest.raises(graphsvc.GraphsvcError, match="needed for split"):
        project.run("advice", kinds=["split"])


def test_a_concept_is_not_merged_with_its_parent(tmp_path):
    labels = ["Labour", "Unemployment", "Youth unemployment", "Wages", "Prices"]
    broader = [(labels[1], "Labour"), (labels[2], "Labour"), (labels[2], labels[1])]
    records = [
        {"keywords": [each, "Wages", "Prices"][: 2 + n % 2]}
        for each in labels[1:3]
        for n in range(20)
    ]
    project = graphsvc.load(
        turtle(tmp_path, thesaurus(labels, broader)), json_lines(tmp_path, records)
    )
    assert set(labels[1:3]) not in pairs_of(project, advice(project, "merge")[0])


def test_matching_is_no_ground_for_a_merge(tmp_path):
    body = thesaurus(["Latin Americans", "Latin American", "Trade"])
    corpus = json_lines(tmp_path, [{"title": f"Latin American trade {n}"} for n in range(20)])
    assert advice(graphsvc.load(turtle(tmp_path, body), corpus), "merge")[0] == []


KINDS = ["nebula", "galaxy", "comet", "pulsar"]
SUBJECTS = [f"{word} {KINDS[at % 4]}" for at, word in enumerate(words(60, 1))]
FILLERS = "we study show find that results were clearly large new often using data here".split()


def papers(subjects):
    """Synthetic abstracts: each repeats its subject among idle words. Six have each subject."""
    chance = random.Random(0)

    def sentence(subject):
        before, after = (" ".join(chance.sample(FILLERS, 4)) for _ in range(2))
        return f"{before} of the {subject} in {after}.".capitalize()

    return [
        {"title": f"Paper {n}", "abstract": f"{sentence(each)} {sentence(each)}", "year": 2001 + n}
        for each in subjects
        for n in range(6)
    ]


def astronomy(folder, records, known=SUBJECTS[1:], **options):
    body = thesaurus([*KINDS, *known], [(each, each.split()[-1]) for each in known])
    return graphsvc.load(turtle(folder, body), json_lines(folder, records), **options)


def test_a_term_that_the_thesaurus_lacks_is_found_placed_and_added(tmp_path):
    project = astronomy(tmp_path, papers(SUBJECTS))
    (best, *_), result = advice(project, "new-concept")
    evidence = best["evidence"]
    assert (best["term"], evidence["uses"], evidence["years"]) == (SUBJECTS[0], 6, [2001, 2006])
    assert len(evidence["sentences"]) == 3
    assert all(each.count(SUBJECTS[0]) == each.count(".") == 1 for each in evidence["sentences"])
    assert "learned from 59 labels" in result["notes"]["new-concept"]

    project.decide("accept", best["key"])
    project.export(tmp_path / "new.ttl", format="corrected")
    rdf = rdflib.Graph().parse(tmp_path / "new.ttl")
    added = rdf.value(None, SKOS.prefLabel, rdflib.Literal(SUBJECTS[0], "en"))
    assert str(rdf.value(added, SKOS.broader)) == EX + "c0"


def test_a_sample_of_the_text_still_counts_every_document(tmp_path, monkeypatch):
    records = papers(SUBJECTS * 4)
    monkeypatch.setattr(phrases, "SAMPLE_BYTES", len(json.dumps(records)) // 2)
    (best, *_), result = advice(astronomy(tmp_path, records), "new-concept")
    assert (best["term"], best["evidence"]["uses"]) == (SUBJECTS[0], 24)
    assert "a random" in result["notes"]["new-concept"]


@pytest.mark.parametrize(
    ("label", "written", "proposed"),
    [
        ("colour gradient", "color gradient", "color gradient"),
        ("risk premium", "risk premia", "risk premia"),
        ("coronal mass ejection", "coronal mass ejection (CME)", "CME"),
    ],
)
def test_a_known_label_in_another_form_is_no_new_concept(tmp_path, label, written, proposed):
    records = papers([*SUBJECTS, written])
    for record in records[-6:]:
        record["keywords"] = [proposed]
    body = thesaurus([label, *SUBJECTS])
    project = graphsvc.load(turtle(tmp_path, body), json_lines(tmp_path, records))
    assert proposed not in [each["term"] for each in advice(project, "new-concept")[0]]
    (best, *_), _ = advice(project, "missing-label")
    assert (best["concepts"], best["evidence"]["proposed_label"]) == ([EX + "c0"], proposed)


def test_a_heading_in_capitals_is_written_as_the_thesaurus_would(tmp_path):
    body = thesaurus(["Labour market", "Money market", "Trade"])
    corpus = json_lines(tmp_path, [{"keywords": ["Product Market", "Trade"]}] * 3)
    project = graphsvc.load(turtle(tmp_path, body), corpus)
    project.decide("accept", advice(project, "new-concept")[0][0]["key"])
    project.export(tmp_path / "new.ttl", format="corrected")
    assert '"Product market"@en' in (tmp_path / "new.ttl").read_text()


def test_without_stored_text_it_says_what_loading_again_would_add(tmp_path):
    old = shutil.copytree(Path(__file__).parents[1] / "project/format-1", tmp_path / "old")
    for project in (graphsvc.Project(old), astronomy(tmp_path, papers(SUBJECTS), no_text=True)):
        found, result = advice(project, "new-concept")
        assert SUBJECTS[0] not in [each["term"] for each in found]
        assert "load the corpus again" in result["notes"]["new-concept"]


def test_a_new_term_can_be_taken_as_a_synonym_instead(tmp_path):
    project = astronomy(tmp_path, papers(SUBJECTS))
    key = advice(project, "new-concept")[0][0]["key"]
    project.decide("accept", key, choose={"concept": "comet"})
    project.export(tmp_path / "new.ttl", format="corrected")
    rdf, term = rdflib.Graph().parse(tmp_path / "new.ttl"), rdflib.Literal(SUBJECTS[0], "en")
    assert list(rdf.subject_predicates(term)) == [(rdflib.URIRef(EX + "c2"), SKOS.altLabel)]


def test_text_in_another_language_than_the_labels_gives_no_terms(tmp_path):
    body = with_labels(["Graves", "Hill forts"]) + with_labels(["Haudat", "Muinaislinnat"], "fi")
    corpus = json_lines(
        tmp_path, [{"title": "Muinaislinnat ja haudat", "keywords": ["Graves"]}] * 9
    )
    step = graphsvc.load(turtle(tmp_path, body), corpus).run("advice")
    assert step.result["counts"]["new-concept"] == 0
    assert "load again with --language fi" in step.notes[0]


def test_no_link_is_proposed_to_a_concept_without_a_label(tmp_path):
    linked = [(f"{good} industry", f"{good} market") for good in GOODS[5:]]
    nameless = "".join(f":x{n} skos:related :c{3 * n}, :c{3 * n + 2} .\n" for n in range(150))
    project = graphsvc.load(turtle(tmp_path, thesaurus(TRADES, related=linked) + nameless))
    found = project.run("advice", kinds=["add-related"], limit=5000).result["suggestions"]
    assert found
    assert not [uri for each in found for uri in each["concepts"] if uri.startswith(EX + "x")]
