"""Approximate similarities, from work near each node, with a bound on the error.

A source's walkers are *pushed* along the ties, and an amount is passed on only while it exceeds a
limit. That stays local until it meets a hub, which would flood the graph. So a push stops at the
hubs, whose own walks are solved once, and adds each hub's walk times the amount that arrived.

The nodes that look strongest then get their whole value, which also counts what the amounts left
at them and at their neighbours are sure to bring, on arriving and on coming straight back.

Pushing forward gives a row of S. Each state keeps at most the limit times its capacity, and the
limit is set so that all of this together could not change an ordinary node's entry by more than the
allowed error. A busy node could miss more, so the amounts that were really left are weighed against
their risk to it, and the limit is halved until that is small enough. The entries at the hubs
themselves are read from the hubs' walks.

Pushing backward gives a column of S, and there what is left behind is worth at most the limit
itself. On an undirected graph, detailed balance turns a row of the weak or the strong walk into its
column, and saves the second push: the entry at a node is multiplied by the source's *mass*, which
is its degree times its walk's length, over that node's.
"""

from __future__ import annotations

import math
from contextlib import closing
from dataclasses import replace
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from nx_signed._core.compiling import advise_if_long, compiled
from nx_signed._core.memory import fits
from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance, doing
from nx_signed._core.sparse_ops import diagonal_array, from_entries, scaled
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._core.workers import Job, Plan, on_threads
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks import _push_passes as push_passes
from nx_signed.walks._long_run import LongRun, blocks
from nx_signed.walks._pairs import Pairs
from nx_signed.walks._push_passes import Chain, HubRows, Results, Rows, Sources
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import steps_from

Side = Literal["rows", "columns", "both"]  # of S; "both" is S + Sᵀ

LONGEST = 1000.0  # steps; a longer walk is not local
_PUSH_PAYS = 10_000  # nodes, below which rough solves take only seconds
_LOCAL = 2  # the allowed error over an even share of a walk; below it a push covers the graph
_SECONDS_PER_SOURCE = 0.002  # in NumPy
# The allowed error is shared out among what stays unpushed, the hubs' solves, and their entries
# that are never looked at.
_FOR_PUSHING, _FOR_SOLVING, _FOR_UNSEEN = 0.7, 0.1, 0.2
_MOST_RETURNING = 0.9  # counting fewer returns than there are is safe, and keeps their sum finite
_LEADING = 400  # entries of each hub state that can bring a node into a list


def limit_of(ties: Ties, tol: float | None) -> float:
    """The error allowed in S. Scaling by the mean degree makes the work depend on `tol` alone."""
    return 0.0 if tol is None else tol * max(ties.mixed(1, 1).nnz / max(ties.size, 1), 1)


def push_pays(ties: Ties, walk: Walk, state: LongRun, tol: float, sources: int) -> bool:
    """Whether pushing is quicker than rough solves, and most walks are short enough for it."""
    large = min(ties.size, 4 * sources) >= _PUSH_PAYS
    if (
        not large
        or limit_of(ties, tol) * ties.size < _LOCAL
        or np.mean(state.lengths <= LONGEST) < 0.5
    ):
        return False
    # A backward push would follow the long walks too.
    return _reciprocal(ties, walk) or state.lengths_to_traps.max() < 10 * LONGEST


def _reciprocal(ties: Ties, walk: Walk) -> bool:
    return walk._reciprocal() and not ties.directed


class Subject(NamedTuple):
    """All that a worker needs to make a `Push` of its own."""

    ties: Ties
    walk: Walk
    tol: float
    side: Side
    relative: bool = False  # whether each value is divided by its node's degree

    def hubs(self, state: LongRun) -> Hubs:
        tolerance = _FOR_SOLVING * limit_of(self.ties, self.tol) / 2
        return Hubs(self.ties, state, tolerance, 1 if _reciprocal(self.ties, self.walk) else 2)


class Push:
    """One side of S, for the sources whose walks are short."""

    @doing("preparing the pushes")
    def __init__(
        self, subject: Subject, state: LongRun | None = None, hubs: Hubs | None = None
    ) -> None:
        ties, walk, side = subject.ties, subject.walk, subject.side
        state = state or LongRun(ties, walk, ties.size)
        self._subject = subject
        self._lengths = state.lengths
        self.hubs = hubs or subject.hubs(state)
        self.size, self._error = ties.size, limit_of(ties, subject.tol)
        self._mirrored = side == "both" and _reciprocal(ties, walk)
        self._forward = side != "columns"
        self._backward = side != "rows" and not self._mirrored
        self._is_hub = np.isin(np.arange(ties.size), self.hubs.nodes)
        # A column leaves out the long walks, whose rows are solved. A sum of both needs them.
        self._share = np.where((self._lengths <= LONGEST) | (side == "both"), 1 / self._lengths, 0)

        mass = ties.rescaled().divisor * self._lengths
        mass /= np.median(mass[np.isfinite(mass)])
        self._mass = np.where(np.isfinite(mass), mass, 0) * self._mirrored
        per_mass = self._mirrored / mass
        self._scale = 1 / ties.prominence if subject.relative else np.ones(ties.size)
        missed = np.where(self._is_hub, 0, self.hubs.missed)
        self._missed_per_mass, self._missed_if_busy = (missed * per_mass).max(), missed.max()
        missed[self.hubs.busy] = 0
        self._missed = missed.max()

        own_scale = self._scale * ~self._is_hub  # the values at hubs come from their own walks
        self._chain = self._chain_of(np.column_stack([own_scale, own_scale * per_mass]))
        self._rows = self._hub_rows()
        self._at_hubs(np.arange(0))  # solves now, and not in each thread
        self._passes = compiled(push_passes, _SECONDS_PER_SOURCE * ties.size)

    def _chain_of(self, scale: Floats) -> Chain:
        """The forward and the backward chain, as far as they are needed, side by side."""
        ties, size = self._subject.ties, len(scale)
        # A walk of finite length never enters a trap, or else restarts there.
        step = steps_from(ties.rescaled(), replace(self._subject.walk, traps="restart"), [])
        steps, worths = [], []
        if self._forward:
            capacity = np.tile(self._capacity(np.arange(size)), 2)
            steps.append(scaled(sparse.csr_array(step), capacity, 1 / capacity))
            worth = np.column_stack([np.repeat([1, -1], size), *np.hstack(list(self.hubs.risk))])
            worths.append(worth * (capacity * np.tile(~self._is_hub, 2))[:, None])
        if self._backward:
            steps.append(step.T)
            worths.append(np.zeros((2 * size, 3)))
            worths[-1][:size, 0] = self._share
        order = np.arange(2 * len(steps) * size).reshape(-1, size).T.ravel()  # by node, then copy
        links = sparse.csr_array(sparse.block_diag(steps, format="csr"))[order][:, order]
        worth = np.vstack(worths)[order].astype(np.float32)
        states = np.arange(len(order))
        # Whoever reaches a node may step to a neighbour and straight back, again and again.
        returning = np.tile(_chances_of_return(step), len(steps))[order]
        sure = worth[:, 0] / (1 - returning.clip(max=_MOST_RETURNING))
        own = from_entries(sure, states, states // (2 * len(steps)), (len(order), size))
        waiting = diagonal_array(1.0 * ~self._is_hub[order % size]) @ (own + links @ own)
        waiting.eliminate_zeros()
        return Chain(_as_rows(links), _as_rows(waiting.T.tocsr()), worth, scale.astype(np.float32))

    def _capacity(self, nodes: Ints) -> Floats:
        return np.where(self._is_hub[nodes], 1, self.hubs.capacity[nodes])

    def _hub_rows(self) -> HubRows:
        hubs = self.hubs
        tables = [hubs.onward] if self._forward else []
        if self._backward:
            long = (self._share == 0) & np.isfinite(self._lengths)
            tables.append(hubs.inward * ~long[:, None] if long.any() else hubs.inward)
        table = np.hstack(tables) if tables[1:] else tables[0]
        first = (2 * len(tables) * hubs.nodes[:, None] + np.arange(2)).ravel()
        states = np.concatenate([first + 2 * way for way in range(len(tables))])
        scale = self._chain.scale.sum(axis=1)
        leading = _leading_entries(table, scale)
        sums = (
            abs(table[rows]).sum(axis=1) * scale[rows]
            for rows in blocks(np.arange(len(table)), 4096)
        )
        largest_sum = max(float(some.max()) for some in sums) + 1e-30
        return HubRows(
            hubs.nodes.astype(np.int32), states, table, *leading, largest_sum, self._is_hub
        )

    def _at_hubs(self, sources: Ints) -> Floats:
        """Each source's values at the hubs, from the hubs' own walks."""
        hubs, ties = self.hubs, self._subject.ties
        found = np.zeros((len(sources), len(hubs.nodes)))
        if self._subject.side != "rows":
            found += hubs.onward[sources, ::2] * self._share[hubs.nodes]
        if self._forward and _reciprocal(ties, self._subject.walk):
            mass = ties.divisor[sources] * self._lengths[sources]
            found += hubs.onward[sources, ::2] * (ties.divisor[hubs.nodes] / mass[:, None])
        elif self._forward:
            found += hubs.inward[sources, ::2] - hubs.inward[sources, 1::2]
        return found * self._scale[hubs.nodes]

    def _sources(self, nodes: Ints, fineness: float) -> Sources:
        ones, mass, allowed = np.ones(len(nodes)), self._mass[nodes], _FOR_PUSHING * self._error
        amounts, limits = [], []
        safe, risks = np.inf * ones, allowed * ones
        if self._forward:
            share, mirror = 1 / self._lengths[nodes], self._missed_per_mass * mass
            both = allowed * (1 + self._mirrored)  # a row and a column may share their errors
            limit = np.minimum(fineness * share, both / (self._missed + mirror))
            safe, risks = both / (self._missed_if_busy + mirror), both - limit * mirror
            amounts += [share / self._capacity(nodes), 0 * ones]
            limits += [limit, limit]
        if self._backward:
            capacity = self.hubs.capacity
            arriving = capacity.mean() * ones if self._subject.ties.directed else capacity[nodes]
            amounts += [ones, -ones]
            limits += 2 * [np.minimum(fineness * arriving, allowed)]
        at_copies = np.column_stack(amounts), np.column_stack(limits)
        return Sources(nodes.astype(np.int64), *at_copies, safe, risks, mass, self._at_hubs(nodes))

    def around(self, sources: Ints, fineness: float, k: int, asked: Pairs) -> tuple[Pairs, Results]:
        """The k strongest of each sign for each source, and all else, such as the `asked` pairs.

        The sources are in order, and so are the rows of `asked`. `fineness` is the amount that may
        stay at a node for each of its ties, unless the bound on the error asks for less.
        """
        block, sides = self._sources(sources, fineness), 1 + (self._subject.side == "both")
        results = Results(
            nodes=np.zeros((len(sources), 2, k), np.int32),
            sizes=np.zeros((len(sources), 2, k)),
            likely=2 * k + 10,
            unseen=_FOR_UNSEEN * self._error * sides * float(self._scale.max()),
            asked_starts=np.r_[np.searchsorted(asked.rows, sources), len(asked.rows)],
            asked=asked.columns.astype(np.int32),
            answers=np.zeros(len(asked.rows)),
            reach=np.zeros(len(sources), np.int64),
        )
        self._passes.push_each(self._chain, self._rows, block, results)
        to_hub = self._is_hub[asked.columns]
        results.answers[to_hub] = block.at_hubs[
            np.searchsorted(sources, asked.rows[to_hub]),
            np.searchsorted(self.hubs.nodes, asked.columns[to_hub]),
        ]
        row, side, place = np.nonzero(results.sizes)
        values = results.sizes[row, side, place] * (1 - 2 * side)
        lists = Pairs(sources[row].astype(np.int32), results.nodes[row, side, place], values)
        return lists, results

    def run(
        self, sources: Ints, fineness: float, k: int, asked: Pairs, plan: Plan
    ) -> tuple[Pairs, Floats]:
        """The lists and the answers of `around`, shared out as the plan says."""
        advise_if_long(_SECONDS_PER_SOURCE * len(sources))
        size, lists, answers = self.size, [], np.zeros(len(asked.rows))
        job = Job(partial(Push, self._subject), partial(_share_of_work, fineness, k, asked), self)
        # Enough sources in a block to repay its working arrays, and few enough to share out.
        width = int(np.clip(size // 200, 32, 2000))
        with closing(plan.run(job, blocks(sources, width), size)) as shares:
            for _, found, places, values in sorted(part for share in shares for part in share):
                lists.append(found)
                answers[places] = values
        return Pairs.joined(lists), answers


def _share_of_work(
    fineness: float, k: int, asked: Pairs, push: Push, share: list[Ints], advance: Advance
) -> list[tuple[int, Pairs, slice, Floats]]:
    done = []
    for block in share:
        places = asked.places_of(block)
        lists, results = push.around(block, fineness, k, asked.take(places))
        done.append((int(block[0]), lists, places, results.answers))
        advance(len(block))
    return done


def _chances_of_return(step: Sparse) -> Floats:
    """For each state, the chance of being there again after two steps."""
    return step.multiply(step.T) @ np.ones(step.shape[0])


def _as_rows(matrix: Sparse) -> Rows:
    return Rows(
        matrix.indptr.astype(np.uint32),
        matrix.indices.astype(np.uint32),
        matrix.data.astype(np.float32),
    )


def _leading_entries(table: Floats, scale: Floats) -> tuple[Ints, Floats, Floats, Ints]:
    """The four arrays of `HubRows` that say where each column counts most for a typical source."""
    count = min(_LEADING, len(table))

    def largest(values: Floats) -> Ints:
        top = np.sort(np.argpartition(-values, count - 1, axis=1)[:, :count], axis=1)
        ranks = np.argsort(-np.take_along_axis(values, top, 1), axis=1, kind="stable")
        return np.take_along_axis(top, ranks, 1)

    def extremes_of(columns: Ints) -> Ints:
        values = np.ascontiguousarray(table[:, columns[0] : columns[-1] + 1].T) * scale
        return np.stack([largest(values), largest(-values)], axis=2).reshape(len(columns), -1)

    columns = np.arange(table.shape[1])
    found = on_threads(extremes_of, blocks(columns, 16), len(table))
    extremes = np.vstack([np.empty((0, 2 * count), int), *found])
    # The leading entries are among the extremes. A node counts only on the side of its own sign.
    signed = table[extremes, columns[:, None]] * np.tile([1, -1], count)
    places = largest(np.maximum(signed, 0) * scale[extremes])
    places = np.column_stack([places, places[:, -1]])  # the last again, to bound the rest
    nodes, own = np.take_along_axis(extremes, places, 1), np.take_along_axis(signed, places, 1) > 0
    values = table[nodes, columns[:, None]] * own
    return nodes.astype(np.uint32), values, abs(values) * scale[nodes], extremes.astype(np.int32)


_BUSY = 4.0  # times the mean of the visits; a node that gets fewer floods nothing
_MOST_ENTRIES = 4e8  # in all the tables, which then take 1.6 GB
_WIDTH = 16  # columns that are solved together
_GROUPS = 64  # of busy nodes; each then gets under 1% of all visits
_ROUGH = 0.02  # visits; the accuracy of the figures that only bound errors


class Hubs:
    """The most visited nodes. Column 2j of a table is for hub j's positive copy, and 2j + 1 for
    its negative one.

    About the square root of the number of nodes are hubs. More would cost more in their solves and
    in each source's look-ups than they save in pushes. The nodes next in line are merely *busy*.
    """

    def __init__(self, ties: Ties, state: LongRun, tolerance: float, tables: int) -> None:
        self._state, self._tolerance, self._size = state, tolerance, ties.size
        # An amount may stay unpushed in proportion to the work that pushing it would be.
        degree, links = ties.rescaled().divisor, ties.positive.nnz + ties.negative.nnz
        by_degree = (degree * links / degree.sum()).clip(1e-12)
        self.capacity: Floats = ties.neighbours.clip(1.0) if ties.directed else by_degree
        # If every state kept its capacity unpushed, each node would miss this many net visits.
        visits = state.between_copies(self.capacity[:, None], True, _within_rough(ties.size))
        later = np.sum(visits, axis=0).max(axis=0)[:, 0] - self.capacity
        error = np.full(ties.size, _ROUGH)
        if tables == 1:  # by detailed balance, the solve's error at a light node is as light
            error = np.minimum(error, _ROUGH / 10 * self.capacity * state.lengths)
        self.missed: Floats = later.clip(0) + error
        busy = int(np.count_nonzero(self.missed > _BUSY * self.missed.mean()))
        count = min(busy, math.isqrt(ties.size), int(_MOST_ENTRIES / (2 * tables * ties.size)))
        while count and not fits(16.0 * tables * count * ties.size):
            count //= 2
        ranked = np.argsort(-self.missed, kind="stable")
        self.nodes: Ints = np.sort(ranked[:count])
        self.busy: Ints = ranked[count:busy]

    @cached_property
    def onward(self) -> Floats:
        """For each node, its net visits by a walker who sets out from each hub state."""
        return self._table(forward=True)

    @cached_property
    def inward(self) -> Floats:
        """For each node, the share of its walk that is spent at each hub state."""
        return self._table(forward=False)

    @cached_property
    def risk(self) -> Floats:
        """For each copy, sign and node, a bound on the later visits of that sign to one busy node.

        Solving for each busy node would cost too much, so they are dealt into groups, and the
        visits to a node are at most those to its group.
        """
        count = min(_GROUPS, len(self.busy))

        def solve(groups: Ints) -> Floats:
            members = np.zeros((self._size, len(groups)))
            for column, group in enumerate(groups):
                members[self.busy[group::count], column] = 1
            visits = self._state.between_copies(members, False, _within_rough(members[:, 0].sum()))
            (stays, turns), (returns, keeps) = visits
            first, second = ((own - members).max(axis=1) for own in (stays, keeps))
            later = (first, turns.max(axis=1)), (returns.max(axis=1), second)
            return np.array(later) + _ROUGH / 10

        most = on_threads(solve, blocks(np.arange(count), _WIDTH), self._size)
        return np.max([np.zeros((2, 2, self._size)), *most], axis=0)

    def _table(self, forward: bool) -> Floats:
        table = np.empty((self._size, len(self.nodes), 2), np.float32)
        share = 1 / self._state.lengths[:, None]

        def solve(places: Ints) -> None:
            starts = np.zeros((self._size, len(places)))
            starts[self.nodes[places], np.arange(len(places))] = 1
            (stays, turns), (returns, keeps) = self._state.between_copies(
                starts, forward, self._tolerance
            )
            columns = table[:, places[0] : places[-1] + 1]
            for copy, ends in enumerate([(stays, turns), (returns, keeps)] if forward else []):
                np.subtract(*ends, out=columns[:, :, copy])
            for copy, visits in enumerate([] if forward else [stays, turns]):
                np.multiply(visits, share, out=columns[:, :, copy])

        parts = blocks(np.arange(len(self.nodes)), _WIDTH)
        with doing("solving the walks of hubs", len(parts)) as advance:
            on_threads(solve, parts, self._size, advance)
        return table.reshape(self._size, -1)


def _within_rough(walkers: float) -> float:
    """The solver's tolerance for a column of so many walkers."""
    return max(_ROUGH / 10 / walkers, TOLERANCE)
