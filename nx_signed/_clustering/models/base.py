"""What every model of factions can do."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.optimiser.search import maximise
from nx_signed._clustering.partitions import by_size
from nx_signed._embedding.spectrum import kernel_operator
from nx_signed._graph.ties import Ties
from nx_signed._linalg.sparse_ops import membership
from nx_signed._runtime.progress import Advance
from nx_signed._types import Floats, Ints
from nx_signed._walks.models import Walk

# The kernel has N² entries. On real networks past this size, clustering it takes many times as
# long as clustering the ties, and its groups fit the ties worse.
LARGEST_KERNEL = 1000
QUICK = 0.15  # the share of the optimiser's full effort that a first guess gets


@dataclass(frozen=True)
class Problem:
    """A network in which every node has a tie to another, and the means to study it."""

    given: Ties
    walk: Walk | None
    rng: np.random.Generator
    advance: Advance
    null: str = "symmetric"  # the form of modularity that cohesive groups maximise

    @cached_property
    def ties(self) -> Ties:
        """The ties without their direction, and without loops."""
        return self.given.undirected().loopless()

    @cached_property
    def rough_optimum(self) -> Ints:
        """A partition of high signed modularity, found quickly."""
        return by_size(maximise(Modularity.of(self.ties), self.rng, QUICK))

    def closeness_to_seeds(self, pinned: Ints) -> Floats:
        """Each node's mean similarity, by the walk, to the seeds of each label."""
        return kernel_operator(self.ties, self.walk, 1e-6)(seed_shares(pinned))


def seed_shares(pinned: Ints) -> Floats:
    """A column for each label, which shares a total of 1 among the seeds that have it."""
    seeded = membership(pinned, pinned.max() + 1).toarray().T
    return seeded / seeded.sum(axis=0)


class Model(ABC):
    """A model gives each node a group, or returns None if the network shows no sign of it."""

    name: str  # as the argument ``model=`` takes it
    title: str

    def __init__(self, problem: Problem) -> None:
        self._problem, self._ties, self._rng = problem, problem.ties, problem.rng

    @abstractmethod
    def unaided(self) -> Ints | None:
        """As many groups as the evidence supports."""

    @abstractmethod
    def given_count(self, k: int) -> Ints | None:
        """Exactly k groups."""

    @abstractmethod
    def from_seeds(self, pinned: Ints) -> Ints | None:
        """A label for every node, given those in `pinned` that are 0 or more."""
