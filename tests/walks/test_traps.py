"""The two rules for traps, on every path, against the plain definition."""

import warnings

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import nx_signed as nxs
from tests import definition
from tests.graphs import FUNCTIONS, awkward_graphs, doubts, random_signed, signed
from tests.paths import only

restarting_walks = st.one_of(
    st.just(nxs.WeakWalk(traps="restart")),
    st.just(nxs.StrongWalk(1, "restart")),
    st.builds(nxs.SRWR, st.just(1), doubts, doubts, st.just("restart")),
)


@pytest.fixture
def praising():
    """Ann rates Bob and Eve; Bob and Cy only praise each other."""
    arcs = [("Ann", "Bob", 1), ("Ann", "Eve", -1), ("Bob", "Cy", 1), ("Cy", "Bob", 1)]
    return signed(arcs, nx.DiGraph)


def test_a_trapped_walker_is_counted_once_and_returns(praising):
    row = nxs.weak_walk_similarity(praising, "Ann", traps="restart")
    assert row == pytest.approx({"Ann": 0.5, "Bob": 0.25, "Eve": -0.25, "Cy": 0})
    inside = nxs.weak_walk_similarity(praising, "Bob", traps="restart")
    assert inside == nxs.weak_walk_similarity(praising, "Bob")


@given(awkward_graphs(), restarting_walks, st.sampled_from([None, None, 5]), st.booleans())
def test_all_pairs_and_top_k(G, walk, steps, thinned):
    S = np.subtract(*definition.states(G, walk, steps))
    found = FUNCTIONS[type(walk)](G, **vars(walk), steps=steps, top_k=len(G) if thinned else None)
    matrix = nx.to_numpy_array(found) + np.diag([s for _, s in found.nodes("self_similarity")])
    assert_allclose(matrix, S if G.is_directed() else S + S.T, rtol=0, atol=1e-9)


@given(awkward_graphs(wild=True), restarting_walks)
def test_rows_lengths_and_chain(G, walk):
    wanted = np.subtract(*definition.states(G, walk))
    for place, node in enumerate(G):
        row = nxs.similarity_matrix(G, walk, sources=[node])[0]
        assert_allclose(row, wanted[place], rtol=0, atol=1e-9)
        chain = nxs.transition_matrix(G, walk, source=node).toarray()
        assert_allclose(chain, definition.restarting(G, walk, place).astype(float), atol=1e-14)
    lengths = list(nxs.expected_walk_length(G, walk).values())
    assert_allclose(lengths, definition.lengths(G, walk), rtol=1e-9)


@pytest.mark.parametrize(
    "directed, walk",
    [(True, nxs.WeakWalk(traps="restart")), (False, nxs.SRWR(1, 0, 1, "restart"))],
)
def test_tol_keeps_its_bound(directed, walk):
    G = random_signed(400, 4, 0.3, directed=directed)
    G.add_edges_from([(0, "a"), ("a", "b"), ("b", "a")], sign=1)
    S = nxs.similarity_matrix(G, walk)
    place, S = {node: i for i, node in enumerate(G)}, S if directed else S + S.T
    with only("push in numba"):
        found = FUNCTIONS[type(walk)](G, **vars(walk), top_k=3, tol=0.002)
    errors = [abs(w - S[place[u], place[v]]) for u, v, w in found.edges(data="weight")]
    assert len(errors) > len(G) and max(errors) < 2 * 0.002 * 4


def test_samples_stop_in_a_trap_unless_they_start_there(praising):
    walks = nxs.sample_walks(praising, nxs.WeakWalk(traps="restart"), max_length=9, seed=0)
    lengths = {(walk[0][0], len(walk)) for walk in walks}
    assert lengths == {("Ann", 2), ("Eve", 1), ("Bob", 9), ("Cy", 9)}


@pytest.mark.parametrize(
    "call",
    [
        nxs.weak_walk_similarity,
        nxs.similarity_matrix,
        nxs.expected_walk_length,
        nxs.sample_walks,
        lambda G: nxs.weak_walk_similarity(G, "Ann", steps=50),
        lambda G: nxs.strong_walk_similarity(G, p=1, top_k=1),
        lambda G: nxs.classify_nodes(G, {"Ann": 1}, method="rank"),
        lambda G: nxs.signed_communities(G, method="spinglass"),
        lambda G: nxs.annotate(G, sources=["Ann"], walk=nxs.WeakWalk()),
    ],
)
def test_staying_warns_once_at_the_callers_line(praising, call):
    with pytest.warns(nxs.SignedGraphWarning, match="traps='restart'") as caught:
        call(praising)
    assert [warning.filename for warning in caught] == [__file__]


def test_no_warning_without_cause(praising):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        nxs.weak_walk_similarity(praising, "Bob")
        nxs.weak_walk_similarity(praising, "Eve")
        nxs.weak_walk_similarity(praising, p=0.9)
        nxs.strong_walk_similarity(praising.to_undirected(), p=1)
        nxs.draw_node_similarity(praising, "Ann", ax=Figure().gca())
        assert nxs.annotate(praising)["Ann"]["Eve"]["similarity"] == pytest.approx(-0.25)


def test_an_unknown_rule_is_refused():
    with pytest.raises(ValueError, match="unknown traps 'leave'"):
        nxs.WeakWalk(traps="leave")


@pytest.mark.parametrize("name", ["bitcoin_alpha.csv", "bitcoin_otc.csv"])
def test_annotate_gives_real_arcs_a_similarity(real_data, name):
    H = nxs.annotate(nxs.read_graph(real_data / name), seed=0)
    assert np.mean([abs(s) > 1e-12 for *_, s in H.edges(data="similarity")]) > 0.99
