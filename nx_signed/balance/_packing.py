"""A quick lower bound on frustration, from offending cycles that share no strength.

Every offending cycle must lose an edge, so cycles that use up separate strength prove that so
much must go. If a partition is the best, a perfect packing has just one of its broken ties in
each cycle. So each broken tie is closed into a cycle by ties that fit, the shortest cycles first.
"""

import time
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.compiling import compiled, flat_arrays
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.balance import _packing_loop as packing_loop

_LENGTHS = 2, 3, 4, 6, 10**9  # of the paths, in successive rounds
_AT_ONCE = 200  # ties between looks at the clock
_SECONDS_PER_EDGE = 1e-4  # in plain Python


class SignedEdges(NamedTuple):
    size: int
    tails: Ints
    heads: Ints
    strength: Floats
    hostile: Mask


def packed_cycles(
    edges: SignedEdges, broken: Mask, kind: str, rng: np.random.Generator, deadline: float
) -> tuple[float, list[list[int]]]:
    """The bound, and the edges of each cycle."""
    size, tails, heads, strength, hostile = edges
    loop = compiled(packing_loop, _SECONDS_PER_EDGE * len(tails))

    def flat(*arrays: Any) -> list[Any]:
        return flat_arrays(arrays, as_lists=loop is packing_loop)

    # The ties that fit, between two copies of the nodes: a hostile tie leads to the other copy.
    fitting = np.tile(np.flatnonzero(~broken), 2)
    one, other = np.r_[tails[~broken], heads[~broken]], np.r_[heads[~broken], tails[~broken]]
    crosses, back = hostile[fitting], ~hostile[fitting] | (kind == "strong")
    rows = np.r_[one, size + one[back]]
    columns = np.r_[other + size * crosses, (other + size * ~crosses)[back]]
    degree = np.bincount(np.r_[tails, heads], minlength=size)
    order = np.lexsort((degree[columns % size], rows))  # hubs last, since many cycles need them
    starts = np.searchsorted(rows[order], np.arange(2 * size + 1))
    links = flat(starts, columns[order], np.r_[fitting, fitting[back]][order])

    # Ties between nodes of few ties have fewest cycles to choose from, so they choose first.
    numbers = rng.permutation(np.flatnonzero(broken))
    numbers = numbers[np.argsort(np.minimum(degree[tails], degree[heads])[numbers], kind="stable")]
    swap = degree[tails[numbers]] > degree[heads[numbers]]
    sources, targets = (
        np.where(swap, a[numbers], b[numbers]) for a, b in ((heads, tails), (tails, heads))
    )
    # A hostile tie needs a path of friends, which is looked for among the second copies.
    wanted = np.column_stack([numbers, sources + size * hostile[numbers], targets + size])
    room, scratch, found = flat(strength, np.zeros(12 * size, int), np.zeros(50 * _AT_ONCE, int))
    total, cycles = 0.0, list[list[int]]()
    for longest in _LENGTHS:
        wanted = wanted[np.asarray(room)[wanted[:, 0]] > 0]
        for at in range(0, len(wanted), _AT_ONCE):
            if time.monotonic() > deadline:
                return total, cycles
            batch = flat(wanted[at : at + _AT_ONCE])
            packed, filled = loop.pack(*links, room, *batch, longest, scratch, found)
            listed = np.asarray(found[:filled], int)
            cycles += [
                c[:-1].tolist() for c in np.split(listed, np.flatnonzero(listed < 0) + 1)[:-1]
            ]
            total += packed
    return total, cycles
