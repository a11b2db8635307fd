"""Null models, and tests against them."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_signed as nxs
from tests.graphs import awkward_graphs, from_table, random_signed, signed, ties_of


def signed_ends(G):
    """How many ties of each sign leave, and reach, each node."""
    ends = ((u, v, tie["sign"]) for u, v, tie in G.edges(data=True) if tie.get("weight", 1))
    return Counter(end for u, v, s in ends for end in ((u, s, 0), (v, s, G.is_directed())))


@given(awkward_graphs())
def test_each_null_model_keeps_what_it_says(G):
    before = repr(list(G.edges(data=True)))
    shuffled, rewired = nxs.shuffle_signs(G, seed=1), nxs.rewire_signed(G, seed=1)
    assert Counter(shuffled.edges(data="weight")) == Counter(G.edges(data="weight"))
    assert Counter(s for (_, s, _) in signed_ends(shuffled).elements()) == Counter(
        s for (_, s, _) in signed_ends(G).elements()
    )
    assert signed_ends(rewired) == signed_ends(G) and len(rewired.edges) == len(G.edges)
    assert nx.number_of_selfloops(rewired) == nx.number_of_selfloops(G)
    assert type(shuffled) is type(rewired) is type(G) and repr(list(G.edges(data=True))) == before


def test_signed_weights_follow_their_signs():
    A = np.random.default_rng(0).normal(size=(9, 9))
    for G in (from_table(A, [0] * 9), nx.from_numpy_array(np.triu(A, 1))):
        found = nxs.signed_adjacency_matrix(nxs.shuffle_signs(G, seed=0)).toarray()
        wanted = nxs.signed_adjacency_matrix(G).toarray()
        assert (abs(found) == abs(wanted)).all() and (found != wanted).any()
        assert np.sign(found).sum() == np.sign(wanted).sum()


@pytest.mark.parametrize("p", [0.1, 1])
def test_rewiring_forgets_the_factions_even_of_a_complete_graph(p):
    G = nxs.signed_sbm([30, 30], p, seed=0)
    H = nxs.rewire_signed(G, seed=0)
    assert signed_ends(H) == signed_ends(G) and nxs.community_summary(H, "block")["fit"] < 0.6


def test_rewiring_reaches_every_graph_equally_often():
    G = signed([(0, 1, 1), (2, 3, 1), (0, 2, -1), (1, 3, -1)])
    seen = Counter(tuple(ties_of(nxs.rewire_signed(G, seed=seed))) for seed in range(120))
    assert len(seen) == 6 and min(seen.values()) >= 9


@pytest.mark.slow
def test_p_values_are_even_when_signs_are_random():
    def statistic(G):
        return sum(u * v * sign for u, v, sign in G.edges(data="sign"))

    graphs = [random_signed(20, 5, 0.4, seed) for seed in range(200)]
    found = np.array([nxs.significance(G, statistic, samples=99, seed=0).p for G in graphs])
    assert 0.02 <= np.mean(found <= 0.06) <= 0.1 and 0.45 < found.mean() < 0.58


@pytest.mark.parametrize("null", ["signs", "rewire"])
def test_the_tribes_are_more_balanced_than_chance(tribes, null):
    options = {"null": null, "samples": 50, "seed": 0}
    test = nxs.significance(tribes, nxs.triangle_balance, **options)
    assert test.z == (test.observed - test.mean) / test.std > 3 and test.p == 2 / 51
    with ThreadPoolExecutor(2) as pool:
        assert nxs.significance(tribes, nxs.triangle_balance, executor=pool, **options) == test


def test_statistics_that_cannot_be_tested(tribes):
    assert nxs.significance(tribes, len, samples=5)[3:] == (0, 1)
    with pytest.raises(ValueError, match="one number"):
        nxs.significance(tribes, nxs.signed_triangles)
    with pytest.raises(ValueError, match="nothing to test"):
        nxs.significance(signed([(0, 1, -1)]), nxs.triangle_balance)
