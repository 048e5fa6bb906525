import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from graphsvc import Hierarchy

SIZE = 9


@given(st.sets(st.tuples(st.integers(0, SIZE - 1), st.integers(0, SIZE - 1)), max_size=20))
def test_any_links_become_one_rooted_acyclic_graph(links):
    hierarchy = Hierarchy(SIZE, np.array(sorted(links), np.int32).reshape(-1, 2), np.arange(SIZE))
    kept, cut = (set(map(tuple, rows.tolist())) for rows in (hierarchy.links, hierarchy.cut))
    upward = nx.DiGraph(kept)
    assert nx.is_directed_acyclic_graph(upward)
    assert {link for link in kept if link[1] != SIZE} | cut == links
    assert all(nx.has_path(upward, parent, child) for child, parent in cut)
    for concept in range(SIZE):
        assert set(hierarchy.descendants[concept].indices) == nx.ancestors(upward, concept) | {
            concept
        }
        assert concept == hierarchy.root or (concept, hierarchy.tree_parents[concept]) in kept
    assert hierarchy.descendants[hierarchy.root].nnz >= SIZE
