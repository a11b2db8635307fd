"""Checks that a change moves no result, or a release none of the release before.

    python -m tests.record_results record BEFORE --data DIR --cases DIR
    python -m tests.record_results record AFTER --data DIR --cases DIR
    python -m tests.record_results compare BEFORE AFTER

`record` runs every public function and every command with fixed seeds, and writes each result as
a text file. It uses public names alone, so it can record whichever version is installed: run it
as `python tests/record_results.py` for that. Keep records outside the repository, since they
repeat third-party data.
"""

import argparse
import dataclasses
import difflib
import inspect
import io
import os
import re
import subprocess
import sys
import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import sparse

import nx_signed as nxs

NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
MAX_EDGES = 50_000  # of a larger graph, only an evenly spaced sample is kept
COMMANDS = [
    "info tribes",
    "similarity tribes",
    "similarity monastery --walk strong -o out.csv",
    "explain tribes Alika Kohik",
    "propagate tribes Gavev Kotun Gahuk=-1",
    "communities monastery",
    "classify tribes --seeds Gavev=north Ove=west Nagam=east",
    "annotate tribes --source Masil -o out.gexf",
    "report monastery -o out.html",
    "balance tribes",
    "nodes monastery",
    "predict tribes --pair Ove Asaro",
    "timeline {cases}/time/club.csv -o out.html",
    "timeline {cases}/time/club.csv -o out.gexf",
    "timeline {data}/cow_1946_1999.csv.gz --by year",
    "communities {data}/senate109_votes.csv",
]


def as_text(value):
    """Any result as text, with sets in a fixed order."""
    if isinstance(value, nx.Graph):
        every = 1 + value.number_of_edges() // MAX_EDGES
        edges = map(repr, islice(value.edges(data=True), 0, None, every))
        nodes = as_text(dict(value.nodes(data=True)))
        return "\n".join([str(value), as_text(value.graph), nodes, *edges])
    if sparse.issparse(value):
        return as_text(value.toarray())
    if isinstance(value, np.ndarray | np.generic):
        return as_text(value.tolist())
    if dataclasses.is_dataclass(value):
        public = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        return as_text({name: getattr(value, name) for name in public})
    if isinstance(value, Mapping):
        return "\n".join(f"{key!r}: {as_text(item)}" for key, item in value.items())
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(sorted(map(as_text, value))) + "}"
    if hasattr(value, "figure"):
        return as_text([text.get_text() for text in value.texts] + [len(value.collections)])
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(as_text, value)) + "]"
    return repr(value)


def outcome(function, *arguments):
    """What a call returns or raises, and what it warns of."""
    seed = {"seed": 0} if "seed" in inspect.signature(function).parameters else {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", nxs.SignedGraphWarning)
        try:
            result = as_text(function(*arguments, **seed))
        except (nx.NetworkXException, ValueError, TypeError) as error:
            result = f"{type(error).__name__}: {error}"
    return "\n".join([result, *(str(warning.message) for warning in caught)])


def every_function(G):
    """Each public function's outcome. Its required arguments are filled in by their names."""
    first, second, *_, last = G
    groups = nxs.signed_communities(G, seed=0)
    votes = nx.Graph()
    for u, v, sign in G.edges(data="sign"):
        votes.add_node(u, bipartite=0)
        votes.add_node(f"on {v}", bipartite=1)
        votes.add_edge(u, f"on {v}", sign=sign)
    given = {
        "G": G,
        "B": votes,
        "data": nxs.signed_adjacency_matrix(G).toarray(),
        "graphs": [G, G, G],
        "timeline": nxs.track_communities([G, G, G], seed=0),
        "source": first,
        "target": last,
        "seeds": {first: 1, last: -1},
        "pairs": [(first, last), (second, last)],
        "communities": groups,
        "a": groups,
        "b": [set(G)],
        "statistic": nxs.triangle_balance,
        "sizes": [10, 10],
        "p": 0.4,
    }
    for name in nxs.__all__:
        function = getattr(nxs, name)
        if not inspect.isfunction(function) or name in ("read_graph", "write_gexf", "write_report"):
            continue  # `read_graph` has the files, and the commands call the two writers
        parameters = inspect.signature(function).parameters.values()
        required = [p.name for p in parameters if p.default is p.empty and p.kind < p.VAR_KEYWORD]
        yield name, outcome(function, *(given[name] for name in required))
        if name.startswith("draw"):
            sys.modules["matplotlib.pyplot"].close("all")


def network_groups_and_walk(path):
    G = nxs.read_graph(path)
    if G.number_of_edges() > MAX_EDGES:
        return G
    groups = outcome(nxs.signed_communities, G)
    return G, groups, outcome(nxs.weak_walk_similarity, G, next(iter(G), None))


def command_outcome(words, folder):
    done = subprocess.run(
        [sys.executable, "-m", "nx_signed", *words], cwd=folder, capture_output=True, text=True
    )
    text = io.StringIO()
    print(done.returncode, done.stdout, done.stderr, sep="\n", file=text)
    for written in sorted(folder.glob("out.*")):
        text.write(re.sub(r'lastmodifieddate="[^"]*"', "", written.read_text(encoding="utf-8")))
        written.unlink()
    return text.getvalue()


def results(folder, data, cases):
    graphs = {
        "tribes": nxs.highland_tribes_graph(),
        "monastery": nxs.sampson_monastery_graph(),
    }
    for label, G in graphs.items():
        for name, text in every_function(G):
            yield f"{name} of {label}", text
    for path in sorted(path for top in (data, cases) for path in top.rglob("*") if path.is_file()):
        yield f"file {path.parent.name} {path.name}", outcome(network_groups_and_walk, path)
    for number, line in enumerate(COMMANDS):
        words = [word.format(data=data, cases=cases) for word in line.split()]
        yield f"command {number} {words[0]}", command_outcome(words, folder)


def agree(before, after):
    """Whether two texts have the same words, and the same numbers but for rounding."""
    if before == after:
        return True
    if NUMBER.split(before) != NUMBER.split(after):
        return False
    old, new = (np.array(NUMBER.findall(text), float) for text in (before, after))
    return np.allclose(old, new, rtol=1e-9, atol=1e-12)


def compare(before, after):
    """Print the first lines that differ in each result, and return how many results differ."""
    names = sorted({path.name for folder in (before, after) for path in folder.glob("*.txt")})
    changed = 0
    for name in names:
        old, new = (
            path.read_text(encoding="utf-8") if path.exists() else ""
            for path in (before / name, after / name)
        )
        if not agree(old, new):
            changed += 1
            lines = difflib.unified_diff(old.split("\n")[:2000], new.split("\n")[:2000], n=0)
            print(name, *(line[:200] for line in list(lines)[3:7]), sep="\n    ")
    print(f"{changed} of {len(names)} results differ")
    return changed


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    actions = parser.add_subparsers(dest="action", required=True)
    recording, comparing = actions.add_parser("record"), actions.add_parser("compare")
    recording.add_argument("folder", type=Path)
    recording.add_argument("--data", type=Path, required=True, help="a folder of real networks")
    recording.add_argument("--cases", type=Path, required=True, help="a folder of files to read")
    comparing.add_argument("before", type=Path)
    comparing.add_argument("after", type=Path)
    given = parser.parse_args()
    if given.action == "compare":
        sys.exit(1 if compare(given.before, given.after) else 0)
    os.environ["MPLBACKEND"] = "Agg"
    given.folder.mkdir(parents=True)
    for name, text in results(given.folder, given.data.resolve(), given.cases.resolve()):
        (given.folder / f"{name}.txt").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
