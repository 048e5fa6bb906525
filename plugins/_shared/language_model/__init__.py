"""Vectors of labels from a sentence-transformers model, computed once and kept on disk."""

import hashlib
import os
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from graphsvc import Progress
from graphsvc_plugins._shared.arrays import Floats
from graphsvc_plugins._shared.language_model.files import folder_named, is_serving, model_files

#: Vectors are saved this many at a time, so a cancelled run loses little.
TEXTS_PER_SAVE = 512


def _lasting(name: str | None) -> str | None:
    """A step is run again from other working directories, where a/folder would name a hub model."""
    name = (name or "").strip()
    folder = folder_named(name) if name and not is_serving() else None
    return str(folder or name) or None


ModelName = Annotated[
    str | None,
    AfterValidator(_lasting),
    Field(
        description="A language model that compares labels by meaning: a folder, or a name on the "
        "Hugging Face hub, which is downloaded once, such as Xenova/all-MiniLM-L6-v2 (English, "
        "24 MB)."
    ),
]


def label_vectors(model: str, texts: Sequence[str], progress: Progress | None = None) -> Floats:
    """One unit row for each text."""
    from graphsvc_plugins._shared.language_model.encoder import Encoder

    report = progress or (lambda fraction, message="": None)
    files = model_files(model, report)
    encoder = Encoder(files)
    keys = {text: _digest(text) for text in texts}
    with closing(_kept_vectors(files.identity())) as kept:
        query = "SELECT vector FROM vectors WHERE text = ?"
        known = {text: row[0] for text, key in keys.items() for row in kept.execute(query, (key,))}
        missing = sorted(keys.keys() - known.keys(), key=lambda text: (len(text), text))
        for start in range(0, len(missing), TEXTS_PER_SAVE):
            report(start / len(missing), f"the model reads {len(missing):,} labels")
            part = missing[start : start + TEXTS_PER_SAVE]
            rows = encoder.vectors(part).astype("<f2")
            known |= zip(part, (row.tobytes() for row in rows), strict=True)
            _keep(kept, [(keys[text], known[text]) for text in part])
    if not len(texts):
        return np.zeros((0, 0), np.float32)
    joined = np.frombuffer(b"".join(known[text] for text in texts), "<f2")
    return joined.reshape(len(texts), -1).astype(np.float32)


def _digest(text: str) -> bytes:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=12).digest()


def _kept_vectors(identity: str) -> sqlite3.Connection:
    """The model's file in the user's cache; where that cannot be used, a table in memory."""
    table = "CREATE TABLE IF NOT EXISTS vectors (text BLOB PRIMARY KEY, vector BLOB)"
    home = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    file = Path(home, "graphsvc", "vectors", f"{identity}.sqlite")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(file, timeout=60)) as trial:
            trial.execute(table)
        return sqlite3.connect(file, timeout=60)
    except (OSError, sqlite3.Error):
        kept = sqlite3.connect(":memory:")
        kept.execute(table)
        return kept


def _keep(kept: sqlite3.Connection, rows: list[tuple[bytes, bytes]]) -> None:
    # A full or read-only disk only means that the next run computes them again.
    with suppress(sqlite3.OperationalError), kept:
        kept.executemany("INSERT OR IGNORE INTO vectors VALUES (?, ?)", rows)
