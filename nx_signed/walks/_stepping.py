"""The state of a walk after a number of steps or a length of time, and the choice of a state."""

from functools import cached_property

import numpy as np
from scipy.linalg import expm

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument
from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import unit_columns
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks._long_run import LongRun, State
from nx_signed.walks._rules import PARTS, Horizon, Time, Walk, most_steps, step_chances
from nx_signed.walks._traps import Chain, chains_of

_LONGEST_TIME = 1e7  # past this, rounding in a matrix exponential could exceed 1e-8


class AfterSteps(State):
    """The paper's procedure: step, and return whatever was lost to the source.

    The state at a time is the mean of these, over the number of steps that may have come by then.
    """

    def __init__(self, ties: Ties, walk: Walk, steps: int | Time) -> None:
        self.size = ties.size
        self._steppers = [_Stepper(chain, steps) for chain in chains_of(ties, walk)]

    def rows(self, sources: Ints, part: str = "net") -> Floats:
        rows = np.empty((len(sources), self.size))
        for stepper in self._steppers:
            served = stepper.serves[sources]
            if served.any():
                rows[served] = stepper.rows(sources[served], part)
        return rows

    def mutual_rows(self, sources: Ints) -> Floats:
        return self.rows(sources) + sum(stepper.columns(sources).T for stepper in self._steppers)


class _Stepper:
    """The steps of one chain, for the sources that it serves."""

    def __init__(self, chain: Chain, steps: int | Time) -> None:
        self.serves, step, self._restart = chain
        self._size, self._steps, self._chances = (
            len(self.serves),
            most_steps(steps),
            step_chances(steps),
        )
        self._step = step.toarray() if step.nnz > 0.1 * (2 * self._size) ** 2 else step

    def rows(self, sources: Ints, part: str) -> Floats:
        state = unit_columns(2 * self._size, sources)
        home = sources, np.arange(len(sources))
        mean = self._chances[0] * state
        for chance in self._chances[1:]:
            lost = np.einsum("i,ij->j", self._restart, state)
            state = self._step.T @ state
            state[home] += lost
            if chance:
                mean += chance * state
        return (PARTS[part][0] * mean[: self._size] + PARTS[part][1] * mean[self._size :]).T

    @cached_property
    def _restarts(self) -> Floats:
        """The chance, for every source, that a new walk began each number of steps ago."""
        ending = np.empty((self._steps, self._size))
        chance = self._restart
        for age in range(self._steps):
            ending[age], chance = chance[: self._size], self._step @ chance
        restarts = np.ones((self._steps + 1, self._size))
        for time in range(1, self._steps + 1):
            restarts[time] = np.einsum("ti,ti->i", restarts[:time], ending[:time][::-1])
        began = np.zeros_like(restarts)
        for last in np.flatnonzero(self._chances > 1e-18):
            began[: last + 1] += self._chances[last] * restarts[last::-1]
        return began * self.serves

    def columns(self, targets: Ints) -> Floats:
        """Columns of S, with 0 in the rows of the sources that another chain serves."""
        units = unit_columns(self._size, targets)
        arriving, columns = np.vstack([units, -units]), np.zeros_like(units)
        for began in self._restarts:
            columns += began[:, None] * arriving[: self._size]
            arriving = self._step @ arriving
        return columns


class AfterLongTime(State):
    """The matrix exponential of each source's chain, for a small graph and too many steps."""

    def __init__(self, ties: Ties, walk: Walk, time: Time) -> None:
        self.size, self._time, self._chains = ties.size, time.length, chains_of(ties, walk)

    def rows(self, sources: Ints, part: str = "net") -> Floats:
        states = np.empty((len(sources), 2, self.size))
        for state, source in zip(states, sources):
            chain = next(chain for chain in self._chains if chain.serves[source])
            rates = chain.step.toarray() - np.eye(2 * self.size)
            rates[:, source] += chain.restart
            found = expm(self._time * rates)[source]
            state[:] = (found / found.sum()).reshape(2, -1)
        return np.einsum("s,isj->ij", PARTS[part], states)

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
