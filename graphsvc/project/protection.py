"""Keeping pictures and exports from replacing what a project was made of."""

from pathlib import Path

from graphsvc.errors import InputError
from graphsvc.model.graph import ConceptGraph
from graphsvc.project.store import MANIFEST, STORE


def is_input(graph: ConceptGraph, file: Path) -> bool:
    return str(file.resolve()) in {report.origin for report in graph.reports}


def require_free(graph: ConceptGraph, file: Path) -> None:
    if is_input(graph, file):
        raise InputError("it is one of the files that were read. Choose another name.", file=file)
    place = file.resolve()
    is_manifest = place.name == MANIFEST and (place.parent / STORE).is_dir()
    if is_manifest or (place.parent.name == STORE and (place.parent.parent / MANIFEST).exists()):
        raise InputError("a project keeps its own data there. Choose another name.", file=file)
