"""The lanes and charts of a timeline, on histories that are written out."""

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
from nx_signed.drawing._report import over_time
from nx_signed.drawing._timelines import Lanes
from nx_signed.timeline import Switch
from tests.timeline.test_showing import village
from tests.timeline.test_tracking import exact, tracked


def written(sizes, flows=(), switches=()):
    history = SimpleNamespace(sizes=np.array(sizes), flows=Counter(dict(flows)), notable=switches)
    series = SimpleNamespace(names=list(range(len(sizes))))
    names = SimpleNamespace(lasting=[Name(letter, letter) for letter in "ABCDEFGHIJKLMNOP"])
    return SimpleNamespace(_history=history, _series=series, _group_names=names)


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


def test_bands_are_as_thick_as_their_groups_and_ribbons_join_their_facing_edges():
    lanes = Lanes(timeline := tracked(village()))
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
    found = re.findall('<text x="([^"]*)" y="([^"]*)"[^>]*>([^<]*)', svg.split("</svg>")[0])
    return {text: (float(x), float(y)) for x, y, text in found}


def test_the_chart_of_bands_is_the_lanes_in_pixels():
    timeline = written([[20] * 5] * 2, switches=[Switch("Ann", 1, 0, 1, 1.0)])
    timeline._group_names.lasting[0] = Name("x" * 40, "")
    svg = over_time.bands_chart(Lanes(timeline), 2)
    unit = 300 / 130
    assert 'viewBox="0 0 1110 322"' in svg and 'x="260" width="410.000" height="300"' in svg
    assert points_in(svg, "band")[[0, -1]].ravel() == approx([342, 3 * unit, 342, 23 * unit], 0.01)
    texts = texts_in(svg)
    assert texts["x" * 33 + "…"] == (252, 30) and texts["1"] == (875, 311)
    assert texts["Ann"] == approx((916, 29 * unit - 0.7 * 15), abs=0.1)


def test_the_curve_runs_from_its_highest_value_to_its_lowest():
    lanes, values = Lanes(written([[5, 5]] * 2)), np.array([[0.8, 0.25], [0.5, -0.3]])
    svg = over_time.polarisation_chart(lanes, values)
    assert points_in(svg, "found").tolist() == [[465, 10], [875, 40]]
    assert points_in(svg, "chance").tolist() == [[465, 65], [875, 120]]
    assert texts_in(svg)["0.8"] == (252, 10)
    assert over_time.polarisation_chart(lanes, values * np.nan) == ""


def test_the_picture_has_room_for_its_periods_and_their_names():
    graphs = dict.fromkeys(range(2000, 2012), nxs.highland_tribes_graph())
    ax = nxs.draw_timeline(nxs.track_communities(graphs, 1), ax=Figure((5, 3)).subplots())
    assert ax.get_xlim() == (-0.5, 11.5) and ax.get_xticks().tolist() == [0, 3, 6, 9]


@pytest.fixture(scope="module")
def moved():
    return nxs.track_communities(exact(*["aaaaaabbbb"] * 3, *["aaaaabbbbb"] * 3), seed=0)


def test_a_name_is_given_the_room_that_its_letters_take(moved, monkeypatch):
    asked = []
    monkeypatch.setattr(Lanes, "switchers", lambda _, *sizes: asked.append(sizes) or [])
    figure, lanes = Figure((5, 2), dpi=144), Lanes(moved)
    nxs.draw_timeline(moved, ax=figure.add_axes((0, 0, 1, 1)))
    over_time.bands_chart(lanes, 6)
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
