"""The statistics behind ties from records, against their formulas and against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse, stats

import nx_signed as nxs
from nx_signed.io._records import correlations
from nx_signed.io._records import votes as records
from tests.opinions import two_mode


def test_factors_are_a_ridge_regression_on_the_cells_that_were_seen():
    rng = np.random.default_rng(0)
    others, values = rng.normal(size=(9, 2)), rng.normal(size=(1, 9))
    seen = 1.0 * (np.arange(9) < 6)[None]
    moments = others[:, :, None] * others[:, None]
    found, second, _ = records._factors(values * seen, seen, moments, others, np.array([2, 3]), 0.5)
    inverse = np.linalg.inv(others[:6].T @ others[:6] + np.diag([2, 3]))
    wanted = inverse @ others[:6].T @ values[0, :6]
    assert found[0] == approx(wanted, 1e-5)
    assert second[0] == approx(np.outer(wanted, wanted) + inverse / 2, 1e-5)


def test_a_missed_vote_is_expected_as_surely_as_the_party_is_loyal():
    rng = np.random.default_rng(0)
    line = rng.choice([-1, 1], (3, 80))[np.arange(90) % 3]
    seen = rng.random(line.shape) < 0.7
    votes = line * rng.choice([-1, 1], line.shape, p=[0.1, 0.9]) * seen
    expected = records.expected_votes(votes.astype(float))
    assert 0.73 < (expected * line)[~seen].mean() < 0.8  # a little short of the true 0.8
    assert (expected * line)[~seen].std() < 0.2 and (expected == votes)[seen].all()
    flips = rng.choice([-1.0, 1.0], line.shape) * seen
    assert records.expected_votes(flips)[~seen].std() < 0.2


@pytest.mark.parametrize("actors, items, wanted", [(30, 40, True), (30, 1, False), (3, 90, False)])
def test_absences_make_a_pattern_if_many_actors_share_many(actors, items, wanted):
    cast = np.random.default_rng(0).random((100, 200)) < 0.97
    cast[:actors, :items] = False
    assert records.are_absent_together(cast) == wanted


@pytest.mark.parametrize("density", [0.02, 0.5])
def test_agreement_is_the_same_for_sparse_and_dense_votes(density):
    table = sparse.csr_array(sparse.random(20, 30, density, random_state=0))
    assert records._products(table) == approx(table.toarray() @ table.toarray().T)


def test_a_share_of_agreement_needs_ten_shared_votes_and_a_chain_of_them():
    votes = np.zeros((4, 30), int)
    votes[0, :20], votes[1, :10], votes[2, 11:20], votes[3, 25:] = 1, 1, 1, 1
    votes[1, 0] = -1
    G = nxs.agreement_graph(two_mode(votes), method="share", absences="unknown")
    assert G.edges[0, 1]["weight"] == approx(0.8) and G.edges[0, 2]["weight"] < 1 and not G[3]


def test_the_chances_of_yes_match_each_voter_s_and_each_item_s_count():
    rng = np.random.default_rng(0)
    yes = rng.random((30, 40)) < np.outer(np.linspace(0.4, 1, 30), np.linspace(0.4, 1, 40))
    chances = records._chances(sparse.csr_array(2.0 * yes - 1)).reshape(30, 40)
    for axis in (0, 1):
        assert chances.sum(axis) == approx(yes.sum(axis), abs=0.03)


def test_the_projection_s_statistic_is_standard_among_strangers_in_batches_too(monkeypatch):
    rng = np.random.default_rng(0)
    table = sparse.csr_array(2.0 * (rng.random((12, 3000)) < rng.uniform(0.2, 0.8, 3000)) - 1)
    whole = np.hstack([batch for _, batch in records._kept_pairs(table, 1)])
    assert abs(whole[2].mean()) < 0.15 and whole[2].std() == approx(1, abs=0.25)
    assert whole[3] == approx(2 * stats.norm.sf(abs(whole[2])), abs=0.03)
    monkeypatch.setattr(records, "_PAIRS_AT_ONCE", 60)
    left, batches = zip(*records._kept_pairs(table, 1))
    assert left == (7, 2, 0) and np.hstack(batches) == approx(whole)


def test_p_values_are_those_of_scipy():
    x, y = np.random.default_rng(0).normal(size=(2, 12))
    p = stats.pearsonr(x, y)[1]
    for alpha, edges in ((p * 1.00001, 1), (p * 0.99999, 0)):
        assert nxs.correlation_graph(np.c_[x, y], alpha=alpha).number_of_edges() == edges
    assert correlations._p_values(np.array([np.nan, 0.5]), np.array([10, 0])) == approx([1, 1])


@pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
@pytest.mark.parametrize(
    "between, cases, wanted",
    [(0.5, 6, 0), (0.5, 5, 0.75**2 / 4 / 0.25), (-0.6, 999, 2 * 0.2 / 1.2 + 0.01)],
)
def test_partial_correlations_are_shrunk_by_the_share_of_noise(between, cases, wanted):
    R = np.where(np.eye(3), 1, between)
    found, shrinkage = correlations._partial(R, np.full((3, 3), cases), list("abc"))
    r = between * (1 - wanted)
    assert shrinkage == approx(wanted) and found[0, 1] == approx((r - r * r) / (1 - r * r))


@pytest.mark.parametrize(
    "rows, wanted",
    [
        ([[1, 0.5], [0.5, 1]], True),
        ([[1, np.nan], [0.5, 1]], True),
        ([[1, 0.5], [0.2, 1]], False),
        ([[1, 1.5], [1.5, 1]], False),
        ([[1, 0], [0, 1]], False),
        ([[0.9, 0.5], [0.5, 1]], False),
    ],
)
def test_a_table_that_holds_correlations_already(rows, wanted):
    try:
        nxs.correlation_graph(np.array(rows, float), method="spearman")
        said = ""
    except ValueError as error:
        said = str(error)
    assert ("holds correlations already" in said) == wanted


@pytest.mark.parametrize(
    "loadings, cases, wanted",
    [
        ([0.8, 0.8, -0.8, 0.8, -0.1], np.inf, [2]),
        ([-0.8, 0.8, 0.8, -0.8], np.inf, [1, 2]),
        ([0.8, -0.8, -0.8, 0.8], np.inf, [1, 2]),
        ([0.5, 0.5, -0.5, 0.5], 45, [2]),
        ([0.5, 0.5, -0.5, 0.5], 35, []),
    ],
)
def test_reversed_items_point_against_their_trait(loadings, cases, wanted):
    assert correlations.reversed_items(np.outer(loadings, loadings), cases).tolist() == wanted


def test_varimax_finds_the_simple_structure():
    simple = np.repeat(np.eye(3), [4, 3, 2], axis=0) * np.linspace(0.6, 0.9, 9)[:, None]
    turned = correlations._varimax(simple @ stats.ortho_group.rvs(3, random_state=0))
    assert np.sort(abs(turned)) == approx(np.sort(simple), abs=1e-3)


@pytest.mark.parametrize(
    "rows, wanted",
    [([[1, 2], [5, 5]], 1), ([[0, 0], [1, 1]], 0), ([[0, 0], [11, 11]], 0), ([[1, 5], [2, 7]], 0)],
)
def test_a_short_scale(rows, wanted):
    assert correlations.are_on_a_short_scale(np.array(rows, float)) == wanted
