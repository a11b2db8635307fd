"""One network for each period."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, count
from nx_signed._core.building import Attributes
from nx_signed._core.memory import paused_collector
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.network import as_sign
from nx_signed.io._base.listing import Listing
from nx_signed.io._cells.times import as_times
from nx_signed.io._loading.direction import as_graph
from nx_signed.timeline._periods import calendar_of, of_labels
from nx_signed.timeline._spans import Span, changing_values, spans_of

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
