"""The choice of a model behind method="auto", and what is said of a partition."""

import logging
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.community._modularity import Modularity
from nx_signed.community._search.maximising import Leiden
from tests.effort import examples, slow
from tests.graphs import (
    awkward_graphs,
    friendly_circles,
    from_table,
    one_seed_each,
    random_signed,
    sample_correlations,
)
from tests.scoring import block_ari, calibration_error

KINDS = {
    "sparse signs": nxs.signed_sbm([60, 40, 20], 0.15, flip=0.1, seed=0),
    "dense weights": sample_correlations(0, True, [20, 9, 4]),
    "cohesive groups": friendly_circles([150] * 3, 0),
}


@pytest.mark.parametrize("title", KINDS)
def test_each_kind_of_network_gets_its_model_and_a_note(title, caplog):
    G = KINDS[title]
    with caplog.at_level(logging.INFO, "nx_signed"):
        found = [
            nxs.signed_communities(G, seed=0),
            nxs.signed_communities(G, 3, seed=0),
            nxs.classify_nodes(G, one_seed_each(G)),
        ]
    assert [f"the model is {title}" in message for message in caplog.messages] == [True] * 3
    assert min(block_ari(partition, G) for partition in found) > 0.9


@pytest.mark.parametrize("title", KINDS)
@pytest.mark.parametrize("k", [None, slow(5)])
def test_the_order_of_edges_does_not_matter(title, k):
    G = KINDS[title]
    edges = list(G.edges(data=True))
    H = nx.Graph(edges[i] for i in np.random.default_rng(0).permutation(len(edges)))
    found = nxs.signed_communities(G, k, seed=1)
    assert nxs.signed_communities(H, k, seed=1) == found
    assert nxs.community_confidence(H, found) == nxs.community_confidence(G, found)


@pytest.mark.parametrize("model", ["weights", "cohesive"])
@examples(30)
@given(awkward_graphs(most=10, wild=True), st.data())
def test_a_named_model_copes_with_any_graph(model, G, data):
    k = data.draw(st.none() | st.integers(1, len(G)))
    found = nxs.signed_communities(G, k, model=model, seed=0)
    assert nx.community.is_partition(G, found) and k in (None, len(found))
    assert all(0 <= sure <= 1 for sure in nxs.community_confidence(G, found).values())


@pytest.mark.parametrize("common", [False, True])
def test_blocks_of_correlations(common):
    graphs = [sample_correlations(seed, common) for seed in range(8)]
    assert np.mean([block_ari(nxs.signed_communities(G, seed=0), G) for G in graphs]) > 0.97


@pytest.mark.parametrize("size, days", [(40, 200), (150, 25)])
@pytest.mark.parametrize("market", [0, 1])
def test_noise_and_a_common_mode_are_no_factions(size, days, market):
    rng = np.random.default_rng(0)
    A = np.corrcoef(rng.normal(size=(size, days)) + market * rng.normal(size=days))
    assert len(nxs.signed_communities(from_table(A, [0] * size), seed=0)) == 1


def test_correlations_that_are_all_positive():
    block = np.repeat(range(3), [5, 4, 3])
    G = nx.from_numpy_array(np.where(block[:, None] == block, 0.7, 0.3))
    with pytest.raises(ValueError, match="sign=None .* correlations"):
        nxs.signed_communities(G)
    assert list(map(len, nxs.signed_communities(G, sign=None))) == [5, 4, 3]


@given(awkward_graphs(), st.sampled_from([0, 1, 3]), st.data())
def test_a_leiden_pass_never_loses_modularity(G, resolution, data):
    quality = Modularity.of(read_network(G, "sign", "weight").ties, resolution)
    start = np.array(data.draw(st.lists(st.integers(0, 3), min_size=len(G), max_size=len(G))))
    found = Leiden(quality, np.random.default_rng(0)).improved(start, passes=1)
    before, after = (
        nxs.signed_modularity(G, dict(zip(G, labels)), resolution=resolution)
        for labels in (start, found)
    )
    assert after >= before - 1e-12


def test_a_large_network_is_clustered_by_its_ties_and_it_says_so():
    G = friendly_circles([110] * 10, 0)
    with pytest.warns(nxs.SignedGraphWarning, match=r"walk=WeakWalk\(\)"):
        found = nxs.signed_communities(G, method="spinglass", seed=0)
    assert nxs.signed_modularity(G, found) >= nxs.signed_modularity(G, "block")


def test_the_votes_score_above_leidenalg(real_data):
    G = nxs.read_graph(real_data / "wikivot.txt")
    assert nxs.signed_modularity(G, nxs.signed_communities(G, seed=0)) > 0.311


@given(awkward_graphs(), st.data())
def test_summary_counts_each_tie_once(G, data):
    labels = {node: data.draw(st.integers(0, 2)) for node in G}
    summary, totals = nxs.community_summary(G, labels), {}
    for u, v, tie in G.edges(data=True):
        key = "friendly" if tie["sign"] > 0 else "hostile"
        key += "_inside" if labels[u] == labels[v] else "_between"
        totals[key] = totals.get(key, 0) + tie["weight"]
    assert {key: summary[key] for key in totals} == pytest.approx(totals)
    fitting, whole = (
        totals.get("friendly_inside", 0) + totals.get("hostile_between", 0),
        sum(totals.values()),
    )
    assert summary["fit"] == pytest.approx(fitting / whole if whole else 1)
    assert summary["modularity"] == pytest.approx(nxs.signed_modularity(G, labels))
    assert sum(summary["sizes"]) == len(G)


def test_confidence_is_calibrated():
    graphs = [nxs.signed_sbm([100] * 3, 0.05, flip=0.23, seed=seed) for seed in range(4)]
    assert calibration_error(graphs, 3) < 0.05


@pytest.mark.parametrize("title", KINDS)
def test_a_misplaced_node_is_doubted(title):
    labels = dict(KINDS[title].nodes("block")) | {0: 1}
    sure = nxs.community_confidence(KINDS[title], labels)
    assert sure[0] < 0.2 and np.median(list(sure.values())) > 0.9


def test_groups_in_a_random_network_get_little_confidence():
    G = random_signed(300, negative=0.5)
    sure = nxs.community_confidence(G, nxs.signed_communities(G, 3, seed=0))
    assert np.mean(list(sure.values())) < 0.55


def test_a_node_attribute_serves_as_partition_or_seeds(tribes):
    factions = dict(tribes.nodes("faction"))
    assert nxs.signed_modularity(tribes, "faction") == nxs.signed_modularity(tribes, factions)
    known = {"Gavev": "a", "Ove": "b", "Nagam": "c"}
    nx.set_node_attributes(tribes, known | {"Gama": math.nan, "Alika": "", "Uheto": None}, "side")
    assert nxs.classify_nodes(tribes, "side") == nxs.classify_nodes(tribes, known)
    with pytest.warns(nxs.SignedGraphWarning, match="13 of 16 nodes"):
        assert sorted(nxs.community_summary(tribes, "side")["sizes"]) == [1, 1, 1, 13]
    with pytest.raises(ValueError, match="no node has the attribute 'party'.*'faction'"):
        nxs.annotate(tribes, communities="party")


@pytest.mark.parametrize("role", ["sign", "weight"])
def test_a_mistyped_attribute_is_pointed_out(role):
    G = nx.Graph([(0, 1, {"sign": -1, "weight": -2})])
    with pytest.warns(nxs.SignedGraphWarning, match=f"{role}='wieght'.*'sign', 'weight'"):
        nxs.weak_walk_similarity(G, **{role: "wieght"})
