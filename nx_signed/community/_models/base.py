"""What every model of groups can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints
from nx_signed.community._joining import camps_of, quiet_camps_of
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import by_size, effective_count
from nx_signed.community._search.maximising import Leiden, maximise
from nx_signed.walks._embedding import kernel_operator
from nx_signed.walks._rules import Walk

QUICK = 0.15  # the share of the optimiser's full effort that a first guess gets
_MANY_TIES = 200_000
_MIN_CAMP_MODULARITY = 0.1  # a modularity that chance alliances among real groups stay under


@dataclass
class SharedResults:
    """What has been found of some ties at great cost. The copies of a problem share it."""

    # By resolution, the effective number of groups that a quick search finds.
    counts: dict[float, float] = field(default_factory=dict)
    fits_no_block_model: bool = False


@dataclass(frozen=True)
class Problem:
    """A network in which every node has a tie to another, and the means to study it."""

    given: Ties
    walk: Walk | None
    rng: np.random.Generator
    advance: Advance
    null: str = "symmetric"  # the form of modularity that cohesive groups maximise
    known: SharedResults = field(default_factory=SharedResults)

    @cached_property
    def ties(self) -> Ties:
        """The ties without their direction, and without loops."""
        return self.given.undirected().loopless()

    @cached_property
    def modularity(self) -> Modularity:
        return Modularity.of(self.ties)

    @cached_property
    def first_pass(self) -> Ints:
        """The groups after one pass of the search for the highest modularity."""
        return Leiden(self.modularity, self.rng).improved(np.arange(self.ties.size), passes=1)

    @cached_property
    def is_large(self) -> bool:
        """Whether each search takes seconds. Its starts then agree closely, so fewer are tried."""
        return bool(self.ties.neighbours.sum() > 2 * _MANY_TIES)

    @cached_property
    def rough_optimum(self) -> Ints:
        """The groups after a quick search for the highest modularity, the largest first."""
        labels = by_size(maximise(self.modularity, self.rng, QUICK))
        if self.is_large and self.null == "symmetric":  # which spares one more search
            self.known.counts.setdefault(1.0, effective_count(labels))
        return labels

    def again(self, rng: np.random.Generator) -> "Problem":
        """The same ties, to be judged without a walk."""
        problem = replace(self, walk=None, rng=rng)
        vars(problem)["ties"] = self.ties  # which need not be worked out twice
        return problem

    def closeness_to_seeds(self, pinned: Ints) -> Floats:
        """Each node's mean similarity, by the walk, to the seeds of each label."""
        return kernel_operator(self.ties, self.walk, 1e-6)(seed_shares(pinned))


def seed_shares(pinned: Ints) -> Floats:
    """A column for each label, which shares a total of 1 among the seeds that have it."""
    seeded = membership(pinned, pinned.max() + 1).toarray().T
    return seeded / seeded.sum(axis=0)


class Proposal(NamedTuple):
    """A partition that may become a level."""

    labels: Ints
    sharpness: float  # how well its groups are separated: 0 is not at all, and 1 is the most
    needs_tension: bool = False  # it is a level only if hostility gathers between its groups


class Model(ABC):
    """One way to propose groups. An answer of None means that it sees no sign of its kind."""

    name: str  # as the argument ``model=`` takes it
    title: str

    def __init__(self, problem: Problem) -> None:
        self._problem, self._ties, self._rng = problem, problem.ties, problem.rng

    @abstractmethod
    def sketch(self) -> Ints:
        """A quick guess at the groups, by which the models are compared."""

    @abstractmethod
    def levels(self) -> list[Proposal] | None:
        """Nested partitions, from coarse to fine."""

    @abstractmethod
    def given_count(self, k: int) -> Ints | None:
        """Exactly k groups."""

    @abstractmethod
    def from_seeds(self, pinned: Ints) -> Ints | None:
        """A label for every node, given those in `pinned` that are 0 or more."""

    @abstractmethod
    def confidence(self, labels: Ints) -> Floats | None:
        """For each node, the chance that it belongs where `labels` has it."""

    def _with_camps(self, labels: Ints) -> list[Proposal]:
        """These groups, and before them the camps that allied groups form.

        A camp of nearly everyone, beside a few outcasts, is not a scale of the network. It keeps
        under half of the modularity, and the feuds of the groups show the outcasts better.
        Failing allies, circles that face a common opponent are a camp.
        """
        camps, groups = (
            Proposal(found, self._problem.modularity.value(found))
            for found in (camps_of(self._ties, labels), labels)
        )
        distinct = 0 < camps.labels.max() < labels.max()
        strong = camps.sharpness > max(groups.sharpness / 2, _MIN_CAMP_MODULARITY)
        if distinct and strong:
            return [camps, groups]
        quiet = quiet_camps_of(self._ties, labels)
        value = self._problem.modularity.value(quiet)
        distinct = quiet.max() < labels.max() and value > _MIN_CAMP_MODULARITY
        return [Proposal(quiet, value, True), groups] if distinct else [groups]


def agreement_of_reruns(labels: Ints, reruns: Iterable[Floats]) -> Floats:
    """For each node, how often other runs put it in the counterpart of its group.

    A run is a sparse or dense array with a row for each node and a column for each group, and two
    groups are counterparts if each overlaps the other more than it does any third.
    """
    groups, nodes = membership(labels, labels.max() + 1), np.arange(len(labels))
    hits, runs = np.zeros(len(labels)), 0
    for beliefs in reruns:
        overlap = groups @ beliefs
        theirs, ours = np.ravel(overlap.argmax(axis=1)), np.ravel(overlap.argmax(axis=0))
        held = np.ravel(beliefs[nodes, theirs[labels]])
        hits += held * (ours[theirs[labels]] == labels)
        runs += 1
    return hits / runs
