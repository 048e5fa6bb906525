"""The drawing kit: the page, the map, its colours and its lettering.

The names in `__all__` are public, and the built-in views use no others. They are imported on first
use, so that declaring a view does not load matplotlib.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from graphsvc.drawing import palette

if TYPE_CHECKING:
    from graphsvc.drawing.colouring import colour_by
    from graphsvc.drawing.lettering import fitted, text_width, wrapped
    from graphsvc.drawing.map_layers import MapLayers, size_note
    from graphsvc.drawing.page import Page, colour_scale
    from graphsvc.drawing.parameters import ColourParams, MapParams
    from graphsvc.drawing.splines import sample_curves

__all__ = [
    "ColourParams",
    "MapLayers",
    "MapParams",
    "Page",
    "colour_by",
    "colour_scale",
    "fitted",
    "palette",
    "sample_curves",
    "size_note",
    "text_width",
    "wrapped",
]

_NAMES_BY_MODULE = {
    "colouring": ("colour_by",),
    "lettering": ("fitted", "text_width", "wrapped"),
    "map_layers": ("MapLayers", "size_note"),
    "page": ("Page", "colour_scale"),
    "parameters": ("ColourParams", "MapParams"),
    "splines": ("sample_curves",),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module '{__name__}' has no attribute {name!r}")
