"""The picture of why two nodes are allies or enemies."""

from collections.abc import Hashable
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import count
from nx_signed._core.messages import percent
from nx_signed._core.network import GraphLike, Network, graph_from, read_network
from nx_signed._core.options import TrapRule
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._canvas import Style, checked_style
from nx_signed.drawing._names import draw_names, fonts_for, shortened
from nx_signed.walks import Explanation, WeakWalk
from nx_signed.walks._explanation import explained, likeliest_paths
from nx_signed.walks._traps import steps_from

if TYPE_CHECKING:
    from typing_extensions import Unpack


def draw_explanation(
    G: GraphLike,
    source: Hashable,
    target: Hashable,
    *,
    routes: int = 5,
    p: float = 1.0,
    traps: TrapRule = "restart",
    ax: Any = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
    **style: "Unpack[Style]",
) -> Any:
    """Draw why `target` is an ally or an enemy of `source`, from left to right.

    For an enemy, the picture has the hostile ties that carry most of the hostility, each with its
    share and the likeliest route through it. For an ally, it has the likeliest friendly routes.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source, target : node
    routes : int
        How many to draw.
    p, traps
        As in `explain_similarity`.
    ax : matplotlib Axes, optional
        By default the current one.
    sign, weight : str or None
        The edge attributes to read.
    **style
        As in `draw_signed_network`.

    Returns
    -------
    matplotlib Axes

    See Also
    --------
    explain_similarity, draw_node_similarity

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.draw_explanation(G, "Alika", "Kohik", ax=Figure().gca()).get_title()
    'Why Kohik is an enemy of Alika'
    """
    G, sign, weight = graph_from(G, sign, weight)
    network, walk = read_network(G, sign, weight), WeakWalk(p, traps)
    look, routes = checked_style(style, network.nodes), count("routes", routes)
    why = explained(network, source, target, walk, 0)
    start, end = network.position(source), network.position(target)
    steps = _steps(network, walk, why, start, end, routes)
    places = _places(steps, start, end + network.ties.size * (why.negative > why.positive))
    states, points, ax = list(places), np.array(list(places.values())), canvas.axes(ax)
    rows = [state % network.ties.size for state in states]
    ends = np.array([(states.index(a), states.index(b)) for a, b in steps], int).reshape(-1, 2).T
    shares = list(steps.values())
    kinds = ["negative" if share else "positive" for share in shares]
    widths = np.array([1.2 + 6 * share for share in shares])
    look = {
        key: [value[row] for row in rows] if np.shape(value)[:1] == (len(network.nodes),) else value
        for key, value in look.items()
    }
    canvas.draw_ties(ax, points, (ends[0], ends[1]), kinds, widths, True, 0.85, look, bend=0)
    for (a, b), share in steps.items():
        if share:
            middle, box = 0.6 * places[a] + 0.4 * places[b], {"fc": "white", "ec": "none", "pad": 1}
            ax.text(
                *middle,
                percent(share),
                ha="center",
                va="center",
                fontsize=look.get("font_size", 8),
                bbox=box,
            )
    colours = ["#333333" if row in (start, end) else "white" for row in rows]
    canvas.draw_nodes(ax, points, colours, look)
    draw_names(ax, points, [network.nodes[row] for row in rows], look)
    canvas.frame(ax, points)
    ax.set_aspect("auto")
    side = (
        "an enemy"
        if why.negative > why.positive
        else "an ally"
        if why.positive
        else "no ally or enemy"
    )
    title = f"Why {shortened(target, lines=1)} is {side} of {shortened(source, lines=1)}"
    ax.set_title(title, parse_math=False, family=fonts_for([title]))
    strokes = {
        "positive": "friendly tie",
        "negative": "hostile tie, with its share of the hostility",
    }
    canvas.draw_legend(ax, {kind: strokes[kind] for kind in strokes if kind in kinds}, style=look)
    return ax


def _steps(
    network: Network, walk: WeakWalk, why: Explanation, start: int, end: int, routes: int
) -> dict[tuple[int, int], float]:
    """The steps between states that are drawn. A hostile one has its share, and others 0."""
    size = network.ties.size
    step = steps_from(network.ties.rescaled(), walk, [start])
    if why.negative <= why.positive:
        paths = islice(likeliest_paths(step, start, end), routes)
        return {pair: 0.0 for _, path in paths for pair in pairwise(path)}
    found: dict[tuple[int, int], float] = {}
    for (one, other), amount in islice(why.hostile_ties.items(), routes):
        a, b = network.position(one), size + network.position(other)
        for first, last in ((start, a), (b, size + end)):
            for _, path in islice(likeliest_paths(step, first, last), 1):
                found |= dict.fromkeys(pairwise(path), 0.0)
        found[a, b] = amount / why.negative
    return found


def _places(steps: dict[tuple[int, int], float], start: int, end: int) -> dict[int, Any]:
    """A column for each number of steps from the start, and the end alone in the last."""
    D = nx.DiGraph(list(steps))
    D.add_nodes_from([start, end])
    acyclic = nx.is_directed_acyclic_graph(D)
    layers = nx.topological_generations(D) if acyclic else nx.bfs_layers(D, start)
    columns = [[state for state in layer if state != end] for layer in layers]
    columns = [*filter(None, columns), [end]]
    # Alternate columns are shifted a little, so that a long step does not run through a node.
    return {
        state: np.array(
            [x, (len(column) - 1) / 2 - y + 0.3 * (0 < x < len(columns) - 1) * (-1) ** x]
        )
        for x, column in enumerate(columns)
        for y, state in enumerate(column)
    }
