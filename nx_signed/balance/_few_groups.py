"""The least frustration with at most k groups, for k of 3 or more."""

import math
import time

import numpy as np
from scipy.optimize import LinearConstraint

from nx_signed._core.network import Ties
from nx_signed._core.progress import Advance
from nx_signed._core.sparse_ops import from_entries, upper_entries
from nx_signed._core.types import Ints
from nx_signed.balance._integer_programme import Solver
from nx_signed.community._search.annealing import Annealer, balance_pattern, best_of

_STARTS, _SWEEPS = 6, 200
_LARGEST = 100_000  # constraints, past which the solver overruns a time limit before it starts
_SLACK = 1e-6


def search_few_groups(ties: Ties, k: int, rng: np.random.Generator, deadline: float) -> Ints:
    annealer, pattern = Annealer(ties.mixed(1, -1), rng), balance_pattern(k)

    def search(turn: int) -> Ints:
        return annealer.search(pattern, _SWEEPS if turn else _SWEEPS // 10, deadline=deadline)

    return best_of(_STARTS, search, lambda labels: -annealer.earned(labels, pattern), deadline)


def solve_few_groups(
    ties: Ties, k: int, deadline: float, advance: Advance
) -> tuple[Ints | None, float, bool]:
    """By integer programming: the best groups found, a lower bound, and whether they meet."""
    tails, heads, values = upper_entries(ties.mixed(1, -1))
    edges, size, left = len(values), ties.size, deadline - time.monotonic()
    if left <= 0 or (edges * k > _LARGEST and math.isfinite(left)):
        return None, 0.0, False
    # The variables say whether each edge is broken, and whether each node is in each group.
    edge, group = np.divmod(np.arange(edges * k), k)
    columns = np.r_[edge, edges + tails[edge] * k + group, edges + heads[edge] * k + group]
    entries = np.r_[np.ones(edges * k), -np.ones(edges * k), np.sign(values)[edge]]
    shape = edges * k, edges + size * k
    broken = from_entries(entries, np.tile(np.arange(edges * k), 3), columns, shape)
    places = np.arange(size * k)
    once = from_entries(np.ones(size * k), places // k, edges + places, (size, shape[1]))
    rank = np.argsort(np.argsort(-ties.degree, kind="stable"))
    most = np.r_[np.ones(edges), (np.arange(k) <= rank[:, None]).ravel()]  # groups open in order
    unit = float(np.median(abs(values)))
    cost = np.r_[abs(values) / unit, np.zeros(size * k)]
    constraints = [
        LinearConstraint(broken, -1.0 * (values < 0)[edge]),
        LinearConstraint(once, 1, 1),
    ]
    result = Solver(deadline, advance).minimum(cost, constraints, most, integral=True)
    labels = None if result.x is None else result.x[edges:].reshape(size, k).argmax(axis=1)
    bound = (np.nan_to_num(result.get("mip_dual_bound") or 0.0, neginf=0) - _SLACK) * unit
    return labels, math.ceil(bound) if (values % 1 == 0).all() else bound, result.status == 0
