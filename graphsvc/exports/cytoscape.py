"""CX2 for Cytoscape, and the JSON of Cytoscape.js. In both, y grows downward."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from graphsvc.drawing.splines import sample_curves
from graphsvc.exports.json_stream import array_of, dumped
from graphsvc.exports.selection import ABSENT, EDGE_COLOURS, Column, Selection, batches, records

SHRINK = np.array([0.4, -0.4])
HANDLES = 6
_CX2_NAMES = {"label": "name", "uri": "represents", "kind": "interaction"}


def cx2(selection: Selection) -> Iterator[bytes]:
    nodes = _with_cx2_names(_with_looks(selection))
    edges = _with_cx2_names(selection.edge_columns)
    bent = (
        edges["control_points"].rows != ABSENT if "control_points" in edges else np.zeros(0, bool)
    )
    counts = {
        "attributeDeclarations": 1,
        "networkAttributes": 1,
        "nodes": len(selection.vertices),
        "edges": len(selection.edges),
        "visualProperties": 1,
        "edgeBypasses": int(bent.sum()),
        "visualEditorProperties": 1,
    }
    declarations = {
        "networkAttributes": {"name": {"d": "string"}},
        "nodes": _declared(nodes),
        "edges": _declared(edges),
    }
    head = [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": count} for name, count in counts.items()]},
        {"attributeDeclarations": [declarations]},
        {"networkAttributes": [{"name": selection.title}]},
    ]
    yield dumped(head)[:-1] + b',\n{"nodes":'
    xy = (selection.positions * SHRINK).round(3).tolist()
    yield from array_of(
        [
            {"id": row, "x": xy[row][0], "y": xy[row][1], "v": values}
            for row, values in enumerate(records(nodes, part), part.start)
        ]
        for part in batches(len(xy))
    )
    yield b'},\n{"edges":'
    yield from array_of(
        [
            {"id": row, "s": source, "t": target, "v": values}
            for row, (values, (source, target)) in enumerate(
                zip(records(edges, part), selection.ends[part].tolist(), strict=True), part.start
            )
        ]
        for part in batches(len(selection.edges))
    )
    yield b"},\n" + dumped({"visualProperties": [_cx2_style()]}) + b',\n{"edgeBypasses":'
    yield from array_of(
        _bends(selection, np.flatnonzero(bent)[part]) for part in batches(int(bent.sum()))
    )
    tail = [
        {
            "visualEditorProperties": [
                {"properties": {"nodeSizeLocked": False, "arrowColorMatchesEdge": True}}
            ]
        },
        {"status": [{"error": "", "success": True}]},
    ]
    yield b"},\n" + dumped(tail)[1:] + b"\n"


def cytoscape_js(selection: Selection) -> Iterator[bytes]:
    nodes = _with_looks(selection)
    nodes["name"] = nodes["label"]
    head = {"data": {"name": selection.title}, "layout": {"name": "preset"}, "style": _JS_STYLE}
    yield dumped(head)[:-1] + b',"elements":{"nodes":'
    xy = (selection.positions * SHRINK).round(3).tolist()
    yield from array_of(
        [
            {"data": {"id": f"n{row}", **values}, "position": {"x": xy[row][0], "y": xy[row][1]}}
            for row, values in enumerate(records(nodes, part), part.start)
        ]
        for part in batches(len(xy))
    )
    yield b',"edges":'
    yield from array_of(
        [
            {"data": {"id": f"e{row}", "source": f"n{source}", "target": f"n{target}", **values}}
            for row, (values, (source, target)) in enumerate(
                zip(
                    records(selection.edge_columns, part),
                    selection.ends[part].tolist(),
                    strict=True,
                ),
                part.start,
            )
        ]
        for part in batches(len(selection.edges))
    )
    yield b"}}\n"


def _with_looks(selection: Selection) -> dict[str, Column]:
    every = np.arange(len(selection.vertices))
    return selection.vertex_columns | {
        "size": Column("size", selection.sizes.round(2), every),
        "color": Column("color", np.array(selection.colours, object), every),
    }


def _with_cx2_names(columns: Mapping[str, Column]) -> dict[str, Column]:
    return {
        _CX2_NAMES[name]: column for name, column in columns.items() if name in _CX2_NAMES
    } | dict(columns)


def _declared(columns: Mapping[str, Column]) -> dict[str, Any]:
    return {
        name: {"d": column.type.replace("list", "list_of_double")}
        for name, column in columns.items()
    }


def _bends(selection: Selection, edges: Any) -> list[dict[str, Any]]:
    column = selection.edge_columns["control_points"]
    curves = sample_curves(column.values[column.rows[edges]], HANDLES + 2) @ [1, -1j]
    ends = selection.positions[selection.ends[edges]] / selection.scale + selection.centre
    source, target = (ends @ [1, -1j]).T
    with np.errstate(all="ignore"):
        handles = (curves[:, 1:-1] - source[:, None]) / (target - source)[:, None]
    # Cytoscape reads the cosine from "sin", and the sine from "cos".
    return [
        {
            "id": edge,
            "v": {
                "EDGE_CONTROL_POINTS": [
                    {
                        "sin": round(at.real / abs(at), 8),
                        "cos": round(at.imag / abs(at), 8),
                        "ratio": round(abs(at), 6),
                    }
                    for at in row
                    if 0 < abs(at) < np.inf
                ]
            },
        }
        for edge, row in zip(edges.tolist(), handles.tolist(), strict=True)
    ]


def _cx2_style() -> dict[str, Any]:
    def passed(attribute: str, type: str) -> dict[str, Any]:
        return {"type": "PASSTHROUGH", "definition": {"attribute": attribute, "type": type}}

    def by_kind(values: Mapping[str, Any]) -> dict[str, Any]:
        listed = [{"v": kind, "vp": value} for kind, value in values.items()]
        return {
            "type": "DISCRETE",
            "definition": {"attribute": "interaction", "type": "string", "map": listed},
        }

    return {
        "default": {
            "network": {"NETWORK_BACKGROUND_COLOR": "#FFFFFF"},
            "node": {
                "NODE_SHAPE": "ellipse",
                "NODE_BORDER_WIDTH": 0.0,
                "NODE_BACKGROUND_OPACITY": 0.75,
                "NODE_LABEL_FONT_SIZE": 12,
            },
            "edge": {"EDGE_WIDTH": 1.0, "EDGE_OPACITY": 0.3, "EDGE_CURVED": False},
        },
        "nodeMapping": {
            "NODE_LABEL": passed("name", "string"),
            "NODE_BACKGROUND_COLOR": passed("color", "string"),
            "NODE_WIDTH": passed("size", "double"),
            "NODE_HEIGHT": passed("size", "double"),
        },
        "edgeMapping": {
            "EDGE_LINE_COLOR": by_kind(EDGE_COLOURS),
            "EDGE_TARGET_ARROW_SHAPE": by_kind({"broader": "triangle"}),
        },
    }


_JS_STYLE = [
    {
        "selector": "node",
        "style": {
            "label": "data(label)",
            "background-color": "data(color)",
            "width": "data(size)",
            "height": "data(size)",
            "min-zoomed-font-size": 8,
        },
    },
    {"selector": "edge", "style": {"width": 1, "opacity": 0.3}},
    *(
        {"selector": f'edge[kind = "{kind}"]', "style": {"line-color": colour}}
        for kind, colour in EDGE_COLOURS.items()
    ),
    {
        "selector": 'edge[kind = "broader"]',
        "style": {"curve-style": "straight", "target-arrow-shape": "triangle"},
    },
]
