"""Signed modularity and the adjusted Rand index, against NetworkX and scikit-learn."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score

import nx_signed as nxs
from tests.graphs import awkward_graphs


@given(awkward_graphs(), st.sampled_from([0, 1, 2.5]), st.randoms(use_true_random=False))
def test_modularity_is_that_of_friends_minus_that_of_foes(G, resolution, rng):
    G.remove_edges_from(list(nx.selfloop_edges(G)))  # NetworkX counts a loop twice
    labels = {node: rng.randrange(3) for node in G}
    groups = list(nx.utils.groups(labels).values())
    wanted = 0
    for side in (1, -1):
        layer = nx.create_empty_copy(G)
        layer.add_edges_from(edge for edge in G.edges(data=True) if edge[2]["sign"] == side)
        if layer.size("weight"):
            share = layer.size("weight") / G.size("weight")
            wanted += side * share * nx.community.modularity(layer, groups, resolution=resolution)
    for form in (labels, groups):
        found = nxs.signed_modularity(G, form, resolution=resolution)
        assert found == pytest.approx(wanted, abs=1e-12)


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4)), max_size=20))
def test_adjusted_rand_index(pairs):
    a, b = ([pair[i] for pair in pairs] for i in (0, 1))
    groups = nx.utils.groups(dict(enumerate(b))).values()
    found = nxs.adjusted_rand_index(dict(enumerate(a)), groups)
    assert found == pytest.approx(adjusted_rand_score(a, b))


@pytest.mark.parametrize(
    "partition, cause",
    [
        ([{0, 1}], "node 2 .* missing"),
        ([{0, 1}, {1, 2}], "repeats node 1"),
        ([{0, 1, 2, 3}], "node 3 .* missing"),
        ([0, 0, 1], "list of sets"),
    ],
)
def test_bad_partitions(partition, cause):
    with pytest.raises(nx.NetworkXError, match=cause):
        nxs.signed_modularity(nx.empty_graph(3), partition)
    with pytest.raises(nx.NetworkXError, match=cause):
        nxs.adjusted_rand_index([{0, 1, 2}], partition)
