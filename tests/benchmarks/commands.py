"""Whole commands, from a file to a file: python -m tests.benchmarks.commands --data DIR"""

import contextlib
import io
import os
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

from tests.benchmarks.measure import in_own_process, row, run, seconds, timed
from tests.graphs import (
    few_giant_hubs,
    heavy_tailed,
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


def large_graph(circles=True, nodes=130_000):
    return with_scapegoats(heavy_tailed(nodes, int(6.5 * nodes), circles=circles))


def pagerank(G):
    return seconds(lambda: nx.pagerank(G, personalization={max(G, key=G.degree): 1}), 2)


def command_run(command, path, variables):
    os.environ.update(variables)
    from nx_signed._cli.main import main

    name, *flags = command.split()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        flags = [f"{folder}/{flag}" if flag.startswith("out.") else flag for flag in flags]
        time, status = timed(lambda: main([name, str(path), *flags]))
    assert not status, command
    return time


def command_time(command, path, **variables):
    """The seconds and the peak GB of a command in a new process, its import left out."""
    return in_own_process(command_run, command, path, variables)


@contextlib.contextmanager
def saved(G):
    with tempfile.TemporaryDirectory() as folder:
        nx.write_edgelist(G, path := Path(folder, "ties.txt"), data=["sign"])
        yield path


def large():
    for circles in (True, False):
        yardstick = pagerank(G := large_graph(circles))
        row("with groups" if circles else "without groups", f"pagerank takes {yardstick:.1f} s")
        with saved(G) as path:
            for command in COMMANDS[:4]:
                time, peak = command_time(command, path)
                row(command, time, f"{time / yardstick:.1f}× pagerank", f"{peak:.1f} GB")


def sheet(data):
    path = data / "bundestag19_votes.csv"
    (short, _), (long, peak) = (command_time(COMMANDS[place], path) for place in (0, 2))
    row("report over communities", short, long, f"{long / short:.1f}×", f"{peak:.2f} GB")


def many_actors():
    votes = np.random.default_rng(0).choice(["yes", "no"], (30_000, 12))
    with tempfile.TemporaryDirectory() as folder:
        lines = [["actor", *(f"q{item}" for item in range(12))]]
        lines += [[f"person {actor}", *own] for actor, own in enumerate(votes)]
        (path := Path(folder, "votes.csv")).write_text("\n".join(map(",".join, lines)))
        row("info on 30,000 actors by 12 items", command_time("info", path)[0])


def with_and_without_numba():
    for nodes, ties, directed in (2000, 4000, True), (10_000, 65_000, False):
        with saved(heavy_tailed(nodes, ties, directed=directed)) as path:
            for command in COMMANDS[:6]:
                command += " --directed" * directed
                fast, plain = (
                    min(command_time(command, path, NX_SIGNED_NO_NUMBA=off)[0] for _ in range(2))
                    for off in ("", "1")
                )
                row(nodes, command.split()[0], fast, plain, f"{fast / plain:.2f}×")


def odd_shapes():
    for name, make in {
        "a star": lambda nodes: with_random_signs(nx.star_graph(nodes), 0, 0.15),
        "a few giant hubs": few_giant_hubs,
        "a path": lambda nodes: with_random_signs(nx.path_graph(nodes), 0, 0.15),
        "coin flips": lambda nodes: with_random_signs(heavy_tailed(nodes, 4 * nodes), 0),
    }.items():
        for nodes in (20_000, 200_000):
            with saved(make(nodes)) as path:
                row(name, nodes, *(command_time(command, path)[0] for command in COMMANDS[:2]))


def real_ties_with_coin_flips(data):
    for name, G in real_graphs(data).items():
        with saved(G) as true, saved(with_random_signs(G.copy(), 0)) as flipped:
            row(name, *(command_time(COMMANDS[0], path)[0] for path in (true, flipped)))


if __name__ == "__main__":
    run(large, sheet, many_actors, with_and_without_numba, odd_shapes, real_ties_with_coin_flips)
