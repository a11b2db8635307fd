"""What the generators do at the edges of their use."""

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.generators import _block_model, _null_models
from tests.graphs import signed


def test_a_graph_too_large_for_memory_is_refused_with_its_number_of_edges():
    with pytest.raises(MemoryError, match="a graph of 5,000,000,000,000 edges"):
        nxs.signed_sbm([5, 5], 1.0, degrees=[1e12] * 10)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("density, share", [(0.15, 1.0), (0.3, 0.3)])
def test_a_dense_graph_swaps_fewer_ties_at_once_and_every_swap_counts(
    density, share, directed, monkeypatch
):
    G, rounds, one_round = nx.gnp_random_graph(60, density, 0, directed), [], _null_models._round
    monkeypatch.setattr(
        _null_models,
        "_round",
        lambda *given: rounds.append((given[4], one_round(*given))) or rounds[-1][1],
    )
    tails, heads = np.array(G.edges).T
    rng = np.random.default_rng(0)
    *_, count = _null_models.swapped_ends(tails, heads, np.ones(len(tails)), directed, rng)
    assert {own for own, _ in rounds} == {share} and count == sum(done for _, done in rounds)
    assert count > len(tails)


def test_shuffled_signs_leave_strengths_positive_and_add_no_weight():
    G = signed((node, node + 1, (-1) ** node, 2.0) for node in range(30))
    assert {w for *_, w in nxs.shuffle_signs(G, seed=0).edges(data="weight")} == {2.0}


@pytest.mark.parametrize(
    "options, message",
    [
        ({"p": [[2, 0], [0, 1]]}, "must be a probability"),
        ({"p": 1.0, "degrees": [1, 1, 1, -1]}, "a number of at least 0"),
    ],
)
def test_numbers_out_of_range_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        nxs.signed_sbm([2, 2], **options)


@pytest.mark.parametrize("degrees, edges", [(None, 45), ([4] * 10, 20)])
def test_memory_is_asked_for_by_the_edges_and_the_nodes(degrees, edges, monkeypatch):
    asked = []
    monkeypatch.setattr(_block_model, "require_memory", lambda size, *_: asked.append(size))
    nxs.signed_sbm([5, 5], 1.0, degrees=degrees, seed=0)
    assert asked == [_block_model.BYTES_PER_EDGE * (edges + 10)]


@pytest.mark.parametrize("ties, swaps, rounds", [(4000, 500, 24), (1000, 500, 20), (10, 5, 50)])
def test_swaps_go_on_until_each_tie_has_moved_six_times(ties, swaps, rounds, monkeypatch):
    monkeypatch.setattr(_null_models, "_round", lambda *_: swaps)
    ends = np.arange(2 * ties).reshape(2, -1)
    assert _null_models.swapped_ends(*ends, np.ones(ties), False, None)[2] == rounds * swaps


def test_a_trade_between_friends_and_enemies_counts_as_two_swaps():
    tails, heads, sides = np.array([0, 2, 0, 2]), np.array([1, 3, 3, 1]), np.array([1, 1, -1, -1])
    rng = np.random.default_rng(0)
    assert _null_models._round(tails, heads, sides, [np.array([0, 1])], 1 / 0.95, True, rng) == 2


@pytest.mark.parametrize("edges, warns", [("ab", 0), ("ab ac", 1), ("ab cd", 0)])
def test_rewiring_warns_only_if_it_could_change_nothing(edges, warns, recwarn):
    nxs.rewire_signed(signed((*pair, 1) for pair in edges.split()), seed=0)
    assert len(recwarn) == warns
