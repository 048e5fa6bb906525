"""Reading ready-made networks."""

import hashlib
import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from graphsvc.environment.garbage import collection_paused
from graphsvc.errors import InputError, unknown_name
from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import is_json
from graphsvc.reading.networks import pajek, structured, tabular
from graphsvc.reading.networks.combining import combined
from graphsvc.reading.networks.edges import EdgeList
from graphsvc.reading.networks.node_tables import NodeTable
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml

log = logging.getLogger("graphsvc")

FORMATS = ("edges", "matrix", "graphml", "gexf", "vosviewer", "pajek")
_LIKE_TABLES = {
    "GML": re.compile(r"^\s*graph\s*\[", re.M),
    "DOT": re.compile(r"\A\s*(strict )?(di)?graph\b[^\n]*\{"),
    "SIF": re.compile(r"\A(\S+\s(pp|pd|interacts)\s[^\n]+\n)+"),
}


@collection_paused()
def read_network(inputs: Sequence[Any], options: ReadOptions) -> NetworkFile:
    """One network from paths and NetworkX graphs."""
    sources: dict[str, Source] = {}
    for source in (each for path in inputs if isinstance(path, Path) for each in sources_in(path)):
        if (first := sources.setdefault(source.scan.checksum, source)) is not source:
            log.warning("%s is a copy of %s: it is read once.", source.name, first.name)
    graphs = [given for given in inputs if not isinstance(given, Path)]
    is_alone = len(sources) + len(graphs) == 1
    parts = [read_part(source, options, is_alone) for source in sources.values()]
    parts += [_from_networkx(graph, options.weight_column or "weight") for graph in graphs]
    return combined(parts)


def read_part(source: Source, options: ReadOptions, is_alone: bool) -> NetworkFile | NodeTable:
    format = options.network_format
    if format not in (None, *FORMATS):
        raise unknown_name("network format", format or "", FORMATS)
    if not is_workbook(source) and format not in ("edges", "matrix"):
        text = Text(source, options.encoding)
        text.refuse_web_page()
        if format in ("graphml", "gexf") or is_xml(text):
            return structured.read_xml(text, options.weight_column)
        if format == "vosviewer" or is_json(text):
            return structured.read_vosviewer(text)
        if format == "pajek" or pajek.is_pajek(text):
            return pajek.read_pajek(text)
        for name, sign in _LIKE_TABLES.items():
            if sign.search(text.head[:5000]):
                raise source.error(f"{name} files are not read. Save it as GraphML, GEXF or CSV.")
    return tabular.read_table(source, options, is_alone)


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
