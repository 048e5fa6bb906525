"""The hierarchy as nested rectangles, whose areas depend on nothing else."""

from collections import deque
from typing import Literal

import numpy as np
from pydantic import Field

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.treemap.tilings import Box, slices, squarified
from graphsvc_plugins.treemap.view import view

# As shares of the picture's width. A cell too small to see is not divided, which also keeps
# concepts with many parents from multiplying without end.
TITLE, BORDER, SMALLEST_SIDE = 0.0135, 0.0018, 0.008
LISTED = 100


class TreemapParams(Params):
    tiling: Literal["squarified", "slice-and-dice"] = Field(
        "squarified", description="How cells are cut."
    )
    size: Literal["subtree", "children"] = Field(
        "subtree", description="Area by all the concepts below, or by direct children; plus one."
    )
    top: str | None = Field(None, description="The concept to start from, by label or URI.")
    width: float = Field(6, ge=0.01, le=1e6, description="Width of the whole.")
    height: float = Field(4, ge=0.01, le=1e6, description="Height of the whole.")


def run(graph: ConceptGraph, params: TreemapParams, progress: Progress) -> Output:
    hierarchy = graph.hierarchy
    if not len(graph.thesaurus.broader):
        raise NotApplicable("This needs a thesaurus with broader links.")
    children = hierarchy.children
    weights = (
        hierarchy.descendants.getnnz(axis=1)
        if params.size == "subtree"
        else children.getnnz(axis=1) + 1
    )
    top = hierarchy.root if params.top is None else graph.find(params.top)
    alone = np.setdiff1d(hierarchy.members, graph.thesaurus.broader.ravel())
    if params.top is not None or len(alone) <= len(hierarchy.members) / 2:
        alone = alone[:0]
    title, border = TITLE * params.width, BORDER * params.width

    concepts, parents, headers = [top], [-1], [0.0]
    boxes: list[Box] = [(0, 0, params.width, params.height)]
    waiting = deque([(0, 0, boxes[0])])
    while waiting:
        cell, depth, inner = waiting.popleft()
        below = children.indices[
            children.indptr[concepts[cell]] : children.indptr[concepts[cell] + 1]
        ]
        below = np.setdiff1d(below, alone) if cell == 0 else below
        if not len(below):
            continue
        below = below[np.lexsort((below, -weights[below]))]
        shares = weights[below].tolist()
        tiles = (
            squarified(shares, inner)
            if params.tiling == "squarified"
            else slices(shares, inner, depth % 2 == 0)
        )
        first = len(concepts)
        concepts += below.tolist()
        parents += [cell] * len(below)
        headers += [0.0] * len(below)
        boxes += tiles
        for row in np.flatnonzero(weights[below] > 1).tolist():
            left, upper, width, height = tiles[row]
            if min(width, height) > SMALLEST_SIDE * params.width:
                header = title * _title_lines(width / title, height / title) or border
                headers[first + row] = header
                room = (left + border, upper + header, width - 2 * border, height - header - border)
                waiting.append((first + row, depth + 1, room))

    outermost = range(1, 1 + min(parents.count(0), LISTED))
    return Output(
        arrays={
            "concepts": np.array(concepts, np.int32),
            "parents": np.array(parents, np.int32),
            "boxes": np.array(boxes, float),
            "headers": np.array(headers, np.float32),
            "weights": weights,
        },
        notes=[f"{len(alone):,} concepts outside the hierarchy are left out of the picture."]
        * bool(len(alone)),
        result={
            "summary": f"{len(concepts) - 1:,} cells.",
            "top": graph.describe(top) if top < len(graph) else None,
            "rectangles": [
                graph.describe(concepts[cell])
                | dict(zip(("x", "y", "width", "height"), boxes[cell], strict=True))
                for cell in outermost
            ],
        },
    )


def _title_lines(width: float, height: float) -> float:
    """From a cell's size in lines: a narrow one needs two for its title, and must spare them."""
    if width < 3.5 or height < 2.5:
        return 0
    return 1.4 if width < 9 and height > 3.4 else 1


plugin = Plugin(
    name="treemap",
    summary="Tiles the hierarchy, for the ICE-Map.",
    run=run,
    params=TreemapParams,
    standard=True,
    views=(view,),
    viewer_arrays={"weights": "flat"},
)
