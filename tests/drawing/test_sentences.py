"""What is said of groups agrees with the figures beside it, and is the same everywhere."""

import csv
import html
import re

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed._core.messages import percent
from tests.effort import examples, slow
from tests.graphs import SHAPES, awkward_graphs, class_survey, parties_in_camps, with_random_signs
from tests.known_groups import independent_factors, parliament
from tests.opinions import continuum


def opening(page):
    part = re.search(r'<div data-level="\d">(.*?)</div>', page.partition('"opening">')[2], re.S)
    return [html.unescape(text) for text in re.findall(r"<p>(.*?)</p>", part[1])]


def paragraphs(page):
    section = page.partition('<h2 id="factions">')[2].partition("<h2>")[0]
    return [html.unescape(text) for text in re.findall(r"<p>(.*?)</p>", section)]


def shares(text, pattern):
    found = re.search(pattern.replace("%", r"(none|(?:just \w+ )?[\d.]+%)"), text).groups()
    nudges = [1e-4 * (("over" in word) - ("under" in word)) for word in found]
    return [float(re.sub(r"[^\d.]", "", word) or 0) + nudge for word, nudge in zip(found, nudges)]


def check_sentences(G, **options):
    page = nxs.write_report(G, seed=0, **options).html
    text = " ".join(opening(page) + paragraphs(page))
    factions = "The groups are factions" in text
    assert ('"noun":"faction"' in page) == factions
    if "one group." in text or "do not read much" in text and "Hostile ties" not in text:
        return text
    _, between = shares(text, "are % of those inside groups and % of those between")
    fit, baseline = shares(text, "% of the ties.*a search for as many groups fits %")
    if factions or "lean hostile" in text or "hostile ones are stronger" in text:
        assert between > 50
    if "are on balance friendly" in text.replace("friendly with both", ""):
        assert between < 50
    if factions and fit <= baseline:
        assert "the fit alone does not show" in text
    if "do not read much" in text:
        assert "in doubt" not in text and "feud" not in text
    return text


@examples(20)
@given(awkward_graphs(most=9).filter(lambda G: G.size("weight")), st.booleans())
def test_no_sentence_contradicts_a_figure(G, told):
    check_sentences(G, k=min(2, len(G)) if told else None)


@pytest.mark.parametrize(
    "G, verdict",
    [
        (class_survey(0), "The groups are factions"),
        (independent_factors(1), "circles of close ties"),
        (with_random_signs(SHAPES["star"](0), 0), "no factions to speak of"),
        (with_random_signs(SHAPES["cliques"](0), 0), "circles of close ties"),
    ],
)
def test_each_verdict(G, verdict):
    assert verdict in check_sentences(G)


@example(0.998)
@example(0.5004)
@given(st.floats(0, 1))
def test_a_share_never_passes_for_none_half_or_all(share):
    (read,) = shares(percent(share), "%")
    assert abs(read - 100 * share) <= 0.5001
    assert read not in (0, 50, 100) or abs(read - 100 * share) < 1e-9


@pytest.mark.parametrize(
    "flags, options",
    [
        ([], {}),
        slow(["-k", "3"], {"k": 3}),
        slow(["--model", "cohesive"], {"model": "cohesive"}),
        slow(["--communities", "party"], {"communities": "party"}),
    ],
)
def test_commands_and_functions_share_one_fit(flags, options, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    G = nx.relabel_nodes(parliament(1, members=20), str)
    nx.set_node_attributes(G, {v: f"p{block}" for v, block in G.nodes("block")}, "party")
    nxs.write_gexf(G, "in.gexf")
    assert main(["communities", "in.gexf", "--confidence", "-o", "groups.csv", *flags]) == 0
    said = re.sub(r" \(--level \d\)", "", capsys.readouterr().err)
    assert main(["annotate", "in.gexf", "-o", "out.gexf", *flags]) == 0
    assert main(["report", "in.gexf", "-o", "out.html", *flags]) == 0

    with open("groups.csv", encoding="utf-8-sig") as file:
        rows = {v: (int(group), float(sure)) for v, group, sure in list(csv.reader(file))[1:]}
    for H in (nxs.read_graph("out.gexf"), nxs.annotate(G, seed=0, **options)):
        assert all(
            rows[v] == pytest.approx((H.nodes[v]["community"], H.nodes[v]["confidence"])) for v in G
        )
    sentences = paragraphs((tmp_path / "out.html").read_text("utf-8"))
    assert all(sentence in said for sentence in sentences)
    assert sentences[:3] == paragraphs(nxs.write_report(G, seed=0, **options).html)[:3]
    legend = nxs.draw_signed_network(G, ax=Figure().gca(), seed=0, **options).get_legend()
    assert len(legend.get_texts()) == 2 + len({group for group, _ in rows.values()})


@pytest.mark.slow
def test_a_level_can_be_chosen_on_the_command_line(tmp_path, capsys):
    path = str(tmp_path / "parties.gexf")
    nxs.write_gexf(parties_in_camps(0), path)
    assert main(["communities", path, "--level", "2"]) == 0
    said = capsys.readouterr().err
    assert "There are 6 groups" in said and "2 factions (--level 1)" in said
    assert main(["communities", path, "--level", "3"]) == 2
    assert "1 has 2 groups, 2 has 6 groups" in capsys.readouterr().err
    assert main(["communities", path, "--level", "1", "-k", "2"]) == 2
    assert "only one of -k and --level" in capsys.readouterr().err


def test_a_picture_names_the_groups_and_their_blends(tribes):
    def legend(G):
        return nxs.draw_signed_network(G, ax=Figure().gca(), seed=0).get_legend()

    assert legend(tribes).get_texts()[-1].get_text() == "around Gama"
    assert not legend(tribes).get_title().get_text()
    line = nxs.agreement_graph(continuum(0, members=90, bills=120))
    assert "Blend: around" in " ".join(legend(line).get_title().get_text().split())


def test_a_network_with_nothing_but_loops_has_a_report():
    G = nx.Graph([(node, node, {"sign": 1}) for node in range(3)])
    assert "3 nodes" in nxs.write_report(G, seed=0).html
