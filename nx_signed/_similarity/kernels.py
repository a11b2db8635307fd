"""Similarities of many pairs, within the memory that there is."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse

from nx_signed._graph.building import BYTES_PER_EDGE
from nx_signed._graph.ties import Ties
from nx_signed._linalg.sparse_ops import items_of_each
from nx_signed._runtime.memory import fits, require_memory
from nx_signed._runtime.messages import argument, by_caller
from nx_signed._runtime.progress import Advance, silent
from nx_signed._runtime.workers import Executor, Job, run
from nx_signed._similarity.pairs import Pairs, Strongest, StrongestInColumns, strongest_in_rows
from nx_signed._similarity.push import Push, limit_of, local_nodes, push_width
from nx_signed._types import Floats, Ints
from nx_signed._walks.models import Walk
from nx_signed._walks.state import LongRun, State, block_width, blocks, state_of
from nx_signed._walks.trap_rules import warn_of_traps

_DENSE_COPIES = 3.5  # two inverses, the result, and the temporaries of an inversion
_DENSE_PAYS = 8000  # nodes, up to which single pairs are worth a whole inverse
_BATCH = 500


def _ways_out() -> str:
    return by_caller(
        "Ask for less: a similarity function's top_k= keeps each node's strongest ties and its "
        "source= gives one row; similarity_matrix takes 8 bytes a pair, and sources= for some "
        "rows.",
        "Ask for less: --top-k keeps each node's strongest ties, and --source gives one row.",
    )


def state_rows(
    ties: Ties,
    walk: Walk,
    sources: Ints,
    part: str = "net",
    steps: int | None = None,
    advance: Advance = silent,
    executor: Executor = None,
) -> Floats:
    """Rows of S."""
    size, rows = ties.size, len(sources)
    working = 16 * size * min(rows, block_width(size))
    require_memory(8 * (rows * size + working), f"a {rows:,} × {size:,} matrix", _ways_out())
    if executor is not None:
        require_memory(8 * 3 * rows * size, f"gathering a {rows:,} × {size:,} matrix", _ways_out())
        job = Job(partial(state_of, ties, walk, steps, rows), partial(_rows_from, sources, part))
        matrix = np.empty((rows, size))
        for found in run(job, blocks(np.arange(rows), _shared_width(size)), executor, advance):
            for places, block in found:
                matrix[places] = block
        return matrix
    may_be_dense = 4 * rows >= size and fits(8 * _DENSE_COPIES * size**2)
    return state_of(ties, walk, steps, rows, may_be_dense).matrix(sources, part, advance)


def _shared_width(size: int) -> int:
    """A width of blocks that leaves some for every worker, even on a small graph."""
    return min(block_width(size), 32)


def _rows_from(
    sources: Ints, part: str, state: State, share: list[Ints], advance: Advance
) -> list[tuple[Ints, Floats]]:
    return [(places, state.rows(sources[places], part)) for places in share]


def kernel_ties(ties: Ties, walk: Walk, advance: Advance = silent) -> Ties:
    """S + Sᵀ without its diagonal, as the ties of an undirected graph."""
    require_memory(
        80.0 * ties.size**2,
        f"clustering the whole kernel of {ties.size:,} nodes",
        f"Use {argument('method', 'auto')}, or {argument('walk', None)} to cluster the ties.",
    )
    warn_of_traps(ties, walk)
    kernel = state_rows(ties, walk, np.arange(ties.size), advance=advance)
    kernel = kernel + kernel.T
    np.fill_diagonal(kernel, 0)
    positive, negative = (sparse.csr_array(np.maximum(side * kernel, 0)) for side in (1, -1))
    return Ties(positive, negative, False)


def pair_similarities(ties: Ties, walk: Walk, tails: Ints, heads: Ints, advance: Advance) -> Floats:
    """The weights that the similarity graph has for some pairs, without an N × N result."""
    size, values = ties.size, np.zeros(len(tails))
    if not len(tails):
        return values
    state = LongRun(ties, walk, size, size <= _DENSE_PAYS and fits(8 * _DENSE_COPIES * size**2))
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(size + 1))
    for block in blocks(np.unique(tails), block_width(size)):
        pairs = order[starts[block[0]] : starts[block[-1] + 1]]
        rows = state.rows(block) if ties.directed else state.mutual_rows(block)
        values[pairs] = rows[np.searchsorted(block, tails[pairs]), heads[pairs]]
        advance(len(block))
    return values


def component_states(
    ties: Ties, walk: Walk, steps: int | None, advance: Advance, executor: Executor = None
) -> Iterator[tuple[Ints, Floats]]:
    """The diagonal blocks of S and their nodes, once it is clear that they fit as a graph."""
    component = ties.components()
    sizes = np.bincount(component)
    pairs = float(sizes @ (sizes - 1.0)) / (1 if ties.directed else 2)
    require_memory(
        BYTES_PER_EDGE * pairs + 16.0 * sizes.max(initial=0) ** 2,
        f"a graph of all pairs among {ties.size:,} nodes, up to {pairs:,.0f} edges,",
        _ways_out(),
    )
    # Small components are solved together, which saves the overhead of each.
    batch = ((np.cumsum(sizes) - sizes) // _BATCH)[component]
    for nodes in items_of_each(batch):
        part = ties if len(nodes) == ties.size else ties.among(nodes)
        yield nodes, state_rows(part, walk, np.arange(len(nodes)), "net", steps, advance, executor)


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
    ties: Ties,
    walk: Walk,
    steps: int | None,
    k: int,
    tol: float | None,
    advance: Advance,
    executor: Executor,
) -> tuple[Pairs, Floats]:
    """Each node's k most positive and k most negative pairs, and the diagonal."""
    size = ties.size
    edges = size * min(2 * k, size / 2) * (2 if ties.directed else 1)
    what = f"a graph of {argument('top_k', k)} among {size:,} nodes, up to {edges:,.0f} edges,"
    require_memory(BYTES_PER_EDGE * edges, what, _ways_out())
    limit = limit_of(ties, tol)
    local, lengths = local_nodes(ties, walk, limit)
    kept, diagonal = [], np.zeros(size)
    for nodes, pushed in ((np.flatnonzero(local), True), (np.flatnonzero(~local), False)):
        if not len(nodes):
            continue
        part = ties if len(nodes) == size else ties.among(nodes)
        if pushed:
            job = Job(
                partial(Push, part, walk, lengths[nodes], limit), partial(Push.strongest, k=k)
            )
            width = push_width(part.size, limit)
        else:
            prepare = partial(state_of, part, walk, steps, part.size)
            job = Job(prepare, partial(_strongest_from, k, ties.directed))
            width = _shared_width(part.size)
        shares = list(run(job, blocks(np.arange(part.size), width), executor, advance))
        pairs, diagonal[nodes] = Strongest.merged(shares, k, ties.directed)
        if pushed and ties.directed:  # its rows are columns of S
            pairs = pairs.transposed()
        kept.append(Pairs(nodes[pairs.rows], nodes[pairs.columns], pairs.values))
    return Pairs.joined(kept).distinct(ties.directed), diagonal


def _strongest_from(
    k: int, directed: bool, state: State, share: list[Ints], advance: Advance
) -> Strongest:
    out, into, diagonal = [], StrongestInColumns(state.size, k), []
    for block in share:
        rows = np.ascontiguousarray(state.rows(block) if directed else state.mutual_rows(block))
        own = np.arange(len(block)), block
        diagonal.append(Pairs(block, block, rows[own]))
        rows[own] = 0
        out.append(strongest_in_rows(rows, block, k))
        if directed:
            into.add_block(rows, block)
        advance(len(block))
    return Strongest(Pairs.joined(out), into.result(), Pairs.joined(diagonal))
