"""Pictures of signed networks, with Matplotlib."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from nx_signed._core.arguments import InputError, choice, is_no_label
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_network
from nx_signed._core.options import LAYOUTS, Layout, ModelName, WalkName
from nx_signed._core.palette import faction_colour
from nx_signed._core.sparse_ops import from_entries, membership, row_of_entry
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed.community._discs import MAIN_FACTIONS
from nx_signed.community._partitions import Partition, given_labels
from nx_signed.community._study import Grouping, grouping_of
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._canvas import Style, checked_style
from nx_signed.drawing._layout import positions
from nx_signed.drawing._names import draw_names, fonts_for, shortened
from nx_signed.walks._kernels import state_rows
from nx_signed.walks._rules import Walk, as_restarting_walk
from nx_signed.walks._traps import warn_of_traps

if TYPE_CHECKING:
    from typing_extensions import Unpack


Positions: TypeAlias = Mapping[Any, Any] | Layout

_IN_LEGEND = 14  # factions


def draw_signed_network(
    G: GraphLike,
    communities: Partition | None = None,
    *,
    k: int | None = None,
    model: ModelName | None = None,
    color_by: Hashable = None,
    pos: Positions = "factions",
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | WalkName = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
    **style: Unpack[Style],
) -> Any:
    """Draw the network with its nodes coloured by group, and its ties by sign.

    More than 1,500 ties would only make mud. They are then drawn as bands between the groups,
    or with another `pos` only the strongest are, and a caption says so.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        By default those of `signed_communities`.
    k : int, optional
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    color_by : name of a node attribute, optional
        Colour the nodes by this, while the communities still place them. Numbers of many
        different values get a colour bar.
    pos : "factions", "walk" or ``{node: (x, y)}``
        A disc for each group, the `walk_embedding`, or positions of your own.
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
    **style
        As in `networkx.draw_networkx`: ``node_size``, ``node_color``, ``edgecolors`` and
        ``linewidths``, each of which may be a dict by node; ``node_shape``, ``alpha``, ``cmap``,
        ``vmin`` and ``vmax``; ``width``, for a tie of average strength; ``edge_color``, which may
        be a pair (friendly, hostile); ``arrows`` and ``arrowsize``; ``labels``, ``font_size``,
        ``font_color``, ``font_family`` and ``font_weight``.

    Returns
    -------
    matplotlib Axes

    See Also
    --------
    draw_signed_matrix, draw_node_similarity, write_report

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> ax = nx_signed.draw_signed_network(nx_signed.highland_tribes_graph(), ax=Figure().gca())
    >>> len(ax.texts)
    16
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, network = as_restarting_walk(walk), read_network(G, sign, weight)
    grouping = grouping_of(network, communities, k, model, walk, seed).from_largest()
    labels, look = grouping.labels, checked_style(style, network.nodes)
    points, ax = _points(network, labels, pos, walk), canvas.axes(ax)
    if (
        isinstance(pos, str)
        and pos == "factions"
        and tie_count(network.ties) > MOST_TIES
        and labels.any()
    ):
        caption = draw_bands(ax, network.ties, labels, points, look)
    else:
        caption = draw_some_ties(ax, network.ties, points, 0.75, look)
    _draw_network(ax, network, points, with_labels, look)
    dots = _draw_coloured(ax, points, grouping, color_by, "band" in caption, look)
    caption = " ".join(filter(None, [caption, *_marks(grouping)]))
    canvas.draw_legend(
        ax, TIE_NAMES, dots, caption, fonts_for([caption, *(text for text, _ in dots)]), style=look
    )
    return ax


def draw_node_similarity(
    G: GraphLike,
    source: Hashable,
    communities: Partition | None = None,
    *,
    k: int | None = None,
    model: ModelName | None = None,
    pos: Positions = "factions",
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | WalkName = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
    **style: Unpack[Style],
) -> Any:
    """Draw the network with each node coloured by the similarity of `source` to it.

    The source is a star, and `communities` only shape the layout.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source : node
        The node whose walk is shown.
    communities, k, model, pos, with_labels, ax, walk, seed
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
    weak_walk_similarity, draw_similarity_matrix

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.draw_node_similarity(G, "Masil", ax=Figure().gca()).get_title()
    'The walk from Masil'
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, network = as_restarting_walk(walk), read_network(G, sign, weight)
    start, look = network.position(source), checked_style(style, network.nodes)
    warn_of_traps(network.ties, walk, np.array([start]))
    row = state_rows(network.ties, walk, np.array([start]))[0]
    labels: Ints = np.zeros(len(row), np.intp)
    if isinstance(pos, str):
        labels = grouping_of(network, communities, k, model, walk, seed).from_largest().labels
    points, ax = _points(network, labels, pos, walk), canvas.axes(ax)
    caption = draw_some_ties(ax, network.ties, points, 0.3, look, start)
    _draw_network(ax, network, points, with_labels, look)
    dots = canvas.draw_nodes(
        ax, points, row, look, **canvas.logarithmic_scale(np.delete(row, start))
    )
    star = max(2.5 * canvas.node_area(len(row)), 150)
    ax.scatter(*points[start], s=star, marker="*", c="black", edgecolors="white", zorder=2.5)
    ax.figure.colorbar(dots, ax=ax, label="similarity", shrink=0.7)
    title = f"The walk from {shortened(source, lines=1)}"
    ax.set_title(title, parse_math=False, family=fonts_for([title]))
    canvas.draw_legend(ax, TIE_NAMES, caption=caption, style=look)
    return ax


def _marks(grouping: Grouping) -> list[str]:
    """The tensions and blends, which the lines alone do not show."""
    names = [shortened(name.label, lines=1) for name in grouping.names[:_IN_LEGEND]]
    return [f"{kind.title()}: {names[a]} – {names[b]}." for a, b, kind in grouping.marked_pairs]


def _draw_coloured(
    ax: Any, points: Floats, grouping: Grouping, color_by: Any, numbered: bool, look: dict[str, Any]
) -> list[tuple[str, str]]:
    """Draw the nodes, and return the text and colour of each entry of their legend."""
    if color_by is not None:
        network = grouping.study.network
        given = (
            given_labels(network, color_by)
            if isinstance(color_by, str)
            else {v: own.get(color_by) for v, own in network.attributes.items()}
        )
        values = [math.nan if is_no_label(value) else value for value in (given or {}).values()]
        if all(isinstance(value, Real) for value in values) and len(set(values)) > _IN_LEGEND:
            dots = canvas.draw_nodes(ax, points, np.array(values), look, plotnonfinite=True)
            ax.figure.colorbar(dots, ax=ax, shrink=0.7).set_label(str(color_by), parse_math=False)
            return []
        named = dict(zip(network.nodes, (None if is_no_label(v) else v for v in values)))
        known = {v: "no label" if own is None else own for v, own in named.items()}
        grouping = grouping.study.grouping(communities=known).from_largest()
    canvas.draw_nodes(ax, points, list(map(faction_colour, grouping.labels.tolist())), look)
    entries = []
    for label, name in enumerate(grouping.names[:_IN_LEGEND]):
        text = shortened(name.label, lines=1)
        if color_by is not None and not isinstance(own := (grouping.given or [])[label], str):
            text = f"{color_by} {own}"
        entries.append(
            ((f"{label}: " if numbered and color_by is None else "") + text, faction_colour(label))
        )
    return [] if "node_color" in look else entries


def _points(network: Network, labels: Ints, pos: Positions, walk: Walk) -> Floats:
    if not isinstance(pos, Mapping):
        return positions(network.ties, labels, choice("pos", pos, LAYOUTS), walk)
    for node in network.nodes:
        if node not in pos or np.shape(pos[node]) != (2,):
            raise InputError(f"pos must give node {node!r} an (x, y)")
    return np.array([pos[node] for node in network.nodes], float).reshape(-1, 2)


def _draw_network(
    ax: Any, network: Network, points: Floats, with_labels: bool | None, look: dict[str, Any]
) -> None:
    if canvas.has_names(0 if "labels" in look else len(points), with_labels):
        draw_names(ax, points, network.nodes, look)
    canvas.frame(ax, points)


# The ties in a picture: a line for each, or for the strongest, or bands between groups.


TIE_NAMES = {"positive": "friendly", "negative": "hostile"}
MOST_TIES, _MOST_OWN_TIES = 1500, 60  # more lines than these hide what they should show
_FAINTEST_BAND = 0.05  # of the strongest


def draw_some_ties(
    ax: Any, ties: Ties, points: Floats, alpha: float, look: dict[str, Any], own: int | None = None
) -> str:
    """Draw every tie if that can be read; else the strongest, of all or of one node. Say which."""
    parts, count = {"positive": ties.positive, "negative": ties.negative}, tie_count(ties)
    caption = ""
    if count > MOST_TIES:
        rng, most = np.random.default_rng(0), MOST_TIES if own is None else _MOST_OWN_TIES
        rows = np.concatenate([row_of_entry(part) for part in parts.values()])
        columns = np.r_[ties.positive.indices, ties.negative.indices]
        values = np.r_[ties.positive.data, ties.negative.data]
        wanted = np.flatnonzero(ties.directed | (rows <= columns) if own is None else rows == own)
        wanted = wanted[np.lexsort((rng.random(len(wanted)), -values[wanted]))[:most]]
        if not ties.directed:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        for kind, chosen in zip(parts, (wanted < ties.positive.nnz, wanted >= ties.positive.nnz)):
            kept = wanted[chosen]
            parts[kind] = from_entries(values[kept], rows[kept], columns[kept], ties.positive.shape)
        whose = f"of all {count:,}" if own is None else "of the source"
        caption = f"The lines are the {len(wanted):,} strongest ties {whose}."
    draw_entries(ax, points, parts, ties.directed, alpha, look)
    return caption


def tie_count(ties: Ties) -> int:
    return (ties.positive.nnz + ties.negative.nnz) // (1 if ties.directed else 2)


def draw_bands(ax: Any, ties: Ties, labels: Ints, points: Floats, look: dict[str, Any]) -> str:
    """One band for all the ties of one sign between two of the main factions."""
    count = min(labels.max() + 1, MAIN_FACTIONS)
    groups = membership(np.where(labels < count, labels, -1), count)
    centres, either = groups @ points / np.bincount(labels)[:count, None], ties.undirected()
    totals = [
        np.triu((groups @ part @ groups.T).toarray(), 1)
        for part in (either.positive, either.negative)
    ]
    for kind, total in zip(TIE_NAMES, totals):
        shares = total / (np.max(totals) or 1)
        for one, other in np.argwhere(shares > _FAINTEST_BAND):
            canvas.draw_band(ax, centres[one], centres[other], kind, shares[one, other], look)
    for label, centre in enumerate(centres):
        ax.annotate(
            str(label),
            centre,
            ha="center",
            va="center",
            fontsize=9,
            weight="bold",
            zorder=3,
            bbox={"boxstyle": "circle", "fc": "white", "lw": 0.5},
        )
    return "A band is all the ties of one sign between two groups. The thinnest are left out."


def draw_entries(
    ax: Any,
    points: Floats,
    parts: dict[str, Any],
    directed: bool,
    alpha: float,
    look: dict[str, Any],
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
    canvas.draw_ties(ax, points, ends, kinds[drawn].tolist(), widths, directed, alpha, look)
