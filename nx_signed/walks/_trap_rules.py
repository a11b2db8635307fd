"""What the two rules for traps mean for a walk that is followed step by step."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.messages import argument, by_caller, warn
from nx_signed._core.sparse_ops import keeping, row_of_entry
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed.walks._chain import chain_system, restart_chance, step_matrix
from nx_signed.walks._horizon import Horizon, most_steps
from nx_signed.walks._rules import Walk
from nx_signed.walks._traps import FREE, closed_classes


class Chain(NamedTuple):
    """The moves on 2N states, and the chance to restart from each, for some of the sources."""

    serves: Mask
    step: Sparse
    restart: Floats


def trap_states(ties: Ties, walk: Walk) -> Mask:
    """Which of the 2N states lie in a trap."""
    if walk.p < 1:
        return np.zeros(2 * ties.size, bool)
    return closed_classes(chain_system(ties.rescaled(), walk)) != FREE


def dead_ends(ties: Ties, walk: Walk) -> Mask:
    """The states from which a walker restarts at once, if its source is outside every trap."""
    return trap_states(ties, walk) if walk.traps == "restart" else np.zeros(2 * ties.size, bool)


def without_moves_from(step: Sparse, states: Mask) -> Sparse:
    return keeping(step, ~states[row_of_entry(step)])


def chains_of(ties: Ties, walk: Walk) -> list[Chain]:
    """One chain for the sources outside every trap, and a second if those inside need their own."""
    step, restart = step_matrix(ties, walk), restart_chance(ties, walk)
    ends = dead_ends(ties, walk)
    inside = ends[: ties.size]
    outer = Chain(~inside, without_moves_from(step, ends), np.where(ends, 1.0, restart))
    return [outer, Chain(inside, step, restart)] if inside.any() else [outer]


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
    ties: Ties, walk: Walk, sources: Ints | None = None, steps: Horizon = None
) -> None:
    """Warn if walks from these sources stay for good in a trap that is not theirs."""
    if walk.traps == "stay" and (stuck := count_stuck(ties, walk, sources, steps)):
        asked = ties.size if sources is None else len(np.unique(sources))
        whose = f"{stuck:,} of {asked:,} sources" if asked > 1 else "this source"
        where = by_caller(f", as in {type(walk).__name__}(traps='restart')", "")
        warn(
            f"walks from {whose} end in a trap, a set of nodes that a walker can never leave, "
            "so the result describes the trap and not the source. To send such walkers back to "
            f"their source, pass {argument('traps', 'restart')}{where}"
        )
