"""Reading, annotating and writing: python -m tests.benchmarks.files"""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import nx_signed as nxs
from tests.benchmarks.measure import in_own_process, row, run, seconds, timed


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


def vote_sheet():
    import pandas as pd  # not above, where it would count in the memory of `vote_list`

    rng = np.random.default_rng(0)
    cells = rng.choice(["Yea", "Nay", ""], (750, 5000), p=[0.5, 0.4, 0.1])
    names = pd.Index([f"member {row}" for row in range(750)], name="member")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "votes.csv")
        pd.DataFrame(cells, names, [f"vote {n}" for n in range(5000)]).to_csv(path)
        ours = seconds(lambda: nxs.agreement_graph(nxs.read_graph(path)))
        numbers = pd.DataFrame((cells.T == "Yea") * 1.0 - (cells.T == "Nay"))
        theirs = seconds(lambda: pd.read_csv(path)) + seconds(numbers.corr)
        row("750 members by 5,000 votes, against pandas", ours, theirs, f"{ours / theirs:.2f}×")


def _reading_time(path):
    return seconds(lambda: nxs.read_graph(path))


def vote_list(data):
    time, peak = in_own_process(_reading_time, data / "senate_1997_2020.csv.gz")
    row("the Senate's votes of 24 years: seconds, GB", time, peak)


def to_gephi(data):
    G = nxs.read_graph(data / "bitcoin_otc.csv")
    time, H = timed(lambda: nxs.annotate(G, sources=["0"], seed=0))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "otc.gexf")
        writing = seconds(lambda: nxs.write_gexf(H, path))
        row("annotate, write, read", time, writing, seconds(lambda: nxs.read_graph(path)))


if __name__ == "__main__":
    run(million_rows, vote_sheet, vote_list, to_gephi)
