"""Whether a gap lies between two groups, or one shades into the other.

A member's *lean* is its mean tie to one group less that to the other. It is scaled so that the
median members of the two groups are at 1 and -1, and those from -1/2 to 1/2 are *in between*.
"""

from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import bdtrc, ndtr

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import items_of_each, membership, with_values
from nx_signed._core.types import Floats, Ints

# Two halves of an even spread have a fifth of their members in between. Half of that is a gap.
_MAX_SHARE_IN_GAP = 0.1
_SIGNIFICANCE = 0.05
_MAX_GROUPS = 30  # the largest, since each pair is examined


class Gaps:
    """`labels` number the groups from the largest. `sampled` ties are a table of correlations."""

    def __init__(self, ties: Ties, labels: Ints, sampled: bool) -> None:
        self._count, self._sampled = min(int(labels.max()) + 1, _MAX_GROUPS), sampled
        self._net, self._members = ties.mixed(1, -1), list(items_of_each(labels))[: self._count]
        self._groups = membership(np.where(labels < self._count, labels, -1), self._count).T
        self._whole = self._totals(np.ones(self._net.nnz))

    @cached_property
    def blends(self) -> list[tuple[int, int]]:
        """The pairs with more members in between than a gap has, beyond chance."""
        return [
            pair
            for pair, (between, size) in self._between.items()
            if between
            and bdtrc(between - 1, size, _MAX_SHARE_IN_GAP) < _SIGNIFICANCE
            and (self._sampled or self._leans_are_reliable(*pair))
        ]

    def adds_gaps_to(self, coarser: int) -> bool:
        """Whether gaps part most of the groups that these have beyond a `coarser` number."""
        joined = np.zeros((self._count, self._count), bool)
        for pair, (between, size) in self._between.items():
            joined[pair] = between > _MAX_SHARE_IN_GAP * size
        apart = connected_components(joined, directed=False)[0]
        return bool(2 * apart > self._count + min(coarser, self._count - 1))

    @cached_property
    def _between(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each pair, the members that are in between, and all its members."""
        found = {}
        for pair in combinations(range(self._count), 2):
            leans = self._leans(self._whole, *pair)
            high, low = (np.median(own) for own in leans)
            both = np.concatenate(leans)
            found[pair] = int((abs(both - (high + low) / 2) < (high - low) / 4).sum()), len(both)
        return found

    def _totals(self, kept: Floats) -> list[tuple[Floats, Floats]]:
        """For each group, its members' net strength and number of `kept` ties to every group."""
        tables = [
            with_values(self._net, own) @ self._groups for own in (self._net.data * kept, kept)
        ]
        return [(tables[0][own].toarray(), tables[1][own].toarray()) for own in self._members]

    def _leans(self, totals: list[tuple[Floats, Floats]], one: int, other: int) -> list[Floats]:
        pair = [one, other]
        volumes = sum(self._whole[own][1][:, pair].sum(axis=0) for own in pair)
        sides = np.array([1, -1]) / np.maximum(volumes, 1)
        return [
            net[:, pair] @ sides / np.maximum(count[:, pair].sum(axis=1), 1)
            for net, count in (totals[one], totals[other])
        ]

    @cached_property
    def _halves(self) -> list[list[tuple[Floats, Floats]]]:
        half = np.random.default_rng(0).random(self._net.nnz) < 0.5
        return [self._totals(1.0 * half), self._totals(1.0 * ~half)]

    def _leans_are_reliable(self, one: int, other: int) -> bool:
        """Whether half of a member's ties foretell its lean by the other half, within its group.

        With few or noisy ties, members land in between by chance, and then they do not.
        """
        products = []
        leans = zip(*(self._leans(half, one, other) for half in self._halves))
        for group, (first, second) in zip((one, other), leans):
            has = np.all([h[group][1][:, [one, other]].any(axis=1) for h in self._halves], axis=0)
            if has.any():
                products.append(
                    (first[has] - first[has].mean()) * (second[has] - second[has].mean())
                )
        both = np.concatenate([[0.0], *products])
        return bool(both.any() and ndtr(-both.sum() / np.linalg.norm(both)) < _SIGNIFICANCE)


def share_in_order(places: Floats, labels: Ints) -> float:
    """The share of the nodes whose group is the one that cutting the line of `places` gives."""
    sizes = np.bincount(labels)
    groups = np.argsort(np.bincount(labels, places) / sizes, kind="stable")
    return float(np.mean(labels[np.argsort(places)] == np.repeat(groups, sizes[groups])))
