"""Other people's methods. igraph and leidenalg are GPL, so they stay out of the package."""

import random

import igraph
import leidenalg
import networkx as nx
import numpy as np
from sklearn.cluster import KMeans

import nx_signed as nxs


def as_igraph(G, directed=False):
    index = {node: i for i, node in enumerate(G)}
    edges = list(G.edges(data=True))
    graph = igraph.Graph(len(G), [(index[u], index[v]) for u, v, _ in edges], directed)
    graph.es["weight"] = [d.get("sign", 1) * abs(d.get("weight", 1)) for *_, d in edges]
    return graph


def spin_glass(G, seed=0):
    """igraph's annealer, on the largest component: it refuses disconnected graphs."""
    random.seed(seed)
    core = G.subgraph(max(nx.connected_components(G), key=len)).copy()
    found = as_igraph(core).community_spinglass(weights="weight", implementation="negative")
    return dict.fromkeys(G, -1) | dict(zip(core, found.membership))


def leiden(G, seed=0, passes=2):
    """Two layers, friendly minus hostile, whose sum is exactly `signed_modularity`."""
    graph, layers = as_igraph(G, G.is_directed()), []
    for edges in (graph.es.select(weight_gt=0), graph.es.select(weight_lt=0)):
        layer = graph.subgraph_edges(edges, delete_vertices=False)
        weights = [abs(w) for w in layer.es["weight"]]
        layers.append(leidenalg.RBConfigurationVertexPartition(layer, weights=weights))
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1], n_iterations=passes)
    return dict(zip(G, layers[0].membership))


def sponge(G, k):
    return nxs.signed_communities(G, k, walk=None, method="sponge", seed=0)


def bethe_hessian(G, k):
    """The signed Bethe Hessian (r² - 1) I - r A + K, at r = √(mean degree)."""
    A = nx.to_numpy_array(G, weight="sign")
    degree = abs(A).sum(axis=1)
    r = np.sqrt(degree.mean())
    vectors = np.linalg.eigh(np.diag(r * r - 1 + degree) - r * A)[1][:, : k - 1]
    return dict(zip(G, KMeans(k, n_init=10, random_state=0).fit_predict(vectors).tolist()))
