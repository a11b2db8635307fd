"""Each fast path is right by itself, and is the one that runs where it should.

The solvers fall back on each other, so a result alone would not show that one of them is broken.
"""

import sys

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import nx_signed as nxs
from nx_signed._core import compiling
from nx_signed._linalg import block_passes
from nx_signed._linalg.krylov import Krylov
from nx_signed._linalg.solvers import System, TwoSolves
from nx_signed.walks import _paper as paper
from tests.graphs import heavy_tailed, random_signed, with_one_negative_edge
from tests.paths import only, watched

WAYS = {"numpy": "NumPy", "numba": "Numba"}


def leaking_system(symmetric):
    rng = np.random.default_rng(0)
    links = rng.random((90, 90)) * (rng.random((90, 90)) < 0.08) * (1 - np.eye(90))
    links = links + links.T if symmetric else links
    system = System(sparse.csr_array(links), 0.2 + rng.random(90), symmetric)
    return system, np.linalg.inv(np.diag(system.diagonal) - links)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("symmetric", [True, False])
def test_the_iteration_alone_solves_a_system(way, symmetric):
    system, inverse = leaking_system(symmetric)
    columns, ones = np.random.default_rng(1).random((90, 19)), np.ones((1, 90))
    with only(way), watched() as ran:
        solver = Krylov(system, limit=100, columns=19)
        assert_allclose(solver(columns, False, 1e-12), inverse @ columns, atol=1e-9)
        assert_allclose(solver(columns, True, 1e-12), inverse.T @ columns, atol=1e-9)
        rough = solver.to_tolerance(columns, True, 1e-4, ones, np.float32)
        assert_allclose(rough, inverse.T @ columns, atol=1e-3)
        both, sources = TwoSolves(system.links, [ones, ones], ones[0], ones[0]), np.arange(19)
        first = inverse.T[:, sources]
        wanted = first - inverse.T @ (system.links @ first)
        assert_allclose(solver.solve_twice(sources, both, 1e-9, np.float64), wanted, atol=1e-6)
    assert {f"iteration in {WAYS[way]}", f"two solves in {WAYS[way]}"} <= ran


def by_the_paper(G):
    A = nxs.signed_adjacency_matrix(G).toarray()
    visits = paper.visits(A)[: len(A)]
    return np.array([paper.similarity(row / row.sum()) for row in visits])


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "tol, path, error", [(None, "iteration", 1e-9), (0.001, "two solves", 1e-3)]
)
def test_top_k_iterates_and_never_falls_back(way, tol, path, error):
    G = random_signed(400, 14)
    with only(way), watched() as ran:
        found = nxs.similarity_matrix(G, top_k=3, tol=tol).toarray()
    assert f"{path} in {WAYS[way]}" in ran and not ran & {"dense", "elimination", "sparse LU"}
    assert_allclose(found[found != 0], by_the_paper(G)[found != 0], atol=error)


@pytest.mark.parametrize(
    "G, sources, paths",
    [
        (random_signed(300, 14), None, {"dense"}),
        (random_signed(3000, 14), [0], {"SciPy's cg"}),
        (random_signed(3000, 14), [0, 1], {"iteration in NumPy"}),
        (with_one_negative_edge(nx.path_graph(5000)), [0], {"elimination", "dense"}),
        (with_one_negative_edge(nx.grid_2d_graph(90, 90)), [(0, 0)], {"elimination", "sparse LU"}),
    ],
)
def test_each_shape_of_graph_gets_its_solver(G, sources, paths):
    with watched() as ran:
        nxs.similarity_matrix(G, sources=sources)
    assert paths <= ran and ("dense" in ran) == ("dense" in paths)
    assert ("elimination" in ran) == ("elimination" in paths)


@pytest.mark.filterwarnings("ignore:on a sample of nodes")
@pytest.mark.parametrize("passes", ["NumPy", "Numba"])
def test_pushing_runs_when_it_is_chosen(passes):
    with only(f"push in {passes.lower()}"), watched() as ran:
        nxs.weak_walk_similarity(random_signed(700), top_k=3, tol=0.002)
    assert f"push in {passes}" in ran


@pytest.mark.parametrize(
    "job, loops",
    [
        (
            lambda G: nxs.signed_communities(G, method="spinglass", walk=None, seed=0),
            "leiden_loops",
        ),
        (lambda G: nxs.signed_blockmodel(G.subgraph(range(40)), 2, seed=0), "annealing_loop"),
        (lambda G: nxs.frustration_index(G.subgraph(range(0, 600, 4))), "_packing_loop"),
    ],
)
def test_compiled_loops_run_and_agree_with_the_plain_ones(job, loops):
    G = heavy_tailed(600, 3000)
    with only("numpy"), watched() as ran:
        plain = job(G)
    assert loops not in ran
    with only("numba"), watched() as ran:
        assert job(G) == plain
    assert loops in ran


@pytest.fixture
def numba_unknown(monkeypatch):
    monkeypatch.delenv("NX_SIGNED_NO_NUMBA", raising=False)
    compiling._has_numba.cache_clear()
    yield
    compiling._has_numba.cache_clear()


@pytest.mark.parametrize("fault", ["ImportError('needs an older NumPy')", "OSError('no llvmlite')"])
def test_a_broken_numba_warns(fault, numba_unknown, tmp_path, monkeypatch):
    (tmp_path / "numba.py").write_text(f"raise {fault}")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "numba", raising=False)
    with pytest.warns(nxs.SignedGraphWarning, match="Numba is installed but does not load"):
        assert compiling.compiled(block_passes, 10) is block_passes


@pytest.mark.filterwarnings("error")
def test_a_missing_numba_is_no_fault(numba_unknown, monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    assert compiling.compiled(block_passes, 10) is block_passes
