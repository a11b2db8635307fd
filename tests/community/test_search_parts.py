"""The steps of the searches for groups: what each promises, and how much effort it gets."""

from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.community import _blockmodel, _communities
from nx_signed.community._joining import split_until
from nx_signed.community._models import belief, cohesive_groups, dense_weights
from nx_signed.community._models.sparse_signs import SparseSigns
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import effective_count
from nx_signed.community._search import leiden_loops, maximising
from nx_signed.community._search.annealing import Annealer, balance_pattern
from nx_signed.community._search.maximising import Leiden
from nx_signed.community._study import Grouping, Study
from nx_signed.community._verdict import Gaps
from tests.community.test_block_model_parts import PATH, problem_of, scripted, ties_in
from tests.community.test_table_parts import blocks, model_of
from tests.community.test_verdict_parts import verdict_on
from tests.graphs import from_table, random_signed, signed


@pytest.mark.parametrize("effort, climbs, tries", [(1, 1 + 4 + 50, 5), (0.5, 1 + 2 + 25, 3)])
def test_effort_scales_the_number_of_tries(effort, climbs, tries, monkeypatch):
    asked, rng = [], np.random.default_rng(0)
    monkeypatch.setattr(maximising, "anneal", lambda _, size, rng: np.arange(size))
    monkeypatch.setattr(
        maximising, "climb", lambda B, labels, _: (asked.append(1) or labels, len(asked) % 7)
    )
    maximising.search_dense(np.zeros((600, 600)), rng, effort)
    assert len(asked) == climbs
    monkeypatch.setattr(
        maximising, "on_threads", lambda _, turns, size: [np.arange(size)] * len(turns)
    )
    monkeypatch.setattr(
        maximising, "_combined", lambda _, found: asked.append(len(found)) or found[0]
    )
    monkeypatch.setattr(Leiden, "improved", lambda _, labels: labels)
    maximising.maximise(Modularity.of(ties_in(random_signed(401, 2))), rng, effort)
    assert asked[climbs:] == [tries]


@pytest.mark.parametrize("keep_count", [False, True])
def test_single_moves_never_lose_and_a_pass_takes_groups_apart(keep_count):
    G, rng = nxs.signed_sbm([15] * 4, 0.3, flip=0.05, seed=0), np.random.default_rng(0)
    quality, start = Modularity.of(ties_in(G)), rng.integers(4, size=60)
    leiden, fixed = Leiden(quality, rng), np.arange(60) % 5 == 0
    moved = leiden.moved(start, fixed, keep_count)
    assert (moved == start)[fixed].all() and quality.value(moved) > quality.value(start) + 0.1
    assert not keep_count or set(moved) == {0, 1, 2, 3}
    merged, merge = [], Leiden.merged
    leiden.merged = lambda parts: merged.append(parts.max() + 1) or merge(leiden, parts)
    end = leiden.improved(np.arange(60) // 30)
    assert quality.value(end) >= quality.value(np.arange(60) // 15) - 1e-12
    assert merged[0] > end.max() + 1 and len(merged) <= 4


@pytest.mark.parametrize("exactly, interchangeable", list(product([False, True], repeat=2)))
def test_branch_and_bound_finds_the_cheapest_partition(exactly, interchangeable, monkeypatch):
    monkeypatch.setattr(_blockmodel, "_AT_ONCE", 12)
    rng, widest = np.random.default_rng(0), []
    apart, own = rng.random((6, 6)), rng.random((6, 3)) * (not interchangeable)

    def cost(rows):
        size = rows.shape[1]
        widest.append(len(rows))
        cut = ((rows[:, :, None] != rows[:, None]) * apart[:size, :size]).sum(axis=(1, 2))
        return 1 + cut + own[np.arange(size), rows].sum(axis=1)

    found = _blockmodel.exact_partition(cost, np.arange(6) % 3, 3, exactly, interchangeable)
    assert max(widest) <= 12
    every = np.array(
        [row for row in product(range(3), repeat=6) if len(set(row)) == 3 or not exactly]
    )
    assert cost(found[None]) == approx(cost(every).min())


@pytest.mark.parametrize(
    "change, few, rounds", [(1e-4, 9, 14), (0.2, 1, 50), (0.4, 1, 26), (0.4, 9, 100)]
)
def test_a_fit_ends_when_it_settles_or_a_large_one_swings(change, few, rounds, monkeypatch):
    taken = []
    monkeypatch.setattr(belief, "_FEW_EDGES", few)
    monkeypatch.setattr(belief, "_update_messages", lambda *_: taken.append(1) or change)
    fit = belief.BlockModel(ties_in(PATH)).fit(
        np.eye(3)[np.arange(6) % 3], belief.Density.FREE, None
    )
    assert len(taken) == rounds and np.isfinite(fit.evidence) == (change < 0.1)
    assert change > 0.1 or fit.evidence - fit.score == approx((3 + 4) * np.log(6) / 2)


def test_a_message_is_its_sender_s_belief_without_what_it_was_told():
    messages, factors = np.full((2, 1, 2), 0.5), np.array([[[1.0, 1]], [[3, 1]]])
    change = belief._update_messages(
        messages, factors, np.array([[0.9, 0.1], [0.5, 0.5]]), np.arange(2), 0.4
    )
    assert messages[:, 0, 0] == approx([0.6, 0.5]) and change == approx(0.25)


def test_groups_are_merged_down_and_counted_by_their_effect():
    quality = Modularity.of(ties_in(nxs.signed_sbm([6, 6], 1.0, seed=0)))
    assert (
        cohesive_groups._merged_down(quality, np.arange(12) // 3, 2).tolist() == [0] * 6 + [1] * 6
    )
    assert effective_count(np.array([0, 0, 1, 2])) == approx(8 / 3)


@pytest.mark.parametrize("smallest, taken", [(4, True), (3, False)])
def test_single_moves_may_not_halve_the_smallest_of_k_groups(smallest, taken, monkeypatch):
    model = cohesive_groups.CohesiveGroups(problem_of(nxs.signed_sbm([6, 6], 1.0, seed=0)))
    moved = 1 * (np.arange(12) < smallest)
    monkeypatch.setattr(Leiden, "moved", lambda *_, **__: moved)
    assert (model.given_count(2) is moved) == taken


def test_pairs_are_the_finest_blocks_and_a_rerun_takes_most_nodes():
    table, labels = blocks(np.eye(3) - 0.2, 2)
    assert len(set(zip(dense_weights.plain_blocks(table), labels))) == 3
    model, sizes = model_of(blocks(np.eye(2) - 0.2, 10, noise=0.01)[0]), []
    joined = model._joined
    model._joined = lambda labels, nodes: sizes.append(len(nodes)) or joined(labels, nodes)
    model._rerun(2)
    assert sizes == [16]


@pytest.mark.parametrize(
    "in_order, gaps, blends, wanted", [(1, 0, 1, 1), (0, 0, 1, 0), (1, 1, 1, 0), (1, 0, 0, 0)]
)
def test_groups_are_slices_if_they_blend_in_the_order_of_the_axis(in_order, gaps, blends, wanted):
    study = Study(read_network(nxs.signed_sbm([4, 4], 1.0, seed=0), "sign", "weight"))
    vars(study)["positions"] = np.arange(8.0) if in_order else np.arange(8.0) % 4
    grouping = study.grouping(communities="block")
    vars(grouping)["_verdict"] = SimpleNamespace(kind="circles")
    vars(grouping)["_gaps"] = SimpleNamespace(adds_gaps_to=lambda _: gaps, blends=[(0, 1)] * blends)
    assert grouping.only_slices_an_axis() == wanted


def test_a_component_that_is_a_group_by_itself_is_certain():
    G = nx.disjoint_union_all([nxs.signed_sbm([5, 5], 1.0, seed=0), *[signed([(0, 1, 1)])] * 2])
    groups = dict(enumerate([0] * 5 + [1] * 5 + [2, 2, 0, 0]))
    sure = (
        Study(read_network(G, "sign", "weight"), model="cohesive")
        .grouping(communities=groups)
        .confidence
    )
    assert (sure == 1).tolist() == [False] * 10 + [True] * 2 + [False] * 2


def test_the_kernel_is_clustered_only_on_a_small_network():
    assert _communities.kernel_walk("louvain", 1000) and not _communities.kernel_walk(
        "louvain", 1001
    )


def test_of_two_seeds_that_rank_a_node_alike_the_closer_wins():
    for near, far in ("ab", "ba"):
        G = signed(
            [(near, "x", 1, 3), (far, "x", 1, 2), ("a", "y", -1), ("b", "y", -1)], nx.DiGraph
        )
        assert nxs.classify_nodes(G, {"a": "a", "b": "b"}, method="rank")["x"] == near


@pytest.mark.parametrize("heat, first", [(1, 6 * 5**0.5), (0.1, 0.6 * 5**0.5), (0, 0.6)])
def test_annealing_cools_from_the_pull_of_a_node_s_ties_to_a_tenth_of_one(heat, first):
    temperatures, rng = [], np.random.default_rng(0)
    spy = SimpleNamespace(integers=rng.integers)
    spy.exponential = lambda scale, size: temperatures.append(scale) or np.zeros(size)
    annealer = Annealer(1.5 * ties_in(nxs.signed_sbm([3, 3], 1.0, seed=0)).mixed(1, -1), spy)
    annealer.search(balance_pattern(3), 4, heat=heat)
    assert temperatures == approx([*np.geomspace(first, 0.6, 8), *[0] * 15])
    assert balance_pattern(2).tolist() == [[1, -1], [-1, 1]]


@pytest.mark.parametrize("large, steps", [(40, 150), (39, 75)])
def test_a_large_network_stops_cooling_once_its_groups_have_settled(large, steps, monkeypatch):
    monkeypatch.setattr(maximising, "_LARGE", large)
    B, taken = np.kron(2 * np.eye(4) - 1, np.ones((10, 10))).astype(np.float32), []
    labels = maximising.anneal(lambda x: taken.append(1) or B @ x, 40, np.random.default_rng(0))
    assert (
        len(taken) == 1 + steps and len({*zip(labels, np.arange(40) // 10)}) == len({*labels}) == 4
    )


@pytest.mark.parametrize("largest, sign, walked", [(6, -1, True), (5, -1, False), (6, 1, False)])
def test_faint_groups_use_the_kernel_of_a_small_network_with_hostile_ties(
    largest, sign, walked, monkeypatch
):
    monkeypatch.setattr(cohesive_groups, "LARGEST_KERNEL", largest)
    problem = problem_of(signed((v, v + 1, sign if v == 2 else 1) for v in range(5)))
    model = cohesive_groups.FaintGroups(replace(problem, walk=nxs.WeakWalk(traps="restart")))
    assert (model._ties_to_cluster is not problem.given) == walked


def test_a_friendly_group_is_halved_where_its_ties_are_weakest():
    table, labels = blocks([[1, 0.5], [0.5, 1]], [8, 12], noise=0.01)
    found = split_until(ties_in(from_table(table, labels)), 0 * labels, 2, np.random.default_rng(0))
    assert len({*zip(found, labels)}) == len({*found}) == 2


@pytest.mark.parametrize("turned, wanted", [(0, True), (2, True), (3, False)])
def test_two_halves_of_the_ties_must_agree_beyond_chance(turned, wanted):
    gaps, lean = object.__new__(Gaps), np.array([1.0, -1, 2, -2] * 2)
    other = 5 + lean * np.where(np.isin(range(8), [0, 1, 2][:turned]), -1, 1)
    vars(gaps)["_halves"] = [[(own, np.ones((8, 2)))] * 2 for own in (lean + 3, other)]
    gaps._leans = lambda half, *_: [half[0][0], half[1][0]]
    assert gaps._leans_are_reliable(0, 1) == wanted


def test_a_few_fierce_quarrels_among_many_friendships_make_no_factions():
    verdict = verdict_on(40, 0, (0,) * 4)
    assert verdict.are_factions
    for change in ({"majority": np.array([-1.0])}, {"hostility": np.array([1.0])}):
        verdict = verdict_on(40, 0, (0,) * 4)
        vars(verdict)["_between"] = verdict._between._replace(**change)
        assert not verdict.are_factions


@pytest.mark.parametrize("signals, contrast, wanted", [(2, 3, 1), (3, 3, 0), (2, 2, 0)])
def test_sampled_factions_allow_for_shared_noise_and_for_a_choice_of_signals(
    signals, contrast, wanted
):
    verdict = verdict_on(40, 0, (0,) * 4)
    verdict._selection.is_measured = True
    verdict._table = SimpleNamespace(
        signals=signals,
        error=0.1,
        has_groups=lambda: True,
        contrast=lambda _: contrast,
        shared_noise=lambda _, unit: np.full((2, 2), 260.0 * unit),
    )
    del vars(verdict)["are_real"]
    assert verdict.are_factions == wanted and verdict._noise == approx(0.3)


def test_positions_have_fewer_axes_than_there_are_nodes():
    assert len(nxs.signed_positions(PATH, 5)[0]) == 5
    with pytest.raises(ValueError, match="dim"):
        nxs.signed_positions(PATH, 6)


@pytest.mark.parametrize("pairs, wanted", [(0, False), (3, True)])
def test_only_the_groups_of_the_largest_component_count_against_a_fit(pairs, wanted):
    G = nx.disjoint_union_all([nxs.signed_sbm([10] * 2, 1.0, seed=0), *[signed([(0, 1, 1)])] * 3])
    model = SparseSigns(problem_of(G))
    model._most_sought = 2
    labels = np.r_[np.arange(20) // 10, 2, 2, 3, 3, 4, 4] if pairs else np.arange(26) // 7
    assert (model.fit_to(labels) is not None) == wanted


def test_a_finer_level_is_compared_with_the_number_of_the_coarser_groups():
    finer = SimpleNamespace(_gaps=SimpleNamespace(adds_gaps_to=lambda count: count))
    assert Grouping.adds_gaps_to(finer, SimpleNamespace(_search_labels=np.arange(3))) == 3


@pytest.mark.parametrize("seed", range(3))
def test_no_move_to_a_neighbour_s_group_gains_after_single_moves_on_arcs(seed):
    G, rng = random_signed(25, 4, 0.4, seed, directed=True), np.random.default_rng(seed)
    quality = Modularity.of(ties_in(G))
    leiden, end = Leiden(quality, rng), np.arange(25)
    for _ in range(10):
        end = leiden.moved(end)
    moves = (
        np.where(np.arange(25) == u, end[v], end) for u, v in G.to_undirected().to_directed().edges
    )
    assert max(map(quality.value, moves)) <= quality.value(end) + 1e-12


def test_a_fit_from_seeds_starts_at_them_and_is_not_blamed_for_their_labels():
    model, pinned = scripted(lambda _: 0.0, 12), np.array([0, 1] + [-1] * 10)
    starts, judged, fit = [], [], model.best_fit
    model.best_fit = lambda start, pinned=None: starts.append(start) or fit(start, pinned)
    model.convinces = judged.append
    vars(model._problem)["closeness_to_seeds"] = lambda _: np.eye(2)[[1] * 12]
    model.from_seeds(pinned)
    assert starts[-2].argmax(axis=1).tolist() == [0] + [1] * 11
    assert judged[0].score == approx(2 * np.log(2))


def test_refining_keeps_the_totals_of_each_part():
    rng, size = np.random.default_rng(0), 12
    links = nx.to_scipy_sparse_array(nx.cycle_graph(size), dtype=float)
    right = rng.random((size, leiden_loops.TERMS))
    totals, parts, labels = right.copy(), np.arange(size), np.arange(size) // 6
    flat = right.ravel() / 100, right.ravel(), totals.ravel()
    leiden_loops.refine_groups(
        links.indptr, links.indices, links.data, *flat, parts, range(size), labels
    )
    assert len(set(parts)) <= size / 2 and (labels[parts] == labels).all()
    for part in set(parts):
        assert totals[part] == pytest.approx(right[parts == part].sum(axis=0))
