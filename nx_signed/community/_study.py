"""One fit of a network, from which every function and command takes its groups and verdicts.

A `Study` sets aside the nodes that no search can place, lets `ModelSelection` choose a model, and
asks that model for partitions from coarse to fine. Each becomes a `Grouping`, which works out on
demand its names, its confidence and its `Verdict`. A partition that is more than chance gives is a
*level*, and one level is the default. A level's *sharpness* is the model's own measure of how well
the groups are separated: modularity, or the silhouette for a dense table.
"""

from collections.abc import Hashable, Iterator
from copy import copy
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from nx_signed._core.arguments import InputError, count, generator
from nx_signed._core.messages import argument, warn
from nx_signed._core.network import Network
from nx_signed._core.progress import Advance, doing, silent
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed._linalg.solvers import NotSolved
from nx_signed.community._models.base import Problem
from nx_signed.community._models.cohesive_groups import CohesiveGroups
from nx_signed.community._models.dense_weights import DenseWeights
from nx_signed.community._models.selection import ModelSelection, checked_model, split_within_groups
from nx_signed.community._naming import Name, group_names
from nx_signed.community._partitions import Partition, as_sets, by_size, given_labels, labels_on
from nx_signed.community._positions import positions_of
from nx_signed.community._verdict import Gaps, Kind, Verdict, share_in_order
from nx_signed.walks._rules import Walk, WeakWalk

# The sharpness from which groups are plainly apart. For modularity and for silhouettes alike,
# common practice puts that line between 0.25 and 0.5.
_MIN_PLAIN_SHARPNESS = 0.35
# Of the highest sharpness: below it, camps would hide much plainer parties.
_MIN_SHARPNESS_RATIO = 0.7
_MIN_SHARE_IN_ORDER = 0.75  # of the nodes, in groups that are stretches of one axis
_MAX_STRAY_SHARE = 0.05  # of the largest component's nodes, in a component that is set aside
_MAX_MARKS, _MAX_MARKED_GROUPS = 4, 10
_USUAL_WALK = WeakWalk(traps="restart")


class Study:
    """The groups of one network. Each step is taken when it is first needed, and only once.

    The search sees the nodes in the order of their names. It leaves out those without a tie, and
    beside a larger network those that have a tie only to each other.
    """

    def __init__(
        self,
        network: Network,
        *,
        model: str | None = None,
        walk: Walk | None = _USUAL_WALK,
        null: str = "symmetric",
        seed: Seed = 0,
        advance: Advance = silent,
    ) -> None:
        self.network = network
        order, ties = network.in_name_order()
        component = ties.components()
        sizes = np.bincount(component)[component]
        # Such nodes are apart from the rest by definition, which is no evidence of groups.
        stray_size = max(
            1, min(2, sizes.max(initial=0) / 3), _MAX_STRAY_SHARE * sizes.max(initial=0)
        )
        self.strays = (sizes <= stray_size)[np.argsort(order)]
        searched = np.flatnonzero(sizes > min(stray_size, 2))
        paired = np.setdiff1d(np.flatnonzero(sizes == 2), searched)
        _, second, friendly, hostile = ties.among(paired).undirected().loopless().pairs
        self._lone_enemies = paired[second[hostile > friendly]]  # one of each such hostile pair
        self._order, self._component, self._searched = order, component, searched
        core = ties if len(searched) == ties.size else ties.among(searched)
        self.problem = Problem(core, walk, generator(seed), advance, null)
        self.selection = ModelSelection(self.problem, checked_model(model))

    def grouping(self, k: int | None = None, communities: Partition | None = None) -> "Grouping":
        """The user's own groups, or k groups, or else the default level."""
        if communities is not None:
            if k is not None:
                raise InputError(f"pass only one of {argument('k')} and {argument('communities')}")
            labels = labels_on(self.network, communities)
            given = given_labels(self.network, communities)
            firsts = np.unique(labels, return_index=True)[1].tolist()
            names = given and [given[self.network.nodes[row]] for row in firsts]
            return Grouping(self, labels, names or None)
        if k is None:
            return self._default
        k = count("k", k, 1, len(self.network.nodes))
        if self.needs_search(k):
            return self.extended_to_all_nodes(
                self.selection.first(lambda model: model.given_count(k)), k
            )
        return self.extended_to_all_nodes(np.arange(len(self._searched)), k)

    def needs_search(self, k: int | None) -> bool:
        return len(self._searched) > 0 if k is None else 1 < k < len(self._searched)

    def extended_to_all_nodes(self, found: Ints, k: int | None) -> "Grouping":
        """Groups for all the nodes, from those of the nodes that have ties."""
        labels: Ints = np.zeros(len(self._order), np.intp)
        # Nothing is known of a node without ties, so the likeliest guess is the largest group.
        labels[self._searched] = by_size(found)
        labels[self._lone_enemies] = k != 1
        if k is None:
            labels = pair_codes(labels, self._component)
        elif not self.needs_search(k):
            loose = np.setdiff1d(np.arange(len(labels)), self._searched)
            labels[np.r_[self._searched, loose]] = np.minimum(np.arange(len(labels)), k - 1)
        return Grouping(self, by_size(labels)[np.argsort(self._order)], is_automatic=k is None)

    @cached_property
    def _proposals(self) -> list[tuple["Grouping", float]]:
        """The winning model's partitions from coarse to fine, each with its sharpness."""
        if not self.needs_search(None):
            return [(self.extended_to_all_nodes(np.empty(0, np.intp), None), 0.0)]
        proposals = self.selection.first(lambda model: model.levels())
        found = [
            (grouping, proposal.sharpness)
            for proposal in proposals
            for grouping in [self.extended_to_all_nodes(proposal.labels, None)]
            if not proposal.needs_tension or grouping.tensions
        ]
        return list(
            {grouping.count: (grouping, sharpness) for grouping, sharpness in found}.values()
        )

    @cached_property
    def levels(self) -> list["Grouping"]:
        """The proposals that the ties support, and then the groups within the finest of them."""
        found = [grouping for grouping, _ in self._proposals if grouping.is_level]
        if found and not isinstance(self.selection.ranking[0][0], DenseWeights):
            labels = split_within_groups(
                self.with_fixed_seed(), found[-1].labels[self.searched_rows()]
            )
            finer = self.extended_to_all_nodes(labels, None)
            found += [finer] if finer.count > found[-1].count and finer.is_level else []
        return found

    @cached_property
    def _default(self) -> "Grouping":
        """The sharpest level, unless a level of opposed groups is plain and nearly as sharp.

        Where some level is of factions, a level without even a feud would hide that, and loses.
        So does one that only cuts a coarser level's spectrum into slices.
        """
        found = self._proposals
        levels = [entry for entry in found if entry[0].is_level] if found[1:] else []
        levels = [
            entry
            for entry in levels
            if entry is levels[0] or not entry[0].only_slices_an_axis(levels[0][0])
        ]
        ranked = sorted(levels or found, key=lambda entry: -entry[1])
        if len(levels) < 2:
            return ranked[0][0]
        least = max(_MIN_PLAIN_SHARPNESS, _MIN_SHARPNESS_RATIO * ranked[0][1])
        plain = (level for level, sharpness in ranked if sharpness >= least and level.is_opposed)
        factions = any(level.kind == "factions" for level, _ in levels)
        others = (own for own, _ in ranked if not factions or own.kind == "factions" or own.feuds)
        return next(chain(plain, others))

    @cached_property
    @doing("finding positions")
    def positions(self) -> Floats:
        """Each node's place on the main axis, in the graph's order. It is NaN if not found."""
        places = np.zeros(len(self._order))
        try:
            places[self.searched_rows()] = positions_of(self.problem.ties)[:, 0]
        except NotSolved:
            warn("the positions are left empty, because no one axis stands out from the others")
            places[:] = np.nan
        return places

    def searched_rows(self) -> Ints:
        """The rows of the network that the search sees, in its order."""
        return self._order[self._searched]

    def with_fixed_seed(self) -> Problem:
        """The problem with a fixed seed, so that a judgement depends on the groups alone."""
        return self.problem.again(np.random.default_rng(0))


def grouping_of(
    network: Network,
    communities: Partition | None,
    k: int | None = None,
    model: str | None = None,
    walk: Walk | None = _USUAL_WALK,
    seed: Seed = None,
    advance: Advance = silent,
) -> "Grouping":
    """The groups that a picture, a report or `annotate` shows. A finished fit is not repeated."""
    if isinstance(communities, Grouping):
        return communities
    study = Study(network, model=model, walk=walk, seed=seed, advance=advance)
    return study.grouping(k, communities)


class Grouping:
    """One partition of a network, and what can be said of it. It serves as a list of sets too.

    The `labels` are in the graph's order. `given` are the user's own labels for the groups, if any.
    """

    def __init__(
        self, study: Study, labels: Ints, given: list[Any] | None = None, is_automatic: bool = False
    ) -> None:
        self.study, self.labels, self.given = study, labels, given
        self.is_automatic = is_automatic  # whether the search chose its number of groups
        self.count = int(labels.max(initial=-1)) + 1
        self._rows = study.searched_rows()
        self._search_labels = by_size(labels[self._rows])  # as the search numbers them
        self._is_divided = len(np.unique(labels[~study.strays])) > 1

    @property
    def communities(self) -> list[set[Hashable]]:
        return as_sets(self.study.network.nodes, self.labels)

    def __iter__(self) -> Iterator[set[Hashable]]:
        return iter(self.communities)

    def from_largest(self) -> "Grouping":
        network = self.study.network
        labels = by_size(self.labels[np.argsort(network.name_rank)])[network.name_rank]
        if (labels == self.labels).all():
            return self
        before = self.labels[np.unique(labels, return_index=True)[1]].tolist()
        renumbered = copy(self)  # the partition is the same, and so is all that was found of it
        renumbered.labels = labels
        renumbered.given = self.given and [self.given[old] for old in before]
        for numbered in ("names", "main_groups"):
            vars(renumbered).pop(numbered, None)
        return renumbered

    def is_among(self, others: list["Grouping"]) -> bool:
        """Whether it is one of these, perhaps renumbered."""
        return any(other._search_labels is self._search_labels for other in others)

    @cached_property
    def names(self) -> list[Name]:
        return group_names(self.study.network, self.labels, self.given)

    @property
    def noun(self) -> str:
        """What to call one of the groups."""
        return "faction" if self._is_divided and self._verdict.are_factions else "group"

    @cached_property
    def _verdict(self) -> Verdict:
        return Verdict(self.study.with_fixed_seed, self.study.selection, self._search_labels)

    @property
    def is_level(self) -> bool:
        """Whether the groups are more than chance gives."""
        return self._is_divided and (self._verdict.are_real or self._verdict.are_factions)

    @property
    def kind(self) -> Kind | None:
        return self._verdict.kind if self._is_divided else None

    @property
    def feuds(self) -> list[tuple[int, int]]:
        return self._renumbered(self._verdict.feuds) if self._is_divided else []

    @property
    def tensions(self) -> list[tuple[int, int]]:
        return self._renumbered(self._verdict.tensions) if self._is_divided else []

    @property
    def blends(self) -> list[tuple[int, int]]:
        return self._renumbered(self._gaps.blends) if self.kind else []

    @property
    def marked_pairs(self) -> list[tuple[int, int, str]]:
        """What a picture of the ties does not show of the largest groups: tensions and blends.

        Among circles, a feud is marked too, and outranks a blend.
        """
        marks = dict.fromkeys(self.blends, "blend")
        if self.kind != "factions":
            tensions = dict.fromkeys(self.tensions, "tension")
            marks = tensions | marks | dict.fromkeys(self.feuds, "feud")
        pairs = sorted(marks, key=lambda pair: pair[::-1])[:_MAX_MARKS]
        return [(*pair, marks[pair]) for pair in pairs if pair[1] < _MAX_MARKED_GROUPS]

    @property
    def other_levels(self) -> list["Grouping"]:
        """The levels worth offering beside these groups: a finer one must not merely blend."""
        return [
            level
            for level in (self.study.levels if self.is_automatic else ())
            if level.count < self.count
            or (level.count > self.count and (level.adds_gaps_to(self) or not level.blends))
        ]

    def _renumbered(self, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
        numbers = self.labels[self._rows][
            np.unique(self._search_labels, return_index=True)[1]
        ].tolist()
        found = ((numbers[one], numbers[other]) for one, other in pairs)
        return sorted((min(pair), max(pair)) for pair in found)

    @cached_property
    def main_groups(self) -> list[int]:
        """The groups that have a node outside the stray components."""
        return np.unique(self.labels[~self.study.strays]).tolist()

    @property
    def is_opposed(self) -> bool:
        """Whether the groups are factions, or two sides with a tension between them."""
        return self.kind == "factions" or (len(self.main_groups) == 2 and bool(self.tensions))

    @cached_property
    def _gaps(self) -> Gaps:
        selection = self.study.selection
        return Gaps(selection.ties, self._search_labels, selection.is_measured)

    def adds_gaps_to(self, coarser: "Grouping") -> bool:
        return self._gaps.adds_gaps_to(int(coarser._search_labels.max()) + 1)

    def only_slices_an_axis(self, coarser: "Grouping | None" = None) -> bool:
        """Whether these groups are mere stretches of the main axis, within the `coarser` ones."""
        if (
            self._gaps.adds_gaps_to(int(coarser._search_labels.max()) + 1 if coarser else 1)
            or not self.blends
        ):
            return False
        places = self.study.positions[self._rows]
        return (
            not np.isnan(places[0])
            and share_in_order(places, self._search_labels) > _MIN_SHARE_IN_ORDER
        )

    @property
    def fit_by_search(self) -> float:
        if self._is_divided and len(self.study.selection.ties.pairs[0]):
            return self._verdict.fit_by_search
        ties = self.study.network.ties
        return float(ties.positive.sum() / ties.degree.sum()) if ties.degree.any() else 1.0

    @cached_property
    @doing("repeating the search, for the confidence")
    def confidence(self) -> Floats:
        """For each node, the chance that it belongs to its group."""
        confidence = np.bincount(self.labels)[self.labels] / max(len(self.labels), 1)
        confidence[self._rows] = 1
        if self._is_divided:
            problem = self.study.with_fixed_seed()
            kinds = [type(model) for model, _ in self.study.selection.ranking]
            kinds.append(CohesiveGroups)
            answers = (kind(problem).confidence(self._search_labels) for kind in kinds)
            confidence[self._rows] = next(answer for answer in answers if answer is not None)
        part = self.study.network.ties.components()
        both = np.unique(pair_codes(part, self.labels), return_inverse=True)[1]
        part_size, group_size, shared = (np.bincount(x)[x] for x in (part, self.labels, both))
        is_whole = (shared == part_size) | (self.study.strays & (part_size == 2))
        confidence[is_whole & (shared == group_size) & (part_size > 1)] = 1
        return confidence
