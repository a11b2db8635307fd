"""The picture of a walk's 2N graph."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.network import GraphLike, graph_from, is_transition_graph, read_network
from nx_signed._core.options import WalkName
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._canvas import Style, checked_style
from nx_signed.drawing._names import draw_names
from nx_signed.drawing._networks import draw_entries
from nx_signed.walks._rules import Walk, as_restarting_walk
from nx_signed.walks._transitions import moves_by_kind

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOVES = {
    "positive": "along a friendly tie",
    "negative": "along a hostile tie",
    "restart": "restart",
}


def draw_transition_graph(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    source: Hashable = None,
    with_labels: bool | None = None,
    ax: Any = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
    **style: "Unpack[Style]",
) -> Any:
    """Draw the `transition_graph` of the signed graph G: positive walkers above, negative below.

    Each kind of move has its own stroke, as wide as it is likely. With `source`, restarts are
    drawn too.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    walk, source
        As in `transition_matrix`.
    with_labels, ax
        As in `draw_signed_network`.
    sign, weight : str or None
        The edge attributes to read.
    **style
        As in `draw_signed_network`.

    Returns
    -------
    matplotlib Axes

    See Also
    --------
    transition_graph

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx.Graph([("u", "v", {"sign": -1})])
    >>> key = nx_signed.draw_transition_graph(G, source="u", ax=Figure().gca()).get_legend()
    >>> [text.get_text() for text in key.get_texts()][:3]
    ['along a friendly tie', 'along a hostile tie', 'restart']
    """
    G, sign, weight = graph_from(G, sign, weight)
    if is_transition_graph(G):
        raise InputError("pass the signed graph itself, not its transition graph")
    network = read_network(G, sign, weight)
    moves, ax = moves_by_kind(network, as_restarting_walk(walk), source), canvas.axes(ax)
    look = checked_style(style, [(node, side) for side in (1, -1) for node in network.nodes])
    angles = 2 * np.pi * np.arange(len(network.nodes)) / max(len(network.nodes), 1) + 2.8
    ring = np.column_stack([np.cos(angles), 0.33 * np.sin(angles)])
    points = np.vstack([ring + (0, 0.6), ring - (0, 0.6)])
    for height, text in ((0.6, "positive walkers"), (-0.6, "negative walkers")):
        ax.add_patch(canvas.part("patches").Ellipse((0, height), 2.5, 1, color="#F0F0F0", zorder=0))
        ax.text(-1.33, height, text, rotation=90, ha="center", va="center", fontsize=9)
    draw_entries(ax, points, moves, True, 0.8, look)
    canvas.draw_nodes(ax, points, np.repeat(["white", "#333333"], len(ring)).tolist(), look)
    if canvas.has_names(len(network.nodes), with_labels):
        own = look.pop("labels", {})
        draw_names(
            ax, points, [f"{own.get(v, v)} {side}" for side in "+−" for v in network.nodes], look
        )
    canvas.frame(ax, points)
    ax.margins(0.04)
    canvas.draw_legend(ax, {kind: _MOVES[kind] for kind in moves}, style=look)
    return ax
