"""The facts that the opening of a report puts into words. Each can be checked against the graph."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from nx_signed._core.network import Edges
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._dividing import Tally
from nx_signed.community._naming import friendship_from_within, ranked
from nx_signed.community._study import Grouping
from nx_signed.io._records.votes import Votes

SURE = 0.8  # a confidence below this counts as doubt
_CORE_SIZE = 3  # members who get most friendship from within their group, and do not stand between
_MOST_CORES = 5
_MIN_SHARE_OF_VOTES = 1 / 3  # of the usual number, for an actor's place to be worth naming
_MIN_TIES_TO_NAME = 5  # or the usual number, if that is smaller
_MIN_EVENNESS = 0.5  # of a node's friendship with the nearer group, that with the other


class HostileShares(NamedTuple):
    between: float  # of the ties between two groups
    elsewhere: float  # of all other ties
    by_strength: bool


class Division(NamedTuple):
    """How two groups voted."""

    groups: list[int]
    opposed: int  # the items on which their majorities differ
    items: int  # on which both voted
    sharpest: int  # the item that divides them most
    yes: list[float]  # each group's share of yes on that item


class Facts:
    """`votes` are those that the ties were made from, with the actors in the graph's order."""

    def __init__(self, grouping: Grouping, edges: Edges, votes: Votes | None) -> None:
        self.grouping, self.edges, self.votes = grouping, edges, votes
        self._labels, self._study = grouping.labels, grouping.study
        self.strays = int(self._study.strays.sum())
        self.sizes = np.bincount(self._labels[~self._study.strays], minlength=grouping.count)
        self.by_size = sorted(grouping.main_groups, key=lambda group: -self.sizes[group])

    @cached_property
    def well_known(self) -> Mask:
        """The nodes with enough votes or ties for their place to mean something."""
        study = self._study
        if self.votes is not None:
            cast = np.diff(self.votes.table.indptr)
            return ~study.strays & (cast >= _MIN_SHARE_OF_VOTES * np.median(cast))
        ties = study.selection.ties.neighbours
        enough = np.zeros(len(study.strays), bool)
        usual = np.median(ties) if len(ties) else 0
        enough[study.searched_rows()] = ties >= min(_MIN_TIES_TO_NAME, usual)
        return ~study.strays & enough

    def ranked(self, scores: Floats, among: Mask) -> Ints:
        """The well-known nodes among these, the highest score first."""
        return ranked(self._study.network, scores, among & self.well_known)

    @cached_property
    def opponents(self) -> list[int] | None:
        """The two groups of the main conflict: of the feuds, or else the tensions, the one with
        the most hostility.
        """
        grouping, main = self.grouping, self.grouping.main_groups
        pairs = grouping.feuds or grouping.tensions
        if len(main) == 2 and (pairs or self.votes or grouping.kind == "factions"):
            return main
        if not pairs:
            return None
        _, tails, heads, values = self.edges
        ends = np.sort([self._labels[tails], self._labels[heads]], axis=0)
        hostility = (-values if grouping.feuds else (-values).clip(0)) / abs(values).max()
        codes, pair = np.unique(ends[0] * grouping.count + ends[1], return_inverse=True)
        totals = dict(zip(codes.tolist(), np.bincount(pair, hostility).round(6).tolist()))
        return list(max(pairs, key=lambda both: totals[both[0] * grouping.count + both[1]]))

    def hostile_shares(self, one: int, other: int) -> HostileShares:
        _, tails, heads, values = self.edges
        ends = np.sort([self._labels[tails], self._labels[heads]], axis=0)
        across = (ends[0] == min(one, other)) & (ends[1] == max(one, other))
        weighed = len(np.unique(abs(values[values != 0]))) > 1
        weighed &= not self._study.selection.is_measured
        sizes = abs(values) if weighed else values != 0
        between, elsewhere = (
            round(sizes[part & (values < 0)].sum() / (sizes[part].sum() or 1), 12)
            for part in (across, ~across)
        )
        return HostileShares(between, elsewhere, weighed)

    @cached_property
    def division(self) -> Division | None:
        """Of the ends of a spectrum, or else of the opponents, or else of the largest groups."""
        if self.votes is None:
            return None
        groups = self.opponents or self.by_size[:2]
        if self.grouping.only_slices_an_axis():
            places = np.bincount(self._labels, self._study.positions)
            order = sorted(self.by_size, key=lambda group: places[group] / self.sizes[group])
            groups = [order[0], order[-1]]
        tally = Tally.of(self.votes, self._labels).among(groups)
        if not (items := tally.most_dividing(1)):
            return None
        both, opposed = (tally.cast > 0).all(axis=0), tally.net.prod(axis=0) < 0
        yes = ((1 + tally.means[:, items[0]]) / 2).tolist()
        return Division(groups, int(opposed.sum()), int(both.sum()), items[0], yes)

    @cached_property
    def cores(self) -> dict[int, Ints]:
        network = self._study.network
        within = friendship_from_within(network.ties, self._labels)
        within[self.between] = 0
        rows, groups = ranked(network, within, within > 0), self.grouping.main_groups
        return {own: rows[self._labels[rows] == own][:_CORE_SIZE] for own in groups[:_MOST_CORES]}

    @cached_property
    def between(self) -> Ints:
        """The members of the opponents who stand between them, the most so first.

        In a table of measurements, they are nearer to the midpoint than to either group's median.
        Elsewhere they are on balance friendly with both, and at least half as much with the one
        as with the other.
        """
        if (pair := self.opponents) is None or self.grouping.kind is None:
            return np.empty(0, np.intp)
        net = self._study.network.ties.undirected().loopless().mixed(1, -1)
        totals = np.array([net @ (self._labels == group) for group in pair])
        totals = (totals / (abs(totals).max() or 1)).round(9)
        members = np.isin(self._labels, pair)
        if not self._study.selection.is_measured:
            weaker, stronger = np.sort(totals, axis=0)
            return self.ranked(
                weaker, members & (weaker > 0) & (weaker >= _MIN_EVENNESS * stronger - 1e-9)
            )
        lean = totals[0] / self.sizes[pair[0]] - totals[1] / self.sizes[pair[1]]
        high, low = (np.median(lean[self._labels == group]) for group in pair)
        away = abs(lean - (high + low) / 2) / (high - low or 1)
        return self.ranked(-away, members & (away < 1 / 4))

    @property
    def doubtful(self) -> int:
        return int(np.count_nonzero(self.grouping.confidence[~self._study.strays] < SURE))
