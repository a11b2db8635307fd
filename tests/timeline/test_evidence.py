"""What a period's ties say of its groups, against sums that are written out pair by pair."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from nx_signed._core.progress import silent
from nx_signed.timeline import _sparse_evidence, _table_evidence, _tracking
from nx_signed.timeline._bisection import bisected
from nx_signed.timeline._evidence import Division, cost_of_change
from nx_signed.timeline._series import Series
from nx_signed.timeline._sparse_evidence import SparseEvidence
from nx_signed.timeline._table_evidence import TableEvidence
from tests.graphs import signed
from tests.opinions import two_mode
from tests.series import planted
from tests.timeline.test_tracking import exact


def series_of(graphs):
    return Series(graphs, "sign", "weight", silent)


def evidence_of(kind, graphs):
    return kind(series_of(graphs), np.random.default_rng(0))


def strengths(evidence):
    return [own.strength.tolist() for own in evidence._listed]


def test_strengths_are_made_as_variable_as_counts():
    graphs = [signed([(0, 1, 1, 10), (1, 2, -1, 30)]), signed([(0, 2, 1, 20)])]
    found = np.concatenate(strengths(evidence_of(SparseEvidence, graphs)))
    assert found / found[0] == approx([1, 3, 2]) and found.sum() == approx(found @ found)


def test_a_tie_that_lasts_counts_about_once():
    graphs = [signed([(0, 1, 1), (2, 3, sign), *[(4, 5, 1)] * (sign < 0)]) for sign in (1, -1)]
    copied = 1 - 2 * 3 / (6**2 / 2)  # one repeat, of which chance explains a third
    share = 1 / (1 + copied)
    first, second = strengths(evidence_of(SparseEvidence, graphs))
    assert first == approx([share, 1]) and second == approx([share, 1, 1])


@pytest.fixture(scope="module")
def soft():
    """Three strands, of which two are joined in the second period."""
    made = planted(0, degree=6, groups=3, size=8, periods=4, switchers=0)
    graphs = [G.copy() for G in made.graphs[:2]]
    graphs[1].remove_edges_from([(u, v) for u, v in graphs[1].edges if u // 8 != v // 8][::2])
    evidence, rng = evidence_of(SparseEvidence, graphs), np.random.default_rng(1)
    group = np.array(evidence._series.nodes) // 8
    beliefs = [0.7 * np.eye(3)[group] + 0.3 * rng.dirichlet([1] * 3, 24) for _ in graphs]
    return evidence, beliefs, np.array([[0, 1, 2], [0, 1, 1]])


def test_the_rates_explain_as_many_ties_as_there_are(soft):
    evidence, beliefs, owners = soft
    _, odds, crowding, _ = evidence._rates(beliefs, owners)
    ties, room = np.zeros((2, 2, 2)), np.zeros((2, 2))  # by period, sign, and inside or between
    for t, own in enumerate(beliefs):
        together = own @ (owners[t][:, None] == owners[t]) @ own.T
        degree = evidence._degrees[t]
        for place, chance in enumerate([together, 1 - together]):
            ties[t, :, place] = [(A.toarray() * chance).sum() for A in evidence._parts[t]]
            room[t, place] = degree @ chance @ degree
    totals = ties.sum(axis=0) + 1  # with one more tie of each kind
    shares = totals / totals.sum(axis=0)
    (ratio,) = set((np.exp(odds) * shares[:, 1] / shares[:, 0]).round(9))  # of the two densities
    between = crowding / (ratio - 1)
    assert between * (room @ [ratio, 1]) == approx(ties.sum(axis=(1, 2)), rel=0.01)
    expected = between @ room * [ratio, 1]
    assert expected == approx(totals.sum(axis=0), rel=0.03)


def test_a_node_fits_a_group_by_its_ties_to_it_and_by_those_that_it_lacks(soft):
    evidence, beliefs, owners = soft
    _, odds, crowding, _ = evidence._rates(beliefs, owners)
    for t, found in enumerate(evidence.fits(beliefs, owners)):
        degree, (friendly, hostile) = evidence._degrees[t], evidence._parts[t]
        gain = (odds[0] * friendly + odds[1] * hostile).toarray()
        gain -= crowding[t] * np.outer(degree, degree) * (1 - np.eye(24))
        assert found == approx(gain @ beliefs[t] @ (owners[t][:, None] == owners[t]))


def test_two_strands_are_apart_by_what_joining_them_would_lose(soft):
    evidence, beliefs, owners = soft
    hard = [np.eye(3)[own.argmax(axis=1)] for own in beliefs]
    _, odds, crowding, _ = evidence._rates(hard, owners)
    degree, (friendly, hostile) = evidence._degrees[1], evidence._parts[1]
    gain = odds[0] * friendly + odds[1] * hostile - crowding[1] * np.outer(degree, degree)
    assert evidence.apartness(beliefs, owners)[1] == approx(-hard[1].T @ gain @ hard[1])


def test_a_bisection_is_given_the_ties_and_the_room_of_its_periods(soft, monkeypatch):
    evidence, beliefs, owners = soft
    asked, cost = [], np.log(20 * 1 * 3)

    def answer(*given):
        asked.append(given)
        return cost + np.array([-0.1, 0.1, -5]), np.full(24, 0.9)

    monkeypatch.setattr(_sparse_evidence, "bisected", answer)
    (division,) = evidence.divisions(beliefs, owners)
    (couplings, strand, weights, absent, _), (_, odds, crowding, _) = (
        asked[0],
        evidence._rates(beliefs, owners),
    )
    assert division.strand == 1 and division.leaving == approx(np.where(strand == 1, 0.9, 0.5))
    gain = sum(odds[0] * friendly + odds[1] * hostile for friendly, hostile in evidence._parts)
    inside = strand[:, None] == strand
    assert (couplings + couplings.T).toarray() == approx(gain.toarray() * inside)
    lost = sum(c * np.bincount(strand, own) ** 2 for c, own in zip(crowding, evidence._degrees))
    assert absent * np.bincount(strand, weights) ** 2 == approx(lost)


@pytest.mark.parametrize(
    "periods, telling, wanted",
    [(9, None, [(0, 9), (6, 9), (0, 3), (3, 6)]), (9, (0, 3), [(0, 9), (6, 9), (0, 3)])]
    + [(9, (0, 9), [(0, 9)]), (2, None, [(0, 2)])],
)
def test_the_first_groups_come_from_all_the_periods_or_else_from_a_third(periods, telling, wanted):
    evidence, tried = evidence_of(SparseEvidence, exact(*["aabbc"] * periods)), []

    def pooled(places, k):
        tried.append((places.start, places.stop))
        contest = SimpleNamespace(foretells=tried[-1] == telling != (0, 9))
        return SimpleNamespace(
            kind="factions" if tried[-1] == telling or len(places) < periods else None,
            study=SimpleNamespace(contest=contest),
            labels=np.array([0, 0, 1, 1, 2]),
            main_groups=[0, 1, 2],
        )

    evidence._pooled_groups = pooled
    starts = list(evidence.starts(None))
    assert tried == wanted and [own[0].shape for own in starts] == [(5, 2)] * bool(telling)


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


@pytest.fixture
def table():
    """Three members vote yes and three no. One is away for half of the votes."""
    votes = np.repeat([[1] * 8, [-1] * 8], 3, axis=0)
    votes[0, 0], votes[5, :4] = -1, 0
    return evidence_of(TableEvidence, [two_mode(votes), two_mode(votes[:, 4:6])] * 2)


def test_turnout_weighs_a_member_and_the_mean_table(table):
    assert table._weights[0] == approx([1, 1, 1, 1, 1, 0.5])
    assert table._presence([0, 1]) == approx([1, 1, 1, 1, 1, 0.75])
    first, second = table._tables[:2]
    mean = table._mean_table([0, 1], np.array([0, 1, 5]))
    assert mean[0, 1] == approx((first[0, 1] + second[0, 1]) / 2)
    assert mean[0, 2] == approx((first[0, 5] / 2 + second[0, 5]) / 1.5)


def test_a_profile_is_the_mean_tie_to_each_group_less_its_mean():
    graphs = [signed((u, v, s, 4 * (1 + u)) for u, v, s in exact("aaabb")[0].edges(data="sign"))]
    evidence = evidence_of(TableEvidence, graphs)
    _, profiles = evidence._profiles(0, np.eye(3)[[0, 0, 0, 1, 1]], np.arange(3))
    own = (1 / 4 + 1 / 4 + 0.1 * 1 / 4) / 2.1, (1 + 0.1 * 1) / 1.1
    assert profiles[0] == approx(np.array([1, -1, 0]) * (own[0] + 1 / 4) / 2)
    assert profiles[4] == approx(np.array([-1, 1, 0]) * (own[1] + 2 / 4) / 2)


def test_the_usual_scatter_is_the_variance_around_the_centres(table):
    beliefs, owners, asked = [np.eye(2)[[0, 0, 0, 1, 1, 1]]] * 4, np.tile([0, 1], (4, 1)), []
    table._fit = lambda t, members, profiles, usual: asked.append((profiles, usual)) or members
    table.fits(beliefs, owners)
    squares = 0
    for (profiles, _), weights in zip(asked, table._weights):
        for part in (slice(3), slice(3, 6)):
            centre = np.average(profiles[part], 0, weights[part])
            squares += weights[part] @ ((profiles[part] - centre) ** 2).sum(axis=1)
    assert asked[0][1] == approx(squares / np.sum(table._weights))


def test_two_groups_are_apart_if_they_have_half_of_the_usual_contrast():
    evidence = evidence_of(TableEvidence, exact("aaabb"))
    members = np.eye(2)[[0, 0, 0, 1, 1]]
    assert evidence._contrast(evidence._tables[0], members)[0, 1] == 2
    for usual, odds in ((1, 4), (3.2, 1), (8, -2), (0, -4)):
        evidence._usual_contrast = usual
        assert evidence.apartness([members], None)[0, 0, 1] == approx(odds)


def test_a_member_who_hardly_votes_keeps_the_group_that_it_had(table):
    latest = np.eye(2)[[0, 0, 1, 1, 1, 0]]
    assert table._followed(0, latest).argmax(axis=1).tolist() == [0, 0, 0, 1, 1, 0]
    latest[5] = 0
    assert table._followed(0, latest).argmax(axis=1).tolist() == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    "counts, wanted",
    [([2, 5, 3, 3, 3], [12, 0]), ([4, 2, 6, 5], [0, 4]), ([0, 3, 0], [0]), ([0, 3, 4], [4])],
)
def test_the_median_stretch_sets_the_scale(counts, wanted):
    evidence = evidence_of(TableEvidence, exact(*["ab"] * 4 * len(counts)))

    def grouped(places, k):
        count = counts[places[0] // 4] if len(places) == 4 else 2
        return None, SimpleNamespace(kind="factions" if count else None, main_groups=range(count))

    evidence._grouped, evidence._spread_from = grouped, lambda places, *_: places[0]
    assert list(evidence.starts(None)) == wanted


def test_a_stretch_is_shortened_until_most_of_its_nodes_are_there(monkeypatch):
    periods = ["a" + " " * 4 * (t // 2) + "aabb" for t in range(8)]
    evidence = evidence_of(TableEvidence, exact(*periods))

    def study(network, seed):
        return SimpleNamespace(grouping=lambda k: network)

    monkeypatch.setattr(_table_evidence, "Study", study)
    evidence._unit = 3
    _, network = evidence._grouped(np.arange(8), None)
    assert sorted(network.nodes) == [0, 5, 6, 7, 8] and set(network.ties.positive.data) == {3}


@pytest.mark.parametrize(
    "periods, wanted",
    [
        (["aaaaaaaa"] * 4 + ["aaaaabbb"] * 4, True),
        (["aaaaaaaa"] * 4 + ["aaaaaabb"] * 4, False),  # two are switchers
        (["aaaaabbb"] * 8, False),  # only a finer scale
        (["aaaaaaaa"] * 8, False),
    ],
)
def test_a_strand_divides_if_a_part_of_it_comes_or_goes(periods, wanted):
    evidence = evidence_of(TableEvidence, exact(*periods))
    evidence._usual_contrast = 2
    found = evidence.divisions([np.ones((8, 1))] * 8, None)
    assert len(found) == wanted
    for division in found:
        assert abs(division.leaving - division.leaving[0]).tolist() == [0] * 5 + [1] * 3
        assert division.periods[0] >= 4


def fit_of(beliefs, evidence=None):
    return _tracking._Fit(series_of(exact(*["ab"] * len(beliefs))), evidence, beliefs, silent)


def test_a_fit_settles_at_the_rate_that_its_own_draws_give():
    fits = [np.array([[0, -50.0], [-50, 0]])] * 9 + [np.array([[0, -50.0], [0, -50]])]
    rounds = []
    evidence = SimpleNamespace(fits=lambda beliefs, _: rounds.append(beliefs[0][0, 0]) or fits)
    fit = fit_of([np.full((2, 2), 0.5)] * 10, evidence)
    fit.settle()
    assert rounds[:3] == approx([0.5, 0.85, 0.955]) and len(rounds) == 9
    unseen = 17 * fit.rate / 2  # the draws that happen to give a node its old group
    assert fit.rate == approx((1 + unseen + 1) / (18 + 100), rel=0.01)


def test_strands_are_joined_while_they_are_not_apart_and_spare_ones_dropped():
    gains = np.full((4, 3, 3), 50.0)
    gains[2:, 1, 0], gains[:, 2, 1] = -50, -50
    evidence = SimpleNamespace(apartness=lambda *_: gains)
    fit = fit_of([np.array([[0.6, 0.3, 0.1], [0.3, 0.4, 0.3]])] * 4, evidence)
    fit._join()
    assert fit.owners.tolist() == [[0, 1, 1]] * 2 + [[0, 0, 2]] * 2
    assert fit._spare() == 2
    assert cost_of_change(5, 2) == approx(np.log(200))


def test_a_division_shares_out_a_strand_and_parts_it_in_its_own_periods():
    fit = fit_of([np.array([[0.2, 0.8], [0.5, 0.5]])] * 2)
    fit.settle = lambda: None
    fit.divide([Division(1, np.array([0.25, 1]), range(1, 2))])
    assert fit.beliefs[0] == approx(np.array([[0.2, 0.6, 0.2], [0.5, 0, 0.5]]))
    assert fit.owners.tolist() == [[0, 1, 1], [0, 1, 2]]
