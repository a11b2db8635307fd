"""One network for each period: when each node and tie stood, and how times are cut into periods."""

from __future__ import annotations

import calendar
import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date, timedelta
from itertools import product
from numbers import Real
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, count, is_no_label, number
from nx_signed._core.building import Attributes
from nx_signed._core.memory import paused_collector
from nx_signed._core.messages import argument, by_caller, in_words, note
from nx_signed._core.network import as_sign
from nx_signed.io._base.listing import Listing
from nx_signed.io._cells.times import as_times, month_number, whole_years
from nx_signed.io._loading.direction import as_graph

_OF_THE_WHOLE = "periods", "labels_as_listed", "changing_attributes"  # graph attributes
_MAX_PERIODS_IN_SPAN = 10_000  # each gets a copy of the tie


def snapshots(
    G: nx.Graph, *, every: str | float | None = None, window: int = 1
) -> dict[Any, nx.Graph]:
    """Cut a network whose ties have times into one network for each period.

    An edge says when it stood by its ``time``, as `read_graph` gives it with ``time=``; by a time
    set of Pajek; or by ``start`` and ``end``, or the spells of dynamic GEXF. A tie that lasts is in
    every period that it touches.

    Parameters
    ----------
    G : NetworkX graph
    every : text or number, optional
        The length of a period: "year", "quarter", "month", "week", "day", "hour", or several of
        one, as in "2 years". A number is for times that are numbers, and counts from the first.
        By default whole numbers and labels are periods as they stand, and dates get the longest
        unit that gives eight periods, which a note names.
    window : int
        Pool each period with those before it, to this many in all.

    Returns
    -------
    dict
        ``{period: graph}``, in order of time, for the periods that have a tie. A year is an int,
        and shorter units are text, such as "2010-Q4". A graph has the nodes that are active in its
        period, with the attributes that they had then. It is a multigraph only if a tie repeats
        there. Two modes stay two modes.

    See Also
    --------
    track_communities, read_graph

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.MultiGraph()
    >>> _ = G.add_edge("Ann", "Bob", sign=1, time="2019-05-01")
    >>> _ = G.add_edge("Ann", "Bob", sign=-1, time="2020-02-11")
    >>> years = nx_signed.snapshots(G, every="year")
    >>> {year: own["Ann"]["Bob"]["sign"] for year, own in years.items()}
    {2019: 1, 2020: -1}
    """
    if not isinstance(G, nx.Graph):
        raise InputError(
            f"expected a NetworkX graph, not {type(G).__name__}: make one with "
            "as_signed_graph(data, time=...)"
        )
    window = count("window", window)
    with paused_collector():
        cutter = _Cutter(G, every)
        places = sorted(cutter.ties)
        return {
            cutter.calendar.name(place): cutter.graph(places[max(at + 1 - window, 0) : at + 1])
            for at, place in enumerate(places)
        }


class _Cutter:
    def __init__(self, G: nx.Graph, every: Any) -> None:
        self._graph, edges = G, list(G.edges(data=True))
        spans = [spans_of(tie) for *_, tie in edges]
        lasting = any(start != end for own in spans for start, end in own)
        # In Pajek and GEXF, a tie that names no time stands whenever its ends do.
        lifetimes = {node: own for node, about in G.nodes.items() if (own := _lifetime(about))}
        lifetimes = lifetimes if lasting or not all(spans) or _has_time_sets(edges) else {}
        if "periods" in G.graph:  # as in the GEXF of a timeline
            lifetimes = {v: [(t, t) for t in own] for v, own in G.nodes("periods") if own}
        if not (lasting or lifetimes) and not (spans and all(spans)):
            raise _undated(edges, spans)
        changes = [span for *_, tie in edges for span in _changes_in(tie)]
        every_span = (span for own in (*spans, *lifetimes.values(), changes) for span in own)
        cells = [c for c in dict.fromkeys(c for span in every_span for c in span) if c is not None]
        if every is None and set(cells) <= set(periods := G.graph.get("periods", ())):
            self.calendar, times = of_labels(list(periods)), cells
        else:
            times = as_times(cells)
            self.calendar = calendar_of(times, every, G.graph.get("labels_as_listed", ()))
        self._place = dict(zip(cells, map(self.calendar.place, times)))
        # Where a member's party changes in a list of votes, each vote has the one of its time.
        self._changing = G.graph.get("changing_attributes", ())
        self._ends = min(self._place.values()), max(self._place.values())
        self._present = {node: set(self._places(own)) for node, own in lifetimes.items()}
        self.ties: dict[int, list[Any]] = defaultdict(list)
        for (u, v, tie), own in zip(edges, spans):
            for place in self._places(own or [(None, None)]):
                if not lifetimes or all(place in self._present.get(end, [place]) for end in (u, v)):
                    self.ties[place].append((u, v, self._at(tie, place) if changes else tie))

    def _places(self, spans: list[Span]) -> Iterable[int]:
        if len(spans) == 1 and spans[0][0] is spans[0][1] is not None:
            return (self._place[spans[0][0]],)
        runs = [
            range(self._place.get(start, self._ends[0]), self._place.get(end, self._ends[1]) + 1)
            for start, end in spans
        ]
        for span, run in zip(spans, runs):
            if not run and None not in span:
                raise InputError(f"a tie or node starts at {span[0]}, after its end at {span[1]}")
            if len(run) > _MAX_PERIODS_IN_SPAN:
                raise InputError(
                    f"a tie lasts {len(run):,} periods: pass a longer {argument('every')}"
                )
        return sorted({place for run in runs for place in run})

    def _at(self, tie: Attributes, place: int) -> Attributes:
        """A tie of dynamic GEXF with the last sign and weight that it had in one period."""
        now = {
            name: value
            for name, changes in changing_values(tie).items()
            for value, span in sorted(changes, key=lambda own: self._place.get(own[1][0], -np.inf))
            if place in self._places([span])
        }
        if "sign" in now:
            now["sign"] = int(as_sign(now["sign"]))
        elif any(weight < 0 for weight, *_ in tie.get("weight_over_time", ())) and now:
            now["sign"] = -1 if now["weight"] < 0 else 1
        return {key: own for key, own in tie.items() if not str(key).endswith("_over_time")} | now

    def _attributes(self, node: Any, place: int) -> Attributes:
        """In the GEXF of a timeline, an attribute that changes is a dict with a value for each
        period.
        """
        about, period = self._graph.nodes[node], self.calendar.name(place)
        if "periods" not in self._graph.graph:
            return dict(about)
        return {
            key: own[period] if isinstance(own, dict) and period in own else own
            for key, own in about.items()
        }

    def graph(self, places: list[int]) -> nx.Graph:
        G, edges = self._graph, [edge for place in places for edge in self.ties[place]]
        active = {end for u, v, _ in edges for end in (u, v)}
        active |= {node for node, own in self._present.items() if not own.isdisjoint(places)}
        row = {node: at for at, node in enumerate(node for node in G if node in active)}
        tails, heads = (np.array([row[edge[end]] for edge in edges], np.int32) for end in (0, 1))
        now = {node: self._attributes(node, places[-1]) for node in row}
        for key, place in product(self._changing, places):
            for u, v, tie in sorted(self.ties[place], key=lambda edge: edge[2].get("time", 0)):
                if key in tie:
                    now[u if key in now[u] else v][key] = tie[key]
        nodes = list(now.items())
        ties = [dict(tie) for *_, tie in edges]
        about = {key: own for key, own in G.graph.items() if key not in _OF_THE_WHOLE}
        return as_graph(Listing(nodes, tails, heads, ties, None, G.is_directed(), graph=about))


def _lifetime(attributes: Attributes) -> list[Span]:
    """A node's plain ``time`` may be anything, such as its age, so only a span counts."""
    time = attributes.get("time")
    return [] if time is not None and not str(time).startswith("[") else spans_of(attributes)


def _has_time_sets(edges: list[Any]) -> bool:
    return any(str(tie.get("time"))[0] == "[" or "spells" in tie for *_, tie in edges[:1])


def _changes_in(tie: Attributes) -> list[Span]:
    if "weight_over_time" not in tie and "sign_over_time" not in tie:
        return []
    return [span for changes in changing_values(tie).values() for _, span in changes]


def _undated(edges: list[Any], spans: list[list[Span]]) -> InputError:
    if any(spans):
        u, v, _ = edges[spans.index([])]
        return InputError(f"edge {(u, v)!r} has no time, though others have one")
    names = sorted({repr(key) for *_, tie in edges for key in tie} - {"'sign'", "'weight'"})
    how = by_caller("time= when you read the table", "--by")
    found = f" (the ties have {', '.join(names)})" if names else ""
    return InputError(f"no tie has a time{found}: name the column of times with {how}")


# When each node and tie stood, from ``time``, Pajek's time sets or GEXF's spells.


# The first and the last moment, both included. None is an open end.
Span = tuple[Any, Any]

_TIME_SET = re.compile(r"\[(\s*(\d+|\*)(\s*-\s*(\d+|\*))?\s*(,|\]$))+")
_INTERVAL = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_OPEN = {"*", "", "inf", "-inf", "infinity", "-infinity"}


def spans_of(attributes: Attributes) -> list[Span]:
    """Nothing, if the attributes do not say."""
    time = attributes.get("time")
    if isinstance(time, str) and _TIME_SET.fullmatch(time):
        runs = (run.split("-") for run in time[1:-1].split(","))
        return [(_bound(run[0]), _bound(run[-1])) for run in runs]
    if not is_no_label(time):
        return [(time, time)]
    if "spells" in attributes:
        return [(_bound(start), _bound(end)) for start, end in attributes["spells"]]
    if "intervals" in attributes:
        pairs = (found.split(",") for found in _INTERVAL.findall(attributes["intervals"]))
        return [(_bound(pair[0]), _bound(pair[-1])) for pair in pairs]
    if stamps := attributes.get("timestamps", attributes.get("timestamp")):
        moments = stamps.strip("<[]> ").split(",") if isinstance(stamps, str) else [stamps]
        return [(own, own) for own in map(_bound, moments)]
    if "start" in attributes or "end" in attributes:
        return [(_bound(attributes.get("start")), _bound(attributes.get("end")))]
    changes = changing_values(attributes).get("weight", ())
    return [span for _, span in changes]


def changing_values(attributes: Attributes) -> dict[str, list[tuple[Any, Span]]]:
    """The sign and the weight of a tie of dynamic GEXF, with the span of each value."""
    return {
        name: [(value, (_bound(start), _bound(end))) for value, start, end in changes]
        for name in ("sign", "weight")
        if (changes := attributes.get(f"{name}_over_time"))
    }


def _bound(cell: Any) -> Any:
    if isinstance(cell, str):
        return None if cell.strip().lower() in _OPEN else cell.strip()
    return None if is_no_label(cell) else cell


# Cuts dates, numbers or labels into periods, and names those.


_UNITS = "year", "quarter", "month", "week", "day", "hour"
_SEVERAL = re.compile(rf"(\d+ +)?({'|'.join(_UNITS)})s?")
_ENOUGH_PERIODS = 8  # the longest unit that gives this many is taken
_PART_OF_YEAR = re.compile(r"([QHST][1-4])[-'/ ]+(\d\d)", re.IGNORECASE)  # as in Q1-22
_YEARS = range(1000, 3000)


class Calendar(NamedTuple):
    """Periods have whole numbers as their places. Not every place need have a tie."""

    place: Callable[[Any], int]  # of a time
    name: Callable[[int], Hashable]  # of a place


def calendar_of(times: Sequence[Any], every: Any, listed: Sequence[Any] = ()) -> Calendar:
    """`times` are all of one kind. `listed` are the labels in the order of their file."""
    if isinstance(times[0], date):
        return _of_dates(times, every)
    if isinstance(times[0], str):
        if every is not None:
            raise InputError(f"{argument('every')} needs dates or numbers, not {times[0]!r}")
        return of_labels(in_order(times, listed))
    if every == "year" and all(int(time) in _YEARS for time in times):
        every = 1
    if isinstance(every, str):
        raise InputError(
            f"{argument('every', every)} needs dates, and the times are numbers such as "
            f"{times[0]!r}: pass a number, or leave it out"
        )
    if every is None and any(time % 1 for time in times):
        every = 10 ** math.floor(math.log10((max(times) - min(times)) / _ENOUGH_PERIODS or 1))
        every = max(every, 1) if max(times) - min(times) >= 1 else every
        note(
            f"the times were cut into periods of {every:g}; {argument('every')} sets another length"
        )
    length = number("every", 1 if every is None else every, 0, math.inf, ends="()")
    start = math.floor(min(times))

    def name(place: int) -> Hashable:
        first = round(start + place * length, 9)
        return first if length % 1 else int(first)

    return Calendar(lambda time: math.floor((time - start) / length + 1e-9), name)


def of_labels(ordered: Sequence[Any]) -> Calendar:
    return Calendar(
        {label: at for at, label in enumerate(ordered)}.__getitem__, ordered.__getitem__
    )


def in_order(labels: Sequence[str], listed: Sequence[Any]) -> list[str]:
    """By the calendar, or by their numbers if they differ only in those, or else as they came."""
    if all(months := [month_number(label) or 0 for label in labels]):
        # Months that follow each other across the new year begin with the first after the gap.
        starts = [month for month in months if (month - 2) % 12 + 1 not in months]
        first = starts[0] if len(starts) == 1 else 1
        return sorted(labels, key=lambda label: (months[labels.index(label)] - first) % 12)
    if all(parts := [_PART_OF_YEAR.fullmatch(label) for label in labels]):
        years = whole_years([int(own[2]) for own in parts if own])
        return [label for _, label in sorted(zip(years, labels))]
    if len({re.sub(r"\d+", "0", label) for label in labels}) == 1:
        return sorted(labels, key=_years_first)
    found = [label for label in dict.fromkeys([*listed, *labels]) if label in set(labels)]
    note(f"the periods were taken in the order in which they first occur: {in_words(found, 12)}")
    return found


def _years_first(label: str) -> list[int]:
    numbers = list(map(int, re.findall(r"\d+", label)))
    return [own for own in numbers if own in _YEARS] + numbers


def _of_dates(times: Sequence[date], every: Any) -> Calendar:
    if every is None:
        counts = [min(len({_place(t, unit) for t in times}), _ENOUGH_PERIODS) for unit in _UNITS]
        every = _UNITS[counts.index(max(counts[:-1]) if counts[-2] > 1 else counts[-1])]
        note(f"each period is one {every}; {argument('every')} sets another length")
    if not (asked := isinstance(every, str) and _SEVERAL.fullmatch(every.strip().lower())):
        example = f"{every:g} years" if isinstance(every, Real) else "2 years"
        raise InputError(
            f"for dates, {argument('every')} takes {in_words(list(map(repr, _UNITS)))}, or several "
            f"of one, as in {argument('every', example)}; not {every!r}"
        )
    several, unit = max(int(asked[1] or 1), 1), asked[2]
    start = _place(min(times), unit)
    return Calendar(
        lambda time: (_place(time, unit) - start) // several,
        lambda place: _name(start + place * several, unit),
    )


def _place(day: date, unit: str) -> int:
    if unit == "hour":
        return 24 * day.toordinal() + getattr(day, "hour", 0)
    if unit in ("week", "day"):
        return (day.toordinal() - 1) // (7 if unit == "week" else 1)  # the first day is a Monday
    return (12 * day.year + day.month - 1) // {"year": 12, "quarter": 3, "month": 1}[unit]


def _name(place: int, unit: str) -> Hashable:
    if unit == "year":
        return place
    if unit == "quarter":
        return f"{place // 4}-Q{place % 4 + 1}"
    if unit == "month":
        return f"{place // 12}-{place % 12 + 1:02}"
    if unit == "hour":
        return f"{date.fromordinal(place // 24)} {place % 24:02}:00"
    if unit == "week":
        return "{}-W{:02}".format(*date.fromordinal(7 * place + 1).isocalendar())
    return date.fromordinal(place + 1).isoformat()


def days_of(period: Hashable) -> tuple[date, date] | None:
    """The first and last day of a quarter, month, week or day, by the name that it has here."""
    found = re.fullmatch(r"(\d{4})-([QW]?)(\d\d?)(?:-(\d\d))?", str(period))
    if not found:
        return None
    year, unit, count = int(found[1]), found[2], int(found[3])
    try:
        if found[4]:
            return date(year, count, int(found[4])), date(year, count, int(found[4]))
        if unit == "W":
            monday = date.fromisocalendar(year, count, 1)
            return monday, monday + timedelta(6)
        first, last = (3 * count - 2, 3 * count) if unit else (count, count)
        return date(year, first, 1), date(year, last, calendar.monthrange(year, last)[1])
    except ValueError:  # a label that only looks like one
        return None
