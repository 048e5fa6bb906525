"""The layers of a map: circles, lines, and labels that never overlap."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import Ellipse

from graphsvc.drawing import palette
from graphsvc.drawing.lettering import fitted, text_width
from graphsvc.drawing.page import Page
from graphsvc.model.arrays import Array, Floats, Ints
from graphsvc.model.graph import ConceptGraph

WIDEST_LABEL = 17  # times the font size
LABEL_CANDIDATES = 12  # times the labels wanted
MOST_VECTOR_SHAPES = 20_000


class MapLayers:
    def __init__(
        self, page: Page, graph: ConceptGraph, region: Sequence[float] | None = None
    ) -> None:
        self._graph = graph
        xy = graph.positions
        margin = 0.04 * (np.ptp(xy, axis=0).max() or 1)
        box = np.array(
            region
            if region is not None
            else [*(xy.min(axis=0) - margin), *(xy.max(axis=0) + margin)]
        )
        inside = ((xy >= box[:2]) & (xy <= box[2:])).all(axis=1)
        self.shown, self.xy = graph.mapped[inside], xy[inside]
        self._origin = box[:2]
        self._scale = (np.array(page.area[2:]) / (box[2:] - box[:2])).min()  # points per unit
        self._size = (box[2:] - box[:2]) * self._scale
        corner = page.area[:2] + (page.area[2:] - self._size) / 2
        self.axes = page.axes([*corner, *self._size])
        self.axes.set(xlim=box[::2], ylim=box[1::2])
        self._is_dark = np.zeros((1, 1), bool)
        self._taken = np.zeros(self._size.astype(int)[::-1] + 1, bool)
        #: What sizes circles and ranks labels. A concept of weight 0 is not named.
        self.weights = graph.importance[self.shown]

    def rows_of(self, vertices: Ints) -> Ints:
        """Each vertex's row in `shown`, or -1."""
        rows = np.full(len(self._graph), -1)
        rows[self.shown] = np.arange(len(self.shown))
        return rows[vertices]

    def in_units(self, points: float) -> float:
        return points / self._scale

    def image(self, pixels: Array) -> None:
        """Covers the whole region; its first row is the lowest."""
        self._is_dark = (255 - pixels[..., :3] @ [0.3, 0.59, 0.11]) * (pixels[..., 3] / 255) > 135
        extent = (*self.axes.get_xlim(), *self.axes.get_ylim())
        self.axes.imshow(
            pixels, origin="lower", extent=extent, aspect="auto", interpolation="bilinear"
        )

    def ovals(self, clusters: Sequence[dict[str, Any]], safe: bool) -> None:
        for cluster in clusters:
            oval, colour = cluster["oval"], palette.category(cluster["cluster"], safe)
            shape = Ellipse(
                (oval["x"], oval["y"]), oval["width"], oval["height"], angle=oval["angle"]
            )
            shape.set(
                facecolor=(colour, 0.1), edgecolor=(colour, 0.6), linewidth=0.9, clip_on=False
            )
            self.axes.add_patch(shape)

    def circles(self, colours: Any, largest: float = 34, alpha: float = 0.5) -> None:
        """Areas follow use, and shrink together where they would cover the page."""
        diameters = largest * np.sqrt(self.weights / (self.weights.max() or 1))
        diameters *= min(1, np.sqrt(0.11 * self._size.prod() / max((diameters**2).sum(), 1)))
        order = np.argsort(-diameters, kind="stable")
        self.axes.scatter(
            self.xy[order, 0],
            self.xy[order, 1],
            s=np.maximum(diameters[order], 2 if len(order) < 10_000 else 1.2) ** 2,
            c=colours if isinstance(colours, str) else colours[order],
            alpha=alpha,
            linewidths=0,
            zorder=3,
            clip_on=False,
            rasterized=len(order) > MOST_VECTOR_SHAPES,
        )

    def lines(
        self, curves: Floats, colours: Any, widths: Any, alpha: float, above: bool = False
    ) -> None:
        collection = LineCollection(
            list(curves),
            colors=colours,
            linewidths=widths,
            alpha=alpha,
            zorder=4 if above else 2,
            capstyle="round",
        )
        collection.set_rasterized(len(curves) > MOST_VECTOR_SHAPES)
        self.axes.add_collection(collection, autolim=False)

    def labels(self, most: int, backed: bool = False) -> None:
        """In order of use, each where it touches no earlier one."""
        sizes = 6.8 + 5 * (self.weights / (self.weights.max() or 1)) ** 0.7
        placed = 0
        for row in np.argsort(-self.weights, kind="stable")[: LABEL_CANDIDATES * most].tolist():
            if placed == most or not self.weights[row]:
                return
            text = self._graph.labels[self.shown[row]]
            placed += self.label(
                text, self.xy[row], round(sizes[row] * 2) / 2, backed, may_shift=placed < 25
            )

    def label(
        self,
        text: str,
        at: Floats,
        size: float,
        backed: bool = False,
        may_shift: bool = True,
        **style: Any,
    ) -> bool:
        text = fitted(text, size, WIDEST_LABEL * size)
        across, up = text_width(text, size) * (0.57 if style else 0.51) + 3.5, 0.62 * size + 2
        (width, height), (x, y) = self._size.tolist(), ((at - self._origin) * self._scale).tolist()
        if 2 * across >= width or 2 * up >= height:
            return False
        x = min(max(x, across), width - across)
        for shift in (0, 1, -1, 1.7, -1.7) if may_shift else (0,):
            middle = min(max(y + shift * size, up), height - up)
            left, right, bottom, top = map(int, (x - across, x + across, middle - up, middle + up))
            if not self._taken[bottom : top + 1, left : right + 1].any():
                centre = np.array([x, middle])
                self._taken[bottom : top + 1, left : right + 1] = True
                backing = {
                    "boxstyle": "round,pad=0.1,rounding_size=0.4",
                    "fc": "white",
                    "alpha": 0.72,
                    "lw": 0,
                }
                column, row = (centre / self._size * self._is_dark.shape[::-1]).astype(int)
                style["color"] = "white" if self._is_dark[row, column] else palette.INK
                x, y = centre / self._scale + self._origin
                self.axes.text(
                    x,
                    y,
                    text,
                    size=size,
                    ha="center",
                    va="center",
                    zorder=5,
                    bbox=backing if backed else None,
                    **style,
                )
                return True
        return False


def size_note(graph: ConceptGraph) -> str:
    if "occurrences" in graph.vertex_properties:
        return "A circle's area shows in how many documents the concept is used."
    measure = "links" if len(graph.network.pairs) else "concepts below it"
    return f"A circle's area shows the concept's number of {measure}."
