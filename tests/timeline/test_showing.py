"""A timeline as a command's sentences, a picture, a page and dynamic GEXF."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed.timeline._timeline import polarisation
from tests.effort import examples
from tests.graphs import awkward_graphs
from tests.series import council
from tests.timeline.test_tracking import exact, tracked

ODD = "</script><b>$x$ & Co"


def village():
    """One node changes sides in 2003, and a third group leaves the first in 2005."""
    graphs = exact(
        *["a" * 10 + "b" * 6] * 3,
        *["a" * 10 + "b" * 5 + "a"] * 2,
        *["c" * 4 + "a" * 6 + "b" * 5 + "a"] * 3,
    )
    return {
        2000 + t: nx.relabel_nodes(G, lambda v: ODD if v == 15 else f"n{v}")
        for t, G in enumerate(graphs)
    }


def contents(graphs):
    def ends(G, u, v):
        return [repr(u), repr(v)] if G.is_directed() else sorted([repr(u), repr(v)])

    return [
        (
            period,
            sorted(map(repr, G)),
            sorted(
                (*ends(G, u, v), t["sign"], t.get("weight", 1)) for u, v, t in G.edges(data=True)
            ),
        )
        for period, G in graphs.items()
    ]


def test_the_command_says_who_switched_and_what_happened(tmp_path, capsys):
    rows = [(u, v, s, year) for year, G in village().items() for u, v, s in G.edges(data="sign")]
    with open(path := tmp_path / "ties.csv", "w", newline="") as file:
        csv.writer(file).writerows([("from", "to", "sign", "year"), *rows])
    outputs = [tmp_path / f"out.{kind}" for kind in ("csv", "gexf", "html", "png")]
    assert (
        main(["timeline", str(path), *(word for own in outputs for word in ("-o", str(own)))]) == 0
    )
    said = capsys.readouterr().err
    assert (
        f"In 2003, {ODD} went from the group around n10 to the group around n4 (confidence" in said
    )
    assert "In 2005, the group around n0 split from the group around n4, with 4 nodes" in said
    assert len(outputs[0].read_text().splitlines()) == 1 + 8 * 16 and all(map(Path.exists, outputs))
    assert main(["timeline", str(outputs[1]), "--every", "4"]) == 0
    assert "From 2000 to 2004, in 2 periods" in capsys.readouterr().err
    assert main(["info", str(path)]) == 0 and "nx-signed timeline" in capsys.readouterr().err
    assert main(["timeline", "tribes"]) == 2 and "--by" in capsys.readouterr().err


def test_the_command_asks_which_of_two_times_is_meant(saved, capsys):
    path = saved("from,to,sign,wave,year\na,b,1,1,2000\nb,c,-1,1,2001\na,c,1,2,2000")
    assert main(["timeline", str(path)]) == 2 and "--time wave" in capsys.readouterr().err
    assert main(["timeline", str(path), "--time", "wave"]) == 0


def test_bands_are_as_thick_as_their_groups_and_the_switcher_is_named():
    ax = nxs.draw_timeline(tracked(village()), ax=Figure().gca())
    heights = [np.ptp(band.get_paths()[0].vertices[:, 1]) for band in ax.collections[:3]]
    assert sorted(heights) == pytest.approx([4, 6, 11]) and len(ax.collections) == 3 + 2
    assert [text.get_text() for text in ax.texts] == [ODD] and 3 <= ax.texts[0].get_position()[
        0
    ] < 4
    ax.figure.draw_without_rendering()


def test_polarisation_is_half_the_gap_between_the_mean_ties():
    timeline = tracked(council(0, parties=2, loyalty=0.9, switchers=0, bills=400, periods=4).graphs)
    found, by_chance = polarisation(timeline._series, timeline._history.labels).T
    strongest = max(w for G in timeline.graphs.values() for *_, w in G.edges(data="weight"))
    assert np.allclose(found, 0.8**2 / 2 / strongest, atol=0.06) and (by_chance < 0.1).all()


@examples(30)
@pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
@given(
    st.lists(awkward_graphs(most=6).filter(lambda G: G.number_of_edges()), min_size=1, max_size=3),
    st.sampled_from([(1990, 1991, 1995), ("2020-Q3", "2020-Q4", "2021-Q2"), ("z", "y", ("x", 1))]),
)
def test_gexf_reads_back_to_the_same_snapshots(tmp_path, graphs, names):
    directed = any(G.is_directed() for G in graphs)
    graphs = {name: G.to_directed() if directed else G for name, G in zip(names, graphs)}
    nxs.write_gexf(tracked(graphs), tmp_path / "t.gexf")
    assert contents(nxs.snapshots(nxs.read_graph(tmp_path / "t.gexf"))) == contents(graphs)


def test_gexf_keeps_to_what_gephi_needs(tmp_path, caplog):
    caplog.set_level("INFO", "nx_signed")
    series = council(0, periods=6)
    timeline = tracked(series.graphs)
    nxs.write_gexf(timeline, path := tmp_path / "t.gexf")
    root = ElementTree.parse(path).getroot()
    dynamic = root.findall(".//{*}attributes[@mode='dynamic']/{*}attribute")
    assert {"weight", "sign", "community"} <= {own.get("id") for own in dynamic}
    for element in (*root.iterfind(".//{*}node"), *root.iterfind(".//{*}edge")):
        spans = {}
        for own in element.iterfind(".//*[@start]"):
            spans.setdefault(own.get("for"), []).append(
                (float(own.get("start")), float(own.get("end")))
            )
            assert own.get("for") != "weight" or float(own.get("value")) > 0
        assert None in spans and all(
            (np.diff(np.ravel(sorted(own))) > 0).all() for own in spans.values()
        )
    G = nxs.read_graph(path)
    for node, period, before, after, _ in timeline.switches:
        assert [G.nodes[node]["community"][t] for t in (period - 1, period)] == [before, after]
    kept, whole = nxs.snapshots(G)[2], timeline.graphs[2]
    assert set(sorted(whole[0], key=lambda v: whole[0][v]["weight"])[-3:]) <= set(kept[0])
    assert kept.size() <= 600 and "strongest" in caplog.text and len(nx.read_gexf(path)) == 60


def test_a_stored_file_of_format_3_still_opens():
    G = nxs.read_graph(Path(__file__).parents[1] / "reference" / "format_3.gexf")
    assert contents(nxs.snapshots(G)) == [
        ("2020-Q4", ["'Ann'", "'Cy'", "2"], [("'Ann'", "2", -1, -2.5), ("'Ann'", "2", 1, 1)]),
        ("2021-Q1", ["'Ann'", "2"], [("'Ann'", "2", -1, 3)]),
    ]
    assert G.nodes["Ann"]["party"] == "Red" and G.nodes["Cy"]["community"] == {"2020-Q4": 0}


def test_the_page_follows_a_node_through_the_periods(opened):
    graphs = village()
    graphs[2007].remove_node("n12")
    page = opened(tracked(graphs))
    page.click("[data-row]")
    assert page.inner_text("#now") == "2003" and page.get_attribute(".wide .path", "d")
    assert "from 2000 to 2002, then group 0 (around n4) from 2003 to 2007" in page.inner_text(
        "#followed"
    )
    for place, year in ((1, 2001), (6, 2006)):
        page.fill("#period", str(place))
        allies, enemies = nxs.allies_and_enemies(graphs[year], ODD)
        assert set(page.locator("#allies button").all_inner_texts()) == set(allies)
        assert page.inner_text("#enemies span >> nth=0") == f"{min(enemies.values()):.3g}".replace(
            "-", "−"
        )
    page.fill("#period", "7")
    page.fill("#search", "n12")
    page.press("#search", "Enter")
    assert page.inner_text("#now") == "2006" and page.inner_text("#chosen") == "As n12 sees it"
    page.fill("#period", "7")
    assert "In 2007, n12 is not there" in page.inner_text("#followed")


def test_a_switcher_gives_its_name_to_neither_group_in_the_table(saved, capsys):
    """Ace has the strongest friendships, so its new group is named after Ace once it has Ace."""
    rows = ["source,target,weight,year"]
    for year, G in enumerate(exact(*["aaaaaabbbbb"] * 3, *["baaaaabbbbb"] * 12), 2000):
        for u, v, sign in G.edges(data="sign"):
            rows.append(f"{f'n{u}' if u else 'Ace'},n{v},{sign * (1 if u else 3)},{year}")
    assert main(["timeline", str(saved("\n".join(rows)))]) == 0
    (row,) = (line for line in capsys.readouterr().out.splitlines() if line.startswith("Ace "))
    assert row.split()[:6] == ["Ace", "2003", "around", "n1", "around", "n10"]


def test_a_band_has_its_group_s_number_only_where_two_share_a_name():
    ax = nxs.draw_timeline(tracked(village()), ax=Figure().subplots())
    texts = [own.get_text() for own in [*ax.texts, *ax.get_yticklabels()]]
    names = [text for text in texts if text.startswith("around")]
    assert len(set(names)) == 3 and not any("(" in name for name in names)


def test_the_times_of_a_node_give_way_to_its_spells_in_gexf(tmp_path):
    graphs = exact(*["aaaabbbb"] * 3)
    for G in graphs:
        nx.set_node_attributes(G, {0: {"start": 1990, "periods": 3, "party": "L"}})
    nxs.write_gexf(tracked(graphs), path := tmp_path / "timeline.gexf")
    declared = {own.get("title") for own in ElementTree.parse(path).iterfind(".//{*}attribute")}
    assert "party" in declared and not declared & {"start", "periods"}
