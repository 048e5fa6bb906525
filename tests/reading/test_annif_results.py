"""The forms are those that Annif's `show_hits`, `run_index` and REST API write."""

import json

import pytest
from support.samples import EX, indexed, json_lines, turtle, warnings_of, write

import graphsvc

BANKS, FINANCE = f"<{EX}banks>\tBanks\t0.8123\n", f"<{EX}finance>\tFinance\tF\t0.2000\n"
RESULTS = [
    {"uri": f"{EX}banks", "label": "Banks", "notation": None, "score": 0.8123},
    {"uri": f"{EX}finance", "label": "Finance", "notation": "F", "score": 0.2},
]
SUGGESTED = [{"Banks", "Finance"}, set()]


@pytest.fixture
def folder(tmp_path):
    for name, content in {
        **{"a.txt": "One", "a.tsv": f"<{EX}cafe>\tCafé prices\n", "a.annif": BANKS + FINANCE},
        **{"b.txt": "Two", "b.tsv": f"<{EX}banks>\tBanks\n", "b.annif": ""},
    }.items():
        write(tmp_path, f"docs/{name}", content)
    return tmp_path / "docs"


def ids(project, name):
    return project.graph.annotations(name).documents.ids


def test_one_folder_gives_a_set_for_people_and_one_for_each_suffix(tmp_path, folder):
    write(folder, "a.mllm", FINANCE)
    project = graphsvc.load(turtle(tmp_path), dict.fromkeys(("people", "annif", "mllm"), folder))
    assert indexed(project, "people") == [{"Café prices"}, {"Banks"}]
    assert indexed(project, "annif") == SUGGESTED
    assert indexed(project, "mllm") == [{"Finance"}]
    assert ids(project, "people") == ids(project, "annif") == ["a", "b"]
    assert "1 document without results, left out: docs/b" in warnings_of(project)


def test_unread_results_are_named(tmp_path, folder):
    files = graphsvc.load(turtle(tmp_path), folder).summary()["files"]
    assert "-c annif=FOLDER reads the results" in files[1]["format"]


@pytest.mark.parametrize("removed", ["*.tsv", "*.t??"])
def test_results_are_read_where_there_is_nothing_else(tmp_path, folder, removed):
    for file in folder.glob(removed):
        file.unlink()
    project = graphsvc.load(turtle(tmp_path), folder)
    assert (indexed(project), ids(project, None)) == (SUGGESTED, ["a", "b"])


@pytest.mark.parametrize("form", ["with documents", "without", "batch", "printed"])
def test_results_in_one_file(tmp_path, form):
    extra = {"text": "One", "subjects": [{"uri": f"{EX}cafe"}]} if form == "with documents" else {}
    records = [
        extra | {"document_id": "a", "results": RESULTS},
        extra | {"document_id": "b", "results": []},
    ]
    content = {
        "batch": json.dumps(records),
        "printed": f"Suggestions for docs/a.txt\n{BANKS}{FINANCE}Suggestions for docs/b.txt\n",
    }.get(form, "\n".join(map(json.dumps, records)))
    file = write(tmp_path, "results", content)
    project = graphsvc.load(turtle(tmp_path), file)
    assert (indexed(project), ids(project, None)) == (SUGGESTED, ["a", "b"])
    assert indexed(graphsvc.load(turtle(tmp_path), file, min_score=0.2)) == SUGGESTED
    project = graphsvc.load(turtle(tmp_path), file, min_score="0.21")
    assert indexed(project) == [{"Banks"}, set()]
    assert "left out 1 suggestion below 0.21" in warnings_of(project)


def test_the_results_of_one_document_are_no_list_of_documents(tmp_path):
    project = graphsvc.load(turtle(tmp_path), json_lines(tmp_path, [{"results": RESULTS}]))
    assert indexed(project) == SUGGESTED[:1]


def test_faults(tmp_path, folder):
    for score, message in (("high", "from 0 to 1, not 'high'"), (0.9, "Lower --min-score")):
        with pytest.raises(graphsvc.InputError, match=message):
            graphsvc.load(turtle(tmp_path), {"annif": folder}, min_score=score)
    write(folder, "b.annif", BANKS + FINANCE[:20])
    with pytest.raises(graphsvc.InputError, match=r"b\.annif, line 2"):
        graphsvc.load(turtle(tmp_path), {"annif": folder})
