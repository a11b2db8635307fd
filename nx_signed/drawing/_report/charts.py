"""A timeline's two charts as SVG, each for a wide screen and for a narrow one. Both have the same
axis of time, on which the script draws.
"""

from html import escape
from typing import NamedTuple

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.drawing._lanes import Lanes, shortened_apart

_AXIS, _MARGIN = 22, 30  # the room below for the periods' names, and to the right
_CURVE_HEIGHT, _LONGEST_TITLE = 130, 34


class _Screen(NamedTuple):
    name: str
    left: int  # the room for titles
    width: int  # for the periods
    ticks: int

    def across(self, place: Floats | Ints | float, periods: int) -> Floats:
        return np.asarray(self.left + self.width * (place + 0.5) / periods)


_WIDE, _NARROW = _Screen("wide", 260, 820, 11), _Screen("narrow", 40, 290, 4)


def bands_chart(lanes: Lanes, periods: int) -> str:
    return "".join(_bands(lanes, periods, screen) for screen in (_WIDE, _NARROW))


def _bands(lanes: Lanes, periods: int, screen: _Screen) -> str:
    height = int(np.clip(60 * len(lanes.titles), 220, 520))
    unit, parts = height / lanes.height, []
    for kind, shapes in (("band", lanes.bands()), ("flow", lanes.flows())):
        for x, top, bottom, colour in shapes:
            across = screen.across(np.r_[x, x[::-1]], periods)
            points = _points(across, unit * np.r_[top, bottom[::-1]])
            parts.append(f'<polygon class="{kind}" points="{points}" color="{colour}"/>')
    start, anchor = (screen.left - 8, "end") if screen is _WIDE else (4, "start")  # over the bands
    for middle, title in zip(lanes.middles, shortened_apart(lanes.titles, _LONGEST_TITLE)):
        parts.append(_text(start, unit * middle, title, anchor))
    for label in lanes.switchers(15 / unit, 7.5 * periods / screen.width):
        if screen is _WIDE or abs(lanes.middles - label.y).min() * unit > 14:
            parts.append(
                _text(screen.across(label.x, periods), unit * label.y, label.text, "start")
            )
    parts.append('<path class="path"/>')
    return _chart(
        "bands", "The groups as bands through time", parts, lanes, periods, height, screen
    )


def polarisation_chart(lanes: Lanes, values: Floats) -> str:
    """`values` have a row for each period: what was found, and what chance gives."""
    known = np.flatnonzero(~np.isnan(values).any(axis=1))
    if not len(known):
        return ""
    low, high = min(values[known].min(), 0), max(values[known].max(), 0.1)

    def down(value: Floats | float) -> Floats:
        return np.asarray(10 + (_CURVE_HEIGHT - 20) * (high - value) / (high - low))

    title, charts = "How polarised each period is", ""
    for screen in (_WIDE, _NARROW):
        parts = []
        for value in (0, high):
            parts.append(
                f'<path class="grid" d="M{screen.left} {down(value):.1f}h{screen.width}"/>'
            )
            parts.append(_text(screen.left - 8, float(down(value)), f"{value:.2g}", "end"))
        for kind, own in zip(("found", "chance"), values[known].T):
            points = _points(screen.across(known, len(values)), down(own))
            parts.append(f'<polyline class="{kind}" points="{points}"/>')
        charts += _chart("curve", title, parts, lanes, len(values), _CURVE_HEIGHT, screen)
    return (
        f'<h3>{title}</h3>{charts}<p class="hint">The solid line is half the gap between the mean '
        "tie inside the groups and that between them. It would be 1 if all ties inside were wholly "
        "friendly and all others wholly hostile. Random groups of the same sizes pass the dashed "
        "line one time in twenty.</p>"
    )


def _points(x: Floats, y: Floats) -> str:
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y))


def _text(x: Floats | float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _chart(
    name: str,
    title: str,
    parts: list[str],
    lanes: Lanes,
    periods: int,
    height: int,
    screen: _Screen,
) -> str:
    ticks = [
        _text(screen.across(place, periods), height + _AXIS / 2, text, "middle")
        for place, text in lanes.ticks(screen.ticks)
    ]
    marker = (
        f'<rect class="now" x="{screen.left}" width="{screen.width / periods:.3f}" '
        f'height="{height}" data-left="{screen.left}"/>'
    )
    return (
        f'<svg class="chart {name} {screen.name}" role="img" aria-label="{title}" '
        f'viewBox="0 0 {screen.left + screen.width + _MARGIN} {height + _AXIS}">'
        f"{marker}{''.join(parts + ticks)}</svg>"
    )
