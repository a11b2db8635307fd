"""The shape of results."""

import copy
import subprocess
import sys
import tracemalloc
from dataclasses import asdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse

import nx_signed as nxs
from tests.graphs import awkward_graphs, random_signed, signed, walks

FUNCTIONS = {
    nxs.WeakWalk: nxs.weak_walk_similarity,
    nxs.StrongWalk: nxs.strong_walk_similarity,
    nxs.SRWR: nxs.srwr_similarity,
}


def similarity(G, walk, **options):
    return FUNCTIONS[type(walk)](G, **asdict(walk), **options)


@given(awkward_graphs(), walks, st.sampled_from([None, 0, 3]), st.sampled_from([None, 20]))
def test_graph_holds_the_kernel(G, walk, steps, top_k):
    before = copy.deepcopy(G)
    S = nxs.similarity_matrix(G, walk, steps=steps)
    H = similarity(G, walk, steps=steps, top_k=top_k)
    assert type(H) is (nx.DiGraph if G.is_directed() else nx.Graph)
    assert list(H) == list(G) and not nx.number_of_selfloops(H)
    found = nx.to_numpy_array(H) + np.diag([own for _, own in H.nodes("self_similarity")])
    assert_allclose(found, S if G.is_directed() else S + S.T, atol=1e-9)
    for u, v, data in H.edges(data=True):
        assert (type(data["weight"]), type(data["sign"])) == (float, int)
        assert data["sign"] == np.sign(data["weight"])
        assert nx.has_path(G, u, v)
    assert nx.utils.graphs_equal(G, before)


def test_result_is_an_ordinary_graph_and_valid_input(tribes):
    H = nxs.weak_walk_similarity(tribes)
    assert H["Ove"]["Gama"] is H["Gama"]["Ove"]
    assert H.nodes["Ove"]["faction"] == 1
    H.nodes["Ove"]["faction"] = "changed"
    assert tribes.nodes["Ove"] == {"faction": 1}
    H.remove_node("Gama")
    H.add_edge("Ove", "new", sign=-1)
    assert nxs.weak_walk_similarity(H, "Ove")["new"] < 0
    D = nxs.weak_walk_similarity(tribes.to_directed())
    assert D.succ["Ove"]["Gama"] is D.pred["Gama"]["Ove"]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("walk", [nxs.WeakWalk(), nxs.StrongWalk(), nxs.SRWR()])
@pytest.mark.parametrize("steps", [None, 7])
def test_top_k_keeps_either_ends_strongest(directed, walk, steps):
    G = random_signed(600, 6, 0.3, directed=directed)
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(G, {edge: rng.uniform(1, 2) for edge in G.edges}, "weight")
    S = nxs.similarity_matrix(G, walk, steps=steps)
    K = S if directed else S + S.T
    np.fill_diagonal(K, 0)
    wanted = np.zeros(K.shape, bool)
    for axis in (0, 1):
        rank = K.argsort(axis).argsort(axis)
        wanted |= (rank < 3) & (K < 0) | (rank >= len(K) - 3) & (K > 0)
    found = nx.to_numpy_array(similarity(G, walk, steps=steps, top_k=3))
    assert_allclose(found, K * wanted, atol=1e-10)


def test_top_k_forms_no_square_array():
    G = random_signed(5000, 3)
    tracemalloc.start()
    nxs.weak_walk_similarity(G, top_k=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(G) ** 2 / 4


def test_many_small_components_need_no_square_array():
    G = signed((2 * i, 2 * i + 1, -1) for i in range(10_000))
    H = nxs.weak_walk_similarity(G)
    assert dict(H.edges) == {edge: {"weight": -1.0, "sign": -1} for edge in G.edges}


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
@pytest.mark.parametrize("directed", [False, True])
def test_an_adjacency_stands_for_its_graph(form, directed):
    G = random_signed(30, 4, directed=directed)
    G.add_edge(3, 3, sign=-1)
    A = form(nx.to_numpy_array(G, weight="sign").astype(int))
    assert_allclose(nxs.similarity_matrix(A), nxs.similarity_matrix(G), atol=1e-14)


def test_nodelist_and_sources_set_the_order(tribes):
    S, nodes = nxs.similarity_matrix(tribes), list(tribes)
    assert_allclose(nxs.similarity_matrix(tribes, nodelist=nodes[::-1]), S[::-1, ::-1], atol=1e-14)
    assert_allclose(nxs.similarity_matrix(tribes, sources=["Ove", "Gavev", "Ove"]), S[[2, 0, 2]])
    assert_allclose(nxs.similarity_matrix(tribes, sources="Ove"), S[[2]])
    assert nxs.similarity_matrix(tribes, sources=[]).shape == (0, 16)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("walk", [nxs.WeakWalk(), nxs.SRWR(), nxs.StrongWalk(1)])
def test_graph_without_nodes(kind, walk):
    G = kind()
    assert nxs.similarity_matrix(G, walk).shape == (0, 0)
    assert len(similarity(G, walk)) == len(similarity(G, walk, top_k=1)) == 0
    assert len(nxs.restart_kernel(G)) == len(nxs.transition_graph(G, walk)) == 0
    assert nxs.expected_walk_length(G, walk) == {} and nxs.sample_walks(G, walk) == []


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced address-space limit")
@pytest.mark.parametrize("call", ["weak_walk_similarity", "similarity_matrix", "restart_kernel"])
def test_a_result_too_large_is_refused(call):
    script = f"""
import resource, nx_signed
G = nx_signed.signed_sbm([10_000] * 2, 5e-4, seed=0)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9,) * 2)
assert len(nx_signed.weak_walk_similarity(G, 0)) == 20_000
nx_signed.{call}(G)
"""
    error = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    for words in ("MemoryError", "GB of memory", "top_k=", "source=", "similarity_matrix"):
        assert words in error.splitlines()[-1]


def test_progress_bar(tribes, capsys):
    nxs.weak_walk_similarity(tribes)
    assert not capsys.readouterr().err
    nxs.weak_walk_similarity(tribes, progress=True)
    assert "/16" in capsys.readouterr().err
