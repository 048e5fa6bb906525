import shutil
from pathlib import Path

import pytest
from support.samples import indexed, json_lines, write

import graphsvc

RECORDS = [
    {"id": "a", "title": "Of boats", "abstract": "Canoes \0 and rafts é."},
    {"id": "b", "title": "", "abstract": ""},
    {"id": "a", "title": "Of boats", "abstract": "A copy."},
    {"id": "c", "title": "Rafts", "abstract": "Only those."},
]


def thesaurus(folder, *labels):
    rows = (
        f'<http://x.org/{label}> a skos:Concept ; skos:prefLabel "{label}"@en .' for label in labels
    )
    head = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
    return write(folder, f"{len(labels)}.ttl", head + "\n".join(rows))


def texts(project):
    annotations = project.graph.annotations()
    return {
        annotations.documents.ids[row]: text
        for rows, block in annotations.texts()
        for row, text in zip(rows, block, strict=True)
    }


def test_each_document_gives_its_text_once_also_after_reopening(tmp_path):
    more = [{"id": "c", "title": "Rafts", "abstract": "Again."}, {"id": "d", "title": "Last"}]
    files = [json_lines(tmp_path, RECORDS), json_lines(tmp_path, more, "more.jsonl")]
    graphsvc.load(thesaurus(tmp_path, "Boats"), files, folder=tmp_path / "project")
    assert texts(graphsvc.Project(tmp_path / "project")) == {
        "a": "Of boats . Canoes   and rafts é.",
        "c": "Rafts . Only those.",
        "d": "Last",
    }


def test_a_new_release_is_matched_without_the_corpus_file(tmp_path):
    corpus = json_lines(tmp_path, RECORDS)
    graphsvc.load(thesaurus(tmp_path, "Boats"), corpus, folder=tmp_path / "project")
    corpus.unlink()
    project = graphsvc.Project(tmp_path / "project")
    project.load(thesaurus(tmp_path, "Canoes", "Rafts"), replace_thesaurus=True)
    assert indexed(project, "corpus:matched") == [{"Canoes", "Rafts"}, set(), {"Rafts"}]


def test_text_can_be_left_out_and_a_corpus_removed(tmp_path):
    corpus, folder = json_lines(tmp_path, RECORDS), tmp_path / "project"
    project = graphsvc.load(thesaurus(tmp_path, "Boats"), corpus, folder=folder, no_text=True)
    assert texts(project) == {}
    project.load(corpus={"second": corpus})
    assert len(list(folder.glob("store/*.text"))) == 1
    with pytest.raises(graphsvc.InputError, match="Did you mean 'second'"):
        project.load(remove_corpus="secnd")
    project.load(remove_corpus="second")
    assert list(project.graph.sets) == ["corpus:matched"]
    assert list(folder.glob("store/*.text")) == []


def test_format_1_says_what_loading_again_would_add(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old")
    project = graphsvc.Project(folder)
    assert "load it again: that adds advice on new terms" in project.summary()["warnings"][-1]
    project.load(corpus=json_lines(tmp_path, RECORDS))
    assert sum("kept no text" in warning for warning in project.summary()["warnings"]) == 1
