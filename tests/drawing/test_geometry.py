"""Where things are drawn, and how."""

import re

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import nx_signed as nxs
from nx_signed.drawing._layout import spread
from tests.graphs import random_signed


@pytest.mark.parametrize("size, width", [(20, 0.3), (400, 0.5), (3000, 0.001)])
def test_spread_points_fill_the_unit_disc_and_keep_apart(size, width):
    before = width * np.random.default_rng(0).uniform(-1, 1, (size, 2))
    after = spread(before)
    assert np.linalg.norm(after, axis=1).max() == pytest.approx(1)
    assert pdist(after).min() > 0.5 * min(0.9 / size**0.5, 0.13)
    assert width < 0.1 or np.corrcoef(before[:, 0], after[:, 0])[0, 1] > 0.95


def test_of_many_ties_the_hostile_ones_are_dashed():
    G, ax = random_signed(200, 8, 0.2), Figure().subplots()
    nxs.draw_signed_network(G, dict.fromkeys(G, 0), ax=ax)
    (lines,) = (own for own in ax.collections if isinstance(own, LineCollection))
    dashed = sum(dashes is not None for _, dashes in lines.get_linestyle())
    assert dashed == sum(sign < 0 for *_, sign in G.edges(data="sign"))


def test_a_go_between_sits_on_the_side_of_the_other_faction():
    G = nx.disjoint_union(nx.complete_graph(9), nx.complete_graph(9))
    nx.set_edge_attributes(G, 1, "sign")
    G.add_edges_from(((3, other) for other in range(9, 18)), sign=-1)
    H = nxs.annotate(G, communities={node: node // 9 for node in G})
    places = np.array([[H.nodes[v]["viz"]["position"][axis] for axis in "xy"] for v in G])
    distances = np.linalg.norm(places[:9] - places[9:].mean(axis=0), axis=1)
    assert 3 in np.argsort(distances)[:3]


def test_a_member_whose_friends_are_in_another_party_is_named():
    G = nxs.signed_sbm([8, 8], 1.0, seed=0)
    G = nx.relabel_nodes(G, "member {}".format)
    for place, node in enumerate(G):
        G.nodes[node].clear()
        G.nodes[node]["party"] = "Red" if place < 7 else "Blue"
    said = re.sub("<[^>]*>", "", nxs.write_report(G, seed=0).html)
    assert (
        "One node sides with another “party”: member 7, of “Blue”, has a mean tie of 1 with “Red” "
        "and −1 with its own."
    ) in said
