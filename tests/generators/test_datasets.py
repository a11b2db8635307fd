from collections import Counter

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs


def test_published_counts(tribes, monastery):
    for G, signs, sizes in [(tribes, (29, 29), [4, 5, 7]), (monastery, (15, 14), [3, 3, 5, 7])]:
        assert Counter(sign for *_, sign in G.edges(data="sign")) == dict(zip((1, -1), signs))
        assert sorted(Counter(dict(G.nodes("faction")).values()).values()) == sizes


def test_block_model_has_the_densities_and_noise_asked_for():
    sizes, p = (
        [300, 200, 0, 100],
        np.array([[3, 1, 1, 0], [1, 2, 1, 4], [1, 1, 1, 1], [0, 4, 1, 10]]),
    )
    G = nxs.signed_sbm(sizes, p / 10, flip=0.1, flip_between=0.3, seed=0)
    A, block = nx.to_numpy_array(G, weight="sign"), np.repeat(range(4), sizes)
    assert [label for _, label in G.nodes("block")] == block.tolist()
    assert not A.diagonal().any()
    for a, b in [(0, 0), (0, 1), (0, 3), (1, 1), (1, 3), (3, 3)]:
        cell = A[block == a][:, block == b]
        assert (cell != 0).mean() == pytest.approx(p[a, b] / 10, abs=0.012)
        if p[a, b]:
            assert (cell[cell != 0] < 0).mean() == pytest.approx(0.1 if a == b else 0.7, abs=0.02)


def test_block_model_is_seeded_and_sparse():
    first, second = (nxs.signed_sbm([20_000] * 3, 1e-5, flip_inside=1, seed=1) for _ in range(2))
    assert nx.utils.graphs_equal(first, second)
    assert first.number_of_edges() == pytest.approx(18_000, rel=0.04)
    assert {sign for *_, sign in first.edges(data="sign")} == {-1}


@pytest.mark.parametrize(
    "sizes, p", [(5, 0.1), ([2.5], 0.1), ([2], 2), ([2, 2], [[0, 1], [0, 0]]), ([2, 2], [[1]])]
)
def test_bad_block_model(sizes, p):
    with pytest.raises(nx.NetworkXError, match="must"):
        nxs.signed_sbm(sizes, p)


@pytest.mark.parametrize("p", [0.3, [[1, 0.1], [0.1, 0.5]]])
def test_a_block_model_has_the_degrees_asked_for(p):
    wanted = np.tile([2.0, 6, 30], 1000)
    G = nxs.signed_sbm([600, 2400], p, degrees=wanted, seed=0)
    found = np.array([degree for _, degree in G.degree()])
    for part in (slice(600), slice(600, None)):
        assert found[part].reshape(-1, 3).mean(axis=0) == pytest.approx([2, 6, 30], rel=0.12)
    assert not nx.number_of_selfloops(G)
    with pytest.raises(ValueError, match="each of the 3,000 nodes"):
        nxs.signed_sbm([600, 2400], p, degrees=[1, 2])
