"""Each node's closest allies and worst enemies, without an N × N array.

Without a tolerance every row of S is solved exactly. With one there are two ways. Pushing
walkers near each node takes time in proportion to the graph, but sees only what is near, and on
a mostly friendly network with hubs a node's worst enemies are often far away. Solving every row
roughly sees everything, and takes time in proportion to the square. A trial on a sample of the
nodes decides between them, and the same sample measures the result.
"""

from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from nx_signed._core.progress import Advance
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import Job, Plan
from nx_signed.walks._horizon import Horizon
from nx_signed.walks._rules import Walk
from nx_signed.walks._similarity.kernels import announce, shared_width, solver_tolerance
from nx_signed.walks._similarity.pairs import (
    Pairs,
    Strongest,
    StrongestInColumns,
    strongest_in_rows,
)
from nx_signed.walks._similarity.push import Push, limit_of, push_width
from nx_signed.walks._similarity.recall import SAMPLE, Recall, recall_of, sample_of
from nx_signed.walks._state import LongRun, State, blocks
from nx_signed.walks._stepping import state_of

_SMALL = 1000  # nodes, up to which exact is as quick as anything
_PUSH_PAYS = 15_000  # nodes, below which rough solves take only seconds
_LONGEST = 1000.0  # steps; a longer walk is not local
_GOOD_TRIAL = 0.93  # recall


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
    whole = wanted.sources is None
    sources = np.arange(ties.size) if wanted.sources is None else np.unique(wanted.sources)
    if not len(sources):
        return Found(Pairs.joined([]), np.empty(0), None)
    if plan.tol is None or ties.size <= _SMALL or len(sources) <= 2 * SAMPLE:
        return _solved(ties, walk, wanted, sources, replace(plan, tol=None))

    state, sample = LongRun(ties, walk, len(sources)), sample_of(sources)
    kind, parts = _Rows.for_(ties, wanted), blocks(sample, shared_width(ties.size))
    exact = [row for block in parts for row in kind.of(state, block)[0]]
    found = (
        _pushed(ties, walk, wanted, state, plan, sample, exact)
        if whole and not wanted.relative
        else None
    )
    found = found or _solved(ties, walk, wanted, sources, plan, state)
    recall = recall_of(found.pairs.distinct(True), sample, exact, wanted.k)
    recall.warn_if_low(plan.tol)
    return found._replace(recall=recall)


def _solved(
    ties: Ties, walk: Walk, wanted: Wanted, sources: Ints, plan: Plan, ready: LongRun | None = None
) -> Found:
    announce(ties, len(sources))
    tolerance, columns_too = (
        solver_tolerance(ties, plan.tol),
        wanted.sources is None and ties.directed,
    )
    job = Job(
        partial(state_of, ties, walk, wanted.steps, len(sources), tolerance=tolerance),
        partial(_lists, _Rows.for_(ties, wanted), wanted.k, columns_too),
        ready and ready.loosened(tolerance),
    )
    with closing(plan.run(job, blocks(sources, shared_width(ties.size)), ties.size)) as shares:
        return Found(*Strongest.merged(shares, ties.size, wanted.k, ties.directed), None)


def _pushed(
    ties: Ties,
    walk: Walk,
    wanted: Wanted,
    state: LongRun,
    plan: Plan,
    sample: Ints,
    exact: list[Floats],
) -> Found | None:
    """The result of pushing, if that pays and passes its trial."""
    limit, k = limit_of(ties, plan.tol), wanted.k
    if ties.size < _PUSH_PAYS or limit * ties.size < 2:
        return None
    component = ties.components()
    local = np.bincount(component, state.lengths > _LONGEST)[component] == 0
    if local.mean() < 0.5 or not local[sample].any():
        return None
    nodes, others = np.flatnonzero(local), np.flatnonzero(~local)
    prepare = partial(
        Push, ties.among(nodes) if len(others) else ties, walk, state.lengths[nodes], limit
    )
    push, tried = prepare(), sample[local[sample]]
    trial = push.trial(np.searchsorted(nodes, tried)).renumbered(nodes)
    if min(recall_of(trial, tried, list(compress(exact, local[sample])), k)) < _GOOD_TRIAL:
        return None

    job = Job(prepare, partial(Push.strongest, k=k), push)
    parts = blocks(np.arange(len(nodes)), push_width(len(nodes), limit))
    diagonal = np.zeros(ties.size)
    with closing(plan.run(job, parts, ties.size)) as shares:
        pairs, diagonal[nodes] = Strongest.merged(shares, len(nodes), k, ties.directed)
    kept = [(pairs.transposed() if ties.directed else pairs).renumbered(nodes)]
    if len(others):  # components in which some walk is too long
        rest = _solved(ties.among(others), walk, wanted, np.arange(len(others)), plan)
        kept, diagonal[others] = [*kept, rest.pairs.renumbered(others)], rest.diagonal
    return Found(Pairs.joined(kept), diagonal, None)


class _Rows(NamedTuple):
    part: str
    mutual: bool
    divisor: Floats | None

    @staticmethod
    def for_(ties: Ties, wanted: Wanted) -> "_Rows":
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
