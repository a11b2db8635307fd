"""Approximate top_k, and work shared among processes."""

import multiprocessing
import os
import pickle
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._similarity.api import similarity
from tests.graphs import awkward_graphs, random_signed, rating_network, walks


def check_bound(G, walk, k, tol):
    """Check what the manual promises, and return the share of similarity that was found."""
    H = similarity(G, None, walk, None, k, tol, None, False, "sign", "weight")
    S = nxs.similarity_matrix(G, walk)
    neighbours = nx.to_numpy_array(G) != 0
    bound = tol * max(neighbours.sum() / len(G), 1) * (1 if G.is_directed() else 2) + 1e-9
    exact, found = S if G.is_directed() else S + S.T, nx.to_numpy_array(H, list(G))
    assert abs(exact.diagonal() - [own for _, own in H.nodes("self_similarity")]).max() <= bound
    np.fill_diagonal(exact, 0)
    assert (abs(found - exact)[found != 0] <= bound).all()
    carried = best = 0
    for truth, kept in [(s * exact, s * found) for s in (1, -1)] + [
        (s * exact.T, s * found.T) for s in (1, -1)
    ]:
        top = np.argsort(-kept, axis=1)[:, :k]
        values = np.take_along_axis(kept, top, 1)
        weakest = np.maximum(values[:, -1], 0) if k < len(G) else 0
        assert (np.where(kept == 0, truth, 0).max(axis=1) <= weakest + 1.02 * bound).all()
        carried += np.take_along_axis(truth, top, 1)[values > 0].sum()
        best += np.maximum(np.sort(truth, axis=1)[:, -k:], 0).sum()
    return carried / (best or 1)


@given(awkward_graphs(), walks, st.sampled_from([0.05, 0.01, 0.002]), st.integers(1, 3))
def test_the_bound_holds_on_awkward_graphs(G, walk, tol, k):
    # A path beside the graph makes it large enough for local work to be chosen.
    nx.add_path(G, range(100, 100 + min(int(2.5 / tol), 300)), sign=-1)
    check_bound(G, walk, k, tol)


@pytest.mark.parametrize("walk", [nxs.WeakWalk(), nxs.StrongWalk(), nxs.SRWR()])
@pytest.mark.parametrize("shape", ["even", "hubs", "directed"])
def test_the_neighbours_found_carry_nearly_all_the_similarity(walk, shape):
    G = random_signed(700) if shape == "even" else rating_network(700, 4000, seed=0)
    G = G.to_undirected() if shape == "hubs" else G
    assert 0.95 < check_bound(G, walk, 10, 0.001) < 1


@pytest.mark.parametrize(
    "options",
    [
        {"tol": 0},
        {"tol": 1},
        {"tol": "small"},
        {"tol": 0.1, "top_k": None},
        {"tol": 0.1, "steps": 3},
    ],
)
def test_bad_tol(tribes, options):
    with pytest.raises(ValueError, match="tol"):
        nxs.weak_walk_similarity(tribes, **{"top_k": 3} | options)


def check_same_as_local(executor):
    for directed in (False, True):
        G = random_signed(300, directed=directed)
        for options in ({"top_k": 4}, {"top_k": 4, "tol": 0.002}, {"top_k": 2, "steps": 3}, {}):
            here, there = (
                nx.to_numpy_array(nxs.srwr_similarity(G, executor=e, **options))
                for e in (None, executor)
            )
            assert ((here != 0) == (there != 0)).all() and abs(here - there).max() < 1e-10
        there = nxs.similarity_matrix(G, sources=[7, 3], part="negative", executor=executor)
        assert np.allclose(there, nxs.similarity_matrix(G, part="negative")[[7, 3]], atol=1e-10)


def processes(**options):
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), **options)


@pytest.mark.parametrize("pool", [lambda: ThreadPoolExecutor(3), processes])
def test_pools_give_the_local_result(pool):
    with pool() as executor:
        check_same_as_local(executor)


def test_the_graph_goes_once_to_each_worker_and_little_comes_back():
    class Post:
        _max_workers = 2
        sent, returned = [], []

        def submit(self, *task):
            self.sent.append(pickle.dumps(task))
            function, *arguments = pickle.loads(self.sent[-1])
            future = Future()
            future.set_result(function(*arguments))
            self.returned.append(len(pickle.dumps(future.result())))
            return future

    nxs.weak_walk_similarity(random_signed(1000), top_k=3, executor=Post())
    assert len(Post.sent) == 2 and sum(Post.returned) < 1000 * 7 * 20


def test_a_broken_pool_gives_an_error_and_no_result(tribes):
    pool = processes(initializer=os._exit, initargs=(1,))
    with pool, pytest.raises(RuntimeError, match="a worker failed"):
        nxs.weak_walk_similarity(tribes, top_k=3, executor=pool)
    with pytest.raises(ValueError, match="executor must be"):
        nxs.weak_walk_similarity(tribes, top_k=3, executor=4)


class DiesOnItsThirdTask(WorkerPlugin):
    def __init__(self, address):
        self.address, self.started = address, 0

    def setup(self, worker):
        self.doomed = worker.address == self.address

    def transition(self, key, start, finish, **rest):
        self.started += finish == "executing"
        if self.doomed and self.started == 3:
            os._exit(1)


def weights(G, executor):
    return nx.get_edge_attributes(nxs.weak_walk_similarity(G, top_k=5, executor=executor), "weight")


def test_a_dask_cluster_even_with_a_worker_that_dies():
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, silence_logs=50, **options) as cluster,
        Client(cluster) as client,
    ):
        G = random_signed(2100)
        wanted = pytest.approx(weights(G, None), abs=1e-10)
        assert weights(G, client) == wanted
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert len(done) == 2 and min(done.values()) >= 4
        check_same_as_local(client)

        doomed = next(iter(done))
        client.register_plugin(DiesOnItsThirdTask(doomed))
        assert weights(G, client) == wanted
        assert doomed not in client.nthreads()
