"""The update, the corrected file and undoing agree, whatever the thesaurus and the decisions."""

import json
import os

import pytest
from conftest import REAL_DATA
from support.random_editing import check_the_hand_over, decide_at_random, random_thesaurus
from support.samples import write

import graphsvc

IS_THOROUGH = "GRAPHSVC_THOROUGH" in os.environ
SEEDS = range(1000 if IS_THOROUGH else 30)
REAL = [
    *sorted(REAL_DATA.glob("thesauri/*")),
    *sorted(REAL_DATA.glob("releases/*")),
    *(REAL_DATA / name for name in ("stw/stw.ttl", "uat/uat.rdf", "tate/subjects.ttl")),
]
QUICK_BYTES = 80_000
OPENACTIVE_CONTEXT = {
    **{"@vocab": "http://www.w3.org/2004/02/skos/core#", "id": "@id", "type": "@type"},
    **{name: {"@type": "@id"} for name in ("broader", "narrower", "related", "topConceptOf")},
    "concept": {"@reverse": "inScheme"},
}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def test_on_random_thesauri(tmp_path):
    accepted = 0
    for seed in SEEDS:
        print("seed", seed)
        accepted += check_the_hand_over(random_thesaurus(tmp_path, seed), tmp_path, seed, 25)
    assert accepted > 5 * len(SEEDS)


@pytest.mark.parametrize("file", REAL, ids=lambda file: file.name)
def test_on_real_thesauri(file, data, tmp_path):
    if not IS_THOROUGH and file.stat().st_size > QUICK_BYTES:
        pytest.skip("takes long: set GRAPHSVC_THOROUGH")
    if file.stem == "openactive":  # its own context is remote
        content = json.loads(file.read_text()) | {"@context": OPENACTIVE_CONTEXT}
        file = write(tmp_path, file.name, json.dumps(content))
    assert check_the_hand_over(file, tmp_path, seed=1, count=80) > 10


def test_the_corrected_file_as_the_next_release_makes_every_accepted_edit_done(tmp_path):
    for seed in SEEDS:
        project = graphsvc.load(random_thesaurus(tmp_path, seed))
        project.run("quality")
        decide_at_random(project, seed, 25)
        before = {each["key"]: each for each in project.review()["findings"]}
        project.export(tmp_path / "next.nq", format="corrected")
        project.load(tmp_path / "next.nq", replace_thesaurus=True)
        after = {each["key"]: each["state"] for each in project.review()["findings"]}
        for key, each in before.items():
            if each["made"] or each["state"] == "rejected":
                assert after[key] == ("done" if each["made"] else "rejected"), (
                    seed,
                    each["change"],
                )
        (tmp_path / "next.nq").unlink()
