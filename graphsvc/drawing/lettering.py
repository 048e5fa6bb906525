"""Measuring and shortening text without drawing it. Lengths are in points."""

import re
from functools import cache

from matplotlib import font_manager

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


@cache
def _advance(letter: str) -> float:
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if not font.get_char_index(ord(letter)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100


def text_width(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


def fitted(text: str, size: float, width: float) -> str:
    """The text, or as much as fits before an ellipsis."""
    text = _UNPRINTABLE.sub(" ", text[:300])
    if text_width(text, size) <= width:
        return text
    while text and text_width(text + "…", size) > width:
        text = text[:-1]
    return text.rstrip(" ,;") + "…" if text else ""


def wrapped(text: str, size: float, width: float, most_lines: int) -> list[str]:
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and text_width(longer, size) > width and len(lines) < most_lines:
            lines.append(word)
        else:
            lines[-1] = longer
    return [fitted(line, size, width) for line in lines]
