"""The report, used in a headless browser."""

import csv
import html
import shutil

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.drawing._report import contents
from tests.graphs import heavy_tailed, random_signed, signed, with_one_negative_edge

ODD_NAMES = ["</script><img src=x onerror=alert(1)>", "=1+1", 'Zoë "Z", $title', "<!--", "東京"]


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not found:
        pytest.skip("needs Chromium on the PATH, such as Debian's package chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=found, args=quiet)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens the report of a graph. No page may log an error or ask for anything."""
    page, problems = browser.new_page(), []
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda r: r.url.endswith("report.html") or problems.append(r.url))

    def open_report(G, **options):
        nxs.write_report(G, tmp_path / "report.html", seed=0, **options)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert not problems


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
    assert sorted(page.locator("tbody button").all_inner_texts()) == sorted(ODD_NAMES)
    with page.expect_download() as download:
        page.click("#save")
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["Node"] for row in rows} == {*ODD_NAMES, "'=1+1"} - {"=1+1"}
    assert [row["Hostile"] for row in rows] == ["1", "1", "1", "1", "0"]


def test_a_large_network_shows_its_leading_nodes_and_says_so(opened, monkeypatch):
    monkeypatch.setattr(contents, "_MOST_NODES", 100)
    monkeypatch.setattr(contents, "_LEADING", 50)
    G = heavy_tailed(300, 1800)
    page, hub = opened(G), max(G, key=G.degree)
    assert "only 50 of its 300 nodes" in page.inner_text(".notice")
    search(page, str(hub))
    name, value = page.locator("#allies li").first.locator("*").all_inner_texts()
    assert float(value) == pytest.approx(nxs.weak_walk_similarity(G, hub)[int(name)], rel=0.01)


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
