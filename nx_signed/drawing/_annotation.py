"""Everything that the library knows of a graph, as attributes for Gephi."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import check_plan, choice
from nx_signed._core.building import Attributes, build_graph
from nx_signed._core.memory import paused_collector, require_memory
from nx_signed._core.messages import warn
from nx_signed._core.network import Edges, GraphLike, graph_from, network_of, read_edges
from nx_signed._core.options import LAYOUTS, Layout, ModelName, WalkName
from nx_signed._core.palette import NEUTRAL, channels, sign_colour
from nx_signed._core.progress import doing, progress_bar
from nx_signed._core.types import Floats, Mask, Seed
from nx_signed._core.workers import Executor, planned
from nx_signed.community._discs import in_discs, node_looks
from nx_signed.community._partitions import Partition
from nx_signed.community._study import grouping_of
from nx_signed.drawing._layout import positions
from nx_signed.walks._kernels import pair_similarities, state_rows
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import Walk, as_restarting_walk
from nx_signed.walks._traps import warn_of_traps

_BYTES_PER_ITEM = 1200  # for the copy of a node or an edge, with its new attributes


def annotate(
    G: GraphLike,
    *,
    sources: Iterable[Hashable] | None = None,
    seed: Seed = None,
    communities: Partition | None = None,
    k: int | None = None,
    model: ModelName | None = None,
    walk: Walk | WalkName = "weak",
    layout: Layout = "factions",
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> nx.Graph:
    """A copy of G with its groups, similarities, colours and positions, for `write_gexf`.

    Nodes get ``community`` (0 is the largest), ``community_name``, ``confidence`` (the
    `community_confidence`), ``position`` and ``extremism`` (from `signed_positions`),
    ``positive_degree``, ``negative_degree`` (total strengths; on a DiGraph also
    ``positive_in_degree`` and ``negative_in_degree``), ``walk_length`` and a
    ``similarity_to_<source>`` for each source. Edges get ``similarity``, the weight that the
    similarity graph has for them, and ``frustrated``, true for a hostile tie within a community
    or a friendly one between two. Both get ``viz``.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    sources : iterable of nodes, optional
    seed : int or random generator, optional
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        By default those of `signed_communities`.
    k : int, optional
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    walk : "weak", "strong", "srwr" or a walk object
        A walk given by name has ``traps="restart"``; a walk object keeps its own rule.
    layout : "factions" or "walk"
        A disc for each community, or the `walk_embedding` in two dimensions.
    tol : float in (0, 1), optional
        Approximate the edges' similarities, within the bound of `weak_walk_similarity`. Pass
        0.001 for a graph of tens of thousands of nodes or more.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Share that work among its workers.
    progress : bool
        Show tqdm bars.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    graph
        A copy of G, of the same class, with those attributes.

    Warns
    -----
    SignedGraphWarning
        If G already has one of these attributes. Its values move to ``original_<name>``.

    See Also
    --------
    write_gexf, write_report, draw_signed_network

    Examples
    --------
    >>> import nx_signed
    >>> H = nx_signed.annotate(nx_signed.highland_tribes_graph(), sources=["Gavev"], seed=0)
    >>> H.nodes["Gama"]["community"], H.nodes["Gama"]["similarity_to_Gavev"] > 0
    (2, True)
    >>> [(u, v) for u, v, against in H.edges(data="frustrated") if against]
    [('Nagam', 'Masil'), ('Masil', 'Uheto')]
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, layout = as_restarting_walk(walk), choice("layout", layout, LAYOUTS)
    nodes, tails, heads, values = listed = read_edges(G, sign, weight)
    network = network_of(G, listed)
    ties = network.ties
    check_plan(executor, tol)
    what = f"annotating {len(tails):,} edges"
    advice = "Annotate a part of the network, such as its best connected nodes."
    require_memory(_BYTES_PER_ITEM * (len(tails) + len(nodes)), what, advice)
    starts = list(dict.fromkeys(network.positions([] if sources is None else sources).tolist()))
    with progress_bar(progress, None, "communities", "step") as advance:
        grouping = grouping_of(network, communities, k, model, walk, seed, advance).from_largest()
        labels, confidence = grouping.labels, grouping.confidence

    of_nodes: dict[str, Any] = {"community": labels, "confidence": confidence}
    of_nodes["community_name"] = [grouping.names[label].label for label in labels.tolist()]
    if not np.isnan(places := grouping.study.positions).any():
        of_nodes |= {"position": places, "extremism": abs(places)}
    for side, part in (("positive", ties.positive), ("negative", ties.negative)):
        of_nodes[f"{side}_degree"] = part @ np.ones(ties.size)
        if ties.directed:
            of_nodes[f"{side}_in_degree"] = part.T @ np.ones(ties.size)
    warn_of_traps(ties, walk)
    of_nodes["walk_length"] = LongRun(ties, walk, 1).lengths
    for start, row in zip(starts, state_rows(ties, walk, np.array(starts, int)) if starts else ()):
        name = f"similarity_to_{nodes[start]}"
        of_nodes[name if name not in of_nodes else f"{name} (node {start + 1})"] = row
    points = positions(ties, labels, layout, walk)
    of_nodes["viz"] = node_looks(
        labels, points, np.bincount(np.r_[tails, heads], minlength=ties.size)
    )
    with planned(executor, tol, progress, ties.size) as plan:
        similarity = pair_similarities(ties, walk, tails, heads, plan)
    frustrated = np.where(labels[tails] == labels[heads], values < 0, values > 0)

    with paused_collector():
        looks = _edge_looks(values, frustrated)
        H, copied = _copy(G, listed)
        moved = _add([H.nodes[node] for node in nodes], of_nodes)
        moved += _add(copied, {"similarity": similarity, "frustrated": frustrated, "viz": looks})
    _warn_if_moved(moved)
    return H


def coloured_by_score(G: nx.Graph, columns: dict[str, dict[Hashable, float]]) -> nx.Graph:
    """A copy with these node attributes. The sign of "score" gives a node its colour and disc."""
    nodes, tails, heads, values = listed = read_edges(G, "sign", "weight")
    of_nodes: dict[str, Any] = {name: [own[v] for v in nodes] for name, own in columns.items()}
    sides, ties = np.sign(of_nodes["score"]), network_of(G, listed).ties
    labels = np.unique(-sides, return_inverse=True)[1]
    looks = node_looks(labels, in_discs(ties, labels), ties.undirected().neighbours)
    for look, side in zip(looks, sides.tolist()):
        look["color"] = channels(sign_colour(side) if side else NEUTRAL)
    H, copied = _copy(G, listed)
    moved = _add([H.nodes[node] for node in nodes], of_nodes | {"viz": looks})
    moved += _add(copied, {"viz": _edge_looks(values)})
    _warn_if_moved(moved)
    return H


def _copy(G: nx.Graph, listed: Edges) -> tuple[nx.Graph, list[Attributes]]:
    """A copy, and the attributes of its edges in the order of G's."""
    if type(G) not in (nx.Graph, nx.DiGraph):
        H = G.copy()
        return H, [H.edges[edge] for edge in (G.edges(keys=True) if G.is_multigraph() else G.edges)]
    ties = [tie.copy() for *_, tie in G.edges(data=True)]  # several times as quick as G.copy()
    nodes = ((node, own.copy()) for node, own in G.nodes.items())
    H = build_graph(nodes, listed.tails, listed.heads, ties, G.is_directed())
    H.graph.update(G.graph)
    return H, ties


def _edge_looks(values: Floats, stressed: Mask | None = None) -> list[Attributes]:
    colours = {side: channels(sign_colour(side)) for side in (1, -1)}
    strong = np.zeros(len(values), bool) if stressed is None else stressed
    return [
        {"color": colours[side].copy(), "thickness": 2.5 if own else 1.0}
        for side, own in zip(np.copysign(1, values).tolist(), strong.tolist())
    ]


def _warn_if_moved(moved: list[str]) -> None:
    if moved:
        kept = ", ".join(dict.fromkeys(moved))
        warn(f"the graph's own attributes are kept under new names: {kept}")


@doing("adding attributes")
def _add(owners: list[Attributes], columns: dict[str, Any]) -> list[str]:
    """Set the attributes, and describe each of the user's that had to move."""
    taken, moved = {name for owner in owners for name in owner}, []
    for name, values in columns.items():
        if name in taken:
            refuge = name
            while refuge in taken:
                refuge = f"original_{refuge}"
            moved.append(f"{name!r} as {refuge!r}")
            for owner in owners:
                if name in owner:
                    owner[refuge] = owner.pop(name)
        for owner, value in zip(owners, values if isinstance(values, list) else values.tolist()):
            owner[name] = value
    return moved
