"""What is said of a timeline is true of the period that it is said of, and the main event leads."""

import csv
from pathlib import Path

import networkx as nx
import pytest

import nx_signed as nxs
from tests.pages import opening as story
from tests.series import Settings, council, simulate
from tests.timeline.test_tracking import exact, tracked


def told(graphs, k=None):
    return " ".join(story(tracked(graphs, k)))


def test_what_moved_most_nodes_is_told_first():
    periods = [
        *["a" * 12 + "b" * 10 + "c" * 8] * 3,
        *["a" * 11 + "b" * 11 + "c" * 8] * 4,
        "a" * 11 + "b" * 11 + "c" * 6 + "aa",
        *["a" * 11 + "b" * 11 + "c" * 5 + "aaa"] * 3,
        *["a" * 4 + " " * 7 + "b" * 5 + " " * 6 + "c" * 5 + "aaa"] * 2,
    ]
    left, three, one = story(tracked(exact(*periods)))[1].split(". ")
    assert left.startswith("13 of the 30 nodes of period 10 are not seen again: ")
    assert (
        three.startswith("From period 7 to period 8, 3 nodes went from")
        and "28, 29 and 27" in three
    )
    assert one.startswith("In period 3, node 11 went from")


@pytest.mark.parametrize(
    "before, after, wanted",
    [
        (
            "aaaaaaaaaaaabbbbbb",
            "aaaaaaaccccc" + "bbbbbb",
            " split from the group around 0, with 5 nodes",
        ),
        (
            "aaaaaaacccccbbbbbb",
            "aaaaaaaaaaaabbbbbb",
            " merged into the group around 0, with 5 nodes",
        ),
        (
            "aaaaaaabbbbbb     ",
            "aaaaaaabbbbbbccccc",
            " appeared, with 5 nodes: 13, 14, 15, 16 and 17",
        ),
        (
            "aaaaaaabbbbbbccccc",
            "aaaaaaabbbbbb     ",
            " was gone, with 5 nodes: 13, 14, 15, 16 and 17",
        ),
    ],
)
def test_an_event_names_those_whom_it_moved(before, after, wanted):
    said = story(tracked(exact(*[before] * 4, *[after] * 4)))[1]
    assert said.startswith("In period 4, the group around") and wanted in said
    assert "first time" not in said and "not seen" not in said


def test_only_sure_switches_are_named_and_a_date_in_doubt_is_a_range():
    ranges = doubts = 0
    for seed in range(12):
        timeline = tracked(simulate(seed, Settings(True, (6, 6), 24, (1, 1), 1)).graphs)
        said = " ".join(story(timeline))
        sure = {own.node for own in timeline.switches if own.confidence > 0.9}
        assert {v for v in range(12) if f"node {v} went" in said} == sure
        assert ("in doubt" in said) == any(own.confidence <= 0.9 for own in timeline.switches)
        ranges, doubts = ranges + ("Between period" in said), doubts + ("in doubt" in said)
    assert ranges and doubts


def test_it_is_said_when_the_data_are_too_few_to_tell():
    few, many = (simulate(0, Settings(True, (10, 10), 3, (count, count))) for count in (2, 60))
    assert "too few to tell" in told(few.graphs)
    assert "show no sure switch" in told(many.graphs) and "too few" not in told(many.graphs)
    coins = council(1000, loyalty=0.5, periods=4).graphs
    assert "Either they have no sides" in told(coins) and "from chance" in told(coins, 2)


def test_a_group_is_named_after_a_member_that_it_has_in_that_period():
    periods = [" " * t + "a" * 5 + " " * (9 - t) + "bbbbb" for t in range(10)]
    timeline = tracked(exact(*periods))
    table = timeline.to_pandas()
    assert list(table) == ["period", "node", "group", "name", "confidence"] and len(table) == 100
    for period, node, group, name, sure in table.itertuples(index=False):
        assert {node, int(name.removeprefix("around "))} <= timeline.communities[period][group]
        assert sure == timeline.confidence[period][node]
    assert table.group.nunique() == 2 and ", later " in story(timeline)[0]


@pytest.fixture(params=["list", "sheet"])
def parties(request, tmp_path):
    """Member m0 is L until 2001 and R from 2002, and m1 is away in 2002."""
    votes = {
        (year, f"m{v}", "LR"[v >= 5 or (v == 0 and year > 2001)]): None
        for year in range(2000, 2005)
        for v in range(10)
        if (v, year) != (1, 2002)
    }
    lines = {"L": ["yes", "no"] * 6, "R": ["no", "yes"] * 6}
    if request.param == "sheet":
        rows = [["year", "member", "party", *(f"motion {item}" for item in range(12))]]
        rows += [
            [*own, *lines[own[2]][own[0] % 2 :], *lines[own[2]][: own[0] % 2]] for own in votes
        ]
    else:
        rows = [["year", "member", "party", "motion", "vote"]]
        rows += [
            [*own, f"{own[0]}/{n}", vote] for own in votes for n, vote in enumerate(lines[own[2]])
        ]
    with open(path := tmp_path / "votes.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    how = {"columns": rows[0][3:], "source": "member"} if request.param == "sheet" else {}
    return nxs.snapshots(nxs.read_graph(path, time="year", form="two-mode", **how))


def test_attributes_are_those_of_the_period(parties, tmp_path):
    timeline = tracked(parties)
    nxs.write_gexf(timeline, path := tmp_path / "t.gexf")
    for graphs in (parties, timeline.graphs, nxs.snapshots(nxs.read_graph(path))):
        assert [G.nodes["m0"]["party"] for G in graphs.values()] == list("LLRRR")
    assert len(nx.read_gexf(path)) == 10


def test_the_page_has_each_period_s_attributes_and_members_and_a_path_has_gaps(parties, opened):
    page = opened(tracked(parties))
    for place, party, size in ((0, "L", 5), (3, "R", 6)):
        page.fill("#period", str(place))
        row = page.locator("#members tr", has_text="m0")
        assert (
            f"party {party} ({size})" in row.inner_text() and row.locator("button").count() == size
        )
        assert page.evaluate("net.attributes[0][1][net.names.indexOf('m0')]") == party
    page.click("#members button:text-is('m1')")
    assert page.get_attribute(".wide .path", "d").count("M") == 2
    assert "from 2000 to 2001, then" in page.inner_text("#followed")


@pytest.mark.parametrize("every", [None, "day", "year"])
def test_a_club_with_one_motion_at_each_meeting(every):
    G = nxs.read_graph(Path(__file__).with_name("club.csv"), time="Date")
    timeline = tracked(nxs.snapshots(G, every=every))
    assert [own.node for own in timeline.switches if own.confidence > 0.9] == ["Dev"]
    assert not timeline.events and all(len(own) == 2 for own in timeline.communities.values())
