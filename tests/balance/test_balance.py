"""Balance, frustration, centrality and Laplacians, against their plain definitions."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.linalg import expm
from scipy.special import logsumexp

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.balance._cycle_cover import CycleCover
from tests.graphs import awkward_graphs, partitions, random_signed, signed

kinds = st.sampled_from(["strong", "weak"])


def against(G, groups):
    side = {node: number for number, group in enumerate(groups) for node in group}
    return math.fsum(
        tie.get("weight", 1)
        for u, v, tie in G.edges(data=True)
        if (side[u] == side[v]) == (tie["sign"] < 0)
    )


def least_by_search(G, kind):
    return min(against(G, p) for p in partitions(list(G)) if kind == "weak" or len(p) <= 2)


@given(awkward_graphs(wild=True), kinds)
def test_frustration_and_its_proof_against_exhaustive_search(G, kind):
    least = least_by_search(G, kind)
    assert nxs.frustration_index(G, kind) == pytest.approx(least, rel=1e-9, abs=0)
    assert nxs.is_balanced(G, kind) == (least == 0)
    factions, cycle = nxs.balance_proof(G, kind)
    if least == 0:
        assert cycle is None and against(G, factions) == 0
        assert kind == "weak" or len(factions) <= 2
        return
    tails, heads, signs = map(list, zip(*cycle))
    assert factions is None and heads == tails[1:] + tails[:1] and len(set(tails)) == len(tails)
    assert signs.count(-1) == 1 or (kind == "strong" and signs.count(-1) % 2)
    ties = {(frozenset(e[:2]), e[2]["sign"]) for e in G.edges(data=True) if e[2]["weight"]}
    assert {(frozenset(step[:2]), step[2]) for step in cycle} <= ties


@pytest.mark.parametrize("kind", ["strong", "weak"])
@pytest.mark.parametrize("seed", range(8))
def test_frustration_of_dense_graphs(kind, seed):
    rng = np.random.default_rng(seed)
    weights = [[1], [1, 2, 3], rng.random(30), [1e-9, 1, 1e9]][seed % 4]
    pairs = itertools.combinations(range(8), 2)
    G = signed((u, v, rng.choice([1, -1]), rng.choice(weights)) for u, v in pairs)
    assert nxs.frustration_index(G, kind) == pytest.approx(least_by_search(G, kind), rel=1e-9)


@pytest.mark.parametrize("kind", ["strong", "weak"])
@pytest.mark.parametrize("seed", range(4))
def test_every_cut_is_an_offending_cycle(kind, seed):
    ties = read_network(random_signed(30, 8, 0.4, seed), "sign", "weight").ties
    problem, hostile = (
        CycleCover(ties, kind, np.random.default_rng(0)),
        sparse.triu(ties.mixed(1, -1)).data < 0,
    )
    problem.solve(math.inf)
    counts = {int(hostile[list(cycle)].sum()) for cycle in problem._cycles}
    assert counts and all(count == 1 or (kind == "strong" and count % 2) for count in counts)


@pytest.mark.parametrize("kind", ["strong", "weak"])
def test_a_time_limit_gives_bounds_and_says_so(kind):
    G = random_signed(400, negative=0.5)
    lower, upper, exact = nxs.frustration_index(G, kind, time_limit=0.2)
    assert not exact and 0 < lower < upper < G.number_of_edges() / 2
    with pytest.raises(ValueError, match="time_limit"):
        nxs.frustration_index(G, kind, time_limit=0)


def test_the_tribes_agree_with_signnet(tribes, reference):
    known = reference["tribes"]
    assert nxs.signed_triangles(tribes) == known["triangles"]
    assert nxs.triangle_balance(tribes) == pytest.approx(known["balanced_triangle_share"])
    assert nxs.walk_balance(tribes) == pytest.approx(known["walk_balance"])
    assert {k: nxs.frustration_index(tribes, k) for k in ("strong", "weak")} == known["frustration"]
    assert list(nxs.pn_centrality(tribes).values()) == pytest.approx(known["pn_centrality"])
    vector = [-value for value in nxs.signed_eigenvector_centrality(tribes).values()]
    assert vector == pytest.approx(known["eigenvector_centrality_max1_up_to_sign"])


def parts(G):
    index, both = {node: i for i, node in enumerate(G)}, np.zeros((2, len(G), len(G)))
    for u, v, tie in G.edges(data=True):
        for i, j in {(u, v)} if G.is_directed() else {(u, v), (v, u)}:
            both[int(tie["sign"] < 0), index[i], index[j]] += tie.get("weight", 1)
    return both


@given(awkward_graphs())
def test_measures_against_dense_formulas(G):
    P, N = parts(G)
    size, A = len(G), P - N
    assert np.allclose(
        nxs.signed_laplacian_matrix(G).toarray(),
        np.diag((P + N).sum(1)) - A,
        1e-9,
        1e-15 * (P + N).max(),
    )
    assert np.allclose(
        nxs.repelling_laplacian_matrix(G).toarray(),
        np.diag(A.sum(1)) - A,
        1e-9,
        1e-15 * (P + N).max(),
    )

    counts = [0] * 4
    for trio in itertools.combinations(range(size), 3):
        for sides in itertools.product((0, 1), repeat=3):
            pairs = zip(sides, itertools.combinations(trio, 2))
            counts[sum(sides)] += all((P, N)[s][i, j] + (P, N)[s][j, i] for s, (i, j) in pairs)
    assert list(nxs.signed_triangles(G).values()) == counts

    eye = np.eye(size)
    M = (P - 2 * N) * (1 - eye) / (((P + N) * (1 - eye)).max() or 1) / max(2 * size - 2, 1)
    system, wanted = (eye - M @ M.T, 1 + M.sum(1)) if G.is_directed() else (eye - M, eye.sum(1))
    if np.linalg.cond(system) < 1e6:
        found = list(nxs.pn_centrality(G, direction="out").values())
        assert found == pytest.approx(np.linalg.solve(system, wanted))
    if not G.is_directed() and (P + N).max() < 100:
        assert nxs.walk_balance(G) == pytest.approx(expm(A).trace() / expm(P + N).trace())


@pytest.mark.slow
@pytest.mark.parametrize("hub", [0, 2000])
def test_sparse_spectra_agree_with_dense(hub):
    G = random_signed(2050, degree=6, negative=0.3)
    G.add_edges_from(((0, node) for node in range(1, hub)), sign=-1)
    A = nx.to_numpy_array(G, weight="sign")
    values, vectors = np.linalg.eigh(A)
    score = np.exp(logsumexp(values) - logsumexp(np.linalg.eigvalsh(abs(A))))
    assert nxs.walk_balance(G) == pytest.approx(score, rel=1e-8)
    assert nxs.walk_balance(G, tol=0.01, seed=0) == pytest.approx(score, rel=0.05)
    vector = vectors[:, abs(values).argmax()]
    found = list(nxs.signed_eigenvector_centrality(G).values())
    assert found == pytest.approx(vector / vector[abs(vector).argmax()], abs=1e-8)


@pytest.mark.parametrize("size", [20, 600])
def test_a_repeated_eigenvalue_is_refused(size):
    G = random_signed(size)
    with pytest.raises(nx.AmbiguousSolution):
        nxs.signed_eigenvector_centrality(nx.disjoint_union(G, G))


def test_graphs_with_nothing_in_them():
    G = nx.Graph()
    assert nxs.is_balanced(G) and nxs.balance_proof(G) == ([], None)
    assert (nxs.frustration_index(G), nxs.walk_balance(G)) == (0, 1)
    assert math.isnan(nxs.triangle_balance(G))
    assert nxs.pn_centrality(G) == nxs.signed_eigenvector_centrality(G) == {}
    assert nxs.walk_embedding(G) == {} and len(nxs.annotate(G)) == 0
    with pytest.raises(ValueError, match="unknown kind"):
        nxs.is_balanced(G, "medium")


def test_the_largest_faction_of_a_proof_comes_first():
    for hub in range(3):
        G = signed((hub, other, -1) for other in range(3) if other != hub)
        assert [len(side) for side in nxs.balance_proof(G).factions] == [2, 1]


def test_the_weaker_of_two_opposite_ties_is_in_every_bound():
    G = nx.MultiGraph([(0, 1, {"sign": 1, "weight": 5}), (0, 1, {"sign": -1, "weight": 2})])
    assert nxs.frustration_index(G, time_limit=5) == (2, 2, True)
