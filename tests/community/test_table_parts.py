"""The steps of the model for dense tables, against their definitions and against simulation."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.distance import cdist

from nx_signed.community import _joining, _verdict
from nx_signed.community._models import dense_weights
from nx_signed.community._models.dense_weights import DenseWeights
from tests.community.test_block_model_parts import problem_of, ties_in
from tests.graphs import from_table, signed


def blocks(means, size=4, noise=0.0):
    labels = np.repeat(range(len(means)), size)
    jitter = np.triu(np.random.default_rng(0).normal(0, noise, (len(labels),) * 2), 1)
    table = np.array(means, float)[labels][:, labels] + jitter + jitter.T
    return table * (1 - np.eye(len(labels))), labels


def model_of(table):
    return DenseWeights(problem_of(from_table(table, [0] * len(table))))


def correlations(size, records, signals=0, strength=1.0, seed=0):
    rng = np.random.default_rng(seed)
    data = rng.normal(size=(size, records))
    if signals:
        data += strength * rng.normal(size=(signals, records))[np.arange(size) % signals]
    return np.corrcoef(data) - np.eye(size)


def test_the_edge_of_the_noise_is_that_of_marchenko_and_pastur_or_of_wigner():
    values = np.linalg.eigvalsh(correlations(200, 400))
    assert dense_weights._noise_edge(values) == approx(2 * 0.5**0.5 + 0.5, rel=0.03)
    values = np.linalg.eigvalsh(blocks([[0]], 200, noise=0.1)[0])
    assert dense_weights._noise_edge(values) == approx(2 * 0.1 * 200**0.5, rel=0.05)


@pytest.mark.parametrize("past, wanted", [(0.99, 0), (1.01, 1)])
def test_a_pattern_must_clear_the_edge_by_a_margin(past, wanted):
    noise = np.linspace(1.5, -0.5, 12)
    edge = 0.5 + (1.25 + 6 / 13) * 2 * noise.std()
    assert dense_weights.count_patterns(np.r_[past * edge, noise, -50] + 0.0) == wanted


def test_the_floor_of_a_short_sample_is_not_taken_for_noise():
    values = np.linalg.eigvalsh(correlations(120, 15))[::-1]
    assert dense_weights.count_patterns(values) == 0
    assert dense_weights.count_patterns(np.r_[[100.0] * 5, np.linspace(1, -1, 4)]) <= 3


@pytest.mark.parametrize("size, records, signals", [(40, 100, 2), (12, 900, 3), (30, 2500, 1)])
def test_the_sampling_error_is_one_over_the_root_of_the_records(size, records, signals):
    found = [model_of(correlations(size, records, signals, 1.2, seed)).error for seed in range(6)]
    assert np.mean(found) == approx(records**-0.5, rel=0.15)


def test_a_table_that_cannot_be_of_correlations_has_the_usual_error():
    table = correlations(20, 2500, 2)
    assert dense_weights.resembles_correlations(table)
    for other in (3 * table, blocks([[0]], 20, noise=0.3)[0].clip(-1, 1), table[:4, :4]):
        assert model_of(other).error == 0.05
        assert dense_weights.resembles_correlations(other) == (len(other) == 4)


def test_the_scatter_of_ties_is_their_noise():
    table, labels = blocks([[1, -1, 0], [-1, 1, 0.5], [0, 0.5, 1]], 15, noise=0.2)
    leanings = np.random.default_rng(1).normal(size=45)
    assert dense_weights._noise_between_groups(
        table + np.add.outer(leanings, leanings), labels
    ) == approx(0.2, 0.07)


@pytest.mark.parametrize("scatter, plain", [(0.99, True), (1.01, False)])
def test_blocks_are_plain_if_their_margin_is_far_wider_than_the_scatter(
    scatter, plain, monkeypatch
):
    table, labels = blocks([[0.8, 0.2], [0.2, 0.6]])
    monkeypatch.setattr(
        dense_weights, "_noise_between_groups", lambda *_: scatter * 0.5 / (1.3 + 18 / 8)
    )
    found = dense_weights.plain_blocks(table)
    assert (found is not None) == plain
    assert not plain or len(set(zip(found, labels))) == len(set(found)) == 2


def test_the_silhouette_is_rousseeuw_s():
    points = np.random.default_rng(0).normal(size=(12, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    labels, far, scores = np.array([0] * 5 + [1] * 6 + [2]), cdist(points, points, "cosine"), [0]
    for node in range(11):
        own = labels == labels[node]
        home = far[node, own].sum() / (own.sum() - 1)
        away = min(far[node, labels == other].mean() for other in {0, 1, 2} - {labels[node]})
        scores.append((away - home) / max(away, home))
    assert dense_weights._silhouette(points, labels) == approx(np.mean(scores))
    assert dense_weights._scatter(np.array([[0.0], [2], [7]]), np.array([0, 0, 1])) == 2


def test_the_contrast_of_random_groups_is_a_standard_score():
    rng = np.random.default_rng(0)
    leanings = rng.normal(size=24)
    model = model_of(blocks([[0.3]], 24, noise=0.2)[0] + np.add.outer(leanings, leanings) / 3)
    labels = np.repeat(range(3), 8)
    scores = [model.contrast(rng.permutation(labels)) for _ in range(600)]
    assert abs(np.mean(scores)) < 0.12 and np.std(scores) == approx(1, abs=0.1)


def test_shared_noise_is_the_variance_of_the_sum_between_two_groups():
    labels, sums = np.arange(16) % 2, []
    for seed in range(300):
        table = correlations(16, 100, 2, 3.0, seed)
        sums.append(2 * table[labels == 0][:, labels == 1].sum())
    model = model_of(table)
    vars(model)["error"] = 0.1
    assert model.shared_noise(labels, 2)[0, 1] == approx(np.var(sums), rel=0.25)


def test_signals_are_counted_by_their_strength():
    assert model_of(correlations(45, 2000, 3)).signals == approx(3, abs=0.05)
    model = model_of(correlations(9, 50))
    model._values, model._patterns = np.array([7.0, 3, 0, -1, -2]), 2
    assert model._eigenvalues_above_noise(2).tolist() == [8, 4] and model.signals == approx(1.8)


def test_small_groups_join_before_large_ones_that_are_a_little_closer():
    means = np.eye(4) + np.array([[0, 0.5, 0, 0], [0.5, 0, 0, 0], [0, 0, 0, 0.3], [0, 0, 0.3, 0]])
    table, labels = blocks(means, [12, 12, 2, 2])
    _, three, two, one = model_of(table)._joined(labels)
    assert three[[0, 12, 24, 26]].tolist() == [0, 1, 2, 2] and (two.max(), one.max()) == (1, 0)


@pytest.mark.parametrize("allied, error, wanted", [(0.3, 0, 1), (0.2, 0, 0), (0.3, 0.09, 0)])
def test_camps_join_groups_that_are_closer_than_the_rest(allied, error, wanted):
    table, labels = blocks([[1, allied, 0.05], [allied, 1, 0.05], [0.05, 0.05, 1]])
    model = model_of(table)
    vars(model)["error"] = error
    assert model._merges_close_groups(labels, labels // 2) == wanted


@pytest.mark.parametrize("own, wanted", [(0.05, 1), (0.4, 0)])
def test_a_node_whose_ties_plainly_contradict_its_group_is_moved(own, wanted):
    table, labels = blocks([[1, -1], [-1, 1]], 12)
    table[0, 1:] = table[1:, 0] = np.where(labels, 0.8, own)[1:]
    (found,) = model_of(table)._without_strays([labels])
    assert found.tolist() == [wanted, *labels[1:]]


def test_two_levels_differ_by_their_count_or_by_their_members():
    big = np.repeat([0, 1], 30)
    assert not dense_weights._differ(big, np.r_[2, big[1:]])
    assert dense_weights._differ(big, np.r_[2, 3, big[2:]])
    assert dense_weights._differ(big, np.arange(60) // 20)


def test_a_rerun_is_in_doubt_of_a_node_that_stands_halfway():
    table, labels = blocks([[0.6, -0.3], [-0.3, 0.6]], 20, noise=0.3)
    table[0] = table[:, 0] = np.r_[0, np.full(39, 0.15)]
    sure = model_of(table).confidence(labels)
    assert np.median(sure) > 0.99 and 0.03 < sure[0] < 0.97


def test_closeness_is_one_for_two_halves_and_the_closest_pair_joins_first():
    sums = np.array([[4.0, 6, -2], [6, 9, 0], [-2, 0, 1]])
    assert _joining.closeness(sums)[0].tolist() == [1, 1, -1]
    assert [(s, o.tolist()) for s, o in _joining.mergers([sums], np.asarray)] == [
        (6, [0, 0, 1]),
        (-2, [0, 0, 0]),
    ]


@pytest.mark.parametrize("count, wanted", [(3, [0, 1]), (5, [0, 0])])
def test_groups_are_allies_from_two_standard_errors(count, wanted):
    ties = ties_in(signed((v, v + count, 1, 7) for v in range(count)))
    assert _joining.camps_of(ties, np.tile([0, 1], count))[:2].tolist() == wanted


@pytest.mark.parametrize("hostile, groups", [(2, 1), (3, 2), (8, None)])
def test_quiet_camps_are_hostile_more_often_than_usual(hostile, groups):
    G = signed((u, v, 1) for u, v in combinations(range(24), 2) if u // 8 == v // 8)
    G.add_edges_from((v, 16 + v, {"sign": -1 if v < hostile else 1}) for v in range(8))
    G.add_edges_from(((v, 8 + v) for v in range(6)), sign=1)
    G.add_edges_from(((v, v + 1) for v in (*range(5), *range(8, 13))), sign=-1)
    found = _joining.quiet_camps_of(ties_in(G), np.arange(24) // 8)
    assert found.max() + 1 == (groups or 3)


def test_a_split_leaves_each_side_a_fifth():
    table, _ = blocks([[1, -1], [-1, 1]], [1, 19], noise=0.01)
    ties = ties_in(from_table(table, [0] * 20))
    found = _joining.split_until(ties, np.zeros(20, int), 2, np.random.default_rng(0))
    assert sorted(np.bincount(found)) == [4, 16] and np.sum(found == found[0]) == 4


def gaps_of(places, labels, sampled=True):
    table = np.outer(places, places) * (1 - np.eye(len(places)))
    return _verdict.Gaps(ties_in(from_table(table, labels)), np.array(labels), sampled)


@pytest.mark.parametrize("middle, blends, gap", [(1, 0, True), (3, 0, False), (4, 1, False)])
def test_a_blend_has_more_members_in_between_than_a_gap_allows(middle, blends, gap):
    places = np.r_[[1.0] * (20 - middle), [0.3] * middle, [-1.0] * (20 - middle), [-0.3] * middle]
    gaps = gaps_of(places, [0] * 20 + [1] * 20)
    assert gaps._between == {(0, 1): (2 * middle, 40)}
    assert len(gaps.blends) == blends and gaps.adds_gaps_to(1) == gap


def test_leans_are_reliable_if_half_the_ties_predict_the_rest():
    labels = [0] * 30 + [1] * 30
    assert gaps_of(np.linspace(1, -1, 60), labels, False).blends == [(0, 1)]
    noisy = ties_in(from_table(blocks([[0.1, -0.1], [-0.1, 0.1]], 30, noise=1)[0], labels))
    assert _verdict.Gaps(noisy, np.array(labels), True).blends
    assert not _verdict.Gaps(noisy, np.array(labels), False).blends
    assert _verdict.share_in_order(np.array([5.0, 6, 1, 2, 5.5]), np.array([0, 0, 1, 1, 1])) == 0.6
