"""Traps: sets of states that a walker never leaves and never restarts from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.messages import argument, by_caller, warn
from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import heaviest_of_each, keeping, membership, row_of_entry, scaled
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed._linalg.choose import solver_for
from nx_signed._linalg.solvers import FREE, TOLERANCE, System
from nx_signed.walks._rules import (
    PARTS,
    Horizon,
    Walk,
    chain_system,
    most_steps,
    step_matrix,
)

SPLIT = -2  # the fate of a walker who can reach several traps


@dataclass(frozen=True)
class Traps:
    """The traps of a chain on 2N states.

    A walker that can reach one restarts until it does, so if it stays there, that is where it is
    in the long run.
    """

    label: Ints  # the trap of each state, or FREE
    share: Floats  # the long-run density of each state within its trap
    fate: Ints  # for each state: the one trap that it can reach, FREE for none, SPLIT for several

    @property
    def home(self) -> Ints:
        """For each source, the trap that it starts in, or FREE."""
        return self.label[: len(self.label) // 2]

    @cached_property
    def members(self) -> Sparse:
        return membership(self.label, int(self.label.max()) + 1)

    def rows(self, part: str) -> Sparse:
        """The state of a walker in each trap, over the N nodes."""
        density, size = scaled(self.members, columns=self.share), len(self.home)
        positive, negative = density[:, :size], density[:, size:]
        rows = PARTS[part][0] * positive + PARTS[part][1] * negative
        # Where signs mix evenly the difference is 0, not the solver's rounding.
        return rows.multiply(abs(rows) > TOLERANCE * (positive + negative)).tocsr()


def friendly_components(label: Ints, degree: Floats) -> Traps:
    """The traps of the weak walk on an undirected graph: components without a negative edge."""
    both = np.concatenate([label, np.where(label == FREE, FREE, label + label.max() + 1)])
    return Traps(both, _normalised(np.tile(degree, 2), both), both)


def chain_traps(chain: System, degree: Floats) -> Traps | None:
    """The traps of any chain on 2N states, whose `degree` turns solutions into visits."""
    label = chain.closed_classes()
    inside = label != FREE
    if not inside.any():
        return None
    visits = degree if chain.symmetric else degree * _tour(chain, label)

    backwards = chain.links.T.tocsr()
    nearest = _nearest(backwards, inside)
    fate = np.where(nearest >= 0, label[np.maximum(nearest, 0)], FREE)
    tails, heads = row_of_entry(chain.links), chain.links.indices
    forks = np.zeros(chain.size, bool)
    forks[tails[(fate[heads] != FREE) & (fate[heads] != fate[tails])]] = True
    if forks.any():
        fate[_nearest(backwards, forks) >= 0] = SPLIT
    return Traps(label, _normalised(visits, label), fate)


def _tour(chain: System, label: Ints) -> Floats:
    """The stationary solution in every trap: the visits between two calls at its hub."""
    rest = label != FREE
    hubs = heaviest_of_each(label, chain.links.T @ rest.astype(float))
    tour = np.zeros(chain.size)
    tour[hubs[rest[hubs]]] = 1
    rest &= tour == 0
    leaving = (chain.links.T @ tour)[rest, None]
    tour[rest] = solver_for(chain.within(rest), 1).solve(leaving, forward=True)[:, 0]
    return tour


def _normalised(visits: Floats, label: Ints) -> Floats:
    inside = label != FREE
    share = np.zeros(len(label))
    share[inside] = visits[inside] / np.bincount(label[inside], visits[inside])[label[inside]]
    return share


def _nearest(backwards: Sparse, targets: Mask) -> Ints:
    """For each state, a target that it can reach; negative if there is none."""
    starts = np.flatnonzero(targets)
    options = {"return_predecessors": True, "unweighted": True, "min_only": True}
    return dijkstra(backwards, indices=starts, **options)[2]


def trap_states(ties: Ties, walk: Walk) -> Mask:
    """Which of the 2N states lie in a trap."""
    if walk.p < 1:
        return np.zeros(2 * ties.size, bool)
    return chain_system(ties.rescaled(), walk).closed_classes() != FREE


def dead_ends(ties: Ties, walk: Walk) -> Mask:
    """The states from which a walker restarts at once, if its source is outside every trap."""
    return trap_states(ties, walk) if walk.traps == "restart" else np.zeros(2 * ties.size, bool)


def without_moves_from(step: Sparse, states: Mask) -> Sparse:
    return keeping(step, ~states[row_of_entry(step)])


def steps_from(ties: Ties, walk: Walk, starts: Ints | list[int]) -> Sparse:
    """pT under the walk's rule for traps, for a walker who sets out from one of these states."""
    step, ends = step_matrix(ties, walk), dead_ends(ties, walk)
    step = step if ends[starts].any() else without_moves_from(step, ends)
    step.eliminate_zeros()
    return step


def count_stuck(ties: Ties, walk: Walk, sources: Ints | None = None, steps: Horizon = None) -> int:
    """How many sources have walks that can enter, within `steps`, a trap that is not theirs."""
    if walk._reciprocal() and not ties.directed:  # every path can be walked back
        return 0
    trapped = trap_states(ties, walk)
    if not trapped.any():
        return 0
    backwards = chain_system(ties.rescaled(), walk).links.T.tocsr()
    distance = dijkstra(backwards, indices=np.flatnonzero(trapped), unweighted=True, min_only=True)
    distance = distance[: ties.size] if sources is None else distance[np.unique(sources)]
    return int(
        ((distance > 0) & (distance < (np.inf if steps is None else most_steps(steps)))).sum()
    )


def warn_of_traps(
    ties: Ties, walk: Walk, sources: Ints | None = None, steps: Horizon = None, role: str = "source"
) -> None:
    """Warn if walks from these sources stay for good in a trap that is not theirs."""
    if walk.traps == "stay" and (stuck := count_stuck(ties, walk, sources, steps)):
        asked = ties.size if sources is None else len(np.unique(sources))
        whose = f"{stuck:,} of {asked:,} {role}s" if asked > 1 else "this source"
        where = by_caller(f", as in {type(walk).__name__}(traps='restart')", "")
        warn(
            f"walks from {whose} end in a trap, a set of nodes that a walker can never leave, "
            f"so the result describes the trap and not the {role}. To send such walkers back to "
            f"their source, pass {argument('traps', 'restart')}{where}"
        )


def warn_of_traps_from(ties: Ties, walk: Walk, start: Sparse, steps: Horizon = None) -> None:
    """The same for one walk, whose seeds may also lie in a trap that then silences the others."""
    warn_of_traps(ties, walk, start.indices, steps, "source" if start.nnz == 1 else "seed")
    if start.nnz > 1 and steps is None:
        inside = trap_states(ties, walk)[start.indices]
        if inside.any() and not inside.all():
            warn(
                f"a trap, a set of nodes that a walker can never leave, holds {inside.sum():,} of "
                f"the {start.nnz:,} seeds, so the result says nothing of the others. To let every "
                f"seed count, pass {argument('p', 0.85)}"
            )
