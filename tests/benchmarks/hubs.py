"""Large networks with hubs, and odd shapes: python -m tests.benchmarks.hubs --data DIR"""

import contextlib
import io
import os
import tempfile
from functools import partial

import networkx as nx
import numpy as np
from scipy import sparse

import nx_signed as nxs
from tests.benchmarks.measure import in_own_process, row, run, seconds, timed
from tests.benchmarks.scale import recall, top_ten
from tests.graphs import (
    few_giant_hubs,
    heavy_tailed,
    random_signed,
    real_graphs,
    with_random_signs,
    with_scapegoats,
)

COMMANDS = [
    "communities -o out.csv",
    "similarity --tol 0.001 -o out.csv",
    "report -o out.html",
    "annotate --tol 0.001 -o out.gexf",
    "nodes -o out.csv",
    "balance",
    "classify --seeds 1=a 2=b -o out.csv",
    "explain 1 2",
    "predict --pair 1 2",
    "info",
]


def with_hubs(nodes, **options):
    return heavy_tailed(nodes, int(6.5 * nodes), **options)


def scapegoated(nodes):
    return with_scapegoats(with_hubs(nodes))


def pagerank(G):
    return seconds(lambda: nx.pagerank(G, personalization={max(G, key=G.degree): 1}), 2)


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


def command_run(command, folder):
    from nx_signed._cli.main import main

    os.chdir(folder)
    name, *flags = command.split()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        time, status = timed(lambda: main([name, "ties.txt", *flags]))
    assert not status, command
    return time


def command_times(G, commands):
    """The seconds and the peak GB of each command, from a file to a file."""
    with tempfile.TemporaryDirectory() as folder:
        nx.write_edgelist(G, f"{folder}/ties.txt", data=["sign"])
        return [in_own_process(command_run, command, folder) for command in commands]


def from_file_to_file():
    G = with_hubs(130_000)
    yardstick = seconds(lambda: nx.pagerank(G), 2)
    for command, (time, peak) in zip(COMMANDS, command_times(G, COMMANDS[:4])):
        row(command, time, f"{time / yardstick:.0f}× pagerank", f"{peak:.1f} GB")


def growth(make, commands):
    small, large = (command_times(make(nodes), commands) for nodes in (20_000, 200_000))
    for command, (before, _), (after, _) in zip(commands, small, large):
        row(command.split()[0], before, after, f"{after / before:.1f}×")


def star():
    growth(lambda nodes: with_random_signs(nx.star_graph(nodes), 0, 0.15), COMMANDS)


def giant_hubs():
    growth(few_giant_hubs, COMMANDS[:2])


def path():
    growth(lambda nodes: with_random_signs(nx.path_graph(nodes), 0, 0.15), COMMANDS[:2])


def coin_flips():
    growth(lambda nodes: with_random_signs(heavy_tailed(nodes, 4 * nodes), 0), COMMANDS[:2])


def real_ties_with_coin_flips(data):
    for name, G in real_graphs(data).items():
        graphs = G, with_random_signs(G.copy(), 0)
        row(name, *(command_times(H, COMMANDS[:1])[0][0] for H in graphs))


if __name__ == "__main__":
    run(
        every_top_ten,
        from_array_to_array,
        from_file_to_file,
        star,
        giant_hubs,
        path,
        coin_flips,
        real_ties_with_coin_flips,
    )
