"""Drawing a view into files, with its faults in words."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from graphsvc.errors import GraphsvcError, InputError, PluginError
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import View
from graphsvc.plugin.parameters import validate

PICTURE_FORMATS = ("svg", "png", "pdf")


def picture_format(file: Path) -> str:
    extension = file.suffix.lower().removeprefix(".")
    if extension not in PICTURE_FORMATS:
        raise InputError("the name of a picture must end in .svg, .png or .pdf.", file=file)
    return extension


def take_language(view: View, params: dict[str, Any]) -> str | None:
    """Takes `language` out of the parameters, unless the view has one of its own by that name."""
    if "language" in view.params.model_fields:
        return None
    language = params.pop("language", None)
    return None if language is None else str(language)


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
