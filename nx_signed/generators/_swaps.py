"""Swaps of the ends of ties, many at a time."""

import numpy as np

from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints

_MOVES = 6  # of each tie on average, which leaves about one in 400 where it was
_TRIAL, _MOST_ROUNDS = 5, 600
_FEW_TIES = 20_000  # ties times rounds that even a tiny graph gets, where rounds cost nothing


def swapped_ends(
    tails: Ints, heads: Ints, sides: Floats, directed: bool, rng: np.random.Generator
) -> tuple[Ints, Ints, int]:
    """New ends for the ties, and the number of swaps. Loops and ties of strength 0 stay."""
    tails, heads = tails.copy(), heads.copy()
    kinds: list[Ints] = [np.flatnonzero((sides == side) & (tails != heads)) for side in (1, -1)]
    if max(map(len, kinds)) < 2:
        return tails, heads, 0
    # In a dense graph most swaps involve four ties, and too many at once would all collide.
    dense = len(tails) > 0.1 * len(np.union1d(tails, heads)) ** 2 * (1 + directed)
    share = 0.3 if dense else 1.0
    swaps = sum(_round(tails, heads, sides, kinds, share, directed, rng) for _ in range(_TRIAL))
    needed = _MOVES * len(tails) * _TRIAL / max(2 * swaps, 1)
    for _ in range(int(min(max(needed, min(_FEW_TIES / len(tails), 50)), _MOST_ROUNDS)) - _TRIAL):
        swaps += _round(tails, heads, sides, kinds, share, directed, rng)
    return tails, heads, swaps


def _round(
    tails: Ints,
    heads: Ints,
    sides: Floats,
    kinds: list[Ints],
    share: float,
    directed: bool,
    rng: np.random.Generator,
) -> int:
    def codes(one: Ints, other: Ints) -> Ints:
        return (
            pair_codes(one, other)
            if directed
            else pair_codes(np.minimum(one, other), np.maximum(one, other))
        )

    # A random number of pairs keeps a tiny graph from merely swinging between two states.
    counts = [rng.binomial(len(kind) // 2, 0.95 * share) for kind in kinds]
    first, second = np.hstack(
        [rng.permutation(k)[: 2 * n].reshape(2, -1) for k, n in zip(kinds, counts)]
    )
    turned = rng.random(len(first)) < (0 if directed else 0.5)
    a, b = tails[first], heads[first]
    c, d = (
        np.where(turned, heads[second], tails[second]),
        np.where(turned, tails[second], heads[second]),
    )

    present = codes(tails, heads)
    order, wanted = np.argsort(present), np.r_[codes(a, d), codes(c, b)]
    ranked = np.argsort(wanted)
    holder: Ints = np.empty(len(wanted), np.intp)
    holder[ranked] = order.take(np.searchsorted(present[order], wanted[ranked]), mode="clip")
    taken, holder = (present[holder] == wanted).reshape(2, -1), holder.reshape(2, -1)
    trading = (taken & (sides[holder] == -sides[first])).all(axis=0)
    allowed = np.flatnonzero((a != d) & (c != b) & (trading | ~taken.any(axis=0)))

    touched = np.vstack([present[first], present[second], wanted.reshape(2, -1)])[:, allowed]
    _, place, uses = np.unique(touched.ravel(), return_inverse=True, return_counts=True)
    done = allowed[(uses[place] == 1).reshape(4, -1).all(axis=0)]
    traded = done[trading[done]]
    tails[holder[0, traded]], heads[holder[0, traded]] = a[traded], b[traded]
    tails[holder[1, traded]], heads[holder[1, traded]] = c[traded], d[traded]
    heads[first[done]], tails[second[done]], heads[second[done]] = d[done], c[done], b[done]
    return len(done) + len(traded)
