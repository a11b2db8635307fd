"""The walks from a network's hubs and to them, solved once so that no push need go past a hub."""

import math
from functools import cached_property

import numpy as np

from nx_signed._core.memory import fits
from nx_signed._core.progress import doing
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import on_threads
from nx_signed._linalg.system import TOLERANCE
from nx_signed.walks._state import LongRun, blocks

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
