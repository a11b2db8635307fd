"""Approximate strongest pairs, from work near each node, with a bound on the error.

For a target t, walkers are traced backwards from t, and an amount is passed on only while it
exceeds a limit. What is left behind, at most the limit at any state, is worth at most the limit
per visit. S divides visits by their number, so every S[s, t] is within the limit.

On an undirected graph, detailed balance turns the same run into row t of S, where the error at
s is that limit times the mass of s over that of t; mass is degree × walk length. Each pair is
therefore taken from its heavier end, and offered to the list of the lighter.
"""

import numpy as np
from scipy import sparse

from nx_signed._core.progress import Advance
from nx_signed._core.sparse_ops import (
    from_entries,
    keeping,
    membership,
    row_of_entry,
    scaled,
    with_values,
)
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.walks._rules import Walk
from nx_signed.walks._similarity.pairs import Pairs, Strongest, StrongestInColumns
from nx_signed.walks._trap_rules import chains_of

_ENTRIES = 2_000_000  # in the rows of one block
_NEGLIGIBLE = 0.02  # of the limit


def limit_of(ties: Ties, tol: float | None) -> float:
    """The error allowed in S. Scaling by the mean degree makes the work depend on `tol` alone."""
    return 0.0 if tol is None else tol * max(ties.mixed(1, 1).nnz / max(ties.size, 1), 1)


def push_width(size: int, limit: float) -> int:
    """Sources in a block: it must hold their surroundings, and leave work for every worker."""
    return int(np.clip(_ENTRIES / min(2 * size, 5 / limit), 1, max(32, size // 64)))


class Push:
    """The approximation on one graph, whose walks have the given finite `lengths`."""

    def __init__(self, ties: Ties, walk: Walk, lengths: Floats, limit: float) -> None:
        self._size, self._directed, self._limit = ties.size, ties.directed, limit
        divisor = ties.rescaled().divisor
        self._lengths, self._mass = lengths, divisor * lengths
        self._rank = np.argsort(np.argsort(self._mass, kind="stable"))
        step = chains_of(ties, walk)[0].step  # walks of finite length start outside every trap
        degree = np.tile(divisor, 2)
        self._backward = None
        if ties.directed or not walk._reciprocal():
            self._backward = step.T.tocsr()
        # Forward visits over the degree: for a reciprocal walk, the backward run at half the cost.
        self._forward = None if ties.directed else scaled(step, degree, 1 / degree)

    def strongest(self, share: list[Ints], advance: Advance, k: int) -> Strongest:
        own, offered, diagonal = [], StrongestInColumns(self._size, k), []
        for block in share:
            found = self._around(block)
            itself = found.rows == found.columns
            values = np.zeros(len(block))
            values[found.rows[itself] - block[0]] = found.values[itself]
            diagonal.append(Pairs(block, block, values))
            wanted = ~itself & (abs(found.values) > _NEGLIGIBLE * self._limit)
            if not self._directed:
                wanted &= self._rank[found.rows] > self._rank[found.columns]
            found = found.take(wanted)
            own.append(found.strongest(k))
            offered.add(found)
            advance(len(block))
        return Strongest(Pairs.joined(own), offered.result(), Pairs.joined(diagonal))

    def trial(self, sample: Ints) -> Pairs:
        """Rows of S + Sᵀ, or if directed of S, as pushing from these nodes alone finds them."""
        if not self._directed:
            found = self._around(sample)
        else:
            assert self._backward is not None
            net = self._net(self._backward.T.tocsr(), sample, (1, 0), (1, -1), self._limit)
            found = Pairs(sample[row_of_entry(net)], net.indices, net.data)
        return found.take((found.rows != found.columns) & (found.values != 0))

    def _around(self, block: Ints) -> Pairs:
        """A row for each node of the block: S + Sᵀ, or if directed its column of S."""
        limit = self._limit
        if self._backward is None:
            net = self._net(self._forward, block, (1, 0), (1, -1), limit)
            rows, columns = block[row_of_entry(net)], net.indices
            values = (
                net.data * (1 + self._mass[columns] / self._mass[rows]) / self._lengths[columns]
            )
            return Pairs(rows, columns, values)
        kernel = self._net(self._backward, block, (1, -1), (1, 0), limit)
        if self._forward is not None:
            # Without reciprocity, walkers of both signs left behind can err the same way.
            net = self._net(self._forward, block, (1, 0), (1, -1), limit / 2)
            kernel = kernel + scaled(net, 1 / self._mass[block], self._mass)
        rows, columns = block[row_of_entry(kernel)], kernel.indices
        return Pairs(rows, columns, kernel.data / self._lengths[columns])

    def _net(
        self, step: Sparse, block: Ints, start: tuple[int, int], read: tuple[int, int], limit: float
    ) -> Sparse:
        """Push the amounts `start` from the two copies of each node; weigh copies by `read`."""
        size, count = self._size, len(block)
        places = np.tile(np.arange(count), 2), np.r_[block, block + size]
        left = from_entries(np.repeat(start, count).astype(float), *places, (count, 2 * size))
        passed = []
        # Amounts that were too small on arrival may add up, so look again until none does.
        while (large := abs(left.data) > limit).any():
            moving, arrived = keeping(left, large), [keeping(left, ~large)]
            while moving.nnz:
                passed.append(moving)
                wave = moving @ step
                large = abs(wave.data) > limit
                moving = keeping(wave, large)
                arrived.append(with_values(wave, wave.data * ~large))
                if len(arrived) > 16:
                    arrived, passed = [_added(arrived)], [_added(passed)]
            left = _added(arrived)
        visits = sparse.vstack([left, *passed], format="csr")
        negative = visits.indices >= size
        parts = visits.data * np.where(negative, read[1], read[0]), visits.indices % size
        folded = sparse.csr_array((*parts, visits.indptr), shape=(visits.shape[0], size))
        return _adder(count, len(passed) + 1) @ folded


def _adder(rows: int, terms: int) -> Sparse:
    return membership(np.tile(np.arange(rows), terms), rows)


def _added(terms: list[Sparse]) -> Sparse:
    """The sum as one product, which unlike addition needs no sorted rows."""
    return _adder(terms[0].shape[0], len(terms)) @ sparse.vstack(terms, format="csr")
