"""graph-tool on a graph of a plugin's own making, with the same result on every run."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray


def graph_tool_part(name: str = "") -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # `draw` warns of cairo and GTK, which are not used
        return import_module(f"graph_tool.{name}".rstrip("."))


@contextmanager
def bare_graph(size: int, pairs: NDArray[Any], seed: int = 0) -> Iterator[Any]:
    """An undirected graph whose edges are numbered as `pairs`. Threads would reorder its sums."""
    gt = graph_tool_part()
    graph = gt.Graph(directed=False)
    graph.add_vertex(size)
    if len(pairs):
        graph.add_edge_list(np.ascontiguousarray(pairs, np.int64))
    threads = gt.openmp_get_num_threads() if gt.openmp_enabled() else 0
    numpy_state = np.random.get_state()
    gt.seed_rng(seed + 1)  # 0 would mean a random seed
    np.random.seed(seed)
    if threads:
        gt.openmp_set_num_threads(1)
    try:
        yield graph
    finally:
        np.random.set_state(numpy_state)
        if threads:
            gt.openmp_set_num_threads(threads)


def edge_map(graph: Any, values: NDArray[Any]) -> Any:
    property_map = graph.new_ep("double")
    property_map.a[:] = values
    return property_map
