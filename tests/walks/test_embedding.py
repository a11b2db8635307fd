"""Embeddings."""

import numpy as np
import pytest
from hypothesis import given
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score

import nx_signed as nxs
from tests.graphs import awkward_graphs, walks


@pytest.mark.parametrize("block", [50, 250])
def test_five_dimensions_tell_six_factions_apart(block):
    G = nxs.signed_sbm([block] * 6, 2.5 / block, seed=0)
    points = np.array(list(nxs.walk_embedding(G, 5).values()))
    found = KMeans(6, n_init=10, random_state=0).fit_predict(points)
    assert adjusted_rand_score([b for _, b in G.nodes("block")], found) > 0.9


@given(awkward_graphs(), walks)
def test_any_graph_is_embedded_in_the_unit_ball(G, walk):
    points = np.array(list(nxs.walk_embedding(G, walk=walk).values()))
    assert points.shape == (len(G), 2) and (np.linalg.norm(points, axis=1) < 1 + 1e-9).all()


@pytest.mark.parametrize("dim", [0, 16, 2.5, None])
def test_dim_out_of_range(tribes, dim):
    with pytest.raises(ValueError, match="dim must be a whole number from 1 to 15"):
        nxs.walk_embedding(tribes, dim)
