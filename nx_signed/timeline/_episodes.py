"""All that happened in a timeline, ranked by how many nodes it moved."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import bdtrc

from nx_signed._core.types import Ints, Mask
from nx_signed.timeline._evidence import cost_of_change
from nx_signed.timeline._history import SURE_SWITCH, History, Switch
from nx_signed.timeline._series import Series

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
