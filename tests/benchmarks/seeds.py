"""The walk from many seeds: python -m tests.benchmarks.seeds --data DIR"""

import warnings

import networkx as nx
import numpy as np
import pandas as pd

import nx_signed as nxs
from tests.benchmarks.commands import pagerank
from tests.benchmarks.hubs import with_hubs
from tests.benchmarks.measure import row, run, seconds
from tests.graphs import few_giant_hubs, random_signed, real_graphs, seeds_by_degree


def speed():
    G = with_hubs(20_000)
    seeds, yardstick = seeds_by_degree(G, 100, 0), pagerank(G)
    for samples in (0, 1000):
        time = seconds(lambda samples=samples: nxs.propagate(G, seeds, samples=samples), 3)
        row(f"{samples} placements", time, f"{time / yardstick:.2f}× pagerank")


def _false_alarms(name, G, count, trials=20, **options):
    shares = []
    for trial in range(trials):
        seeds = seeds_by_degree(G, count, trial, signed=trial % 2)
        p = nxs.propagate(G, seeds, seed=trial, **options).p
        shares.append(np.mean(np.array([*p.values()]) < 0.05))
    row(name, count, f"{np.mean(shares):.1%}", f"{max(shares):.1%}")


def false_alarms():
    row("graph", "seeds", "nodes with p < 0.05", "at worst")
    _false_alarms("with hubs", with_hubs(20_000), 100)
    _false_alarms("the same, strong walk", with_hubs(20_000), 100, walk="strong")
    _false_alarms("directed", with_hubs(20_000, directed=True), 100)
    _false_alarms("2,000 nodes with hubs", with_hubs(2000), 30)
    _false_alarms("even", random_signed(2000), 30)
    _false_alarms("five giant hubs", few_giant_hubs(2000), 30)
    _false_alarms("the tribes", nxs.highland_tribes_graph(), 3, 200)


def real_false_alarms(data):
    for name, G in real_graphs(data).items():
        _false_alarms(name, G, 30)
    G = nxs.read_graph(data / "ecoli_regulation.csv")
    _false_alarms("E. coli", G, 200, walk="strong", direction="in")


def knockouts(data):
    G = nxs.read_graph(data / "ecoli_regulation.csv")
    regulators = [gene for gene, targets in G.out_degree if targets]
    A = nx.to_pandas_adjacency(G, weight="sign").loc[regulators]
    row("knockout", f"rank among {len(regulators)}", "by direct targets", "moved", "walk", "arcs")
    for gene, changes in pd.read_csv(data / "ecoli_knockouts.csv.gz", index_col=0).items():
        changes = changes[changes.index.isin(list(G))].dropna()
        z = nxs.propagate(G, changes, walk="strong", direction="in", seed=0).to_pandas().z
        direct = A[changes.index] @ changes / np.sqrt(abs(A).sum(axis=1))
        moved = np.sign(changes[abs(changes) > 1])
        scores = nxs.propagate(G, {gene: -1}, walk="strong", samples=0).to_pandas().score
        signs = np.sign(scores[moved.index].round(12)), -A.loc[gene, moved.index]
        forwards = (f"{sum(own == moved)} right of {sum(own != 0)}" for own in signs)
        row(gene, int(z[regulators].rank()[gene]), int(direct.rank()[gene]), len(moved), *forwards)


if __name__ == "__main__":
    warnings.simplefilter("ignore", nxs.SignedGraphWarning)
    run(speed, false_alarms, real_false_alarms, knockouts)
