"""Times as people write them, and the periods that they fall in."""

from datetime import date, datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._cli.main import main


def ties(G):
    return sorted((*sorted(map(str, (u, v))), sign) for u, v, sign in G.edges(data="sign"))


def by_period(G, **options):
    return {period: ties(own) for period, own in nxs.snapshots(G, **options).items()}


def dated(*times):
    G = nx.MultiGraph()
    G.add_edges_from((0, n, {"sign": 1, "time": time}) for n, time in enumerate(times, 1))
    return G


@pytest.mark.parametrize(
    "cells, wanted",
    [
        (["2020-03-04", "2021-12-31"], [date(2020, 3, 4), date(2021, 12, 31)]),
        (["4.3.2020", "31.12.2021"], [date(2020, 3, 4), date(2021, 12, 31)]),
        (["3/4/2020", "12/31/2021"], [date(2020, 3, 4), date(2021, 12, 31)]),
        (["4 March 2020", "Dec 2021"], [date(2020, 3, 4), date(2021, 12, 1)]),
        (["20200304", "20211231"], [date(2020, 3, 4), date(2021, 12, 31)]),
        (["1583280000", "1583283601"], [datetime(2020, 3, 4), datetime(2020, 3, 4, 1, 0, 1)]),
        (["1583280000000", "1583366400000"], [date(2020, 3, 4), date(2020, 3, 5)]),
        (
            ["2020-03-04T00:30+01:00", "2020-03-05"],
            [datetime(2020, 3, 4, 0, 30), datetime(2020, 3, 5)],
        ),
        (["1", "2"], [1, 2]),
        (["0.5", "2"], [0.5, 2.0]),
        (["before", "after"], ["before", "after"]),
    ],
)
def test_a_pair_has_an_edge_for_each_time(saved, cells, wanted):
    G = nxs.read_graph(
        saved(f"when,from,to,value\n{cells[0]},a,b,2\n{cells[1]},a,b,-3"), time="when"
    )
    found = [(tie["time"], tie["weight"]) for *_, tie in G.edges(data=True)]
    assert found == [(wanted[0], 2), (wanted[1], -3)] and type(found[0][0]) is type(wanted[0])


def test_an_ambiguous_order_of_day_and_month_is_refused_with_the_way_out(saved, capsys):
    path = saved("from,to,sign,date\na,b,1,3/4/2020\nb,c,-1,5/6/2020")
    with pytest.raises(ValueError, match="3 April or 4 March") as refusal:
        nxs.read_graph(path, time="date")
    found = [nxs.read_graph(path, **way) for way in refusal.value.suggestions]
    assert [G["a"]["b"]["time"].month for G in found] == [4, 3]
    assert main(["timeline", str(path)]) == 2 and "--no-day-first" in capsys.readouterr().err
    assert main(["timeline", str(path), "--day-first"]) == 0


@pytest.mark.parametrize(
    "last, time, cause",
    [
        ("", "date", "line 3: this row has no time"),
        ("soon", "date", "'soon' is among the dates"),
        ("2020-02-30", "date", "no date in the calendar"),
        ("2020-02-03", "when", "no column"),
    ],
)
def test_bad_times_are_refused(saved, last, time, cause):
    with pytest.raises(ValueError, match=cause):
        nxs.read_graph(saved(f"from,to,sign,date\na,b,1,2020-01-01\nb,c,-1,{last}"), time=time)


VOTES = {2019: [("Ann", "1", 1), ("Bo", "1", -1)], 2020: [("Ann", "2", -1), ("Bo", "2", -1)]}


@pytest.mark.parametrize(
    "text, options",
    [
        ("member,bill,year,vote\nAnn,1,2019,yes\nBo,1,2019,no\nAnn,2,2020,no\nBo,2,2020,no", {}),
        (
            "bill,year,Ann,Bo\n1,2019,yes,no\n2,2020,no,no",
            {"target": "bill", "columns": ["Ann", "Bo"]},
        ),
        ("member,year,1,2\nAnn,2019,yes,\nBo,2019,no,\nAnn,2020,,no\nBo,2020,,no", {}),
        ("member,1,2\nAnn,yes,no\nBo,no,no", {"nodes": {"1": {"year": 2019}, "2": {"year": 2020}}}),
    ],
)
def test_dated_votes_give_two_mode_snapshots(saved, text, options):
    found = nxs.snapshots(nxs.read_graph(saved(text), time="year", form="two-mode", **options))
    assert {year: sorted(B.edges(data="sign")) for year, B in found.items()} == VOTES
    assert dict(found[2020].nodes("bipartite")) == {"Ann": 0, "Bo": 0, "2": 1}


def test_numbers_of_bills_may_start_again_each_year(saved):
    rows = [
        f"m{m},b{b},{y},{'yes' if (m + b * y) % 2 else 'no'}"
        for y in (2019, 2020)
        for m in range(5)
        for b in range(6)
    ]
    found = nxs.snapshots(
        nxs.read_graph(saved("\n".join(["member,bill,year,vote", *rows])), time="year")
    )
    assert [B["m0"]["b1"]["sign"] for B in found.values()] == [1, -1]


def test_nominations_in_waves(saved):
    path = saved("name,wave,like,dislike\nA,1,B,C\nB,1,A,\nA,2,C,B")
    wanted = {1: [("A", "B", 1), ("A", "B", 1), ("A", "C", -1)], 2: [("A", "B", -1), ("A", "C", 1)]}
    assert by_period(nxs.read_graph(path, time="wave")) == wanted


def test_a_frame_s_timestamps():
    frame = pd.DataFrame({"from": [1, 2], "to": [2, 3], "sign": [1, -1]})
    frame["at"] = pd.to_datetime(["2019-12-31 23:30", "2020-06-01 00:00"]).tz_localize("-01:00")
    assert list(nxs.snapshots(nxs.as_signed_graph(frame, time="at"), every="month")) == [
        "2019-12",
        "2020-06",
    ]


@given(st.lists(st.dates(date(1990, 1, 1), date(1993, 1, 1)), min_size=1, max_size=12), st.data())
def test_periods_are_those_of_pandas(days, data):
    unit, code = data.draw(
        st.sampled_from([(u, u[0].upper()) for u in ("year", "quarter", "month", "week", "day")])
    )
    theirs = pd.Series(range(1, len(days) + 1)).groupby(pd.to_datetime(days).to_period(code))
    G = dated(*days)
    found = nxs.snapshots(G, every=unit)
    assert [set(own) - {0} for own in found.values()] == [set(own) for _, own in theirs]
    assert all(type(own) is nx.Graph for own in found.values()) and ties(G) == ties(dated(*days))


@pytest.mark.parametrize(
    "times, options, wanted",
    [
        ([3, 1, 7], {}, [1, 3, 7]),
        ([1, 2, 3, 4, 7], {"every": 3}, [1, 4, 7]),
        ([1990, 1992], {"every": "year"}, [1990, 1992]),
        (["wave 10", "wave 9"], {}, ["wave 9", "wave 10"]),
        (["Q1 2021", "Q4 2020"], {}, ["Q4 2020", "Q1 2021"]),
        (["spring", "autumn"], {}, ["spring", "autumn"]),
        ([f"{year}-05-01" for year in range(2000, 2004)], {"every": "2 years"}, [2000, 2002]),
        ([f"{year}-05-01" for year in range(2000, 2002)], {}, [2000, 2001]),
        (
            [date(2020 + n // 12, 1 + n % 12, 1) for n in range(0, 24, 2)],
            {},
            [f"{y}-Q{q}" for y in (2020, 2021) for q in (1, 2, 3, 4)],
        ),
        (
            [np.datetime64("2021-01-03"), np.datetime64("2021-01-04")],
            {"every": "week"},
            ["2020-W53", "2021-W01"],
        ),
        ([0.25, 0.31, 1.5], {}, [0, 1]),
    ],
)
def test_the_names_and_order_of_periods(times, options, wanted):
    assert list(nxs.snapshots(dated(*times), **options)) == wanted


def test_a_window_pools_the_periods_before():
    found = nxs.snapshots(dated(1, 2, 3, 4), window=3)
    assert [set(own) - {0} for own in found.values()] == [{1}, {1, 2}, {1, 2, 3}, {2, 3, 4}]


@pytest.mark.parametrize(
    "G, options, cause",
    [
        (dated(None), {}, "no tie has a time"),
        (dated(1, None), {}, r"edge \(0, 2\) has no time"),
        (dated(1, 2), {"every": "month"}, "needs dates"),
        (dated("2020-01-01"), {"every": 2}, "every='2 years'"),
        (dated("early", "late"), {"every": 2}, "needs dates or numbers"),
        (dated(1), {"window": 0}, "window"),
    ],
)
def test_what_cannot_be_cut_is_refused(G, options, cause):
    with pytest.raises(ValueError, match=cause):
        nxs.snapshots(G, **options)


def test_pajek_s_time_sets(saved):
    text = '*Vertices 3\n1 "a"\n2 "b" [1-*]\n3 "c" [2-3]\n*Edges\n1 2 1 [1,3-4]\n1 2 -1 [2]\n2 3 -1'
    ab, bc = ("a", "b", 1), ("b", "c", -1)
    wanted = {1: [ab], 2: [("a", "b", -1), bc], 3: [ab, bc], 4: [ab]}
    assert by_period(nxs.read_graph(saved(text, "t.net"))) == wanted


@pytest.mark.filterwarnings("ignore:.*change over time")
def test_another_program_s_dynamic_gexf(saved):
    text = """<gexf version="1.3"><graph mode="dynamic"><attributes class="edge" mode="dynamic">
    <attribute id="0" title="sign" type="integer"/></attributes>
    <nodes><node id="a"/><node id="b"/><node id="c" start="2001"/></nodes><edges>
    <edge source="a" target="b" start="2000" end="2002"><attvalues>
    <attvalue for="0" value="1" start="2000" end="2001"/><attvalue for="0" value="-1" start="2001"/>
    </attvalues></edge>
    <edge source="b" target="c"><attvalues><attvalue for="0" value="1"/></attvalues>
    <spells><spell start="2000" end="2001"/></spells></edge></edges></graph></gexf>"""
    wanted = {2000: [("a", "b", 1)], 2001: [("a", "b", -1), ("b", "c", 1)], 2002: [("a", "b", -1)]}
    assert by_period(nxs.read_graph(saved(text, "t.gexf"))) == wanted


def test_ties_with_a_start_and_an_end(saved):
    G = nxs.read_graph(
        saved("from,to,sign,start,end\na,b,1,1990,1991\na,c,-1,1991,\nb,c,1,1992,1992")
    )
    assert [len(own) for own in by_period(G).values()] == [1, 2, 2]


def test_a_changing_weight_gives_the_sign_only_if_it_is_ever_negative():
    G = nx.Graph()
    for other, later in ("b", 3.0), ("c", -3.0):
        changes = [(2.0, 1, 1), (later, 2, 2)]
        G.add_edge("a", other, sign=-1, start=1, end=2, weight_over_time=changes)
    assert by_period(G) == {
        1: [("a", "b", -1), ("a", "c", 1)],
        2: [("a", "b", -1), ("a", "c", -1)],
    }
