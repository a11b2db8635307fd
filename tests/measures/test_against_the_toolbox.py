"""Measures on correlation matrices, against the Brain Connectivity Toolbox's Python port."""

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import nx_signed as nxs
from tests.graphs import sample_correlations

bct = pytest.importorskip("bct")


@pytest.fixture(params=range(3))
def correlations(request):
    G = sample_correlations(request.param, sizes=[5, 8, 11])
    G.remove_edges_from([(u, v) for u, v, r in G.edges(data="weight") if abs(r) < 0.04])
    return G, nx.to_numpy_array(G)


def test_strengths(correlations):
    G, W = correlations
    friendly, hostile, *_ = bct.strengths_und_sign(W)
    assert_allclose(list(nxs.signed_degree(G, "positive").values()), friendly)
    assert_allclose(list(nxs.signed_degree(G, "negative").values()), abs(hostile))


def test_clustering(correlations):
    G, W = correlations
    wanted = bct.clustering_coef_wu_sign(W.copy(), coef_type="costantini")
    assert_allclose(list(nxs.signed_clustering(G).values()), wanted)


def test_asymmetric_modularity(correlations):
    G, W = correlations
    labels, wanted = bct.modularity_louvain_und_sign(W, qtype="sta", seed=0)
    groups = dict(zip(G, np.asarray(labels).tolist()))
    assert nxs.signed_modularity(G, groups, null="asymmetric") == pytest.approx(wanted)
    found = nxs.signed_communities(G, method="spinglass", walk=None, null="asymmetric", seed=0)
    assert nxs.signed_modularity(G, found, null="asymmetric") >= wanted - 1e-12
