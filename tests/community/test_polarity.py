"""Polarised groups, against exhaustive search."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_signed as nxs
from tests.graphs import awkward_graphs, heavy_tailed, random_signed, signed


@given(awkward_graphs(most=6))
def test_two_polarised_groups(G):
    A = nxs.signed_adjacency_matrix(G).toarray()
    best = max(
        x @ A @ x / (x @ x) for x in map(np.array, product((1, 0, -1), repeat=len(G))) if x.any()
    )
    found = nxs.polarized_communities(G, seed=0)
    x = np.array([(node in found[0]) - (node in found[1]) for node in G])
    assert nxs.polarity(G, found) == pytest.approx(
        x @ A @ x / max(x @ x, 1), abs=1e-12 * abs(A).max()
    )
    assert nxs.polarity(G, found) >= best - 1e-9 * abs(A).max()


def test_three_camps_among_bystanders():
    G = nx.compose(random_signed(400, 4, 0.5), nxs.signed_sbm([20] * 3, 0.8, seed=0))
    found = nxs.polarized_communities(G, 3, seed=0)
    assert sorted(map(sorted, found)) == [list(range(start, start + 20)) for start in (0, 20, 40)]
    assert nxs.polarity(G, "block") == nxs.polarity(G, found)


def test_a_lopsided_optimum_is_told_and_can_be_avoided():
    G = nx.compose(
        heavy_tailed(400, 1500), signed((u, v, 1) for u, v in nx.complete_graph(40).edges)
    )
    with pytest.warns(nxs.SignedGraphWarning, match="comparable_sizes=True"):
        nxs.polarized_communities(G, seed=0)
    larger, smaller = nxs.polarized_communities(G, comparable_sizes=True, seed=0)
    assert 2 * len(smaller) >= len(larger) >= 30


def test_the_polarity_of_the_votes(real_data):
    G = nxs.read_graph(real_data / "wikivot.txt")
    assert nxs.polarity(G, nxs.polarized_communities(G, seed=0)) >= 72.79
