"""Concept maps, checks and advice for SKOS thesauri.

The names in `__all__` and the kit `graphsvc.drawing` are the whole public API; every other module
is private. They are imported on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from graphsvc.version import __version__ as __version__

if TYPE_CHECKING:
    from graphsvc.errors import (
        Conflict,
        GraphsvcError,
        InputError,
        NotApplicable,
        PastLimit,
        SetupError,
    )
    from graphsvc.matching.tokens import Folding, split_tokens
    from graphsvc.model.annotations import AnnotationSet
    from graphsvc.model.edit import Edit
    from graphsvc.model.findings import Finding, FindingKind
    from graphsvc.model.graph import ConceptGraph
    from graphsvc.model.hierarchy import Hierarchy
    from graphsvc.model.step import Step
    from graphsvc.plugin.contract import Output, Params, Plugin, View
    from graphsvc.progress import Progress
    from graphsvc.project.project import Project, analyze, load

__all__ = [
    "AnnotationSet",
    "ConceptGraph",
    "Conflict",
    "Edit",
    "Finding",
    "FindingKind",
    "Folding",
    "GraphsvcError",
    "Hierarchy",
    "InputError",
    "NotApplicable",
    "Output",
    "Params",
    "PastLimit",
    "Plugin",
    "Progress",
    "Project",
    "SetupError",
    "Step",
    "View",
    "analyze",
    "load",
    "split_tokens",
]

_NAMES_BY_MODULE = {
    "errors": (
        "Conflict",
        "GraphsvcError",
        "InputError",
        "NotApplicable",
        "PastLimit",
        "SetupError",
    ),
    "matching.tokens": ("Folding", "split_tokens"),
    "model.annotations": ("AnnotationSet",),
    "model.edit": ("Edit",),
    "model.findings": ("Finding", "FindingKind"),
    "model.graph": ("ConceptGraph",),
    "model.hierarchy": ("Hierarchy",),
    "model.step": ("Step",),
    "plugin.contract": ("Output", "Params", "Plugin", "View"),
    "progress": ("Progress",),
    "project.project": ("Project", "analyze", "load"),
}


def __getattr__(name: str) -> Any:
    if name == "drawing":
        return import_module("graphsvc.drawing")
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"graphsvc.{module}"), name)
    raise AttributeError(f"module 'graphsvc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
