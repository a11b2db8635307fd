"""The picture of groups through time."""

from collections import Counter
from collections.abc import Sequence
from os.path import commonprefix
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.palette import NEUTRAL, faction_colour
from nx_signed._core.types import Floats
from nx_signed.drawing._canvas import axes, part
from nx_signed.drawing._names import fonts_for, shortened
from nx_signed.timeline._history import SURE_SWITCH
from nx_signed.timeline._timeline import Timeline

_FONT_SIZE = 8


def draw_timeline(timeline: Timeline, *, ax: Any = None) -> Any:
    """Draw the groups as bands through time, with the flows between them.

    A band is as thick as its group is large. A ribbon stands for the nodes that went from one group
    to another, and has the colour of the one that they left. Up to twelve switchers are named:
    those whose switch is sure and lasted longest.

    Parameters
    ----------
    timeline : Timeline
        As `track_communities` gives it.
    ax : Matplotlib Axes, optional

    Returns
    -------
    Axes

    See Also
    --------
    track_communities, write_report

    Examples
    --------
    >>> import matplotlib.figure, nx_signed
    >>> years = dict.fromkeys([2020, 2021], nx_signed.highland_tribes_graph())
    >>> ax = matplotlib.figure.Figure().gca()
    >>> _ = nx_signed.draw_timeline(nx_signed.track_communities(years, seed=0), ax=ax)
    >>> len(ax.get_yticks())
    3
    """
    if not isinstance(timeline, Timeline):
        raise InputError(f"expected what track_communities returns, not {type(timeline).__name__}")
    ax, lanes, periods = axes(ax), Lanes(timeline), len(timeline.communities)
    for x, top, bottom, colour in lanes.bands():
        ax.fill_between(x, top, bottom, color=colour, linewidth=0)
    for x, top, bottom, colour in lanes.flows():
        ax.fill_between(x, top, bottom, color=colour, alpha=0.55, linewidth=0.8)
    width, height = ax.bbox.size * 72 / ax.figure.dpi
    labels = lanes.switchers(
        1.3 * _FONT_SIZE * lanes.height / height, 0.7 * _FONT_SIZE * periods / width
    )
    ticks, titles = lanes.ticks(max(int(width / 60), 2)), list(map(shortened, lanes.titles))
    fonts = fonts_for([*titles, *(label.text for label in labels), *(text for _, text in ticks)])
    plain = {"parse_math": False, "family": fonts, "fontsize": _FONT_SIZE}
    halo = [part("patheffects").withStroke(linewidth=2.5, foreground="white")]
    for label in labels:
        ax.text(*label, va="center", path_effects=halo, **plain)
    ax.set_xticks(*zip(*ticks), **plain)
    ax.set_yticks(lanes.middles, titles, **plain)
    ax.set(xlim=(-0.5, periods - 0.5), ylim=(lanes.height, 0))
    ax.tick_params(axis="y", length=0)
    ax.spines[["left", "right", "top"]].set_visible(False)
    return ax


# The geometry of a timeline's picture: a lane for each group, and the flows between lanes.


_MAX_LANES = 12  # smaller groups share one
_MAX_NAMED = 12  # switchers
_GAP = 0.06  # between lanes, of the height of all the bands
_STEPS = np.linspace(0, 1, 13)
_EASED = _STEPS**2 * (3 - 2 * _STEPS)


class Shape(NamedTuple):
    """The area between two curves, with periods along x and nodes along y, which points down."""

    x: Floats
    top: Floats
    bottom: Floats
    colour: str


class Label(NamedTuple):
    x: float
    y: float
    text: str


def shortened_apart(names: Sequence[object], most: int) -> list[str]:
    """Printable texts of at most so many letters. Of a long one, the part is kept in which it
    differs from the one that is most like it.
    """
    texts = ["".join(c if c.isprintable() else " " for c in str(name)) for name in names]
    order = sorted(set(texts))
    shared = [0, *(len(commonprefix(pair)) for pair in zip(order, order[1:])), 0]
    short = {}
    for text, *alike in zip(order, shared, shared[1:]):
        start, rest = most // 4, text
        if len(text) > most and max(alike) >= most - 1:
            skipped = min(max(alike) - start, len(text) - (most - start - 1))
            rest = f"{text[:start]}…{text[skipped:]}"
        short[text] = rest if len(rest) <= most else f"{rest[: most - 1]}…"
    return [short[text] for text in texts]


class Lanes:
    def __init__(self, timeline: Timeline) -> None:
        history, self._periods = timeline._history, timeline._series.names
        self._timeline, totals = timeline, history.sizes.sum(axis=0)
        ranked = np.argsort(-totals, kind="stable")
        self.colours = [faction_colour(int(rank)) for rank in np.argsort(ranked)]
        shown = ranked[: _MAX_LANES - (len(ranked) > _MAX_LANES)].tolist()
        order = self._ordered(shown)
        self.lane_of = [order.index(g) if g in order else len(order) for g in range(len(totals))]
        self.titles = [timeline._group_names.lasting[group].label for group in order]
        self._lane_colours = [self.colours[group] for group in order] + [NEUTRAL]
        if len(totals) > len(order):
            self.titles += [f"{len(totals) - len(order)} smaller groups"]
        self._sizes = history.sizes @ np.eye(len(self.titles))[self.lane_of]
        tallest = self._sizes.max(axis=0)
        heights = tallest + _GAP * tallest.sum() * max(1, 5 / len(tallest))
        self.middles, self.height = np.cumsum(heights) - heights / 2, float(heights.sum())

    def _ordered(self, groups: list[int]) -> list[int]:
        """Each group goes beside the one with which it traded most nodes."""
        traded = Counter[frozenset[int]]()
        for (_, before, after), count in self._timeline._history.flows.items():
            traded[frozenset((before, after))] += count
        order, rest = groups[:1], groups[1:]
        while rest:
            ends = [(traded[frozenset((order[end], g))], -end, g) for g in rest for end in (-1, 0)]
            _, at_end, group = max(ends, key=lambda entry: entry[:2])
            order.insert(len(order) * at_end, group)
            rest.remove(group)
        return order

    def bands(self) -> list[Shape]:
        x = (np.arange(len(self._periods))[:, None] + [-0.3, 0.3]).ravel()
        halves = np.repeat(self._sizes, 2, axis=0).T / 2
        return [
            Shape(x, middle - half, middle + half, colour)
            for middle, half, colour in zip(self.middles, halves, self._lane_colours)
        ]

    def flows(self) -> list[Shape]:
        """A ribbon, in the colour of the lane that they leave, for the nodes that move together."""
        counts = Counter[tuple[int, int, int]]()
        for (place, before, after), count in self._timeline._history.flows.items():
            if self.lane_of[before] != self.lane_of[after]:
                counts[place, self.lane_of[before], self.lane_of[after]] += count
        shapes = []
        for (place, one, other), count in counts.most_common():
            way = np.sign(other - one)
            start = self.middles[one] + way * max(self._sizes[place - 1, one] - count, 0) / 2
            end = self.middles[other] - way * max(self._sizes[place, other] - count, 0) / 2
            y = start + (end - start) * _EASED
            shapes.append(
                Shape(place - 1 + _STEPS, y - count / 2, y + count / 2, self._lane_colours[one])
            )
        return shapes

    def switchers(self, line: float, letter: float) -> list[Label]:
        """The most notable, beside their arrivals. No two overlap, given the size of a letter."""
        placed: list[Label] = []
        sure = [own for own in self._timeline._history.notable if own.confidence > SURE_SWITCH]
        texts = shortened_apart([own.node for own in sure[:_MAX_NAMED]], 26)
        for switch, text in zip(sure, texts):
            one, other = self.lane_of[switch.before], self.lane_of[switch.after]
            place, way = self._periods.index(switch.period), np.sign(other - one)
            edge = self.middles[other] - way * (self._sizes[place, other] / 2 + 0.7 * line)
            x = min(place + 0.1, len(self._periods) - 0.5 - len(text) * letter)
            for y in edge - way * line * np.arange(3 * abs(way)):
                if not any(
                    abs(y - own.y) < 0.99 * line
                    and -(len(text) + 1) * letter < x - own.x < (len(own.text) + 1) * letter
                    for own in placed
                ):
                    placed.append(Label(x, float(y), text))
                    break
        return placed

    def ticks(self, most: int) -> list[tuple[int, str]]:
        step = -(-len(self._periods) // most)
        return list(enumerate(shortened_apart(self._periods, 12)))[::step]
