"""Every solver gives the same answer, and hard graphs reach one that works."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import nx_signed as nxs
from nx_signed._linalg import choose
from nx_signed._linalg.elimination import Eliminated, Grounded, peel
from nx_signed._linalg.solvers import Dense, NotSolved, Refined, System
from tests import definition
from tests.effort import slow
from tests.graphs import awkward_graphs, random_signed, walks, with_one_negative_edge


def peeled(system):
    rounds, core = peel(system)
    return Eliminated(rounds, Dense(core))


def grounded(system):
    return choose._patient(system) if system.signed else Grounded(system, choose._patient)


@pytest.mark.parametrize("method", [choose._brief_iteration, choose._patient, peeled, grounded])
@given(awkward_graphs(wild=True), walks)
def test_a_solver_is_right_or_steps_aside(method, G, walk):
    def forced(system, *args, **options):
        return choose._FirstThatWorks(system, [method, Dense]) if system.size else Dense(system)

    positive, negative = definition.states(G, walk)
    S = positive - negative
    with pytest.MonkeyPatch.context() as patch:
        for user in ("long_run", "traps"):
            patch.setattr(f"nx_signed.walks._{user}.solver_for", forced)
        assert_allclose(nxs.similarity_matrix(G, walk), S, rtol=0, atol=5e-9)
        lengths = list(nxs.expected_walk_length(G, walk).values())
        assert_allclose(lengths, definition.lengths(G, walk), rtol=1e-8)
        if not G.is_directed() and isinstance(walk, nxs.WeakWalk):
            kernel = nx.to_numpy_array(nxs.weak_walk_similarity(G, p=walk.p, top_k=9))
            assert_allclose(kernel, (S + S.T) * (1 - np.eye(len(G))), rtol=0, atol=5e-9)


def test_a_wrong_solver_is_caught():
    links = nx.to_scipy_sparse_array(nx.cycle_graph(5), dtype=float)
    solver = Refined(System(links, np.ones(5), True), lambda columns, *_: columns)
    with pytest.raises(NotSolved):
        solver.solve(np.eye(5, 1), forward=True, error_weights=np.ones((1, 5)))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("walk", ["weak", "strong", "srwr", nxs.SRWR(p=1), nxs.StrongWalk(p=1)])
@pytest.mark.parametrize("degree", [2, 8])
def test_one_source_is_its_row_of_the_matrix(directed, walk, degree):
    G = random_signed(900, degree, directed=directed)
    G.add_edges_from([(1, "a"), ("a", "b"), (2, "c"), ("c", "c"), ("b", "a")], sign=1)
    whole = nxs.similarity_matrix(G, walk)
    for source in (0, 450, "a"):
        row = nxs.similarity_matrix(G, walk, sources=[source])[0]
        assert_allclose(row, whole[list(G).index(source)], rtol=0, atol=1e-9)


def test_long_path_against_its_closed_form():
    n = 20_000
    G = with_one_negative_edge(nx.path_graph(n))
    # From node 0, a walker visits node i (degree) × (distance to the far end) times.
    visits = 2.0 * (n - 1 - np.arange(n))
    visits[0], visits[-1] = n - 1, -1
    row = list(nxs.weak_walk_similarity(G, 0).values())
    assert_allclose(row, visits / abs(visits).sum(), rtol=1e-9)
    assert nxs.expected_walk_length(G)[0] == pytest.approx((n - 1) ** 2 + 1, rel=1e-10)


@pytest.mark.parametrize("weight", [slow(1), slow(1e-9), 1e-30])
@pytest.mark.parametrize("shape", ["grid", "random", "tail"])
def test_tiny_leaks_on_large_graphs(shape, weight):
    G = nx.grid_2d_graph(70, 70) if shape == "grid" else nx.random_regular_graph(6, 4000, seed=1)
    if shape == "tail":
        nx.add_path(G, [0, *range(4000, 5000)])
    G.add_edge(next(iter(G)), "foe")
    nx.set_edge_attributes(G, 1, "sign")
    gate = next(iter(G))
    G.edges[gate, "foe"].update(sign=-1, weight=weight)
    # From the only exit, every node is visited (degree / leak) times before the one visit to foe.
    visits = np.array([degree / weight for _, degree in G.degree(weight="weight")])
    visits[-1] = -1
    row = list(nxs.weak_walk_similarity(G, gate).values())
    assert_allclose(row, visits / abs(visits).sum(), rtol=1e-7)
    assert nxs.expected_walk_length(G)[gate] == pytest.approx(abs(visits).sum(), rel=1e-8)


def test_traps_behind_a_long_leaky_corridor():
    G = random_signed(3000, 4, directed=True)
    nx.add_path(G, [0, *range(3000, 3060)], sign=1)
    G.add_edges_from(((node, "dead end") for node in range(3000, 3060)), sign=1)
    G.add_edges_from([(3059, "a"), ("a", "a"), ("b", "b")], sign=1)
    G.add_edge(3059, "b", sign=1, weight=3)
    row = nxs.weak_walk_similarity(G, 0)
    assert row["b"] == pytest.approx(3 * row["a"], rel=1e-8)
    densities = (nxs.similarity_matrix(G, sources=[0], part=p) for p in ("positive", "negative"))
    assert sum(densities)[0, -2:] == pytest.approx([0.25, 0.75])
