"""What the generators do at the edges of their use."""

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.generators import _swaps
from tests.graphs import signed


def test_a_graph_too_large_for_memory_is_refused_with_its_number_of_edges():
    with pytest.raises(MemoryError, match="a graph of 5,000,000,000,000 edges"):
        nxs.signed_sbm([5, 5], 1.0, degrees=[1e12] * 10)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("density, share", [(0.15, 1.0), (0.3, 0.3)])
def test_a_dense_graph_swaps_fewer_ties_at_once_and_every_swap_counts(
    density, share, directed, monkeypatch
):
    G, rounds, one_round = nx.gnp_random_graph(60, density, 0, directed), [], _swaps._round
    monkeypatch.setattr(
        _swaps,
        "_round",
        lambda *given: rounds.append((given[4], one_round(*given))) or rounds[-1][1],
    )
    tails, heads = np.array(G.edges).T
    rng = np.random.default_rng(0)
    *_, count = _swaps.swapped_ends(tails, heads, np.ones(len(tails)), directed, rng)
    assert {own for own, _ in rounds} == {share} and count == sum(done for _, done in rounds)
    assert count > len(tails)


def test_shuffled_signs_leave_strengths_positive_and_add_no_weight():
    G = signed((node, node + 1, (-1) ** node, 2.0) for node in range(30))
    assert {w for *_, w in nxs.shuffle_signs(G, seed=0).edges(data="weight")} == {2.0}
