"""The steps of the approximate walks, and the choice among the ways to solve them."""

from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed._core.workers import Plan
from nx_signed.walks import _embedding, _stepping
from nx_signed.walks import _kernels as kernels
from nx_signed.walks import _push as push
from nx_signed.walks import _push_passes as push_passes
from nx_signed.walks import _top_k as top_k
from nx_signed.walks._long_run import LongRun, WeakVisits
from nx_signed.walks._pairs import Pairs, StrongestInColumns, strongest_in_rows
from nx_signed.walks._rules import horizon_of, starts_at
from tests.graphs import heavy_tailed, random_signed, signed
from tests.paths import only

WALK, TOL, NOTHING = nxs.WeakWalk(traps="restart"), 0.002, Pairs.joined([])


def ties_in(G):
    return read_network(G, "sign", "weight").ties


@pytest.fixture(scope="module", params=[False, True])
def solved(request):
    """A network with hubs, and the exact visits of each sign between its nodes."""
    ties = ties_in(heavy_tailed(400, 1500, directed=request.param))
    state = LongRun(ties, WALK, 400, True)
    return ties, state, np.array(state.between_copies(np.eye(400), True, 1e-10))


def test_hubs_are_the_nodes_that_unpushed_walkers_would_visit_most(solved, monkeypatch):
    ties, state, visits = solved
    monkeypatch.setattr(push, "_MOST_ENTRIES", 2 * 2 * 400 * 3)
    found = push.Hubs(ties, state, 1e-10, 2)
    missed = (visits @ found.capacity).sum(axis=0).max(axis=0) - found.capacity
    assert found.missed == approx(missed + 0.02, abs=1e-6)
    assert found.capacity.sum() == approx(ties.neighbours.sum(), rel=0.2)
    busy = np.argsort(-missed)[: np.sum(missed + 0.02 > 4 * (missed.mean() + 0.02))]
    assert [*found.nodes, *found.busy] == [*sorted(busy[:3]), *busy[3:]] and len(found.busy)
    later = visits[:, :, found.busy] - np.eye(2)[:, :, None, None] * np.eye(400)[found.busy]
    assert found.risk == approx(later.max(axis=2) + 0.002, abs=1e-6)
    assert push._within_rough(100) == approx(2e-5)
    monkeypatch.setattr(push, "fits", lambda size: size <= 16 * 2 * 400)
    assert len(push.Hubs(ties, state, 1e-10, 2).nodes) == 1


def test_the_leading_entries_of_a_hub_are_its_largest_in_order(monkeypatch):
    monkeypatch.setattr(push, "_LEADING", 5)
    rng = np.random.default_rng(0)
    table, scale = rng.normal(size=(30, 20)), rng.uniform(1, 3, 30)
    nodes, values, sizes, extremes = push._leading_entries(table, scale)
    for place, column in enumerate(table.T):
        order = np.argsort(-abs(column * scale))[[0, 1, 2, 3, 4, 4]]
        assert (nodes[place] == order).all() and values[place] == approx(column[order])
        assert sizes[place] == approx(abs(column * scale)[order])
        assert list(extremes[place, :2]) == [(column * scale).argmax(), (column * scale).argmin()]


@pytest.mark.parametrize("way", ["numpy", "numba"])
@pytest.mark.parametrize("side", ["rows", "columns", "both"])
def test_a_fine_push_is_nearly_exact_and_lists_its_own_strongest(solved, side, way, monkeypatch):
    ties, state, _ = solved
    monkeypatch.setattr(push, "_LEADING", 30)
    with only(f"push in {way}"):
        pusher = push.Push(push.Subject(ties, WALK, TOL, side), state)
    S, sources = state.rows(np.arange(400)), np.arange(0, 400, 10)
    exact = {"rows": S, "columns": S.T, "both": S + S.T}[side][sources]
    asked = Pairs(np.repeat(sources, 400), np.tile(np.arange(400), 40), np.zeros(16_000))
    limit, reaches = push.limit_of(ties, TOL) * (1 + (side == "both")), []
    for fineness, error in ((TOL, limit), (TOL / 1000, limit / 20)):
        lists, results = pusher.around(sources, fineness, 3, asked)
        values = results.answers.reshape(40, 400)
        assert abs(values - exact).max() < error
        assert lists.values == approx(values[lists.rows // 10, lists.columns], rel=1e-4)
        values[range(40), sources] = 0
        true = [top_k.TrueList.of(row, 3) for row in values]
        assert min(top_k.recall_of(lists, sources, true, 3)) > 0.93
        reaches.append(results.reach.mean())
    assert reaches[0] < reaches[1]


def test_the_allowed_error_is_shared_out_as_stated(solved):
    ties, state, _ = solved
    subject, error = push.Subject(ties, WALK, TOL, "rows"), TOL * ties.neighbours.mean()
    pusher, nodes = push.Push(subject, state), np.arange(400)
    missed = np.delete(pusher.hubs.missed, [*pusher.hubs.nodes, *pusher.hubs.busy]).max()
    assert pusher.hubs._tolerance == approx(0.1 * error / 2)
    coarse, fine = (pusher._sources(nodes, fineness) for fineness in (1e9, 1e-9))
    assert coarse.limits == approx(0.7 * error / missed) and coarse.risks == approx(0.7 * error)
    assert fine.limits[:, 0] == approx(1e-9 / state.lengths, rel=1e-9, abs=0)
    assert pusher.around(nodes[:1], TOL, 3, NOTHING)[1].unseen == approx(0.2 * error)
    both = push.Push(subject._replace(side="both", relative=True), state)
    assert both.around(nodes[:1], TOL, 3, NOTHING)[1].unseen == approx(0.4 * error)
    sums = abs(both._rows.table).sum(axis=1) * both._chain.scale.sum(axis=1)
    assert both._rows.largest_sum == approx(sums.max())


def test_a_push_stops_at_its_limits_and_halves_them_while_a_busy_node_is_at_risk():
    """On a chain of states, each of which passes half of its amount to the next node."""
    links = push_passes.Rows(np.r_[0:19, 18, 18], np.arange(2, 20), np.full(18, 0.5))
    worth = np.tile([[1.0, 1, 0]], (20, 1))
    chain, nowhere = (
        push_passes.Chain(links, None, worth, None),
        SimpleNamespace(is_hub=np.zeros(10, bool)),
    )
    for safe, risk, steps in ((1, 0, 2), (0, 1, 2), (0, 0.1, 4), (0.2, 0, 3)):
        sources = push_passes.Sources(
            [0], np.array([[1.0, 0]]), np.full((1, 2), 0.3), [safe], [risk], 0, 0
        )
        left, settled = np.zeros(20), np.zeros(10)
        push_passes._push(chain, nowhere, sources, 0, left, settled)
        assert settled.tolist() == [0.5**n * (n < steps) for n in range(10)]
        assert left.sum() == left[2 * steps] == 0.5**steps


@pytest.mark.parametrize(
    "sources, tol, long, to_traps, directed, wanted",
    [
        (25, 0.01, 0, 1, False, True),
        (24, 0.01, 0, 1, False, False),
        (25, 0.009, 0, 1, False, False),
        (25, 0.01, 51, 1, False, False),
        (25, 0.01, 50, 1e5, False, True),
        (25, 0.021, 0, 9999, True, True),
        (25, 0.021, 0, 1e4, True, False),
    ],
)
def test_pushing_pays_for_many_short_walks(
    sources, tol, long, to_traps, directed, wanted, monkeypatch
):
    monkeypatch.setattr(push, "_PUSH_PAYS", 100)
    G = signed((v, (v + 1) % 100, -1) for v in range(100))
    ties = ties_in(G.to_directed() if directed else G)
    lengths = np.where(np.arange(100) < long, 1001, 5)
    state = SimpleNamespace(lengths=lengths, lengths_to_traps=np.array([to_traps]))
    assert push.push_pays(ties, WALK, state, tol, sources) == wanted


@pytest.mark.parametrize(
    "recalls, reach, wanted",
    [([0.9, 0.98, 1], 1, 1), ([0.9, 0.945, 0.95] + [0.95] * 23, 1, 1), ([0.5, 1], 51, 0)],
)
def test_the_trial_takes_the_coarsest_push_that_does_well(recalls, reach, wanted, monkeypatch):
    answers = iter(recalls)
    monkeypatch.setattr(top_k, "recall_of", lambda *_: (next(answers), 1))
    pusher = SimpleNamespace(
        size=100, around=lambda *_: (None, SimpleNamespace(reach=np.array([reach])))
    )
    assert top_k._trial(pusher, 0.01, None, None, 3) == approx(
        (0.005 * 0.5 ** (wanted / 2), recalls[wanted])
    )


def test_the_sample_and_its_recall():
    sizes = [
        len(top_k.sample_of(np.arange(n), size))
        for n, size in ((99, 99), (800, 800), (4000, 40_000))
    ]
    assert sizes == [64, 100, 100]
    true = top_k.TrueList.of(np.array([0, 5, 3, 3, 1, -2, -1e-13]), 2)
    assert true.counts == [2, 1] and [own.tolist() for own in true.nodes] == [[1, 2, 3], [5]]
    found = Pairs(np.zeros(3, int), np.array([3, 4, 5]), np.array([1.0, 1, -1]))
    assert top_k.recall_of(found, [0], [true], 2) == (0.5, 1)


def test_columns_keep_their_strongest_and_then_refuse_weaker_offers():
    block, kept = np.random.default_rng(0).normal(size=(40, 5)), StrongestInColumns(5, 2)
    for rows in np.split(np.arange(40), 8):
        kept.add_block(block[rows], rows)
        assert sum(len(own.values) for own in kept._found) <= 2 * 20
    ranked = np.sort(block, axis=0)
    assert sorted(kept.result().values) == sorted(ranked[[0, 1, -2, -1]].ravel())
    assert (kept._bars == ranked[[-2, 1]]).all()
    kept.add(Pairs(np.zeros(3, int), np.zeros(3, int), ranked[[-2, -3, 1], 0]))
    assert kept._found[-1].values.tolist() == ranked[[-2, 1], 0].tolist()


@pytest.mark.parametrize(
    "rows, room, on_workers, dense, blocks",
    [
        (10, 1, 0, True, 1),
        (9, 1, 0, False, 3),
        (10, 0.9, 0, False, 3),
        (4, 1, 0, False, 1),
        (10, 1, 1, False, 3),
    ],
)
def test_many_rows_come_from_one_inverse_if_it_fits(
    rows, room, on_workers, dense, blocks, monkeypatch
):
    ties, asked, needed, done = ties_in(random_signed(40)), [], [], []
    state_of = kernels.state_of
    monkeypatch.setattr(
        kernels, "state_of", lambda *a: asked.append(a[4:] == (True,)) or state_of(*a)
    )
    monkeypatch.setattr(kernels, "fits", lambda size: size == 28 * 40**2 * room)
    monkeypatch.setattr(kernels, "block_width", lambda _: 4)
    monkeypatch.setattr(kernels, "require_memory", lambda size, *_: needed.append(size))
    with ThreadPoolExecutor(3) as pool:
        plan = Plan(pool if on_workers else None, None, done.append)
        found = kernels.state_rows(ties, WALK, np.arange(rows), plan=plan)
    assert found == approx(LongRun(ties, WALK, 40).rows(np.arange(rows)))
    assert asked == [dense] and sum(done) == rows and (len(done) == blocks or blocks == 1)
    assert needed == [8 * 40 * (rows + 16 * 4)] + [16 * rows * 40] * on_workers


def test_workers_send_their_rows_and_threads_write_them():
    state, into = SimpleNamespace(rows=lambda sources, _: 1.0 * sources[:, None]), np.zeros((2, 1))
    given = np.array([7, 9]), "net"
    assert not kernels._rows_from(*given, into, state, [np.array([1])], lambda _: None)
    ((_, sent),) = kernels._rows_from(*given, None, state, [np.array([1])], lambda _: None)
    assert into.tolist() == [[0], [9]] and sent.tolist() == [[9]]


def test_memory_time_and_tolerance_are_estimated_from_the_ties(monkeypatch):
    ties, asked = ties_in(signed([(0, 1, 1), (1, 2, -1), (0, 2, 1), (3, 4, 1)])), []
    monkeypatch.setattr(kernels, "require_memory", lambda size, *_: asked.append(size))
    monkeypatch.setattr(kernels, "advise_if_long", asked.append)
    kernels.require_memory_for_lists(100, 3, 10)
    kernels.require_memory_for_lists(100, 30, 10)
    kernels.announce(ties, 1000)
    next(kernels.component_states(ties, WALK, None))
    assert asked[:4] == approx([6000, 50_000, 3e-5 * 58, kernels.BYTES_PER_EDGE * 4 + 16 * 9])
    assert kernels.solver_tolerance(ties, 0.01) == approx(0.016)
    assert kernels.solver_tolerance(ties_in(random_signed(80, 60)), 0.01) == approx(0.2)


@pytest.mark.parametrize("tol", [None, 0.01])
def test_pairs_are_pushed_only_under_a_tolerance(solved, tol, monkeypatch):
    (ties, state, _), pushed, done = solved, [], []
    run = push.Push.run
    monkeypatch.setattr(push.Push, "run", lambda *given: pushed.append(given[1:3]) or run(*given))
    monkeypatch.setattr(kernels, "_DENSE_PAYS", 0)
    tails, heads = np.arange(30), np.arange(30) + 100
    with only("push in numpy"):
        found = kernels.pair_similarities(ties, WALK, tails, heads, Plan(None, tol, done.append))
    S = state.rows(np.arange(400))
    assert found == approx((S if ties.directed else S + S.T)[tails, heads], abs=(tol or 1e-8) / 2)
    assert [(len(own), fineness) for own, fineness in pushed] == [(30, 0.01 / 16)] * bool(tol)
    assert sum(done) == 400


def test_the_progress_of_pushes_adds_up_to_the_nodes(solved):
    done = []
    with only("push in numpy"):
        top_k.strongest(solved[0], WALK, top_k.Wanted(2), Plan(None, 0.01, done.append))
    assert sum(done) == 400


def test_an_embedding_uses_the_walk_unless_there_is_none(tribes):
    walked, plain = (
        np.array([*nxs.walk_embedding(tribes, walk=w).values()]) for w in ("weak", None)
    )
    assert abs(walked - plain).max() > 0.01


@pytest.mark.parametrize("side", ["rows", "both"])
@pytest.mark.parametrize("leading, tol", [(400, 0.02), (3, 0.02), (3, 1e-4)])
def test_both_kinds_of_pass_list_the_same_nodes_after_the_same_push(
    solved, side, leading, tol, monkeypatch
):
    (ties, state, _), found = solved, []
    monkeypatch.setattr(push, "_LEADING", leading)
    for way in ("numpy", "numba"):
        with only(f"push in {way}"):
            pusher = push.Push(push.Subject(ties, WALK, tol, side), state)
        found.append(pusher.around(np.arange(0, 400, 8), 1e-6, 3, NOTHING)[1].sizes)
    assert np.mean(np.isclose(*found, rtol=0.02, atol=1e-5)) > 0.99


def test_each_axis_of_an_embedding_points_to_its_furthest_node(tribes, monkeypatch):
    monkeypatch.setattr("nx_signed.walks._embedding._relaxed", lambda _, points: 0 * points)
    points = np.array(list(nxs.walk_embedding(tribes).values()))
    assert (points.max(axis=0) >= -points.min(axis=0)).all()


def test_a_whole_matrix_comes_from_one_product_and_a_long_time_from_a_closed_form(
    tribes, monkeypatch
):
    ties = ties_in(tribes)
    state = LongRun(ties, WALK, 16, True)
    monkeypatch.setattr(state, "rows", None)
    assert state.matrix(np.arange(16)).shape == (16, 16)
    kinds = [
        type(_stepping.state_of(ties, WALK, horizon_of(None, time), 1)) for time in (999, 1001)
    ]
    assert kinds == [_stepping.AfterSteps, _stepping.AfterLongTime]


@pytest.mark.parametrize("side", ["rows", "both"])
def test_both_kinds_of_pass_look_at_every_node_for_the_same_sources(solved, side, monkeypatch):
    """That happens where the hubs' smaller entries could hide a member of a list."""
    twin = pytest.importorskip("nx_signed.walks._push_passes_compiled")
    (ties, state, _), widths, sources = solved, [], np.arange(0, 400, 5)
    monkeypatch.setattr(push, "_LEADING", 3)
    keep, largest = twin._keep_the_best_of, push_passes._largest
    for name in ("_push_each", "_fill_lists"):
        monkeypatch.setattr(twin, name, getattr(twin, name).py_func)
    monkeypatch.setattr(twin, "_keep_the_best_of", lambda *a: widths.append(len(a[-1])) or keep(*a))
    monkeypatch.setattr(push_passes, "_largest", lambda *a: widths.append(len(a[0])) or largest(*a))
    with only("push in numpy"):
        pusher = push.Push(push.Subject(ties, WALK, 0.002, side), state)
    looked = np.zeros((2, len(sources)), bool)
    for way, passes in enumerate([push_passes, twin]):
        pusher._passes = passes
        for place in range(len(sources)):
            widths.clear()
            pusher.around(sources[place : place + 1], 2e-4, 3, NOTHING)
            looked[way, place] = widths[-1] == 400
    assert 0 < looked.mean() < 1 and np.mean(looked[0] == looked[1]) > 0.95


def test_each_of_two_rough_solves_spends_its_share_of_the_tolerance():
    visits, asked = WeakVisits(ties_in(random_signed(30)), WALK, 1, False), []
    visits.tolerance, solve = 0.06, visits._inverse.solve_from
    visits._inverse.rough_difference = lambda *given: asked.append(given[-1])
    visits._inverse.solve_from = lambda rows, **own: asked.append(own["tolerance"]) or solve(rows)
    visits.quick_net_state(starts_at(30, np.arange(2)))
    visits.both_signs(starts_at(30, np.arange(2)))
    assert asked == approx([0.03, 0.02])


@pytest.mark.parametrize("k", [2, 300])
def test_the_strongest_of_a_wide_row_however_many_are_asked_for(k):
    block = np.random.default_rng(0).normal(size=(2, 900))
    found = strongest_in_rows(block, np.arange(2), k)
    assert sorted(found.values) == sorted(np.sort(block)[:, np.r_[:k, -k:0]].ravel())


@pytest.mark.parametrize("walk", ["weak", "strong"])
def test_the_two_signs_of_the_visits_add_up_to_the_length(tribes, walk):
    state = LongRun(
        ties_in(tribes), nxs.WeakWalk(0.9) if walk == "weak" else nxs.StrongWalk(0.9), 1
    )
    assert np.sum(state.visits.both_signs(starts_at(16, np.arange(16))), axis=(0, 1)) == approx(
        state.lengths
    )


def test_the_kernel_of_a_large_graph_is_that_of_a_small_one(tribes, monkeypatch):
    small = _embedding.kernel_operator(ties_in(tribes), WALK, 1e-9)(np.eye(16))
    monkeypatch.setattr(_embedding, "DENSE", 1)
    assert _embedding.kernel_operator(ties_in(tribes), WALK, 1e-9)(np.eye(16)) == approx(
        small, abs=1e-7
    )


def test_nothing_is_pushed_where_it_does_not_pay(solved, monkeypatch):
    monkeypatch.setattr(top_k, "_SMALL", 0)
    monkeypatch.setattr(top_k, "_pushed", None)
    assert min(top_k.strongest(solved[0], WALK, top_k.Wanted(2), Plan(None, 1e-3)).recall) > 0.9
