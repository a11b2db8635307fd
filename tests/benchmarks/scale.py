"""Large networks: python -m tests.benchmarks.scale --data DIR

Set NX_SIGNED_RELEASE to a checkout of an earlier release to compare with it.
"""

import multiprocessing
import os
import pickle
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from distributed import Client, LocalCluster

import nx_signed as nxs
from tests.benchmarks.measure import row, run, seconds, timed
from tests.graphs import heavy_tailed, random_signed, real_graphs

WALK = nxs.WeakWalk(traps="restart")
TOP_TEN = """
import pickle, sys, time, nx_signed
G = pickle.load(open(sys.argv[1], "rb"))
start = time.perf_counter()
H = nx_signed.weak_walk_similarity(G, top_k=10, **eval(sys.argv[2]))
spent = time.perf_counter() - start
pickle.dump((spent, {(u, v): w for u, v, w in H.edges(data="weight")}), sys.stdout.buffer)
"""


def recall(G, H, sample=500):
    """The share of some nodes' true ten allies, and enemies, that are among their ten in H."""
    nodes, lengths = list(G), nxs.expected_walk_length(G, WALK)
    place = {node: i for i, node in enumerate(nodes)}
    mass = np.array([(G.degree(v, "weight") or 1) * lengths[v] for v in nodes])
    chosen = np.random.default_rng(1).permutation(np.flatnonzero(np.isfinite(mass)))[:sample]
    counts = np.zeros((2, 2))
    for source, exact in zip(
        chosen, nxs.similarity_matrix(G, WALK, sources=[nodes[i] for i in chosen])
    ):
        if not G.is_directed():
            exact *= 1 + mass[source] / mass  # row plus column, by detailed balance
        exact[source] = 0
        near = {place[v]: tie["weight"] for v, tie in H[nodes[source]].items()}
        for tally, side in zip(counts, (1, -1)):
            best = np.sort(side * exact)[-10:]
            best = best[best > 1e-12]
            named = sorted(near, key=lambda v, side=side, near=near: -side * near[v])[: len(best)]
            tally += sum(side * exact[v] >= best[0] * (1 - 1e-7) for v in named), len(best)
    return [f"{hits / wanted:.3f}" for hits, wanted in counts]


def top_ten(G, tol=0.001):
    return timed(lambda: nxs.weak_walk_similarity(G, traps="restart", top_k=10, tol=tol))


def real_recall(data):
    row("network", "seconds", "allies", "enemies")
    for name, G in real_graphs(data).items():
        time, H = top_ten(G)
        row(name, time, *recall(G, H))


def against_the_release():
    def measured(options, folder=".", **settings):
        command = [sys.executable, "-c", TOP_TEN, str(path), repr(options)]
        done = subprocess.run(command, cwd=folder, env=os.environ | settings, stdout=-1, check=True)
        return pickle.loads(done.stdout)

    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "graph")
        path.write_bytes(pickle.dumps(heavy_tailed(20_000, 130_000)))
        top_ten(heavy_tailed(4000, 30_000))  # so that the compiled code is on disk
        rough, (exact, weights) = measured({"tol": 0.001})[0], measured({})
        for options, both in [({"tol": 0.001}, rough), ({}, exact)]:
            alone = measured(options, NUMBA_NUM_THREADS="1")[0]
            row(options, both, "on one thread", alone, f"{alone / both:.2f}×")
        if "NX_SIGNED_RELEASE" in os.environ:
            before, old = measured({}, os.environ["NX_SIGNED_RELEASE"])
            gap = max(abs(weights.get(pair, 0) - old.get(pair, 0)) for pair in {*weights, *old})
            row("release", before, f"{before / rough:.1f}×", f"{before / exact:.1f}×", "gap", gap)


def one_source():
    times = []
    for nodes in (100_000, 1_000_000):
        A = nx.to_scipy_sparse_array(heavy_tailed(nodes, 5 * nodes), weight="sign")
        times.append(seconds(lambda A=A: nxs.similarity_matrix(A, sources=[0]), 3))
    row(*times, f"{times[1] / times[0]:.1f}×")


def explanations():
    for nodes in (10_000, 100_000):
        for directed in (False, True):
            G = heavy_tailed(nodes, int(6.5 * nodes), directed=directed)
            u, v = [node for node in G if len(G[node]) > 3][5:7]
            walk = seconds(partial(nxs.weak_walk_similarity, G, u, traps="restart"), 2)
            why = seconds(partial(nxs.explain_similarity, G, u, v, traps="restart"), 2)
            row(nodes, "directed" * directed, walk, why, f"{why / walk:.1f}×")


def workers():
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    G, small, times = random_signed(10_000), random_signed(200), {}

    def cost(executor):
        nxs.weak_walk_similarity(small, top_k=10, executor=executor)  # starts the workers
        return seconds(lambda: nxs.weak_walk_similarity(G, top_k=10, executor=executor))

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    for count in (1, 2):
        with LocalCluster(n_workers=count, **options) as cluster, Client(cluster) as client:
            times["Dask", count] = cost(client)
        with ProcessPoolExecutor(count, multiprocessing.get_context("spawn")) as pool:
            times["processes", count] = cost(pool)
    for kind in ("Dask", "processes"):
        row(kind, times[kind, 1], times[kind, 2], f"{times[kind, 1] / times[kind, 2]:.2f}×")


if __name__ == "__main__":
    run(
        real_recall,
        against_the_release,
        one_source,
        explanations,
        workers,
    )
