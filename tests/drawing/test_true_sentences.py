"""The sentences of a report, checked against the graph as its numbers are."""

import html
import re
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed._core.messages import percent
from nx_signed._core.network import read_edges, read_network
from nx_signed.community._study import Study
from nx_signed.drawing._report.findings import findings
from nx_signed.drawing._report.opening import Opening
from tests import pages
from tests.effort import examples
from tests.graphs import signed
from tests.opinions import two_mode


def any_network(seed):
    """Factions, circles, wars or noise; perhaps weighted, directed or with strays."""
    rng = np.random.default_rng(seed)
    group = rng.integers(rng.integers(2, 5), size=rng.integers(10, 36))
    inside, between, friendly = [(0.8, 0.8, 0.1), (0.9, 0.15, 0.8), (0, 0.7, 0), (0.5, 0.5, 0.95)][
        seed % 4
    ]
    heaviest = rng.choice([1, 5])
    ties = [
        (
            f"n{u}",
            f"n{v}",
            1 if rng.random() < (0.95 if a == b else friendly) else -1,
            int(rng.integers(1, heaviest + 1)),
        )
        for (u, a), (v, b) in combinations(enumerate(group), 2)
        if rng.random() < (inside if a == b else between)
    ]
    ties += [("x", "y", -1, 1)] if rng.random() < 0.3 or not ties else []
    return ties, nx.DiGraph if rng.random() < 0.2 else nx.Graph


def opening_of(G, k=None, before=lambda study: None):
    before(study := Study(read_network(G, "sign", "weight")))
    return Opening(G, study.grouping(k).from_largest(), read_edges(G, "sign", "weight"), None)


def wording(G, k=None, before=lambda study: None):
    opening, nodes = opening_of(G, k, before), list(G)
    named = [
        (role, [nodes[p] for p in who if not isinstance(p, str)])
        for role, who in findings(opening.facts)
    ]
    return opening.sentences(), [own for own in named if not own[0].startswith("Furthest")]


@examples(30)
@given(st.integers(0, 10**6))
def test_each_fact_can_be_recomputed_from_the_graph(seed):
    G = signed(*any_network(seed))
    opening, nodes = opening_of(G), list(G)
    facts, said = opening.facts, " ".join(opening.sentences())
    group = dict(zip(nodes, facts.grouping.labels.tolist()))
    largest = max(map(len, parts := list(nx.connected_components(G.to_undirected()))))
    strays = {v for part in parts if len(part) <= max(1, min(2, largest / 3)) for v in part}
    assert facts.strays == len(strays) and ("Leaving aside" in said) <= bool(strays)
    for name, size in re.findall(r"the group around (\w+) \((\d+)\)", said):
        assert "two camps" in said or int(size) == list(group.values()).count(group[name])
    if "circles of close ties" in said:
        assert any(s > 0 and group[u] == group[v] for u, v, s in G.edges(data="sign"))
    if not (pair := facts.opponents) or facts.grouping.kind is None or "spectrum" in said:
        return
    values = [(u, v, tie["sign"] * tie["weight"]) for u, v, tie in G.edges(data=True)]
    across = [w for u, v, w in values if {group[u], group[v]} == set(pair)]
    share = sum(-w for w in across if w < 0) / sum(map(abs, across))
    assert facts.hostile_shares(*pair).between == pytest.approx(share)
    assert "two camps" in said or f"{percent(round(share, 12))} of the ties between them" in said
    between = {nodes[row] for row in facts.between}
    for node, known in zip(nodes, facts.well_known):
        own = [(v if u == node else u, w) for u, v, w in values if node in (u, v)]
        weaker, stronger = sorted(sum(w for v, w in own if group[v] == side) for side in pair)
        assert (node in between) == (known and group[node] in pair and 0 < stronger <= 2 * weaker)
    assert between.isdisjoint(nodes[row] for rows in facts.cores.values() for row in rows)


@examples(20)
@given(st.integers(0, 10**6), st.sampled_from([None, 2]))
def test_the_wording_depends_on_no_order_scale_or_earlier_work(seed, k):
    ties, kind = any_network(seed)
    wanted, rows = (
        wording(signed(ties, kind), k),
        np.random.default_rng(seed).permutation(len(ties)),
    )
    assert wording(signed([ties[row] for row in rows], kind), k) == wanted
    assert wording(signed([(u, v, s, w * 1024) for u, v, s, w in ties], kind), k) == wanted
    if k:
        assert wording(signed(ties, kind), k, lambda study: study.with_fixed_seed().ties) == wanted


def test_the_user_s_groups_are_told_alike_whether_or_not_levels_were_sought(tribes):
    def told(before):
        before(study := Study(read_network(tribes, "sign", "weight")))
        grouping = study.grouping(communities=dict.fromkeys(tribes, 0))
        return Opening(tribes, grouping, read_edges(tribes, "sign", "weight"), None).sentences()

    assert told(lambda study: study.levels) == told(lambda study: None)


@pytest.mark.parametrize("density", [1, 0.3])
def test_two_blocs_with_only_hostile_ties_between_them_are_factions(density):
    rng = np.random.default_rng(0)
    G = signed((u, v, -1) for u, v in product(range(20), range(20, 40)) if rng.random() < density)
    assert "2 factions, which hostility sets apart" in pages.opening(G)[0]
    assert nxs.community_levels(G, seed=0)[0].kind == "factions"


@pytest.mark.parametrize("sign", [1, -1])
def test_a_pair_apart_from_the_rest_changes_no_group(tribes, sign):
    G = nx.compose(tribes, signed([("x", "y", sign)]))
    pair = [{"x", "y"}] if sign > 0 else [{"x"}, {"y"}]
    assert nxs.signed_communities(G, seed=0) == nxs.signed_communities(tribes, seed=0) + pair
    assert pages.opening(G)[0].startswith("Leaving aside 2 with no tie to the rest, the 16")
    assert any({"x", "y"} <= own for own in nxs.signed_communities(G, 3, seed=0)) == (sign > 0)


def test_the_table_of_votes_has_what_divides_each_two_groups_and_the_opening_s_vote():
    lines = np.array([[1] * 30 + [1] * 8, [-1] * 30 + [1] * 8, [-1] * 30 + [-1] * 8])
    lines = lines * np.resize([1, -1], 38)
    strays = np.random.default_rng(0).choice([1, -1], (40, 38), p=[0.98, 0.02])
    B = two_mode(np.repeat(lines, [20, 15, 5], axis=0) * strays)
    groups = [set(range(20)), set(range(20, 35)), set(range(35, 40))]
    page = html.unescape(nxs.write_report(nxs.agreement_graph(B), votes=B, communities=groups).html)
    table = page.partition("What divides them?")[2].partition("</table>")[0]
    named = re.findall(r"around (\d+) from around (\d+)", table)
    assert {tuple(np.digitize(list(map(int, own)), [20, 35])) for own in named} == {
        (0, 1),
        (0, 2),
        (1, 2),
    }
    assert "a column of titles" in page and "It divides" in table
    vote = re.search("most sharply on (?:vote |“)([^”,]*)", page)[1]
    assert re.search('<th scope="row">([^<]*)', table)[1] == vote


def test_the_page_and_the_command_give_each_other_s_figure(opened, tribes, capsys):
    main(["similarity", "tribes"])
    out, said = capsys.readouterr()
    one_way, both = (
        nxs.weak_walk_similarity(tribes, "Gavev"),
        nxs.weak_walk_similarity(tribes)["Gavev"],
    )
    assert f"Alika {both['Alika']['weight']:+.3f} ({one_way['Alika']:+.3f})" in out.splitlines()[2]
    assert "In brackets is the walk from the node alone" in said
    page = opened(tribes)
    page.fill("#search", "Gavev")
    page.press("#search", "Enter")
    for walk, similarity in (
        ("weak", nxs.weak_walk_similarity),
        ("strong", nxs.strong_walk_similarity),
    ):
        page.check(f"[value={walk}]")
        for item in page.locator("#enemies li").all_inner_texts():
            name, *figures = re.findall(r"[\w.−]+", item)
            wanted = similarity(tribes, "Gavev")[name], similarity(tribes)["Gavev"][name]["weight"]
            assert [float(x.replace("−", "-")) for x in figures] == pytest.approx(wanted, rel=0.01)


def test_the_friendly_routes_are_the_likeliest_of_all(opened, tribes):
    page, names = opened(tribes), list(tribes)
    friends = nx.Graph((u, v) for u, v, sign in tribes.edges(data="sign") if sign > 0)
    for source, target in (("Alika", "Asaro"), ("Gavev", "Gama"), ("Masil", "Kohik")):
        paths = nx.all_simple_paths(friends, source, target)
        chances = sorted(1 / np.prod([tribes.degree(v) for v in path[:-1]]) for path in paths)
        ends = f"{names.index(source)}, {names.index(target)}"
        routes = page.evaluate(f"friendlyRoutes({ends}, [])")
        assert [own["figure"] for own in routes] == pytest.approx(chances[:-5:-1])
