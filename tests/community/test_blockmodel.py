"""Blockmodels, against exhaustive search."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from tests.effort import examples
from tests.exhaustive import balance, criterion, labellings
from tests.graphs import awkward_graphs, signed


def by_node(communities):
    return {node: number for number, group in enumerate(communities) for node in group}


@examples(40)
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
