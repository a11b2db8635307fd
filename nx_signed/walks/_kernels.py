"""Similarities of many pairs, within the memory that there is."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse

from nx_signed._core.building import BYTES_PER_EDGE
from nx_signed._core.compiling import advise_if_long
from nx_signed._core.memory import fits, require_memory
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance, silent
from nx_signed._core.sparse_ops import items_of_each
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import Job, Plan
from nx_signed._linalg.krylov import seconds_to_solve
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks._long_run import LongRun, State, block_width, blocks
from nx_signed.walks._pairs import Pairs
from nx_signed.walks._push import LONGEST, Push, Subject, limit_of, push_pays
from nx_signed.walks._rules import Horizon, Walk
from nx_signed.walks._stepping import state_of
from nx_signed.walks._traps import warn_of_traps

_DENSE_COPIES = 3.5  # two inverses, the result, and the temporaries of an inversion
_DENSE_PAYS = 8000  # nodes, up to which single pairs are worth a whole inverse
_BATCH = 500
_FOR_TIES = 1 / 16  # of `tol`: how finely walkers are pushed when only the nodes next door matter
_LOOSEST = 20  # times `tol`; the bound alone would let a dense graph be solved too roughly to rank
_HERE = Plan()


def _ways_out() -> str:
    return by_caller(
        "Ask for less: a similarity function's top_k= keeps each node's strongest ties and its "
        "source= gives one row; similarity_matrix takes 8 bytes a pair, and sources= for some "
        "rows.",
        "Ask for less: --top-k keeps each node's strongest ties, and --source gives one row.",
    )


def require_memory_for_lists(size: int, k: int, bytes_each: float) -> None:
    entries = size * min(2 * k, size / 2)
    what = f"keeping {argument('top_k', k)} for {size:,} nodes, up to {entries:,.0f} pairs,"
    require_memory(bytes_each * entries, what, _ways_out())


def solver_tolerance(ties: Ties, tol: float | None) -> float:
    """The share of a walk's visits that a solver may misplace, for a user's `tol`."""
    if tol is None:
        return TOLERANCE
    return max(min(limit_of(ties, tol), _LOOSEST * tol), TOLERANCE)


def announce(ties: Ties, sources: int) -> None:
    advise_if_long(seconds_to_solve(ties.positive.nnz + ties.negative.nnz, ties.size, sources))


def shared_width(size: int) -> int:
    """A width of blocks that leaves some for every worker, even on a small graph."""
    return min(block_width(size), 32)


def state_rows(
    ties: Ties,
    walk: Walk,
    sources: Ints,
    part: str = "net",
    steps: Horizon = None,
    plan: Plan = _HERE,
) -> Floats:
    """Rows of S."""
    size, rows = ties.size, len(sources)
    working = 16 * size * min(rows, block_width(size))
    require_memory(8 * (rows * size + working), f"a {rows:,} × {size:,} matrix", _ways_out())
    may_be_dense = 4 * rows >= size and fits(8 * _DENSE_COPIES * size**2)
    if plan.executor is None and (may_be_dense or rows <= block_width(size)):
        return state_of(ties, walk, steps, rows, may_be_dense).matrix(sources, part, plan.advance)
    announce(ties, rows)
    matrix, prepare = np.empty((rows, size)), partial(state_of, ties, walk, steps, rows)
    if plan.executor is not None:
        require_memory(16 * rows * size, f"gathering a {rows:,} × {size:,} matrix", _ways_out())
    job = Job(
        prepare, partial(_rows_from, sources, part, matrix if plan.executor is None else None)
    )
    for found in plan.run(job, blocks(np.arange(rows), shared_width(size)), size):
        for places, block in found:
            matrix[places] = block
    return matrix


def _rows_from(
    sources: Ints, part: str, into: Floats | None, state: State, share: list[Ints], advance: Advance
) -> list[tuple[Ints, Floats]]:
    """Threads write `into` the matrix; workers, which do not share it, send their rows back."""
    found = []
    for places in share:
        rows = state.rows(sources[places], part)
        if into is None:
            found.append((places, rows))
        else:
            into[places] = rows
        advance(len(places))
    return found


def kernel_ties(ties: Ties, walk: Walk, advance: Advance = silent) -> Ties:
    """S + Sᵀ without its diagonal, as the ties of an undirected graph."""
    require_memory(
        80.0 * ties.size**2,
        f"clustering the whole kernel of {ties.size:,} nodes",
        f"Use {argument('method', 'auto')}, or {argument('walk', None)} to cluster the ties.",
    )
    warn_of_traps(ties, walk)
    kernel = state_rows(ties, walk, np.arange(ties.size), plan=Plan(advance=advance))
    kernel = kernel + kernel.T
    np.fill_diagonal(kernel, 0)
    positive, negative = (sparse.csr_array(np.maximum(side * kernel, 0)) for side in (1, -1))
    return Ties(positive, negative, False)


def pair_similarities(ties: Ties, walk: Walk, tails: Ints, heads: Ints, plan: Plan) -> Floats:
    """The weights that the similarity graph has for some pairs, without an N × N result."""
    size, values = ties.size, np.zeros(len(tails))
    if not len(tails):
        return values
    if not ties.directed:  # either end's row will do, so the busier end serves most pairs at once
        swap = ties.neighbours[tails] < ties.neighbours[heads]
        tails, heads = np.where(swap, heads, tails), np.where(swap, tails, heads)
    order, sources = np.argsort(tails, kind="stable"), np.unique(tails)
    dense = size <= _DENSE_PAYS and plan.executor is None and fits(8 * _DENSE_COPIES * size**2)
    prepare = partial(LongRun, ties, walk, size, dense, solver_tolerance(ties, plan.tol))
    state = prepare() if plan.tol and not dense else None
    asked = Pairs(tails[order], heads[order], values)
    plan.advance(size - len(sources))
    if state and plan.tol and push_pays(ties, walk, state, plan.tol, size):
        short = state.lengths <= LONGEST
        push = Push(Subject(ties, walk, plan.tol, "rows" if ties.directed else "both"), state)
        near, fineness = short[asked.rows], _FOR_TIES * plan.tol
        _, values[order[near]] = push.run(
            sources[short[sources]], fineness, 0, asked.take(near), plan
        )
        order, asked, sources = order[~near], asked.take(~near), sources[~short[sources]]
    if not dense:
        announce(ties, len(sources))
    job = Job(prepare, partial(_pairs_from, asked, ties.directed), state)
    for found in plan.run(job, blocks(sources, shared_width(size)), size) if len(sources) else ():
        for places, entries in found:
            values[order[places]] = entries
    return values


def _pairs_from(
    asked: Pairs, directed: bool, state: State, share: list[Ints], advance: Advance
) -> list[tuple[slice, Floats]]:
    found = []
    for block in share:
        places = asked.places_of(block)
        rows = state.rows(block) if directed else state.mutual_rows(block)
        tails, heads, _ = asked.take(places)
        found.append((places, rows[np.searchsorted(block, tails), heads]))
        advance(len(block))
    return found


def component_states(
    ties: Ties, walk: Walk, steps: Horizon, plan: Plan = _HERE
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
        yield nodes, state_rows(part, walk, np.arange(len(nodes)), "net", steps, plan)


def all_pairs(ties: Ties, walk: Walk, steps: Horizon, plan: Plan) -> tuple[Pairs, Floats]:
    """The pairs of the similarity graph, and its diagonal."""
    states = component_states(ties, walk, steps, plan)
    kernels = ((nodes, S if ties.directed else S + S.T) for nodes, S in states)
    return nonzero_pairs(kernels, ties.size, ties.directed)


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
