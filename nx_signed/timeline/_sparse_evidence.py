"""Evidence from sparse ties, by a block model whose rates all the periods share.

Friendly and hostile ties each come at one rate inside groups and at another between them, in
proportion to the degrees that their ends have in that period.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nx_signed._core.network import ties_from_edges
from nx_signed._core.sparse_ops import from_entries, pair_codes, row_sums
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.community._study import Grouping, Study
from nx_signed.timeline._bisection import bisected
from nx_signed.timeline._evidence import Division, Evidence, cost_of_change, joining, windows
from nx_signed.timeline._series import Series

_MAX_STRANDS = 40  # smaller groups are not followed
_POOLED_TIES, _POOLED_PER_NODE = 200_000, 8  # the first groups come from the larger sample


class _Listed(NamedTuple):
    """One period's ties, each once, between rows of that period."""

    tails: Ints
    heads: Ints
    hostile: Ints  # 0 or 1
    strength: Floats


class SparseEvidence(Evidence):
    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        super().__init__(series, rng)
        self._listed = []
        for period in self._periods:
            parts = [
                sparse.triu(A, 1).tocoo() for A in (period.ties.positive, period.ties.negative)
            ]
            tails, heads = np.hstack([[part.row, part.col] for part in parts])
            hostile = np.repeat(np.array([0, 1], np.int8), [part.nnz for part in parts])
            self._listed.append(_Listed(tails, heads, hostile, np.r_[parts[0].data, parts[1].data]))
        largest = max(own.strength.max(initial=0) for own in self._listed) or 1
        every = np.concatenate([own.strength for own in self._listed]) / largest
        for own in self._listed:  # now as variable as counts of ties
            own.strength[:] *= every.sum() / (every @ every or 1) / largest
        self._discount_repeats()
        self._parts = [self._matrices(*both) for both in zip(self._listed, self._periods)]
        self._degrees = [row_sums(one) + row_sums(other) for one, other in self._parts]

    @staticmethod
    def _matrices(own: _Listed, period: tuple) -> list[Sparse]:
        shape = (len(period[0]),) * 2
        halves = (
            from_entries(own.strength * (own.hostile == side), own.tails, own.heads, shape)
            for side in (0, 1)
        )
        return [(half + half.T).tocsr() for half in halves]

    def _discount_repeats(self) -> None:
        """A tie that simply lasts from period to period is one piece of evidence, and not many."""
        codes = [
            2 * pair_codes(period.nodes[own.tails], period.nodes[own.heads]) + own.hostile
            for own, period in zip(self._listed, self._periods)
        ]
        _, which, counts = np.unique(np.concatenate(codes), return_inverse=True, return_counts=True)
        repeats = sum(np.isin(one, other, True).sum() for one, other in zip(codes, codes[1:]))
        by_chance = sum(
            len(one) * 2 * len(other) / max(len(period.nodes), 1) ** 2
            for one, other, period in zip(codes, codes[1:], self._periods[1:])
        )
        copied = max(1 - by_chance / repeats, 0) if repeats else 0
        shares = 1 / (1 + copied * (counts[which] - 1))
        for own, share in zip(self._listed, np.split(shares, np.cumsum(list(map(len, codes))))):
            own.strength[:] *= share

    def starts(self, k: int | None) -> Iterator[list[Floats]]:
        """The groups of all the ties together, or else of a third of the periods."""
        count, third = len(self._periods), max(len(self._periods) // 3, 1)
        thirds = range(count - third, count), range(third), range(third, count - third)
        for places in (range(count), *filter(None, thirds if count > 2 else ())):
            grouping = self._pooled_groups(places, k)
            if k or grouping.kind and (len(places) == count or grouping.study.contest.foretells):
                self.kind, main = grouping.kind, grouping.main_groups
                sizes = np.bincount(grouping.labels)
                strands = [group for group in main if k or sizes[group] > 1][: k or _MAX_STRANDS]
                beliefs = 1.0 * (grouping.labels[:, None] == strands)
                yield [beliefs[period.nodes] for period in self._periods]
                return

    def _pooled_groups(self, places: range, k: int | None) -> Grouping:
        size, (tails, heads, hostile, strength) = len(self._series.nodes), self._pooled(places)
        most = max(_POOLED_TIES, _POOLED_PER_NODE * size)
        kept = self._rng.permutation(len(tails))[:most]
        values = (strength * (1 - 2 * hostile))[kept]
        ties = ties_from_edges(size, tails[kept], heads[kept], values, False)
        study = Study(self._series.network_of(np.arange(size), ties), seed=self._rng)
        return study.grouping(k)

    def _pooled(self, places: range) -> _Listed:
        """The ties of some periods, between the nodes of the series."""
        parts = [
            (nodes[own.tails], nodes[own.heads], own.hostile, own.strength)
            for own, nodes in ((self._listed[t], self._periods[t].nodes) for t in places)
        ]
        return _Listed(*map(np.concatenate, zip(*parts)))

    def _rates(
        self, beliefs: list[Floats], owners: Ints
    ) -> tuple[list[Floats], Floats, Floats, Floats]:
        """For each period, its nodes' ties of each sign to each strand; the log-odds that a tie of
        each sign gives for one group; each period's odds against that for a pair without a tie,
        per unit of degree at each end; and the strands' volumes.
        """
        received = [np.array([A @ own for A in parts]) for parts, own in zip(self._parts, beliefs)]
        volumes = np.array([degree @ own for degree, own in zip(self._degrees, beliefs)])
        same = owners[:, :, None] == owners[:, None]
        blocks = np.array([own.T @ ties for own, ties in zip(beliefs, received)])
        pairs = volumes[:, :, None] * volumes[:, None]
        # The last axis is inside and between. Ties are by period and sign, and room by period.
        ties = np.stack([(blocks * part[:, None]).sum(axis=(2, 3)) for part in (same, ~same)], -1)
        room = np.stack([(pairs * part).sum(axis=(1, 2)) for part in (same, ~same)], -1)
        density, totals = np.ones(2), ties.sum(axis=0) + 1
        for _ in range(10):  # each period has its own pace, and all share the two densities
            pace = ties.sum(axis=(1, 2)) / np.maximum(room @ density, 1e-300)
            density = totals.sum(axis=0) / (pace @ room + 2)
        rates = density * totals / totals.sum(axis=0)
        return (
            received,
            np.log(rates[:, 0] / rates[:, 1]),
            pace * (density[0] - density[1]),
            volumes,
        )

    def fits(self, beliefs: list[Floats], owners: Ints) -> list[Floats]:
        received, odds, crowding, volumes = self._rates(beliefs, owners)
        found = []
        for t, (own, degree) in enumerate(zip(beliefs, self._degrees)):
            others = volumes[t] - degree[:, None] * own
            fit = np.tensordot(odds, received[t], 1) - crowding[t] * degree[:, None] * others
            found.append((fit @ joining(owners[t]))[:, owners[t]])
        return found

    def apartness(self, beliefs: list[Floats], owners: Ints) -> Floats:
        # Shared beliefs would count the friendships of doubtful nodes as ties between the strands.
        beliefs = [1.0 * (own.argmax(axis=1)[:, None] == range(own.shape[1])) for own in beliefs]
        received, odds, crowding, volumes = self._rates(beliefs, owners)
        for_one = np.array([own.T @ np.tensordot(odds, r, 1) for own, r in zip(beliefs, received)])
        return crowding[:, None, None] * volumes[:, :, None] * volumes[:, None] - for_one

    def divisions(self, beliefs: list[Floats], owners: Ints) -> list[Division]:
        """Bisect every strand in each window of time, and keep its best cut if that pays."""
        _, odds, crowding, _ = self._rates(beliefs, owners)
        size, strands = len(self._series.nodes), beliefs[0].shape[1]
        tried = list(windows(len(beliefs)))
        best, found = np.full(strands, cost_of_change(len(tried), strands)), {}
        for places in tried:
            total, weights = np.zeros((size, strands), np.float32), np.zeros(size)
            for t in places:
                total[self._periods[t].nodes] += beliefs[t]
                weights[self._periods[t].nodes] += self._degrees[t]
            strand, (tails, heads, hostile, strength) = total.argmax(axis=1), self._pooled(places)
            inside = strand[tails] == strand[heads]
            couplings = from_entries(
                (odds[hostile] * strength)[inside], tails[inside], heads[inside], (size, size)
            )
            # Absent ties count as they do over the periods: in proportion to the volume of each.
            absent = np.zeros(strands)
            for t in places:
                own = strand[self._periods[t].nodes]
                absent += crowding[t] * np.bincount(own, self._degrees[t], strands) ** 2
            absent /= np.bincount(strand, weights, strands).clip(1e-9) ** 2
            evidence, chances = bisected(couplings, strand, weights, absent, self._rng)
            for better in np.flatnonzero(evidence > best).tolist():
                best[better] = evidence[better]
                found[better] = Division(better, np.where(strand == better, chances, 0.5), places)
        return list(found.values())
