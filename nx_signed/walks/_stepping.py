"""The state of a walk after a number of steps or a length of time, and the choice of a state."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import expm

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument
from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import from_entries, row_of_entry, unit_columns
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks._long_run import LongRun, State
from nx_signed.walks._rules import (
    PARTS,
    Horizon,
    Time,
    Walk,
    most_steps,
    restart_chance,
    step_chances,
    step_matrix,
)
from nx_signed.walks._traps import dead_ends, without_moves_from

_LONGEST_TIME = 1e7  # past this, rounding in a matrix exponential could exceed 1e-8


class _Followed(State):
    """A chain that is followed for a while, under the walk's rule for traps.

    A walker who comes to a dead end restarts, but one who started in that trap stays. So the states
    that are dead ends have a second copy, at the end of the chain, for the walkers who start there.
    """

    def __init__(self, ties: Ties, walk: Walk) -> None:
        step, restart = step_matrix(ties, walk), restart_chance(ties, walk)
        ends, states = dead_ends(ties, walk), np.arange(2 * ties.size)
        parts = [without_moves_from(step, ends), step[ends][:, ends]]
        self.size, self._step = ties.size, sparse.csr_array(sparse.block_diag(parts))
        self._restart = np.r_[np.where(ends, 1.0, restart), restart[ends]]
        self._entry = np.where(ends, len(states) + np.cumsum(ends) - 1, states)
        self._original = np.r_[states, states[ends]]

    def _nodes(self, part: str) -> Sparse:
        """What each state counts for at each node."""
        size, states = self.size, np.arange(len(self._original))
        worth = np.array(PARTS[part])[self._original // size]
        return from_entries(worth, states, self._original % size, (len(states), size))


class AfterSteps(_Followed):
    """The paper's procedure: step, and return whatever was lost to the start.

    The state at a time is the mean of these, over the number of steps that may have come by then.
    """

    def __init__(self, ties: Ties, walk: Walk, steps: int | Time) -> None:
        super().__init__(ties, walk)
        self._steps, self._chances = most_steps(steps), step_chances(steps)
        if self._step.nnz > 0.1 * len(self._restart) ** 2:
            self._step = self._step.toarray()

    def from_starts(self, starts: Sparse, part: str = "net") -> Floats:
        homes, walks = self._entry[starts.indices], row_of_entry(starts)
        state = np.zeros((len(self._restart), starts.shape[0]))
        state[homes, walks] = starts.data
        mean = self._chances[0] * state
        for chance in self._chances[1:]:
            lost = np.einsum("i,ij->j", self._restart, state)
            state = self._step.T @ state
            state[homes, walks] += starts.data * lost[walks]
            if chance:
                mean += chance * state
        return (self._nodes(part).T @ mean).T

    def mutual_rows(self, sources: Ints) -> Floats:
        arriving = self._nodes("net") @ unit_columns(self.size, sources)
        both = self.rows(sources)
        for began in self._restarts:
            both += began * arriving[self._entry[: self.size]].T
            arriving = self._step @ arriving
        return both

    @cached_property
    def _restarts(self) -> Floats:
        """The chance, for every source, that a new walk began each number of steps ago."""
        ending = np.empty((self._steps, self.size))
        chance = self._restart
        for age in range(self._steps):
            ending[age], chance = chance[self._entry[: self.size]], self._step @ chance
        restarts = np.ones((self._steps + 1, self.size))
        for time in range(1, self._steps + 1):
            restarts[time] = np.einsum("ti,ti->i", restarts[:time], ending[:time][::-1])
        began = np.zeros_like(restarts)
        for last in np.flatnonzero(self._chances > 1e-18):
            began[: last + 1] += self._chances[last] * restarts[last::-1]
        return began


class AfterLongTime(_Followed):
    """The matrix exponential of each walk's chain, for a small graph and too many steps."""

    def __init__(self, ties: Ties, walk: Walk, time: Time) -> None:
        super().__init__(ties, walk)
        self._time = time.length

    def from_starts(self, starts: Sparse, part: str = "net") -> Floats:
        states = np.zeros((starts.shape[0], len(self._restart)))
        states[row_of_entry(starts), self._entry[starts.indices]] = starts.data
        for state in states:
            rates = self._step.toarray() + np.outer(self._restart, state) - np.eye(len(state))
            found = state @ expm(self._time * rates)
            state[:] = found / found.sum()
        return states @ self._nodes(part)

    @cached_property
    def _whole(self) -> Floats:
        return self.rows(np.arange(self.size))

    def mutual_rows(self, sources: Ints) -> Floats:
        return self._whole[sources] + self._whole.T[sources]


def state_of(
    ties: Ties,
    walk: Walk,
    steps: Horizon,
    sources: int,
    may_be_dense: bool = False,
    tolerance: float = TOLERANCE,
) -> State:
    """The state, prepared for that many sources."""
    if steps is None:
        return LongRun(ties, walk, sources, may_be_dense, tolerance)
    if isinstance(steps, Time):
        if steps.length > _LONGEST_TIME:
            raise InputError(
                f"{argument('time')} may be at most {_LONGEST_TIME:,.0f}: leave it out for the "
                "long run"
            )
        if steps.length > max(1000, ties.size**2):
            return AfterLongTime(ties, walk, steps)
    return AfterSteps(ties, walk, steps)
