"""Approximate top_k and executors: python -m tests.benchmarks.scale"""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from distributed import Client, LocalCluster

import nx_signed as nxs
from tests.benchmarks.measure import in_own_process, row, run, seconds, timed
from tests.graphs import random_signed


def quality(G, H, sample=200):
    """The share of the exact top 10's similarity that H's carry, and the largest error."""
    lengths = nxs.expected_walk_length(G)
    mass = np.array([max(G.degree(node), 1) * lengths[node] for node in G])
    carried = best = error = 0
    for source, exact in enumerate(nxs.similarity_matrix(G, sources=range(sample))):
        exact = exact * (1 + mass[source] / mass)  # row plus column, by detailed balance
        exact[source] = 0
        near = np.array(list(H[source]), int)
        found = np.array([tie["weight"] for tie in H[source].values()])
        error = max(error, abs(found - exact[near]).max(initial=0))
        for side in (1, -1):
            top = np.argsort(-side * found)[:10]
            carried += (side * exact[near[top]])[side * found[top] > 0].sum()
            best += np.maximum(np.sort(side * exact)[-10:], 0).sum()
    return carried / best, error


def approximate_run(nodes, tol):
    G = random_signed(nodes)
    time, H = timed(lambda: nxs.weak_walk_similarity(G, top_k=10, tol=tol))
    return time, *quality(G, H)


def approximate():
    for tol in (0.001, 0.0001):
        times = []
        for nodes in (20_000, 200_000):
            (time, share, error), peak = in_own_process(approximate_run, nodes, tol)
            times.append(time)
            row(
                tol, nodes, time, f"{time / times[0]:.1f}×", f"{peak:.2f} GB", f"{share:.2%}", error
            )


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
    run(approximate, workers)
