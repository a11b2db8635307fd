"""Approximate top_k, and work shared among processes."""

import multiprocessing
import os
import pickle
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._core import compiling, workers
from nx_signed._core.network import read_network
from nx_signed._core.workers import Plan
from nx_signed.walks import _push as push
from nx_signed.walks._pairs import Pairs, Strongest
from nx_signed.walks._push import Push, Subject
from nx_signed.walks._top_k import Wanted, strongest
from tests.effort import slow
from tests.graphs import (
    FUNCTIONS,
    awkward_graphs,
    few_giant_hubs,
    heavy_tailed,
    random_signed,
    rating_network,
    walks,
    with_random_signs,
    with_scapegoats,
)
from tests.paths import PUSHES, only, watched

pytestmark = pytest.mark.filterwarnings("ignore:on a sample of nodes")


class Post:
    """An executor that runs each task here, after sending it through pickle."""

    _max_workers = 2

    def __init__(self):
        self.sent, self.returned = [], []

    def submit(self, *task):
        self.sent.append(pickle.dumps(task))
        function, *arguments = pickle.loads(self.sent[-1])
        future = Future()
        future.set_result(function(*arguments))
        self.returned.append(len(pickle.dumps(future.result())))
        return future


def check_bound(G, walk, k, tol):
    """Check what the manual promises, and return the share of similarity that was found."""
    H = FUNCTIONS[type(walk)](G, **vars(walk), top_k=k, tol=tol)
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


@pytest.mark.parametrize("way", PUSHES)
@given(awkward_graphs(), walks, st.sampled_from([0.05, 0.01, 0.002]), st.integers(1, 3))
def test_the_bound_holds_on_awkward_graphs(way, G, walk, tol, k):
    # A path beside the graph makes it large enough, and most walks short enough, to be pushed.
    nx.add_path(G, range(100, 230), sign=-1)
    with only(way):
        check_bound(G, walk, k, tol)


def shaped(shape):
    if shape == "even":
        return random_signed(700)
    if shape == "giant hubs":
        return few_giant_hubs(700)
    if shape == "scapegoats":
        return with_scapegoats(heavy_tailed(700, 4000))
    G = rating_network(700, 4000, seed=0)
    if shape == "uneven weights":
        weights = 10 ** np.random.default_rng(0).uniform(-3, 3, len(G.edges))
        nx.set_edge_attributes(G, dict(zip(G.edges, weights.tolist())), "weight")
    return G if shape == "directed" else G.to_undirected()


@pytest.mark.parametrize("way", PUSHES)
@pytest.mark.parametrize("walk", [nxs.WeakWalk(0.99), slow(nxs.StrongWalk()), slow(nxs.SRWR())])
@pytest.mark.parametrize(
    "shape",
    ["hubs", "directed", *map(slow, ["even", "giant hubs", "scapegoats", "uneven weights"])],
)
def test_the_neighbours_found_carry_nearly_all_the_similarity(way, walk, shape):
    with only(way), watched() as ran:
        assert check_bound(shaped(shape), walk, 10, 0.001) > 0.97
    assert way in map(str.lower, ran)


@pytest.mark.parametrize("way", PUSHES)
@pytest.mark.parametrize("walk", [nxs.WeakWalk(0.99), nxs.SRWR()])
@pytest.mark.parametrize("shape", ["hubs", "directed"])
def test_a_fine_push_is_the_exact_walk(way, walk, shape):
    G = shaped(shape).subgraph(range(150))
    ties, S = read_network(G, "sign", "weight").ties, nxs.similarity_matrix(G, walk)
    nodes, every = np.arange(len(G)), Pairs.marked(S, np.arange(len(G)), np.ones(S.shape, bool))
    for side, wanted in {"rows": S, "columns": S.T, "both": S + S.T}.items():
        if side != "both" or shape == "hubs":
            with only(way):
                ready = Push(Subject(ties, walk, 1e-7, side))
            assert len(ready.hubs.nodes) > 2
            assert abs(ready.around(nodes, 1e-7, 0, every)[1].answers - wanted.ravel()).max() < 2e-6


@pytest.mark.parametrize("way", PUSHES)
def test_the_bound_holds_at_a_busy_node_that_is_no_hub(way, monkeypatch):
    monkeypatch.setattr(push, "_MOST_ENTRIES", 0)
    # What reaches the middle nodes is too little to push, but all of it goes on to node 0.
    G = random_signed(3000, 4, 0.5, directed=True)
    G.add_edges_from(((1, middle) for middle in range(3000, 3400)), sign=1)
    G.add_edges_from(((middle, 0) for middle in range(3000, 3400)), sign=1)
    walk, pair = nxs.WeakWalk(0.9), Pairs(np.array([1]), np.array([0]), np.zeros(1))
    with only(way):
        ready = Push(Subject(read_network(G, "sign", "weight").ties, walk, 0.02, "rows"))
    exact = nxs.similarity_matrix(G, walk, sources=[1])[0, 0]
    assert (
        exact > 0.02 * 5
        and abs(ready.around(pair.rows, 1, 0, pair)[1].answers[0] - exact) < 0.02 * 4
    )


@pytest.mark.parametrize("way", PUSHES)
def test_a_node_too_busy_to_push_is_credited_with_the_walkers_who_come_back(way, monkeypatch):
    monkeypatch.setattr(push, "_MOST_ENTRIES", 0)
    G, centre = with_random_signs(nx.star_graph(50), 0, 0), np.array([0])
    with only(way):
        ready = Push(
            Subject(read_network(G, "sign", "weight").ties, nxs.WeakWalk(0.8), 0.9, "rows")
        )
    _, found = ready.around(centre, 1, 0, Pairs(centre, centre, np.zeros(1)))
    assert found.answers[0] == pytest.approx(0.2 / (1 - 0.8**2), rel=1e-5)


@pytest.mark.parametrize("way", PUSHES)
def test_the_leaves_of_a_star_find_their_enemies(way):
    G = with_random_signs(nx.star_graph(2000), 0, 0.15)
    with only(way), watched() as ran:
        assert nxs.weak_walk_similarity(G, top_k=5, tol=0.1).graph["recall"] == 1
    assert way in map(str.lower, ran)


@pytest.mark.parametrize("shape", ["hubs", "directed"])
def test_pushing_ranks_by_relative_similarity(shape):
    G, walk = shaped(shape), nxs.WeakWalk(0.99)
    ties, S = read_network(G, "sign", "weight").ties, nxs.similarity_matrix(G, walk)
    S = S if G.is_directed() else S + S.T
    with only("push in numba"), watched() as ran:
        pairs, own, recall = strongest(ties, walk, Wanted(5, relative=True), Plan(tol=1e-5))
    assert "push in Numba" in ran and min(recall) > 0.95
    assert abs(pairs.values - (S / ties.prominence)[pairs.rows, pairs.columns]).max() < 1e-4
    assert abs(own - S.diagonal()).max() < 1e-4


@pytest.mark.parametrize("directed", [False, True])
def test_pushing_gives_the_same_on_any_threads_or_workers(monkeypatch, directed):
    G, found = heavy_tailed(400, 2000, directed=directed), []
    monkeypatch.setattr(workers, "_THREADS_PAY", 0)
    with only("push in numba"), ThreadPoolExecutor(2) as pool:
        for threads, executor in [(1, None), (3, None), (1, pool), (1, Post())]:
            monkeypatch.setattr(workers, "usable_cores", lambda threads=threads: threads)
            H = nxs.weak_walk_similarity(G, traps="restart", top_k=4, tol=0.001, executor=executor)
            found.append(nx.to_numpy_array(H))
    assert all(np.allclose(found[0], other, atol=1e-7) for other in found[1:])


@pytest.mark.parametrize("way", ["numpy", "numba"])
@pytest.mark.parametrize("walk", [nxs.WeakWalk(traps="restart"), nxs.StrongWalk(), nxs.SRWR()])
@pytest.mark.parametrize("directed", [False, True])
def test_iteration_is_exact_without_tol_and_ranks_right_with_it(way, walk, directed):
    G = heavy_tailed(500, 2500, directed=directed)
    S = nxs.similarity_matrix(G, walk)
    np.fill_diagonal(S, 0)
    with only(way):
        exact, rough = (nxs.similarity_matrix(G, walk, top_k=5, tol=tol) for tol in (None, 0.001))
        assert check_bound(G, walk, 5, 0.001) > 0.999
    for side in (1, -1):
        wanted = np.maximum(np.sort(side * S)[:, -5:], 0)
        kept = np.maximum(np.sort(side * exact.toarray())[:, -5:], 0)
        assert abs(kept - wanted).max() < 1e-9
        named = np.sort(np.where(side * rough.toarray() > 0, side * S, 0))[:, -5:]
        assert (named >= wanted[:, :1] - 1e-12)[wanted > 1e-9].mean() > 0.98


@pytest.mark.parametrize("way", ["numpy", "numba"])
@pytest.mark.parametrize("decades", [0, 2, 6])
@pytest.mark.parametrize("directed", [False, True])
def test_rough_solves_keep_the_bound_however_uneven_the_weights(way, decades, directed):
    G = heavy_tailed(300, 1500, directed=directed)
    weights = 10 ** np.random.default_rng(0).uniform(-decades, decades, len(G.edges))
    nx.set_edge_attributes(G, dict(zip(G.edges, weights.tolist())), "weight")
    with only(way):
        assert check_bound(G, nxs.WeakWalk(traps="restart"), 5, 1e-4) > 0.999


def test_the_recall_is_recorded_and_a_low_one_is_told():
    G = heavy_tailed(1200, 6000)
    assert nxs.weak_walk_similarity(G, top_k=5, tol=0.001).graph["recall"] > 0.98
    with (
        only("push in numba"),
        pytest.warns(nxs.SignedGraphWarning, match="worst enemies: lower it"),
    ):
        assert nxs.weak_walk_similarity(G, top_k=5, tol=0.03).graph["enemy_recall"] < 0.9


def test_the_number_of_threads_changes_nothing(monkeypatch):
    G, found = heavy_tailed(400, 2000), []
    for threads in (1, 3):
        monkeypatch.setattr(workers, "usable_cores", lambda threads=threads: threads)
        with only("numba"):
            found.append(nxs.similarity_matrix(G, top_k=4, tol=0.001).toarray())
    assert (found[0] == found[1]).all()


def test_the_order_in_which_shares_arrive_changes_nothing():
    S = np.random.default_rng(0).integers(-3, 4, (60, 8)).astype(float)  # full of ties
    nothing = Pairs.joined([])
    shares = [
        Strongest(nothing, Pairs.marked(S[rows], rows, S[rows] != 0), nothing)
        for rows in np.split(np.arange(60), 12)
    ]
    wanted = {
        (row, column)
        for column in range(8)
        for side in (1, -1)
        for row in np.argsort(-side * S[:, column], kind="stable")[:2]
    }
    for arrival in (shares, shares[::-1]):
        found, _ = Strongest.merged(iter(arrival), 8, 2)
        assert set(zip(found.rows, found.columns)) == wanted


def test_an_interrupt_stops_the_other_threads(monkeypatch):
    done = []

    def work(state, share, advance):
        for block in share:
            if block[0] == 0:
                raise KeyboardInterrupt
            done.append(time.sleep(0.01))
            advance(1)

    monkeypatch.setattr(workers, "usable_cores", lambda: 2)
    with pytest.raises(KeyboardInterrupt):
        list(workers.Plan().run(workers.Job(dict, work), [[n] for n in range(4000)], 10_000))
    assert len(done) < 2000


def test_top_k_rows_follow_their_sources(tribes):
    rows = nxs.similarity_matrix(tribes, sources=["Ove", "Gama", "Ove"], top_k=2, part="negative")
    S = nxs.similarity_matrix(tribes, sources=["Ove"], part="negative")[0]
    assert rows.shape == (3, 16) and rows.nnz == 6
    assert np.allclose(
        np.sort(rows[[2]].data), np.sort(np.delete(S, list(tribes).index("Ove")))[-2:]
    )


@pytest.mark.parametrize("way", ["numba", *PUSHES])
@pytest.mark.parametrize("directed", [slow(False), True])
def test_annotate_with_tol_and_an_executor(way, directed):
    G, walk = heavy_tailed(400, 2000, directed=directed), nxs.WeakWalk(traps="restart")
    nx.add_path(G, "abc", sign=1)  # a walk that never ends is solved, and not pushed
    nx.set_node_attributes(G, dict.fromkeys("abc", 0), "block")
    exact = nxs.weak_walk_similarity(G, traps="restart")
    with only(way), watched() as ran, ThreadPoolExecutor(2) as pool:
        H = nxs.annotate(G, walk=walk, communities="block", tol=1e-4, executor=pool)
    assert (way in map(str.lower, ran)) == (way in PUSHES)
    assert max(abs(s - exact[u][v]["weight"]) for u, v, s in H.edges(data="similarity")) < 1e-3


def test_factions_are_the_same_with_and_without_numba():
    G, found = heavy_tailed(600, 3000), []
    for way in ("numpy", "numba"):
        with only(way):
            found.append(nxs.signed_communities(G, method="spinglass", walk=None, seed=0))
    assert found[0] == found[1]


def test_belief_propagation_agrees_with_and_without_numba():
    G, found = nxs.signed_sbm([150] * 2, 0.3, flip=0.38, seed=0), []
    for way in ("numpy", "numba"):
        with only(way):
            found.append(list(nxs.community_confidence(G, "block").values()))
    assert np.allclose(*found, atol=0.01) and 0.5 < np.mean(found) < 0.999


def test_a_long_job_without_numba_says_what_to_install(monkeypatch, tribes):
    monkeypatch.delenv("NX_SIGNED_NO_NUMBA", raising=False)
    monkeypatch.setattr(compiling, "_has_numba", lambda: False)
    monkeypatch.setattr(compiling, "_LONG", 0)
    with pytest.warns(nxs.SignedGraphWarning, match="pip install numba"):
        nxs.weak_walk_similarity(tribes, top_k=1)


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


@pytest.mark.slow
@pytest.mark.parametrize("pool", [lambda: ThreadPoolExecutor(3), processes])
def test_pools_give_the_local_result(pool):
    with pool() as executor:
        check_same_as_local(executor)


def test_the_graph_goes_once_to_each_worker_and_little_comes_back():
    post = Post()
    nxs.weak_walk_similarity(random_signed(1000), top_k=3, executor=post)
    assert len(post.sent) == 2 and sum(post.returned) < 1000 * 7 * 20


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


@pytest.mark.slow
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
