"""Groups followed through time, against what was planted and against plain enumeration."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.special import logsumexp

import nx_signed as nxs
from nx_signed.timeline._bisection import bisected
from nx_signed.timeline._chains import best_path, smoothed
from tests.effort import examples, slow
from tests.graphs import awkward_graphs, signed
from tests.series import (
    UN_STEADY,
    UN_SWITCHES,
    council,
    court,
    found_and_false,
    labels_of,
    planted,
    scores,
)


def tracked(graphs, k=None):
    return nxs.track_communities(graphs, k, seed=0)


def exact(*periods):
    """Complete graphs that fit the groups of each period, given as one letter for each node."""
    pairs = (
        itertools.combinations([p for p in enumerate(own) if p[1] != " "], 2) for own in periods
    )
    return [signed((u, v, 1 if a == b else -1) for (u, a), (v, b) in own) for own in pairs]


@given(st.integers(0, 1000))
def test_the_chain_sums_over_all_paths(seed):
    rng = np.random.default_rng(seed)
    fits, shares = rng.normal(size=(4, 1, 3)), rng.dirichlet([2] * 3, 4)
    nodes = [np.zeros(size, int) for size in (1, 1, 0, 1)]  # it is silent in the third period
    found, draws = smoothed(
        nodes, [fit[: len(own)] for fit, own in zip(fits, nodes)], shares, 0.2, 1
    )
    joint, drawn = np.zeros((3, 3, 3)), 0
    for path, fresh in itertools.product(np.ndindex(3, 3, 3), np.ndindex(2, 2)):
        chance = shares[0, path[0]] * np.exp(fits[[0, 1, 3], 0, path].sum())
        for step, (t, stay) in enumerate([(1, 0.8), (3, 0.64)]):
            kept = stay * (path[step] == path[step + 1])
            chance *= (1 - stay) * shares[t, path[step + 1]] if fresh[step] else kept
        joint[path], drawn = joint[path] + chance, drawn + chance * sum(fresh)
    wanted = [joint.sum(axis=others) / joint.sum() for others in ((1, 2), (0, 2), (0, 1))]
    assert np.allclose(np.vstack(found), wanted) and np.isclose(draws, drawn / joint.sum())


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


def test_periods_too_faint_alone_are_solved_together():
    series = planted(1001, degree=6, flip=0.2)
    timeline = tracked(series.graphs)
    match, found, false = scores(series, timeline)
    assert match > 0.97 and found >= 0.5 and false < 0.15 and not timeline.events
    right = [
        (sure, labels_of(groups)[node] == labels_of(groups)[sure_one])
        for groups, chances, truth in zip(
            timeline.communities.values(), timeline.confidence.values(), series.truth
        )
        for node, sure in chances.items()
        for sure_one in [max(np.flatnonzero(truth == truth[node]), key=chances.get)]
    ]
    stated, hit = np.array([own for own in right if own[0] < 0.95]).T
    assert abs(stated.mean() - hit.mean()) < 0.12


@pytest.mark.parametrize("split", [slow(2), slow(6), 9])
@pytest.mark.parametrize("backwards", [False, slow(True)])
def test_half_a_group_splits_off_or_merges(split, backwards):
    series = planted(1002, split=split, switchers=0)
    timeline = tracked(series.graphs[:: -1 if backwards else 1])
    (event,) = timeline.events
    assert event[:2] == (("merge", 12 - split) if backwards else ("split", split))
    parts = event.before if backwards else event.after
    assert all(20 <= len(timeline.communities[0 if backwards else 11][g]) <= 30 for g in parts)
    assert len(timeline.switches) <= 2


def test_a_party_splits_and_members_switch():
    series = council(1000, split=6)
    timeline = tracked(series.graphs)
    assert scores(series, timeline) == (1, 1, 0) and [e[:2] for e in timeline.events] == [
        ("split", 6)
    ]
    wanted = nxs.agreement_graph(series.graphs[3], method="share")
    assert np.allclose(nx.to_numpy_array(timeline.graphs[3], range(60)), nx.to_numpy_array(wanted))


def test_a_breakaway_that_first_resembles_another_party_is_still_a_split():
    timeline = tracked(council(510, bills=25, loyalty=0.8, split=6).graphs)
    assert [event.kind for event in timeline.events] == ["split"] and len(timeline.switches) == 3


@pytest.mark.parametrize("tie", [lambda B: B, nxs.agreement_graph])
def test_steady_judges_never_switch(tie):
    series = court(1000)
    assert scores(series, tracked(list(map(tie, series.graphs)))) == (1, 0, 0)


@pytest.mark.parametrize(
    "graphs",
    [planted(1000, flip=0.5, size=20, periods=5).graphs, council(1000, loyalty=0.5).graphs],
)
def test_coin_flips_have_no_switch_and_no_event(graphs):
    with pytest.warns(nxs.SignedGraphWarning, match="no groups beyond chance"):
        timeline = tracked(graphs)
    assert not timeline.switches and not timeline.events and len(timeline.communities[0]) == 1


def test_ties_that_merely_last_are_no_evidence_of_a_split():
    series = planted(1003, flip=0.1, degree=14, switchers=0, kept=1.0)
    timeline = tracked(series.graphs)
    assert not timeline.events and not timeline.switches and len(timeline.communities[0]) == 4


def test_coming_going_and_silence_are_no_switches():
    whole, some = "aaaaaaabbbbbb      ", " aaaaaa bbbbb      "
    timeline = tracked(exact(whole, some, *["aaaaaaabbbbbbcccccc"] * 5, "       bbbbbbcccccc"))
    a, b, c = (labels_of(timeline.communities[3])[node] for node in (0, 7, 13))
    assert timeline.events == [("birth", 2, (), (c,)), ("end", 7, (a,), ())]
    assert not timeline.switches and timeline.communities[0][b] == set(range(7, 13))


def test_those_who_move_with_most_of_their_group_are_no_switchers():
    timeline = tracked(exact(*["aaaaaaaabbbbbbbccccccc"] * 4, *["aaaaaaaaaaaabbbacccccc"] * 4))
    assert [own[:2] for own in timeline.switches] == [(15, 4)]
    assert sorted(event[:2] for event in timeline.events) == [("merge", 4), ("split", 4)]


def test_a_thin_period_is_carried_through(caplog):
    caplog.set_level("INFO", "nx_signed")
    graphs = dict(enumerate(council(1001, switchers=0).graphs))
    graphs[10] = council(5, parties=2, size=30, bills=2).graphs[0]
    timeline = tracked(graphs)
    assert timeline.communities[10] == timeline.communities[9] and "through 10" in caplog.text


def test_told_the_number_of_groups():
    series = planted(1004, size=30, periods=6, switchers=3)
    assert [len(tracked(series.graphs, k).communities[5]) for k in (1, 4)] == [1, 4]


@examples(25)
@pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
@given(st.lists(awkward_graphs(most=7), min_size=1, max_size=3), st.sampled_from([None, 2]))
def test_any_series_is_partitioned_and_left_unchanged(graphs, k):
    before = [repr([G.nodes.data(), G.edges.data()]) for G in graphs]
    timeline = tracked(graphs, k if len(set().union(*graphs)) > 1 else None)
    for G, groups, sure in zip(graphs, timeline.communities.values(), timeline.confidence.values()):
        assert set(labels_of(groups)) == set(G) == set(sure) and sum(
            map(len, groups.values())
        ) == len(G)
        assert all(0 <= chance <= 1 for chance in sure.values())
    assert before == [repr([G.nodes.data(), G.edges.data()]) for G in graphs]


@pytest.mark.parametrize("given", [nx.Graph([(0, 1)]), [], {2020: nx.Graph([(0, 1)])}])
def test_what_is_no_series_is_refused(given):
    with pytest.raises(ValueError, match="a graph for each period|in period 2020, no edge has"):
        tracked(given)


def test_the_senate_s_two_switchers(real_data):
    years = nxs.snapshots(nxs.read_graph(real_data / "senate_1997_2020.csv.gz", time="date"))
    found = [(own.node.split(",")[0], own.period) for own in tracked(years).switches]
    assert found == [("Jeffords", 2001), ("Specter", 2009)]


def test_the_united_nations(real_data):
    years = nxs.snapshots(nxs.read_graph(real_data / "un_1946_2019.csv.gz", time="year"))
    found, false = found_and_false(tracked(years), UN_SWITCHES, set(UN_STEADY), 2)
    assert found >= 9 and false <= 2
