"""The story of the groups: their lasting numbers and names, who switched, and the main events."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import bdtrc

from nx_signed._core.sparse_ops import heaviest_of_each, pair_codes
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._naming import Name, friendship_from_within, group_names
from nx_signed.timeline._evidence import cost_of_change
from nx_signed.timeline._series import Series
from nx_signed.timeline._tracking import Tracks

SURE_SWITCH = 0.9  # the confidence above which sentences and pictures name a switcher
_MIN_MOVING = 3  # nodes; fewer who leave together are switchers


class Switch(NamedTuple):
    """A node's change of group. `period` is its first on the new side."""

    node: Hashable
    period: Any
    before: int
    after: int
    confidence: float


class Event(NamedTuple):
    """What happens to whole groups. `period` is the first in which it shows."""

    kind: Literal["split", "merge", "birth", "end"]
    period: Any
    before: tuple[int, ...]
    after: tuple[int, ...]


class History:
    """`labels` and `confidence` have an array for each period, in the order of its nodes."""

    unclear: Mask = np.zeros(0, bool)  # as in `Tracks`; a timeline pickled by 0.4 has none

    def __init__(self, series: Series, tracks: Tracks) -> None:
        self._series, self.unclear = series, tracks.unclear
        label, sure = _numbered(series, tracks), tracks.beliefs.max(axis=1).clip(0, 1)
        self.labels, self.confidence = ([own[s] for s in series.spans] for own in (label, sure))
        self.count = 1 + int(label.max(initial=0))
        self.sizes = np.array([np.bincount(own, minlength=self.count) for own in self.labels])
        order = np.argsort(series.node, kind="stable")  # by node, and then by time
        self._node, self._place = series.node[order], series.place[order]
        self._label, self._sure = label[order], sure[order]
        self._follows = np.r_[False, self._node[1:] == self._node[:-1]]
        self._carried = np.zeros(len(order), bool)  # into its group, by a split or a merger
        self.events = self._events()
        self.switches, lasted = self._switches()
        ranks = np.argsort(-lasted * [own.confidence**4 for own in self.switches], kind="stable")
        self.notable = [self.switches[rank] for rank in ranks]  # the surest and most lasting first

    @cached_property
    def flows(self) -> Counter[tuple[int, int, int]]:
        """How many nodes arrive at each place in time, from one group in another."""
        at = np.flatnonzero(self._follows & (self._label != np.roll(self._label, 1)))
        return Counter(
            zip(*(own.tolist() for own in (self._place[at], self._label[at - 1], self._label[at])))
        )

    @cached_property
    def usual_groups(self) -> Ints:
        """The group in which each node spent most periods."""
        pairs, counts = np.unique(pair_codes(self._node, self._label), return_counts=True)
        return pairs[heaviest_of_each(pairs >> 32, 1.0 * counts)] % 2**32

    @cached_property
    def are_hostile(self) -> bool:
        """Whether the ties between the groups are on balance hostile."""
        pairs = (period.ties.pairs for period in self._series.periods)
        return (
            sum(
                (hostile - friendly)[own[tails] != own[heads]].sum()
                for own, (tails, heads, friendly, hostile) in zip(self.labels, pairs)
            )
            > 0
        )

    def _events(self) -> list[Event]:
        """A new group has split from the one that gave it over half of its members. Likewise, a
        group that ends has merged with the one that took over half of them.
        """
        found: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        earlier, continues = np.roll(self._label, 1), np.roll(self._follows, -1)
        for group in range(self.count):
            present, members = np.flatnonzero(self.sizes[:, group]), self._label == group
            if len(present) and (first := int(present[0])) > 0:
                arrivals = members & (self._place == first) & self._follows
                parent = _majority(earlier[arrivals], self.sizes[first, group])
                if parent is not None or self._was_missed(group, slice(first)):
                    found[first, "birth" if parent is None else "split", parent].append(group)
                if parent is not None:  # so are those who were silent at the time
                    sooner = np.roll(self._place, 1) < first
                    self._carried |= members & (earlier == parent) & sooner
            if len(present) and (last := int(present[-1])) + 1 < len(self.sizes):
                leavers = members & (self._place == last) & continues
                heir = _majority(np.roll(self._label, -1)[leavers], self.sizes[last, group])
                if heir is not None or self._was_missed(group, slice(last + 1, None)):
                    found[last + 1, "end" if heir is None else "merge", heir].append(group)
                if heir is not None:
                    self._carried |= (
                        (self._label == heir) & (earlier == group) & (self._place > last)
                    )
        events = []
        for (place, kind, other), own in sorted(found.items(), key=lambda entry: entry[0][:2]):
            period = self._series.names[place]
            if kind == "split":
                lasts = [other] if self.sizes[place:, other].any() else []
                events.append(Event(kind, period, (other,), tuple(sorted(lasts + own))))
            elif kind == "merge":
                stood = [other] if self.sizes[:place, other].any() else []
                events.append(Event(kind, period, tuple(sorted(stood + own)), (other,)))
            else:  # unless it is the same event as a split into even parts, or their merger
                events += [
                    Event(
                        kind, period, (g,) if kind == "end" else (), (g,) if kind == "birth" else ()
                    )
                    for g in own
                    if (place, "split" if kind == "end" else "merge", g) not in found
                ]
        return events

    def _was_missed(self, group: int, absent: slice) -> bool:
        """Whether a group is missing from these periods by more than chance, as it might well be
        from a few that have hardly any nodes.
        """
        present = np.flatnonzero(self.sizes[:, group])
        life = self.sizes[present[0] : present[-1] + 1]
        share = life[:, group].sum() / (life.sum() + 1)
        return -np.log1p(-share) * self.sizes[absent].sum() > cost_of_change(2 * self.count)

    def _switches(self) -> tuple[list[Switch], Ints]:
        """A switch is as sure as the node's place on both sides of it, each at its surest. It has
        lasted for the shorter of the two stays. A stay that is more likely false than true is none.
        """
        starts = np.flatnonzero(~self._follows | (self._label != np.roll(self._label, 1)))
        if not len(starts):
            return [], starts
        surest = np.maximum.reduceat(self._sure, starts)
        stays = np.diff(starts, append=len(self._node))
        starts, surest, stays = (own[surest > 0.5] for own in (starts, surest, stays))
        node, label, chance = self._node[starts], self._label[starts], surest[:-1] + surest[1:] - 1
        moved = (node[1:] == node[:-1]) & (label[1:] != label[:-1]) & ~self._carried[starts[1:]]
        runs = np.flatnonzero(moved & (chance > 0.5))
        runs = runs[np.argsort(self._place[starts[runs + 1]], kind="stable")]
        switches = [
            Switch(
                self._series.nodes[node[run]],
                self._series.names[self._place[starts[run + 1]]],
                int(label[run]),
                int(label[run + 1]),
                float(chance[run]),
            )
            for run in runs
        ]
        return switches, np.minimum(stays[runs], stays[runs + 1])


def _majority(labels: Ints, size: int) -> int | None:
    counts = np.bincount(labels, minlength=1)
    return int(counts.argmax()) if 2 * counts.max() > size else None


def _numbered(series: Series, tracks: Tracks) -> Ints:
    """Numbers in order of first appearance, and then of size.

    A block that parts again from another is a new group. So is what remains of a group when most
    of it goes over to another at once.
    """
    numbers, count, found = np.full(tracks.owners.shape[1], -1), 0, []
    earlier = np.full(len(series.nodes), -1)
    for period, rows, owner in zip(series.periods, series.spans, tracks.owners):
        blocks, before = tracks.beliefs[rows].argmax(axis=1), earlier[period.nodes]
        numbers[owner != np.arange(len(owner))] = -1
        for block, size in enumerate(np.bincount(earlier[earlier >= 0])):
            heir = _majority(blocks[before == block], max(size, 2 * _MIN_MOVING - 1))
            numbers[block] = numbers[block] if heir in (None, block) else -1
        earlier[:], earlier[period.nodes] = -1, blocks
        sizes = np.bincount(blocks, minlength=len(owner))
        for block in np.argsort(-sizes, kind="stable").tolist():
            if sizes[block] and numbers[block] < 0:
                numbers[block], count = count, count + 1
        found.append(numbers[blocks])
    return np.concatenate(found)


# All that happened in a timeline, ranked by how many nodes it moved.


_MAX_PAUSE = 2  # periods between two switches in one direction that are still one episode
_MIN_TURNOVER = 0.2  # the share of a period's nodes that must come or go for that to be news


class Episode(NamedTuple):
    """An event, a run of sure switches in one direction, or a wave of arrivals or departures."""

    kind: str  # that of the event, or "switches", "arrivals" or "departures"
    first: int  # the places of its first and its last period
    last: int
    nodes: list[Hashable]
    before: tuple[int, ...] = ()
    after: tuple[int, ...] = ()


def episodes_of(series: Series, history: History) -> list[Episode]:
    found = [*_events(series, history), *_runs_of_switches(series, history)]
    with_groups = [set(own.nodes) for own in found if own.kind in ("birth", "end")]
    found += [wave for wave in _waves(series) if set(wave.nodes) not in with_groups]
    return sorted(found, key=lambda episode: (-len(episode.nodes), episode.first))


def _events(series: Series, history: History) -> Iterator[Episode]:
    for kind, period, before, after in history.events:
        place, begins = series.names.index(period), kind in ("split", "birth")
        seen = place if begins else place - 1
        groups = set(after) - set(before) if begins else set(before) - set(after)
        rows = series.periods[seen].nodes[np.isin(history.labels[seen], list(groups))]
        yield Episode(kind, place, place, [series.nodes[row] for row in rows], before, after)


def _runs_of_switches(series: Series, history: History) -> Iterator[Episode]:
    place = {name: at for at, name in enumerate(series.names)}
    runs: dict[tuple[int, int], list[list[Switch]]] = defaultdict(list)
    for switch in history.switches:
        if switch.confidence > SURE_SWITCH:
            own = runs[switch.before, switch.after]
            if not own or place[switch.period] - place[own[-1][-1].period] > _MAX_PAUSE:
                own.append([])
            own[-1].append(switch)
    for (before, after), own in runs.items():
        for run in own:
            nodes = list(dict.fromkeys(switch.node for switch in run))
            first, last = place[run[0].period], place[run[-1].period]
            yield Episode("switches", first, last, nodes, (before,), (after,))


def _waves(series: Series) -> Iterator[Episode]:
    """The periods in which far more nodes than usual are first seen, or last seen."""
    first, last = series.lifetimes[:, series.node]
    for kind, ends, other in (("arrivals", first, -1), ("departures", last, 1)):
        is_end = ends == series.place
        for place in _unusual(series, is_end, other).tolist():
            rows = series.periods[place].nodes[is_end[series.spans[place]]]
            yield Episode(kind, place, place, [series.nodes[row] for row in rows])


def _unusual(series: Series, is_end: Mask, step: int) -> Ints:
    """Nodes are missing from the next period, or the one before, by chance too. A wave is far
    beyond the usual share of those, and a thin period cannot show one.
    """
    count = len(series.periods)
    places = np.array([at for at in range(count) if 0 <= at + step < count], int)
    places = places[~series.thin[places] & ~series.thin[places + step]]
    nodes = [period.nodes for period in series.periods]
    sizes = np.array([len(nodes[at]) for at in places], int)
    missing = np.array([np.isin(nodes[at], nodes[at + step], invert=True).mean() for at in places])
    usual = [
        np.median(np.delete(missing, at)) if len(places) > 1 else 0 for at in range(len(places))
    ]
    ends = np.bincount(series.place[is_end], minlength=count)[places]
    chance = bdtrc(ends - 1, sizes, (sizes * usual + 1) / (sizes + 2))
    return places[(ends >= _MIN_TURNOVER * sizes) & (chance < np.exp(-cost_of_change(count)))]


# Names for groups whose members change.


_MIN_SHARE_OF_LIFE = 0.75  # of a group's periods, for one name to stand for it all through


class Names:
    """In each period, a group is named after the attributes that its members had then, or else
    after the one of them who has most friendship from within the group over all the periods.
    `lasting` has one name for each group's whole life.
    """

    def __init__(self, series: Series, labels: list[Ints]) -> None:
        standing = _standing(series, labels)
        largest = np.zeros(np.concatenate(labels).max(initial=0) + 1, int)
        for own in labels:
            largest = np.maximum(largest, np.bincount(own, minlength=len(largest)))
        self._of_group: list[dict[int, Name]] = [{} for _ in largest]
        for place, (rows, own) in enumerate(zip(series.spans, labels)):
            if not len(own):
                continue
            groups, compact = np.unique(own, return_inverse=True)
            network = series.network(place)
            leaders = [network.nodes[row] for row in heaviest_of_each(compact, standing[rows])]
            found = group_names(network, compact, leaders=leaders, sizes=largest[groups])
            for group, name in zip(groups.tolist(), found):
                self._of_group[group][place] = name
        lasting = [_lasting(list(names.values())) for names in self._of_group]
        uses = Counter(lasting)
        self.lasting = [
            Name(f"{own.label} ({group})", f"{own.phrase} ({group})") if uses[own] > 1 else own
            for group, own in enumerate(lasting)
        ]

    def at(self, place: int, group: int) -> Name:
        """The name in one period, or in the nearest one in which the group has members."""
        names = self._of_group[group]
        return names.get(place) or names[min(names, key=lambda other: abs(other - place))]


def _standing(series: Series, labels: list[Ints]) -> Floats:
    """For each appearance, its node's friendship from within that group, over all the periods."""
    shares = []
    for period, own in zip(series.periods, labels):
        within = friendship_from_within(period.ties, own) + 1e-12
        most = np.zeros(own.max(initial=0) + 1)
        np.maximum.at(most, own, within)
        shares.append(within / most[own])
    pair = np.unique(pair_codes(series.node, np.concatenate(labels)), return_inverse=True)[1]
    loyalty = np.bincount(pair)[pair] / np.bincount(series.node)[series.node]
    return np.bincount(pair, np.concatenate(shares))[pair] * loyalty


def _lasting(names: list[Name]) -> Name:
    """A group's usual name, or its early and its late one if none was in use for long."""
    if not names:
        return Name("nobody", "nobody")
    fifth = len(names) // 5 + 1
    usual, first, last = (
        Counter(own).most_common(1)[0][0] for own in (names, names[:fifth], names[-fifth:])
    )
    in_use = len(names) - names.index(usual) - names[::-1].index(usual)
    if first == last or in_use >= _MIN_SHARE_OF_LIFE * len(names):
        return usual
    later = last.label.removeprefix("around ") if first.label.startswith("around ") else last.label
    return Name(f"{first.label}, later {later}", f"{first.phrase}, later {later}")
