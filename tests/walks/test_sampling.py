"""Simulation against theory."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from tests.graphs import random_signed, signed


@pytest.mark.parametrize("walk", ["weak", nxs.WeakWalk(0.8), "strong", nxs.SRWR(0.7, 0.2, 0.9)])
@pytest.mark.parametrize("directed", [False, True])
def test_walks_agree_with_lengths_and_similarities(walk, directed):
    G = random_signed(12, 4, 0.4, seed=3, directed=directed)
    nx.set_edge_attributes(G, {(u, v): 1 + (u + v) % 3 for u, v in G.edges}, "weight")
    walks = nxs.sample_walks(G, walk, sources=[0], walks_per_node=40_000, seed=1)
    lengths = np.array([len(path) for path in walks])
    error = lengths.std() / np.sqrt(len(walks))
    assert abs(lengths.mean() - nxs.expected_walk_length(G, walk)[0]) < 4 * error
    visits = Counter(state for path in walks for state in path)
    density = [(visits[v, 1] - visits[v, -1]) / lengths.sum() for v in G]
    assert density == pytest.approx(nxs.similarity_matrix(G, walk)[0], abs=0.006)


def test_walks_follow_the_transition_graph(tribes):
    chain = nxs.transition_graph(tribes)
    walks = nxs.sample_walks(tribes, walks_per_node=3, seed=0)
    assert [path[0] for path in walks] == [(node, 1) for node in tribes for _ in range(3)]
    assert all(nx.is_path(chain, path) for path in walks)


@pytest.mark.parametrize("make", [int, random.Random, np.random.RandomState, np.random.default_rng])
def test_seeds(tribes, make):
    assert nxs.sample_walks(tribes, seed=make(4)) == nxs.sample_walks(tribes, seed=make(4))
    assert nxs.sample_walks(tribes, seed=make(4)) != nxs.sample_walks(tribes, seed=make(5))


def test_an_endless_walk_is_cut():
    walks = nxs.sample_walks(signed([(0, 1, 1)]), walks_per_node=1, max_length=3)
    assert walks == [[(0, 1), (1, 1), (0, 1)], [(1, 1), (0, 1), (1, 1)]]
