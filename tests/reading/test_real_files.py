"""Expected counts are those published with the data."""

import json

import numpy as np
import pytest
from support.samples import indexed, warnings_of, write

import graphsvc

THESAURI = {
    "stw/stw.ttl": {"concepts": 7394, "deprecated": 1151, "broader": 13252, "related": 6614},
    "uat/uat.rdf": {"concepts": 2372, "deprecated": 97, "broader": 2645, "related": 346},
    "tate/subjects.ttl": {"concepts": 16632, "broader": 16616},
    "yso/yso-archaeology.ttl": {"concepts": 130},
    "thesauri/gtaa.ttl.bz2": {"concepts": 171991, "undeclared": 1, "broader": 18804},
    "thesauri/unesco.nt.gz": {"concepts": 4482, "broader": 4325},
    "thesauri/physh.ttl": {"concepts": 3847, "broader": 3629},
    "thesauri/gemet-de.rdf": {"concepts": 5570, "broader": 16149, "language": "de"},
    "thesauri/uat-2014-skosxl.rdf": {"concepts": 1920, "broader": 2300},
    "thesauri/naics.ttl.bz2": {"concepts": 2213, "undeclared": 2213, "broader": 2189},
    "thesauri/acm-ccs.xml": {"concepts": 2299, "broader": 2390},
    "thesauri/nerc-p36.ttl": {"concepts": 871, "undeclared": 855, "broader": 868},
    "thesauri/tadirah.ttl": {"concepts": 168, "broader": 161},
    "thesauri/edam.owl": {"concepts": 3471},
}
CORPORA = {
    "vis/vis-papers.csv": 2752,
    "exports/scopus-2017.csv": 921,
    "exports/wos-tab.txt": 1000,
    "exports/scopus-current.csv": 8,
    "exports/lens.csv": 8,
    "exports/openalex.csv": 8,
    "exports/wos-plain.txt": 500,
    "exports/scopus.ris": 92,
    "exports/scopus.bib": 263,
    "exports/pubmed.txt": 335,
    "exports/ieee.csv": 100,
    "exports/openalex.json": 100,
}


@pytest.mark.parametrize("file", THESAURI)
def test_thesaurus_counts(data, file):
    assert THESAURI[file].items() <= graphsvc.load(data / file).summary().items()


@pytest.mark.parametrize("file", CORPORA)
def test_corpus_counts_and_fields(data, file):
    documents = graphsvc.load(corpus=data / file).graph.annotations().documents
    assert len(set(documents.ids)) == CORPORA[file]
    assert all(documents.titles)
    assert np.median(documents.years) > 1990
    assert sum(link.startswith("http") for link in documents.links) > 0.5 * len(documents)


def test_indexed_corpora(stw, uat, tate):
    counts = [project.summary()["sets"]["corpus"] for project in (stw, uat, tate)]
    assert [(each["documents"], each["annotations"]) for each in counts] == [
        (4183, 23439),
        (3025, 13239),
        (69202, 361385),
    ]
    assert [each["concepts"] for each in counts] == [2863, 805, 16455]


def test_vis_keywords(data):
    uses = graphsvc.load(corpus=data / "vis/vis-papers.csv").graph.annotations().occurrences
    assert (len(uses), np.count_nonzero(uses >= 2)) == (4438, 1045)


def test_annifs_three_formats_agree(data):
    thesaurus = data / "yso/yso-archaeology.ttl"
    loaded = [
        graphsvc.load(thesaurus, data / f"yso/documents.{end}") for end in ("tsv", "csv", "jsonl")
    ]
    assert indexed(loaded[0]) == indexed(loaded[1]) == indexed(loaded[2])
    assert len(indexed(loaded[0])) == 6404
    assert "1 term (2 uses) unknown" in warnings_of(loaded[0])


def test_four_syntaxes_give_one_graph(data):
    files = ("physh.ttl", "physh.nt.gz", "physh.rdf.gz", "physh.json.gz")
    read = [graphsvc.load(data / "thesauri" / file).graph.thesaurus for file in files]
    facts = [
        (t.uris, t.names, t.labels.texts, t.broader.tolist(), t.related.tolist()) for t in read
    ]
    assert all(other == facts[0] for other in facts)


def test_remote_context_is_named_and_can_be_supplied(data, tmp_path):
    file = data / "thesauri/openactive.jsonld"
    with pytest.raises(graphsvc.InputError, match=r"https://openactive\.io/.*--context"):
        graphsvc.load(file)
    context = {"@vocab": "http://www.w3.org/2004/02/skos/core#", "id": "@id", "type": "@type"}
    context |= {
        name: {"@type": "@id"} for name in ("broader", "narrower", "related", "topConceptOf")
    }
    context["concept"] = {"@reverse": "inScheme"}
    supplied = write(tmp_path, "context.json", json.dumps({"@context": context}))
    summary = graphsvc.load(file, context=str(supplied)).summary()
    assert summary["concepts"] - summary["undeclared"] == 768  # it links to some that it lacks
