"""A timeline's two charts as SVG. Both have the same axis of time, on which the script draws."""

from html import escape

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.drawing._lanes import Lanes

_LEFT, _WIDTH, _AXIS = 260, 820, 22  # the room for titles, for the periods, and for their names
_CURVE_HEIGHT, _LONGEST_TITLE = 130, 34


def bands_chart(lanes: Lanes, periods: int) -> str:
    height = int(np.clip(60 * len(lanes.titles), 220, 520))
    unit, parts = height / lanes.height, []
    for kind, shapes in (("band", lanes.bands()), ("flow", lanes.flows())):
        for x, top, bottom, colour in shapes:
            points = _points(_across(np.r_[x, x[::-1]], periods), unit * np.r_[top, bottom[::-1]])
            parts.append(f'<polygon class="{kind}" points="{points}" color="{colour}"/>')
    for middle, title in zip(lanes.middles, lanes.titles):
        title = title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1]}…"
        parts.append(_text(_LEFT - 8, unit * middle, title, "end"))
    for label in lanes.switchers(15 / unit, 7.5 * periods / _WIDTH):
        parts.append(_text(_across(label.x, periods), unit * label.y, label.text, "start"))
    parts.append('<path id="path" class="path"/>')
    return _chart("bands", "The groups as bands through time", parts, lanes, periods, height)


def polarisation_chart(lanes: Lanes, values: Floats) -> str:
    """`values` have a row for each period: what was found, and what chance gives."""
    known = np.flatnonzero(~np.isnan(values).any(axis=1))
    if not len(known):
        return ""
    low, high = min(values[known].min(), 0), max(values[known].max(), 0.1)

    def down(value: Floats | float) -> Floats:
        return np.asarray(10 + (_CURVE_HEIGHT - 20) * (high - value) / (high - low))

    parts = []
    for value in (0, high):
        parts.append(f'<path class="grid" d="M{_LEFT} {down(value):.1f}h{_WIDTH}"/>')
        parts.append(_text(_LEFT - 8, float(down(value)), f"{value:.2g}", "end"))
    for kind, own in zip(("found", "chance"), values[known].T):
        points = _points(_across(known, len(values)), down(own))
        parts.append(f'<polyline class="{kind}" points="{points}"/>')
    title = "How polarised each period is"
    chart = _chart("curve", title, parts, lanes, len(values), _CURVE_HEIGHT)
    return (
        f'<h3>{title}</h3>{chart}<p class="hint">The solid line is half the gap between the mean '
        "tie inside the groups and that between them. It would be 1 if all ties inside were wholly "
        "friendly and all others wholly hostile. Random groups of the same sizes pass the dashed "
        "line one time in twenty.</p>"
    )


def _across(place: Floats | Ints | float, periods: int) -> Floats:
    return np.asarray(_LEFT + _WIDTH * (place + 0.5) / periods)


def _points(x: Floats, y: Floats) -> str:
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y))


def _text(x: Floats | float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _chart(name: str, title: str, parts: list[str], lanes: Lanes, periods: int, height: int) -> str:
    ticks = [
        _text(_across(place, periods), height + _AXIS / 2, text, "middle")
        for place, text in lanes.ticks(11)
    ]
    marker = (
        f'<rect class="now" x="{_LEFT}" width="{_WIDTH / periods:.3f}" height="{height}" '
        f'data-left="{_LEFT}"/>'
    )
    return (
        f'<div class="scroller"><svg id="{name}" class="chart" role="img" aria-label="{title}" '
        f'viewBox="0 0 {_LEFT + _WIDTH + 30} {height + _AXIS}">'
        f"{marker}{''.join(parts + ticks)}</svg></div>"
    )
