"""The parts of the tracker and of its picture, each against its plain definition."""

from itertools import product

import numpy as np
import pytest
from scipy import sparse
from scipy.special import logsumexp
from scipy.stats import multivariate_t

from nx_signed._core.network import Edges
from nx_signed.drawing._lanes import Lanes
from nx_signed.drawing._report.story import _Teller
from nx_signed.timeline import Event, _table_evidence
from nx_signed.timeline._bisection import bisected
from nx_signed.timeline._evidence import windows
from nx_signed.timeline._film import strongest
from nx_signed.timeline._history import History
from nx_signed.timeline._tracking import Tracks, _Fit
from tests.series import council
from tests.timeline.test_showing import village
from tests.timeline.test_tracking import tracked


@pytest.fixture(scope="module")
def timeline():
    return tracked(village())


def test_windows_of_each_length_overlap_by_half():
    assert [(own.start, own.stop) for own in windows(6)] == [
        *[(0, 2), (1, 3), (2, 4), (3, 5), (4, 6)],
        *[(0, 3), (2, 5), (3, 6)],
        *[(0, 4), (2, 6)],
        (0, 6),
    ]


def test_the_odds_of_two_parts_are_exact_on_a_tree():
    ties = {(0, 1): 1.5, (1, 2): -2.0, (1, 3): 0.7, (3, 4): -0.4}
    couplings = sparse.coo_array((list(ties.values()), tuple(zip(*ties))), (5, 5))
    odds = bisected(couplings, np.zeros(5, int), np.ones(5), np.zeros(1), np.random.default_rng(0))
    cuts = [
        -sum(value for (u, v), value in ties.items() if sides[u] != sides[v])
        for sides in product((0, 1), repeat=5)
    ]
    assert odds[0][0] == pytest.approx(logsumexp(cuts) - 5 * np.log(2), abs=1e-3)


def test_absent_ties_part_two_cliques_that_have_a_few_ties_between():
    side = np.arange(16) // 8
    tied = np.triu((side[:, None] == side) | np.eye(16, k=8, dtype=bool), 1)
    odds, second = bisected(
        sparse.coo_array(2.0 * tied), 0 * side, np.ones(16), np.ones(1), np.random.default_rng(1)
    )
    assert (second.round() == side).all() or (second.round() != side).all()
    # The one cut has 64 pairs apart, of which 8 are tied. A mean field misses a quarter per node.
    assert odds[0] == pytest.approx(64 - 16 - np.log(2**16) - 16 / 4, abs=0.1)


def test_a_profile_is_judged_by_students_t():
    series = tracked(council(0, periods=2, switchers=0).graphs)._series
    evidence, rng = _table_evidence.TableEvidence(series, None), np.random.default_rng(0)
    group = np.arange(60) // 20
    profiles = rng.normal(size=(60, 3)) + 3 * np.eye(3)[group]
    centres = np.array([profiles[group == own].mean(axis=0) for own in range(3)])
    left = profiles - centres[group]
    shape = (left.T @ left + 10 * 0.5 * np.eye(3)) / (57 + 10)
    # Real profiles add up to 0, and so have one dimension fewer than these.
    wanted = [multivariate_t(centre, shape, df=10).logpdf(profiles) for centre in centres]
    gaps = evidence._fit(0, np.eye(3)[group], profiles, 0.5) - np.transpose(wanted) * 12 / 13
    assert np.ptp(gaps) < 1e-9


def test_a_dropped_strand_leaves_its_nodes_to_the_one_that_it_was_joined_with(timeline):
    fit = _Fit(timeline._series, None, [np.array([[0.1, 0.2, 0.7]])], None)
    fit.owners = np.array([[0, 1, 1]])
    fit._drop(2)
    assert np.allclose(fit.beliefs[0], [[0.1, 0.9]]) and fit.owners.tolist() == [[0, 1]]


def test_a_switch_is_as_sure_as_both_its_sides(timeline):
    beliefs = [np.repeat([[1.0, 0], [0, 1.0]], [10, 6], axis=0) for _ in range(8)]
    for period, chance in enumerate([0.1, 0.2, 0.3, 0.6, 0.7, 0.8, 0.7, 0.6]):
        beliefs[period][0] = 1 - chance, chance
    (switch,) = History(timeline._series, Tracks(beliefs, np.tile([0, 1], (8, 1)), None)).switches
    assert switch[1:] == (2003, 0, 1, pytest.approx(0.9 + 0.8 - 1))


def test_bands_are_as_thick_as_their_groups_and_ribbons_join_their_facing_edges(timeline):
    lanes = Lanes(timeline)
    bands, ribbons = lanes.bands(), lanes.flows()
    for place, groups in enumerate(timeline.communities.values()):
        for group, members in groups.items():
            band = bands[lanes.lane_of[group]]
            assert band.bottom[2 * place] - band.top[2 * place] == pytest.approx(len(members))
    assert all(one.bottom.max() < other.top.min() for one, other in zip(bands, bands[1:]))
    assert bands[0].top.min() > 0 and bands[-1].bottom.max() < lanes.height
    for ribbon, (place, before, after, count) in zip(ribbons, [(5, 0, 2, 4), (3, 1, 0, 1)]):
        source, target = (bands[lanes.lane_of[group]] for group in (before, after))
        near, far = ("bottom", "top") if source.top[0] < target.top[0] else ("top", "bottom")
        assert getattr(ribbon, near)[0] == pytest.approx(getattr(source, near)[2 * place - 1])
        assert getattr(ribbon, far)[-1] == pytest.approx(getattr(target, far)[2 * place])
        assert np.allclose(ribbon.bottom - ribbon.top, count)
        assert (ribbon.x[0], ribbon.x[-1]) == (place - 1, place)
    (label,), target = lanes.switchers(1.0, 0.01), bands[lanes.lane_of[0]]
    assert label.x == pytest.approx(3.1)
    assert min(abs(label.y - edge[6]) for edge in (target.top, target.bottom)) == pytest.approx(0.7)
    assert not target.top[6] < label.y < target.bottom[6]


@pytest.mark.parametrize(
    "kind, before, after, wanted",
    [
        ("split", (0,), (0, 1), "B split from A"),
        ("split", (0,), (1,), "B was what remained of A"),
        ("split", (0,), (1, 2), "A became B+C"),
        ("merge", (0, 1), (0,), "B merged into A"),
        ("merge", (0, 1), (2,), "A+B became C"),
        ("birth", (), (2,), "C appeared"),
        ("end", (1,), (), "B was gone"),
    ],
)
def test_each_event_has_its_sentence(kind, before, after, wanted, timeline):
    story = _Teller(timeline)
    story._names = lambda groups: "+".join("ABC"[group] for group in groups)
    assert story._event(Event(kind, 2005, before, after)) == f"{wanted} in 2005."


@pytest.mark.parametrize("count", [1, 3])
def test_a_dense_period_keeps_the_strongest_ties_of_each_node_and_sign(count):
    tails, heads = np.triu_indices(12, 1)
    values = np.random.default_rng(0).normal(size=len(tails))
    expected = set()
    for node in range(12):
        for sign in (1, -1):
            own = np.flatnonzero(((tails == node) | (heads == node)) & (sign * values > 0))
            expected.update(sorted(own, key=lambda tie: -abs(values[tie]))[:count])
    kept = strongest(Edges(list(range(12)), tails, heads, values), count)
    assert set(np.flatnonzero(kept)) == expected
