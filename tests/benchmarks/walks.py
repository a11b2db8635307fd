"""Speed and memory of the walks: python -m tests.benchmarks.walks"""

import networkx as nx
import numpy as np

import nx_signed as nxs
from tests.benchmarks.measure import allocated, in_own_process, row, run, seconds, timed
from tests.graphs import random_signed, with_one_negative_edge


def whole_matrix():
    G, M = random_signed(3000, 12), np.random.default_rng(0).random((3000, 3000))
    ours = seconds(lambda: nxs.similarity_matrix(G), 5)
    inverse, product = seconds(lambda: np.linalg.inv(M), 5), seconds(lambda: M @ M, 5)
    row("N = 3,000", ours, f"{ours / inverse:.2f}× inv", f"{ours / product:.2f}× product")


def dense_iteration(G, steps):
    n, T = len(G), nxs.transition_matrix(G).toarray()
    state = np.eye(n, 2 * n)
    for _ in range(steps):
        state = state @ T
        state[range(n), range(n)] += 1 - state.sum(axis=1)
    return state[:, :n] - state[:, n:]


def against_iteration():
    G = random_signed(1000, 12)
    ours, exact = timed(lambda: nxs.similarity_matrix(G), 5)
    theirs, iterated = timed(lambda: dense_iteration(G, 100))
    row("N = 1,000", ours, f"{theirs / ours:.0f}× faster", abs(exact - iterated).max())


def whole_graph():
    G, M = random_signed(1000, 12), np.random.default_rng(0).random((1000, 1000))
    ours = seconds(lambda: nxs.weak_walk_similarity(G), 3)
    theirs = seconds(lambda: nx.from_numpy_array(M + M.T), 3)
    row("N = 1,000", ours, f"{ours / theirs:.2f}× from_numpy_array")


def one_source():
    def cost(G):
        def call():
            return nxs.weak_walk_similarity(G, 0)

        looking = seconds(lambda: sum(sign for *_, sign in G.edges(data="sign")), 3)
        return np.array([seconds(call, 3), allocated(call) / 1e6, looking])

    G = random_signed(100_000)
    small = cost(G)
    pagerank = seconds(lambda: nx.pagerank(G, personalization={0: 1}), 3)
    row("N = 100,000", small[0], f"{small[1]:.0f} MB", f"{small[0] / pagerank:.2f}× pagerank")
    large = cost(random_signed(1_000_000))
    ratios = "{:.1f}× the time, {:.1f}× the memory; a bare loop over G.edges takes {:.1f}×"
    row("N = 1,000,000", large[0], f"{large[1]:.0f} MB", ratios.format(*large / small))


def top_k_seconds(nodes, **options):
    G = random_signed(nodes)
    return seconds(lambda: nxs.weak_walk_similarity(G, top_k=10, **options))


def top_k():
    time, peak = in_own_process(top_k_seconds, 20_000)
    row("N = 20,000", time, f"{peak:.2f} GB")


def slow_mixing():
    for name, G in [("path", nx.path_graph(50_000)), ("grid", nx.grid_2d_graph(300, 300))]:
        gate = list(G)[-1]
        G.add_edge(gate, "foe")
        with_one_negative_edge(G)
        source_time, found = timed(lambda G=G, gate=gate: nxs.weak_walk_similarity(G, gate))
        length_time, lengths = timed(lambda G=G: nxs.expected_walk_length(G))
        # From the only exit, a walk visits each node as often as it has edges.
        total = 2 * G.number_of_edges()
        error = max(abs(abs(found[v]) * total / degree - 1) for v, degree in G.degree)
        row(name, source_time, length_time, max(error, abs(lengths[gate] / total - 1)))


def block_model():
    row("N = 1,000,000", seconds(lambda: nxs.signed_sbm([250_000] * 4, 1e-5, flip=0.1, seed=0)))


def real_networks(data):
    ratings = np.loadtxt(data / "bitcoin_otc.csv", delimiter=",", dtype=int).tolist()
    graphs = {"tribes": nxs.highland_tribes_graph(), "monastery": nxs.sampson_monastery_graph()}
    for kind in (nx.MultiGraph, nx.DiGraph):
        graphs[f"Bitcoin OTC, {kind.__name__}"] = kind((u, v, {"weight": w}) for u, v, w in ratings)
    for name, G in graphs.items():
        row(
            name,
            seconds(lambda G=G: nxs.weak_walk_similarity(G, next(iter(G)))),
            seconds(lambda G=G: nxs.weak_walk_similarity(G, top_k=10)),
            seconds(lambda G=G: nxs.similarity_matrix(G)),
        )


if __name__ == "__main__":
    run(
        whole_matrix,
        against_iteration,
        whole_graph,
        one_source,
        top_k,
        slow_mixing,
        block_model,
        real_networks,
    )
