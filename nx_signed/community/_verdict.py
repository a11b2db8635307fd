"""The tests of a partition: whether its groups are real, whether hostility parts them, which of
them feud, and which shade into each other.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, partial
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import bdtrc, ndtr, ndtri, stdtrit

from nx_signed._core.network import Ties
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import items_of_each, membership, pair_codes, with_values
from nx_signed._core.statistics import discoveries
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed._core.workers import on_threads, streams
from nx_signed.community._models.base import Problem
from nx_signed.community._models.belief import Density
from nx_signed.community._models.cohesive_groups import CohesiveGroups, Search
from nx_signed.community._models.dense_weights import DenseWeights
from nx_signed.community._models.selection import ModelSelection, score_of

Kind = Literal["factions", "circles"]

# The chance that one partition of a network without factions is said to have them. A network
# has up to three levels, whose verdicts mostly agree, and should have a false one in under 5%.
_SIGNIFICANCE = 0.02
_CRITICAL_Z = -float(ndtri(_SIGNIFICANCE))  # the same, in standard errors
_FALSE_DISCOVERY_RATE = 0.05  # the share of a level's feuds that may be false
_MAX_SHUFFLES = 39
# Shuffles; for their mean, one does on a large network, since they vary little.
_MIN_TEST_SHUFFLES = 4
_SHUFFLED_PAIRS = 40_000  # in all shuffles together
_MIN_HOSTILE_SHARE = 0.02  # of all the ties; less is too little to separate the groups
_MIN_HOSTILE_SHARE_IN_WAR = 0.9  # of the ties between the groups

_NOISE_ERRORS = 3.0  # sampling errors, within which a negative correlation is no hostile tie
_MIN_TENSION_ODDS = 3.0  # of a tie being hostile, over the odds in the rest of the network


class Between(NamedTuple):
    """The ties between each two groups that have any."""

    pairs: Ints  # a row for each, with the lower number first
    hostility: Floats  # hostile less friendly strength
    majority: Floats  # the same, with each tie counted as 1
    strength: Floats
    variance: Floats  # of the hostility, if each tie's sign were a coin flip
    ties: Floats
    hostile_ties: Floats  # that are more hostile than friendly by over `noise`

    @staticmethod
    def of(ties: Ties, labels: Ints, noise: float = 0.0) -> Between:
        tails, heads, friendly, hostile = ties.pairs
        ends, net = np.sort([labels[tails], labels[heads]], axis=0), hostile - friendly
        apart = ends[0] != ends[1]
        _, first, pair = np.unique(pair_codes(*ends[:, apart]), True, True)
        columns = net, np.sign(net), hostile + friendly, net**2, np.ones(len(net)), net > noise
        sums = (np.bincount(pair, column[apart], len(first)).astype(float) for column in columns)
        return Between(ends[:, apart][:, first].T, *sums)


class Verdict:
    """What can be said of two or more groups. Each test is made only when an answer needs it."""

    def __init__(
        self, repeatable: Callable[[], Problem], selection: ModelSelection, labels: Ints
    ) -> None:
        self._repeatable, self._selection, self._labels = repeatable, selection, labels
        self._ties = selection.ties
        self._total = self._ties.degree.sum() / 2
        model = selection.ranking[0][0]
        self._table = model if isinstance(model, DenseWeights) else None
        self._searched: list[tuple[float, Between]] = []

    @property
    def kind(self) -> Kind | None:
        """None if the groups are no more than chance gives."""
        return "factions" if self.are_factions else "circles" if self.are_real else None

    @cached_property
    def are_real(self) -> bool:
        """Whether the network has groups at all, and its ties keep to these."""
        if self._table and self._table.has_groups():
            return self._table.contrast(self._labels) > _CRITICAL_Z
        if self._selection.is_measured or not _keep_to(self._ties, self._labels):
            return False
        # A block model sees groups that are too faint for the model selection's quick searches.
        return self._selection.predicts_held_out_friendship(
            _CRITICAL_Z
        ) or self._block_model_agrees(list(Density))

    @cached_property
    def are_factions(self) -> bool:
        hostility, variance = self._between.hostility.sum(), self._variance.sum()
        # Joining independent signals into fewer groups, a search picks the most hostile way.
        groups = self._labels.max() + 1
        spare = max(self._table.signals - groups, 0) if self._table and self._is_sampled else 0
        needed = math.sqrt(variance * (_CRITICAL_Z**2 + 2 * spare * math.log(groups)))
        # A few fierce quarrels among many mild friendships, as in a market, are only feuds.
        if (
            hostility <= max(needed, _MIN_HOSTILE_SHARE * self._total)
            or self._between.majority.sum() <= 0
        ):
            return False
        if self._is_sampled and not self.are_real:
            return False
        if hostility > self._beyond_any_search() or self._are_blocs_at_war():
            return True
        found = [between.hostility.sum() for _, between in self._shuffles(_MIN_TEST_SHUFFLES)]
        spread = np.std(found, ddof=1) * math.sqrt(1 + 1 / len(found))
        bar = np.mean(found) - stdtrit(len(found) - 1, _SIGNIFICANCE) * spread + 1e-9 * self._total
        # These groups may come from a longer search than the shuffles had, so that search itself
        # must also do better on the true signs.
        if (
            hostility > bar
            and Between.of(
                self._ties, self._search(self._ties, self._searching.rng)
            ).hostility.sum()
            > bar
        ):
            return True
        # Evidence from the signs alone is a ratio over all partitions, so it allows for any search.
        return not self._is_sampled and self.are_real and self._block_model_agrees([Density.EVEN])

    def _are_blocs_at_war(self) -> bool:
        """Where nearly all ties are hostile, shuffling the signs changes nothing. The evidence is
        then in where the ties are: between the groups, far more than chance would put them.
        """
        between = self._between
        unsigned = Ties(self._ties.mixed(1, 1), 0 * self._ties.negative, False)
        if between.hostile_ties.sum() < _MIN_HOSTILE_SHARE_IN_WAR * between.ties.sum():
            return False
        inside = score_of(unsigned, unsigned, self._labels)
        return bool(inside.value < -_CRITICAL_Z * inside.error) and self.are_real

    @cached_property
    def feuds(self) -> list[tuple[int, int]]:
        between = self._between
        feuding = self._beyond_chance(between.hostility)
        if not feuding.any() or self.kind is None:
            return []
        if not (self.are_factions or self._is_sampled):
            # A search draws borders along hostile ties, so a feud must exceed what that gives.
            leanings = (
                own.hostility.sum() / (own.strength.sum() or 1) for _, own in self._shuffles()
            )
            by_chance = max(max(leanings), 0) * between.strength
            feuding = self._beyond_chance(between.hostility - by_chance)
        return [(one, other) for one, other in between.pairs[feuding].tolist()]

    @cached_property
    def tensions(self) -> list[tuple[int, int]]:
        between, (_, _, friendly, hostile) = self._between, self._ties.pairs
        rest = (hostile - friendly > self._noise).sum() - between.hostile_ties
        usual = (rest + 0.5) / (len(hostile) - between.ties + 1)
        if self._is_sampled:  # whose noise is shared, and can turn many ties of one pair at once
            usual = np.maximum(usual, _SIGNIFICANCE)
        if not _far_above(between, usual).any() or self.kind is None:
            return []
        if not (self.are_factions or self._is_sampled):
            found = (own.hostile_ties.sum() / (own.ties.sum() or 1) for _, own in self._shuffles())
            usual = np.maximum(usual, np.mean(list(found)))
        return [(one, other) for one, other in between.pairs[_far_above(between, usual)].tolist()]

    @property
    def fit_by_search(self) -> float:
        """The share of the ties that fit as many groups, found after the signs are shuffled."""
        fitting = [friendly + between.hostility.sum() for friendly, between in self._shuffles()]
        return float(np.mean(fitting) / self._total)

    @property
    def _is_sampled(self) -> bool:
        return self._selection.is_measured

    @cached_property
    def _between(self) -> Between:
        return Between.of(self._ties, self._labels, self._noise)

    @cached_property
    def _unit(self) -> float:
        """What the ties have been multiplied by."""
        return float(self._total / (self._repeatable().ties.degree.sum() / 2))

    @cached_property
    def _noise(self) -> float:
        """How hostile a correlation can be by chance."""
        return (
            _NOISE_ERRORS * self._table.error * self._unit
            if self._table and self._is_sampled
            else 0.0
        )

    @cached_property
    def _variance(self) -> Floats:
        """Of the hostility between each two groups, by chance."""
        if not (self._table and self._is_sampled):
            return self._between.variance
        shared = self._table.shared_noise(self._labels, self._unit)
        return self._between.variance + shared[tuple(self._between.pairs.T)]

    @cached_property
    def _searching(self) -> Problem:
        return self._repeatable()

    @cached_property
    def _search(self) -> Search:
        return CohesiveGroups(self._searching).search_like(self._labels)

    @cached_property
    def _streams(self) -> list[tuple[np.random.Generator, ...]]:
        """For each shuffle, a generator for the signs and one for the search."""
        count = self._shuffle_count(_MIN_TEST_SHUFFLES)
        problems = (self._repeatable(), self._searching)
        return list(zip(*(streams(own.rng, count, self._ties.size) for own in problems)))

    def _shuffle_count(self, at_least: int) -> int:
        return int(np.clip(_SHUFFLED_PAIRS // len(self._ties.pairs[0]), at_least, _MAX_SHUFFLES))

    def _shuffles(self, at_least: int = 1) -> list[tuple[float, Between]]:
        """For each shuffle of the signs, all its friendship, and what parts the groups found."""
        count = self._shuffle_count(at_least)

        def run(rngs: tuple[np.random.Generator, ...]) -> tuple[float, Between]:
            other = self._ties.by_pair(partial(_shuffled, rngs[0]))
            return other.positive.sum() / 2, Between.of(other, search(other, rngs[1]))

        with doing("searching with shuffled signs"):
            search, left = self._search, self._streams[len(self._searched) : count]
            self._searched += on_threads(run, left, self._ties.size, self._searching.advance)
        return self._searched[:count]

    def _beyond_chance(self, excess: Floats) -> Mask:
        return discoveries(ndtr(-excess / np.sqrt(self._variance + 1e-300)), _FALSE_DISCOVERY_RATE)

    def _beyond_any_search(self) -> float:
        """A hostility that no partition at all is likely to have with shuffled signs.

        It is Hoeffding's bound for one partition, summed over all with this many groups.
        """
        _, _, friendly, hostile = self._ties.pairs
        net = hostile - friendly
        choices = self._ties.size * math.log(self._labels.max() + 1) - math.log(_SIGNIFICANCE)
        return max(np.sign(net).mean(), 0) * abs(net).sum() + math.sqrt(2 * choices * (net @ net))

    def _block_model_agrees(self, forms: list[Density]) -> bool:
        return self._selection.block_model(self._repeatable()).supports(self._labels, forms)


def _far_above(between: Between, usual: Floats) -> Mask:
    """The pairs whose ties are hostile far more often than the `usual` share, beyond chance."""
    hostile, others = between.hostile_ties, between.ties - between.hostile_ties
    chances = bdtrc(hostile - 1, between.ties.astype(int), usual)
    far = hostile * (1 - usual) > _MIN_TENSION_ODDS * others * usual
    return far & discoveries(chances, _FALSE_DISCOVERY_RATE)


def _shuffled(rng: np.random.Generator, friendly: Floats, hostile: Floats) -> tuple[Floats, Floats]:
    turned = rng.permutation(friendly > hostile) != (friendly > hostile)
    return np.where(turned, hostile, friendly), np.where(turned, friendly, hostile)


def _keep_to(ties: Ties, labels: Ints) -> bool:
    """Whether ties, or friendly ones, lie inside these groups more than inside random ones."""
    unsigned = Ties(ties.mixed(1, 1), 0 * ties.negative, False)
    scores = (score_of(some, some, labels) for some in (ties, unsigned))
    return any(score.value > _CRITICAL_Z * score.error for score in scores)


# Whether a gap lies between two groups, or one shades into the other.
#
# A member's *lean* is its mean tie to one group less that to the other. It is scaled so that the
# median members of the two groups are at 1 and -1, and those from -1/2 to 1/2 are *in between*.


# Two halves of an even spread have a fifth of their members in between. Half of that is a gap.
_MAX_SHARE_IN_GAP = 0.1
_GAP_SIGNIFICANCE = 0.05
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
            and bdtrc(between - 1, size, _MAX_SHARE_IN_GAP) < _GAP_SIGNIFICANCE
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
        """Whether half of a member's ties predict its lean by the other half, within its group.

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
        return bool(both.any() and ndtr(-both.sum() / np.linalg.norm(both)) < _GAP_SIGNIFICANCE)


def share_in_order(places: Floats, labels: Ints) -> float:
    """The share of the nodes whose group is the one that cutting the line of `places` gives."""
    sizes = np.bincount(labels)
    groups = np.argsort(np.bincount(labels, places) / sizes, kind="stable")
    return float(np.mean(labels[np.argsort(places)] == np.repeat(groups, sizes[groups])))
