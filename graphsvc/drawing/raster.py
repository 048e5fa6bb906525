"""A figure as PNG. Half of matplotlib's own time goes into shaping letters and choosing filters."""

import struct
import unicodedata
import zlib
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from matplotlib import font_manager, ft2font
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from graphsvc.model.arrays import Array, Floats

#: Latin, Greek and Cyrillic letters, and signs: they look the same whatever stands beside them.
_UNJOINED = (range(0x20, 0x530), range(0x1E00, 0x2300))
_UNSCALED: Any = ft2font.Kerning.UNSCALED if hasattr(ft2font, "Kerning") else 2
_INCHES_PER_METRE = 39.3701


class _Outline(NamedTuple):
    """Of a letter or a line of text, in units of the font size."""

    vertices: Floats
    codes: Array
    advance: float


@cache
def _letter(font_file: str, letter: str) -> _Outline | None:
    font, code = font_manager.get_font(font_file), ord(letter)
    if (
        not any(code in block for block in _UNJOINED)
        or unicodedata.category(letter)[0] in "MC"
        or not font.get_char_index(code)
    ):
        return None
    vertices, codes = text_to_path.get_text_path(
        font_manager.FontProperties(fname=font_file), letter
    )
    font.set_size(text_to_path.FONT_SCALE, 72)
    advance = font.load_char(code).linearHoriAdvance / 65536
    scale = 1 / text_to_path.FONT_SCALE
    return _Outline(
        scale * np.reshape(vertices, (-1, 2)), np.array(codes, np.uint8), scale * advance
    )


@cache
def _kerning(font_file: str, pair: tuple[str, str]) -> float:
    font = font_manager.get_font(font_file)
    left, right = (font.get_char_index(ord(letter)) for letter in pair)
    return font.get_kerning(left, right, _UNSCALED) / font.units_per_EM


@lru_cache(1000)
def _line(font_file: str, text: str) -> _Outline | None:
    """None for text that needs shaping or another font, or has no ink."""
    letters = [outline for letter in text if (outline := _letter(font_file, letter))]
    if len(letters) < len(text) or not text.strip():
        return None
    vertices, codes, advances = zip(*letters, strict=True)
    ends = np.cumsum(np.add(advances, [*(_kerning(font_file, two) for two in pairwise(text)), 0]))
    joined = np.concatenate(vertices)
    joined[:, 0] += np.repeat([0, *ends[:-1]], [len(each) for each in codes])
    return _Outline(joined, np.concatenate(codes), ends[-1])


class _Renderer(RendererAgg):
    """Fills a line of plain text as one path, made of letters that are each traced once."""

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        if ismath or not (line := _line(font_manager.findfont(prop), s)):
            return super().get_text_width_height_descent(s, prop, ismath)
        size = self.points_to_pixels(prop.get_size_in_points())
        heights = line.vertices[line.codes != Path.CLOSEPOLY, 1]
        return size * line.advance, size * np.ptp(heights), -size * heights.min()

    def draw_text(  # type: ignore[override]
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, **more: Any
    ) -> None:
        if more.get("ismath") or not (line := _line(font_manager.findfont(prop), s)):
            super().draw_text(gc, x, y, s, prop, angle, **more)
            return
        size = self.points_to_pixels(prop.get_size_in_points())
        place = Affine2D().scale(size).rotate_deg(angle).translate(x, self.height - y)
        gc.set_linewidth(0)
        gc.set_snap(False)
        self.draw_path(gc, Path(line.vertices, line.codes), place, gc.get_rgb())


def write_png(figure: Figure, file: BinaryIO) -> None:
    renderer = _Renderer(*FigureCanvasAgg(figure).get_width_height(), figure.dpi)
    figure.draw(renderer)
    pixels = np.asarray(renderer.buffer_rgba())
    height, width, _ = pixels.shape
    # Each row is stored as its difference from the one above: PNG's filter 2.
    rows = np.full((height, 1 + 4 * width), 2, np.uint8)
    flat = pixels.reshape(height, -1)
    rows[0, 1:] = flat[0]
    np.subtract(flat[1:], flat[:-1], out=rows[1:, 1:])
    density = round(figure.dpi * _INCHES_PER_METRE)
    file.write(b"\x89PNG\r\n\x1a\n")
    for kind, content in (
        (b"IHDR", struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0)),
        (b"pHYs", struct.pack(">2IB", density, density, 1)),
        (b"IDAT", zlib.compress(rows.data, 1)),
        (b"IEND", b""),
    ):
        chunk = kind + content
        file.write(struct.pack(">I", len(content)) + chunk + struct.pack(">I", zlib.crc32(chunk)))
