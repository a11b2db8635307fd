"""Every measure of a single node, in one table."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import networkx as nx

from nx_signed._core.extras import import_extra
from nx_signed._core.messages import warn
from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import DEGREE_KINDS, Direction
from nx_signed._core.progress import doing
from nx_signed._core.types import Seed
from nx_signed.community._partitions import Partition
from nx_signed.community._study import Grouping, grouping_of
from nx_signed.measures._centrality import eigenvector_scores, pn_centrality, signed_degree
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._triangles import node_balance, signed_clustering
from nx_signed.walks import Walk, WeakWalk, expected_walk_length

# A real network's eigenvector takes under ten. That of a long path would hold up the whole table.
_RESTARTS = 100


def node_table(
    G: GraphLike,
    *,
    communities: Partition | None = None,
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """A pandas DataFrame with a row for each node: what ``nx-signed nodes`` gives.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        By default those of `signed_communities`.
    seed : int or random generator, optional
        For finding the communities.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    pandas.DataFrame
        Its index is the nodes. The columns are their degrees, centralities, balance, clustering,
        walk length, fairness and goodness; their ``community``, from 0 for the largest, and its
        ``confidence``; their ``position`` on the first axis of `signed_positions`, and their
        ``extremism``, which is its size; and their own attributes. NaN means that a measure is
        undefined.

    See Also
    --------
    annotate, signed_degree, community_confidence

    Examples
    --------
    >>> import nx_signed
    >>> table = nx_signed.node_table(nx_signed.highland_tribes_graph(), seed=0)
    >>> table["positive_degree"].idxmax(), table["community"].nunique()
    ('Masil', 3)
    """
    G, sign, weight = graph_from(G, sign, weight)
    pandas = import_extra("pandas", "tables", "node_table")
    grouping = grouping_of(read_network(G, sign, weight), communities, seed=seed).from_largest()
    columns = node_columns(G, grouping, WeakWalk(traps="restart"), sign=sign, weight=weight)
    return pandas.DataFrame(columns, pandas.Index(list(G), name="node", tupleize_cols=False))


@doing("measuring the nodes")
def node_columns(G: nx.Graph, grouping: Grouping, walk: Walk, **roles: Any) -> dict[str, list[Any]]:
    found: dict[str, Any] = {}
    directions: list[Direction] = ["in", "out"] if G.is_directed() else ["all"]
    for direction in directions:
        for kind in DEGREE_KINDS:
            way = "" if direction == "all" else f"{direction}_"
            title = f"friendly_{way}share" if kind == "ratio" else f"{kind}_{way}degree"
            found[title] = signed_degree(G, kind, direction=direction, **roles)
    measures: dict[str, Callable[..., Any]] = {
        "pn_centrality": pn_centrality,
        "eigenvector_centrality": lambda G, **_: eigenvector_scores(
            grouping.study.network, _RESTARTS
        ),
        "balance": node_balance,
        "clustering": signed_clustering,
        "walk_length": partial(expected_walk_length, walk=walk),
    }
    for title, measure in measures.items():
        try:
            found[title] = measure(G, **roles)
        except (nx.AmbiguousSolution, ArithmeticError) as error:
            warn(f"the column {title} is empty, because {str(error).partition(':')[0]}")
            found[title] = dict.fromkeys(G, math.nan)
    found["fairness"], found["goodness"] = fairness_goodness(G, **roles)
    columns = {title: [values[node] for node in G] for title, values in found.items()}
    columns |= {"community": grouping.labels.tolist(), "confidence": grouping.confidence.tolist()}
    places = grouping.study.positions
    columns |= {"position": places.tolist(), "extremism": abs(places).tolist()}
    for title, values in grouping.study.network.plain_attributes().items():
        columns[f"original_{title}" if title in (*columns, "node") else title] = values
    return columns
