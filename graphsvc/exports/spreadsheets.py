"""CSV in which no text can become a formula."""

import codecs
import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from graphsvc.exports.selection import Selection, batches, clean


def as_csv(header: Sequence[str], parts: Iterable[Iterable[Sequence[Any]]]) -> Iterator[bytes]:
    yield codecs.BOM_UTF8 + _lines([header])  # without the mark, Excel assumes a code page
    yield from map(_lines, parts)


def _lines(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        text = clean(value)
        is_formula = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
        return "'" + text if is_formula else text
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list | dict) else value


def node_table(selection: Selection) -> Iterator[bytes]:
    columns = selection.vertex_columns
    parts = (
        zip(
            (f"n{row}" for row in range(part.start, part.stop)),
            *(column.plain(part) for column in columns.values()),
            strict=True,
        )
        for part in batches(len(selection.vertices))
    )
    return as_csv(["id", *columns], parts)


def edge_table(selection: Selection) -> Iterator[bytes]:
    columns, nodes = selection.edge_columns, selection.vertex_columns

    def rows(part: slice) -> Iterable[Sequence[Any]]:
        ends = selection.ends[part].T
        ids = [[f"n{row}" for row in end.tolist()] for end in ends]
        names = [nodes[name].values[end] for name in ("label", "uri") for end in ends]
        return zip(*ids, *names, *(column.plain(part) for column in columns.values()), strict=True)

    header = ["source", "target", "source_label", "target_label", "source_uri", "target_uri"]
    return as_csv([*header, *columns], map(rows, batches(len(selection.edges))))
