import numpy as np
import pytest
from sklearn.metrics import precision_recall_fscore_support, precision_score, recall_score
from support.samples import EX, json_lines, turtle, with_labels, write

import graphsvc
from graphsvc_plugins._shared import branches

LABELS = [f"c{number}" for number in range(12)]
#: c0 heads c1 to c3, and c4 heads c5 and c6.
LINKS = "".join(f":c{n} skos:broader :c{0 if n < 4 else 4} .\n" for n in (1, 2, 3, 5, 6))


def load(folder, **sets):
    corpus = {name: json_lines(folder, records, f"{name}.jsonl") for name, records in sets.items()}
    return graphsvc.load(turtle(folder, with_labels(LABELS) + LINKS), corpus)


def records(held, **fields):
    return [
        {"keywords": list(keywords)} | {name: values[row] for name, values in fields.items()}
        for row, keywords in enumerate(held)
    ]


def by_label(rows):
    return {row["label"]: row for row in rows}


def test_the_figures_are_scikit_learns_whatever_the_order(tmp_path, monkeypatch):
    monkeypatch.setattr(branches, "DOCUMENTS_AT_A_TIME", 7)
    random = np.random.default_rng(0)
    right = random.random((200, len(LABELS))) < 0.2
    right[:, 11] = True
    given = right ^ (random.random(right.shape) < 0.1)
    people, machine = (
        records([np.array(LABELS)[row].tolist() for row in table], id=range(200))
        for table in (right, given)
    )
    graph = load(tmp_path, people=people, machine=machine[::-1]).preview("agreement")
    result = graph.steps["agreement"].result
    assert (result["set"], result["reference"], result["documents"]) == ("machine", "people", 200)
    assert result["precision"] == pytest.approx(precision_score(right, given, average="micro"))
    assert result["recall"] == pytest.approx(recall_score(right, given, average="micro"))
    precision, recall, *_ = precision_recall_fscore_support(right, given)
    vertices = [graph.find(label) for label in LABELS]
    assert graph.vertex_values("precision", vertices) == pytest.approx(precision)
    assert graph.vertex_values("recall", vertices) == pytest.approx(recall)

    listed = by_label(result["branches"])
    assert listed.keys() == {"c0", "c4"}
    theirs, ours = right[:, 4:7].any(axis=1), given[:, 4:7].any(axis=1)
    assert listed["c4"]["precision"] == pytest.approx(precision_score(theirs, ours))
    assert listed["c4"]["recall"] == pytest.approx(recall_score(theirs, ours))
    for fault, where in (("extra", ours > theirs), ("missed", theirs > ours)):
        examples = [int(each["id"]) for each in listed["c4"][f"{fault}_examples"]]
        assert len(set(examples)) == 3 and where[examples].all()


def test_a_habitual_fault_comes_before_a_single_one(tmp_path):
    people = [["c1", "c7"]] * 20 + [["c7", "c8"], ["c2"]]
    machine = [["c2", "c7"]] * 20 + [["c7"], ["c2"]]
    project = load(tmp_path, people=records(people), machine=records(machine))
    step = project.run("agreement")
    concepts = step.result["concepts"]
    assert [row["label"] for row in concepts] == ["c1", "c2", "c8", "c7"]
    assert (concepts[0]["precision"], concepts[0]["recall"]) == (None, 0)
    assert step.result["branches"][0]["recall"] == 1  # a sibling is in the right branch
    assert "paired in the order of the files" in step.notes[0]
    project.draw("agreement", tmp_path / "agreement.svg")
    assert "Missed: only in 'people'" in (tmp_path / "agreement.svg").read_text()


def test_annifs_results_are_judged_against_people_in_either_order(tmp_path):
    for name, people, annif in (("a", "c1", "c1"), ("b", "c2", "c3")):
        write(tmp_path, f"docs/{name}.txt", "Text")
        write(tmp_path, f"docs/{name}.tsv", f"<{EX}{people}>\t{people}\n")
        write(tmp_path, f"docs/{name}.annif", f"<{EX}{annif}>\t{annif}\t0.5\n<{EX}c9>\tc9\t0.1\n")
    thesaurus, corpus = turtle(tmp_path, with_labels(LABELS)), tmp_path / "docs"
    project = graphsvc.load(thesaurus, {"annif": corpus, "people": corpus})
    result = project.run("agreement").result
    assert (result["set"], result["precision"], result["recall"]) == ("annif", 0.25, 0.5)
    assert project.run("agreement", reference="annif").result["recall"] == 0.25


def test_only_documents_that_both_have_and_people_indexed_count(tmp_path):
    people = records([["c1"], ["c2"], [], ["c3"]], id="abcd", title=["One", "Two", "3", "4"])
    step = load(tmp_path, people=people, machine=records([["c1"], [], ["c5"]], id="abc")).run(
        "agreement"
    )
    assert [step.result[key] for key in ("documents", "precision", "recall")] == [2, 1, 0.5]
    assert step.result["concepts"][0]["missed_examples"][0]["title"] == "Two"
    assert len(step.notes) == 2


def test_row_numbers_do_not_pair_different_documents(tmp_path):
    held, titles = [["c1"], ["c2"], ["c3"]], ["One", "Two", "Three"]
    people = records(held, id=[1, 2, 3], title=titles)
    turned = records(held[::-1], id=[1, 2, 3], title=titles[::-1])
    step = load(tmp_path, people=people, machine=turned).run("agreement")
    assert (step.result["recall"], step.notes) == (1, ("The documents are paired by their title.",))
    for others in (records(held, id=[1, 2, 3], title="xyz"), records(held[:2])):
        with pytest.raises(graphsvc.NotApplicable, match="no indexed document in common"):
            load(tmp_path, people=people, machine=others).run("agreement")


def test_it_follows_the_maps_years(tmp_path):
    people = records([["c1", "c2"]] * 4, id="abcd", year=[2000, 2000, 2010, 2010])
    machine = records([["c1", "c2"]] * 2 + [["c1"]] * 2, id="abcd")
    project = load(tmp_path, people=people, machine=machine)
    assert project.run("agreement").result["recall"] == 0.75
    project.run("cooccurrence", years="2005-")
    assert project.graph.steps["agreement"].result["recall"] == 0.5


def test_one_set_is_refused(tmp_path):
    project = load(tmp_path, people=records([["c1"]]))
    with pytest.raises(graphsvc.NotApplicable, match="two indexings"):
        project.run("agreement")
    with pytest.raises(graphsvc.InputError, match="with itself"):
        project.run("agreement", set="people", reference="people")
    with pytest.raises(graphsvc.InputError, match="Did you mean 'people'"):
        project.run("agreement", set="peple")
