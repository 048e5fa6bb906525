"""GEXF for Gephi, and GraphML for NetworkX and igraph."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat

import numpy as np
from pydantic_core import to_json

from graphsvc.exports.selection import ABSENT, EDGE_COLOURS, Column, Selection, batches
from graphsvc.model.arrays import Array
from graphsvc.model.graph import EDGE_KINDS
from graphsvc.version import __version__

_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\n": "&#10;",
        "\r": "&#13;",
        "\t": "&#9;",
    }
)
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_GEXF_SPACES = {"1.3": "http://gexf.net/1.3", "1.2": "http://www.gexf.net/1.2draft"}


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def _pieces(column: Column, part: slice, before: str, after: str) -> list[str]:
    """Each row's value between two pieces of markup, or nothing where it is missing."""
    rows = column.rows[part]
    values = column.values[rows[rows != ABSENT]]
    if column.type == "list":
        # This writes numbers several times as fast as repr.
        table = to_json(values.tolist()).decode().replace(",NaN", "").replace(",", ", ")
        texts = table[2:-2].split("], [") if len(values) else []
        found = np.array([f"{before}[{text}]{after}" for text in texts], object)
    elif column.type == "string":
        distinct = {text: before + _escaped(text) + after for text in set(values.tolist())}
        found = np.array(list(map(distinct.__getitem__, values.tolist())), object)
    else:
        numbers, inverse = np.unique(values, return_inverse=True)
        texts = [f"{before}{str(number).lower()}{after}" for number in numbers.tolist()]
        found = np.array(texts, object)[inverse]
    pieces = np.full(len(rows), "", object)
    pieces[rows != ABSENT] = found
    return pieces.tolist()


def _joined(*columns: Iterable[str] | str) -> bytes:
    rows = zip(
        *(repeat(column) if isinstance(column, str) else column for column in columns), strict=False
    )
    return "".join(chain.from_iterable(rows)).encode()


def _edge_ends(selection: Selection, part: slice, names: Sequence[Array]) -> list[list[str]]:
    return [names[end][selection.ends[part, end]].tolist() for end in (0, 1)]


def _end_names(selection: Selection) -> list[Array]:
    rows = range(len(selection.vertices))
    return [np.array([f' {end}="n{row}"' for row in rows], object) for end in ("source", "target")]


def gexf(selection: Selection, version: str = "1.3") -> Iterator[bytes]:
    space = _GEXF_SPACES[version]
    nodes, edges = dict(selection.vertex_columns), dict(selection.edge_columns)
    labels, weights = nodes.pop("label"), edges.pop("weight", None)
    direction = "directed" if selection.is_directed else "undirected"
    head = [
        f'{_DECLARATION}<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="{version}">\n'
        f"<meta><creator>graphsvc {__version__}</creator>"
        f"<description>{_escaped(selection.title)}</description></meta>\n"
        f'<graph defaultedgetype="{direction}" mode="static">\n'
    ]
    for owner, columns, first in (("node", nodes, 0), ("edge", edges, len(nodes))):
        head.append(f'<attributes class="{owner}">\n')
        head += [
            f'<attribute id="{number}" title="{_escaped(name)}" '
            f'type="{column.type.replace("list", "string")}"/>\n'
            for number, (name, column) in enumerate(columns.items(), first)
        ]
        head.append("</attributes>\n")
    yield "".join([*head, "<nodes>\n"]).encode()

    def values(columns: dict[str, Column], first: int, part: slice) -> Iterator[list[str]]:
        for number, column in enumerate(columns.values(), first):
            yield _pieces(column, part, f'<attvalue for="{number}" value="', '"/>')

    for part in batches(len(selection.vertices)):
        looks = zip(
            *(
                array[part].tolist()
                for array in (selection.channels, selection.positions, selection.sizes)
            ),
            strict=True,
        )
        yield _joined(
            [f'<node id="n{row}"' for row in range(part.start, part.stop)],
            _pieces(labels, part, ' label="', '"><attvalues>'),
            *values(nodes, 0, part),
            [
                f'</attvalues><viz:color r="{r}" g="{g}" b="{b}"/><viz:position x="{x:.3f}" '
                f'y="{y:.3f}" z="0"/><viz:size value="{size:.3f}"/></node>\n'
                for (r, g, b), (x, y), size in looks
            ],
        )
    yield b"</nodes>\n<edges>\n"
    names = _end_names(selection)
    openings = np.array([f' kind="{kind}"><attvalues>' for kind in EDGE_KINDS], object)
    colours = [
        '<viz:color r="{}" g="{}" b="{}"/>'.format(*bytes.fromhex(EDGE_COLOURS[kind][1:]))
        for kind in EDGE_KINDS
    ]
    closings = np.array([f"</attvalues>{colour}</edge>\n" for colour in (*colours[:2], "")], object)
    for part in batches(len(selection.edges)):
        yield _joined(
            [f'<edge id="e{row}"' for row in range(part.start, part.stop)],
            *_edge_ends(selection, part, names),
            _pieces(weights, part, ' weight="', '"') if weights else "",
            openings[selection.kind_numbers[part]].tolist(),
            *values(edges, len(nodes), part),
            closings[selection.kind_numbers[part]].tolist(),
        )
    yield b"</edges>\n</graph>\n</gexf>\n"


def _graphml_type(column: Column) -> str:
    return "int" if column.name in ("r", "g", "b") else column.type.replace("list", "string")


def graphml(selection: Selection) -> Iterator[bytes]:
    every = np.arange(len(selection.vertices))
    # Gephi scales x, y and size by one factor, so the sizes are in the map's units.
    looks = {
        "size": selection.sizes / selection.scale,
        "color": np.array(selection.colours, object),
    }
    looks |= dict(zip("rgb", selection.channels.T, strict=True))
    nodes = [
        *selection.vertex_columns.values(),
        *(Column(name, values, every) for name, values in looks.items()),
    ]
    edges = list(selection.edge_columns.values())
    keys = [
        f'<key id="{owner[0]}_{number}" for="{owner}" attr.name="{_escaped(column.name)}" '
        f'attr.type="{_graphml_type(column)}"/>\n'
        for owner, columns in (("node", nodes), ("edge", edges))
        for number, column in enumerate(columns)
    ]
    direction = "directed" if selection.is_directed else "undirected"
    yield (
        f'{_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n{"".join(keys)}'
        f'<graph id="G" edgedefault="{direction}">\n'
    ).encode()

    def data(columns: list[Column], prefix: str, part: slice) -> Iterator[list[str]]:
        for number, column in enumerate(columns):
            yield _pieces(column, part, f'<data key="{prefix}_{number}">', "</data>")

    for part in batches(len(every)):
        openings = [f'<node id="n{row}">' for row in range(part.start, part.stop)]
        yield _joined(openings, *data(nodes, "n", part), "</node>\n")
    names = _end_names(selection)
    for part in batches(len(selection.edges)):
        yield _joined(
            "<edge", *_edge_ends(selection, part, names), ">", *data(edges, "e", part), "</edge>\n"
        )
    yield b"</graph>\n</graphml>\n"
