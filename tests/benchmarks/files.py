"""Reading, annotating and writing: python -m tests.benchmarks.files"""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import nx_signed as nxs
from tests.benchmarks.measure import row, run, seconds, timed


def million_rows():
    rng = np.random.default_rng(0)
    ends = rng.integers(100_000, size=(1_000_000, 2)).tolist()
    ties = list(zip(*zip(*ends), rng.choice([-3, -1, 1, 2, 5], len(ends)).tolist()))
    forms = {
        "whitespace": ("{} {} {}\n", None, ties),
        "CSV": ("user {},user {},{}\n", ",", ties),
        "quoted CSV": ('"user {}","user {}",{}\n', ",", ties),
        "CSV, a tenth": ("user {},user {},{}\n", ",", ties[:100_000]),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ties")
        for name, (form, delimiter, rows) in forms.items():
            path.write_text("".join(form.format(*tie) for tie in rows))
            options = {"delimiter": delimiter, "data": [("weight", float)]}
            ours = seconds(lambda: nxs.read_graph(path), 2)
            theirs = seconds(lambda options=options: nx.read_edgelist(path, **options), 2)
            row(name, ours, theirs, f"{ours / theirs:.2f}×")


def to_gephi(data):
    G = nxs.read_graph(data / "bitcoin_otc.csv")
    time, H = timed(lambda: nxs.annotate(G, sources=["0"], seed=0))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "otc.gexf")
        writing = seconds(lambda: nxs.write_gexf(H, path))
        row("annotate, write, read", time, writing, seconds(lambda: nxs.read_graph(path)))


if __name__ == "__main__":
    run(million_rows, to_gephi)
