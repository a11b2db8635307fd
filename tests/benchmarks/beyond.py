"""Sign prediction, embeddings and balance: python -m tests.benchmarks.beyond"""

import doctest
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score, roc_auc_score

import nx_signed as nxs
from tests.benchmarks.measure import in_own_process, row, run, timed
from tests.graphs import heavy_tailed, random_signed, rating_network, real_graphs, split_ties


def held_out_auc(G, seed, walk="weak"):
    rest, hidden = split_ties(G, seed)
    chances = nxs.predict_signs(rest, hidden, walk=walk, seed=seed)
    return roc_auc_score(list(hidden.values()), [chances[pair] for pair in hidden])


def trust(data):
    row("network", "weak", "strong", "SRWR", "degrees alone", "signs only", "shuffled", "seconds")
    for name in ("alpha", "otc"):
        G = nxs.read_graph(data / f"bitcoin_{name}.csv")
        signs = nx.get_edge_attributes(G, "sign")
        bare, shuffled = (
            nx.DiGraph((u, v, {"sign": s}) for (u, v), s in zip(signs, values))
            for values in (signs.values(), np.random.default_rng(0).permutation([*signs.values()]))
        )
        cases = [*((G, walk) for walk in ("weak", "strong", "srwr", None)), (bare, "weak")]
        means = [
            np.mean([held_out_auc(graph, seed, walk) for seed in range(5)])
            for graph, walk in [*cases, (shuffled, "weak")]
        ]
        row(name, *(f"{m:.4f}" for m in means), timed(lambda G=G: held_out_auc(G, 0))[0])


def other_tools(data):
    """The guide's own code, on real networks."""
    page, guide = Path(__file__).parents[2] / "docs" / "other-tools.md", {}
    for example in doctest.DocTestParser().get_examples(page.read_text(encoding="utf-8")):
        if not example.want:
            exec(example.source, guide)
    methods = "degrees", "first_steps", "word2vec"
    row("network", *methods)
    for name, G in {"three factions": guide["G"], **real_graphs(data)}.items():
        scores = ([guide["held_out_auc"](G, guide[m], seed) for seed in range(3)] for m in methods)
        row(name, *(f"{np.mean(own):.2f}" for own in scores))


def dense_trust_run():
    G = rating_network(11_000, 180_000, seed=0)
    return timed(lambda: held_out_auc(G, 0))


def dense_trust():
    (time, score), peak = in_own_process(dense_trust_run)
    row("11,000 nodes, 180,000 arcs", f"{time:.0f} s", f"{peak:.2f} GB", f"AUC {score:.3f}")


def embedded_ari(G, walk):
    points = np.array(list(nxs.walk_embedding(G, 5, walk=walk).values()))
    labels = KMeans(6, n_init=10, random_state=0).fit_predict(points)
    return adjusted_rand_score([block for _, block in G.nodes("block")], labels)


def embedding():
    graphs = [nxs.signed_sbm([50] * 6, 0.05, seed=1000 + seed) for seed in range(30)]
    for walk in ("weak", "strong", None):
        row(walk, np.mean([embedded_ari(G, walk) for G in graphs]))


def large_embedding_run():
    G = nxs.signed_sbm([16_667] * 6, 15 / 100_000, seed=0)
    return timed(lambda: embedded_ari(G, "weak"))


def large_embedding():
    (time, score), peak = in_own_process(large_embedding_run)
    row("N = 100,000", f"{time:.0f} s", f"{peak:.2f} GB", f"ARI {score:.3f}")


def balance():
    G = random_signed(100_000)
    for call in (
        nxs.is_balanced,
        nxs.balance_proof,
        nxs.signed_triangles,
        nxs.pn_centrality,
        nxs.signed_eigenvector_centrality,
    ):
        row(call.__name__, timed(lambda call=call: call(G))[0])
    row("walk_balance, tol=0.01", timed(lambda: nxs.walk_balance(G, tol=0.01, seed=0))[0])
    row("walk_balance, N = 5,000", timed(lambda: nxs.walk_balance(random_signed(5000)))[0])


def frustration(data):
    graphs = real_graphs(data)
    for name, G, weight in [
        ("Supreme Court", nxs.read_graph(data / "sc2001signed.net"), "weight"),
        ("3 blocks of 100", nxs.signed_sbm([100] * 3, 0.05, flip=0.1, seed=0), "weight"),
        ("Bitcoin OTC, summed signs", graphs["Bitcoin OTC, undirected"], None),
        ("Wikipedia votes", graphs["Wikipedia votes"], "weight"),
    ]:
        for kind in ("strong", "weak"):
            search = partial(nxs.frustration_index, G, kind, time_limit=20, weight=weight)
            row(name, len(G.edges), kind, *timed(search))


def polarity(data):
    G = nxs.read_graph(data / "wikivot.txt")
    for comparable in (False, True):
        time, sides = timed(
            partial(nxs.polarized_communities, G, comparable_sizes=comparable, seed=0)
        )
        row(comparable, list(map(len, sides)), f"{nxs.polarity(G, sides):.2f}", time)


def measures():
    graphs = [heavy_tailed(edges // 6, edges, directed=True) for edges in (100_000, 1_000_000)]
    row("function", "100,000 arcs", "1,000,000 arcs")
    for name in [
        "signed_degree",
        "pn_centrality",
        "node_balance",
        "signed_clustering",
        "fairness_goodness",
        "signed_triad_census",
        "signed_laplacian_matrix",
        "shuffle_signs",
        "rewire_signed",
    ]:
        row(name, *(timed(partial(getattr(nxs, name), G))[0] for G in graphs))


def false_alarms():
    graphs = (random_signed(24, 10, 0.4, seed) for seed in range(400))
    tests = (nxs.significance(G, nxs.triangle_balance, seed=seed) for seed, G in enumerate(graphs))
    row("p < 0.05 on random signs", float(np.mean([test.p < 0.05 for test in tests])))


if __name__ == "__main__":
    run(
        trust,
        dense_trust,
        embedding,
        large_embedding,
        balance,
        frustration,
        polarity,
        measures,
        false_alarms,
        other_tools,
    )
