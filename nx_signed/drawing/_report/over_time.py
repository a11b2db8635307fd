"""What the report on a timeline says, and the numbers that its script needs for each period."""

from html import escape
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.network import Edges, Network, Ties, read_network, ties_from_edges
from nx_signed._core.progress import Advance
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import blas_threads_for
from nx_signed._linalg.solvers import NotSolved
from nx_signed.community._discs import in_discs
from nx_signed.community._partitions import by_size
from nx_signed.community._positions import positions_of
from nx_signed.drawing._report import markup
from nx_signed.drawing._report.contents import Contents
from nx_signed.drawing._report.findings import categories_of
from nx_signed.drawing._report.packing import (
    MOST_ATTRIBUTES,
    MOST_TIES,
    attributes_of,
    network_data,
    packed,
    short,
    strengths_of,
    walk_data,
)
from nx_signed.drawing._report.story import chance, story
from nx_signed.drawing._timelines import Lanes, shortened_apart
from nx_signed.timeline._dynamic_graph import strongest
from nx_signed.timeline._history import SURE_SWITCH
from nx_signed.timeline._series import Series
from nx_signed.timeline._timeline import Timeline, polarisation

_LISTED_SWITCHES = 300


def timeline_contents(timeline: Timeline, advance: Advance) -> Contents:
    series, lanes = timeline._series, Lanes(timeline)
    attributes, records = _records(series)
    categories = categories_of(attributes)[:MOST_ATTRIBUTES]
    total = sum(len(period.ties.pairs[0]) for period in series.periods)
    appearances = sum(len(period.nodes) for period in series.periods)
    most = max(MOST_TIES // appearances // 2, 1) if total > MOST_TIES else None
    limit = (
        f"This series is past the limit of {MOST_TIES:,} ties, so its pictures and walks have only "
        f"each node's {most} strongest of each sign. The groups and positions are of all the ties."
    )
    places, periods = np.zeros(len(series.nodes)), []
    with blas_threads_for(len(series.nodes)):
        for place in range(len(series.names)):
            own = {"records": packed(records[series.spans[place]], "<u4")}
            periods.append(_period(timeline, lanes, place, places, most) | own)
            advance(1)
    reading = next(iter(series.graphs.values())).graph.get("reading")
    sections = {
        "opening": markup.paragraphs(story(timeline)),
        "read": markup.paragraphs([f"It was read as {reading}."] if reading else []),
        "limits": markup.paragraphs([limit] if most else []),
        "bands": bands_chart(lanes, len(periods)),
        "curve": polarisation_chart(lanes, polarisation(series, timeline._history.labels)),
        "switches": _switches(timeline),
    }
    data = {
        "everyone": list(map(str, series.nodes)),
        "allAttributes": list(attributes.items())[:MOST_ATTRIBUTES],
        "moreAttributes": max(len(attributes) - MOST_ATTRIBUTES, 0),
        "switches": [
            [str(node), str(period), *rest] for node, period, *rest in timeline._named_switches()
        ],
        "allCategories": [(c.title, c.values, packed(c.codes, "<i1")) for c in categories],
        "lanes": (lanes.middles[lanes.lane_of] / lanes.height).round(4).tolist(),
        "periods": periods,
        "shown": int(np.flatnonzero(~series.thin).max(initial=0)),
    }
    return Contents(sections, data)


def _records(series: Series) -> tuple[dict[str, list[Any]], Ints]:
    """A table of the nodes' attributes, with a new row wherever a node's change; and the row of
    each appearance.
    """
    found = [
        own for place in range(len(series.names)) for own in series.attributes_in(place).values()
    ]
    each = Network(list(range(len(found))), series.periods[0].ties, dict(enumerate(found)))
    columns = attributes_of(each)
    rows: dict[tuple[Any, ...], int] = {}
    records = [rows.setdefault(row, len(rows)) for row in zip(series.node, *columns.values())]
    return dict(zip(columns, map(list, list(zip(*rows))[1:]))), np.array(records, np.intp)


def _period(timeline: Timeline, lanes: Lanes, place: int, latest: Floats, most: int | None) -> Any:
    """`latest` are the nodes' last positions, by which each axis keeps its direction."""
    series, history = timeline._series, timeline._history
    period, numbers = series.periods[place], history.labels[place]
    try:
        where = positions_of(period.ties)[:, 0]
    except NotSolved:
        where = np.full(len(numbers), np.nan)
    where *= -1 if where @ latest[period.nodes] < 0 else 1
    latest[period.nodes] = np.nan_to_num(where)
    labels, ties = by_size(numbers), period.ties
    groups = numbers[np.unique(labels, return_index=True)[1]].tolist()
    if most:
        tails, heads, friendly, hostile = ties.pairs
        kept = strongest(Edges([], tails, heads, friendly - hostile), most)
        ties = ties_from_edges(
            ties.size, tails[kept], heads[kept], (friendly - hostile)[kept], False
        )
    elif not series.of_votes:  # with their directions, for the walk
        ties = _own_ties(timeline, place)
    level = {
        "noun": "group",
        "groupNames": [timeline._group_names.at(place, group).label for group in groups],
        "groupNumbers": groups,
        "mainGroups": list(range(len(groups))),
        "hasSides": history.count > 1,
        "marks": [],
        "labels": packed(labels, "<u4"),
        "confidence": packed(history.confidence[place], "<f4"),
        "points": packed(in_discs(ties, labels) if len(labels) else [], "<f4"),
    }
    measures = {"Position": where.round(3).tolist()} | strengths_of(ties)
    return network_data(ties, MOST_TIES) | walk_data(ties) | {
        "title": str(series.names[place]),
        "rows": packed(period.nodes, "<u4"),
        "levels": [level],
        "shown": 0,
        "measures": {title: short(values) for title, values in measures.items()},
        "known": packed(period.turnout > 0.5, "u1"),
        "colours": [lanes.colours[group] for group in groups],
    }  # fmt: skip


def _own_ties(timeline: Timeline, place: int) -> Ties:
    series = timeline._series
    nodes = [series.nodes[row] for row in series.periods[place].nodes.tolist()]
    return read_network(series.graphs[series.names[place]], *series.roles, nodelist=nodes).ties


def _switches(timeline: Timeline) -> str:
    series, listed = timeline._series, set(timeline._history.notable[:_LISTED_SWITCHES])
    if not listed:
        return ""
    row = {node: at for at, node in enumerate(series.nodes)}
    rows = (
        f'<tr><td><button type="button" class="plain node" data-row="{row[node]}" '
        f'data-period="{series.names.index(period)}">{escape(str(node))}</button></td>'
        + "".join(f"<td>{escape(str(cell))}</td>" for cell in (period, old, new, chance(sure)))
        + "</tr>"
        for own, (node, period, old, new, sure) in zip(
            timeline.switches, timeline._named_switches()
        )
        if own in listed
    )
    head = "".join(
        f'<th scope="col">{text}</th>' for text in ("Node", "In", "From", "To", "Confidence")
    )
    some = f"<p>A switch with a confidence under {SURE_SWITCH:.0%} is in doubt.</p>"
    if len(listed) < len(timeline.switches):
        some += f"<p>These are the {len(listed)} surest of {len(timeline.switches):,}.</p>"
    return (
        f'<h2>Who changed sides?</h2>{some}<div class="scroller switches" tabindex="0" '
        f'role="region" aria-label="The switches"><table class="counts"><tr>{head}</tr>'
        f"{''.join(rows)}</table></div>"
        '<div class="bar"><button id="save-switches" type="button">Save all as CSV</button></div>'
    )


# A timeline's two charts as SVG, each for a wide screen and for a narrow one. Both have the same
# axis of time, on which the script draws.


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
