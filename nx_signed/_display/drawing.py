"""Pictures of signed networks, with Matplotlib."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_signed._clustering.partitions import Partition, given_labels
from nx_signed._display import canvas
from nx_signed._display.layout import faction_labels, positions
from nx_signed._display.palette import faction_colour
from nx_signed._graph.labels import is_no_label
from nx_signed._graph.reading import Network, read_network
from nx_signed._linalg.sparse_ops import membership, row_of_entry
from nx_signed._options import LAYOUTS
from nx_signed._runtime.arguments import InputError, choice
from nx_signed._similarity.kernels import state_rows
from nx_signed._types import Floats, Ints, Seed
from nx_signed._walks.inspection import is_transition_graph, moves_by_kind
from nx_signed._walks.models import Walk, as_walk
from nx_signed._walks.trap_rules import warn_of_traps

Positions: TypeAlias = Mapping[Any, Any] | str

_TIES = {"positive": "friendly", "negative": "hostile"}
_MOVES = {
    "positive": "along a friendly tie",
    "negative": "along a hostile tie",
    "restart": "restart",
}
_PIXELS = 1000
_IN_LEGEND = 14  # factions


def draw_signed_network(
    G: nx.Graph,
    communities: Partition | None = None,
    *,
    pos: Positions = "factions",
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | str = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the network with its nodes coloured by faction, and its ties by sign.

    Parameters
    ----------
    G : NetworkX graph
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        By default those of `signed_communities`.
    pos : "factions", "walk" or ``{node: (x, y)}``
        A disc for each faction, the `walk_embedding`, or positions of your own.
    with_labels : bool, optional
        By default, names are shown for up to 60 nodes.
    ax : matplotlib Axes, optional
        By default the current one.
    walk : "weak", "strong", "srwr" or a walk object
        A walk given by name has ``traps="restart"``; a walk object keeps its own rule.
    seed : int or random generator, optional
        For finding the communities.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> ax = nx_signed.draw_signed_network(nx_signed.highland_tribes_graph(), ax=Figure().gca())
    >>> len(ax.texts)
    16
    """
    model, network = as_walk(walk, "restart"), read_network(G, sign, weight)
    labels = faction_labels(network, communities, model, seed)
    points, ax = _points(network, labels, pos, model), canvas.axes(ax)
    _draw_network(ax, network, points, with_labels, 0.75)
    canvas.draw_nodes(ax, points, [faction_colour(label) for label in labels.tolist()])
    dots, names = [], given_labels(network, communities)
    for label, first in enumerate(np.unique(labels, return_index=True)[1][:_IN_LEGEND]):
        name = label if names is None else names[network.nodes[first]]
        name = "no label" if is_no_label(name) else name
        text = name if isinstance(name, str) else f"faction {name}"
        dots.append((text, faction_colour(label)))
    canvas.draw_legend(ax, _TIES, dots)
    return ax


def draw_node_similarity(
    G: nx.Graph,
    source: Hashable,
    communities: Partition | None = None,
    *,
    pos: Positions = "factions",
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | str = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the network with each node coloured by the similarity of `source` to it.

    The source is a star, and `communities` only shape the layout. The other
    parameters are those of `draw_signed_network`.

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.draw_node_similarity(G, "Masil", ax=Figure().gca()).get_title()
    'The walk from Masil'
    """
    model, network = as_walk(walk, "restart"), read_network(G, sign, weight)
    start = network.position(source)
    warn_of_traps(network.ties, model, np.array([start]))
    row = state_rows(network.ties, model, np.array([start]))[0]
    unused = np.zeros(len(row), int)
    labels = faction_labels(network, communities, model, seed) if isinstance(pos, str) else unused
    points, ax = _points(network, labels, pos, model), canvas.axes(ax)
    _draw_network(ax, network, points, with_labels, 0.3)
    dots = canvas.draw_nodes(ax, points, row, **_scale(np.delete(row, start)))
    star = max(2.5 * canvas.node_area(len(row)), 150)
    ax.scatter(*points[start], s=star, marker="*", c="black", edgecolors="white", zorder=2.5)
    ax.figure.colorbar(dots, ax=ax, label="similarity", shrink=0.7)
    ax.set_title(f"The walk from {source}", parse_math=False)
    canvas.draw_legend(ax, _TIES)
    return ax


def draw_similarity_matrix(
    G: nx.Graph,
    communities: Partition | None = None,
    *,
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | str = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the kernel ``S + Sᵀ`` (S for a DiGraph) as a heat map, ordered by faction.

    The diagonal is left blank, and past 1,000 nodes a cell is the mean of several. Parameters
    are those of `draw_signed_network`.

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> ax = nx_signed.draw_similarity_matrix(nx_signed.highland_tribes_graph(), ax=Figure().gca())
    >>> ax.images[0].get_array().shape
    (16, 16)
    """
    model, network = as_walk(walk, "restart"), read_network(G, sign, weight)
    size = len(network.nodes)
    if not size:
        raise InputError("a graph without nodes has no similarities to draw")
    warn_of_traps(network.ties, model)
    S = state_rows(network.ties, model, np.arange(size))
    np.fill_diagonal(S, 0)
    labels = faction_labels(network, communities, model, seed)
    order, pixels = np.argsort(labels, kind="stable"), min(size, _PIXELS)
    cells = membership(np.argsort(order) * pixels // size, pixels)
    counts = np.diff(cells.indptr)
    shown = (cells @ (cells @ S).T).T / np.outer(counts, counts)
    shown = shown if network.ties.directed else shown + shown.T

    ax, edges = canvas.axes(ax), (-0.5, size - 0.5, size - 0.5, -0.5)
    image = ax.imshow(shown, extent=edges, **_scale(shown))
    for border in np.cumsum(np.bincount(labels))[:-1][:20] - 0.5:
        ax.axhline(border, color="black", linewidth=0.8)
        ax.axvline(border, color="black", linewidth=0.8)
    names = [str(network.nodes[row]) for row in order] if _named(network, with_labels) else []
    ax.set_xticks(range(len(names)), names, rotation=90, fontsize=8, parse_math=False)
    ax.set_yticks(range(len(names)), names, fontsize=8, parse_math=False)
    ax.figure.colorbar(image, ax=ax, label="similarity", shrink=0.7)
    return ax


def draw_transition_graph(
    G: nx.Graph,
    walk: Walk | str = "weak",
    *,
    source: Hashable = None,
    with_labels: bool | None = None,
    ax: Any = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the `transition_graph` of the signed graph G: positive walkers above, negative below.

    Each kind of move has its own stroke, as wide as it is likely. With `source`, restarts are
    drawn too. The other parameters are those of `draw_signed_network`.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx.Graph([("u", "v", {"sign": -1})])
    >>> key = nx_signed.draw_transition_graph(G, source="u", ax=Figure().gca()).get_legend()
    >>> [text.get_text() for text in key.get_texts()][:3]
    ['along a friendly tie', 'along a hostile tie', 'restart']
    """
    if is_transition_graph(G):
        raise InputError("pass the signed graph itself, not its transition graph")
    network = read_network(G, sign, weight)
    moves, ax = moves_by_kind(network, as_walk(walk, "restart"), source), canvas.axes(ax)
    angles = 2 * np.pi * np.arange(len(network.nodes)) / max(len(network.nodes), 1) + 2.8
    ring = np.column_stack([np.cos(angles), 0.33 * np.sin(angles)])
    points = np.vstack([ring + (0, 0.6), ring - (0, 0.6)])
    for height, text in ((0.6, "positive walkers"), (-0.6, "negative walkers")):
        ax.add_patch(canvas.part("patches").Ellipse((0, height), 2.5, 1, color="#F0F0F0", zorder=0))
        ax.text(-1.33, height, text, rotation=90, ha="center", va="center", fontsize=9)
    _draw_entries(ax, points, moves, True, 0.8)
    canvas.draw_nodes(ax, points, np.repeat(["white", "#333333"], len(ring)).tolist())
    if _named(network, with_labels):
        canvas.draw_names(ax, points, [f"{v} {side}" for side in "+−" for v in network.nodes])
    canvas.frame(ax, points)
    ax.margins(0.04)
    canvas.draw_legend(ax, {kind: _MOVES[kind] for kind in moves})
    return ax


def _points(network: Network, labels: Ints, pos: Positions, walk: Walk) -> Floats:
    if not isinstance(pos, Mapping):
        return positions(network.ties, labels, choice("pos", pos, LAYOUTS), walk)
    for node in network.nodes:
        if node not in pos or np.shape(pos[node]) != (2,):
            raise InputError(f"pos must give node {node!r} an (x, y)")
    return np.array([pos[node] for node in network.nodes], float).reshape(-1, 2)


def _named(network: Network, with_labels: bool | None) -> bool:
    return len(network.nodes) <= canvas.MOST_NAMES if with_labels is None else with_labels


def _scale(values: Floats) -> dict[str, Any]:
    """Colours centred on 0, which a few extreme values do not wash out."""
    sizes = abs(values[values != 0])
    most = np.quantile(sizes, 0.98) if len(sizes) else 1
    return {"cmap": canvas.diverging(), "vmin": -most, "vmax": most}


def _draw_network(
    ax: Any, network: Network, points: Floats, with_labels: bool | None, alpha: float
) -> None:
    ties = network.ties
    parts = {"positive": ties.positive, "negative": ties.negative}
    _draw_entries(ax, points, parts, ties.directed, alpha)
    if _named(network, with_labels):
        canvas.draw_names(ax, points, network.nodes)
    canvas.frame(ax, points)


def _draw_entries(
    ax: Any, points: Floats, parts: dict[str, Any], directed: bool, alpha: float
) -> None:
    """A stroke for each entry of some sparse arrays, one array for each kind of stroke."""
    tails = np.concatenate([row_of_entry(part) for part in parts.values()])
    heads = np.concatenate([part.indices for part in parts.values()])
    values = np.concatenate([part.data for part in parts.values()])
    kinds = np.repeat(list(parts), [part.nnz for part in parts.values()])
    drawn = (values > 0) & (directed | (tails <= heads))
    relative = values[drawn] / (values[drawn].mean() if drawn.any() else 1)
    widths = np.clip(1.2 * np.sqrt(relative), 0.3, 3.5)
    ends = tails[drawn], heads[drawn]
    canvas.draw_ties(ax, points, ends, kinds[drawn].tolist(), widths, directed, alpha)
