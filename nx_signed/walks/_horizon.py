"""How long a walk is followed: for ever, for a number of steps, or for a length of time."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.special import gammaln, xlogy

from nx_signed._core.arguments import InputError, count, number
from nx_signed._core.messages import argument
from nx_signed._core.types import Floats


@dataclass(frozen=True)
class Time:
    """Steps come at random, at rate 1, so their number by this time has a Poisson distribution."""

    length: float


Horizon: TypeAlias = int | Time | None


def horizon_of(steps: int | None, time: float | None) -> Horizon:
    if steps is not None and time is not None:
        raise InputError(f"pass only one of {argument('steps')} and {argument('time')}")
    if time is not None:
        return Time(number("time", time, 0, math.inf, ends="[)"))
    return None if steps is None else count("steps", steps, 0)


def most_steps(horizon: int | Time) -> int:
    """The number of steps that is exceeded with a chance under 1e-14."""
    if not isinstance(horizon, Time):
        return horizon
    return math.ceil(horizon.length + 8 * math.sqrt(horizon.length) + 15) if horizon.length else 0


def step_chances(horizon: int | Time) -> Floats:
    """The chance of each number of steps, from 0 up."""
    steps = np.arange(most_steps(horizon) + 1)
    if not isinstance(horizon, Time):
        return 1.0 * (steps == horizon)
    chances = np.exp(xlogy(steps, horizon.length) - horizon.length - gammaln(steps + 1))
    return chances / chances.sum()
