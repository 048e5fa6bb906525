"""The frame that all views share: a heading, a drawing area, and a column for the legend."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from graphsvc.drawing.lettering import fitted, wrapped
from graphsvc.drawing.palette import MUTED
from graphsvc.model.graph import ConceptGraph

MARGIN, HEADING, LEGEND_WIDTH = 22, 62, 168  # points
LINE = 10.5


def colour_scale(colours: Sequence[str]) -> LinearSegmentedColormap:
    return LinearSegmentedColormap.from_list("scale", list(colours))


class Page:
    """Positions on a page are in points, from its lower left corner."""

    def __init__(self, figure: Figure, graph: ConceptGraph, title: str, caption: str) -> None:
        self.figure = figure
        self.width, self.height = figure.get_size_inches() * 72
        self.area = (
            MARGIN,
            MARGIN,
            self.width - 3 * MARGIN - LEGEND_WIDTH,
            self.height - MARGIN - HEADING,
        )
        self._margin = self.axes((0, 0, self.width, self.height))
        self._margin.set(xlim=(0, self.width), ylim=(0, self.height), zorder=10)
        self._left = self.width - MARGIN - LEGEND_WIDTH
        self._next = self.height - HEADING - 6
        room = self.width - 2 * MARGIN
        heading = fitted(f"{title}: {graph.thesaurus.title}", 15, room)
        self._margin.text(MARGIN, self.height - 30, heading, size=15)
        self._margin.text(MARGIN, self.height - 46, fitted(caption, 9, room), size=9, color=MUTED)

    def axes(self, box: Sequence[float]) -> Axes:
        left, bottom, width, height = np.array(box) / np.tile([self.width, self.height], 2)
        axes = self.figure.add_axes((left, bottom, width, height))
        axes.set_axis_off()
        axes.set_autoscale_on(False)
        return axes

    def legend_title(self, text: str) -> None:
        self._next -= 6
        self._margin.text(self._left, self._next, text, size=8.5, weight="bold", va="top")
        self._next -= 16

    def legend_note(self, text: str) -> None:
        self._legend_lines(wrapped(text, 8, LEGEND_WIDTH, 8), 0, color=MUTED)

    def legend_entries(self, entries: Sequence[tuple[str, str]], marker: str = "o") -> None:
        """Rows of (colour, text); those that do not fit are counted."""
        needed = np.array([len(wrapped(text, 8, LEGEND_WIDTH - 14, 3)) for _, text in entries[:30]])
        heights = {most: (LINE * np.minimum(needed, most) + 5).sum() for most in (3, 2)}
        most_lines = next((most for most in heights if self._next - heights[most] >= 120), 1)
        for number, (colour, text) in enumerate(entries):
            if self._next < 130 and number < len(entries) - 1:
                self.legend_note(f"and {len(entries) - number} more")
                return
            self._margin.plot(
                self._left + 4, self._next - 4, marker, ms=7, color=colour, mew=2 * (marker == "_")
            )
            self._legend_lines(wrapped(text, 8, LEGEND_WIDTH - 14, most_lines), 14)

    def legend_pair(self, entries: Sequence[tuple[str, str]], figure: str) -> None:
        """Rows of (colour, text) that belong together, with one short figure beside them."""
        middle = self._next - LINE * len(entries) / 2 + 1
        self._margin.text(self._left + 24, middle, figure, size=8, ha="right", va="center")
        for colour, text in entries:
            self._margin.plot(self._left + 33, self._next - 4, "o", ms=6, color=colour, mew=0)
            self._legend_lines([fitted(text, 8, LEGEND_WIDTH - 28)], 41)
            self._next += 5
        self._next -= 8

    def legend_scale(self, colours: Sequence[str], ticks: Sequence[str]) -> None:
        """A colour bar, with the ticks spread evenly below it."""
        width = LEGEND_WIDTH - 10
        box = (self._left, self._left + width, self._next - 9, self._next)
        ramp = np.linspace(0, 1, 128)[None]
        self._margin.imshow(ramp, colour_scale(colours), aspect="auto", extent=box)
        for share, tick in zip(np.linspace(0, 1, len(ticks)).tolist(), ticks, strict=True):
            side = {0.0: "left", 1.0: "right"}.get(share, "center")
            self._margin.text(
                self._left + share * width, self._next - 13, tick, size=8, va="top", ha=side
            )
        self._next -= 30

    def _legend_lines(self, lines: list[str], indent: float, **style: Any) -> None:
        self._margin.text(
            self._left + indent,
            self._next,
            "\n".join(lines),
            size=8,
            va="top",
            linespacing=1.25,
            **style,
        )
        self._next -= LINE * len(lines) + 5
