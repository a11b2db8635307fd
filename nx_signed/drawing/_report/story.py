"""A timeline in sentences: its groups, what happened to them, and who changed sides."""

from collections.abc import Hashable, Sequence

import numpy as np

from nx_signed._core.messages import argument, in_words
from nx_signed.timeline._history import SURE_SWITCH, Episode, episodes_of
from nx_signed.timeline._timeline import Timeline

_NAMED_GROUPS, _NAMED_NODES, _TOLD_EPISODES = 5, 6, 5


def story(timeline: Timeline) -> list[str]:
    teller = _Teller(timeline)
    said = [teller.groups(), teller.kind(), teller.episodes(), teller.switches()]
    return list(filter(None, said))


def chance(confidence: float) -> str:
    return "over 99%" if confidence > 0.99 else f"{confidence:.0%}"


class _Teller:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._history, self._series = timeline, timeline._history, timeline._series
        self._noun, self._data = (
            ("members", "votes") if self._series.of_votes else ("nodes", "ties")
        )

    def groups(self) -> str:
        periods, sizes = self._series.names, self._history.sizes
        when = f"From {self._period(0)} to {self._period(-1)}, in {len(periods):,} periods"
        when = when if periods[1:] else f"In the one period, {periods[0]}"
        everyone = f"the {len(self._series.nodes):,} {self._noun}"
        if self._history.count == 1:
            return (
                f"{when}, {everyone} are shown in one group. Either they have no sides, or the "
                f"{self._data} are too few to tell."
            )
        ranked = np.argsort(-sizes.sum(axis=0), kind="stable").tolist()
        names = [self._timeline._group_names.lasting[group].phrase for group in ranked]
        said = f"{when}, {everyone} form {len(ranked):,} groups"
        most = (sizes > 0).sum(axis=1).max()
        if most < len(ranked):
            said += f", at most {most} at a time"
        if len(ranked) > _NAMED_GROUPS:
            return f"{said}. The largest are {in_words(names[:3])}."
        return f"{said}: {in_words(names)}."

    def kind(self) -> str:
        if self._history.count == 1:
            return ""
        if self._timeline._kind is None:
            return (
                f"The {self._data} do not tell these groups from chance; they are there only "
                f"because of {argument('k')}, so do not read much into what follows."
            )
        if not (self._series.is_dense or self._history.are_hostile):
            return (
                "They are circles of close ties and not hostile factions, so a switch is a change "
                "of company more than of side."
            )
        return ""

    def episodes(self) -> str:
        """What moved most nodes comes first."""
        every = episodes_of(self._series, self._history)
        said = [self._episode(own) for own in every[:_TOLD_EPISODES]]
        if rest := every[_TOLD_EPISODES:]:
            count = "is one more change" if len(rest) == 1 else f"are {len(rest):,} more changes"
            most = len(rest[0].nodes)
            size = f"at most {most:,} {self._noun}" if most > 1 else f"one {self._noun[:-1]}"
            said.append(f"There {count}, of {size}{' each' if rest[1:] else ''}.")
        return " ".join(said)

    def _episode(self, episode: Episode) -> str:
        kind, first, last, nodes, before, after = episode
        when, who = f"In {self._period(first)}", f"{len(nodes):,} {self._noun}"
        if kind == "switches":
            when = when if first == last else f"From {self._period(first)} to {self._period(last)}"
            way = f"from {self._names(last, before)} to {self._names(first - 1, after)}"
            if len(nodes) > 1:
                return f"{when}, {who} went {way}: {_listed(nodes)}."
            move = nodes[0], self._series.names[first]
            sure = next(own.confidence for own in self._timeline.switches if own[:2] == move)
            when = self._when_switched(nodes[0], first)
            return f"{when}, {_listed(nodes)} went {way} (confidence {chance(sure)})."
        if kind in ("arrivals", "departures"):
            what = "are seen for the first time" if kind == "arrivals" else "are not seen again"
            of_all = (
                f"{len(nodes):,} of the {len(self._series.periods[first].nodes):,} {self._noun}"
            )
            return f"{of_all} of {self._period(first)} {what}: {_listed(nodes)}."
        old, new = self._names(first - 1, before), self._names(first, after)
        if kind == "split" and before[0] in after:
            what = f"{self._names(first, [g for g in after if g != before[0]])} split from "
            what += self._names(first, before)
        elif kind == "merge" and after[0] in before:
            what = f"{self._names(first - 1, [g for g in before if g != after[0]])} merged into "
            what += self._names(first - 1, after)
        elif kind == "split" and len(after) == 1:
            what = f"{new} was what remained of {old}"
        elif kind in ("split", "merge"):
            what = f"{old} became {new}"
        else:
            what = f"{new} appeared" if kind == "birth" else f"{old} was gone"
        return f"{when}, {what}, with {who}: {_listed(nodes)}." if nodes[1:] else f"{when}, {what}."

    def _when_switched(self, node: Hashable, place: int) -> str:
        """The period, or else the last and the first in which the node's side is sure."""
        chances = [own.get(node, -1) for own in self._timeline.confidence.values()]
        seen = [at for at, own in enumerate(chances) if own >= 0]
        sure = [at for at in seen if chances[at] > SURE_SWITCH]
        last, first = max(at for at in sure if at < place), min(at for at in sure if at >= place)
        if first == place and seen.index(first) == seen.index(last) + 1:
            return f"In {self._period(place)}"
        return f"Between {self._period(last)} and {self._period(first)}"

    def _names(self, place: int, groups: Sequence[int]) -> str:
        names = self._timeline._group_names
        return in_words([names.at(place, group).phrase for group in groups], _NAMED_GROUPS)

    def _period(self, place: int) -> str:
        period = self._series.names[place]
        return f"period {period}" if isinstance(period, int) and abs(period) < 1000 else str(period)

    def switches(self) -> str:
        """How many switches there were, and how far the data could have shown one."""
        if self._history.count == 1 or len(self._series.names) == 1:
            return ""
        every, size = self._timeline.switches, len(self._series.nodes)
        sure = sum(own.confidence > SURE_SWITCH for own in every)
        unclear, doubtful = int(np.count_nonzero(self._history.unclear)), len(every) - sure
        if sure:
            said = [f"In all, {_switches(sure)} sure."]
        elif 2 * unclear > size:
            said = [f"The {self._data} are too few to tell whether anyone changed sides."]
        else:
            said = [f"The {self._data} show no sure switch by a single {self._noun[:-1]}."]
        if doubtful:
            count = _switches(doubtful, "more " if sure else "")
            said.append(f"With a confidence under {SURE_SWITCH:.0%}, {count} in doubt.")
        if unclear and (sure or 2 * unclear <= size):
            said.append(
                f"Of {unclear:,} of the {size:,} {self._noun}, the {self._data} say too little for "
                "a switch to be sure."
            )
        return " ".join(said)


def _listed(nodes: Sequence[Hashable]) -> str:
    if len(nodes) == 1 and str(nodes[0]).isdigit():
        return f"node {nodes[0]}"
    return in_words(list(map(str, nodes)), _NAMED_NODES)


def _switches(count: int, more: str = "") -> str:
    return f"one {more}switch is" if count == 1 else f"{count:,} {more}switches are"
