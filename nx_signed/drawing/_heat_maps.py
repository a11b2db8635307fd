"""Pictures of matrices, with the nodes in the order of their groups."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.network import GraphLike, Network, graph_from, read_network
from nx_signed._core.options import ModelName, WalkName
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Ints, Seed
from nx_signed.community._partitions import Partition
from nx_signed.community._study import Grouping, grouping_of
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._names import fonts_for, shortened
from nx_signed.walks._kernels import state_rows
from nx_signed.walks._rules import Walk, as_restarting_walk
from nx_signed.walks._traps import warn_of_traps

_PIXELS = 1000
_SPARSE_PIXELS = 150  # for a matrix that is nearly empty, whose single ties would not show
_MOST_BORDERS = 20
_NARROWEST_NAMED = 0.03  # of the nodes, in a group that has room for its name


def draw_signed_matrix(
    G: GraphLike,
    communities: Partition | None = None,
    *,
    k: int | None = None,
    model: ModelName | None = None,
    with_labels: bool | None = None,
    ax: Any = None,
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the ties as a matrix, with the nodes reordered by group, so that the blocks show.

    This is the picture for a blockmodel, and for a dense graph such as correlations. In a large
    graph a cell is the mean of several pairs.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        They are drawn in the order given. By default those of `signed_communities`.
    k : int, optional
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    with_labels : bool, optional
        By default, names are shown for up to 60 nodes.
    ax : matplotlib Axes, optional
        By default the current one.
    seed : int or random generator, optional
        For finding the communities.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    matplotlib Axes

    See Also
    --------
    signed_blockmodel, draw_similarity_matrix, draw_signed_network

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> G = nx_signed.highland_tribes_graph()
    >>> ax = nx_signed.draw_signed_matrix(G, "faction", ax=Figure().gca())
    >>> ax.images[0].get_array().shape
    (16, 16)
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = _not_empty(read_network(G, sign, weight))
    grouping = grouping_of(network, communities, k, model, seed=seed)
    A = network.ties.mixed(1, -1)
    pixels = _PIXELS if 20 * A.nnz > network.ties.size**2 else _SPARSE_PIXELS
    shown = _pooled(A, grouping.labels, pixels)
    return _draw(ax, grouping, shown, with_labels, "friendly less hostile strength")


def draw_similarity_matrix(
    G: GraphLike,
    communities: Partition | None = None,
    *,
    k: int | None = None,
    model: ModelName | None = None,
    with_labels: bool | None = None,
    ax: Any = None,
    walk: Walk | WalkName = "weak",
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """Draw the kernel ``S + Sᵀ`` (S for a DiGraph) as a heat map, ordered by group.

    The diagonal is left blank, and past 1,000 nodes a cell is the mean of several.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities, k, model, with_labels, ax, walk, seed
        As in `draw_signed_network`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    matplotlib Axes

    See Also
    --------
    similarity_matrix, draw_signed_matrix

    Examples
    --------
    >>> import nx_signed
    >>> from matplotlib.figure import Figure
    >>> ax = nx_signed.draw_similarity_matrix(nx_signed.highland_tribes_graph(), ax=Figure().gca())
    >>> ax.images[0].get_array().shape
    (16, 16)
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, network = as_restarting_walk(walk), _not_empty(read_network(G, sign, weight))
    warn_of_traps(network.ties, walk)
    S = state_rows(network.ties, walk, np.arange(network.ties.size))
    np.fill_diagonal(S, 0)
    grouping = grouping_of(network, communities, k, model, walk, seed).from_largest()
    shown = _pooled(S, grouping.labels, _PIXELS)
    shown = shown if network.ties.directed else shown + shown.T
    return _draw(ax, grouping, shown, with_labels, "similarity")


def _not_empty(network: Network) -> Network:
    if not network.nodes:
        raise InputError("a graph without nodes has no matrix to draw")
    return network


def _pooled(matrix: Any, labels: Ints, most: int) -> Any:
    """The matrix in the order of the labels, averaged down to at most so many rows."""
    pixels = min(len(labels), most)
    cells = membership(
        np.argsort(np.argsort(labels, kind="stable")) * pixels // len(labels), pixels
    )
    counts, sums = np.diff(cells.indptr), (cells @ (cells @ matrix).T).T
    return (sums if isinstance(sums, np.ndarray) else sums.toarray()) / np.outer(counts, counts)


def _draw(ax: Any, grouping: Grouping, shown: Any, with_labels: bool | None, title: str) -> Any:
    network, labels = grouping.study.network, grouping.labels
    ax, size = canvas.axes(ax), len(labels)
    edges = -0.5, size - 0.5, size - 0.5, -0.5
    image = ax.imshow(shown, extent=edges, interpolation="nearest", **canvas.scale(shown))
    for border in np.cumsum(np.bincount(labels))[:-1][:_MOST_BORDERS] - 0.5:
        ax.axhline(border, color="black", linewidth=0.8)
        ax.axvline(border, color="black", linewidth=0.8)
    order: Any = np.argsort(labels, kind="stable") if canvas.has_names(size, with_labels) else []
    names = [shortened(network.nodes[row], lines=1) for row in order]
    ticks, points = list(np.arange(len(names))), min(8, 330 / size)
    if with_labels is None and not names:  # too many nodes to name, so the groups are named
        sizes = np.bincount(labels)
        wide = np.flatnonzero(sizes > _NARROWEST_NAMED * size).tolist()
        names = [shortened(grouping.names[group].label, lines=1) for group in wide]
        ticks, points = list((np.cumsum(sizes) - sizes / 2)[wide]), 8
    look = {"fontsize": points, "parse_math": False, "family": fonts_for(names)}
    ax.set_xticks(ticks, names, rotation=90, **look)
    ax.set_yticks(ticks, names, **look)
    ax.figure.colorbar(image, ax=ax, label=title, shrink=0.7)
    return ax
