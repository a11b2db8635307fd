"""Each bound on the frustration by itself, so that a later stage cannot make up for it."""

import math
import time
from itertools import combinations, product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy.optimize import OptimizeResult

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed._core.progress import silent
from nx_signed.balance import _cycle_cover, _frustration, _integer_programme, _scores
from nx_signed.balance._cycle_cover import CycleCover
from nx_signed.balance._integer_programme import Solver
from tests.graphs import random_signed, signed


def ties_in(G):
    return read_network(G, "sign", "weight").ties


def quarrels(seed, size=7, unit=1):
    rng = np.random.default_rng(seed)
    pairs = combinations(range(size), 2)
    return signed((u, v, rng.choice([-1, 1]), unit * rng.integers(2, 9)) for u, v in pairs)


def least(G, k):
    labels = np.array(list(product(range(k), repeat=len(G) - 1)))
    labels = np.c_[0 * labels[:, 0], labels]
    costs = (
        tie["weight"] * ((labels[:, u] == labels[:, v]) == (tie["sign"] < 0))
        for u, v, tie in G.edges(data=True)
    )
    return sum(costs).min()


def cover_of(G, kind):
    return CycleCover(ties_in(G), kind, np.random.default_rng(0))


@pytest.mark.parametrize("unit", [1, 0.37, 1e7])
@pytest.mark.parametrize("kind, k", [("strong", 2), ("weak", 6)])
def test_the_programme_alone_proves_the_least_frustration(kind, k, unit):
    G = quarrels(1, unit=unit)
    cover, lowers = cover_of(G, kind), []
    optimum = cover._optimum
    cover._optimum = lambda integral: (optimum(integral), lowers.append(cover.lower))[0]
    cover.solve(math.inf)
    assert cover.solved and cover.upper == approx(least(G, k))
    assert max(lowers) == approx(cover.upper, rel=1e-6)


@pytest.mark.parametrize("kind, wanted", [("strong", 2), ("weak", 1)])
def test_a_cut_adds_only_offending_cycles_that_are_not_yet_covered(kind, wanted):
    G = signed([(0, 1, 1), (1, 2, 1), (0, 2, -1), (2, 3, -1), (3, 4, -1), (2, 4, -1)])
    cover = cover_of(G, kind)
    cover._deadline = math.inf
    assert not cover._cut(np.full(6, 0.34)) and cover._cut(np.full(6, 0.33))
    assert sorted(map(sorted, cover._cycles)) == [[0, 1, 2], [3, 4, 5]][:wanted]
    assert not cover._cut(np.zeros(6))
    labels = cover._rounded(np.array([0.2, 0, 0.4, 0, 0, 1]))
    assert labels[0] == labels[1] != labels[2]


def test_the_sides_of_the_nodes_force_just_the_edges_that_belie_them():
    cover = cover_of(signed([(0, 1, 1), (1, 2, -1)]), "strong")
    for sides in product((0, 1), repeat=3):
        broken = np.array([sides[0] != sides[1], sides[1] == sides[2]])
        for dropped in product((0, 1), repeat=2):
            point = np.r_[dropped, sides]
            allowed = all((own.A @ point >= own.lb).all() for own in cover._side_constraints())
            assert allowed == (dropped >= broken).all()


@pytest.mark.parametrize("kind, k", [("strong", 2), ("weak", 6)])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_the_quick_stage_finds_the_best_groups_and_a_true_bound(kind, k, unit):
    G = quarrels(2, unit=unit)
    cover = cover_of(G, kind)
    cover.bound_quickly(math.inf)
    assert cover.upper == approx(least(G, k)) and 0.7 * cover.upper < cover.lower
    assert unit == 1 or cover.lower < cover.upper  # rounding is never taken for a proof


@pytest.mark.parametrize(
    "easy, uppers, deadline, wanted",
    [
        (500, [50, 40, 40], math.inf, [10, 100, 200]),
        (1, [50, 50, 40, 40, 40], math.inf, [10, 100, 200, 400, 800]),
        (500, [50], 0, [10]),
    ],
)
def test_the_quick_stage_goes_on_while_it_gains(easy, uppers, deadline, wanted, monkeypatch):
    cover, asked = cover_of(quarrels(0, unit=100), "strong"), []
    cover.lower = 1
    monkeypatch.setattr(_cycle_cover, "_EASY", easy)
    monkeypatch.setattr(_cycle_cover, "packed_cycles", lambda *_: (1, []))

    def search(sweeps, _):
        cover.upper = uppers[len(asked)]
        asked.append(sweeps)

    cover._search = search
    cover.bound_quickly(deadline)
    assert asked == wanted


def test_a_search_gets_half_of_the_time_and_sweeps_for_its_groups(monkeypatch):
    cover, asked = cover_of(quarrels(0), "weak"), []
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)

    def search(pattern, sweeps, start=None, **options):
        asked.append((len(pattern), sweeps, options["deadline"]))
        return np.zeros(7, int)

    cover._annealer.search = search
    cover.bound_quickly(110)
    assert asked[:2] == [(6, 2, 105)] * 2


@pytest.mark.parametrize(
    "gains, largest, wanted",
    [([2, 1, 1, 1], 99, "ffffi"), ([1, 1, 2, 1, 1, 1], 99, "ffffffi"), ([1, 1, 1], 1, "fff")],
)
def test_fractional_rounds_go_on_until_three_stall(gains, largest, wanted, monkeypatch):
    cover, asked = cover_of(quarrels(0, unit=100), "strong"), []
    monkeypatch.setattr(_cycle_cover, "_LARGEST_MILP", largest)

    def optimum(integral):
        cover.lower *= 1 if integral else gains[len(asked)]
        asked.append("fi"[integral])
        return None if integral else np.zeros(21)

    cover._optimum, cover._cut = optimum, lambda _: True
    cover.solve(time.monotonic() + 100)
    assert "".join(asked) == wanted


@pytest.mark.parametrize("unit", [1, 0.37])
@pytest.mark.parametrize("seed", [3, 4])
def test_the_programme_for_three_groups_gives_the_groups_and_the_bound(seed, unit):
    G = quarrels(seed, unit=unit)
    labels, bound, exact = _frustration.solve_few_groups(ties_in(G), 3, math.inf, silent)
    broken = [t for u, v, t in G.edges(data=True) if (labels[u] == labels[v]) == (t["sign"] < 0)]
    assert exact and sum(tie["weight"] for tie in broken) == approx(least(G, 3))
    assert bound == approx(least(G, 3), rel=1e-5) and bound <= least(G, 3)


def test_a_large_programme_is_not_begun_under_a_time_limit(monkeypatch):
    monkeypatch.setattr(_frustration, "_LARGEST", 62)
    ties, soon = ties_in(quarrels(0)), time.monotonic() + 100
    assert _frustration.solve_few_groups(ties, 3, soon, silent) == (None, 0, False)
    assert _frustration.solve_few_groups(ties, 2, soon, silent)[2]


def test_k_groups_share_out_the_time_and_keep_the_best_of_every_bound(monkeypatch):
    G, asked = nx.MultiGraph(signed((u, v, -1) for u, v in combinations(range(5), 2))), []
    G.add_edge(0, 0, sign=-1)
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    whole = _frustration._least
    monkeypatch.setattr(
        _frustration, "search_few_groups", lambda *a: asked.append(a[-1]) or np.zeros(5, int)
    )
    monkeypatch.setattr(_frustration, "_least", lambda *a: asked.append(a[-2]) or whole(*a))
    monkeypatch.setattr(_frustration, "solve_few_groups", lambda *_: (np.arange(5) % 3, 1, False))
    found = nxs.frustration_partition(G, k=3, time_limit=30)
    assert asked == approx([110, 120]) and found[2:] == (2, 3, False)


@pytest.mark.parametrize("kind", ["strong", "weak"])
@pytest.mark.parametrize("seed", range(3))
def test_packed_cycles_offend_share_no_edge_and_leave_no_other(kind, seed, monkeypatch):
    monkeypatch.setattr(_cycle_cover, "_AT_ONCE", 7)
    G = random_signed(40, 5, 0.25, seed)
    tails, heads, signs = np.array(list(G.edges(data="sign"))).T
    broken = (tails % 2 == heads % 2) == (signs < 0) if seed else signs < 0
    edges = _cycle_cover.SignedEdges(40, tails, heads, np.ones(len(signs)), signs < 0)
    total, cycles = _cycle_cover.packed_cycles(
        edges, broken, kind, np.random.default_rng(0), math.inf
    )
    used = sum(cycles, [])
    assert total == len(cycles) > 0 and len(set(used)) == len(used)
    for cycle in cycles:
        ends = np.bincount(np.r_[tails[cycle], heads[cycle]])
        hostile = (signs[cycle] < 0).sum()
        assert not (ends % 2).any() and broken[cycle].sum() == 1
        assert hostile % 2 == 1 if kind == "strong" else hostile == 1
    free = [edge for edge in np.flatnonzero(~broken) if edge not in used]
    for edge in set(np.flatnonzero(broken)) - set(used):
        assert nxs.is_balanced(signed((tails[e], heads[e], signs[e]) for e in [*free, edge]), kind)


def test_short_cycles_are_packed_before_a_long_one_takes_their_edges():
    G = signed([(0, 5, -1), *((v, v + 1, 1) for v in range(5))])
    for first in (0, 2):
        G.add_edge(first, first + 2, sign=-1)
    tails, heads, signs = np.array(list(G.edges(data="sign"))).T
    edges = _cycle_cover.SignedEdges(6, tails, heads, np.full(8, 1.5), signs < 0)
    found = _cycle_cover.packed_cycles(edges, signs < 0, "weak", np.random.default_rng(0), math.inf)
    assert found[0] == 3 and list(map(len, found[1])) == [3, 3]


def test_a_short_time_limit_is_handed_to_the_solver_as_it_is(monkeypatch):
    limits = []

    def answer(**own):
        limits.append(own["options"]["time_limit"])
        return type("R", (), {"status": 0})

    monkeypatch.setattr("nx_signed.balance._integer_programme.milp", answer)
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    for deadline in (103, 105):
        Solver(deadline, silent).minimum(np.ones(1), [], np.ones(1), True)
    assert limits == [3, 2]


def test_triangles_are_the_same_in_batches_and_three_enemies_are_weakly_balanced(monkeypatch):
    G = quarrels(0, 12)
    counts = nxs.signed_triangles(G)
    assert nxs.triangle_balance(G, "weak") == approx(1 - counts["++-"] / 220) and counts["---"]
    monkeypatch.setattr(_scores, "_PATHS_AT_ONCE", 9)
    assert nxs.signed_triangles(G) == counts
    two = ties_in(signed([(0, 1, 1), (1, 2, 1), (2, 3, -1), (3, 4, -1)]))
    assert _scores.triangles_by_chance(two, 6) == {"+++": 0, "++-": 3, "+--": 3, "---": 0}


@pytest.mark.parametrize("kind, k", [("strong", 2), ("weak", 6)])
@pytest.mark.parametrize("integral", [False, True])
@pytest.mark.parametrize("unit, scale", [(1, 1), (0.37, None), (1e7, None)])
def test_one_programme_gives_a_safe_bound_and_tries_its_own_groups(kind, k, integral, unit, scale):
    cover, asked, tried = cover_of(quarrels(1, unit=unit), kind), [], []
    cover._deadline, upper, found = math.inf, cover.upper, np.r_[np.zeros(21), np.arange(7) % 2]
    cover._cut(np.zeros(21))

    def minimum(cost, constraints, most, integral):
        asked.append((cost, len(constraints), most))
        value = 0.5 * upper / (scale or upper / 1e6) // 1
        return OptimizeResult(x=found, status=0, fun=value, mip_dual_bound=value)

    cover._solver, cover._polish = SimpleNamespace(minimum=minimum), tried.append
    cover._optimum(integral)
    ((cost, constraints, most),), with_sides = asked, integral and kind == "strong"
    assert cost[:21] == approx(cover._strength / (scale or upper / 1e6))
    assert cover.lower <= upper / 2 and cover.lower == approx(
        upper // 2 if unit == 1 else upper / 2, rel=1e-5
    )
    assert constraints == 1 + 2 * with_sides
    assert np.flatnonzero(most == 0).tolist() == [21 + cover._ties.degree.argmax()] * with_sides
    assert not with_sides or (tried[0] == found[21:]).all()


@pytest.mark.parametrize("more_cycles, left, solved", [(0, 9, True), (1, 9, False), (0, -1, False)])
def test_a_cover_is_a_proof_only_if_a_whole_search_finds_no_other_cycle(more_cycles, left, solved):
    cover = cover_of(quarrels(0), "strong")
    answers, cuts = iter([np.zeros(21), None]), iter([False, more_cycles])
    cover._optimum, cover._cut = lambda integral: next(answers), lambda _: next(cuts)
    cover.solve(time.monotonic() + left)
    assert cover.solved == solved


def test_no_programme_is_begun_that_is_not_needed_or_has_no_time(monkeypatch):
    ties = ties_in(quarrels(0))
    assert _frustration.solve_few_groups(ties, 3, time.monotonic() - 1, silent) == (None, 0, False)
    monkeypatch.setattr(_frustration, "solve_few_groups", None)
    triangle = signed([(0, 1, 1, 0.1), (1, 2, 1, 0.2), (0, 2, -1, 0.3)])
    assert nxs.frustration_partition(triangle, k=3).upper == 0.1
    monkeypatch.setattr(_frustration, "search_few_groups", None)
    assert nxs.frustration_partition(triangle, k=1).upper == 0.3


def test_the_first_search_for_few_groups_is_short(monkeypatch):
    asked = []

    def search(_, pattern, sweeps, **__):
        asked.append((pattern.sum(), sweeps))
        return np.zeros(7, int)

    monkeypatch.setattr(_frustration.Annealer, "search", search)
    _frustration.search_few_groups(ties_in(quarrels(0)), 3, None, math.inf)
    assert asked == [(-3, 20)] + [(-3, 200)] * 5


@pytest.mark.parametrize(
    "missing", [{"executable": ""}, {"frozen": True}, {"platform": "emscripten"}]
)
def test_without_a_python_to_start_a_programme_is_solved_in_place(missing, monkeypatch):
    monkeypatch.setattr(
        _integer_programme, "sys", SimpleNamespace(**{"executable": "x", "platform": ""} | missing)
    )
    assert Solver(math.inf, silent)._in_own_process({"c": [1.0]}).status == 0


def test_a_quick_programme_needs_no_process_of_its_own():
    solver = Solver(math.inf, silent)
    solver._in_own_process = None
    assert solver.minimum(np.ones(1), [], np.ones(1), True).status == 0


@pytest.mark.parametrize("kind, wanted", [("strong", 1), ("weak", 0)])
def test_a_cycle_of_three_hostile_ties_offends_only_strong_balance(kind, wanted):
    edges = _cycle_cover.SignedEdges(
        4, np.arange(4), np.array([1, 2, 3, 0]), np.ones(4), np.arange(4) > 0
    )
    found = _cycle_cover.packed_cycles(
        edges, np.arange(4) == 1, kind, np.random.default_rng(0), math.inf
    )
    assert found[0] == wanted


def test_two_estimates_share_the_error_of_walk_balance(monkeypatch, tribes):
    errors = []
    monkeypatch.setattr(_scores, "log_trace_exp", lambda _, error, rng: errors.append(error) or 0)
    nxs.walk_balance(tribes, tol=0.05)
    assert math.hypot(*errors) == approx(0.05)
