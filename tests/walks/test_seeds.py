"""The walk from many seeds, its test against chance, and its explanation."""

import pickle
import subprocess
import sys
from dataclasses import asdict, replace
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import expm
from scipy.stats import false_discovery_control

import nx_signed as nxs
from tests import definition
from tests.effort import examples
from tests.graphs import (
    FUNCTIONS,
    awkward_graphs,
    dense,
    heavy_tailed,
    random_signed,
    seeds_by_degree,
    signed,
    walks,
)

TRAP = signed(
    [("Ann", "Bob", 1), ("Bob", "Cy", 1), ("Cy", "Bob", 1), ("Ann", "Eve", -1)], nx.DiGraph
)
ignoring_traps = pytest.mark.filterwarnings("ignore:.*a trap")


@st.composite
def seeded_graphs(draw):
    G = draw(awkward_graphs(most=5))
    values = st.sampled_from([1, 1, -1, 2.5, -0.3])
    return G, draw(st.dictionaries(st.sampled_from(list(G)), values, min_size=1))


@ignoring_traps
@examples(300)
@given(seeded_graphs(), walks, st.sampled_from([None, None, 0, 3]))
def test_seeds_follow_the_restart_chain(case, walk, steps):
    G, seeds = case
    positive, negative = definition.from_seeds(G, walk, seeds, steps)
    found = FUNCTIONS[type(walk)](G, seeds, steps=steps, **asdict(walk))
    assert [*found.values()] == approx(positive - negative, abs=1e-8)


def dense_steps(G, walk):
    friendly, hostile = dense(G, 1), dense(G, -1)
    degree = np.maximum((friendly + hostile).sum(axis=1, keepdims=True), 1e-300)
    tables = [
        [[float(definition.outcomes(walk, a, edge).get(b, 0)) for b in (1, -1)] for a in (1, -1)]
        for edge in (1, -1)
    ]
    return walk.p * (np.kron(tables[0], friendly / degree) + np.kron(tables[1], hostile / degree))


def dense_start(G, seeds):
    values = np.array([seeds.get(node, 0) for node in G])
    return np.r_[values.clip(0), (-values).clip(0)] / abs(values).sum()


@pytest.mark.parametrize("direction", ["out", "in"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name, kind", [*zip(["weak", "strong", "srwr"], FUNCTIONS)])
def test_a_network_that_is_iterated_agrees_with_a_dense_solve(name, kind, directed, direction):
    G = heavy_tailed(400, 1200, directed=directed)
    seeds, walked = seeds_by_degree(G, 30, 0), G.reverse() if directed and direction == "in" else G
    visits = np.linalg.solve(np.eye(800) - dense_steps(walked, kind(0.85)).T, dense_start(G, seeds))
    found = nxs.propagate(G, seeds, walk=name, direction=direction, samples=0)
    assert [*found.scores.values()] == approx(
        (visits[:400] - visits[400:]) / visits.sum(), abs=1e-10
    )
    assert found.z == found.p == found.q == {}


@pytest.mark.parametrize("time", [1.5, 2000])
def test_seeds_in_continuous_time(tribes, time):
    seeds, steps = {"Gavev": 2, "Ove": -1}, dense_steps(tribes, nxs.WeakWalk())
    start = dense_start(tribes, seeds)
    state = start @ expm(time * (steps + np.outer(1 - steps.sum(axis=1), start) - np.eye(32)))
    found = nxs.weak_walk_similarity(tribes, seeds, time=time)
    assert [*found.values()] == approx(state[:16] - state[16:], abs=1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_friendly_seeds_on_friendly_ties_are_pagerank(directed):
    G, seeds = random_signed(300, 3, negative=0, directed=directed), {0: 1, 5: 3, 17: 0.5}
    wanted = nx.pagerank(G, personalization=seeds, tol=1e-15, max_iter=999)
    assert nxs.propagate(G, seeds, samples=0).scores == approx(wanted, abs=1e-10)


def test_a_cheats_friends_are_suspect_and_his_enemies_are_not_cleared():
    G = signed([("cheat", "friend", 1), ("cheat", "foe", -1)])
    weak, strong = (
        nxs.propagate(G, {"cheat": -1}, walk=walk, samples=0).scores for walk in ("weak", "strong")
    )
    assert weak["friend"] < 0 == weak["foe"] < strong["foe"]


def test_every_way_to_give_seeds_means_the_same(tribes):
    wanted = nxs.weak_walk_similarity(tribes, {"Ove": 1e308, "Gama": 1e308, "Kohik": 0})
    for kind in (list, set, tuple, frozenset, iter, np.array, lambda own: pd.Series(3, own)):
        assert nxs.weak_walk_similarity(tribes, kind(["Ove", "Gama", "Ove"])) == approx(wanted)
    assert nxs.weak_walk_similarity(tribes, ["Ove"]) == nxs.weak_walk_similarity(tribes, "Ove")


def test_a_tuple_that_is_a_node_is_that_node():
    G = signed([(0, 1, 1), (1, (0, 1), -1)])
    assert nxs.weak_walk_similarity(G, (0, 1), p=0) == {0: 0, 1: 0, (0, 1): 1}
    assert nxs.weak_walk_similarity(G, (1, 0), p=0) == approx({0: 0.5, 1: 0.5, (0, 1): 0})
    with pytest.raises(nx.NodeNotFound, match=r"source \(7, 8\)"):
        nxs.weak_walk_similarity(G, (7, 8))


@pytest.mark.parametrize("function", [nxs.propagate, nxs.strong_walk_similarity])
@pytest.mark.parametrize(
    "seeds, cause",
    [
        ([], "no seeds"),
        ({"Ove": 0, "Gama": 0}, "every seed has the value 0"),
        ({"Ove": 1, "Gama": np.nan}, "'Gama' has the value nan"),
        ({"Ove": -np.inf}, "'Ove' has the value -inf"),
        ({"Ove": "north"}, "'Ove' has the value 'north'"),
        ([["Ove", 1]], "is no node"),
        (pd.Series([1, 2], ["Ove", "Ove"]), "two values"),
        (pd.DataFrame({"Ove": [1]}), "one column"),
    ],
)
def test_bad_seeds_are_named(tribes, function, seeds, cause):
    with pytest.raises(ValueError, match=cause):
        function(tribes, seeds)


def test_seeds_that_are_not_in_the_network(tribes):
    with pytest.warns(nxs.SignedGraphWarning, match="2 of the 3 seeds .* letter case .*'GAMA' for"):
        found = nxs.propagate(tribes, ["Ove", "GAMA", "Zed"], samples=0)
    assert found.scores == nxs.weak_walk_similarity(tribes, "Ove", p=0.85)
    with pytest.raises(ValueError, match="no seed is in the network.* type differs"):
        nxs.propagate(signed([(1, 2, -1)]), ["1"])
    with pytest.raises(nx.NodeNotFound, match="seed 'Zed'"):
        nxs.weak_walk_similarity(tribes, ["Ove", "Zed"])
    with pytest.raises(ValueError, match="unknown direction"):
        nxs.propagate(tribes, "Ove", direction="up")


def test_rows_of_a_matrix_warn_that_values_are_not_used(tribes):
    with pytest.warns(nxs.SignedGraphWarning, match="values of this dict are not used"):
        assert nxs.similarity_matrix(tribes, sources={"Ove": 2, "Gama": 1}).shape == (2, 16)


@pytest.mark.filterwarnings("error")
def test_the_advice_about_traps_can_be_followed():
    with pytest.warns(nxs.SignedGraphWarning, match="traps='restart'"):
        nxs.allies_and_enemies(TRAP, "Ann")
    assert nxs.allies_and_enemies(TRAP, "Ann", traps="restart") == ({"Bob": 0.25}, {"Eve": -0.25})
    with pytest.warns(nxs.SignedGraphWarning, match="holds 1 of the 2 seeds.*p=0.85"):
        assert nxs.weak_walk_similarity(TRAP, ["Eve", "Bob"], traps="restart")["Eve"] == 0
    assert nxs.weak_walk_similarity(TRAP, ["Eve", "Bob"], p=0.85)["Eve"] > 0


def test_the_allies_of_seeds_leave_them_out(tribes):
    allies, _ = nxs.allies_and_enemies(tribes, ["Gavev", "Kotun"])
    assert set(allies) == {"Gama", "Nagad"}


@pytest.mark.parametrize("walk", ["weak", "strong"])
def test_the_test_is_that_of_every_placement_on_a_small_network(walk):
    G, values = random_signed(8, 5, 0.4, seed=3), (2, -1)
    everywhere = np.array(
        [
            [*nxs.propagate(G, dict(zip(nodes, values)), walk=walk, samples=0).scores.values()]
            for nodes in permutations(G, 2)
        ]
    )
    found = nxs.propagate(G, dict(zip(G, values)), walk=walk, samples=20_000, seed=0).to_pandas()
    true = everywhere[0]
    tails = [(side * (everywhere - true) >= -1e-12).mean(axis=0) for side in (1, -1)]
    assert [*found.z] == approx((true - everywhere.mean(axis=0)) / everywhere.std(axis=0), abs=0.06)
    assert [*found.p] == approx(np.minimum(2 * np.minimum(*tails), 1), abs=0.025)
    assert [*found.q] == approx(false_discovery_control(found.p))


def test_seeds_are_moved_among_nodes_of_their_degree():
    """Every seed is a hub, as is always so when they are moved, so no leaf is surprising."""
    G = signed((hub, f"leaf {leaf}", 1) for hub in range(25) for leaf in range(60))
    found = nxs.propagate(G, [0, 1, 2], samples=99, seed=0)
    assert {(found.z[v], found.p[v]) for v in G if isinstance(v, str)} == {(0, 1)}
    assert found.z[0] > 1 > 0 > found.z[3]


@pytest.mark.parametrize("directed", [False, True])
def test_seeds_that_mean_nothing_stand_out_one_time_in_twenty(directed):
    G = heavy_tailed(800, 5000, directed=directed)
    p = [
        [*nxs.propagate(G, seeds_by_degree(G, 25, n, n % 2), samples=199, seed=n).p.values()]
        for n in range(12)
    ]
    assert 0.025 < np.mean(np.less_equal(p, 0.05)) < 0.07 and np.min(p) == 0.01


def test_a_seed_repeats_the_test_in_any_order_of_nodes_and_on_threads():
    G = heavy_tailed(2400, 6000)
    H, seeds = nx.Graph(), seeds_by_degree(G, 9, 0)
    H.add_nodes_from(reversed(list(G)))
    H.add_edges_from(G.edges(data=True))
    first, second, other = (
        nxs.propagate(own, seeds, samples=99, seed=n) for own, n in ((G, 1), (H, 1), (G, 2))
    )
    assert first.z == approx(second.z, rel=1e-3, abs=1e-3) and first.p != other.p
    assert pickle.loads(pickle.dumps(first)) == first and "2,400 nodes" in repr(first)


def test_shared_knockouts_are_found_from_their_effects(real_data):
    G, ranks = nxs.read_graph(real_data / "ecoli_regulation.csv"), []
    for gene, changes in pd.read_csv(real_data / "ecoli_knockouts.csv.gz", index_col=0).items():
        seeds = changes[changes.index.isin(list(G))].dropna()
        z = nxs.propagate(G, seeds, walk="strong", direction="in", seed=0).z
        ranks.append(sum(z[other] <= z[gene] for other, targets in G.out_degree if targets))
    assert sorted(ranks)[4] <= 5


@ignoring_traps
@examples(300)
@given(seeded_graphs(), walks, st.data())
def test_an_explanation_adds_up_for_any_walk_and_seeds(case, walk, data):
    G, seeds = case
    target = data.draw(st.sampled_from(list(G)))
    why = nxs.explain_similarity(G, seeds, target, walk=walk)
    positive, negative = definition.from_seeds(G, walk, seeds)[:, list(G).index(target)]
    assert (why.positive, why.negative) == approx((positive, negative), abs=1e-8)
    assert sum(why.by_seed.values()) == approx(positive - negative, abs=1e-8)
    if min(seeds.values()) > 0:
        assert sum(why.hostile_ties.values()) == approx(negative, abs=1e-8)
    assert why.by_seed.keys() == seeds.keys() and all(r.path[0] in seeds for r in why.routes)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("walk", [nxs.WeakWalk(0.9), nxs.StrongWalk(), nxs.SRWR(0.8, 0.3, 0.7)])
def test_each_part_of_an_explanation_is_its_definition(walk, directed):
    G, seeds = random_signed(12, 5, 0.4, directed=directed), {1: 3, 2: -1, 5: 2}
    why, steps = nxs.explain_similarity(G, seeds, 7, walk=walk), dense_steps(G, walk)
    start, onward = dense_start(G, seeds), np.linalg.inv(np.eye(24) - steps)
    state = start @ onward / (start @ onward).sum()
    sent = start * (onward[:, 7] - onward[:, 19]) / (start @ onward).sum()
    assert why.by_seed == approx({1: sent[1], 2: sent[14], 5: sent[5]})
    staying = np.linalg.inv(np.eye(12) - steps[12:, 12:])[:, 7]
    carried = state[:12, None] * steps[:12, 12:] * staying
    assert why.hostile_ties == approx(
        {(a, b): carried[a, b] for a, b in np.argwhere(carried > 1e-15)}
    )
    for path, side, chance in why.routes if not isinstance(walk, nxs.SRWR) else ():
        signs = np.cumprod([seeds[path[0]], *(G[a][b]["sign"] for a, b in zip(path, path[1:]))])
        states = path + 12 * (signs < 0)
        assert chance == approx(start[states[0]] * steps[states[:-1], states[1:]].prod())
        assert side == np.sign(signs[-1])


def test_an_explanation_takes_a_walk_by_name_and_still_unpacks_in_four(tribes):
    def explain(**options):
        return nxs.explain_similarity(tribes, "Alika", "Kohik", **options)

    positive, negative, _, _ = why = explain(walk="strong")
    assert positive - negative == approx(nxs.strong_walk_similarity(tribes, "Alika")["Kohik"])
    assert pickle.loads(pickle.dumps(why)).by_seed == {"Alika": positive - negative}
    assert explain(walk="strong", p=1.0) == explain(walk=replace(nxs.StrongWalk(), p=1)) != why


def test_a_graph_is_walked_without_the_readers():
    code = (
        "import sys, nx_signed as nxs;"
        "nxs.weak_walk_similarity(nxs.highland_tribes_graph(), 'Ove');"
        "assert 'nx_signed.walks' in sys.modules and 'nx_signed.io' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
