"""What the ties of each period say of its nodes' groups."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.timeline._series import Series


class Division(NamedTuple):
    """A part of a strand that seems to be a group of its own, at least for some periods."""

    strand: int
    leaving: Floats  # for each node of the series, the chance that it is in that part
    periods: range  # in which it showed


class Evidence(ABC):
    """A *strand* is a set of nodes that move together. In each period it is a group, or is joined
    with other strands in one, so a split or a merger changes no node's strand.

    `beliefs` have an array for each period, with a row for each of its nodes and a column for each
    strand. `owners` have a row for each period, which gives each strand the first of its group.
    """

    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        self._series, self._periods, self._rng = series, series.periods, rng
        self.kind: str | None = None  # of the groups that the search began with

    @abstractmethod
    def starts(self, k: int | None) -> Iterator[list[Floats]]:
        """First beliefs, at ever coarser scales; none if there are no groups beyond chance."""

    @abstractmethod
    def fits(self, beliefs: list[Floats], owners: Ints) -> list[Floats]:
        """For each period, the log-likelihood of each node in each strand."""

    @abstractmethod
    def apartness(self, beliefs: list[Floats], owners: Ints) -> Floats:
        """For each period and pair of strands, the log-odds that they are two groups."""

    @abstractmethod
    def divisions(self, beliefs: list[Floats], owners: Ints) -> list[Division]:
        """At most one for each strand."""


def joining(owner: Ints) -> Floats:
    """The table that adds the columns of joined strands into the first of them."""
    return np.eye(len(owner))[owner]


def cost_of_change(periods: int, strands: int) -> float:
    """In log-odds. A change must be 20 times as likely as chance at any of its times and places."""
    return float(np.log(20 * periods * strands))


def windows(periods: int) -> Iterator[range]:
    """Runs of periods of several lengths, so that any stretch of time is close to one of them."""
    length = 2
    while length < periods:
        count = -(-2 * (periods - length) // length) + 1
        starts = np.unique(np.linspace(0, periods - length, count).round().astype(int))
        yield from (range(start, start + length) for start in starts.tolist())
        length = length * 3 // 2
    yield range(periods)
