"""The report, used in a headless browser."""

import csv
import html
import re
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

import nx_signed as nxs
from nx_signed.drawing._report import contents
from tests.graphs import (
    heavy_tailed,
    parties_in_camps,
    random_signed,
    signed,
    with_one_negative_edge,
)

ODD_NAMES = ["</script><img src=x onerror=alert(1)>", "=1+1", 'Zoë "Z", $title', "<!--", "東京"]


def search(page, name):
    page.fill("#search", name)
    page.press("#search", "Enter")


def with_traps():
    G = random_signed(60, 3, 0.3, directed=True)
    G.add_edges_from([(0, "a"), ("a", "b"), ("b", "a"), ("b", "b")], sign=1, weight=2)
    return G


@pytest.mark.parametrize(
    "G",
    [
        heavy_tailed(300, 1800),
        with_traps(),
        with_one_negative_edge(nx.grid_2d_graph(12, 12)),
        signed([(0, 1, 1, 3), (0, 1, -1, 0.5), (1, 1, -1), (1, 2, 1), (3, 4, 1)], nx.MultiGraph),
    ],
)
def test_the_page_s_walks_are_the_library_s(opened, G):
    page, nodes = opened(G), list(G)
    for name, walk in {"weak": nxs.WeakWalk(traps="restart"), "strong": "strong"}.items():
        for source in (0, 1, len(G) - 1):
            found = page.evaluate("([v, walk]) => [...similarities(v, walk)]", [source, name])
            wanted = nxs.similarity_matrix(G, walk, sources=[nodes[source]])[0]
            assert np.allclose(found, wanted, rtol=0, atol=1e-6)


def test_search_click_and_switch(opened, tribes):
    page = opened(tribes)
    assert "more balanced than chance" in page.inner_text("main")
    search(page, "masil")
    for walk, similarity in {
        "strong": nxs.strong_walk_similarity,
        "weak": nxs.weak_walk_similarity,
    }.items():
        page.check(f"[value={walk}]")
        row = similarity(tribes, "Masil")
        worst = page.locator("#enemies button").all_inner_texts()
        assert [row[name] for name in worst] == pytest.approx(
            sorted(s for s in row.values() if s < 0)
        )
    x, y = page.evaluate("view.places[0]")
    page.click("#network", position={"x": x, "y": y})
    assert page.inner_text("#chosen") == "As Gavev sees it"


def test_keyboard_and_phone(opened, tribes):
    page = opened(tribes)
    page.set_viewport_size({"width": 340, "height": 640})
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#chosen").startswith("As ")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    page.keyboard.press("Escape")
    assert page.inner_text("#chosen") == "No node is chosen"


def test_names_stay_text_in_the_page_and_in_its_csv(opened):
    G = signed((u, v, (-1) ** i) for i, (u, v) in enumerate(zip(ODD_NAMES, ODD_NAMES[1:])))
    page = opened(G, title=ODD_NAMES[0])
    assert page.inner_text("h1") == ODD_NAMES[0] and not page.locator("img").count()
    page.click("th button:text-is('Hostile')")
    assert sorted(page.locator("#table tbody button").all_inner_texts()) == sorted(ODD_NAMES)
    with page.expect_download() as download:
        page.click("#save")
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["Node"] for row in rows} == {*ODD_NAMES, "'=1+1"} - {"=1+1"}
    assert [row["Hostile"] for row in rows] == ["1", "1", "1", "1", "0"]


def saved_by(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path()


@pytest.mark.parametrize("most", [100, 10**6])
@pytest.mark.parametrize("relative", [False, True])
def test_lists_and_the_table_are_of_the_whole_network(opened, monkeypatch, most, relative):
    monkeypatch.setattr(contents, "MOST_TIES", most)
    monkeypatch.setattr(contents, "_SAMPLED_TIES", 50)
    G = heavy_tailed(300, 1800)
    page, hub = opened(G), max(G, key=G.degree)
    assert ("past the limit" in page.inner_text(".notice")) == (most == 100)
    page.set_checked("#relative", relative)
    search(page, str(hub))
    for side, wanted in zip(
        ("allies", "enemies"), nxs.allies_and_enemies(G, hub, relative=relative)
    ):
        shown = [text.replace("−", "-") for text in page.locator(f"#{side} span").all_inner_texts()]
        assert list(map(float, shown)) == pytest.approx(list(wanted.values()), rel=0.01)
    assert len(saved_by(page, "#save").read_text("utf-8").splitlines()) == 1 + len(G)


@pytest.mark.parametrize("G", [heavy_tailed(300, 1800), with_traps()])
def test_the_page_s_explanations_are_the_library_s(opened, G):
    page, nodes = opened(G), list(G)
    for source, target in [(0, 5), (1, len(G) - 1), (7, 3), (len(G) - 1, len(G) - 2)]:
        found = page.evaluate("(pair) => explanation(...pair)", [source, target])
        why = nxs.explain_similarity(G, nodes[source], nodes[target], traps="restart")
        assert (found["positive"], found["negative"]) == pytest.approx(why[:2], abs=1e-6)
        amounts = {(nodes[tie["from"]], nodes[tie["to"]]): tie["amount"] for tie in found["ties"]}
        for tie in amounts | why.hostile_ties:
            assert amounts.get(tie, 0) == pytest.approx(why.hostile_ties.get(tie, 0), abs=1e-8)


def test_choosing_an_enemy_says_why(opened, tribes):
    page = opened(tribes)
    search(page, "Alika")
    page.click("#enemies button:text-is('Kohik')")
    assert page.inner_text("#why-title") == "Why Kohik is an enemy of Alika"
    assert page.locator("#routes li").first.inner_text().split() == [
        "Alika",
        "→",
        "Ukudz",
        "→",
        "Geham",
        "⊣",
        "Kohik",
        "50%",
    ]
    page.click("#turn")
    assert page.inner_text("#chosen") == "As Kohik sees it"


def test_levels_attributes_and_those_who_change_sides(opened):
    G = parties_in_camps(0, size=25)
    nx.set_node_attributes(G, {v: ODD_NAMES[camp] for v, camp in G.nodes("camp")}, "camp")
    G.nodes[3]["camp"] = ODD_NAMES[1]
    page = opened(G)
    page.select_option("#level", index=0)
    assert f"One node sides with another “camp”: 3, of “{ODD_NAMES[1]}”" in page.inner_text("main")
    page.select_option("#level", index=1)
    assert (
        "There are 6 groups" in page.inner_text("main") and page.locator("#legend li").count() == 8
    )
    page.select_option("#colour", label="camp")
    assert ODD_NAMES[1] in page.inner_text("#legend") and not page.locator("img").count()
    assert '"\'=1+1"' in saved_by(page, "#save").read_text("utf-8")


def test_the_picture_saves_with_its_names_as_text(opened):
    names = [name[:20] for name in ODD_NAMES] + ["bell\a"]
    page = opened(signed((u, v, (-1) ** i) for i, (u, v) in enumerate(zip(names, names[1:]))))
    picture = ElementTree.parse(saved_by(page, "#svg"))
    assert {each.tag.partition("}")[2] for each in picture.iter()} == {
        "svg",
        "rect",
        "path",
        "text",
    }
    assert set(names[:-1]) <= {each.text for each in picture.iter()}
    assert imread(saved_by(page, "#png"), "png")[..., :3].std() > 0.02


def test_zooming_never_ends_on_an_empty_canvas(opened):
    page = opened(nxs.signed_sbm([40] * 3, 0.3, seed=0))
    for _ in range(6):
        page.click("#zoom-in")
        box, places = page.locator("#network").bounding_box(), page.evaluate("view.places")
        assert any(0 < x < box["width"] and 0 < y < box["height"] for x, y in places)


def test_the_findings_name_the_right_nodes(tribes):
    def roles(G):
        rows = re.findall(r'<tr><th scope="row">(.*?)</th><td>(.*?)</td>', nxs.write_report(G).html)
        return {role: re.sub("<[^>]*>", "", who) for role, who in rows}

    found = roles(tribes)
    assert found["Friendships across a feud"] == "Masil – Nagam (1); Masil – Uheto (1)"
    assert found["Core: around Gama"] == "Gama; Gavev; Kotun"
    assert "Quarrels inside a faction" not in found
    D = signed([("a", "b", -1, 3), ("a", "c", -1), ("c", "b", -1), ("b", "c", 1)], nx.DiGraph)
    found = roles(D)
    assert found["Most disliked"] == "b (4); c (1)" and found["Liked by nobody"] == "b; a"
    assert found["Most hostile to others"] == "a (4); c (1)"


def test_a_dot_on_the_axis_chooses_its_node(opened, tribes):
    page, places = opened(tribes), nxs.signed_positions(tribes)
    box = page.locator("#positions").bounding_box()
    for y in range(0, int(box["height"]), 10):
        page.click("#positions", position={"x": box["width"] - 12, "y": y + 2})
        if (chosen := page.inner_text("#chosen")).startswith("As "):
            break
    assert places[chosen.split()[1]] == pytest.approx(max(places.values()), abs=0.1)
    assert opened(with_one_negative_edge(nx.complete_graph(9))).is_hidden("#axis")


def test_it_works_inside_a_notebook_s_frame(browser, tribes):
    page, report = browser.new_page(), nxs.write_report(tribes, seed=0)
    page.set_content(report._repr_html_())
    assert page.frame_locator("iframe").locator("#place").inner_text() == "1 to 16 of 16"


def test_without_a_browser(tribes, tmp_path):
    report = nxs.write_report(tribes, tmp_path / "tribes.html", seed=0)
    assert (tmp_path / "tribes.html").read_text(encoding="utf-8") == report.html
    assert html.escape(report.html) in report._repr_html_() and "Removing 3.4%" in report.html
    with pytest.raises(ValueError, match="no ties"):
        nxs.write_report(nx.empty_graph(3), tmp_path / "tribes.html")
