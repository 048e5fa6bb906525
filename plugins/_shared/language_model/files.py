"""Finding a model's files in a folder, or fetching them from the Hugging Face hub."""

import hashlib
import json
import logging
import os
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from graphsvc import InputError, Progress, SetupError

log = logging.getLogger("graphsvc.models")

#: By preference: the quantised file is a quarter of the size, and places terms as well.
WEIGHTS = (
    "onnx/model_quantized.onnx",
    "model_quantized.onnx",
    "onnx/model.onnx",
    "model.onnx",
    "model.safetensors",
)
_SETTINGS = re.compile(
    r"(config|tokenizer|modules|sentence_bert_config|config_sentence_transformers)\.json"
    r"|\d_Pooling/config\.json|\d_Dense/(config\.json|model\.safetensors)"
)
_HUB_NAME = re.compile(r"(\w[\w.-]*/)?\w[\w.-]*", re.ASCII)
#: Written beside a download once it is whole, so that later runs need no network.
_WHOLE = ".graphsvc-whole"


@dataclass(frozen=True)
class ModelFiles:
    name: str
    folder: Path
    #: Those that are read, the weights first.
    files: list[str]

    @property
    def weights(self) -> Path:
        return self.folder / self.files[0]

    def settings(self, file: str) -> Any:
        return json.loads((self.folder / file).read_bytes()) if file in self.files else {}

    def identity(self) -> str:
        """Changes with any of the files, so that kept vectors are never those of another model."""
        paths = [(self.folder / file).resolve() for file in self.files]
        state = [(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in paths]
        return hashlib.sha256(repr(state).encode()).hexdigest()[:24]


def is_serving() -> bool:
    """Whether a name may come from a request. graphsvc's server sets this for its processes."""
    return "GRAPHSVC_SERVING" in os.environ


def keep_usage_private() -> None:
    """Both libraries report on their use, unless they are told otherwise before they load."""
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")


def model_files(name: str, progress: Progress) -> ModelFiles:
    """A server downloads and reads only what its operator lists in GRAPHSVC_MODELS."""
    if not all(map(find_spec, ("huggingface_hub", "onnxruntime", "safetensors", "tokenizers"))):
        raise SetupError(
            "A language model needs the extra 'model'. In graphsvc's folder, run: "
            "pip install '.[model]'. Or leave out model=, and labels are compared by spelling."
        )
    keep_usage_private()
    listed = [*filter(None, map(str.strip, os.environ.get("GRAPHSVC_MODELS", "").split(",")))]
    is_trusted = name in listed or not is_serving()
    if is_trusted and (folder := folder_named(name)):
        return _in_folder(name, folder)
    is_on_hub = _HUB_NAME.fullmatch(name) and "--" not in name and ".." not in name
    if is_on_hub and (folder := _already_downloaded(name)):
        return _in_folder(name, folder)
    if not is_trusted:
        raise InputError(
            f"This server does not offer the model '{name}'. "
            + f"Choose from: {', '.join(listed)}. " * bool(listed)
            + "Its operator can add one to GRAPHSVC_MODELS. Everything also works without a model."
        )
    if not is_on_hub:
        raise InputError(f"The model '{name}' is neither a folder nor a name such as OWNER/MODEL.")
    return _in_folder(name, _downloaded(name, progress))


def folder_named(name: str) -> Path | None:
    """Unlike Path's methods, these take an overlong name or an unknown user for no folder."""
    path = os.path.expanduser(name)  # noqa: PTH111
    return Path(path).resolve() if os.path.isdir(path) else None  # noqa: PTH112


def _in_folder(name: str, folder: Path) -> ModelFiles:
    paths = [*folder.glob("*"), *folder.glob("*/*")]
    held = {path.relative_to(folder).as_posix() for path in paths if path.is_file()}
    return ModelFiles(name, folder, _needed(name, held))


def _needed(name: str, held: Collection[str]) -> list[str]:
    weights = next((file for file in WEIGHTS if file in held), None)
    if weights is None or "tokenizer.json" not in held:
        lacking = "tokenizer.json" if weights else "onnx/model.onnx or model.safetensors"
        raise InputError(
            f"The model '{name}' has no {lacking}. Choose a sentence-transformers model, such as "
            "Xenova/all-MiniLM-L6-v2."
        )
    others = (file for file in held if _SETTINGS.fullmatch(file) or file == f"{weights}_data")
    return [weights, *sorted(others)]


def _already_downloaded(name: str) -> Path | None:
    import huggingface_hub as hub

    with suppress(ValueError, OSError):
        kept = hub.try_to_load_from_cache(name, "tokenizer.json")
        if isinstance(kept, str) and Path(kept).with_name(_WHOLE).exists():
            return Path(kept).parent
    return None


def _downloaded(name: str, progress: Progress) -> Path:
    import huggingface_hub as hub

    try:
        files = _needed(name, [each.rfilename for each in hub.model_info(name).siblings or ()])
        plans = [hub.hf_hub_download(name, file, dry_run=True) for file in files]
        if size := sum(plan.file_size or 0 for plan in plans if plan.will_download):
            words = f"Downloading the model {name}: {max(size / 1e6, 1):,.0f} MB"
            log.info("%s, once, into %s.", words, hub.constants.HF_HUB_CACHE)
            progress(0, words)
        hub.utils.disable_progress_bars("huggingface_hub")  # they would garble graphsvc's own
        paths = {file: Path(hub.hf_hub_download(name, file)) for file in files}
        paths["tokenizer.json"].with_name(_WHOLE).touch()
        return paths["tokenizer.json"].parent
    except InputError:
        raise
    except Exception as error:  # the hub's client passes on those of whichever HTTP library it has
        raise InputError(_failed_download(name, error)) from error


def _failed_download(name: str, error: Exception) -> str:
    status = getattr(getattr(error, "response", None), "status_code", None)
    if status in (401, 403, 404):
        cause = f"the hub has no such model, or refuses it (status {status}). Check the name"
    else:
        detail = (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".")
        cause = f"{detail[:200]}. Check the network connection and the free disk space"
    return (
        f"The model '{name}' could not be downloaded: {cause}. Or copy its files from "
        "huggingface.co into a folder and give model=FOLDER. Everything also works without model=."
    )
