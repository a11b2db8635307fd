"""Explanations and lists of allies, against the dense definition and a search of all paths."""

import csv
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._cli.main import main
from tests.graphs import awkward_graphs, dense, heavy_tailed, rules, signed


def shares_by_definition(G, u, v, p):
    friendly, hostile = dense(G, 1), dense(G, -1)
    degree = np.maximum((friendly + hostile).sum(axis=1, keepdims=True), 1e-300)
    Y, turn = np.linalg.inv(np.eye(len(G)) - p * friendly / degree), p * hostile / degree
    return Y[u, :, None] * turn * Y[:, v] / (Y[u].sum() + (Y[u] @ turn @ Y).sum())


def check_shares(G, u, v, p):
    nodes = list(G)
    why, found = nxs.explain_similarity(G, nodes[u], nodes[v], p=p), np.zeros((len(G), len(G)))
    for (a, b), amount in why.hostile_ties.items():
        found[nodes.index(a), nodes.index(b)] = amount
    np.testing.assert_allclose(found, shares_by_definition(G, u, v, p), rtol=0, atol=1e-9)


@given(awkward_graphs(), st.sampled_from([0.5, 0.99]), st.data())
def test_each_hostile_tie_carries_its_share(G, p, data):
    check_shares(G, *data.draw(st.tuples(*[st.integers(0, len(G) - 1)] * 2)), p)


@pytest.mark.parametrize("directed", [False, True])
def test_the_shares_on_a_graph_that_is_solved_by_iteration(directed):
    check_shares(heavy_tailed(1500, 9000, directed=directed), 3, 1200, 0.999)


@given(awkward_graphs(most=6), rules, st.data())
def test_the_parts_add_up_and_the_routes_are_the_likeliest(G, traps, data):
    u, v = data.draw(st.tuples(*[st.sampled_from(list(G))] * 2))
    why = nxs.explain_similarity(G, u, v, traps=traps, routes=6)
    wanted = nxs.weak_walk_similarity(G, u, traps=traps)[v]
    assert why.positive - why.negative == pytest.approx(wanted, abs=1e-9)
    amounts = list(why.hostile_ties.values())
    assert sum(amounts) == pytest.approx(why.negative) and amounts == sorted(amounts, reverse=True)
    if traps == "stay":
        chain = nxs.transition_graph(G)
        paths = [
            p for side in (1, -1) for p in nx.all_simple_paths(chain, (u, 1), (v, side)) if p[1:]
        ]
        chances = [math.prod(chain.edges[step]["weight"] for step in zip(p, p[1:])) for p in paths]
        best = sorted(chances + [1.0] * (u == v), reverse=True)[:6]
        assert [route.probability for route in why.routes] == pytest.approx(best)


def test_a_trap_s_hostility_is_shared_among_the_ties_that_lead_into_it():
    ties = [("u", "a", -1, 3), ("u", "x", 1), ("x", "b", -1), ("a", "b", 1), ("b", "a", 1)]
    why = nxs.explain_similarity(signed(ties, nx.DiGraph), "u", "b")
    assert why.hostile_ties == pytest.approx({("u", "a"): 0.375, ("x", "b"): 0.125})


@pytest.mark.parametrize("relative", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_allies_and_enemies_head_the_row(relative, directed):
    G = heavy_tailed(200, 1500, directed=directed)
    row = nxs.weak_walk_similarity(G, 5, p=0.9)
    row = {v: s / (G.degree(v) if relative else 1) for v, s in row.items() if v != 5 and s}
    allies, enemies = nxs.allies_and_enemies(G, 5, 4, walk=nxs.WeakWalk(0.9), relative=relative)
    assert list(allies.values()) == pytest.approx(sorted(row.values(), reverse=True)[:4])
    assert list(enemies.values()) == pytest.approx(sorted(row.values())[:4])
    assert all(row[v] == pytest.approx(s) for v, s in (allies | enemies).items())


def test_the_commands(tribes, tmp_path, capsys):
    assert main(["explain", "tribes", "Alika", "Kohik"]) == 0
    said = capsys.readouterr().out
    assert "Kohik is an enemy" in said and "Geham – Kohik (50.3%)" in said
    path = tmp_path / "out.csv"
    assert main(["similarity", "tribes", "--relative", "--top-k", "1", "-o", str(path)]) == 0
    kernel = nxs.weak_walk_similarity(tribes)
    for u, _, value in list(csv.reader(path.read_text().splitlines()))[1:]:
        own = [tie["weight"] / tribes.degree(w) for w, tie in kernel[u].items()]
        assert float(value) == pytest.approx(max(own) if float(value) > 0 else min(own))
    assert main(["nodes", "tribes", "-o", str(path)]) == 0
    table = nxs.node_table(tribes, seed=0)
    assert path.read_text().splitlines()[0].split(",") == ["node", *table]
    assert table["negative_degree"].sum() == 58 and table.loc["Ove", "faction"] == 1
