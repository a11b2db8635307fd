"""Events, names, periods and frames, from groups that are written out as letters."""

from datetime import date
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import nx_signed as nxs
from nx_signed.timeline._history import History
from nx_signed.timeline._timeline import polarisation
from nx_signed.timeline._tracking import Tracks
from tests.graphs import signed
from tests.opinions import two_mode
from tests.timeline.test_evidence import series_of
from tests.timeline.test_tracking import exact


def history_of(*periods, graphs=None, sure=lambda period, node: 1):
    series = series_of(graphs or exact(*periods))
    beliefs = [
        np.array([np.eye(4)[ord(own[v]) - 97] * sure(t, v) for v in series.network(t).nodes])
        for t, own in enumerate(periods)
    ]
    owners, unclear = np.tile(range(4), (len(periods), 1)), np.zeros(len(series.nodes), bool)
    return History(series, Tracks(np.vstack(beliefs), owners, None, unclear))


def dynamic_gexf(graphs, tmp_path, **options):
    """The root of the file that Gephi gets."""
    nxs.write_gexf(nxs.track_communities(graphs, 2, seed=0, **options), tmp_path / "all.gexf")
    return ElementTree.parse(tmp_path / "all.gexf").getroot()


def test_a_switch_is_as_sure_as_both_its_sides_and_more_likely_than_not():
    periods = ["aaaaabbb"] * 3 + ["aaabbbbb"] * 3
    chances = {3: [0.9, 0.8, 0.7, 0.6, 0.8, 0.7], 4: [0.7] * 6}
    history = history_of(*periods, sure=lambda t, v: chances.get(v, [1] * 6)[t])
    assert history.switches == [(3, 3, 0, 1, approx(0.9 + 0.8 - 1))]


@pytest.mark.parametrize(
    "periods, events, switchers",
    [
        (["aaaaaaa", "aaaabbb"], [("split", 1, (0,), (0, 1))], []),
        (["aaaaaaaa", "aaaabbb ", "aaaabbbb"], [("split", 1, (0,), (0, 1))], []),
        (["aaaaaaaa", "aaaabbba", "aaaabbbb"], [("split", 1, (0,), (0, 1))], [7]),
        (["aaaabbb", "aaaaaaa"], [("merge", 1, (0, 1), (0,))], []),
        (["aaaabbbb", "aaaabbba", "aaaaaaaa"], [("merge", 2, (0, 1), (0,))], [7]),
        (["aaaabbbcc", "aaaaaaaac"], [("merge", 1, (0, 1), (0,))], [7]),
        (["aaaabbbcc", "aaaaaacca"], [("merge", 1, (0, 1), (0,))], [6, 8]),
        (["aaaa    ", "aaabbbbb"], [], [3]),  # four nodes may lack a group by chance
        (["aaaa    "] * 3 + ["aaabbbbb"], [("birth", 3, (), (1,))], [3]),
        (["aaabbbb"] + ["aaaa   "] * 3, [("end", 1, (0,), ())], [3]),
        (["aaaaaa", "bbbccc"], [("split", 1, (0,), (1, 2))], []),
        (["aaabbb", "cccccc"], [("merge", 1, (0, 1), (2,))], []),
        (["aaaaabb", "aaaaaab", "aaaaabb"], [], [5, 5]),
    ],
)
def test_events_carry_their_nodes_and_the_others_switch(periods, events, switchers):
    history = history_of(*periods)
    assert sorted(history.events) == sorted(events)
    assert [own.node for own in history.switches] == switchers


def test_what_remains_when_most_of_a_group_goes_over_is_a_new_group():
    assert history_of("aaaaaabbbbb", "aaaaaaaaabb").labels[1].max() == 2
    assert history_of("aaaaaabbb", "aaaaaaaab").labels[1].max() == 1  # two are only switchers


def test_notable_switches_are_sure_and_lasting():
    periods = ["aaaaaabbb", "aaaaabbbb", "aaabbbbbb", "aaabbbbbb"]
    history = history_of(*periods, sure=lambda t, v: 0.9 if v == 3 else 1)
    assert [own.node for own in history.switches] == [5, 3, 4]
    assert [own.node for own in history.notable] == [4, 5, 3]
    assert history.flows == {(1, 0, 1): 1, (2, 0, 1): 2}
    assert history_of("aaab", "aabb", "aabb").usual_groups.tolist() == [0, 0, 1, 1]


def test_groups_are_hostile_by_the_ties_between_them():
    for weight, wanted in ((3, True), (1, False)):
        G = signed([(0, 1, 1, 9), (2, 3, 1, 9), (0, 2, 1, 2), (1, 3, -1, weight)])
        assert history_of("aabb", graphs=[G]).are_hostile == wanted


def test_polarisation_is_half_the_gap_between_the_mean_ties():
    ties = [(0, 1, 1, 4), (2, 3, -1, 1), (0, 2, -1, 2), (1, 3, 1, 1)]
    labels = [np.array([0, 0, 1, 1])]
    found, chance = polarisation(series_of([signed([*ties, (0, 3, -1, 2)])]), labels)[0]
    assert found == approx((3 / 8 + 1 / 4) / 2) and chance == found
    sparse = series_of([signed(ties + [(4, 5, 1, 1), (6, 7, 1, 1)])])
    found, _ = polarisation(sparse, [np.array([0, 0, 1, 1, 0, 0, 1, 1])])[0]
    assert found == approx((5 / 7 + 1 / 3) / 2)


@pytest.mark.parametrize(
    "times, every, wanted",
    [
        ([3, 4, 9], 3, [3, 3, 9]),
        ([1990, 1992], "year", [1990, 1992]),
        ([0.05, 0.31, 0.95], None, [0.0, 0.3, 0.9]),
        ([100.5, 131, 199], None, [100, 130, 190]),
        ([7.5, 8, 9], None, [7, 8, 9]),
        (["Q2 2020", "Q1 2021", "Q1 2020"], None, ["Q2 2020", "Q1 2021", "Q1 2020"]),
        ([date(2020, 1, 5), date(2020, 1, 6)], "week", ["2020-W01", "2020-W02"]),
        ([date(2020, 3, 31), date(2020, 4, 1)], "quarter", ["2020-Q1", "2020-Q2"]),
        ([date(2020, 12, 1), date(2021, 5, 1)], "2 months", ["2020-12", "2021-04"]),
        ([date(2020, 12, 1), date(2020, 12, 9)], "day", ["2020-12-01", "2020-12-09"]),
    ],
)
def test_each_time_falls_in_the_period_of_its_name(times, every, wanted):
    G = nx.Graph((0, node, {"sign": 1, "time": time}) for node, time in enumerate(times, 1))
    periods = nxs.snapshots(G, every=every)
    assert [name for node in G[0] for name, own in periods.items() if node in own] == wanted


@pytest.mark.parametrize(
    "periods, dated, spans",
    [
        (["2020-Q1", "2020-W30"], True, ["2020-01-01 2020-03-31", "2020-07-20 2020-07-26"]),
        (
            ["2020-02", "2020-03-04"],
            True,
            ["2020-02-01 2020-02-29", "2020-03-04 2020-03-04T23:59:59"],
        ),
        (["2020-02", "2020-01"], False, ["1 1.99", "2 2.99"]),
        (["2020-02", "later"], False, ["1 1.99", "2 2.99"]),
        ([10, 12, 20], False, ["10 11.98", "12 13.98", "20 21.98"]),
        ([12, 10], False, ["1 1.99", "2 2.99"]),
        ([5], False, ["5 5.99"]),
    ],
)
def test_the_spans_of_a_dynamic_graph_never_overlap(periods, dated, spans, tmp_path):
    graphs = {period: exact("aabb")[0] for period in periods}
    for place, G in enumerate(graphs.values()):
        G.add_edge(0, f"guest {place}", sign=1)
    root = dynamic_gexf(graphs, tmp_path)
    guests = [node for node in root.iterfind(".//{*}node") if "guest" in node.get("label")]
    spells = [node.find(".//{*}spell") for node in guests]
    assert [f"{spell.get('start')} {spell.get('end')}" for spell in spells] == spans
    assert root.find("{*}graph").get("timeformat") == ("date" if dated else "double")


def test_the_file_says_how_many_periods_were_too_dense_to_keep_whole(tmp_path):
    root = dynamic_gexf(exact("a" * 16 + "b" * 15, *["a" * 16 + "b" * 16] * 2), tmp_path)
    assert "in 2 dense periods, the GEXF keeps only" in root.findtext(".//{*}description")
    assert root.find("{*}graph").get("defaultedgetype") == "undirected"


def test_a_series_knows_its_turnout_and_its_thin_and_dense_periods():
    votes = np.ones((3, 20), int)
    votes[0, 5:] = 0
    series = series_of([two_mode(votes), two_mode(votes), two_mode(votes[:, :1])])
    assert series.periods[0].turnout.tolist() == [0.25, 1, 1] and series.thin.tolist() == [0, 0, 1]
    half, under = (signed((v, (v + 1) % 5, 1) for v in range(count)) for count in (5, 4))
    assert [own.size for own in series_of([half, under]).periods] == [5, 4]
    assert series_of(exact("aabb")).is_dense and not series_of([under, *exact("ab")]).is_dense


def test_a_tie_without_a_time_stands_while_both_its_ends_do():
    G = nx.Graph()
    G.add_nodes_from([("a", {"start": 1, "end": 3}), ("b", {"start": 2}), ("c", {"time": 40})])
    G.add_edges_from([("a", "b"), ("b", "c")], sign=1)
    G.add_edge("a", "c", sign=-1, start=1, end=4)
    found = {t: sorted(map("".join, own.edges)) for t, own in nxs.snapshots(G).items()}
    assert found == {1: ["ac"], 2: ["ab", "ac", "bc"], 3: ["ab", "ac", "bc"], 4: ["bc"]}
    G.edges["a", "c"].update(start=4, end=2)
    with pytest.raises(ValueError, match="starts at 4, after its end at 2"):
        nxs.snapshots(G)


def test_a_dynamic_graph_takes_its_strengths_from_the_attribute_that_was_named(tmp_path):
    G = exact("aabb")[0]
    nx.set_edge_attributes(G, 3, "talk")
    for weight, wanted in (("talk", 3), ("weight", None)):
        dynamic_gexf([G], tmp_path, weight=weight)
        (stored,) = nxs.snapshots(nxs.read_graph(tmp_path / "all.gexf")).values()
        assert {own for *_, own in stored.edges(data="weight")} == {wanted}


@pytest.mark.parametrize("size", [32, 45])
def test_a_dense_period_keeps_the_strongest_ties_of_each_node_and_sign(size, tmp_path):
    pairs = list(combinations(range(size), 2))
    values = dict(zip(pairs, np.random.default_rng(0).normal(size=len(pairs)).tolist()))
    expected = set()
    for node in range(size):
        for sign in (1, -1):
            own = [pair for pair in pairs if node in pair and sign * values[pair] > 0]
            expected.update(sorted(own, key=lambda pair: -abs(values[pair]))[:5])
    G = signed((*pair, 1 if value > 0 else -1, abs(value)) for pair, value in values.items())
    edges = dynamic_gexf([G], tmp_path).iterfind(".//{*}edge")
    assert {(int(own.get("source")), int(own.get("target"))) for own in edges} == expected
