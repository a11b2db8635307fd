"""A page as it is printed, saved, searched, and read on a phone."""

import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.figure import Figure

import nx_signed as nxs
from tests.effort import slow
from tests.firefox import running
from tests.graphs import signed
from tests.timeline.test_showing import village
from tests.timeline.test_tracking import exact, tracked

LONG = "Ministry of Foreign Affairs of the Republic of "


def assembly(size=103):
    """Two parties, whose members have long names and fourteen attributes."""
    G = nxs.signed_sbm([size - size // 2, size // 2], 1.0, flip_inside=0.05, seed=0)
    for node, own in G.nodes.items():
        own |= {f"attribute_number_{n}": 1000 * n + node / 7 for n in range(13)}
    return nx.relabel_nodes(G, lambda v: f"WOLFESCHLEGELSTEIN, Member {v}")


def saved_by(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.suggested_filename, download.value.path().read_text("utf-8-sig")


def find(page, text):
    page.fill("#search", text)
    page.press("#search", "Enter")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("needs Firefox on the PATH, such as Debian's package firefox-esr")
    with running(program, tmp_path_factory.mktemp("profile")) as page:
        yield page


@pytest.fixture(params=["Chromium", slow("Firefox")])
def in_each_browser(request, tmp_path):
    def open_in_firefox(G, **options):
        nxs.write_report(G, tmp_path / "report.html", seed=0, **options)
        (page := request.getfixturevalue("firefox")).goto((tmp_path / "report.html").as_uri())
        return page

    return open_in_firefox if request.param == "Firefox" else request.getfixturevalue("opened")


def test_the_name_comes_first_and_stays_in_view_and_no_cell_breaks(in_each_browser):
    titles, left_out, edge, name = in_each_browser(assembly()).evaluate(
        """() => {
            const table = document.getElementById("table");
            table.parentNode.scrollLeft = 900;
            return [
                [...table.rows[0].cells].map((cell) => cell.textContent),
                document.getElementById("left-out").textContent,
                table.parentNode.getBoundingClientRect().x,
                table.rows[1].cells[0].getBoundingClientRect().toJSON(),
            ];
        }"""
    )
    assert titles[:5] == ["Node", "Faction name", "Faction", "Confidence", "Position"]
    assert "2 more attributes" in left_out and name["x"] == pytest.approx(edge, abs=1)
    assert name["width"] > 200 and name["height"] < 40  # so no cell of its row has two lines


def test_a_sort_outlasts_a_change_of_period_and_paging_keeps_the_focus(opened):
    page = opened(tracked(village()))
    page.click("#table th button:text-is('Hostile')")
    page.fill("#period", "0")
    assert page.inner_text("#table th[aria-sort=descending]") == "Hostile"
    assert page.inner_text("#table td:last-child >> nth=0") == "10"
    page.focus("#next")
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "next"


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, of poppler-utils")
def test_a_printed_page_has_the_findings_and_the_whole_table_but_no_controls(
    in_each_browser, tmp_path
):
    page = in_each_browser(assembly())
    page.pdf(path=tmp_path / "page.pdf", format="A4")
    command = ["pdftotext", "-layout", tmp_path / "page.pdf", "-"]
    text = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    table = text.partition("The nodes")[2]
    assert set(re.findall(r"Member\s+(\d+)", table)) >= set(map(str, range(103)))
    assert "Goodness" in table and "2 factions" in text and not re.search("Save as|Previous", text)
    assert page.evaluate("() => document.getElementById('table').rows.length") == 1 + 20


@pytest.mark.parametrize("width", [1200, 390])
def test_a_saved_legend_fits_and_no_entries_overlap(in_each_browser, width):
    G = nxs.signed_sbm([8] * 12, 1.0, seed=0)
    G = nx.relabel_nodes(G, lambda v: f"{LONG}{'W' * (v % 9)} {v}\x07")
    svg, unplaced, boxes, (right, bottom) = in_each_browser(G).evaluate(
        """async () => {
            document.querySelector("main").style.width = "WIDTHpx";
            const saved = new Promise((resolve) => (window.download = resolve));
            document.getElementById("svg").click();
            const text = await (await saved).text();
            const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
            document.body.append(svg);
            const top = document.getElementById("network").clientHeight;
            const boxes = [...svg.querySelectorAll("text")]
                .filter((own) => own.getAttribute("y") > top)
                .map((own) => own.getBBox())
                .map((b) => [b.x, b.y, b.x + b.width, b.y + b.height]);
            const size = [svg.width.baseVal.value, svg.height.baseVal.value];
            return [text, document.getElementById("unplaced").textContent, boxes, size];
        }""".replace("WIDTH", str(width))
    )
    assert len(ElementTree.fromstring(svg)) and right < width
    assert "and 2 smaller groups" in svg and "8 largest of 12" in unplaced
    assert len(boxes) > 24 and all(box[2] <= right and box[3] <= bottom for box in boxes)
    for one, other in combinations(boxes, 2):
        assert min(one[2], other[2]) <= max(one[0], other[0]) or abs(one[1] - other[1]) > 12


def test_saved_files_say_what_they_show(opened):
    page = opened(tracked(village()), title="The village")
    find(page, "n12")
    name, svg = saved_by(page, "#svg")
    assert name == "The-village_2007_weak-walk-from-n12.svg" and ">2007,<" in svg
    assert saved_by(page, "#save")[0] == "The-village_2007_nodes.csv"
    name, table = saved_by(page, "#save-switches")
    assert name == "The-village_switches.csv" and len(table.splitlines()) == 2
    name, svg = saved_by(page, "#save-bands")
    shapes = ElementTree.fromstring(svg).findall("{*}polygon")
    assert "2000-to-2007" in name and len({shape.get("fill") for shape in shapes}) == 3


def test_the_search_matches_each_word_and_counts_what_it_leaves_out(opened):
    names = ["McCAIN, John Sidney", "Łukasz Øre", *(f"Smith {n}" for n in range(11))]
    page = opened(nx.relabel_nodes(exact("aaaaaabbbbbbb")[0], dict(enumerate(names))))
    for typed, wanted in (("John McCain", names[0]), ("lukasz ore", names[1])):
        find(page, typed)
        assert page.inner_text("#chosen") == f"As {wanted} sees it"
        assert page.inner_text("#about").startswith(f"{wanted} is in faction")
    page.fill("#search", "smith")
    assert "and 5 more" in page.inner_text("#matches")


def test_long_names_are_shortened_where_they_differ(opened):
    names = [LONG + end for end in ("Arland", "Borvia", "Cassen", "Dorne and its Isles")]
    graph = nx.relabel_nodes(exact("aabb")[0], dict(enumerate(names)))
    periods = {f"The long parliamentary session {n} of the republic": graph for n in (1, 2)}
    short = opened(graph).evaluate("net.names.map((name) => shortName(name))")
    assert all(name.split()[8] in own and len(own) <= 22 for name, own in zip(names, short))
    ax = nxs.draw_timeline(tracked(periods, 2), ax=Figure().gca())
    assert len({tick.get_text() for tick in ax.get_xticklabels()}) == 2


def test_names_from_right_to_left_do_not_turn_a_route_backwards(opened):
    page = opened(
        signed([("אבי", "בני", 1), ("בני", "גדי", 1), ("גדי", "דן", -1), ("דן", "הדס", 1)])
    )
    find(page, "אבי")
    page.click("#allies button:text-is('גדי')")
    lefts = page.evaluate(
        """() => [...byId("routes").querySelector("div").childNodes].map((part) => {
            const range = document.createRange();
            range.selectNode(part);
            return range.getBoundingClientRect().left;
        })"""
    )
    assert len(lefts) == 5 and lefts == sorted(lefts)


def test_a_control_character_does_not_break_a_picture(tmp_path):
    G = nx.relabel_nodes(exact("aaabbb")[0], {0: "bell\x07"})
    graphs = {"bell\x07": G, "second": G}
    for draw, what in ((nxs.draw_signed_matrix, G), (nxs.draw_timeline, tracked(graphs, 2))):
        draw(what, ax=Figure().gca()).figure.savefig(path := tmp_path / "g.svg")
        assert "bell" in path.read_text("utf-8") and len(ElementTree.parse(path).getroot())


def test_a_node_that_rates_nobody_is_shown_with_those_who_rate_it(opened):
    page = opened(
        signed([("a", "b", 1), ("b", "a", 1), ("a", "c", 1, 3), ("b", "c", -1, 2)], nx.DiGraph)
    )
    find(page, "c")
    assert "No tie leads out from c" in page.inner_text("#about")
    assert page.inner_text("#lists").split() == [
        "Friendly",
        "ties",
        "received",
        "a",
        "3",
        "Hostile",
        "ties",
        "received",
        "b",
        "−2",
    ]


def test_a_timeline_on_a_phone(opened):
    page = opened(tracked(village()))
    page.set_viewport_size({"width": 390, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    chart, slider = (page.locator(own).bounding_box() for own in (".bands:visible", "#period"))
    assert 340 < chart["width"] <= 390 - chart["x"] and slider["width"] > 320
    assert page.locator(".bands:visible text").first.bounding_box()["height"] > 12
    pictures = "['positions', 'matrix', 'network'].map((id) => byId(id).toDataURL())"
    page.wait_for_timeout(100)  # for the pictures to follow the new width
    before = page.evaluate(pictures)
    page.click("#table button:text-is('n12')")
    answer, slider = (page.locator(own).bounding_box() for own in ("#chosen", ".slider"))
    assert slider["y"] + slider["height"] <= answer["y"] < 600
    assert page.evaluate("document.activeElement.id") == "chosen"
    assert all(one != other for one, other in zip(before, page.evaluate(pictures)))


def test_after_back_the_slider_and_the_page_agree(opened):
    page = opened(tracked(village()))
    page.fill("#period", "2")
    page.goto("about:blank")
    page.go_back()
    assert int(page.inner_text("#now")) == 2000 + int(page.input_value("#period"))
