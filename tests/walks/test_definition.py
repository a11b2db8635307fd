"""The exact solution against the plain definition and other people's programs."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import nx_signed as nxs
from tests import definition
from tests.graphs import awkward_graphs, signed, walks


@given(st.one_of(awkward_graphs(), awkward_graphs(wild=True)), walks)
def test_long_run_state(G, walk):
    positive, negative = definition.states(G, walk)
    for part, wanted in {
        "net": positive - negative,
        "positive": positive,
        "negative": negative,
    }.items():
        assert_allclose(nxs.similarity_matrix(G, walk, part=part), wanted, rtol=0, atol=1e-9)
    for node, row in zip(G, positive - negative):
        assert_allclose(nxs.similarity_matrix(G, walk, sources=[node])[0], row, rtol=0, atol=1e-9)


@given(awkward_graphs(), walks, st.integers(0, 6))
def test_state_after_steps(G, walk, steps):
    positive, negative = definition.states(G, walk, steps)
    assert_allclose(nxs.similarity_matrix(G, walk, steps=steps), positive - negative, atol=1e-12)


@given(awkward_graphs(wild=True), walks)
def test_walk_lengths(G, walk):
    found = list(nxs.expected_walk_length(G, walk).values())
    assert_allclose(found, definition.lengths(G, walk), rtol=1e-9)


@given(awkward_graphs(), walks)
def test_transition_matrix_and_graph(G, walk):
    states = [(node, side) for side in (1, -1) for node in G]
    chains = {None: definition.bare(G, walk), next(iter(G)): definition.restarting(G, walk, 0)}
    for source, wanted in chains.items():
        matrix = nxs.transition_matrix(G, walk, source=source).toarray()
        graph = nxs.transition_graph(G, walk, source=source)
        assert_allclose(matrix, wanted.astype(float), atol=1e-14)
        assert list(graph) == states
        assert_allclose(nx.to_numpy_array(graph, states), matrix, atol=1e-15)
        assert graph.number_of_edges() == np.count_nonzero(matrix)


def test_kinds_of_move():
    chain = nxs.transition_graph(signed([(0, 1, 1), (1, 2, -1)]), nxs.WeakWalk(0.5), source=0)
    assert chain.edges[(0, 1), (1, 1)] == {"weight": 0.5, "kind": "positive"}
    assert chain.edges[(1, 1), (2, -1)] == {"weight": 0.25, "kind": "negative"}
    assert chain.edges[(2, -1), (0, 1)] == {"weight": 1.0, "kind": "restart"}
    assert chain.edges[(1, 1), (0, 1)] == {"weight": 0.75, "kind": "positive+restart"}


@pytest.mark.parametrize(
    "key, walk, steps",
    [
        ("weak_p1_steps500", nxs.WeakWalk(), 500),
        ("weak_p1_steps500", nxs.WeakWalk(), None),
        ("weak_p0.8_steps3", nxs.WeakWalk(0.8), 3),
        ("strong_p0.7_steps500", nxs.StrongWalk(0.7), 500),
        ("strong_p0.7_steps500", nxs.StrongWalk(0.7), None),
    ],
)
def test_the_authors_figures(tribes, reference, key, walk, steps):
    assert list(tribes) == reference["tribes"]["nodes"]
    found = nxs.similarity_matrix(tribes, walk, steps=steps)
    assert_allclose(found, reference["tribes"][key], rtol=0, atol=1e-11)


def test_the_srwr_packages_figures(reference):
    case = reference["srwr"]
    G = signed(case["edges"], nx.DiGraph)
    walk = nxs.SRWR(case["p"], case["beta"], case["gamma"])
    found = nxs.similarity_matrix(G, walk, nodelist=range(9))
    assert_allclose(found, case["net"], rtol=0, atol=1e-10)


def test_cases_without_a_stationary_state():
    assert nxs.weak_walk_similarity(signed([("u", "v", -1)]), "u") == {"u": 0.5, "v": -0.5}
    friends = signed([(0, 1, 1), (1, 2, 1)])
    friends.add_node(3)
    assert nxs.weak_walk_similarity(friends, 0) == {0: 0.25, 1: 0.5, 2: 0.25, 3: 0}
    assert nxs.weak_walk_similarity(friends, 3) == {0: 0, 1: 0, 2: 0, 3: 1}
    balanced = signed([(0, 1, 1), (1, 2, -1)])
    assert nxs.strong_walk_similarity(balanced, 0, p=1) == {0: 0.25, 1: 0.5, 2: -0.25}
    balanced.add_edge(0, 2, sign=1)
    assert nxs.strong_walk_similarity(balanced, p=1).number_of_edges() == 0


def test_each_trap_is_reached_with_its_own_probability():
    arcs = [(0, 1, 1, 1), (0, 2, -1, 3), (0, 3, 1, 5), (1, 1, 1), (2, 2, 1)]
    row = nxs.weak_walk_similarity(signed(arcs, nx.DiGraph), 0)
    assert row == pytest.approx({0: 0, 1: 0.25, 2: -0.75, 3: 0})


@given(awkward_graphs(), st.sampled_from([0, 0.5, 0.99]))
def test_restart_kernel(G, p):
    A = nx.to_numpy_array(G)
    degree = A.sum(axis=1)
    T = A / np.where(degree > 0, degree, 1)[:, None]
    wanted = (1 - p) * degree[:, None] * np.linalg.inv(np.eye(len(G)) - p * T)
    kernel = nxs.restart_kernel(G, p)
    found = nx.to_numpy_array(kernel) + np.diag([s for _, s in kernel.nodes("self_similarity")])
    assert_allclose(found, wanted, atol=1e-10 * degree.max())
    if not G.is_directed():
        assert_allclose(found.sum(axis=1), degree, rtol=1e-10)
