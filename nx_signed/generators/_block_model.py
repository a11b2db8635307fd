"""The signed stochastic block model."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, count, generator, number
from nx_signed._core.building import BYTES_PER_EDGE, build_graph
from nx_signed._core.memory import require_memory
from nx_signed._core.types import Floats, Ints, Seed


def signed_sbm(
    sizes: Iterable[int],
    p: Any,
    *,
    degrees: Iterable[float] | None = None,
    flip: float = 0.0,
    flip_inside: float | None = None,
    flip_between: float | None = None,
    seed: Seed = None,
) -> nx.Graph:
    """A random graph of hostile blocks: positive edges inside each, negative edges between.

    It takes time in proportion to the nodes and edges.

    Parameters
    ----------
    sizes : list of int
        The number of nodes in each block.
    p : float, or symmetric k × k matrix
        The chance of an edge between any two nodes, or for each pair of blocks.
    degrees : list of float, optional
        The expected number of edges at each node, for a graph with hubs. `p` then gives only the
        relative density of each pair of blocks. A node that asks for more than about the square
        root of all degrees together falls short, since a pair has at most one edge.
    flip : float
        The chance that an edge gets the wrong sign.
    flip_inside, flip_between : float, optional
        Replace `flip` inside blocks, or between them.
    seed : int or random generator, optional

    Returns
    -------
    nx.Graph
        Nodes 0 to N - 1 with the attribute ``block``; edges with ``sign``.

    See Also
    --------
    signed_communities, adjusted_rand_index

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.signed_sbm([2, 1], 1.0)
    >>> list(G.edges(data="sign"))
    [(0, 1, 1), (0, 2, -1), (1, 2, -1)]
    """
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must list the size of each block, such as [50, 50], not {sizes!r}")
    counts = np.array([count("each of sizes", size, 0) for size in sizes], dtype=np.int64)
    flip = number("flip", flip)
    inside = flip if flip_inside is None else number("flip_inside", flip_inside)
    between = flip if flip_between is None else number("flip_between", flip_between)
    rng = generator(seed)
    block = np.repeat(np.arange(len(counts)), counts)
    by_block = isinstance(p, Iterable) and not isinstance(p, str)
    chances = _chances(p, len(counts)) if by_block else np.array([[number("p", p)]])
    groups = counts if by_block else counts.sum(keepdims=True)
    if degrees is None:
        tails, heads = _draw_edges(groups, chances, rng)
    else:
        tails, heads = _draw_by_degree(groups, chances, _degrees(degrees, len(block)), rng)

    same = block[tails] == block[heads]
    flipped = rng.random(len(same)) < np.where(same, inside, between)
    signs = np.where(same != flipped, 1, -1).tolist()
    nodes = ((node, {"block": label}) for node, label in enumerate(block.tolist()))
    return build_graph(nodes, tails, heads, ({"sign": s} for s in signs), directed=False)


def _chances(p: Any, blocks: int) -> Floats:
    try:
        chances = np.array(p, dtype=float)
    except (TypeError, ValueError):
        chances = np.empty(0)
    if chances.shape != (blocks, blocks):
        raise InputError(f"p must be one number, or a {blocks} × {blocks} matrix of numbers")
    if not ((chances >= 0) & (chances <= 1)).all():
        raise InputError("every entry of p must be a probability in [0, 1]")
    if not np.allclose(chances, chances.T, rtol=1e-12, atol=0):
        raise InputError("p must be symmetric, since the graph is undirected")
    return chances


def _draw_edges(sizes: Ints, chances: Floats, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Draw how many edges each pair of blocks has, then which of its numbered pairs they are."""
    pairs = np.triu(np.outer(sizes, sizes), 1) + np.diag(sizes * (sizes - 1) // 2)
    edges = rng.binomial(pairs, chances)
    what = f"a graph of {edges.sum():,} edges"
    require_memory(BYTES_PER_EDGE * float(edges.sum() + sizes.sum()), what, "Lower p or sizes.")
    first = np.cumsum(sizes) - sizes
    tails, heads = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for a, b in zip(*np.nonzero(edges)):
        picks = rng.choice(pairs[a, b], edges[a, b], replace=False, shuffle=False)
        if a == b:
            pairs_before = np.arange(sizes[a]) * (np.arange(sizes[a]) - 1) // 2
            later = np.searchsorted(pairs_before, picks, side="right") - 1
            earlier = picks - pairs_before[later]
        else:
            earlier, later = np.divmod(picks, sizes[b])
        tails.append(first[a] + earlier)
        heads.append(first[b] + later)
    keys = np.sort(np.concatenate(tails) * sizes.sum() + np.concatenate(heads))
    return np.divmod(keys, max(sizes.sum(), 1))


def _degrees(degrees: Any, size: int) -> Floats:
    try:
        wanted = np.array(list(degrees), dtype=float)
    except (TypeError, ValueError):
        wanted = np.empty(0)
    if wanted.shape != (size,) or not (np.isfinite(wanted) & (wanted >= 0)).all():
        raise InputError(f"degrees must give each of the {size:,} nodes a number of at least 0")
    return wanted


def _draw_by_degree(
    sizes: Ints, density: Floats, degrees: Floats, rng: np.random.Generator
) -> tuple[Ints, Ints]:
    """Draw the ends of each pair of blocks' edges in proportion to the degrees (Chung and Lu)."""
    what = f"a graph of {degrees.sum() / 2:,.0f} edges"
    require_memory(BYTES_PER_EDGE * (degrees.sum() / 2 + len(degrees)), what, "Lower the degrees.")
    first = np.cumsum(sizes) - sizes
    volume = np.bincount(np.repeat(np.arange(len(sizes)), sizes), degrees, len(sizes))
    scale = np.ones(len(sizes))
    for _ in range(200):  # Sinkhorn's scaling, until each block's edges add up to its degrees
        reach = density @ scale
        scale = np.sqrt(scale * volume / np.where(reach > 0, reach, np.inf))
    expected = np.triu(np.outer(scale, scale) * density) / (1 + np.eye(len(sizes)))
    edges, reached = rng.poisson(expected), np.cumsum(degrees)

    def ends(blocks: Ints) -> Ints:
        before = np.r_[0, reached][first[blocks]]
        drawn = np.searchsorted(reached, before + rng.random(len(blocks)) * volume[blocks], "right")
        return np.clip(drawn, first[blocks], first[blocks] + sizes[blocks] - 1)

    one, other = (ends(np.repeat(side, edges[edges > 0])) for side in np.nonzero(edges))
    keys = np.minimum(one, other) * len(degrees) + np.maximum(one, other)
    return np.divmod(np.unique(keys[one != other]), max(len(degrees), 1))
