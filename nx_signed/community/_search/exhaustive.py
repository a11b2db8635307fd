"""The exact optimum of a small blockmodel, by branch and bound."""

from collections.abc import Callable

import numpy as np

from nx_signed._core.types import Floats, Ints

_AT_ONCE = 20_000  # partial partitions


def exact_partition(
    cost: Callable[[Ints], Floats], known: Ints, k: int, exactly: bool, interchangeable: bool
) -> Ints:
    """The cheapest way to put the nodes in k groups, if any beats the `known` one.

    `cost` takes a row of groups for the first few nodes, many rows at once, and may only grow
    as nodes are added. If the groups are `interchangeable`, they are opened in order.
    """
    size, best, least = len(known), known, float(cost(known[None])[0])
    waiting: list[Ints] = [np.empty((1, 0), np.int16)]
    while waiting and least > 0:
        rows = waiting.pop()
        groups = np.tile(np.arange(k, dtype=np.int16), len(rows))
        rows = np.repeat(rows, k, axis=0)
        wanted = groups <= rows.max(axis=1, initial=-1) + 1 if interchangeable else slice(None)
        rows = np.column_stack([rows, groups])[wanted]
        if exactly:
            used = 1 + np.count_nonzero(np.diff(np.sort(rows, axis=1), axis=1), axis=1)
            rows = rows[k - used <= size - rows.shape[1]]
        costs = cost(rows)
        if rows.shape[1] < size:
            rows = rows[costs < least * (1 - 1e-12)]
            waiting += [rows[at : at + _AT_ONCE // k] for at in range(0, len(rows), _AT_ONCE // k)]
        elif len(rows) and costs.min() < least:
            best, least = rows[costs.argmin()].astype(np.intp), float(costs.min())
    return best
