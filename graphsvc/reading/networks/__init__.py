"""Reading ready-made networks."""

import hashlib
from pathlib import Path
from typing import Any

from graphsvc.errors import InputError, unknown_name
from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.collection_pause import collection_paused
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import is_json
from graphsvc.reading.networks import structured, tabular
from graphsvc.reading.networks.edges import EdgeList
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml

FORMATS = ("edges", "matrix", "graphml", "gexf", "vosviewer")


@collection_paused()
def read_network(given: Any, options: ReadOptions) -> NetworkFile:
    format = options.network_format
    if format not in (None, *FORMATS):
        raise unknown_name("network format", format or "", FORMATS)
    if not isinstance(given, Path):
        return _from_networkx(given, options.weight_column or "weight")
    source, *others = sources_in(given)
    if others:
        raise InputError("it holds several files, and a project has one network.", file=given)
    if not is_workbook(source) and format not in ("edges", "matrix"):
        text = Text(source, options.encoding)
        text.refuse_web_page()
        if format in ("graphml", "gexf") or is_xml(text):
            return structured.read_xml(text, options.weight_column)
        if format == "vosviewer" or is_json(text):
            return structured.read_vosviewer(text)
    return tabular.read_table(source, options)


def _from_networkx(graph: Any, weight: str) -> NetworkFile:
    if not hasattr(graph, "adjacency"):
        raise InputError(f"A network must be a path or a NetworkX graph, not {graph!r}.")
    content = repr([list(graph.nodes(data="label")), list(graph.edges(data=weight))])
    edges = EdgeList(
        Source.of_bytes("NetworkX graph", "", hashlib.sha256(content.encode()).digest())
    )
    for node, values in graph.nodes(data=True):
        edges.add_node(node, str(values.get("label", node)), str(values.get("uri", "")))
    for first, second, values in graph.edges(data=True):
        edges.add_edge(first, second, values.get(weight), kind=values.get("kind"))
    return edges.finished("NetworkX")
