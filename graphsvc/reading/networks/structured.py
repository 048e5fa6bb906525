"""GraphML, GEXF and VOSviewer's JSON.

NetworkX refuses files with attribute types that it lacks, graph-tool's among them, and graph-tool
may unpickle. Only names and weights are needed, so the XML is read here.
"""

import html
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from graphsvc.errors import unknown_name
from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import whole_json
from graphsvc.reading.networks.edges import NUMBER, WEIGHT_NAME, EdgeList, unweighted_warning
from graphsvc.reading.networks.node_tables import NodeTable
from graphsvc.reading.wording import quoted
from graphsvc.reading.xml_text import checked_xml, root_name


def read_xml(text: Text, weight_name: str | None) -> NetworkFile:
    format = {"graphml": "GraphML", "gexf": "GEXF"}.get(root_name(text))
    if format is None:
        raise text.source.error("this XML is neither GraphML nor GEXF. A thesaurus goes with -t.")
    root = ElementTree.fromstring(checked_xml(text))
    names: dict[tuple[str, str | None], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    declarations = [(key.get("for", "all"), key) for key in root.findall(".//{*}key")]
    for block in root.findall(".//{*}attributes"):
        declarations += [(block.get("class", "node"), attribute) for attribute in block]
    for owner, declared in declarations:
        name = (
            declared.get("attr.name") or declared.get("title") or declared.get("id", "")
        ).lower()
        for kind in defaults.keys() & ({"node", "edge"} if owner == "all" else {owner}):
            names[kind, declared.get("id")] = name
            if default := declared.findtext("{*}default"):
                defaults[kind][name] = default

    def values(element: Element, kind: str) -> dict[str, str]:
        found = defaults[kind] | element.attrib
        for data in element.findall("{*}data"):
            found[names.get((kind, data.get("key")), "")] = (data.text or "").strip()
        for value in element.findall("{*}attvalues/{*}attvalue"):
            found.setdefault(names.get((kind, value.get("for")), ""), value.get("value", ""))
        return found

    edges = EdgeList(text.source, text.warnings)
    for node in root.findall(".//{*}node"):
        found = values(node, "node")
        label = found.get("label") or found.get("name") or node.findtext(".//{*}NodeLabel") or ""
        edges.add_node(node.get("id"), label, found.get("uri", ""))
    rows = [(edge, values(edge, "edge")) for edge in root.findall(".//{*}edge")]
    weight = _weight_attribute([found for _, found in rows], weight_name, text)
    for edge, found in rows:
        ends = edge.get("source"), edge.get("target")
        if absent := [end for end in ends if end not in edges.numbers]:
            raise text.source.error(f"an edge ends at '{absent[0]}', which is no node of the file.")
        edges.add_edge(*ends, found.get(weight), kind=found.get("kind"))
    return edges.finished(format)


def _weight_attribute(edges: list[dict[str, str]], asked: str | None, text: Text) -> str:
    examples = {name: value for found in edges for name, value in found.items()}
    numeric = [
        name
        for name, value in examples.items()
        if NUMBER.fullmatch(value) and name not in ("source", "target")
    ]
    if asked and asked.lower() not in examples:
        raise text.source.error(str(unknown_name("edge attribute", asked, numeric)))
    usual = ["weight"] if "weight" in examples else list(filter(WEIGHT_NAME.fullmatch, numeric))
    if not asked and not usual:
        text.warnings += unweighted_warning(numeric)
    return (asked or next(iter(usual), "weight")).lower()


def read_vosviewer(text: Text) -> NetworkFile | NodeTable:
    """It may have only links, or only items."""
    document = whole_json(text)
    edges = EdgeList(text.source, text.warnings)
    nodes: dict[str, tuple[str, str]] = {}
    try:
        items, links = (document["network"].get(part) or () for part in ("items", "links"))
        for item in items:
            label = html.unescape(str(item.get("label") or item["id"]))  # as VOSviewer Online does
            key, node = str(item.get("id", label)), (label, str(item.get("uri", "")))
            if nodes.setdefault(key, node) != node:
                raise text.source.error(f"{quoted(key)} is the id of two items.")
            edges.add_node(key, *node)
        for number, link in enumerate(links, 1):
            ends = str(link["source_id"]), str(link["target_id"])
            if absent := [end for end in ends if items and end not in nodes]:
                raise text.source.error(f"link {number} ends at '{absent[0]}', which is no item.")
            edges.add_edge(*ends, link.get("strength"))
    except (LookupError, TypeError, AttributeError):
        raise text.source.error(
            "this JSON is not VOSviewer's: it needs network.links with source_id and target_id, "
            "and may have network.items with id and label."
        ) from None
    if items and not links:
        details: dict[str, Any] = {"counts": {"nodes": len(nodes)}, "warnings": text.warnings}
        return NodeTable(text.source.report("network", "VOSviewer JSON", **details), nodes)
    return edges.finished("VOSviewer JSON")
