"""Levels, their verdicts, and the confidence in them."""

import itertools
import warnings

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.community._models.belief import Density
from nx_signed.community._models.sparse_signs import SparseSigns
from nx_signed.community._study import Study
from tests.effort import examples, slow
from tests.graphs import (
    SHAPES,
    awkward_graphs,
    class_survey,
    friendly_circles,
    from_table,
    parties_in_camps,
    signed,
    with_random_signs,
)
from tests.known_groups import independent_factors, parliament, stock_years, ten_networks
from tests.other_kinds import committee, gene_modules, respondents, ring_of_rivals
from tests.scoring import block_ari, has_factions, share_moved, three_scores


def hostility(G, one, other):
    return -sum(
        tie["sign"] * abs(tie.get("weight", 1))
        for u, v, tie in G.edges(data=True)
        if (u in one and v in other) or (v in one and u in other)
    )


def check_levels(G):
    levels = nxs.community_levels(G, seed=0)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        default = nxs.signed_communities(G, seed=0)
    assert len(levels) <= 3 and bool(said) != bool(levels)
    assert not levels or default in [level.communities for level in levels]
    for coarse, fine in itertools.pairwise(levels):
        assert len(coarse.communities) < len(fine.communities)
        assert all(any(part <= whole for whole in coarse.communities) for part in fine.communities)
    for groups, kind, feuds in levels:
        assert nx.community.is_partition(G, groups)
        assert all(hostility(G, groups[one], groups[other]) > 0 for one, other in feuds)
        total = sum(hostility(G, *pair) for pair in itertools.combinations(groups, 2))
        assert kind == "circles" or (kind == "factions" and total > 0)
        summary = nxs.community_summary(G, groups)
        assert (summary["kind"], summary["feuds"]) == (kind, feuds)
    return levels


@examples(25)
@given(awkward_graphs(most=10, wild=True))
def test_the_levels_of_any_graph_keep_their_promises(G):
    check_levels(G)


@pytest.mark.parametrize("seed", [0, 3])
def test_parties_lie_within_camps(seed):
    G = parties_in_camps(seed)
    camps, parties = check_levels(G)
    assert nxs.adjusted_rand_index(camps.communities, dict(G.nodes("camp"))) == 1
    assert (camps.kind, camps.feuds) == ("factions", [(0, 1)])
    assert block_ari(parties.communities, G) > 0.95 and len(parties.feuds) == 9


@pytest.mark.parametrize("method", ["correlation", "share"])
def test_a_level_of_a_parliament_is_its_parties(method):
    for G in (parliament(seed, method, members=100) for seed in range(3)):
        assert max(block_ari(level.communities, G) for level in check_levels(G)) > 0.95


def test_a_conflict_that_is_the_leading_mode_is_kept():
    rng, side = np.random.default_rng(0), np.repeat([1, -1], [30, 20])
    G = from_table(
        np.corrcoef(np.outer(side, rng.normal(size=90)) + rng.normal(size=(50, 90))), side
    )
    (level,) = check_levels(G)
    assert level.kind == "factions" and block_ari(level.communities, G) == 1


def test_the_ethnographies_have_factions(tribes, monastery):
    assert has_factions(tribes) and has_factions(monastery)


def test_the_karate_club_has_circles():
    levels = nxs.community_levels(nx.karate_club_graph(), seed=0, sign=None)
    assert levels and all(level[1:] == ("circles", []) for level in levels)


@pytest.mark.slow
def test_class_surveys():
    graphs = [class_survey(seed) for seed in range(6)]
    assert np.mean([block_ari(nxs.signed_communities(G, seed=0), G) for G in graphs]) > 0.85
    assert sum(map(has_factions, graphs)) >= 5


def test_faint_factions_are_seen():
    assert has_factions(nxs.signed_sbm([150] * 2, 0.05, flip=0.3, seed=0))


@pytest.mark.parametrize("shape", [s if s == "hubs" else slow(s) for s in SHAPES])
def test_random_signs_make_no_factions(shape):
    assert not has_factions(with_random_signs(SHAPES[shape](0), 0))


@pytest.mark.slow
def test_independent_factors_are_hardly_ever_factions():
    assert sum(has_factions(independent_factors(seed)) for seed in range(40)) <= 2


@pytest.mark.slow
def test_a_random_network_has_no_level_and_the_baseline_allows_for_the_search():
    G = with_random_signs(SHAPES["even"](0), 0)
    assert not check_levels(G)
    summary = nxs.community_summary(G, nxs.signed_communities(G, seed=0))
    assert summary["fit"] > summary["fit_by_chance"] + 0.15
    assert summary["fit_by_search"] == pytest.approx(summary["fit"], abs=0.03)


def test_circles_can_have_a_feud():
    G = friendly_circles([60] * 4, 0, hostile=0.02)
    for u, v, tie in G.edges(data=True):
        if {u // 60, v // 60} == {0, 1}:
            tie["sign"] = -1
    groups, kind, feuds = check_levels(G)[-1]
    assert kind == "circles"
    assert [{int(np.median(list(groups[side]))) // 60 for side in feud} for feud in feuds] == [
        {0, 1}
    ]


def test_groups_drawn_at_random_are_nothing():
    for G in (parliament(0, members=60), nxs.signed_sbm([50] * 2, 0.2, seed=0)):
        labels = dict(zip(G, np.random.default_rng(0).integers(3, size=len(G))))
        assert nxs.community_summary(G, labels)["kind"] is None


@pytest.mark.parametrize("model", [None, "signs", "cohesive", "weights"])
def test_told_too_many_groups_it_makes_no_single_nodes(model):
    G = nxs.signed_sbm([60, 50, 20], 0.5, flip=0.02, seed=0)
    assert len(nxs.signed_communities(G, 8, model=model, seed=0)[-1]) > 2


def test_confidence_past_a_hundred_groups():
    G = signed((u, v, 1 if u // 6 == v // 6 else -1) for u, v in nx.ring_of_cliques(130, 6).edges)
    assert min(nxs.community_confidence(G, {v: v // 6 for v in G}).values()) > 0.9


@pytest.mark.slow
def test_another_seed_leaves_the_sure_nodes_in_place():
    assert max(share_moved(friendly_circles([100, 60, 40, 40, 100, 150], 0), [1, 2])) < 0.08


@given(awkward_graphs(kinds=[nx.Graph]), st.floats(0, 3), st.floats(0, 3), st.data())
def test_each_sign_has_its_own_resolution(G, friendly, hostile, data):
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    labels = {node: data.draw(st.integers(0, 2)) for node in G}
    groups = [{v for v in G if labels[v] == label} for label in set(labels.values())]
    wanted, total = 0.0, G.size("weight") or 1
    for side, resolution in ((1, friendly), (-1, hostile)):
        layer = nx.create_empty_copy(G)
        layer.add_edges_from(edge for edge in G.edges(data=True) if edge[2]["sign"] == side)
        if size := layer.size("weight"):
            wanted += (
                side * size / total * nx.community.modularity(layer, groups, "weight", resolution)
            )
    found = nxs.signed_modularity(G, groups, resolution=(friendly, hostile))
    assert found == pytest.approx(wanted, abs=1e-9)


def test_one_resolution_warns_where_it_works_backwards(monastery):
    def count(resolution):
        options = {"method": "spinglass", "walk": None, "seed": 0}
        return len(nxs.signed_communities(monastery, resolution=resolution, **options))

    counts = [count((friendly, 1)) for friendly in (0.5, 1, 4, 8)]
    assert counts == sorted(counts) and counts[0] < counts[-1]
    with pytest.warns(nxs.SignedGraphWarning, match=r"resolution=\(4.0, 1.0\)"):
        nxs.signed_communities(monastery, method="spinglass", resolution=4, seed=0)
    with pytest.raises(ValueError, match="one number, or two"):
        count((1, 2, 3))


def test_real_networks_with_known_groups(real_data):
    networks = ten_networks(real_data)
    scores = {name: three_scores(G) for name, G in networks.items()}
    assert (np.mean(list(scores.values()), axis=0) > [0.72, 0.74, 0.78]).all()
    for name in ("Senate, correlation", "Senate, share"):
        assert scores[name][0] > 0.9 and has_factions(networks[name])
    assert all(three_scores(G)[0] > 0.4 for G in stock_years(real_data).values())
    for name, sizes in (("SAM_AFF4.NET", [7, 6, 5]), ("Stranke94.net", [5, 5])):
        G = nxs.read_graph(real_data / name)
        assert list(map(len, nxs.signed_communities(G, seed=0))) == sizes and has_factions(G)
    assert not has_factions(nxs.read_graph(real_data / "bitcoin_otc.csv"))


def test_a_member_who_joined_late_stays_with_their_party(real_data):
    G = nxs.agreement_graph(nxs.read_graph(real_data / "senate109_votes.csv"))
    for k in (None, 2):
        found = nxs.signed_communities(G, k, seed=0)
        assert any({"MENENDEZ (D NJ)", "KENNEDY (D MA)"} <= group for group in found)


def test_evidence_for_other_groups_does_not_support_these():
    G = nxs.signed_sbm([60] * 4, 0.2, flip=0.05, seed=0)
    study = Study(read_network(G, "sign", "weight"))
    true = study.searched_rows() // 60
    mixed = np.where(np.arange(240) % 4, np.random.default_rng(0).integers(4, size=240), true)
    model = SparseSigns(study.problem)
    assert model.fit_to(mixed).score > 0
    assert model.supports(true, list(Density)) and not model.supports(mixed, list(Density))


@pytest.mark.parametrize(
    "make, least",
    [(ring_of_rivals, 0.95), (committee, 0.85), (gene_modules, 0.7), (respondents, 0.45)],
)
def test_kinds_of_network_that_the_method_was_not_made_on(make, least):
    graphs = map(make, range(2 if make is ring_of_rivals else 6))
    assert np.mean([block_ari(nxs.signed_communities(G, seed=0), G) for G in graphs]) > least
