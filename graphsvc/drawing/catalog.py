"""The views that can be drawn: the built-in ones, and those that plugins bring."""

import pkgutil
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from graphsvc.drawing import views
from graphsvc.errors import GraphsvcError, InputError, PluginError, unknown_name
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import View
from graphsvc.plugin.parameters import validate
from graphsvc.plugin.registry import Registry

PICTURE_FORMATS = ("svg", "png", "pdf")


def built_in_views() -> dict[str, View]:
    modules = [module.name for module in pkgutil.iter_modules(views.__path__)]
    found = [import_module(f"{views.__name__}.{module}").view for module in modules]
    return {view.name: view for view in found}


def all_views(registry: Registry) -> dict[str, View]:
    brought = {view.name: view for plugin in registry.plugins.values() for view in plugin.views}
    return dict(sorted((brought | built_in_views()).items()))


def find_view(name: str, registry: Registry) -> View:
    known = all_views(registry)
    if name not in known:
        raise unknown_name("view", name, known)
    return known[name]


def picture_format(file: Path) -> str:
    extension = file.suffix.lower().removeprefix(".")
    if extension not in PICTURE_FORMATS:
        raise InputError("the name of a picture must end in .svg, .png or .pdf.", file=file)
    return extension


def draw_view(
    view: View, graph: ConceptGraph, params: Mapping[str, Any], files: Sequence[Path]
) -> None:
    from graphsvc.drawing.rendering import render

    try:
        render(view, graph, validate(view, params), {file: picture_format(file) for file in files})
    except GraphsvcError:
        raise
    except Exception as error:
        raise PluginError(
            f"The view {view.name} failed: {type(error).__name__}: {error}. To report the fault, "
            "draw it with GRAPHSVC_DEBUG=1 and send the details."
        ) from error
