"""The picture of groups through time."""

from typing import Any

from nx_signed._core.arguments import InputError
from nx_signed.drawing._canvas import axes, part
from nx_signed.drawing._lanes import Lanes
from nx_signed.drawing._names import fonts_for, shortened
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
