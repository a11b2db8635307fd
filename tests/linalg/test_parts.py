"""Each solver by itself, with no other to fall back on, and how one is chosen."""

from contextlib import nullcontext
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import logsumexp

from nx_signed._linalg import (
    choose,
    eigen,
    elimination,
    exponential,
    kmeans,
    krylov,
    solvers,
)
from nx_signed._linalg.elimination import Eliminated, Grounded
from nx_signed._linalg.krylov import Krylov
from nx_signed._linalg.logistic import Logistic
from nx_signed._linalg.solvers import Dense, NotSolved, Refined, System
from nx_signed.community._models.dense_weights import _kmeans_from_seeds
from tests.paths import only


def system_of(G, leak=0.5, seed=0):
    links = sparse.csr_array(nx.to_scipy_sparse_array(G, dtype=float))
    rng = np.random.default_rng(seed)
    links.data = rng.uniform(1, 3, links.nnz)
    links = links if G.is_directed() else sparse.csr_array(links + links.T)
    return System(links, leak * rng.uniform(1, 2, len(G)), not G.is_directed())


def matrix_of(system):
    return np.diag(system.diagonal) - system.links.toarray()


SOLVERS = {
    "dense": Dense,
    "peeled": choose._peeled,
    "shrunk": choose._full_elimination,
    "grounded": lambda system: Grounded(system, Dense),
    "iterated": choose._brief_iteration,
    "factorised": choose._patient,
}


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("forward", [False, True])
def test_each_solver_solves(name, directed, forward):
    system = system_of(nx.gnm_random_graph(150, 280, 0, directed), 0.05)
    solver, columns = SOLVERS[name](system), np.random.default_rng(1).random((150, 3))
    wanted = np.linalg.solve(matrix_of(system).T if forward else matrix_of(system), columns)
    assert solver.size == 150
    for weights in (None, np.ones((1, 150))):
        found = solver.solve(columns, forward=forward, error_weights=weights)
        assert found == approx(wanted, rel=1e-7)


def test_cholesky_is_used_unless_walks_are_very_long(monkeypatch):
    calls, eliminate = [], solvers._invert_in_place
    monkeypatch.setattr(solvers, "_invert_in_place", lambda *a: calls.append(1) or eliminate(*a))
    Dense(system_of(nx.cycle_graph(5)))
    assert not calls
    Dense(system_of(nx.cycle_graph(5), 1e-5))
    assert calls


@pytest.mark.parametrize("density, add", [(0.01, 2.0), (0.3, 2.0), (0.3, 0.0), (0.0, 2.0)])
def test_a_sandwich_is_the_plain_product(density, add):
    rng = np.random.default_rng(0)
    X, inner = rng.random((140, 140)), rng.random((140, 140)) * (rng.random((140, 140)) < density)
    X, inner = X + X.T, inner + inner.T
    wanted = 3 * X + add * X @ inner @ X
    assert np.allclose(solvers.sandwich_in_place(X, sparse.csr_array(inner), 3.0, add), wanted)


@pytest.mark.parametrize("directed", [False, True])
def test_an_iteration_needs_no_more_steps_than_there_are_states(directed):
    system = system_of(nx.gnm_random_graph(8, 20, 0, directed), 0.01)
    columns = np.eye(8)[:, :2] * [1, 1e-200]
    found = Krylov(system, 10)(columns, False, 1e-9)
    assert found * [1, 1e200] == approx(np.linalg.inv(matrix_of(system))[:, :2], rel=1e-6)
    with pytest.raises(NotSolved, match="did not converge in 2"):
        Krylov(system, 2)(columns, False, 1e-9)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-6])
def test_an_iteration_stops_soon_after_its_weighted_residual_is_small(tolerance):
    system = system_of(nx.gnm_random_graph(300, 900, 0), 0.5)
    system = System(system.links * 1e4, system.leak * 1e4, True)
    weights, columns = np.geomspace(1, 1e3, 300)[None], np.eye(300)[:, :1]
    found = Krylov(system, 99).to_tolerance(columns, True, tolerance, weights, np.float64)
    left = weights @ abs(columns - matrix_of(system) @ found) / (weights @ columns)
    assert tolerance / 5 < left.item() <= tolerance


def test_peeling_removes_trees_and_chains_and_adds_no_link():
    G = nx.complete_graph(6)
    nx.add_path(G, range(5, 40))
    nx.add_path(G, [0, *range(40, 60), 1])
    assert elimination.peel(system_of(G))[1].size == 6
    added, removed = elimination._fill(system_of(nx.star_graph(4)))
    assert (added[0], removed[0], added[1]) == (4 * 3, 8, 0)


def test_shrinking_stops_when_the_core_is_dense_or_has_too_many_links():
    system = system_of(nx.gnm_random_graph(400, 900, 0))
    core = elimination.shrink(system, 1e6, 0)[1]
    assert 64 < core.size < 200 and 0.1 <= core.links.nnz / core.size**2 < 0.15
    assert 2500 <= elimination.shrink(system, 2500, 0)[1].links.nnz < 3300
    assert not elimination.shrink(system, 1e6, 0.9)[0]
    assert 30 < elimination.shrink(system_of(nx.path_graph(400)), 1e6, 0)[1].size <= 64


@pytest.mark.parametrize(
    "size, ties, columns, may_be_dense, wanted",
    [
        (200, 1, 1, False, "Dense"),
        (300, 3, 1, False, "_FirstThatWorks"),
        (300, 3, 20, False, "Dense"),
        (500, 3, 200, False, "Eliminated"),
        (500, 3, 200, True, "Eliminated"),
        (500, 5, 200, True, "Dense"),
        (500, 5, 100, True, "Dense"),
        (500, 5, 100, False, "_FirstThatWorks"),
        (500, 5, 1, True, "_FirstThatWorks"),
        (500, 30, 200, False, "_FirstThatWorks"),
    ],
)
def test_the_solver_suits_the_size_and_the_columns(
    size, ties, columns, may_be_dense, wanted, monkeypatch
):
    monkeypatch.setattr(choose, "SMALL", 400)
    system = system_of(nx.gnm_random_graph(size, ties * size, 0))
    assert type(choose.solver_for(system, columns, may_be_dense=may_be_dense)).__name__ == wanted


def test_a_mesh_is_factorised_and_a_tangle_is_iterated(monkeypatch):
    monkeypatch.setattr(choose, "_WIDEST_BAND", 30)
    assert not isinstance(
        choose._patient(system_of(nx.grid_2d_graph(15, 15))), krylov.IterativeSolver
    )
    assert isinstance(
        choose._patient(system_of(nx.gnm_random_graph(225, 900, 0))), krylov.IterativeSolver
    )
    monkeypatch.setattr(choose, "SMALL", 5)
    solver = choose._peeled(system_of(nx.complete_graph(9)))
    assert isinstance(solver, Eliminated) and not isinstance(solver._core, Dense)


def test_refinement_makes_a_rough_solver_exact():
    system = system_of(nx.cycle_graph(30))
    inverse, columns = np.linalg.inv(matrix_of(system)), np.random.default_rng(0).random((30, 2))
    solver = Refined(system, lambda given, *_: 1.001 * inverse @ given)
    assert solver.solve(columns, forward=False) == approx(inverse @ columns, rel=1e-9)


@pytest.mark.parametrize("scale, error", [(1, 0), (1, 0.02), (6, 0), (60, 0)])
def test_the_trace_of_a_large_exponential(scale, error, monkeypatch):
    monkeypatch.setattr(exponential, "SMALL", 100)
    G = nx.disjoint_union(nx.gnm_random_graph(260, 700, 0), nx.gnm_random_graph(300, 100, 0))
    A = system_of(G).links * scale / 8
    found = exponential.log_trace_exp(A, error, np.random.default_rng(0))
    wanted = logsumexp(np.linalg.eigvalsh(A.toarray()))
    assert found == approx(wanted, abs=3 * error + 1e-8) and (abs(found - wanted) > 1e-8) == bool(
        error
    )


def test_the_top_eigenpairs_of_a_large_operator(monkeypatch):
    monkeypatch.setattr(eigen, "DENSE", 10)
    values = 1e6 * np.r_[9, 7, np.linspace(1, -1, 298)]
    for top in (lambda *a: eigen.top_eigenpairs(*a, 1e-6), eigen.largest_eigenpairs):
        found, vectors = top(lambda x: values[:, None] * x if x.shape[1] < 20 else None, 300, 2)
        assert found == approx(values[:2]) and abs(vectors[:2]) == approx(np.eye(2), abs=1e-5)
    monkeypatch.setattr(eigen, "lobpcg", lambda _, vectors, **__: (values[:2], vectors))
    with pytest.raises(NotSolved):
        eigen.top_eigenpairs(lambda x: values[:, None] * x, 300, 2, 1e-6)
    assert eigen.unit_rows(np.array([[3e9, 4e9], [1e-5, 0]])).tolist() == [[0.6, 0.8], [0, 0]]


def test_k_means_finds_clusters_and_fills_every_group():
    rng = np.random.default_rng(0)
    truth = np.repeat(range(4), [40, 3, 3, 3])
    points = 10 * np.eye(4)[truth] + 20 + rng.normal(size=(49, 4)) / 10
    assert len(set(zip(truth, kmeans.kmeans(points, 4, rng, tries=1)))) == 4
    line = np.array([[0.0], [1], [2], [3], [10]])
    assert kmeans.refined_centres(line, line[:2]).ravel().tolist() == [1.5, 10]
    assert kmeans.fill_empty(np.array([0, 0, 1, 1, 1]), 4, np.array([9, 8, 1, 2, 3])).tolist() == [
        2,
        0,
        1,
        1,
        3,
    ]


def test_a_pinned_point_stays_with_its_centre():
    line = np.array([[0.0], [7], [10], [12]])  # the first centre ends at 17 / 3, and so keeps 7
    assert _kmeans_from_seeds(line, np.array([0, -1, 0, 1])).tolist() == [0, 0, 1, 1]


def test_logistic_regression_minimises_its_loss_and_knows_its_evidence():
    rng = np.random.default_rng(0)
    x = rng.normal(50, 10, (200, 1))
    outcomes, z = 1.0 * ((x[:, 0] - 45) / 10 > rng.logistic(size=200)), (x - x.mean()) / x.std()

    def loss(a, b):
        odds = a + z.reshape(-1, *[1] * np.ndim(a)) * b
        return (np.logaddexp(0, odds).T - odds.T * outcomes).sum(axis=-1).T + 0.05 * a**2 + 2 * b**2

    best, model = minimize(lambda w: loss(*w), [0, 0]), Logistic(x, outcomes, 4)
    assert model.log_odds(x) == approx(best.x[0] + best.x[1] * z[:, 0], abs=1e-4)
    assert model.log_odds(np.array([[1e9]])) == model.log_odds(x).max()
    steps = np.linspace(-1, 1, 41)
    mass = np.exp(-loss(*np.meshgrid(best.x[0] + steps, best.x[1] + steps))).sum() * 0.05**2
    evidence = np.log(mass * (0.1 * 4) ** 0.5 / (2 * np.pi))
    assert -model.loss - model.complexity == approx(evidence, abs=0.02)


@pytest.mark.parametrize("leak, precise", [(0.5, False), (1e-3, False), (1e-5, True)])
def test_long_walks_are_bounded_and_get_more_digits(leak, precise):
    system = system_of(nx.cycle_graph(20), leak)
    inverse = np.linalg.inv(matrix_of(system))
    solver, life = Refined(system, lambda given, *_: inverse @ given), inverse @ system.diagonal
    assert life.max() <= solver._steps <= 2.01 * life.max()
    assert (solver._diagonal.dtype == np.longdouble) == precise or np.longdouble is np.float64
    assert solver._floor == approx(
        32 * np.finfo(solver._diagonal.dtype).eps * solver._steps, abs=0, rel=1e-9
    )


@pytest.mark.parametrize("tolerance", [1e-3, 1e-8])
def test_refinement_stops_as_soon_as_every_entry_is_proved(tolerance):
    system = system_of(nx.cycle_graph(30), 3)
    inverse, columns = np.linalg.inv(matrix_of(system)), np.eye(30)[:, :1]
    solver = Refined(system, lambda given, *_: 0.7 * inverse @ given)
    errors = 1 - solver.solve(columns, forward=False, tolerance=tolerance) / (inverse @ columns)
    assert 0.1 * tolerance < errors.max() < tolerance


@pytest.mark.parametrize("scale, single", [(1, True), (1e9, False), (1e-10, False)])
def test_single_precision_is_refused_for_extreme_weights(scale, single):
    system = system_of(nx.cycle_graph(9))
    solver = Krylov(System(system.links * scale, system.leak * scale, True), 30)
    solver._operator(True, np.float64)
    with nullcontext() if single else pytest.raises(NotSolved):
        solver._operator(True, np.float32)


@pytest.mark.parametrize("columns, seconds", [(7, 0), (8, 3e-8 * (18 + 90) * 8)])
def test_only_many_columns_are_worth_compiling(columns, seconds, monkeypatch):
    asked = []
    monkeypatch.setattr(krylov, "compiled", lambda plain, time: asked.append(time) or plain)
    Krylov(system_of(nx.cycle_graph(9)), 30, columns)
    assert asked == [approx(seconds)]


def test_small_components_are_batched_and_large_ones_alone(monkeypatch):
    sizes = []
    monkeypatch.setattr(
        exponential, "_of_block", lambda block, *_: sizes.append(block.shape[0]) or 0
    )
    G = nx.disjoint_union_all(map(nx.path_graph, [90, 300, 90, 250, 90, 90]))
    exponential.log_trace_exp(system_of(G).links, 0, None)
    assert sorted(sizes) == [180, 180, 250, 300]


def test_the_series_for_large_weights_has_enough_terms(monkeypatch):
    monkeypatch.setattr(exponential, "SMALL", 100)
    A = sparse.csr_array(150 * nx.to_scipy_sparse_array(nx.cycle_graph(210), dtype=float))
    monkeypatch.setattr(exponential, "eigsh", lambda *_, **__: (np.zeros(2), None))
    wanted = logsumexp(300 * np.cos(2 * np.pi * np.arange(210) / 210))
    for error in (0, 1e-9):  # the second is past what probes can give
        assert exponential.log_trace_exp(A, error, np.random.default_rng(0)) == approx(
            wanted, abs=1e-7
        )


@pytest.mark.parametrize("ties, dense_product", [(140, False), (3000, True)])
def test_a_sandwich_of_many_ties_uses_a_dense_product(ties, dense_product, monkeypatch):
    calls, multiply = [], solvers.blas.dgemm
    monkeypatch.setattr(solvers.blas, "dgemm", lambda *given: calls.append(1) or multiply(*given))
    solvers.sandwich_in_place(np.eye(140), system_of(nx.gnm_random_graph(140, ties, 0)).links, 1, 1)
    assert bool(calls) == dense_product


def test_a_few_large_eigenvalues_make_the_series_needless(monkeypatch):
    monkeypatch.setattr(exponential, "SMALL", 100)
    monkeypatch.setattr(exponential, "ive", None)
    A = 10 * system_of(nx.gnm_random_graph(210, 700, 0)).links
    found = exponential.log_trace_exp(A, 0, np.random.default_rng(0))
    assert found == approx(logsumexp(np.linalg.eigvalsh(A.toarray())))


def test_a_column_that_has_converged_stops_changing_and_new_weights_are_heard():
    system = system_of(nx.cycle_graph(60), 0.1)
    solver, quick = Krylov(system, 99), system.leak[:, None]
    both = solver(np.c_[quick, np.eye(60)[0]], False, 0.1)
    assert both[:, :1] == approx(solver(np.c_[quick, quick], False, 0.1)[:, :1], rel=1e-12)
    weights = np.ones((1, 60)), np.geomspace(1, 1e6, 60)[None]
    first, second = (
        solver.to_tolerance(np.eye(60)[:, :1], True, 0.01, w, np.float64) for w in weights
    )
    assert abs(first - second).max() > 1e-6


def test_a_quick_leak_bounds_the_walk_without_a_solve():
    system = system_of(nx.cycle_graph(20))
    assert Refined(system, None)._steps == approx((system.diagonal / system.leak).max())
    rounds, core = elimination.peel(system_of(nx.path_graph(5)))
    assert core.size == 1 and len(rounds) < 5


def test_many_eigenpairs_of_a_large_operator_are_found_densely(monkeypatch):
    monkeypatch.setattr(eigen, "DENSE", 10)
    monkeypatch.setattr(eigen, "lobpcg", None)
    assert eigen.top_eigenpairs(lambda x: np.arange(30.0)[:, None] * x, 30, 5, 0)[0][-1] == 25


def test_probes_are_added_until_their_mean_is_as_sure_as_was_asked(monkeypatch):
    monkeypatch.setattr(exponential, "SMALL", 100)
    A, rng, drawn = system_of(nx.cycle_graph(400)).links / 4, np.random.default_rng(0), []
    spy = SimpleNamespace(choice=lambda *given: drawn.append(1) or rng.choice(*given))
    counts = []
    for error in (0.5, 0.006):
        drawn.clear()
        exponential.log_trace_exp(A, error, spy)
        counts.append(len(drawn))
    assert counts[0] == 2 < counts[1] < 13


def test_the_compiled_pivots_of_a_chain_are_cholesky_s():
    pytest.importorskip("numba")
    system = system_of(nx.path_graph(12), 0.01)
    with only("numba"):
        passes = Krylov(system, 2, 16)._passes
    pivots = passes.pivots(system.links, system.diagonal, True)
    assert pivots == approx(np.linalg.cholesky(matrix_of(system)).diagonal() ** 2, rel=0.02)


def test_a_stream_of_blocks_works_in_the_same_memory(monkeypatch):
    blocks, solve = [], krylov.BlockIteration.solve
    monkeypatch.setattr(
        krylov.BlockIteration,
        "solve",
        lambda self, *given: blocks.append(self.solution) or solve(self, *given),
    )
    links = sparse.csr_array(np.ones((5, 5)) - np.eye(5))
    solver = Krylov(solvers.System(links, np.ones(5), True), 50)
    for _ in range(2):
        assert solver(np.ones((5, 3)), True, 1e-10) == approx(1)
    assert np.shares_memory(*blocks)
