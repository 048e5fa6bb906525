"""The files of a project's store: each holds one large record, and is named by its checksum.

A part is an uncompressed zip of `record.json` and the arrays that it names. Nothing is pickled.
The text of a corpus has a file of its own, which is mapped into memory instead of read.
The names of the records below and of their fields are the stored format: a new field needs a
default, and any other change needs a new format version and a migration.
"""

import hashlib
import io
import json
import mmap
import re
import zipfile
from dataclasses import fields
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np
from scipy import sparse

from graphsvc.model.annotations import AnnotationSet, Documents
from graphsvc.model.dataset import Dataset
from graphsvc.model.findings import FindingKind, FindingList
from graphsvc.model.inputs import CorpusFile, Inputs, Matches, NetworkFile, ReplacementList
from graphsvc.model.network import Network
from graphsvc.model.rdf_source import RdfSource
from graphsvc.model.release import Release
from graphsvc.model.report import FileReport
from graphsvc.model.step import Property, Step
from graphsvc.model.stored_text import DocumentText, StoredText
from graphsvc.model.thesaurus import Group, Texts, Thesaurus
from graphsvc.storage.atomic import UNFINISHED_PREFIX, replacing

_OWN_FILE = (
    AnnotationSet,
    Dataset,
    Documents,
    Inputs,
    RdfSource,
    Release,
    Step,
    StoredText,
    Thesaurus,
)
_INLINE = (
    CorpusFile,
    DocumentText,
    FileReport,
    FindingKind,
    FindingList,
    Group,
    Matches,
    Network,
    NetworkFile,
    Property,
    ReplacementList,
    Texts,
)
_RECORD_TYPES = {record_type.__name__: record_type for record_type in _OWN_FILE + _INLINE}
_PART_NAME = re.compile(r"[0-9a-f]{32}\.(zip|text)")


class Parts:
    """Reads and writes parts, each once: records that did not change keep their files."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._names: WeakKeyDictionary[Any, str] = WeakKeyDictionary()
        self._records: WeakValueDictionary[str, Any] = WeakValueDictionary()
        #: The parts that each part refers to.
        self.references: dict[str, list[str]] = {}

    def write(self, record: Any) -> str:
        name = self._names.get(record)
        if name and all((self._folder / part).exists() for part in self.reachable([name])):
            return name
        members: dict[str, Any] = {}
        references: list[str] = []
        tree = self._encode_fields(record, members, references)
        content = _zipped({"record.json": json.dumps(tree).encode(), **members})
        name = self._write_file(content, "zip", references)
        self._remember(name, record)
        return name

    def read(self, name: str) -> Any:
        if (record := self._records.get(name)) is not None:
            return record
        with zipfile.ZipFile(self._place(name)) as archive:
            record = self._decode(json.loads(archive.read("record.json")), archive)
        self._remember(name, record)
        return record

    def reachable(self, names: list[str]) -> set[str]:
        return set(names).union(*(self.reachable(self.references[name]) for name in names))

    def keep_only(self, names: set[str]) -> None:
        """Remove the parts of earlier states, and what a killed writer left."""
        for file in self._folder.iterdir():
            is_ours = _PART_NAME.fullmatch(file.name) or file.name.startswith(UNFINISHED_PREFIX)
            if is_ours and file.name not in names:
                file.unlink(missing_ok=True)

    def _place(self, name: str) -> Path:
        if not _PART_NAME.fullmatch(name):
            raise ValueError(f"'{name}' is not the name of a part")
        return self._folder / name

    def _write_file(self, content: Any, ending: str, references: list[str]) -> str:
        name = f"{hashlib.sha256(content).hexdigest()[:32]}.{ending}"
        with replacing(self._folder / name) as file:
            file.write(content)
        self.references[name] = references
        return name

    def _remember(self, name: str, record: Any) -> None:
        self._names[record] = name
        self._records[name] = record

    def _encode_fields(self, record: Any, members: dict[str, Any], references: list[str]) -> Any:
        values = {
            field.name: self._encode(getattr(record, field.name), members, references)
            for field in fields(record)
        }
        return {"record": [type(record).__name__, values]}

    def _encode(self, value: Any, members: dict[str, Any], references: list[str]) -> Any:
        """Lists and scalars stand for themselves; all else is an object of one key, its type."""

        def encode(item: Any) -> Any:
            return self._encode(item, members, references)

        match value:
            case _ if isinstance(value, _OWN_FILE):
                references.append(self.write(value))
                return {"part": references[-1]}
            case _ if isinstance(value, _INLINE):
                return self._encode_fields(value, members, references)
            case mmap.mmap():
                references.append(self._write_file(value, "text", []))
                return {"mapped": references[-1]}
            case tuple():
                return {"tuple": [encode(item) for item in value]}
            case dict():
                return {"dict": {key: encode(item) for key, item in value.items()}}
            case np.ndarray() if value.dtype.hasobject:
                return {"texts": value.tolist()}
            case np.ndarray() | bytes():
                kind, suffix = ("bytes", "bin") if isinstance(value, bytes) else ("array", "npy")
                members[member := f"{len(members)}.{suffix}"] = value
                return {kind: member}
            case np.generic():
                return value.item()
            case _ if sparse.issparse(value):
                rows = value.tocsr()
                shape = [int(length) for length in rows.shape]
                return {"sparse": [*map(encode, (rows.data, rows.indices, rows.indptr)), shape]}
        return value

    def _decode(self, tree: Any, archive: zipfile.ZipFile) -> Any:
        def decode(item: Any) -> Any:
            return self._decode(item, archive)

        match tree:
            case {"part": name}:
                return self.read(name)
            case {"record": [type_name, values]}:
                return _RECORD_TYPES[type_name](**decode({"dict": values}))
            case {"mapped": name}:
                with self._place(name).open("rb") as file:  # the map outlives the file's removal
                    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            case {"tuple": items}:
                return tuple(map(decode, items))
            case {"dict": items}:
                return {key: decode(item) for key, item in items.items()}
            case {"texts": texts}:
                return np.array(texts, object)
            case {"bytes": member}:
                return archive.read(member)
            case {"array": member}:
                return np.load(io.BytesIO(archive.read(member)), allow_pickle=False)
            case {"sparse": [*arrays, shape]}:
                return sparse.csr_matrix(tuple(map(decode, arrays)), shape=tuple(shape))
        return tree


def _zipped(members: dict[str, Any]) -> memoryview:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            # A ZipInfo of our own has a fixed date, so equal records give equal files.
            with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                if isinstance(content, bytes):
                    member.write(content)
                else:
                    np.save(member, content, allow_pickle=False)
    return buffer.getbuffer()
