"""A checked signed graph as sparse arrays."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import connected_components

from nx_signed._core.sparse_ops import (
    entries_at,
    from_entries,
    off_diagonal,
    row_sums,
    upper_entries,
    with_values,
)
from nx_signed._core.types import Floats, Ints, Sparse


@dataclass(frozen=True)
class Ties:
    """A₊ and A₋: positive, finite strengths, symmetric unless `directed`."""

    positive: Sparse
    negative: Sparse
    directed: bool

    @property
    def size(self) -> int:
        return self.positive.shape[0]

    @cached_property
    def positive_degree(self) -> Floats:
        return row_sums(self.positive)

    @cached_property
    def negative_degree(self) -> Floats:
        return row_sums(self.negative)

    @cached_property
    def degree(self) -> Floats:
        return self.positive_degree + self.negative_degree

    @cached_property
    def divisor(self) -> Floats:
        """The diagonal of K, with 1 for a node that has no way out."""
        return np.where(self.degree > 0, self.degree, 1.0)

    @cached_property
    def neighbours(self) -> Ints:
        """How many nodes each has a tie to, of either sign."""
        return np.diff(self.mixed(1, 1).indptr)

    def mixed(self, positive: float, negative: float) -> Sparse:
        """The array ``positive * A₊ + negative * A₋``."""
        if positive and not negative:
            return positive * self.positive
        return positive * self.positive + negative * self.negative

    @cached_property
    def prominence(self) -> Floats:
        """The strength of all a node's ties, in and out, or 1 if it has none."""
        both = self.degree + (row_sums(self.mixed(1, 1).T) if self.directed else 0)
        return np.where(both > 0, both, 1.0)

    def components(self) -> Ints:
        """The connected component of each node, whatever the signs and directions."""
        return connected_components(self.mixed(1, 1), directed=False)[1]

    def among(self, nodes: Ints) -> Ties:
        both = [part[nodes][:, nodes].sorted_indices() for part in (self.positive, self.negative)]
        return Ties(both[0], both[1], self.directed)

    def undirected(self) -> Ties:
        """Arcs as edges; opposite arcs add up."""
        if not self.directed:
            return self
        both = [(part + part.T).tocsr() for part in (self.positive, self.negative)]
        return Ties(both[0], both[1], False)

    def loopless(self) -> Ties:
        return Ties(off_diagonal(self.positive), off_diagonal(self.negative), self.directed)

    @cached_property
    def pairs(self) -> tuple[Ints, Ints, Floats, Floats]:
        """Of an undirected graph, each tied pair once: its ends, friendship and hostility."""
        tails, heads, _ = upper_entries(self.mixed(1, 1))
        friendly, hostile = (entries_at(A, tails, heads) for A in (self.positive, self.negative))
        return tails, heads, friendly, hostile

    def by_pair(self, change: Callable[[Floats, Floats], tuple[Floats, Floats]]) -> Ties:
        """The same `pairs`, with the friendship and hostility that `change` gives them."""
        tails, heads, *strengths = self.pairs
        halves = (
            from_entries(new, tails, heads, self.positive.shape) for new in change(*strengths)
        )
        positive, negative = ((half + half.T).tocsr() for half in halves)
        return Ties(positive, negative, False)

    def rescaled(self) -> Ties:
        """The same ties in a unit that centres them on 1. A power of two changes no digit."""
        parts = [part.data for part in (self.positive, self.negative) if part.nnz]
        if not parts:
            return self
        ends = np.frexp([min(map(np.min, parts)), max(map(np.max, parts))])[1]
        shift = 1 - int(ends.sum()) // 2
        if not shift:
            return self
        both = [with_values(A, np.ldexp(A.data, shift)) for A in (self.positive, self.negative)]
        return Ties(both[0], both[1], self.directed)
