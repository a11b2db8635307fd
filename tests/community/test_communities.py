import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from tests.effort import examples, slow
from tests.graphs import (
    asymmetric_blocks,
    awkward_graphs,
    one_seed_each,
    partitions,
    random_signed,
    signed,
    uneven_blocks,
    walks,
)


def ari(found, G, key="block"):
    return nxs.adjusted_rand_index(found, dict(G.nodes(key)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "network, walk, published, optimum",
    [  # ARI from Babul, Tian and Lambiotte; the optimum is from integer programming
        ("monastery", None, 0.442, 0.473645),
        ("monastery", nxs.StrongWalk(0.8), 0.518, 0.451737),
        ("monastery", "weak", 0.639, 0.429155),
        ("tribes", None, 1, 0.431034),
        ("tribes", nxs.StrongWalk(0.7), 1, 0.414448),
        ("tribes", "weak", 1, 0.390260),
    ],
)
def test_published_scores(request, network, walk, published, optimum, seed):
    G = kernel = request.getfixturevalue(network)
    found = nxs.signed_communities(G, walk=walk, method="spinglass", seed=seed)
    assert ari(found, G, "faction") == pytest.approx(published, abs=0.002)
    if walk:
        weak = walk == "weak"
        kernel = nxs.weak_walk_similarity(G) if weak else nxs.strong_walk_similarity(G, p=walk.p)
    assert nxs.signed_modularity(kernel, found) == pytest.approx(optimum, abs=1e-6)


@examples(30)
@given(awkward_graphs(most=6), st.sampled_from([0.5, 1, 2]))
def test_spin_glass_matches_exhaustive_search(G, resolution):
    component = {v: i for i, part in enumerate(nx.connected_components(nx.Graph(G))) for v in part}
    G = G.subgraph(node for node in G if component[node] == 0).copy()
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    nx.set_edge_attributes(G, 1e-7, "weight")
    found = nxs.signed_communities(G, walk=None, method="spinglass", resolution=resolution, seed=0)
    best = max(nxs.signed_modularity(G, p, resolution=resolution) for p in partitions(list(G)))
    assert nxs.signed_modularity(G, found, resolution=resolution) == pytest.approx(best, abs=1e-12)


@pytest.mark.parametrize("method", ["auto", "spinglass", "louvain", "sponge"])
@examples(25)
@given(awkward_graphs(wild=True), st.one_of(st.none(), walks), st.data())
def test_any_graph_gets_a_repeatable_partition(method, G, walk, data):
    counts = st.integers(1, len(G))
    k = data.draw({"auto": st.none() | counts, "sponge": counts}.get(method, st.none()))
    found = nxs.signed_communities(G, k, walk=walk, method=method, seed=1)
    assert nx.community.is_partition(G, found) and all(found)
    assert k in (None, len(found))
    assert found == nxs.signed_communities(G, k, walk=walk, method=method, seed=1)


@pytest.mark.parametrize("method", ["auto", "spinglass", "louvain"])
def test_plain_cases(method):
    def found(G):
        return nxs.signed_communities(G, method=method, seed=0)

    assert found(nx.Graph()) == []
    assert found(nx.empty_graph(2)) == [{0}, {1}]
    assert found(signed((u, v, -1) for u, v in nx.complete_graph(4).edges)) == [{0}, {1}, {2}, {3}]
    cliques = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(4))
    assert found(signed((u, v, 1) for u, v in cliques.edges)) == [{0, 1, 2, 3, 4}, {5, 6, 7, 8}]
    G = nxs.highland_tribes_graph().to_directed()
    assert ari(found(G), G, "faction") == 1


@pytest.mark.parametrize(
    "G, floor",
    [
        (nxs.signed_sbm([50] * 6, 0.05, flip=0.05, seed=7), 0.75),
        (nxs.signed_sbm([180, 90, 30], 0.05, flip=0.1, seed=7), 0.9),
        slow(nxs.signed_sbm([15] * 20, 0.5, flip=0.01, seed=7), 0.95),
        slow(nxs.signed_sbm([700, 400, 200], 0.012, flip=0.1, seed=7), 0.9),
        (uneven_blocks([100] * 3, 0.05, 7), 0.85),
        (asymmetric_blocks(0, 0.1, 7), 0.93),
    ],
)
def test_auto_recovers_planted_blocks(G, floor):
    seeds = one_seed_each(G)
    assert ari(nxs.classify_nodes(G, seeds), G) > floor
    assert ari(nxs.signed_communities(G, len(seeds), seed=0), G) > floor
    assert ari(nxs.signed_communities(G, seed=0), G) > floor


@pytest.mark.parametrize("kind", ["noise", "correlations"])
def test_auto_on_dense_weighted_graphs(kind):
    rng = np.random.default_rng(0)
    block = np.repeat(range(4), [70, 40, 25, 15])
    if kind == "noise":
        A = np.triu(np.where(block[:, None] == block, 1, -1) + 2 * rng.normal(size=(150, 150)))
        A += A.T
    else:
        market = rng.normal(size=200) * rng.uniform(0, 1, (150, 1))
        A = np.corrcoef(rng.normal(size=(4, 200))[block] + market + rng.normal(size=(150, 200)))
    np.fill_diagonal(A, 0)
    G = nx.from_numpy_array(A)
    nx.set_node_attributes(G, dict(enumerate(block.tolist())), "block")
    assert ari(nxs.signed_communities(G, 4, seed=0), G) > 0.9
    assert ari(nxs.classify_nodes(G, one_seed_each(G)), G) > 0.9


@pytest.mark.parametrize("method, k", [("spinglass", None), ("louvain", None), ("sponge", 3)])
def test_sparse_paths_of_the_other_methods(method, k):
    G = nxs.signed_sbm([500] * 3, 0.015, flip=0.03, seed=0)
    assert ari(nxs.signed_communities(G, k, walk=None, method=method, seed=0), G) > 0.95


def test_hostility_counts_for_louvain():
    # Friendships alone make one clique; the feud inside it must split it.
    G = signed([(u, v, 1) for u, v in nx.complete_graph(6).edges], nx.MultiGraph)
    G.add_edges_from(((u, v) for u in range(3) for v in range(3, 6)), sign=-1, weight=3)
    found = nxs.signed_communities(G, walk=None, method="louvain", seed=0)
    assert found == [{0, 1, 2}, {3, 4, 5}]


def test_the_wrong_community_package_is_explained(tribes, monkeypatch):
    monkeypatch.setitem(sys.modules, "community", type(sys)("community"))
    monkeypatch.delitem(sys.modules, "community.community_louvain", raising=False)
    with pytest.raises(ImportError, match="unrelated package"):
        nxs.signed_communities(tribes, method="louvain")


def test_rank_is_the_papers_rule():
    G = random_signed(80, 8, 0.4)
    nx.set_edge_attributes(G, dict(zip(G.edges, np.random.default_rng(0).random(999))), "weight")
    seeds = {3: "a", 10: ("b",), 20: "a", 30: 0}
    ranks = (-nxs.similarity_matrix(G, sources=seeds)).argsort().argsort()
    found = nxs.classify_nodes(G, seeds, method="rank")
    for node in G:
        best = np.flatnonzero(ranks[:, node] == ranks[:, node].min())
        assert found[node] in [list(seeds.values())[i] for i in best]


def test_by_rank_only_the_weak_walk_sees_six_blocks():
    graphs = [nxs.signed_sbm([50] * 6, 0.05, seed=seed) for seed in range(8)]

    def score(walk):
        found = (nxs.classify_nodes(G, one_seed_each(G), walk=walk, method="rank") for G in graphs)
        return np.mean(list(map(ari, found, graphs)))

    assert score("weak") > 0.8 and score("strong") < 0.3 and score("srwr") < 0.3


def test_unreached_nodes_have_no_label():
    G = signed([(0, 1, -1), (1, 2, -1), (3, 4, 1)])
    assert nxs.classify_nodes(G, {0: "x"}, method="rank") == {0: "x", 1: "x"} | dict.fromkeys(
        [2, 3, 4]
    )
    assert nxs.classify_nodes(G, {0: "x", 1: "y"})[3] is None


@pytest.mark.parametrize("method", ["auto", "rank"])
@examples(30)
@given(awkward_graphs(wild=True), walks, st.data())
def test_seeds_keep_their_labels(method, G, walk, data):
    labels = st.sampled_from(["a", 1, (2,)])
    seeds = data.draw(st.dictionaries(st.sampled_from(list(G)), labels, min_size=1))
    found = nxs.classify_nodes(G, seeds, walk=walk, method=method)
    assert list(found) == list(G) and seeds.items() <= found.items()
    assert set(found.values()) <= {None, *seeds.values()}


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda G: nxs.classify_nodes(G, {}), "at least one"),
        (lambda G: nxs.classify_nodes(G, {"Atlantis": 1}), "seed 'Atlantis' is not in"),
        (lambda G: nxs.classify_nodes(G, {"Ove": [1]}), "hashable"),
        (lambda G: nxs.classify_nodes(G, {"Ove": 1}, method="best"), "unknown method"),
        (lambda G: nxs.signed_communities(G, 0), "from 1 to 16"),
        (lambda G: nxs.signed_communities(G, 17), "from 1 to 16"),
        (lambda G: nxs.signed_communities(G, 3, method="louvain"), "cannot honour"),
        (lambda G: nxs.signed_communities(G, method="sponge"), "needs k"),
        (lambda G: nxs.signed_communities(G, method="leiden"), "unknown method"),
        (lambda G: nxs.signed_communities(G, resolution=2), "no resolution"),
        (lambda G: nxs.signed_communities(G, method="louvain", resolution=-1), "resolution must"),
    ],
)
def test_bad_arguments(tribes, call, cause):
    with pytest.raises(nx.NetworkXException, match=cause):
        call(tribes)


@pytest.mark.parametrize("voters", [10, 200])
def test_auto_does_not_mistake_two_modes_for_factions(voters):
    rng, motions = np.random.default_rng(0), range(voters, voters + 30)
    G = signed(
        (u, v, (1 if (u + v) % 2 == 0 else -1) * rng.choice([1, -1], p=[0.85, 0.15]))
        for u in range(voters)
        for v in motions
        if rng.random() < 0.8
    )
    sides = {node: node % 2 for node in G}
    for found in (
        nxs.signed_communities(G, seed=0),
        nxs.signed_communities(G, 2, seed=0),
        nxs.classify_nodes(G, {0: 0, 1: 1}),
    ):
        assert nxs.adjusted_rand_index(found, sides) > 0.85


def test_too_few_labels_for_the_factions_get_a_warning(tribes, recwarn):
    nxs.classify_nodes(tribes, {"Gavev": 0, "Ove": 1, "Nagam": 2})
    assert not recwarn
    with pytest.warns(nxs.SignedGraphWarning, match="3 factions, but the seeds have only 2 labels"):
        nxs.classify_nodes(tribes, {"Gavev": 0, "Ove": 1})


@pytest.mark.parametrize("choice", [{"method": "sponge"}, {"model": "signs"}])
def test_a_null_model_is_refused_where_no_modularity_is_used(choice):
    with pytest.raises(ValueError, match="that use modularity"):
        nxs.signed_communities(nxs.highland_tribes_graph(), 3, null="asymmetric", **choice)
