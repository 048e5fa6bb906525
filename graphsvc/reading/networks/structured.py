"""GraphML, GEXF and VOSviewer's JSON.

NetworkX refuses files with attribute types that it lacks, graph-tool's among them, and graph-tool
may unpickle. Only names and weights are needed, so the XML is read here.
"""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import whole_json
from graphsvc.reading.networks.edges import EdgeList
from graphsvc.reading.xml_text import checked_xml, root_name


def read_xml(text: Text) -> NetworkFile:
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
    for edge in root.findall(".//{*}edge"):
        ends, found = (edge.get("source"), edge.get("target")), values(edge, "edge")
        if absent := [end for end in ends if end not in edges.numbers]:
            raise text.source.error(f"an edge ends at '{absent[0]}', which is no node of the file.")
        edges.add_edge(*ends, found.get("weight"), kind=found.get("kind"))
    return edges.finished(format)


def read_vosviewer(text: Text) -> NetworkFile:
    document = whole_json(text)
    edges = EdgeList(text.source, text.warnings)
    try:
        for item in document["network"]["items"]:
            label = str(item.get("label", item.get("id")))
            edges.add_node(str(item.get("id", label)), label, str(item.get("uri", "")))
        for number, link in enumerate(document["network"].get("links", ()), 1):
            ends = str(link["source_id"]), str(link["target_id"])
            if absent := [end for end in ends if end not in edges.numbers]:
                raise text.source.error(f"link {number} ends at '{absent[0]}', which is no item.")
            edges.add_edge(*ends, link.get("strength"))
    except (LookupError, TypeError, AttributeError):
        raise text.source.error(
            "this JSON is not VOSviewer's: it needs network.items, and network.links with "
            "source_id and target_id."
        ) from None
    return edges.finished("VOSviewer JSON")
