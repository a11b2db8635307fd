"""Groups followed through time, against what was planted and against plain enumeration."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

import nx_signed as nxs
from tests.effort import examples, slow
from tests.graphs import awkward_graphs, signed
from tests.opinions import two_mode
from tests.series import (
    UN_STEADY,
    UN_SWITCHES,
    Settings,
    any_settings,
    council,
    court,
    found_and_false,
    judged,
    labels_of,
    planted,
    scores,
    simulate,
)


def tracked(graphs, k=None):
    return nxs.track_communities(graphs, k, seed=0)


def exact(*periods):
    """Complete graphs that fit the groups of each period, given as one letter for each node."""
    pairs = (
        itertools.combinations([p for p in enumerate(own) if p[1] != " "], 2) for own in periods
    )
    return [signed((u, v, 1 if a == b else -1) for (u, a), (v, b) in own) for own in pairs]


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


def test_a_thin_period_does_not_upset_the_groups():
    graphs = dict(enumerate(council(1001, switchers=0).graphs))
    graphs[10] = council(5, parties=2, size=30, bills=2).graphs[0]
    timeline = tracked(graphs)
    assert timeline.communities[10] == timeline.communities[9]


@pytest.mark.parametrize(
    "settings",
    [
        Settings(True, (6, 6), 36, (1, 1), 1),
        Settings(True, (5, 4), 20, (1, 3)),
        Settings(True, (10, 8, 7), 24, (2, 5), 2),
        Settings(True, (8, 6), 30, (5, 9), 1, unanimous=0.7),
        slow(Settings(False, (15, 15), 120, (5, 5))),
        slow(Settings(False, (6, 4), 150, (1, 2), stray=0.04)),
    ],
)
def test_few_votes_or_ties_in_each_period_give_the_groups_and_few_false_switches(settings):
    found = []
    for seed in range(8):
        series = simulate(seed, settings)
        timeline = tracked(series.graphs)
        match, real, count = judged(series, timeline)
        found.append((match, sum(~real) + len(timeline.events), count))
    match, false, count = np.mean(found, axis=0)
    assert match > 0.9 and false <= 0.5 and count >= 0.7 * settings.switchers


@pytest.mark.slow
def test_nine_in_ten_sure_switches_are_true():
    verdicts = []
    for seed in range(80):
        if (settings := any_settings(seed)).periods <= 40:
            timeline = tracked((series := simulate(seed, settings)).graphs)
            real = judged(series, timeline)[1]
            verdicts += [ok for ok, own in zip(real, timeline.switches) if own.confidence > 0.9]
    assert len(verdicts) > 20 and np.mean(verdicts) >= 0.9


def test_the_length_of_a_period_does_not_change_the_story():
    series = simulate(3, Settings(True, (8, 7), 48, (2, 2), 1))
    for length in (1, 4, 12):
        pooled = [nx.compose_all(series.graphs[t : t + length]) for t in range(0, 48, length)]
        assert [own.node for own in tracked(pooled).switches] == list(series.switches)


def test_those_who_follow_no_group_do_not_switch():
    series = simulate(1, Settings(False, (20, 20), 12, (300, 300), bystanders=8))
    assert not [own for own in tracked(series.graphs).switches if own.confidence > 0.9]


def test_one_node_s_new_friends_do_not_take_its_group_with_it():
    before = nx.disjoint_union(nx.complete_graph(20), nx.complete_graph(8))
    after = nx.compose(before, nx.star_graph([27, *range(20)]))
    after.remove_edges_from((27, v) for v in range(20, 26))
    before, after = (
        signed([*((u, v, 1) for u, v in G.edges), (0, 20, -1)]) for G in (before, after)
    )
    timeline = tracked([before] * 6 + [after] * 6)
    assert [own[:2] for own in timeline.switches] == [(27, 6)] and not timeline.events


def test_a_search_may_begin_from_the_groups_of_the_period_before():
    G = signed((u, v, 1) for u, v in nx.cycle_graph(12).edges)  # any three arcs are as good
    for turn in range(4):
        arcs = [{(v + turn) % 12 for v in range(first, first + 4)} for first in (0, 4, 8)]
        found = nxs.signed_communities(G, start=[*arcs, {"gone"}], seed=0)
        assert sorted(map(sorted, found)) == sorted(map(sorted, arcs))
    tribes = nxs.highland_tribes_graph()
    start = dict(tribes.nodes("faction")) | {"Gavev": None, "Ove": tribes.nodes["Gama"]["faction"]}
    for method in ("auto", "spinglass", "louvain"):
        found = nxs.signed_communities(tribes, start=start, method=method, seed=0)
        assert found == nxs.signed_communities(tribes, seed=0)
    for cause, more in (("leave out k", {"k": 2}), ("no node", {"start": {"x": 1}})):
        with pytest.raises(ValueError, match=cause):
            nxs.signed_communities(tribes, **{"start": start} | more)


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


def test_the_states_are_grouped_as_each_period_plainly_says(real_data):
    G = nxs.read_graph(real_data / "cow_1946_1999.csv.gz", time="year", directed=True)
    timeline, inside = tracked(years := nxs.snapshots(G)), 0
    for year in range(1955, 1986):
        group = labels_of(timeline.communities[year])
        inside += sum(s < 0 and group[u] == group[v] for u, v, s in years[year].edges(data="sign"))
        assert group["GBR"] != group["RUS"]
    assert inside < 900


def test_the_united_nations(real_data):
    years = nxs.snapshots(nxs.read_graph(real_data / "un_1946_2019.csv.gz", time="year"))
    found, false = found_and_false(tracked(years), UN_SWITCHES, set(UN_STEADY), 2)
    assert found >= 9 and false <= 2


def test_a_small_series_runs_on_one_thread_of_blas_and_gives_the_others_back(monkeypatch):
    def threads():
        return {own["num_threads"] for own in threadpool_info() if own["user_api"] == "blas"}

    def watched(*args, eigh=np.linalg.eigh, **options):
        seen.update(threads())
        return eigh(*args, **options)

    seen, G = set(), nxs.signed_sbm([10, 10], 1, seed=0)
    monkeypatch.setattr(np.linalg, "eigh", watched)
    with threadpool_limits(2, "blas"):
        before = threads()
        if not before:
            pytest.skip("this BLAS has no control of its threads")
        nxs.write_report(nxs.track_communities([G, G], seed=0))
        assert seen == {1} and threads() == before


def sittings(tables):
    """A graph of votes for each table, with items of its own."""
    return [
        nx.relabel_nodes(B, {v: f"{period}/{v}" for v, mode in B.nodes("bipartite") if mode})
        for period, B in enumerate(map(two_mode, tables))
    ]


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_moods_that_last_a_period_make_no_switch_and_no_faction(seed):
    """Two parties on a line. Each member leans anew in each period, and all 150 votes show it."""
    rng = np.random.default_rng(seed)
    places = np.repeat([1.0, -1.0], 12) + rng.normal(0, 0.3, 24)

    def votes():
        leaning = places[:, None] + rng.normal(0, 0.25, (24, 1))
        support = leaning - rng.normal(0, 0.7, 150) + rng.normal(0, 0.3, (24, 150))
        return np.sign(support).astype(int) * rng.choice([-1, 1], 150)

    timeline = tracked(sittings(votes() for _ in range(6)))
    assert {len(groups) for groups in timeline.communities.values()} == {2}
    assert not timeline.switches and not timeline.events


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_twenty_votes_on_one_matter_make_no_faction_of_those_who_strayed(seed):
    rng = np.random.default_rng(seed)

    def votes():
        lines = np.outer(np.repeat([1, -1], 8), rng.choice([-1, 1], 10))
        return np.repeat(np.where(rng.random(lines.shape) < 0.15, -lines, lines), 20, axis=1)

    timeline = tracked(sittings(votes() for _ in range(6)))
    assert {len(groups) for groups in timeline.communities.values()} == {2}
    assert not timeline.switches and not timeline.events


def test_a_node_that_follows_no_group_is_shown_in_one_with_little_confidence():
    series = simulate(0, Settings(False, (12, 12), 20, (150, 150), stray=0.05, bystanders=2))
    last = list(tracked(series.graphs).confidence.values())[-1]
    assert all(0.5 <= last[node] < 0.8 for node in (24, 25))
    assert all(0.95 < last[node] <= 1 for node in range(24))


@pytest.mark.parametrize("periods", [7, iter([nx.Graph()]), {nx.Graph()}])
def test_periods_come_in_a_dict_or_a_list(periods):
    with pytest.raises(ValueError, match="a dict or a list with a graph for each period"):
        tracked(periods)
