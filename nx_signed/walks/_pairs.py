"""Lists of weighted pairs, and the choice of each node's strongest."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints, Mask

# Values that agree in their first 36 bits are ties, so rounding never decides a rank.
_BLURRED_BITS = 16
_TIE = 1e-10
BYTES_PER_PAIR = 100  # while lists are joined and sorted


class Pairs(NamedTuple):
    """Entries of a matrix."""

    rows: Ints
    columns: Ints
    values: Floats

    @staticmethod
    def joined(parts: Iterable[Pairs]) -> Pairs:
        nothing = Pairs(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))
        return Pairs(*map(np.concatenate, zip(nothing, *parts)))

    @staticmethod
    def marked(block: Floats, sources: Ints, wanted: Mask) -> Pairs:
        """The wanted entries of a block that has a row per source."""
        if wanted.flags.c_contiguous:
            rows, columns = np.divmod(np.flatnonzero(wanted), wanted.shape[1])
        else:  # solvers keep the sources along the contiguous axis
            columns, rows = np.divmod(np.flatnonzero(wanted.T), len(wanted))
        values = block[rows, columns].astype(float, copy=False)
        return Pairs(sources[rows].astype(np.int32), columns.astype(np.int32), values)

    def places_of(self, block: Ints) -> slice:
        """Where the entries of a block of rows are, if both are in order."""
        ends = np.array([block[0], block[-1] + 1], self.rows.dtype)
        return slice(*np.searchsorted(self.rows, ends))

    def take(self, chosen: Ints | Mask | slice) -> Pairs:
        return Pairs(self.rows[chosen], self.columns[chosen], self.values[chosen])

    def transposed(self) -> Pairs:
        return Pairs(self.columns, self.rows, self.values)

    def distinct(self, directed: bool) -> Pairs:
        """Each arc or edge once, in order."""
        pairs = self
        if not directed:
            ends = self.rows, self.columns
            pairs = Pairs(np.minimum(*ends), np.maximum(*ends), self.values)
        keys = pair_codes(pairs.rows, pairs.columns)
        return pairs.take(np.unique(keys, return_index=True)[1])

    def strongest(self, k: int) -> Pairs:
        """The k most positive and k most negative of each row; the earlier column wins a tie."""
        group = 2 * self.rows.astype(np.int64) + (self.values < 0)
        size = (abs(self.values).view(np.int64) + (1 << _BLURRED_BITS - 1)) >> _BLURRED_BITS
        order = np.lexsort((self.columns, -size, group))
        group = group[order]
        return self.take(order[np.arange(len(order)) - np.searchsorted(group, group) < k])


class Strongest(NamedTuple):
    """What some sources found: their own strongest pairs, and offers to other nodes' lists."""

    own: Pairs  # each in the list of its row
    offered: Pairs  # each for the list of its column
    diagonal: Pairs

    @staticmethod
    def merged(shares: Iterable[Strongest], size: int, k: int) -> tuple[Pairs, Floats]:
        """The pairs in any node's final lists, and the diagonal."""
        kept, into = [], StrongestInColumns(size, k)
        for share in shares:  # each may offer to every node, so offers are sifted as they come
            kept.append((share.own, share.diagonal))
            into.add(share.offered)
        own, diagonal = map(Pairs.joined, zip(*kept))
        return Pairs.joined([own, into.result()]), diagonal.values[np.argsort(diagonal.rows)]


def strongest_in_rows(block: Floats, sources: Ints, k: int) -> Pairs:
    """The k most positive and k most negative entries in each row of a dense block."""
    # The k-th highest of the maxima of some sets of columns is at most the k-th highest entry,
    # and nearly as high, so two quick passes leave only a few entries to sort.
    sets = min(max(16 * k, 256), block.shape[1])
    folded = block.T[: block.shape[1] // sets * sets].reshape(-1, sets, len(block))
    rank = min(k, sets)
    low = np.partition(folded.min(axis=0), rank - 1, axis=0)[rank - 1, :, None] * (1 - _TIE)
    high = np.partition(folded.max(axis=0), -rank, axis=0)[-rank, :, None] * (1 - _TIE)
    tiny = np.finfo(block.dtype).smallest_subnormal
    wanted = (block >= np.maximum(high, tiny)) | (block <= np.minimum(low, -tiny))
    return Pairs.marked(block, sources, wanted).strongest(k)


class StrongestInColumns:
    """The same for each column, from parts of the matrix that arrive one by one."""

    def __init__(self, size: int, k: int) -> None:
        self._k = k
        self._bars = np.zeros((2, size))  # what a positive and a negative entry must beat
        self._found: list[Pairs] = []
        self._unsorted = 0

    def add_block(self, block: Floats, sources: Ints) -> None:
        """Blocks must come in order, since an entry that only ties with a kept one is dropped."""
        self._keep(Pairs.marked(block, sources, (block > self._bars[0]) | (block < self._bars[1])))

    def add(self, pairs: Pairs) -> None:
        high, low = self._bars[:, pairs.columns] * (1 - _TIE)
        self._keep(pairs.take((pairs.values > high) | (pairs.values < low)))

    def _keep(self, pairs: Pairs) -> None:
        self._found.append(pairs)
        self._unsorted += len(pairs.values)
        if self._unsorted > 2 * self._k * self._bars.shape[1]:
            self.result()

    def result(self) -> Pairs:
        best = Pairs.joined(self._found).transposed().strongest(self._k).transposed()
        self._found, self._unsorted = [best], 0
        side = (best.values < 0).astype(int)
        group = 2 * best.columns.astype(np.int64) + side
        last = np.arange(len(group)) - np.searchsorted(group, group) == self._k - 1
        self._bars[side[last], best.columns[last]] = best.values[last]
        return best
