"""Measures of nodes and triads, against their plain definitions."""

import math
from collections import Counter
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import nx_signed as nxs
from tests.graphs import awkward_graphs, dense, random_signed


def values(scores):
    return list(scores.values())


@given(awkward_graphs())
def test_degrees_and_matrices(G):
    P, N = dense(G, 1), dense(G, -1)
    assert_allclose(nxs.signed_adjacency_matrix(G).toarray(), P - N, atol=1e-14 * (P + N).max())
    assert_allclose(values(nxs.signed_degree(G, "positive", direction="in")), P.sum(0))
    assert_allclose(values(nxs.signed_degree(G, "negative", direction="out")), N.sum(1))
    ratio = nxs.signed_degree(G, "ratio")
    for node in G:
        own = [tie for u, v, tie in G.edges(data=True) if node in (u, v) and tie["weight"]]
        friendly = sum(tie["weight"] for tie in own if tie["sign"] > 0)
        assert_allclose(ratio[node], friendly / sum(t["weight"] for t in own) if own else math.nan)
    degree = (P + N).sum(1)
    scale = np.divide(1, np.sqrt(degree), where=degree > 0, out=np.zeros(len(G)))
    wanted = scale[:, None] * (np.diag(degree) - P + N) * scale
    assert_allclose(nxs.signed_laplacian_matrix(G, normalized=True).toarray(), wanted, atol=1e-12)


@given(awkward_graphs())
def test_triangles_at_each_node(G):
    P, N = (A + A.T if G.is_directed() else A for A in (dense(G, 1), dense(G, -1)))
    for A in (P, N):
        np.fill_diagonal(A, 0)
    every, lead, foes = (
        np.diag(M @ M @ M) for M in (np.sign(P) + np.sign(N), np.sign(P) - np.sign(N), np.sign(N))
    )
    every = np.where(every > 0, every, np.nan)
    assert_allclose(values(nxs.node_balance(G)), (every + lead) / 2 / every)
    assert_allclose(values(nxs.node_balance(G, "weak")), ((every + lead) / 2 + foes) / every)
    W = (P - N) / max(abs(P - N).max(), 1)
    pairs = [sum(abs(a * b) for a, b in permutations(row, 2)) or np.inf for row in W]
    assert_allclose(values(nxs.signed_clustering(G)), np.diag(W @ W @ W) / pairs, atol=1e-12)


def test_clustering_without_hostility_is_networkx_s():
    G = nx.karate_club_graph()
    assert nxs.signed_clustering(G, sign=None, weight=None) == pytest.approx(nx.clustering(G))


@pytest.mark.parametrize("degree", [1, 4, 15])
def test_triad_census(degree):
    G = random_signed(14, degree, 0.4, directed=True)
    census, A = nxs.signed_triad_census(G), nx.to_numpy_array(G, weight="sign").astype(int)
    wanted, unsigned = Counter(), Counter()
    for triad in combinations(G, 3):
        ways = (
            [A[a, b], A[b, a], A[a, c], A[c, a], A[b, c], A[c, b]]
            for a, b, c in permutations(triad)
        )
        wanted[max("".join("0PN"[arc] for arc in way) for way in ways)] += 1
    for name, count in census.items():
        unsigned[name[:-7]] += count
    assert len(census) == 138 and {name[-6:]: n for name, n in census.items() if n} == wanted
    assert dict(unsigned) == nx.triadic_census(G)
    with pytest.raises(ValueError, match="signed_triangles"):
        nxs.signed_triad_census(G.to_undirected())


@given(awkward_graphs(kinds=[nx.DiGraph, nx.MultiDiGraph]))
def test_fairness_and_goodness_solve_their_equations(G):
    fairness, goodness = nxs.fairness_goodness(G)
    most = max([1, *(w for *_, w in G.edges(data="weight"))])
    rated = [
        (u, v, t["sign"] * t["weight"] / most) for u, v, t in G.edges(data=True) if t["weight"]
    ]
    for node in G:
        got = [fairness[u] * rating for u, v, rating in rated if v == node]
        errors = [abs(rating - goodness[v]) / 2 for u, v, rating in rated if u == node]
        assert goodness[node] == pytest.approx(np.mean(got or 0), abs=1e-12)
        assert fairness[node] == pytest.approx(1 - np.mean(errors or 0), abs=1e-12)
