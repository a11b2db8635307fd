"""A timeline in sentences: its groups, what befell them, and who changed sides."""

import numpy as np

from nx_signed._core.messages import argument, in_words
from nx_signed.drawing._report.opening import SURE, capital
from nx_signed.timeline._history import Event, Switch
from nx_signed.timeline._timeline import Timeline

_NAMED_GROUPS, _NAMED_EVENTS, _NAMED_SWITCHES = 5, 4, 3


def story(timeline: Timeline) -> list[str]:
    series, teller = timeline._series, _Teller(timeline)
    thin = [str(name) for name, own in zip(series.names, series.thin) if own]
    carried = (
        f"{in_words(thin, 6)} {'has' if len(thin) == 1 else 'have'} too few "
        f"{'votes' if series.of_votes else 'ties'} to judge by, so the groups were carried through."
    )
    if timeline._history.count == 1:
        return [teller.one_group()]
    said = [
        teller.groups(),
        teller.kind(),
        teller.switches(),
        teller.events(),
        carried * bool(thin),
    ]
    return list(filter(None, said))


def chance(confidence: float) -> str:
    return "over 99%" if confidence > 0.99 else f"{confidence:.0%}"


class _Teller:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._history, series = timeline, timeline._history, timeline._series
        self._noun = "members" if series.of_votes else "nodes"
        self._everyone = f"the {len(series.nodes):,} {self._noun}"
        periods = series.names
        self._when = f"From {periods[0]} to {periods[-1]}, in {len(periods):,} periods"
        self._when = self._when if periods[1:] else f"In the one period, {periods[0]}"

    def _name(self, group: int) -> str:
        return self._timeline._names[group].phrase

    def _names(self, groups: tuple[int, ...]) -> str:
        return in_words([self._name(group) for group in groups], _NAMED_GROUPS)

    def one_group(self) -> str:
        return f"{self._when}, {self._everyone} are in one group, so nobody can have changed sides."

    def groups(self) -> str:
        sizes = self._history.sizes
        ranked = np.argsort(-sizes.sum(axis=0), kind="stable").tolist()
        counts = np.count_nonzero(sizes, axis=1)[~self._timeline._series.thin]
        said = f"{self._when}, {self._everyone} form {len(ranked):,} groups"
        if counts.max() < len(ranked):
            said += f", at most {counts.max()} at a time"
        if len(ranked) > _NAMED_GROUPS:
            return f"{said}. The largest are {self._names(tuple(ranked[:3]))}."
        return f"{said}: {self._names(tuple(ranked))}."

    def kind(self) -> str:
        if self._timeline._kind is None:
            return (
                f"The ties do not tell these groups from chance; they are there only because of "
                f"{argument('k')}, so do not read much into what follows."
            )
        if not (self._timeline._series.is_dense or self._history.are_hostile):
            return (
                "They are circles of close ties and not hostile factions, so a switch is a change "
                "of company more than of side."
            )
        return ""

    def _switch(self, switch: Switch) -> str:
        return (
            f"{'node ' * str(switch.node).isdigit()}{switch.node} went from "
            f"{self._name(switch.before)} to {self._name(switch.after)} "
            f"in {self._period(switch.period)} (confidence {chance(switch.confidence)})"
        )

    @staticmethod
    def _period(period: object) -> str:
        return f"period {period}" if isinstance(period, int) and abs(period) < 1000 else str(period)

    def switches(self) -> str:
        every = self._timeline.switches
        if not every:
            return "Nobody changed sides alone, as far as the data can tell."
        if len(every) <= _NAMED_SWITCHES:
            count = "was one switch" if len(every) == 1 else f"were {len(every)} switches"
            return f"There {count}. {'. '.join(capital(self._switch(own)) for own in every)}."
        switchers = len({own.node for own in every})
        said = f"There were {len(every):,} switches, by {switchers:,} {self._noun}"
        if doubtful := sum(own.confidence < SURE for own in every):
            said += f", and {doubtful:,} of them {'is' if doubtful == 1 else 'are'} in doubt"
        notable = self._history.notable[:_NAMED_SWITCHES]
        return (
            f"{said}. These stand out as sure and lasting: {'; '.join(map(self._switch, notable))}."
        )

    def _event(self, event: Event) -> str:
        kind, period, before, after = event
        others = self._names(tuple(sorted(set(before) ^ set(after))))
        if kind == "split" and before[0] in after:
            what = f"{others} split from {self._names(before)}"
        elif kind == "merge" and after[0] in before:
            what = f"{others} merged into {self._names(after)}"
        elif kind == "split" and len(after) == 1:
            what = f"{self._names(after)} was what remained of {self._names(before)}"
        elif kind in ("split", "merge"):
            what = f"{self._names(before)} became {self._names(after)}"
        else:
            what = f"{self._names(before + after)} {'appeared' if kind == 'birth' else 'was gone'}"
        return capital(f"{what} in {self._period(period)}.")

    def _size(self, event: Event) -> int:
        """Of the smallest group in it, at the time."""
        sizes, place = self._history.sizes, self._timeline._series.names.index(event.period)
        return min(int(sizes[place - 1 : place + 1, g].max()) for g in event.before + event.after)

    def events(self) -> str:
        every = self._timeline.events
        if not every:
            return "No group split, merged, began or ended."
        largest = sorted(every, key=lambda event: -self._size(event))[:_NAMED_EVENTS]
        told = [event for event in every if event in largest and self._size(event) > 2]
        rest = len(every) - len(told)
        times = "once" if rest == 1 else f"{rest:,} times"
        small = f"A small group split off, merged, began or ended {times}."
        return " ".join([*map(self._event, told), *[small] * bool(rest)])
