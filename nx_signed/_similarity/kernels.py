"""Similarities of many pairs, within the memory that there is."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from nx_signed._graph.building import BYTES_PER_EDGE
from nx_signed._graph.ties import Ties
from nx_signed._runtime.memory import fits, require_memory
from nx_signed._runtime.progress import Advance, silent
from nx_signed._similarity.pairs import Pairs, StrongestInColumns, strongest_in_rows
from nx_signed._types import Floats, Ints
from nx_signed._walks.models import Walk
from nx_signed._walks.state import State, block_width, blocks, state_of

_WAYS_OUT = (
    "Ask for less: a similarity function's top_k= keeps each node's strongest ties and its "
    "source= gives one row; similarity_matrix takes 8 bytes a pair, and sources= for some rows."
)
_DENSE_COPIES = 3.5  # two inverses, the result, and the temporaries of an inversion
_BATCH = 500


def state_rows(
    ties: Ties,
    walk: Walk,
    sources: Ints,
    part: str = "net",
    steps: int | None = None,
    advance: Advance = silent,
) -> Floats:
    """Rows of S."""
    size, rows = ties.size, len(sources)
    working = 16 * size * min(rows, block_width(size))
    require_memory(8 * (rows * size + working), f"a {rows:,} × {size:,} matrix", _WAYS_OUT)
    may_be_dense = 4 * rows >= size and fits(8 * _DENSE_COPIES * size**2)
    return state_of(ties, walk, steps, rows, may_be_dense).matrix(sources, part, advance)


def kernel_ties(ties: Ties, walk: Walk, advance: Advance = silent) -> Ties:
    """S + Sᵀ without its diagonal, as the ties of an undirected graph."""
    require_memory(
        80.0 * ties.size**2,
        f"clustering the whole kernel of {ties.size:,} nodes",
        "Use method='auto', or walk=None, perhaps on a similarity graph thinned with top_k=.",
    )
    kernel = state_rows(ties, walk, np.arange(ties.size), advance=advance)
    kernel = kernel + kernel.T
    np.fill_diagonal(kernel, 0)
    positive, negative = (sparse.csr_array(np.maximum(side * kernel, 0)) for side in (1, -1))
    return Ties(positive, negative, False)


def component_states(
    ties: Ties, walk: Walk, steps: int | None, advance: Advance
) -> Iterator[tuple[Ints, Floats]]:
    """The diagonal blocks of S and their nodes, once it is clear that they fit as a graph."""
    component = ties.components()
    sizes = np.bincount(component)
    pairs = float(sizes @ (sizes - 1.0)) / (1 if ties.directed else 2)
    require_memory(
        BYTES_PER_EDGE * pairs + 16.0 * sizes.max(initial=0) ** 2,
        f"a graph of all pairs among {ties.size:,} nodes, up to {pairs:,.0f} edges,",
        _WAYS_OUT,
    )
    # Small components are solved together, which saves the overhead of each.
    batch = ((np.cumsum(sizes) - sizes) // _BATCH)[component]
    order = np.argsort(batch, kind="stable")
    for nodes in np.split(order, np.flatnonzero(np.diff(batch[order])) + 1):
        part = ties if len(nodes) == ties.size else ties.among(nodes)
        yield nodes, state_rows(part, walk, np.arange(len(nodes)), steps=steps, advance=advance)


def nonzero_pairs(
    kernels: Iterator[tuple[Ints, Floats]], size: int, directed: bool
) -> tuple[Pairs, Floats]:
    """The entries off the diagonal (above it, unless directed), and the diagonal."""
    found, diagonal = [], np.zeros(size)
    for nodes, kernel in kernels:
        diagonal[nodes] = kernel.diagonal()
        np.fill_diagonal(kernel, 0)
        pairs = Pairs.marked(kernel, nodes, kernel != 0 if directed else np.triu(kernel != 0))
        found.append(pairs._replace(columns=nodes[pairs.columns].astype(np.int32)))
    return Pairs.joined(found), diagonal


def strongest_pairs(
    ties: Ties, walk: Walk, steps: int | None, k: int, advance: Advance
) -> tuple[Pairs, Floats]:
    """Each node's k most positive and k most negative pairs, and the diagonal."""
    size = ties.size
    edges = size * min(2 * k, size / 2) * (2 if ties.directed else 1)
    what = f"a graph of top_k={k} among {size:,} nodes, up to {edges:,.0f} edges,"
    require_memory(BYTES_PER_EDGE * edges, what, _WAYS_OUT)
    state = state_of(ties, walk, steps, size)
    out, into, diagonal = _strongest_from(state, np.arange(size), k, ties.directed, advance)
    return Pairs.joined([out, into]).distinct(ties.directed), diagonal


def _strongest_from(
    state: State, sources: Ints, k: int, directed: bool, advance: Advance
) -> tuple[Pairs, Pairs, Floats]:
    """The strongest pairs out of these sources, those into each node, and the diagonal."""
    out, into = [], StrongestInColumns(state.size, k)
    diagonal: list[Floats] = [np.empty(0)]
    for block in blocks(sources, block_width(state.size)):
        rows = np.ascontiguousarray(state.rows(block) if directed else state.mutual_rows(block))
        own = np.arange(len(block)), block
        diagonal.append(rows[own])
        rows[own] = 0
        out.append(strongest_in_rows(rows, block, k))
        if directed:
            into.add(rows, block)
        advance(len(block))
    return Pairs.joined(out), into.result(), np.concatenate(diagonal)
