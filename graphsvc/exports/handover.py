"""The graph as an object of another library."""

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING

import pyoxigraph

from graphsvc.exports.rdf import PREFIXES, all_triples
from graphsvc.exports.selection import Selection, records
from graphsvc.model.graph import ConceptGraph

if TYPE_CHECKING:
    import networkx
    import rdflib


def to_networkx(graph: ConceptGraph, scope: str | None) -> "networkx.MultiDiGraph":
    """Nodes are URIs, and an edge's key is its kind."""
    import networkx

    selection, whole = Selection(graph, scope), slice(None)
    uris = [graph.uris[vertex] for vertex in selection.vertices]
    result = networkx.MultiDiGraph(name=selection.title)
    result.add_nodes_from(zip(uris, records(selection.vertex_columns, whole), strict=True))
    edges = zip(selection.ends.tolist(), records(selection.edge_columns, whole), strict=True)
    result.add_edges_from((uris[a], uris[b], values["kind"], values) for (a, b), values in edges)
    return result


def to_rdflib(graph: ConceptGraph, scope: str | None) -> "rdflib.Graph":
    import rdflib

    lines = pyoxigraph.serialize(
        all_triples(Selection(graph, scope)), format=pyoxigraph.RdfFormat.N_TRIPLES
    )
    result = rdflib.Graph()
    for prefix, uri in PREFIXES.items():
        result.bind(prefix, uri)
    return result.parse(data=lines, format="nt")


def graph_tool_file(selection: Selection) -> Iterator[bytes]:
    from graphsvc.model.graph_tool_graph import gt

    whole = selection.graph.new_graph_tool()
    kept = whole.new_vp("bool")
    kept.a[selection.vertices] = True
    file = io.BytesIO()
    gt.Graph(gt.GraphView(whole, vfilt=kept), prune=True).save(
        file, fmt="gt"
    )  # a view is saved whole
    yield file.getvalue()
