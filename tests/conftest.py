import os
from pathlib import Path

import pytest
from hypothesis import settings
from support.samples import hostile_files

import graphsvc
from graphsvc.cli.example import write_example

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

REAL_DATA = Path(os.environ.get("GRAPHSVC_DATA", Path(__file__).parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def data():
    """The folder of real thesauri and corpora, which are not part of the repository."""
    if not REAL_DATA.is_dir():
        pytest.skip("needs the real data: set GRAPHSVC_DATA to its folder")
    return REAL_DATA


# These projects are loaded once and shared. Tests use `project.preview`, which stores nothing.


@pytest.fixture(scope="session")
def stw(data):
    return graphsvc.load(thesaurus=data / "stw/stw.ttl", corpus=data / "stw/econstor.jsonl")


@pytest.fixture(scope="session")
def uat(data):
    return graphsvc.load(
        thesaurus=data / "uat/uat.rdf", corpus=data / "uat/papers.jsonl.gz", match=True
    )


@pytest.fixture(scope="session")
def tate(data):
    return graphsvc.load(
        thesaurus=data / "tate/subjects.ttl", corpus=data / "tate/artworks.jsonl.gz"
    )


@pytest.fixture(scope="session")
def example_files(tmp_path_factory):
    return write_example(tmp_path_factory.mktemp("example"))


@pytest.fixture(scope="session")
def example(example_files):
    """The bundled example, analysed."""
    return graphsvc.analyze(*example_files)


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    return graphsvc.analyze(*hostile_files(tmp_path_factory.mktemp("hostile")))
