import pytest
from support.samples import EX, json_lines, turtle, with_labels

import graphsvc

COUNT = 1200  # more than the 1,000 that a result lists


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Every concept hangs under its parent and, redundantly, under the top."""
    folder = tmp_path_factory.mktemp("habit")
    links = "".join(f":c{n} skos:broader :c1, :c0 .\n" for n in range(2, COUNT + 2))
    labels = with_labels([f"Concept {n}" for n in range(COUNT + 2)])
    thesaurus = turtle(folder, labels + links + ":c1 skos:broader :c0 . :c5 skos:related :c5 .")
    records = [{"concepts": [f"{EX}c{n}"]} for n in (700, 700, 700, 33, 33, 1100)]
    return thesaurus, json_lines(folder, records)


@pytest.fixture
def project(files):
    project = graphsvc.load(*files)
    project.run("quality")
    return project


def test_errors_come_first_and_habits_last(project):
    kinds = {line["name"]: line for line in project.review(state="done")["kinds"]}
    assert next(iter(kinds)) == "reflexive-relations"
    assert kinds["hierarchical-redundancy"]["counts"]["open"] == COUNT
    assert "100% of the concepts" in kinds["hierarchical-redundancy"]["habit"]
    are_habits = [bool(line["habit"]) for line in kinds.values()]
    assert are_habits == sorted(are_habits) and not are_habits[0]


def test_what_affects_most_documents_comes_first_and_none_is_dropped(project):
    findings = project.review("hierarchical-redundancy")["findings"]
    assert len({finding["key"] for finding in findings}) == COUNT
    assert [each["labels"][0] for each in findings[:3]] == [f"Concept {n}" for n in (700, 33, 1100)]
    assert len(project.review("hierarchical-redundancy", concept="Concept 999")["findings"]) == 1


def test_muting_hides_only_the_open_findings(project):
    def listed():
        return [f for f in project.review()["findings"] if f["kind"] == "hierarchical-redundancy"]

    project.decide("later", listed()[0]["key"])
    project.decide("mute", "hierarchical-redundancy")
    assert [finding["state"] for finding in listed()] == ["later"]
    project.undo()
    assert len(listed()) == COUNT


def test_a_whole_kind_is_one_action_and_spares_what_was_rejected(project):
    first = project.review("hierarchical-redundancy")["findings"][0]["key"]
    project.decide("reject", first, note="We want it in both places.", by="AB")
    assert len(project.decide("accept", "hierarchical-redundancy")["decided"]) == COUNT - 1
    project.undo()
    assert project.review(state="accepted")["findings"] == []
    assert [(each["undone"], each["note"], each["by"]) for each in project.history()] == [
        (True, "", ""),
        (False, "We want it in both places.", "AB"),
    ]
