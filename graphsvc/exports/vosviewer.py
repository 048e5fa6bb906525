"""VOSviewer's JSON."""

import html
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from graphsvc.drawing import palette
from graphsvc.errors import InputError
from graphsvc.exports.json_stream import array_of, dumped
from graphsvc.exports.selection import Selection, batches, records
from graphsvc.model.groupings import mean_years, usual_grouping

_TAG = re.compile("<[A-Za-z/!?]")


def vosviewer(selection: Selection) -> Iterator[bytes]:
    if len(selection.vertices) < 3:
        raise InputError("VOSviewer opens no map of fewer than 3 concepts.")
    return _chunks(selection)


def _as_html(label: str) -> str:
    """VOSviewer Online reads a label as HTML, and hangs on a tag such as "<boats by form>".

    Other labels stay as they are, for readers that take them as plain text.
    """
    is_markup = _TAG.search(label) or html.unescape(label) != label
    return html.escape(label, quote=False) if is_markup else label


def _chunks(selection: Selection) -> Iterator[bytes]:
    graph, vertices = selection.graph, selection.vertices
    grouping = usual_grouping(graph, vertices)
    groups = np.minimum(grouping.numbers[vertices], 999)
    used, dense = np.unique(
        np.where(groups > 0, groups, 1000), return_inverse=True
    )  # no gaps allowed
    used[used == 1000] = 0
    weight = "Occurrences" if "occurrences" in graph.vertex_properties else "Size"
    scores = {
        name: column
        for name, column in selection.vertex_columns.items()
        if column.type in ("double", "long") and name not in ("x", "y", "cluster", "occurrences")
    }
    years = mean_years(graph)[vertices]

    def items(part: slice) -> list[dict[str, Any]]:
        found = []
        for row, values in enumerate(records(selection.vertex_columns, part), part.start):
            x, y = selection.positions[row] / selection.scale
            label = _as_html(values["label"])
            item = {"id": row + 1, "label": label, "uri": values["uri"], "x": x, "y": y}
            item |= {
                "cluster": int(dense[row]) + 1,
                "weights": {weight: graph.importance[vertices[row]]},
            }
            item["scores"] = {name: values[name] for name in scores if name in values}
            item["scores"] |= {} if np.isnan(years[row]) else {"Avg. pub. year": years[row]}
            item["description"] = html.escape(values["label"])
            found.append(
                item
                | (
                    {"url": values["uri"]}
                    if values["uri"].startswith(("http://", "https://"))
                    else {}
                )
            )
        return found

    # Links have no kind there, so the thesaurus's own are written only where no others exist.
    links = np.flatnonzero(selection.kind_numbers == 2)
    strengths = graph.network.counts[
        selection.edges[links] - len(graph.thesaurus.broader) - len(graph.thesaurus.related)
    ]
    if not len(links):
        links, strengths = np.arange(len(selection.edges)), np.ones(len(selection.edges))
    names = ["Other", *grouping.names]
    colours = [
        {"cluster": number, "color": palette.category(group)}
        for number, group in enumerate(used.tolist(), 1)
    ]
    clusters = [
        {"cluster": number, "label": names[group]} for number, group in enumerate(used.tolist(), 1)
    ]
    head = {
        "info": {"title": html.escape(selection.title)},
        "config": {"color_schemes": {"cluster_colors": colours}},
    }
    yield dumped(head)[:-1] + b',"network":{"clusters":' + dumped(clusters) + b',"items":'
    yield from array_of(map(items, batches(len(vertices))))
    yield b',"links":'
    yield from array_of(
        [
            {"source_id": source + 1, "target_id": target + 1, "strength": strength}
            for (source, target), strength in zip(
                selection.ends[links[part]].tolist(), strengths[part].tolist(), strict=True
            )
        ]
        for part in batches(len(links))
    )
    yield b"}}\n"
