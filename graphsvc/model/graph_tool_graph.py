"""Concepts, edges and properties as a graph-tool graph, with the same numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from graphsvc.environment import import_graph_tool
from graphsvc.model.arrays import Array, Ints
from graphsvc.model.step import Property
from graphsvc.model.thesaurus import Thesaurus

gt = import_graph_tool()

# graph-tool has no missing value, so each type gets a stand-in.
_TYPE_AND_MISSING: dict[str, tuple[str, Any]] = {
    "b": ("bool", False),
    "i": ("int64_t", -1),
    "f": ("double", np.nan),
    "O": ("string", ""),
}


def build_graph(
    concepts: Thesaurus,
    pairs_by_kind: Mapping[str, Ints],
    vertex_properties: Mapping[str, Property],
    edge_properties: Mapping[str, Property],
) -> Any:
    graph = gt.Graph(directed=True)
    if len(concepts):
        graph.add_vertex(len(concepts))
    pairs = list(pairs_by_kind.values())
    ends = np.vstack(pairs).astype(np.int64)
    if len(ends):
        graph.add_edge_list(ends)

    graph.vp["uri"] = graph.new_vp("string", vals=concepts.uris)
    graph.vp["label"] = graph.new_vp("string", vals=concepts.names)
    graph.vp["deprecated"] = graph.new_vp("bool", vals=concepts.deprecated)
    graph.vp["undeclared"] = graph.new_vp("bool", vals=concepts.undeclared)
    kind_numbers = np.repeat(np.arange(len(pairs)), [len(rows) for rows in pairs])
    graph.ep["kind"] = _by_lookup(graph, "e", "string", kind_numbers, list(pairs_by_kind))
    for name, values in vertex_properties.items():
        graph.vp[name] = _property_map(graph, "v", values, len(concepts))
    for name, values in edge_properties.items():
        graph.ep[name] = _property_map(graph, "e", values, len(ends))
    return graph


def view_of_kind(graph: Any, kind: str, ids: Ints, network_vertices: Ints) -> Any:
    edges = graph.new_ep("bool")
    edges.a[ids] = True
    vertices = graph.new_vp("bool", val=kind != "cooccurrence")
    vertices.a[network_vertices] = True
    return gt.GraphView(graph, vfilt=vertices, efilt=edges, directed=kind == "broader")


def _property_map(graph: Any, key: str, source: Property, size: int) -> Any:
    value_type, missing = _TYPE_AND_MISSING[source.values.dtype.kind]
    if source.values.ndim == 1 and value_type != "string":
        property_map = graph.new_property(key, value_type)
        property_map.a[:] = source.take(np.arange(size), missing)
        return property_map
    rows = np.zeros(size, np.int64)
    rows[source.at] = np.arange(1, len(source.at) + 1)
    if value_type == "string":
        return _by_lookup(graph, key, value_type, rows, [missing, *source.values])
    vectors = [row[~np.isnan(row)] for row in source.values.astype(float)]
    return _by_lookup(graph, key, "vector<double>", rows, [np.empty(0), *vectors])


def _by_lookup(graph: Any, key: str, value_type: str, rows: Array, table: list[Any]) -> Any:
    """A map of text or vectors, which has no array. graph-tool asks once per distinct row."""
    numbers = graph.new_property(key, "int64_t")
    numbers.a[:] = rows
    property_map = graph.new_property(key, value_type)
    gt.map_property_values(numbers, property_map, table.__getitem__)
    return property_map
