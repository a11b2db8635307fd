"""The numerical kernels of the tracker, each against a sum that is written out in full."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import sparse
from scipy.special import logsumexp

from nx_signed._core.progress import silent
from nx_signed.timeline._evidence import _CHANCES_OF_YES, TieEvidence, VoteEvidence, bisected
from nx_signed.timeline._series import Series
from nx_signed.timeline._tracking import best_path, forward_backward, windows
from tests.graphs import signed
from tests.opinions import two_mode
from tests.series import planted


def series_of(graphs):
    return Series(graphs, "sign", "weight", silent)


def evidence_of(kind, graphs):
    return kind(series_of(graphs), np.random.default_rng(0))


@given(st.integers(0, 1000))
def test_the_chain_sums_over_all_paths(seed):
    rng = np.random.default_rng(seed)
    fit, shares = rng.normal(size=(3, 3)), rng.dirichlet([2] * 3, 4)
    spans = [slice(0, 1), slice(1, 2), slice(2, 2), slice(2, 3)]  # it is away in the third period
    series = SimpleNamespace(nodes=["a"], node=np.zeros(3, int), spans=spans)
    found, draws, total = forward_backward(series, fit, shares, np.array([0.2]))
    joint, drawn = np.zeros((3, 3, 3)), 0
    for path, fresh in product(np.ndindex(3, 3, 3), np.ndindex(2, 2)):
        chance = shares[0, path[0]] * np.exp(fit[range(3), path].sum())
        for step, (t, stay) in enumerate([(1, 0.8), (3, 0.64)]):
            kept = stay * (path[step] == path[step + 1])
            chance *= (1 - stay) * shares[t, path[step + 1]] if fresh[step] else kept
        joint[path], drawn = joint[path] + chance, drawn + chance * sum(fresh)
    wanted = [joint.sum(axis=others) / joint.sum() for others in ((1, 2), (0, 2), (0, 1))]
    assert np.allclose(found, wanted)
    assert [*draws, *total] == approx([drawn / joint.sum(), np.log(joint.sum())])


def test_a_vote_is_judged_by_the_votes_of_the_other_members():
    votes = np.random.default_rng(0).choice([-1, 0, 1], (7, 12), p=[0.45, 0.1, 0.45])
    votes[:, 0] = 1
    evidence, group = evidence_of(VoteEvidence, [two_mode(votes)]), np.arange(7) // 4
    prior = evidence._prior

    def chance_of(cast):
        return prior @ (_CHANCES_OF_YES ** sum(cast > 0) * (1 - _CHANCES_OF_YES) ** sum(cast < 0))

    wanted = np.zeros((7, 2))
    for node, own, item in product(range(7), range(2), range(1, 12)):
        others = votes[(group == own) & (np.arange(7) != node), item]
        wanted[node, own] += np.log(chance_of(np.r_[others, votes[node, item]]) / chance_of(others))
    found = evidence.log_likelihoods(np.eye(2)[group], np.array([[0, 1]]))
    assert np.diff(found) == approx(np.diff(wanted))


def test_an_item_that_stands_in_several_periods_counts_once():
    B = two_mode(np.array([[1, -1], [-1, 1], [1, 1]]))
    assert evidence_of(VoteEvidence, [B] * 4).observations == approx([0.5] * 12)


def test_a_tie_is_judged_by_the_rates_inside_and_between_the_groups():
    made = planted(0, degree=12, flip=0.1, groups=2, size=200, periods=3, switchers=0)
    evidence = evidence_of(TieEvidence, made.graphs[:1])
    nodes = evidence._series.nodes
    found = evidence.log_likelihoods(np.eye(2)[np.array(nodes) // 200], np.array([[0, 1]]))
    net = [
        sum(tie["sign"] * (1 if v < 200 else -1) for v, tie in made.graphs[0][u].items())
        for u in nodes
    ]
    assert found[:, 0] - found[:, 1] == approx(np.log(9) * np.array(net), rel=0.1, abs=0.5)


def test_a_tie_that_merely_lasts_counts_about_once():
    ring = [(v, (v + 1) % 100, 1) for v in range(100)]
    graphs = [signed([*ring, ("a", f"b{period}", -1)]) for period in range(5)]
    evidence = evidence_of(TieEvidence, graphs)
    total = dict(
        zip(evidence._series.nodes, np.bincount(evidence._series.node, evidence.observations))
    )
    assert (total[7], total["a"]) == approx((2, 5), rel=0.05)


@pytest.mark.parametrize("periods", [1, 2, 7, 16, 50])
def test_any_stretch_of_time_holds_a_window_of_a_quarter_of_its_length(periods):
    tiles = [np.flatnonzero(own == tile) for _, own in windows(periods) for tile in set(own)]
    assert max(map(len, tiles)) == periods
    for first, last in zip(*np.triu_indices(periods)):
        longest = max(len(own) for own in tiles if first <= own[0] and own[-1] <= last)
        assert 4 * longest > last - first


@given(st.integers(0, 1000))
def test_the_best_path_is_the_best_of_all(seed):
    gains = np.random.default_rng(seed).normal(size=6)
    best = max(np.ndindex(*[2] * 6), key=lambda path: gains @ path - 0.7 * abs(np.diff(path)).sum())
    assert best_path(gains[:, None], 0.7).ravel().tolist() == list(best)


def test_the_evidence_for_a_cut_is_exact_on_a_tree():
    rng = np.random.default_rng(0)
    tails, heads, odds = rng.integers(np.arange(1, 9)), np.arange(1, 9), rng.normal(size=8) * 2
    cuts = [-odds @ (np.take(s, tails) != np.take(s, heads)) for s in np.ndindex(*[2] * 9)]
    couplings = sparse.csr_array((odds, (tails, heads)), shape=(9, 9))
    found = bisected(couplings, np.zeros(9, int), np.ones(9), np.zeros(1), rng)[0]
    assert found[0] == pytest.approx(logsumexp(cuts) - 9 * np.log(2), abs=1e-3)


def test_absent_ties_part_two_cliques_that_have_a_few_ties_between():
    side = np.arange(16) // 8
    tied = np.triu((side[:, None] == side) | np.eye(16, k=8, dtype=bool), 1)
    odds, second = bisected(
        sparse.coo_array(2.0 * tied), 0 * side, np.ones(16), np.ones(1), np.random.default_rng(1)
    )
    assert (second.round() == side).all() or (second.round() != side).all()
    # The one cut has 64 pairs apart, of which 8 are tied. A mean field misses a quarter per node.
    assert odds[0] == pytest.approx(64 - 16 - np.log(2**16) - 16 / 4, abs=0.1)


def test_a_bisection_finds_each_node_s_side_from_uneven_degrees():
    """Without ties no cut is better than another, and absent ties only ask for even volumes."""
    degree, rng = np.tile([1.0, 2, 3], 4), np.random.default_rng(0)
    group, none = np.zeros(12, int), sparse.coo_array((12, 12))
    odds, second = bisected(none, group, degree, np.array([0.001]), rng)
    pairs = np.triu(np.outer(degree, degree), 1)
    sides = np.array(list(product((0, 1), repeat=12)))
    apart = np.einsum("si,ij,sj->s", sides, pairs + pairs.T, 1 - sides)
    assert odds[0] == approx(np.log(np.exp(0.001 * apart).mean()), rel=0.01)
    assert second == approx(0.5)


def test_a_bisection_of_a_sparse_graph_finds_its_hidden_halves():
    rng = np.random.default_rng(2)
    side, degree = np.arange(200) % 2, rng.uniform(1, 9, 200)
    chance = np.outer(degree, degree) / 100 * np.where(side[:, None] == side, 0.28, 0.02)
    tied = sparse.coo_array(np.log(14) * np.triu(rng.random((200, 200)) < chance, 1))
    odds, second = bisected(tied, 0 * side, degree, np.array([0.26 / 100]), rng)
    chances = np.where(side == (second @ (2 * side - 1) > 0), second, 1 - second)
    assert chances.mean() > 0.95
    apart = side[:, None] != side
    planted = (np.triu(apart) * (0.26 / 100 * np.outer(degree, degree) - tied.toarray())).sum()
    assert 0 < odds[0] - (planted - 199 * np.log(2)) + (0.26 / 400) * degree @ degree < 15


def test_in_small_groups_no_node_is_counted_as_its_own_partner():
    """Every pair of six nodes has one tie, so both densities are 1 and a hostile tie says most."""
    G = signed((u, v, 1 if u // 3 == v // 3 else -1) for u in range(6) for v in range(u))
    evidence = evidence_of(TieEvidence, [G] * 50)
    nodes = np.array(evidence._series.nodes)[evidence._series.node]
    evidence.log_likelihoods(np.eye(2)[nodes // 3], np.tile([0, 1], (50, 1)))
    # 600 of 600 ordered pairs inside are friendly, and of 900 between, only the one that is added.
    assert evidence._odds[0] == approx(np.log(900), abs=0.01)


def test_the_first_guess_at_a_group_s_discipline_is_one_stray_vote_in_eight():
    evidence = evidence_of(VoteEvidence, [two_mode(np.array([[1, -1], [-1, 1]]))])
    strays = np.minimum(_CHANCES_OF_YES, 1 - _CHANCES_OF_YES)
    assert evidence._prior @ strays == approx(1 / 8, abs=0.01)
