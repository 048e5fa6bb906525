import os
import shutil
import socket

import numpy as np
import pytest
from support import commands
from support.samples import turtle, with_labels

import graphsvc
from graphsvc import InputError, SetupError
from graphsvc.progress import silent
from graphsvc_plugins._shared.language_model import encoder, files, label_vectors

pytest.importorskip("tokenizers", reason="needs the extra 'model'")

ONNX, SAFETENSORS = "Xenova/all-MiniLM-L6-v2", "sentence-transformers/all-MiniLM-L6-v2"
SENTENCES = ["The weather is lovely today.", "It's so sunny outside!", "He drove to the stadium."]
#: Their cosines under this model, as the quickstart of sentence-transformers prints them.
PUBLISHED = [0.6660, 0.1046, 0.1411]
ANIMALS = with_labels(["Animals", "Dog", "Horse", "Vehicles", "Car", "Lorry", "Bus"]) + "".join(
    f":c{child} skos:broader :c{0 if child < 3 else 3} ." for child in (1, 2, 4, 5, 6)
)


def fetched(name):
    try:
        return files.model_files(name, silent)
    except InputError as error:
        if "hub has no such" not in str(error) and not _is_offline(error.__cause__):
            raise
        return pytest.skip(f"needs the Hugging Face hub: {error}")


def _is_offline(error):
    return isinstance(error, OSError) or type(error).__module__.startswith("http")


@pytest.fixture(autouse=True)
def own_vectors(tmp_path, monkeypatch):
    """The models stay in the user's cache, and the vectors go to a fresh one."""
    files.keep_usage_private()
    from huggingface_hub import constants

    monkeypatch.setenv("HF_HUB_CACHE", constants.HF_HUB_CACHE)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(fetched(ONNX).folder, tmp_path / "models" / "mini")


@pytest.mark.parametrize(("model", "error"), [(SAFETENSORS, 0.001), (ONNX, 0.03)])
def test_vectors_agree_with_sentence_transformers(model, error):
    assert (fetched(model).weights.suffix == ".onnx") or model == SAFETENSORS
    vectors = label_vectors(model, SENTENCES)
    assert (vectors @ vectors.T)[[0, 0, 1], [1, 2, 2]] == pytest.approx(PUBLISHED, abs=error)


def test_a_model_places_by_meaning_and_a_folder_is_stored_whole(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = graphsvc.load(turtle(tmp_path, ANIMALS))
    step = project.run("place", terms=["Puppy", "Automobile"], model="models/mini")
    puppy, automobile = step.result["terms"]
    assert puppy["parents"][0]["label"] == "Animals"
    assert "'Dog'" in puppy["parents"][0]["reason"]
    assert automobile["same"][0]["label"] == "Car"
    assert step.params["model"] == str(folder.resolve())


def test_vectors_are_kept_until_the_model_changes(folder, monkeypatch):
    first, asked = label_vectors(str(folder), ["cat", "dog"]), []
    compute = encoder.Encoder.vectors
    monkeypatch.setattr(
        encoder.Encoder, "vectors", lambda self, texts: asked.extend(texts) or compute(self, texts)
    )
    assert np.array_equal(label_vectors(str(folder), ["dog", "cat", "cow"])[[1, 0]], first)
    assert asked == ["cow"]
    os.utime(folder / "tokenizer.json", (0, 0))
    label_vectors(str(folder), ["cat"])
    assert asked == ["cow", "cat"]


def test_a_damaged_model_is_named(folder):
    (folder / "onnx/model_quantized.onnx").write_bytes(b"cut short")
    with pytest.raises(InputError, match="may be damaged"):
        label_vectors(str(folder), ["cat"])


def test_a_download_shows_its_size_once(tmp_path):
    fetched(ONNX)
    graphsvc.load(turtle(tmp_path, ANIMALS), folder=tmp_path / "p")
    run = ("run", tmp_path / "p", "place", "terms=Puppy", f"model={ONNX}")
    env = {"HF_HUB_CACHE": str(tmp_path / "hub")}
    assert f"Downloading the model {ONNX}: 24 MB" in commands.graphsvc(*run, env=env).stderr
    again = commands.graphsvc(*run, env=env | {"HF_HUB_OFFLINE": "1"})
    assert "Downloading" not in again.stderr


def test_a_failed_download_says_what_to_do(tmp_path):
    graphsvc.load(turtle(tmp_path, ANIMALS), folder=tmp_path / "p")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        env = {"HF_ENDPOINT": f"http://127.0.0.1:{deaf.getsockname()[1]}", "NO_PROXY": "127.0.0.1"}
        run = ("run", tmp_path / "p", "place", "terms=Puppy", "model=owner/model")
        failed = commands.graphsvc(*run, status=2, env=env)
    message = " ".join(failed.stderr.split())
    assert "Check the network connection" in message
    assert "model=FOLDER" in message


def test_without_the_extra_only_the_model_is_lacking(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    project = graphsvc.load(turtle(tmp_path, ANIMALS))
    assert project.run("place", terms=["Dog sledge"]).result["terms"][0]["parents"]
    with pytest.raises(SetupError, match="extra 'model'"):
        project.run("place", terms=["Puppy"], model=ONNX)
