"""Frustration partitions, blockmodels and polarity, against exhaustive search."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_signed as nxs
from tests.graphs import awkward_graphs, heavy_tailed, random_signed, signed, summed_pairs
from tests.paths import only

pytestmark = pytest.mark.filterwarnings("ignore:the most polarised")


def labellings(G, k):
    return (dict(zip(G, labels)) for labels in product(range(k), repeat=len(G)))


def by_node(communities):
    return {node: number for number, group in enumerate(communities) for node in group}


def criterion(G, labels, blocks, alpha):
    """Doreian and Mrvar's criterion; with no `blocks`, each block takes its better sign."""
    costs = {}
    for u, v, tie in G.edges(data=True):
        block = (labels[u], labels[v]) if G.is_directed() else tuple(sorted((labels[u], labels[v])))
        cost = costs.setdefault(block, {1: 0, -1: 0})
        cost[-tie["sign"]] += tie.get("weight", 1) * (alpha if tie["sign"] < 0 else 1 - alpha)
    return sum(
        cost[blocks[a][b]] if blocks else min(cost.values()) for (a, b), cost in costs.items()
    )


def balance(k):
    return (2 * np.eye(k, dtype=int) - 1).tolist()


@given(awkward_graphs(most=5), st.sampled_from(["strong", "weak", 1, 3]))
def test_frustration_partition(G, wanted):
    k = {"strong": 2, "weak": len(G)}.get(wanted, wanted)
    options = {"kind": wanted} if isinstance(wanted, str) else {"k": wanted}
    found = nxs.frustration_partition(G, seed=0, **options)
    least = 2 * min(criterion(G, labels, balance(k), 0.5) for labels in labellings(G, k))
    assert nx.community.is_partition(G, found.communities) and len(found.communities) <= k
    assert found.exact and found.lower == found.upper == pytest.approx(least, rel=1e-9, abs=0)
    assert sum(G.edges[edge]["weight"] for edge in found.edges) == pytest.approx(least, rel=1e-9)


def test_three_groups_are_too_few_for_five_foes():
    G = signed((u, v, -1) for u, v in nx.complete_graph(5).edges)
    assert nxs.frustration_partition(G, k=3)[2:] == (2, 2, True)


@pytest.mark.parametrize("kind", ["strong", "weak"])
@pytest.mark.parametrize("way", ["numpy", "numba"])
@pytest.mark.parametrize("seed", range(3))
def test_the_quick_bounds_enclose_the_exact_value(kind, way, seed, monkeypatch):
    G = random_signed(30, 6, 0.35, seed)
    nx.set_edge_attributes(
        G, dict(zip(G.edges, np.random.default_rng(0).integers(1, 4, 99).tolist())), "weight"
    )
    with monkeypatch.context() as patch:
        patch.setattr("nx_signed._balance.cycle_cover.packed_cycles", lambda *_: (0, []))
        exact = nxs.frustration_index(G, kind)
    monkeypatch.setattr("nx_signed._balance.cycle_cover.CycleCover.solve", lambda *_: None)
    with only(way):
        lower, upper, _ = nxs.frustration_index(G, kind, time_limit=60)
    assert 0.6 * exact < lower <= exact <= upper < 1.2 * exact


def test_the_published_frustration_of_bitcoin_otc(real_data):
    G = summed_pairs(nxs.read_graph(real_data / "bitcoin_otc.csv"))
    assert nxs.frustration_index(G, weight=None, time_limit=300) == (1217, 1217, True)


@settings(max_examples=40)
@given(awkward_graphs(most=5), st.sampled_from([0.5, 0.2, 1]), st.data())
def test_blockmodels(G, alpha, data):
    k = data.draw(st.integers(1, min(len(G), 3)))
    table = np.reshape(
        data.draw(st.lists(st.sampled_from([1, -1]), min_size=k * k, max_size=k * k)), (k, k)
    )
    table = table if G.is_directed() else np.triu(table) + np.triu(table, 1).T
    full = [labels for labels in labellings(G, k) if len(set(labels.values())) == k]
    for count, blocks, plain, choices in [
        (k, None, balance(k), full),
        (None, table, table.tolist(), full),
        (k, "relaxed", None, full),
        (None, None, balance(len(G)), labellings(G, len(G))),
    ]:
        model = nxs.signed_blockmodel(G, count, blocks=blocks, alpha=alpha, seed=0)
        least = pytest.approx(
            min(criterion(G, labels, plain, alpha) for labels in choices), rel=1e-9
        )
        assert model.criterion == least and all(model.communities)
        assert criterion(G, by_node(model.communities), model.blocks, alpha) == least


@pytest.mark.parametrize("blocks", ["relaxed", [[1, -1, 1], [-1, 1, 1], [1, 1, -1]]])
def test_mediators_are_found_in_a_larger_graph(blocks):
    pattern, rng = [[1, -1, 1], [-1, 1, 1], [1, 1, -1]], np.random.default_rng(0)
    pairs = nx.gnp_random_graph(60, 0.4, seed=0).edges
    G = signed((u, v, pattern[u % 3][v % 3] * (-1 if rng.random() < 0.05 else 1)) for u, v in pairs)
    model = nxs.signed_blockmodel(G, 3, blocks=blocks, seed=0)
    assert nxs.adjusted_rand_index(model.communities, {node: node % 3 for node in G}) == 1


@pytest.mark.parametrize(
    "options, message",
    [
        ({"blocks": "relaxed"}, "needs k"),
        ({"blocks": [[1, 0], [0, 1]]}, "table of 1 and -1"),
        ({"blocks": [[1, 1], [-1, 1]]}, "symmetric"),
        ({"blocks": [[1]], "k": 2}, "does not match"),
        ({"k": 17}, "from 1 to 16"),
    ],
)
def test_bad_blockmodels(tribes, options, message):
    with pytest.raises(ValueError, match=message):
        nxs.signed_blockmodel(tribes, **options)


@given(awkward_graphs(most=6))
def test_two_polarised_groups(G):
    A = nxs.signed_adjacency_matrix(G).toarray()
    best = max(
        x @ A @ x / (x @ x) for x in map(np.array, product((1, 0, -1), repeat=len(G))) if x.any()
    )
    found = nxs.polarized_communities(G, seed=0)
    x = np.array([(node in found[0]) - (node in found[1]) for node in G])
    assert nxs.polarity(G, found) == pytest.approx(
        x @ A @ x / max(x @ x, 1), abs=1e-12 * abs(A).max()
    )
    assert nxs.polarity(G, found) >= best - 1e-9 * abs(A).max()


def test_three_camps_among_bystanders():
    G = nx.compose(random_signed(400, 4, 0.5), nxs.signed_sbm([20] * 3, 0.8, seed=0))
    found = nxs.polarized_communities(G, 3, seed=0)
    assert sorted(map(sorted, found)) == [list(range(start, start + 20)) for start in (0, 20, 40)]
    assert nxs.polarity(G, "block") == nxs.polarity(G, found)


def test_a_lopsided_optimum_is_told_and_can_be_avoided():
    G = nx.compose(
        heavy_tailed(400, 1500), signed((u, v, 1) for u, v in nx.complete_graph(40).edges)
    )
    with pytest.warns(nxs.SignedGraphWarning, match="comparable_sizes=True"):
        nxs.polarized_communities(G, seed=0)
    larger, smaller = nxs.polarized_communities(G, comparable_sizes=True, seed=0)
    assert 2 * len(smaller) >= len(larger) >= 30


def test_the_polarity_of_the_votes(real_data):
    G = nxs.read_graph(real_data / "wikivot.txt")
    assert nxs.polarity(G, nxs.polarized_communities(G, seed=0)) >= 72.79
