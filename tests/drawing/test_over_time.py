"""The lanes, charts and sentences of a timeline, on histories that are written out."""

import base64
import re
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import nx_signed as nxs
from nx_signed.community._naming import Name
from nx_signed.drawing._lanes import Lanes
from nx_signed.drawing._report import charts, over_time
from nx_signed.drawing._report.story import chance, story
from nx_signed.timeline import Event, Switch
from tests.timeline.test_tracking import exact


def written(sizes, flows=(), switches=(), events=(), thin=(), hostile=True, kind="factions"):
    sizes = np.array(sizes)
    history = SimpleNamespace(
        sizes=sizes,
        flows=Counter(dict(flows)),
        notable=list(switches),
        count=sizes.shape[1],
        are_hostile=hostile,
    )
    series = SimpleNamespace(
        names=list(range(len(sizes))),
        nodes=range(sizes[0].sum()),
        thin=np.isin(range(len(sizes)), thin),
        of_votes=False,
        is_dense=False,
    )
    names = [Name(letter, letter) for letter in "ABCDEFGHIJKLMNOP"]
    parts = {"_history": history, "_series": series, "_names": names, "_kind": kind}
    return SimpleNamespace(switches=list(switches), events=list(events), **parts)


def test_groups_that_trade_members_are_neighbours_and_gaps_part_the_lanes():
    lanes = Lanes(written([[40, 30, 20, 10]] * 2, {(1, 0, 2): 5, (1, 3, 0): 2, (1, 1, 3): 1}))
    assert lanes.titles == list("BDAC")
    assert lanes.height == approx(100 + 4 * 7.5)
    assert lanes.middles == approx([18.75, 46.25, 78.75, 116.25])
    assert lanes.bands()[0].x == approx([-0.3, 0.3, 0.7, 1.3])


def test_the_smallest_of_many_groups_share_a_lane():
    lanes = Lanes(written([range(20, 6, -1)] * 2, {(1, 12, 13): 3}))
    assert lanes.titles == [*"ABCDEFGHIJK", "3 smaller groups"] and not lanes.flows()
    assert np.ptp([lanes.bands()[-1].top, lanes.bands()[-1].bottom]) == approx(9 + 8 + 7)


def test_a_ribbon_leaves_and_arrives_level():
    (ribbon,) = Lanes(written([[10, 10], [6, 14]], {(1, 0, 1): 4})).flows()
    steps = -np.diff(ribbon.top)
    assert (steps > 0).all() and steps == approx(steps[::-1]) and steps[0] < steps[5] / 5


def test_switchers_are_stacked_so_that_their_names_do_not_overlap():
    names = ["Ann", "Bob", "Cy", "Di", "x" * 30, "Eve"]
    switches = [Switch(name, period, 0, 1, 1.0) for name, period in zip(names, [1] * 4 + [9, 2])]
    lanes = Lanes(written([[10, 10]] * 10, switches=switches))
    edge = lanes.middles[1] - 5 - 0.7 * 2
    labels = lanes.switchers(2.0, 0.1)
    assert [label.text for label in labels] == ["Ann", "Bob", "Cy", "x" * 25 + "…", "Eve"]
    assert [label.x for label in labels] == approx([1.1, 1.1, 1.1, 9.5 - 2.6, 2.1])
    assert [label.y for label in labels] == approx([edge, edge - 2, edge - 4, edge, edge])
    for periods in ([1, 2], [2, 1]):
        pair = [Switch("Anna", period, 0, 1, 1.0) for period in periods]
        lanes = Lanes(written([[10, 10]] * 10, switches=pair))
        heights = [{label.y for label in lanes.switchers(2.0, wide)} for wide in (0.19, 0.21)]
        assert list(map(len, heights)) == [1, 2]
    assert lanes.ticks(4) == [(0, "0"), (3, "3"), (6, "6"), (9, "9")]


def points_in(svg, kind):
    found = re.search(f'class="{kind}" points="([^"]*)"', svg)[1]
    return np.array([point.split(",") for point in found.split()], float)


def texts_in(svg):
    found = re.findall('<text x="([^"]*)" y="([^"]*)"[^>]*>([^<]*)', svg)
    return {text: (float(x), float(y)) for x, y, text in found}


def test_the_chart_of_bands_is_the_lanes_in_pixels():
    timeline = written([[20] * 5] * 2, switches=[Switch("Ann", 1, 0, 1, 1.0)])
    timeline._names[0] = Name("x" * 40, "")
    svg = charts.bands_chart(Lanes(timeline), 2)
    unit = 300 / 130
    assert 'viewBox="0 0 1110 322"' in svg and 'x="260" width="410.000" height="300"' in svg
    assert points_in(svg, "band")[[0, -1]].ravel() == approx([342, 3 * unit, 342, 23 * unit], 0.01)
    texts = texts_in(svg)
    assert texts["x" * 33 + "…"] == (252, 30) and texts["1"] == (875, 311)
    assert texts["Ann"] == approx((916, 29 * unit - 0.7 * 15), abs=0.1)


def test_the_curve_runs_from_its_highest_value_to_its_lowest():
    lanes, values = Lanes(written([[5, 5]] * 2)), np.array([[0.8, 0.25], [0.5, -0.3]])
    svg = charts.polarisation_chart(lanes, values)
    assert points_in(svg, "found").tolist() == [[465, 10], [875, 40]]
    assert points_in(svg, "chance").tolist() == [[465, 65], [875, 120]]
    assert texts_in(svg)["0.8"] == (252, 10)
    assert charts.polarisation_chart(lanes, values * np.nan) == ""


def test_the_picture_has_room_for_its_periods_and_their_names():
    graphs = dict.fromkeys(range(2000, 2012), nxs.highland_tribes_graph())
    ax = nxs.draw_timeline(nxs.track_communities(graphs, 1), ax=Figure((5, 3)).subplots())
    assert ax.get_xlim() == (-0.5, 11.5) and ax.get_xticks().tolist() == [0, 3, 6, 9]


def test_a_story_of_few_switches():
    switches = [Switch(7, 1, 0, 1, 0.995), Switch("Ann", 1, 1, 0, 0.5)]
    assert story(written([[3, 5]] * 3, switches=switches, thin=[2])) == [
        "From 0 to 2, in 3 periods, the 8 nodes form 2 groups: B and A.",
        "There were 2 switches. Node 7 went from A to B in period 1 (confidence over 99%). Ann "
        "went from B to A in period 1 (confidence 50%).",
        "No group split, merged, began or ended.",
        "2 has too few ties to judge by, so the groups were carried through.",
    ]
    assert story(written([[3, 5]] * 3, switches=switches[1:]))[1].startswith("There was one switch")
    assert chance(0.99) == "99%"


def test_a_story_of_many_groups_switches_and_events():
    switches = [Switch(name, 1, 0, 1, sure) for name, sure in zip("aabc", [1, 1, 1, 0.5])]
    events = [Event("end", 1, (5,), ()), Event("birth", 1, (), (4,)), Event("end", 2, (3,), ())]
    sizes = [[9, 8, 7, 2, 0, 4], [9, 8, 7, 2, 3, 0], [9, 8, 7, 0, 3, 0]]
    groups, kind, moved, befell = story(written(sizes, (), switches, events, hostile=False))
    assert groups.endswith("form 6 groups, at most 5 at a time. The largest are A, B and C.")
    assert kind.startswith("They are circles of close ties")
    assert moved.startswith("There were 4 switches, by 3 nodes, and 1 of them is in doubt.")
    assert befell == (
        "F was gone in period 1. E appeared in period 1. A small group split off, merged, began or "
        "ended once."
    )


@pytest.mark.parametrize(
    "sizes, wanted", [([[8]], "In the one period, 0, the 8 nodes are in one"), ([[4, 4]], "chance")]
)
def test_a_story_without_real_groups(sizes, wanted):
    assert wanted in " ".join(story(written(sizes, kind=None)))


@pytest.fixture(scope="module")
def moved():
    return nxs.track_communities(exact(*["aaaaaabbbb"] * 3, *["aaaaabbbbb"] * 3), seed=0)


def test_a_name_is_given_the_room_that_its_letters_take(moved, monkeypatch):
    asked = []
    monkeypatch.setattr(Lanes, "switchers", lambda _, *sizes: asked.append(sizes) or [])
    figure, lanes = Figure((5, 2), dpi=144), Lanes(moved)
    nxs.draw_timeline(moved, ax=figure.add_axes((0, 0, 1, 1)))
    charts.bands_chart(lanes, 6)
    assert asked[0] == approx((10.4 * lanes.height / 144, 5.6 * 6 / 360))
    assert asked[1] == approx((15 * lanes.height / 220, 7.5 * 6 / 820))


@pytest.mark.parametrize("most, thinned", [(270, False), (250, True)])
def test_a_page_has_each_period_s_lanes_positions_and_ties(moved, most, thinned, monkeypatch):
    monkeypatch.setattr(over_time, "MOST_TIES", most)
    (sections, data), lanes = over_time.timeline_contents(moved, lambda _: None), Lanes(moved)
    assert data["lanes"] == approx(lanes.middles[lanes.lane_of] / lanes.height, abs=1e-4)
    assert ("each node&#x27;s 2 strongest" in sections["limits"].replace("'", "&#x27;")) == thinned
    values = np.frombuffer(base64.b64decode(data["periods"][0]["ties"]["values"]), "<f4")
    assert (len(values) < 45) == thinned and set(np.sign(values)) == {1, -1}
    firsts = [period["measures"]["Position"][0] for period in data["periods"]]
    assert len(set(np.sign(firsts))) == 1 and data["shown"] == 5
    assert data["periods"][0]["levels"][0]["hasSides"] and "surest" not in sections["switches"]
    assert base64.b64decode(data["periods"][0]["known"]) == bytes([1] * 10)
