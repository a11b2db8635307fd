"""The top ten of large networks with hubs: python -m tests.benchmarks.hubs"""

import os
import tempfile
from functools import partial

import networkx as nx
import numpy as np
from scipy import sparse

import nx_signed as nxs
from tests.benchmarks.commands import pagerank
from tests.benchmarks.measure import in_own_process, row, run, timed
from tests.benchmarks.scale import recall, top_ten
from tests.graphs import (
    heavy_tailed,
    random_signed,
    with_scapegoats,
)


def with_hubs(nodes, **options):
    return heavy_tailed(nodes, int(6.5 * nodes), **options)


def scapegoated(nodes):
    return with_scapegoats(with_hubs(nodes))


def top_ten_run(make, nodes):
    top_ten(with_hubs(10_000))  # so that the compiled code is loaded
    G = make(nodes)
    yardstick, (time, H) = pagerank(G), top_ten(G)
    return time, f"{time / yardstick:.1f}× pagerank", *recall(G, H, sample=200)


def every_top_ten():
    row("graph", "nodes", "seconds", "", "allies", "enemies", "memory")
    for name, make, nodes in [
        ("with hubs", with_hubs, 32_500),
        ("with hubs", with_hubs, 130_000),
        ("directed", partial(with_hubs, directed=True), 130_000),
        ("with scapegoats", scapegoated, 130_000),
        ("even", random_signed, 200_000),
    ]:
        found, peak = in_own_process(top_ten_run, make, nodes)
        row(name, nodes, *found, f"{peak:.1f} GB")


def array_run(path, threads=None):
    if threads:
        os.environ["NUMBA_NUM_THREADS"] = str(threads)
    top_ten(with_hubs(10_000))
    A = sparse.load_npz(path)
    time, S = timed(lambda: nxs.similarity_matrix(A, top_k=10, tol=0.001))
    sources = np.random.default_rng(1).permutation(np.flatnonzero(np.diff(A.indptr)))[:48].tolist()
    found = np.zeros(2)
    for source, exact in zip(sources, nxs.similarity_matrix(A, sources=sources)):
        exact[source], listed = 0, S[[source]].tocoo()
        for place, side in enumerate((1, -1)):
            named = listed.col[side * listed.data > 0]
            found[place] += np.sum(side * exact[named] >= np.sort(side * exact)[-10] * (1 - 1e-7))
    return time, *(f"{share:.3f}" for share in found / (10 * len(sources)))


def saved_array(nodes, path):
    sparse.save_npz(path, nx.to_scipy_sparse_array(with_hubs(nodes), weight="sign"), False)


def from_array_to_array():
    row("nodes", "threads", "seconds", "allies", "enemies", "memory")
    with tempfile.TemporaryDirectory() as folder:
        for nodes, threads in (130_000, 1), (130_000, None), (1_000_000, None):
            if not os.path.exists(path := f"{folder}/{nodes}.npz"):
                in_own_process(saved_array, nodes, path)
            found, peak = in_own_process(array_run, path, threads)
            row(nodes, threads or "all", *found, f"{peak:.1f} GB")


def uneven_weights():
    G, times = with_hubs(20_000), []
    for spread in (0, 0, 3):  # the first run loads the compiled code
        draws = np.random.default_rng(0).normal(size=len(G.edges))
        nx.set_edge_attributes(G, dict(zip(G.edges, np.exp(spread * draws).tolist())), "weight")
        times.append(top_ten(G)[0])
    row("equal, and exp(3 z)", *times[1:], f"{times[2] / times[1]:.1f}×")


if __name__ == "__main__":
    run(every_top_ten, from_array_to_array, uneven_weights)
