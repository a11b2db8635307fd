"""Accuracy and speed of faction finding: python -m tests.benchmarks.factions"""

import os
from functools import partial

import numpy as np
from scipy import sparse
from scipy.special import softmax

import nx_signed as nxs
from tests.benchmarks import peers
from tests.benchmarks.measure import in_own_process, row, run, timed
from tests.graphs import (
    asymmetric_blocks,
    from_table,
    one_seed_each,
    real_graphs,
    sample_correlations,
    uneven_blocks,
)
from tests.scoring import block_ari, calibration_error

FIRST = int(os.environ.get("NX_SIGNED_FIRST_SEED", 1000))
WALKS = ("weak", "strong", None)


def mean_ari(graphs, method):
    scores = [block_ari(method(G), G) for G in graphs]
    return f"{np.mean(scores):.3f}"


def our_scores(graphs, k, walk):
    return [
        mean_ari(graphs, lambda G: nxs.classify_nodes(G, one_seed_each(G), walk=walk)),
        mean_ari(graphs, lambda G: nxs.signed_communities(G, k, walk=walk, seed=0)),
        mean_ari(graphs, lambda G: nxs.signed_communities(G, walk=walk, seed=0)),
    ]


def oracle(G, k, flip):
    """Belief propagation told the true model and started at the truth: no method beats it
    on average, unless it counts on the blocks being exactly equal."""
    tails, heads, signs = np.array(list(G.edges(data="sign"))).T
    senders, receivers = np.r_[tails, heads], np.r_[heads, tails]
    odds = (1 - flip) / max(flip, 1e-4)
    boost = np.tile(odds ** signs.astype(float) - 1, 2)[:, None]
    messages = np.eye(k)[[G.nodes[node]["block"] for node in senders]]
    for _ in range(100):
        terms, field = np.log1p(boost * messages), np.zeros((len(G), k))
        np.add.at(field, receivers, terms)
        messages = (messages + softmax(field[senders] - np.roll(terms, len(tails), 0), axis=1)) / 2
    return dict(enumerate(field.argmax(axis=1).tolist()))


def equal_blocks():
    row("blocks, flip", "seeds", "told k", "told nothing", "oracle", "(weak / strong / no walk)")
    for k, flip in [(2, 0.2), (3, 0.1), (3, 0.2), (6, 0), (6, 0.05), (6, 0.1)]:
        graphs = [
            nxs.signed_sbm([300 // k] * k, 0.05, flip=flip, seed=FIRST + s) for s in range(30)
        ]
        best = mean_ari(graphs, lambda G, k=k, flip=flip: oracle(G, k, flip))
        columns = zip(*(our_scores(graphs, k, walk) for walk in WALKS))
        row(f"{k}, {flip}", *map(" / ".join, columns), best)


def blocks_of(sizes, p=0.05, flip=0.0):
    return lambda seed: nxs.signed_sbm(sizes, p, flip=flip, seed=seed)


HARDER = {
    "sizes 240, 60; flip 0.15": blocks_of([240, 60], flip=0.15),
    "sizes 180, 90, 30; flip 0.1": blocks_of([180, 90, 30], flip=0.1),
    "sizes 150, 70, 40, 25, 15; flip 0": blocks_of([150, 70, 40, 25, 15]),
    "sizes 150, 70, 40, 25, 15; flip 0.05": blocks_of([150, 70, 40, 25, 15], flip=0.05),
    "uneven degrees, 3 blocks; flip 0.1": lambda seed: uneven_blocks([100] * 3, 0.1, seed),
    "uneven degrees, 6 blocks; flip 0.03": lambda seed: uneven_blocks([50] * 6, 0.03, seed),
    "asymmetry 0; flip 0": lambda seed: asymmetric_blocks(0, 0, seed),
    "asymmetry 0.2; flip 0.1": lambda seed: asymmetric_blocks(0.2, 0.1, seed),
    "asymmetry 0; flip 0.2": lambda seed: asymmetric_blocks(0, 0.2, seed),
}


def harder_models():
    row(
        "model",
        "seeds",
        "told k",
        "told nothing",
        "SPONGE",
        "Bethe Hessian",
        "Leiden",
        "spin glass",
    )
    for name, make in HARDER.items():
        graphs = [make(FIRST + seed) for seed in range(10)]
        k = len(one_seed_each(graphs[0]))
        told = [lambda G, m=m, k=k: m(G, k) for m in (peers.sponge, peers.bethe_hessian)]
        others = [mean_ari(graphs, method) for method in (*told, peers.leiden, peers.spin_glass)]
        row(name, *our_scores(graphs, k, "weak"), *others)


def stocks(data):
    sectors = np.load(data / "fin_ynet_labels.npy")
    row("year", "told k: weak", "strong", "no walk", "SPONGE", "told nothing")
    for path in sorted(data.glob("fin_ynet*_adj.npz")):
        G, rng = from_table(sparse.load_npz(path).toarray(), sectors), np.random.default_rng(FIRST)
        ways = [
            *((10, walk, "auto") for walk in WALKS),
            (10, None, "sponge"),
            (None, "weak", "auto"),
        ]
        methods = [
            partial(nxs.signed_communities, k=k, walk=w, method=m, seed=rng) for k, w, m in ways
        ]
        row(path.stem[8:12], *(mean_ari([G] * 10, method) for method in methods))


def correlations():
    row("common factor", "told k", "told nothing")
    for common in (False, True):
        graphs = [sample_correlations(FIRST + seed, common) for seed in range(100)]
        told = mean_ari(graphs, lambda G: nxs.signed_communities(G, len(one_seed_each(G)), seed=0))
        row(common, told, mean_ari(graphs, lambda G: nxs.signed_communities(G, seed=0)))


def real_networks(data):
    methods = {
        "leidenalg": peers.leiden,
        "spinglass": partial(nxs.signed_communities, method="spinglass", walk=None),
        "default": nxs.signed_communities,
    }
    row("network", *(f"{name}: modularity, seconds" for name in methods))
    for name, G in real_graphs(data).items():
        cells = []
        for method in methods.values():
            runs = [timed(partial(method, G, seed=seed)) for seed in range(3)]
            score = np.mean([nxs.signed_modularity(G, found) for _, found in runs])
            cells.append(f"{score:.3f}, {np.median([time for time, _ in runs]):.2f}")
        row(name, *cells)


def confidence():
    row("blocks, flip", "calibration error: told k", "told nothing")
    for k, flip in [(2, 0.25), (3, 0.2), (6, 0.05), (6, 0.1)]:
        graphs = [
            nxs.signed_sbm([300 // k] * k, 0.05, flip=flip, seed=FIRST + s) for s in range(10)
        ]
        row(f"{k}, {flip}", calibration_error(graphs, k), calibration_error(graphs, None))


def spin_glass_speed():
    for k, flip in [(3, 0.1), (6, 0.0), (6, 0.05), (6, 0.1)]:
        G = nxs.signed_sbm([300 // k] * k, 0.05, flip=flip, seed=FIRST)
        kernel = nxs.weak_walk_similarity(G)
        ours, found = timed(lambda G=G: nxs.signed_communities(G, method="spinglass", seed=0), 3)
        theirs, other = timed(lambda kernel=kernel: peers.spin_glass(kernel))
        scores = (f"{nxs.signed_modularity(kernel, p):.5f}" for p in (found, other))
        row(f"{k}, {flip}", ours, theirs, f"{theirs / ours:.0f}×", *scores)


def large_run(method, flip):
    G = nxs.signed_sbm([16_667] * 6, 15 / 100_000, flip=flip, seed=FIRST)
    if method == "leiden":
        time, found = timed(lambda: peers.leiden(G))
    else:
        time, found = timed(lambda: nxs.signed_communities(G, 6, walk=method, seed=0))
    return time, nxs.adjusted_rand_index(found, dict(G.nodes("block")))


def large_graph():
    for flip in (0.0, 0.05):
        for method in ("weak", None, "leiden"):
            (time, score), peak = in_own_process(large_run, method, flip)
            row(flip, method, f"{time:.0f} s", f"{peak:.2f} GB", f"{score:.3f}")


if __name__ == "__main__":
    run(
        equal_blocks,
        harder_models,
        stocks,
        correlations,
        real_networks,
        confidence,
        spin_glass_speed,
        large_graph,
    )
