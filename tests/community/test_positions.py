"""Positions, blends, tensions and dividing votes, against places and camps that were planted."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.stats import spearmanr

import nx_signed as nxs
from tests.effort import examples
from tests.graphs import awkward_graphs, signed
from tests.opinions import (
    continuum,
    parliament_with_turnover,
    quiet_camps,
    sparse_line,
    summed_ratings,
    two_mode,
)


def order_kept(G, **options):
    places = nxs.signed_positions(G, **options)
    return abs(spearmanr([places[v][0] for v in G], [G.nodes[v]["place"] for v in G])[0])


def default_summary(G):
    return nxs.community_summary(G, nxs.signed_communities(G, seed=0))


def match(G, found, attribute="block"):
    return nxs.adjusted_rand_index(found, dict(G.nodes(attribute)))


def test_positions_keep_the_order_of_voters_and_of_a_sparse_line_with_hubs():
    assert order_kept(nxs.agreement_graph(continuum(11, members=80))) > 0.98
    line = sparse_line(11)
    assert order_kept(line) > 0.92 > order_kept(line, method="sheep")


def test_sheep_is_the_lowest_eigenvector_of_the_repelling_laplacian(tribes):
    A = nx.to_numpy_array(tribes, weight="sign")
    wanted = np.linalg.eigh(np.diag(A.sum(axis=1)) - A)[1][:, :2]
    found = np.array(list(nxs.signed_positions(tribes, 2, method="sheep").values()))
    assert np.allclose(abs(found), abs(wanted) * 4)


@examples(20)
@given(awkward_graphs(most=8))
def test_positions_are_centred_and_do_not_depend_on_the_order_of_the_nodes(G):
    H = type(G)()
    H.add_nodes_from(reversed(list(G)))
    H.add_edges_from(G.edges(data=True))
    one, other = nxs.signed_positions(G), nxs.signed_positions(H)
    assert all(np.allclose(one[v], other[v], atol=1e-5) for v in G)
    assert abs(sum(place[0] for place in one.values())) < 1e-6


def test_the_node_table_and_gephi_get_positions_and_names(tribes):
    places, table = nxs.signed_positions(tribes), nxs.node_table(tribes, seed=0)
    H = nxs.annotate(tribes, seed=0)
    for v, (place,) in places.items():
        assert table.loc[v, "position"] == H.nodes[v]["position"] == pytest.approx(place)
        assert table.loc[v, "extremism"] == H.nodes[v]["extremism"] == pytest.approx(abs(place))
    assert H.nodes["Gama"]["community_name"] == "around Gama"


def test_a_continuum_blends_and_camps_with_a_gap_do_not(tribes):
    assert default_summary(nxs.agreement_graph(continuum(12)))["blends"]
    parted = nxs.agreement_graph(continuum(12, gap=0.5))
    sides = {v: place > 0 for v, place in parted.nodes("place")}
    assert not nxs.community_summary(parted, sides)["blends"]
    assert not default_summary(nxs.signed_sbm([60] * 3, 0.15, flip=0.15, seed=12))["blends"]
    assert not default_summary(tribes)["blends"]


def test_rare_hostility_between_camps_is_a_level_with_a_tension():
    G = quiet_camps(12, size=60)
    camps = nxs.community_levels(G, seed=0)[0]
    summary = nxs.community_summary(G, camps.communities)
    assert match(G, camps.communities, "camp") > 0.9
    assert summary["tensions"] == [(0, 1)] and not summary["feuds"]


def test_hostility_that_is_aimed_at_nobody_is_no_tension():
    G = quiet_camps(12, size=60, aimed=0.19)  # as many as the ties between the camps
    assert not nxs.community_summary(G, "camp")["tensions"]
    assert len(nxs.community_levels(G, seed=0)[0].communities) == 6


@pytest.mark.parametrize("seed", [11, 12])
def test_summed_ratings_are_not_taken_for_correlations(seed):
    G = summed_ratings(seed)
    assert match(G, nxs.signed_communities(G, seed=0)) > 0.8


def test_stray_pairs_do_not_make_groups():
    G = nxs.signed_sbm([150], 0.06, flip=0.3, seed=1)
    G.add_edges_from([("a", "b"), ("c", "d")], sign=1)
    assert not nxs.community_levels(G, seed=0)
    page = nxs.write_report(G, seed=0).html
    assert "no factions to speak of" in page and "separate and not hostile" not in page


def test_turnover_makes_no_groups_once_absences_are_unknown():
    B = parliament_with_turnover(13, members=100, bills=200)
    G = nxs.agreement_graph(B, absences="unknown")
    assert match(G, nxs.signed_communities(G, seed=0)) > 0.95
    assert all(s > 0 for u, v, s in G.edges(data="sign") if B.nodes[u] == B.nodes[v])
    with pytest.warns(nxs.SignedGraphWarning, match="absences='unknown'"):
        nxs.agreement_graph(B)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["correlation", "share"])
def test_without_absences_the_two_rules_agree(method):
    B = continuum(0, members=12, bills=30)
    one, other = (nxs.agreement_graph(B, method=method, absences=a) for a in ("neutral", "unknown"))
    assert np.allclose(nx.to_numpy_array(one), nx.to_numpy_array(other))


def test_dividing_items_follow_the_sum_of_squares_between_groups():
    rng = np.random.default_rng(0)
    votes, group = rng.choice([-1, 0, 1], (30, 20)), np.arange(30) % 3
    votes[group == 2, 4] = 0
    cast = pd.DataFrame(votes).replace(0, np.nan)
    means = cast.groupby(group).mean()
    squares = (cast.groupby(group).count() * (means - cast.mean()) ** 2).sum()
    B = two_mode(votes, party=group.tolist())
    found = nxs.dividing_items(B, "party", k=20)
    assert [squares[int(item[5:])] for item, _ in found] == pytest.approx(sorted(squares)[::-1])
    assert dict(found)["bill 4"] == pytest.approx({0: means[4][0], 1: means[4][1]})
    assert nxs.dividing_items(B, dict(enumerate(group)), k=3) == found[:3]


def test_dividing_items_refuse_groups_that_miss_an_actor():
    with pytest.raises(ValueError, match="missing from the partition"):
        nxs.dividing_items(two_mode(np.ones((3, 2))), [{0}, {1}])
    assert not nxs.dividing_items(signed([("a", "x", 1), ("b", "x", 1)]), [{"a"}, {"b"}])


def test_the_107th_senate_lines_up_as_voteview_has_it(real_data):
    members = real_data / "S107_members.csv.gz"
    B = nxs.read_graph(real_data / "S107_votes.csv.gz", nodes=members)
    G = nxs.agreement_graph(B, absences="unknown")
    places = nxs.signed_positions(G)
    rows = [
        (own["party"], places[v][0], own["nokken_poole_dim1"])
        for v, own in G.nodes(data=True)
        if "nokken_poole_dim1" in own
    ]
    table = pd.DataFrame(rows, columns=["party", "ours", "theirs"])
    assert abs(spearmanr(table.ours, table.theirs)[0]) > 0.97
    for party in ("Democrat", "Republican"):
        assert abs(spearmanr(table[table.party == party][["ours", "theirs"]])[0]) > 0.92


def test_sampson_s_summed_ratings_have_three_factions(real_data):
    summary = default_summary(nxs.read_graph(real_data / "sampson_summed.csv"))
    assert summary["kind"] == "factions" and summary["sizes"] == [7, 7, 4]


def test_a_small_component_has_no_more_axes_than_it_can_fill(tribes):
    tribes.add_edge("x", "y", sign=-1)
    places = nxs.signed_positions(tribes, 3)
    assert sorted([places["x"].tolist(), places["y"].tolist()]) == [[-1, 0, 0], [1, 0, 0]]
