"""The tests behind a verdict, the choice of a level, and the names and places of groups."""

from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy import sparse, stats
from scipy.spatial.distance import pdist

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.community import _discs, _polarity, _positions, _verdict
from nx_signed.community._models import cohesive_groups, selection
from nx_signed.community._models.selection import ModelSelection, Score
from nx_signed.community._search import maximising
from nx_signed.community._search.annealing import Annealer
from nx_signed.community._study import Grouping, Study
from nx_signed.community._verdict import Between
from tests.community.test_block_model_parts import problem_of, ties_in
from tests.graphs import random_signed, signed


def names_of(G, size):
    """The names of the groups that have so many nodes each, in a row."""
    groups = [set(range(start, min(start + size, len(G)))) for start in range(0, len(G), size)]
    H = nxs.annotate(G, communities=groups)
    return [H.nodes[min(group)]["community_name"] for group in groups]


def test_the_ties_between_groups_are_summed_in_every_way():
    ties = [(0, 1, 1, 9), (0, 2, -1, 3), (0, 2, 1, 1), (1, 2, 1, 1), (1, 3, -1, 0.5), (2, 3, -1, 4)]
    found = Between.of(ties_in(signed(ties, nx.MultiGraph)), np.array([1, 1, 0, 0]), 1.0)
    assert [np.ravel(own).tolist() for own in found] == [
        [0, 1],
        [1.5],
        [1],
        [5.5],
        [5.25],
        [3],
        [1],
    ]


def verdict_on(hostile, friendly, shuffled=(0, 1, 2, 3), inside=60, searched=None):
    """Two paths of friends with some ties between them, and what searches of shuffles found."""
    G = signed((v, v + 2, 1) for v in range(inside))
    G.add_edges_from(
        (2 * (n % 30), 2 * ((n + n // 30) % 30) + 1, {"sign": 1 - 2 * (n < hostile)})
        for n in range(hostile + friendly)
    )
    problem, labels = problem_of(G), np.array(list(G)) % 2
    rival = SimpleNamespace(ties=problem.ties, ranking=[(None, "")], is_measured=False)
    verdict = _verdict.Verdict(lambda: problem, rival, labels)
    found = [Between(None, *np.array([[own, 0, 20, 0, 20, 10 + own / 2]]).T) for own in shuffled]
    verdict._shuffles = lambda at_least=1: [(50, between) for between in found]
    verdict._block_model_agrees = lambda forms: False
    vars(verdict).update(are_real=True, _search=lambda *_: labels if searched is None else searched)
    return verdict


def test_factions_are_more_hostile_than_a_search_of_shuffles_finds():
    shuffled = (2, 5, 8, 11)
    bar = 6.5 + stats.t.isf(0.02, 3) * np.std(shuffled, ddof=1) * 1.25**0.5
    assert 21 < bar < 22
    assert [verdict_on(count, 0, shuffled).kind for count in (21, 22)] == ["circles", "factions"]
    assert not verdict_on(22, 0, shuffled, searched=np.zeros(62, int)).are_factions
    assert verdict_on(22, 0, shuffled).fit_by_search == approx(56.5 / 82)


@pytest.mark.parametrize(
    "hostile, friendly, inside, wanted",
    [(4, 0, 60, 0), (5, 0, 60, 1), (5, 0, 300, 0), (23, 12, 60, 0), (25, 12, 60, 1)],
)
def test_factions_need_more_hostility_than_coin_flips_give(hostile, friendly, inside, wanted):
    assert verdict_on(hostile, friendly, (0, 0, 0, 0), inside).are_factions == wanted


def test_hostility_beyond_hoeffding_s_bound_needs_no_search():
    verdict = verdict_on(400, 0, (900,) * 4)
    wanted = 340 + np.sqrt(2 * 460 * np.log(2**62 / 0.02))
    assert verdict._beyond_any_search() == approx(wanted)
    assert verdict._shuffle_count(4) == 39 and verdict_on(5, 0, inside=3995)._shuffle_count(4) == 10


@pytest.mark.parametrize("leaning, feud", [(8, True), (14, False)])
def test_a_feud_among_circles_must_exceed_what_a_search_draws(leaning, feud):
    verdict = verdict_on(25, 0, (0, leaning))
    vars(verdict)["are_factions"] = False
    assert verdict.feuds == [(0, 1)] * feud


@pytest.mark.parametrize(
    "hostile, by_search, tension", [(2, -20, 1), (1, -20, 0), (4, -16, 0), (9, -16, 1)]
)
def test_a_tension_is_far_more_hostile_than_the_rest_and_than_a_search(hostile, by_search, tension):
    verdict = verdict_on(hostile, 20 - hostile, (by_search,) * 2)
    assert verdict.tensions == [(0, 1)] * tension


@pytest.mark.parametrize("hostile, wanted", [(240, False), (260, True)])
def test_a_tension_has_three_times_the_usual_odds(hostile, wanted):
    between = Between(*[None] * 5, np.array([1000.0]), np.array([hostile], float))
    assert _verdict._far_above(between, np.array([0.1])).tolist() == [wanted]


def test_the_score_of_random_groups_has_the_error_that_it_claims():
    ties, rng = ties_in(random_signed(200, 8, 0.3)), np.random.default_rng(0)
    scores = np.array(
        [selection.score_of(ties, ties, rng.integers(4, size=200)) for _ in range(400)]
    )
    assert scores[:, ::2].std(axis=0) == approx(scores[:, 1::2].mean(axis=0), rel=0.1)
    G = nxs.signed_sbm([10, 20], 0.5, flip=0.1, seed=0)
    value = selection.score_of(ties_in(G), ties_in(G), np.arange(30) // 10).value
    assert value == approx(nxs.signed_modularity(G, {v: v // 10 for v in G}))


@pytest.mark.parametrize(
    "score, predicts_held_out, by_friendship",
    [
        (Score(0.31, 0.1, 0.21, 0.1), True, True),
        (Score(0.29, 0.1, 0.21, 0.1), False, False),
        (Score(0.31, 0.1, 0.19, 0.1), True, False),
        (Score(0.04, 0, 0.02, 0), True, True),
        (Score(0.04, 0, 0.01, 0), True, False),
        (Score(0.02, 0, 0.02, 0), False, False),
    ],
)
def test_groups_predict_by_three_errors_and_a_lead_that_matters(
    score, predicts_held_out, by_friendship
):
    rivals = ModelSelection(problem_of(signed([(0, 1, 1)])))
    vars(rivals)["scores"] = {None: score}
    assert (rivals.predicts_held_out, rivals.predicts_held_out_friendship(2)) == (
        predicts_held_out,
        by_friendship,
    )


@pytest.mark.parametrize("nodes, turns, share", [(40, 10, 0.1), (100, 4, 0.25), (500, 1, 0.25)])
def test_ties_are_hidden_in_folds_and_their_errors_pooled(nodes, turns, share, monkeypatch):
    rivals, seen = ModelSelection(problem_of(random_signed(nodes))), []

    def score(hidden, whole, labels):
        seen.append(hidden.degree.sum() / whole.degree.sum())
        return Score(0.5, 0.2)

    monkeypatch.setattr(selection, "score_of", score)
    for kind in (selection.SparseSigns, selection.CohesiveGroups):
        monkeypatch.setattr(kind, "sketch", lambda self: None)
    assert list(rivals.scores.values()) == [approx((0.5, 0.2 / turns**0.5, 0, 0))] * 2
    assert seen == approx([share] * 2 * turns, abs=0.01)


@pytest.mark.parametrize("ties, steps, wanted", [(33, 11, True), (32, 11, False), (66, 10, False)])
def test_a_table_with_many_strengths_is_a_measurement(ties, steps, wanted):
    pairs = sorted(combinations(range(12), 2), key=lambda pair: pair[1] - pair[0])[:ties]
    G = signed((u, v, 1, 0.01 * (1 + n % steps)) for n, (u, v) in enumerate(pairs))
    assert ModelSelection(problem_of(G)).is_measured == wanted


def test_shaken_ties_keep_their_mean_and_groups_crumble_into_single_nodes():
    friendly, hostile = cohesive_groups._jittered(
        np.random.default_rng(0), *np.full((2, 9999), 2.0)
    )
    assert (friendly.mean(), hostile.std()) == approx((2, 1), rel=0.03)
    coarse = np.r_[[0] * 8, 1]
    assert cohesive_groups._only_adds_single_nodes(coarse, np.array([0] * 4 + [2, 2, 3, 4, 1]))
    assert not cohesive_groups._only_adds_single_nodes(
        coarse, np.array([0] * 3 + [2, 2, 3, 3, 4, 1])
    )


def test_no_number_of_reruns_proves_certainty():
    G = nxs.signed_sbm([8, 8], 1.0, seed=0)
    found = nxs.community_confidence(G, "block", model="cohesive")
    assert list(found.values()) == approx([25 / 26] * 16)


def level(count, kind="circles", feuds=(), opposed=False, slices=False):
    told = {"count": count, "kind": kind, "feuds": feuds, "only_slices_an_axis": lambda _: slices}
    return SimpleNamespace(is_level=bool(kind), is_opposed=opposed or kind == "factions", **told)


@pytest.mark.parametrize(
    "proposed, wanted",
    [
        ([(level(2, "factions"), 0.45), (level(5, feuds=[0]), 0.6)], 2),
        ([(level(2, "factions"), 0.4), (level(5, feuds=[0]), 0.6)], 5),
        ([(level(2, "factions"), 0.3), (level(5, feuds=[0]), 0.32)], 5),
        ([(level(2, "factions"), 0.2), (level(5), 0.6)], 2),
        ([(level(2), 0.5), (level(5), 0.6)], 5),
        ([(level(2, opposed=True), 0.5), (level(5), 0.6)], 2),
        ([(level(2, slices=True), 0.5), (level(5, slices=True), 0.6)], 2),
        ([(level(2), 0.1), (level(5, None), 0.6)], 2),
        ([(level(2, None), 0.1), (level(5, None), 0.6)], 5),
    ],
)
def test_the_default_level_is_the_sharpest_unless_opposed_groups_are_plain(
    proposed, wanted, tribes
):
    study = Study(read_network(tribes, "sign", "weight"))
    vars(study)["_proposals"] = proposed
    assert study.grouping().count == wanted


def test_a_picture_marks_the_tensions_and_blends_of_the_largest_groups():
    told = {"tensions": [(0, 1), (0, 2), (0, 11)], "feuds": [(0, 1)], "blends": [(1, 2)]}
    marks = [
        Grouping.marked_pairs.fget(SimpleNamespace(kind=k, **told)) for k in ("circles", "factions")
    ]
    assert marks == [[(0, 1, "feud"), (0, 2, "tension"), (1, 2, "blend")], [(1, 2, "blend")]]


def test_a_finer_level_is_offered_if_it_adds_gaps_or_has_no_blend():
    def finer(count, gaps, blends):
        return SimpleNamespace(count=count, adds_gaps_to=lambda _: gaps, blends=blends)

    levels = [finer(2, 0, 1), finer(3, 1, 0), finer(4, 1, 1), finer(5, 0, 0), finer(6, 0, 1)]
    shown = SimpleNamespace(count=3, study=SimpleNamespace(levels=levels), is_automatic=True)
    assert [own.count for own in Grouping.other_levels.fget(shown)] == [2, 4, 5]


@pytest.mark.parametrize(
    "values, wanted",
    [
        ("Red " * 7 + "Blue " * 13, ["Red", "Blue"]),
        ("Red " * 6 + "Blue " * 14, ["around 0", "Blue"]),
        ("Red " * 6 + "Tan " * 4 + "Blue " * 10, ["Red and Tan", "Blue"]),
        ("R " * 10 + "yes " * 10, ["party R", "party yes"]),
        ("Red " * 10 + "other " * 10, ["Red", "the others"]),
        ("- " * 4 + "Red " * 6 + "other " * 10, ["around 0", "around 10"]),
        ("Red " * 3 + "- " * 14 + "Blue " * 3, ["around 0", "around 10"]),
    ],
)
def test_an_attribute_names_a_group_that_it_fills(values, wanted):
    G = nx.disjoint_union(nx.star_graph(9), nx.star_graph(9))
    nx.set_edge_attributes(G, 1, "sign")
    nx.set_node_attributes(
        G, {v: own for v, own in enumerate(values.split()) if own != "-"}, "party"
    )
    assert names_of(G, 10) == wanted


def test_a_value_that_two_groups_share_needs_their_leaders_too():
    G = nx.disjoint_union_all([nx.star_graph(5)] * 3 + [nx.empty_graph(1)])
    nx.set_edge_attributes(G, 1, "sign")
    nx.set_node_attributes(G, {v: "Red" if v < 12 else "Blue" for v in range(18)}, "party")
    assert names_of(G, 6) == ["Red around 0", "Red around 6", "Blue", "18 alone"]
    two = nx.disjoint_union(nx.star_graph(39), nx.star_graph(39))
    nx.set_edge_attributes(two, 1, "sign")
    nx.set_node_attributes(two, dict(enumerate(["Red"] * 39 + ["Tan"] + ["Blue"] * 40)), "party")
    assert names_of(two, 40) == ["Red", "Blue"]  # one member earns no place in a name


@pytest.mark.parametrize("members", [2, 10, 11, 300])
def test_seats_in_a_disc_are_about_one_apart(members):
    points = _discs.in_discs(
        ties_in(signed((0, v, 1) for v in range(1, members))), np.zeros(members, int)
    )
    rings = _discs._rings(members)
    assert sum(count for _, count in rings) == members
    assert pdist(points).min() * rings[-1][0] == approx(1, abs=0.3)
    assert members <= 10 or np.linalg.norm(points[0]) == approx(
        np.linalg.norm(points, axis=1).min()
    )


def test_discs_keep_apart_with_friends_side_by_side_and_small_ones_outside():
    radii = np.r_[np.linspace(6, 2, 10), [1.0] * 150]
    G = signed([(v, v + 1, -1) for v in range(159)] + [(0, 5, 1), (5, 8, 1, 1), (5, 2, 1, 2)])
    centres = _discs._centres(ties_in(G), np.arange(160), radii)
    apart = pdist(np.c_[centres.real, centres.imag]) / pdist(
        radii[:, None], lambda a, b: (a + b)[0]
    )
    main = pdist(np.arange(160)[:, None], lambda a, b: max(a, b)[0]) < 10
    assert apart[main].min() == approx(1.55) and 1.2 < apart.min() <= 1.3
    assert np.average(centres[:10], weights=radii[:10]) == approx(0)
    edge = 1.05 * (abs(centres[:10]) + radii[:10]).max()
    assert np.unique(abs(centres[10:]).round(6))[:2] == approx([edge + 1.3, edge + 3.9])
    turns = np.angle(centres[:10] / centres[0]) % (2 * np.pi)
    assert np.argsort(turns.round(9))[:3].tolist() == [0, 5, 8]


def test_friends_sit_together_and_go_betweens_face_the_other_disc():
    G = nx.disjoint_union(nx.cycle_graph(10), nx.cycle_graph(10))
    nx.set_edge_attributes(G, 1, "sign")
    G.add_edge(3, 17, sign=-1)
    points = _discs.in_discs(ties_in(G), np.arange(20) // 10)
    far = np.linalg.norm(points[:, None] - points, axis=2)
    assert far[3, 17] == approx(far[:10, 10:].min(), rel=0.1)
    assert np.mean([far[v, (v + 1) % 10] for v in range(10)]) < 0.6 * far[:10, :10].mean()
    small, large = _discs.node_looks(np.array([0, 1]), np.array([[1.0, 0]] * 4), np.array([1, 4]))
    assert (small["size"], large["size"], large["position"]["x"]) == (15, 24, 120)


def test_positions_start_from_the_scaled_modularity_matrix():
    G = nxs.signed_sbm([6, 8, 10], 0.5, flip_between=0.6, flip_inside=0.05, seed=0)
    A = nx.to_numpy_array(G, weight="sign")
    friendly, hostile = A.clip(0), (-A).clip(0) * min(A.clip(0).sum() / (-A).clip(0).sum(), 4)
    B = sum(
        s * (W - np.outer(W.sum(0), W.sum(0)) / W.sum()) for s, W in ((1, friendly), (-1, hostile))
    )
    degree = (friendly + hostile).sum(axis=0)
    scale = (degree + degree.mean()) ** -0.5
    values, vectors = np.linalg.eigh(scale[:, None] * B * scale)
    wanted = scale[:, None] * vectors[:, [-1, -2]] * values[[-1, -2]] ** 0.5
    assert abs(_positions._spectral_start(ties_in(G), 2)) == approx(
        abs(_positions._standardised(wanted))
    )


def test_the_refit_follows_the_true_slope_of_its_cost(monkeypatch):
    ties, asked = ties_in(nxs.signed_sbm([6, 6], 0.7, flip=0.1, seed=0)), []

    def answer(cost, start, **_):
        asked.append(cost)
        return SimpleNamespace(x=start)

    monkeypatch.setattr(_positions, "minimize", answer)
    start = _positions._spectral_start(ties, 2)
    _positions._refitted(ties, start)
    point = start.ravel() + np.random.default_rng(0).normal(size=24)
    slopes = [(asked[0](point + d)[0] - asked[0](point - d)[0]) / 2e-6 for d in 1e-6 * np.eye(24)]
    assert asked[0](point)[1] == approx(slopes, abs=1e-5)


def symmetric(seed, size=14):
    A = np.random.default_rng(seed).normal(size=(size, size))
    return A + A.T


@pytest.mark.parametrize("seed", range(3))
def test_a_climb_ends_where_no_move_or_merger_gains(seed):
    B, rng = symmetric(seed, 30) * (1 - np.eye(30)), np.random.default_rng(seed)
    labels, score = maximising.climb(B, np.arange(30), rng)
    others = [
        np.where(np.arange(30) == v, g, labels) for v in range(30) for g in range(labels.max() + 2)
    ]
    others += [np.where(labels == a, b, labels) for a, b in combinations(set(labels), 2)]
    assert max(B[own[:, None] == own].sum() for own in others) == approx(score)
    perturbed = [maximising._perturbed(np.arange(300) // 100, rng) for _ in range(60)]
    assert {len(set(own)) for own in perturbed} == {2, 3, 4, 5}
    assert all((own == np.arange(300) // 100).mean() > 0.3 for own in perturbed)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("comparable", [False, True])
def test_sides_start_from_their_best_prefix_and_end_where_no_move_gains(seed, comparable):
    rng = np.random.default_rng(seed)
    search = _polarity.Sides(sparse.csr_array(symmetric(seed)), 3, comparable, rng)
    labels, scores = np.arange(14) % 3, -np.arange(14.0)
    start = search.best_prefix(labels, scores)
    prefixes = [
        np.where(-scores < n, labels, -1) for n in (range(3, 13) if comparable else range(1, 15))
    ]
    assert search.value(start) == approx(max(map(search.value, prefixes)))
    shaken = search.shaken(start)
    assert sorted(shaken) == sorted(start) and (shaken != start).any()
    end = search.climbed(start)
    for node, side in np.ndindex(14, 4):
        moved = np.where(np.arange(14) == node, side - 1, end)
        counts = np.bincount(moved + 1, minlength=4)[1:]
        if counts.any() and (2 * counts.min() >= counts.max() or not comparable):
            assert search.value(moved) <= search.value(end) + 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_annealing_ends_where_no_move_gains_whatever_the_pattern(seed):
    rng = np.random.default_rng(seed)
    annealer = Annealer(sparse.csr_array(rng.normal(size=(12, 12))), rng)
    pattern = rng.choice([-1.0, 1.0], (3, 3))
    end = annealer.search(pattern, 20)
    moves = (np.where(np.arange(12) == node, group, end) for node, group in np.ndindex(12, 3))
    assert max(annealer.earned(own, pattern) for own in moves) == approx(
        annealer.earned(end, pattern)
    )


@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_the_refit_does_not_depend_on_the_unit_of_the_weights(unit):
    def positions(unit):
        ties = random_signed(20, 6, 0.4).edges(data="sign")
        G = signed((u, v, sign, unit * (1 + (u + v) % 3)) for u, v, sign in ties)
        return np.ravel(list(nxs.signed_positions(G).values()))

    assert positions(unit) == approx(positions(1), abs=1e-4)


def test_the_barred_eigenvector_is_passed_over_however_large_its_value():
    values = np.array([[9.0], [-3], [-5]])
    assert _positions._top_eigenpairs_without(lambda x: values * x, np.array([2.0, 0, 0]), 9, 1)[
        0
    ] == approx(-3)


def test_a_node_faces_its_ties_wherever_the_discs_lie():
    ties, labels = ties_in(nxs.signed_sbm([6, 6], 0.5, seed=0)), np.arange(12) // 6
    here, there = (
        _discs._preferred_sides(ties, labels, shift + np.array([-1, 1])) for shift in (0j, 9j)
    )
    assert here == approx(there)
