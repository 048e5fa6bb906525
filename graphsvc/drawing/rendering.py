"""Drawing a view once, and saving it in each format."""

import logging
import warnings
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from graphsvc.drawing.palette import INK
from graphsvc.drawing.raster import write_png
from graphsvc.model.graph import ConceptGraph
from graphsvc.plugin.contract import Params, View
from graphsvc.storage.atomic import replacing

log = logging.getLogger("graphsvc")
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # fallbacks may lack a bold

PAGE_INCHES = (12, 8.4)
DOTS_PER_INCH = 150
_SCRIPTS = "Arabic Devanagari Bengali Tamil Telugu Thai Hebrew Ethiopic Khmer Myanmar Sinhala"
_FALLBACK_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "Hiragino Sans", "PingFang SC", "Arial Unicode MS"),
    *(f"Noto Sans {script}" for script in _SCRIPTS.split()),
    *("Droid Sans Fallback", "WenQuanYi Zen Hei", "IPAGothic", "Noto Sans", "Noto Sans Symbols2"),
)
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,  # a label may hold two dollar signs
    "text.usetex": False,
    "text.hinting": "none",
    "svg.fonttype": "none",
    "svg.hashsalt": "graphsvc",
    "pdf.fonttype": 3,  # outlines, which serve for any font
}
_SAVING: dict[str, dict[str, Any]] = {
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}


def render(view: View, graph: ConceptGraph, params: Params, files: Mapping[Path, str]) -> None:
    is_plain = max("".join(graph.labels), default=" ") < "\u0530"  # Latin, Greek or Cyrillic
    families = ["DejaVu Sans", *(() if is_plain else _installed_fallbacks()), "sans-serif"]
    with (
        matplotlib.rc_context(_SETTINGS | {"font.family": families}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        figure = Figure(PAGE_INCHES, DOTS_PER_INCH, facecolor="white")
        view.draw(graph, params, figure)
        for file, format in files.items():
            with replacing(file) as target:
                if format == "png":
                    write_png(figure, target)
                else:
                    figure.savefig(target, format=format, **_SAVING[format])
    if any("missing from" in str(warning.message) for warning in caught):
        log.warning(
            "No installed font has some letters of the %s view, so they show as boxes. Install the "
            "Noto fonts (fonts-noto-core and fonts-noto-cjk on Debian), and draw it again.",
            view.name,
        )


@cache
def _installed_fallbacks() -> list[str]:
    manager = font_manager.fontManager
    known = {font.fname for font in manager.ttflist}
    for path in font_manager.findSystemFonts():  # matplotlib's list omits fonts installed since
        if path not in known and Path(path).name.startswith("NotoSans") and "Regular" in path:
            manager.addfont(path)
    names = {font.name for font in manager.ttflist}
    return [name for name in _FALLBACK_FONTS if name in names]
