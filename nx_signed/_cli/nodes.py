"""The table of the nodes command: every measure of a single node."""

from argparse import Namespace

import networkx as nx

from nx_signed._cli import groups, inputs
from nx_signed._cli.output import Result, Table
from nx_signed._core.labels import is_no_label
from nx_signed.measures._node_table import node_columns
from nx_signed.walks._rules import as_walk


def nodes(G: nx.Graph, options: Namespace) -> Result:
    with groups.fitted(G, options) as grouping:
        columns = node_columns(G, grouping, as_walk(inputs.walk(options)))
    rows = [
        ["" if is_no_label(c) else c for c in row] for row in zip(map(str, G), *columns.values())
    ]
    remark = (
        "Balance is the share of a node's triangles that are balanced. Clustering is from -1 to 1, "
        "fairness from 0 to 1 and goodness from -1 to 1. PN centrality is 1 for a node without "
        "ties. Position is the place on the axis of the main conflict, and extremism the distance "
        "from its middle. An empty cell is undefined."
    )
    return Result(Table(["node", *columns], rows), [remark])
