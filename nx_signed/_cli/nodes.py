"""The table of the nodes command: every measure of a single node."""

import math
from argparse import Namespace
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._cli import inputs
from nx_signed._cli.output import Result, Table
from nx_signed._core.messages import warn
from nx_signed._core.options import DEGREE_KINDS
from nx_signed.walks._rules import as_walk


def nodes(G: nx.Graph, options: Namespace) -> Result:
    columns: dict[str, Any] = {}
    for direction in ("in", "out") if G.is_directed() else ("all",):
        for kind in DEGREE_KINDS:
            way = "" if direction == "all" else f"{direction}_"
            title = f"friendly_{way}share" if kind == "ratio" else f"{kind}_{way}degree"
            columns[title] = nx_signed.signed_degree(G, kind, direction=direction)
    walk = as_walk(inputs.walk(options))
    for title, measure in {
        "pn_centrality": nx_signed.pn_centrality,
        "eigenvector_centrality": nx_signed.signed_eigenvector_centrality,
        "balance": nx_signed.node_balance,
        "clustering": nx_signed.signed_clustering,
        "walk_length": lambda G: nx_signed.expected_walk_length(G, walk),
    }.items():
        try:
            columns[title] = measure(G)
        except (nx.AmbiguousSolution, ArithmeticError) as error:
            warn(f"the column {title} is empty, because {str(error).partition(':')[0]}")
            columns[title] = dict.fromkeys(G, math.nan)
    columns["fairness"], columns["goodness"] = nx_signed.fairness_goodness(G)
    rows = [[str(v), *("" if math.isnan(c[v]) else c[v] for c in columns.values())] for v in G]
    remark = (
        "Balance is the share of a node's triangles that are balanced. Clustering is from -1 to 1, "
        "fairness from 0 to 1 and goodness from -1 to 1. PN centrality is 1 for a node without "
        "ties. An empty cell is undefined."
    )
    return Result(Table(["node", *columns], rows), [remark])
