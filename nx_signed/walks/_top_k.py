"""Each node's closest allies and worst enemies, without an N × N array.

Without a tolerance every row of S is solved exactly. With one, a small network has every row solved
roughly, which takes time in proportion to the square of its size. A large one has walkers pushed
near each node, which takes time in proportion to its size. A trial on a sample of the nodes decides
how finely, or that pushing sees too little, and the same sample measures the result.
"""

from __future__ import annotations

from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument, percent, warn
from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance, doing
from nx_signed._core.sparse_ops import unit_columns
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import Job, Plan, on_threads
from nx_signed._linalg.krylov import seconds_to_solve
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks._kernels import announce, shared_width, solver_tolerance
from nx_signed.walks._long_run import LongRun, State, blocks
from nx_signed.walks._pairs import (
    Pairs,
    Strongest,
    StrongestInColumns,
    strongest_in_rows,
)
from nx_signed.walks._push import LONGEST, Push, Side, Subject, push_pays
from nx_signed.walks._rules import Horizon, Walk
from nx_signed.walks._stepping import state_of

_SMALL = 1000  # nodes, up to which exact is as quick as anything
# The amounts that may stay unpushed for each tie, as shares of `tol`. Each takes about a third more
# work than the one before.
_FINENESS = 2.0 ** -np.arange(1, 14, 0.5)
_GOOD_TRIAL = 0.98  # a recall on the sample, from which that of all the nodes is 0.97 or more
# The states that a push may touch on average. Past a share of the nodes, solving costs no more.
_MAX_REACH, _MAX_REACH_SHARE = 20_000, 0.5
# Seconds of exact solves in NumPy; past that a poor trial only earns a warning.
_MAX_EXACT_SECONDS = 1800.0
_SAME_RECALL = 0.01  # a gain that the sample can hardly tell from chance


class Wanted(NamedTuple):
    """Which lists to make."""

    k: int
    steps: Horizon = None
    part: str = "net"
    sources: Ints | None = None  # for rows of S alone; None is for the graph of all nodes
    relative: bool = False  # over the other node's degree


class Found(NamedTuple):
    pairs: Pairs  # in the lists of their rows, or for arcs in those of their columns
    diagonal: Floats
    recall: Recall | None  # of an approximation


def strongest(ties: Ties, walk: Walk, wanted: Wanted, plan: Plan) -> Found:
    """For a graph, the lists are from S + Sᵀ, or if it is directed from S and from Sᵀ."""
    sources = np.arange(ties.size) if wanted.sources is None else np.unique(wanted.sources)
    if not len(sources):
        return Found(Pairs.joined([]), np.empty(0), None)
    if plan.tol is None or ties.size <= _SMALL or len(sources) <= 2 * SAMPLE:
        return _solved(ties, walk, wanted, sources, replace(plan, tol=None))

    state, sample = LongRun(ties, walk, len(sources)), sample_of(sources, ties.size)
    kind, parts = _Rows.for_(ties, wanted), blocks(sample, shared_width(ties.size))

    def true_lists(block: Ints) -> list[TrueList]:
        return [TrueList.of(row, wanted.k) for row in kind.of(state, block)[0]]

    with doing("solving a sample exactly", len(parts)) as advance:
        exact = list(chain.from_iterable(on_threads(true_lists, parts, ties.size, advance)))
    found = None
    if wanted.part == "net" and push_pays(ties, walk, state, plan.tol, len(sources)):
        found = _pushed(ties, walk, wanted, sources, state, plan, sample, exact)
    found = found or _solved(ties, walk, wanted, sources, plan, state)
    recall = recall_of(found.pairs.distinct(True), sample, exact, wanted.k)
    recall.warn_if_low(plan.tol)
    return found._replace(recall=recall)


def _solved(
    ties: Ties, walk: Walk, wanted: Wanted, sources: Ints, plan: Plan, ready: LongRun | None = None
) -> Found:
    announce(ties, len(sources))
    tolerance = solver_tolerance(ties, plan.tol)
    columns_too = wanted.sources is None and ties.directed
    job = Job(
        partial(state_of, ties, walk, wanted.steps, len(sources), tolerance=tolerance),
        partial(_lists, _Rows.for_(ties, wanted), wanted.k, columns_too),
        ready and ready.loosened(tolerance),
    )
    with closing(plan.run(job, blocks(sources, shared_width(ties.size)), ties.size)) as shares:
        return Found(*Strongest.merged(shares, ties.size, wanted.k), None)


def _pushed(
    ties: Ties,
    walk: Walk,
    wanted: Wanted,
    sources: Ints,
    state: LongRun,
    plan: Plan,
    sample: Ints,
    exact: list[TrueList],
) -> Found | None:
    """The result of pushing, if that passes its trial. Long walks are solved all the same."""
    assert plan.tol is not None
    short, k = state.lengths <= LONGEST, wanted.k
    side: Side = "both" if _Rows.for_(ties, wanted).mutual else "rows"
    push = Push(Subject(ties, walk, plan.tol, side, wanted.relative), state)
    tried, nothing = sample[short[sample]], Pairs.joined([])
    fineness, recall = _trial(push, plan.tol, tried, list(compress(exact, short[sample])), k)
    solving = seconds_to_solve(ties.neighbours.sum(), ties.size, len(sources))
    if recall < _GOOD_TRIAL and solving < _MAX_EXACT_SECONDS:
        return None

    columns_too = wanted.sources is None and ties.directed
    each_way = replace(plan, advance=lambda done: plan.advance(done // (1 + columns_too)))
    near, rest = sources[short[sources]], sources[~short[sources]]
    diagonal, solved = np.zeros(ties.size), nothing
    pairs, diagonal[near] = push.run(near, fineness, k, Pairs(near, near, diagonal[near]), each_way)
    diagonal *= ties.prominence if wanted.relative else 1
    if len(rest):
        solved, diagonal[rest], _ = _solved(ties, walk, wanted, rest, each_way, state)
        solved = solved.distinct(True)
    kept = [pairs, solved.strongest(k)]
    if columns_too:
        push = Push(Subject(ties, walk, plan.tol, "columns"), state, push.hubs)
        (positive, negative), _ = state.between_copies(
            unit_columns(ties.size, sample), False, TOLERANCE
        )
        columns = (positive - negative) * (short / state.lengths)[:, None]
        columns[sample, np.arange(len(sample))] = 0
        fineness, _ = _trial(push, plan.tol, sample, [TrueList.of(own, k) for own in columns.T], k)
        into = push.run(sources, fineness, k, nothing, each_way)[0]
        into.values[:] /= ties.prominence[into.rows] if wanted.relative else 1
        kept.append(Pairs.joined([into, solved.transposed()]).strongest(k).transposed())
    return Found(Pairs.joined(kept), diagonal[sources], None)


@doing("trying pushes on a sample")
def _trial(
    push: Push, tol: float, sample: Ints, exact: list[TrueList], k: int
) -> tuple[float, float]:
    """The coarsest push that does well on the sample, or about as well as any, and its recall."""
    recalls, most = {}, min(_MAX_REACH, _MAX_REACH_SHARE * push.size)
    for fineness in (_FINENESS * tol).tolist():
        lists, results = push.around(sample, fineness, k, Pairs.joined([]))
        recalls[fineness] = min(recall_of(lists, sample, exact, k))
        if recalls[fineness] >= _GOOD_TRIAL:
            return fineness, recalls[fineness]
        if results.reach.mean() > most:
            break
    enough = max(recalls.values()) - _SAME_RECALL
    return next(trial for trial in recalls.items() if trial[1] >= enough)


class _Rows(NamedTuple):
    part: str
    mutual: bool
    divisor: Floats | None

    @staticmethod
    def for_(ties: Ties, wanted: Wanted) -> _Rows:
        return _Rows(
            wanted.part,
            wanted.sources is None and not ties.directed,
            ties.prominence if wanted.relative else None,
        )

    def of(self, state: State, block: Ints) -> tuple[Floats, Floats]:
        """The rows with 0 for each source itself, and what stood there."""
        rows = state.mutual_rows(block) if self.mutual else state.rows(block, self.part)
        own = np.arange(len(block)), block
        diagonal, rows[own] = rows[own], 0
        return rows if self.divisor is None else rows / self.divisor, diagonal


def _lists(
    kind: _Rows, k: int, columns_too: bool, state: State, share: list[Ints], advance: Advance
) -> Strongest:
    out, into, diagonal = [], StrongestInColumns(state.size, k), []
    for block in share:
        rows, own = kind.of(state, block)
        diagonal.append(Pairs(block, block, own))
        out.append(strongest_in_rows(rows, block, k))
        if columns_too:
            into.add_block(rows, block)
        advance(len(block))
    return Strongest(Pairs.joined(out), into.result(), Pairs.joined(diagonal))


SAMPLE = 64  # nodes at least; with ten allies each, a recall of 0.9 is known to about 0.02
_MAX_SAMPLE, _SAMPLED_ENTRIES = 256, 4_000_000  # a smaller network can afford more
_LOW = 0.9
_TIE = 1e-7  # relative: values this close are tied, since the exact ones are no closer
_NOISE = 1e-12  # an exact similarity below this is rounding, and no tie at all


class Recall(NamedTuple):
    """The share of the sampled nodes' true k closest allies, and worst enemies, that were found."""

    allies: float
    enemies: float

    def warn_if_low(self, tol: float) -> None:
        if min(self) < _LOW:
            warn(
                f"on a sample of nodes, {argument('tol', tol)} found only {percent(self.allies)} "
                f"of the closest allies and {percent(self.enemies)} of the worst enemies: lower it "
                "tenfold, or leave it out"
            )


def sample_of(sources: Ints, size: int) -> Ints:
    distinct = np.unique(sources)
    count = max(min(_SAMPLED_ENTRIES // size, _MAX_SAMPLE, len(distinct) // 8), SAMPLE)
    return np.sort(np.random.default_rng(0).permutation(distinct)[:count])


class TrueList(NamedTuple):
    """For a node's allies and for its enemies: how many it has, up to k, and who counts as one."""

    counts: list[int]
    nodes: list[Ints]  # more than the count, if some are tied for the last place

    @staticmethod
    def of(row: Floats, k: int) -> TrueList:
        """The row is exact, with 0 at the node itself."""
        found = TrueList([], [])
        for sizes in (row, -row):
            best = np.partition(sizes, -min(k, len(row)))[-k:]
            best = best[best > _NOISE]
            found.counts.append(len(best))
            found.nodes.append(np.flatnonzero(sizes >= best.min(initial=np.inf) * (1 - _TIE)))
        return found


def recall_of(found: Pairs, sample: Ints, exact: list[TrueList], k: int) -> Recall:
    found = found.take(np.isin(found.rows, sample)).strongest(k)
    hits, wanted = np.zeros((2, 2))
    for node, true in zip(sample, exact):
        own = found.take(found.rows == node)
        for side, count in enumerate(true.counts):
            named = own.columns[own.values < 0 if side else own.values > 0]
            hits[side] += min(np.isin(named, true.nodes[side]).sum(), count)
            wanted[side] += count
    return Recall(*np.where(wanted > 0, hits / np.maximum(wanted, 1), 1).tolist())
