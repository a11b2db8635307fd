"""The partitions behind the frustration index, and its bounds."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from tests.exhaustive import balance, criterion, labellings
from tests.graphs import awkward_graphs, random_signed, signed, summed_pairs
from tests.paths import only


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
        patch.setattr("nx_signed.balance._cycle_cover.packed_cycles", lambda *_: (0, []))
        exact = nxs.frustration_index(G, kind)
    monkeypatch.setattr("nx_signed.balance._cycle_cover.CycleCover.solve", lambda *_: None)
    with only(way):
        lower, upper, _ = nxs.frustration_index(G, kind, time_limit=60)
    assert 0.6 * exact < lower <= exact <= upper < 1.2 * exact


def test_the_published_frustration_of_bitcoin_otc(real_data):
    G = summed_pairs(nxs.read_graph(real_data / "bitcoin_otc.csv"))
    assert nxs.frustration_index(G, weight=None, time_limit=300) == (1217, 1217, True)
