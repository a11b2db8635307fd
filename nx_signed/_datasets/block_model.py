"""The signed stochastic block model."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._graph.building import BYTES_PER_EDGE, build_graph
from nx_signed._runtime.arguments import InputError, count, generator, number
from nx_signed._runtime.memory import require_memory
from nx_signed._types import Floats, Ints, Seed


def signed_sbm(
    sizes: Iterable[int],
    p: Any,
    *,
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
    flip : float
        The chance that an edge gets the wrong sign.
    flip_inside, flip_between : float, optional
        Replace `flip` inside blocks, or between them.
    seed : int or random generator, optional

    Returns
    -------
    nx.Graph
        Nodes 0 to N - 1 with the attribute ``block``; edges with ``sign``.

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
    if isinstance(p, Iterable) and not isinstance(p, str):
        tails, heads = _draw_edges(counts, _chances(p, len(counts)), rng)
    else:
        tails, heads = _draw_edges(counts.sum(keepdims=True), np.array([[number("p", p)]]), rng)

    block = np.repeat(np.arange(len(counts)), counts)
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
