"""Graphs for tests."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from nx_signed import SRWR, StrongWalk, WeakWalk

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
NAMES = [0, "a", (1, 2), 2.5, frozenset({3}), "0", -7, b"x", 11, 12]


@st.composite
def awkward_graphs(draw, kinds=KINDS, most=7, wild=False):
    """Small graphs with loops, parallel edges, isolated nodes and unsortable names."""
    nodes = NAMES[: draw(st.integers(1, most))]
    signs = draw(st.sampled_from([[1, -1], [1, 1, 1, -1], [1], [-1]]))
    scale = draw(st.sampled_from([1, 1e-9, 1e9]))
    weights = [1, 1, 2, 0.3, 0] + ([1e-9, 1e9, 1e-4] if wild else [])
    edge = st.tuples(*map(st.sampled_from, (nodes, nodes, signs, weights)))
    G = draw(st.sampled_from(kinds))()
    G.add_nodes_from(nodes)
    edges = draw(st.integers(0, 2 * len(nodes) + 2))
    for u, v, sign, weight in draw(st.lists(edge, min_size=edges, max_size=edges)):
        G.add_edge(u, v, sign=sign, weight=weight * scale)
    return G


chances = st.sampled_from([1.0, 1.0, 0.85, 0.3, 0.0, 0.9999, 1 - 1e-12])
doubts = st.sampled_from([0.0, 0.3, 0.5, 1.0])
walks = st.one_of(
    st.builds(WeakWalk, chances),
    st.just(WeakWalk()),
    st.builds(StrongWalk, chances),
    st.builds(SRWR, chances, doubts, doubts),
)


def signed(edges, kind=nx.Graph):
    """A graph from (u, v, sign) or (u, v, sign, weight)."""
    return kind((u, v, dict(zip(("sign", "weight"), rest))) for u, v, *rest in edges)


def random_signed(nodes, degree=10, negative=0.15, seed=0, directed=False):
    rng = np.random.default_rng(seed)
    G = nx.DiGraph() if directed else nx.Graph()
    G.add_nodes_from(range(nodes))
    ends = rng.integers(nodes, size=(nodes * degree // (1 if directed else 2), 2)).tolist()
    signs = np.where(rng.random(len(ends)) < negative, -1, 1).tolist()
    G.add_edges_from((u, v, {"sign": s}) for (u, v), s in zip(ends, signs) if u != v)
    return G


def with_one_negative_edge(G, weight=1):
    """Make every edge positive but the last."""
    nx.set_edge_attributes(G, 1, "sign")
    G.edges[list(G.edges)[-1]].update(sign=-1, weight=weight)
    return G
