"""The Leiden method (Traag, Waltman and van Eck, 2019), for signed modularity.

One pass moves nodes to better groups, splits each group into well-knit parts, and then treats
each part as one node and starts again. Because parts and not whole groups are merged, a later
level can still take a group apart, which the older Louvain method cannot.
"""

from functools import cached_property
from typing import Any

import numpy as np

from nx_signed._core.compiling import compiled, flat_arrays
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import compact
from nx_signed.community._search import leiden_loops as loops

_HAVENS = 8  # groups that every node considers; more made no difference on real networks
_HAVENS_AMONG_KEPT = 32  # by each measure; all of them would cost nodes times groups
_MIN_RELATIVE_GAIN = 1e-4  # the gain, as a share of the modularity, that earns another pass
_MAX_PASSES = 20
_SECONDS_PER_LINK = 6e-5  # that a whole search takes in plain Python


class Leiden:
    """Improves partitions of one network."""

    def __init__(self, quality: Modularity, rng: np.random.Generator, fast: Any = None) -> None:
        self.quality, self._rng = quality, rng
        self._loops = fast or compiled(loops, _SECONDS_PER_LINK * quality.observed.nnz)
        padding = (0, 0), (0, loops.TERMS - quality.left.shape[1])
        self._left, self._right = np.pad(quality.left, padding), np.pad(quality.right, padding)

    @cached_property
    def _arrays(self) -> list[Any]:
        links = self.quality.links
        return self._flat(links.indptr, links.indices, links.data, self._left, self._right)

    def improved(self, labels: Ints, passes: int = _MAX_PASSES) -> Ints:
        """Repeat passes for as long as they pay."""
        score = self.quality.value(labels)
        for _ in range(passes):
            labels = self._one_pass(labels)
            before, score = score, self.quality.value(labels)
            if score - before <= _MIN_RELATIVE_GAIN * abs(score):
                break
        return labels

    def moved(self, labels: Ints, fixed: Mask | None = None, keep_count: bool = False) -> Ints:
        """Move single nodes, except those that are `fixed`. Groups keep their numbers."""
        size = len(labels)
        totals = membership(labels, size) @ self._right
        hostile = self._left.sum(axis=0) < 0
        # The best strangers to join are those that chance expects to hold most hostility,
        if keep_count:  # or least friendship, when a node cannot have a group of its own
            used = np.unique(labels)
            orders = np.argsort([-totals[used] @ hostile, totals[used] @ ~hostile], kind="stable")
            havens: Ints = used[np.unique(orders[:, :_HAVENS_AMONG_KEPT])]
        else:
            havens = np.argsort(-(totals @ hostile), kind="stable")[:_HAVENS]
        fixed = np.zeros(size, bool) if fixed is None else fixed
        state = self._flat(totals, labels, self._rng.permutation(size), fixed, havens)
        self._loops.move_nodes(*self._arrays, *state, keep_count)
        return np.asarray(state[1])

    def _parts(self, labels: Ints) -> Ints:
        size = len(labels)
        state = self._flat(self._right, np.arange(size), self._rng.permutation(size), labels)
        self._loops.refine_groups(*self._arrays, *state)
        return compact(np.asarray(state[1]))

    def _one_pass(self, labels: Ints) -> Ints:
        holder: Ints = np.arange(len(labels))  # the node of this level that holds each of ours
        level, labels = self, compact(labels)
        while True:
            labels = compact(level.moved(labels))
            if labels.max() + 1 == len(labels):
                return labels[holder]
            parts = level._parts(labels)
            if parts.max() + 1 > 0.95 * len(parts):  # refining has stalled, so merge whole groups
                parts = labels
            holder, coarse = parts[holder], np.empty(parts.max() + 1, np.intp)
            coarse[parts] = labels
            level, labels = level.merged(parts), coarse

    def merged(self, labels: Ints) -> "Leiden":
        """The optimiser for the network that has each group as one node."""
        return Leiden(self.quality.merged(labels), self._rng, self._loops)

    def _flat(self, *arrays: Floats | Ints | Mask) -> list[Any]:
        return flat_arrays(arrays, as_lists=self._loops is loops)
