"""The Matplotlib strokes that the pictures share."""

import textwrap
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.extras import import_extra
from nx_signed._core.palette import FRIENDLY, HOSTILE
from nx_signed._core.types import Floats, Ints

STROKES = {"positive": (FRIENDLY, "-"), "negative": (HOSTILE, "--"), "restart": ("#555555", ":")}
_MOST_NAMES = 60
_MOST_ARROWS = 400


def part(name: str) -> Any:
    """A module of Matplotlib."""
    return import_extra(f"matplotlib.{name}", "plot", "drawing")


def axes(ax: Any) -> Any:
    return part("pyplot").gca() if ax is None else ax


def _diverging(middle: str) -> Any:
    colours = [HOSTILE, middle, FRIENDLY]
    return part("colors").LinearSegmentedColormap.from_list("signed", colours, 255)


def node_area(nodes: int) -> float:
    return float(np.clip(6000 / max(nodes, 1), 1.5, 220))


def node_radius(nodes: int, style: dict[str, Any]) -> float:
    """In points, with a small gap."""
    return float(np.median(style.get("node_size", node_area(nodes)))) ** 0.5 / 2 + 1


def strokes_of(style: dict[str, Any]) -> dict[str, tuple[Any, str]]:
    given = style.get("edge_color", (FRIENDLY, HOSTILE))
    # Matplotlib takes any tuple of two for a colour and its opacity, and before 3.9.1 it crashes.
    two = isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], str)
    pair = (given, given) if not two and part("colors").is_color_like(given) else given
    if len(pair) != 2:
        raise InputError("edge_color must be one colour, or two: the friendly and the hostile")
    return STROKES | {"positive": (pair[0], "-"), "negative": (pair[1], "--")}


def frame(ax: Any, points: Floats) -> None:
    ax.update_datalim(np.vstack([points, [[0, 0]]]))
    ax.margins(0.1)
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()


def draw_ties(
    ax: Any,
    points: Floats,
    ends: tuple[Ints, Ints],
    kinds: Sequence[str],
    widths: Floats,
    directed: bool,
    alpha: float,
    style: dict[str, Any],
    bend: float = 0.15,
) -> None:
    """Lines for many ties; for few, arrows and curves that keep parallel ties apart."""
    (tails, heads), strokes = ends, strokes_of(style)
    widths, alpha = widths * style.get("width", 1.2) / 1.2, style.get("alpha", alpha)
    directed = directed and style.get("arrows", True)
    if len(tails) > _MOST_ARROWS:
        thin = max(0.15, (_MOST_ARROWS / len(tails)) ** 0.4)
        lines = part("collections").LineCollection(
            np.stack([points[tails], points[heads]], axis=1),
            colors=[strokes[kind][0] for kind in kinds],
            linestyles=["-" if kind == "positive" else (0, (9, 5)) for kind in kinds],
            linewidths=0.6 * thin * widths,
            alpha=0.7 * alpha * thin,
            rasterized=len(tails) > 20_000,
            zorder=1,
        )
        ax.add_collection(lines)
        return
    patches, seen = part("patches"), Counter[tuple[int, int]]()
    gap = node_radius(len(points), style)
    span = np.ptp(points, axis=0).max() if len(tails) else 1
    for tail, head, kind, width in zip(tails.tolist(), heads.tolist(), kinds, widths.tolist()):
        colour, dashes = strokes[kind]
        look = {
            "color": colour,
            "linestyle": dashes,
            "linewidth": width,
            "alpha": alpha,
            "zorder": 1,
        }
        # A straight line would often seem to end at a node that it only passes.
        curve = bend * (seen[tail, head] + (1 if directed else 0.5))
        seen[tail, head] += 1
        if tail == head:
            radius = (span or 1) * (0.04 + curve / 15)
            ax.add_patch(patches.Circle(points[tail] + (0, radius), radius, fill=False, **look))
            continue
        arrow = patches.FancyArrowPatch(
            points[tail],
            points[head],
            arrowstyle="-|>" if directed else "-",
            connectionstyle=f"arc3,rad={curve}",
            mutation_scale=style.get("arrowsize", 10),
            shrinkA=gap,
            shrinkB=gap,
            **look,
        )
        ax.add_artist(arrow)


def draw_nodes(ax: Any, points: Floats, colours: Any, style: dict[str, Any], **scale: Any) -> Any:
    area = style.get("node_size", node_area(len(points)))
    look = {
        "edgecolors": "#333333",
        "linewidths": 0.7 * (np.median(area if np.size(area) else 0) > 30),
        "zorder": 2,
    }
    if style.keys() & {"node_color", "vmin", "vmax"}:
        scale = {} if "node_color" in style else {"cmap": scale.get("cmap")}
    colours = style.get("node_color", colours)
    if isinstance(colours, tuple) and part("colors").is_color_like(colours):
        colours = [colours]
    passed = style.keys() & {"edgecolors", "linewidths", "alpha", "cmap", "vmin", "vmax"}
    look |= scale | {key: style[key] for key in passed}
    return ax.scatter(*points.T, s=area, c=colours, marker=style.get("node_shape", "o"), **look)


def draw_band(
    ax: Any, start: Floats, end: Floats, kind: str, share: float, style: dict[str, Any]
) -> None:
    colour, width = strokes_of(style)[kind][0], 10 * share * style.get("width", 1.2)
    dashes = "-" if kind == "positive" else (0, (1 + 4 / width, 0.3 + 2 / width))
    bend = f"arc3,rad={0.08 if kind == 'positive' else -0.08}"
    look = {"color": colour, "linestyle": dashes, "linewidth": width, "alpha": 0.25 + 0.4 * share}
    band = part("patches").FancyArrowPatch(start, end, arrowstyle="-", connectionstyle=bend, **look)
    ax.add_artist(band).set(zorder=1, capstyle="butt")


def has_names(size: int, with_labels: bool | None) -> bool:
    return size <= _MOST_NAMES if with_labels is None else with_labels


def scale(values: Floats, middle: str = "white") -> dict[str, Any]:
    """Colours centred on 0, which a few extreme values do not wash out."""
    sizes = abs(values[values != 0])
    most = np.quantile(sizes, 0.98) if len(sizes) else 1
    return {"cmap": _diverging(middle), "vmin": -most, "vmax": most}


def logarithmic_scale(values: Floats) -> dict[str, Any]:
    """Colours for values of both signs that span several powers of ten, as similarities do."""
    sizes = abs(values[abs(values) > 1e-12])
    faint, most = np.quantile(sizes, [0.2, 1]) if len(sizes) else (1, 1)
    norm = part("colors").SymLogNorm(
        faint, linscale=0.25 + np.log10(most / faint) / 3, vmin=-most, vmax=most
    )
    return {"cmap": _diverging("#EEEEEE"), "norm": norm}


def draw_legend(
    ax: Any,
    strokes: dict[str, str],
    dots: Sequence[tuple[str, str]] = (),
    caption: str = "",
    fonts: list[str] | None = None,
    *,
    style: dict[str, Any],
) -> None:
    """A key under the picture: a text for each kind of stroke, and (text, colour) for dots.

    It gets as many columns as fit, and the picture shrinks so that both fit where the picture was.
    """
    line, looks, size = part("lines").Line2D, strokes_of(style), style.get("font_size", 8)
    handles = [line([], [], color=looks[kind][0], ls=looks[kind][1]) for kind in strokes]
    handles += [line([], [], color=c, marker="o", mec="#333333", ls="") for _, c in dots]
    if not handles:
        return
    area, whole = ax.get_position(original=True), ax.figure.bbox
    title = textwrap.fill(
        caption, max(int(area.width * whole.width / ax.figure.dpi * 72 / (0.62 * size)), 12)
    )
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "frameon": False, "fontsize": size}
    for columns in range(min(len(handles), 4), 0, -1):
        legend = ax.legend(
            handles, ["."] * len(handles), ncols=columns, title=title, title_fontsize=size, **place
        )
        for text, words in zip(
            legend.get_texts(), [*strokes.values(), *(name for name, _ in dots)]
        ):
            text.set(
                text=words,
                parse_math=False,
                family=style.get("font_family", fonts or text.get_family()),
            )
        legend.get_title().set(parse_math=False, family=legend.get_texts()[0].get_family())
        box = legend.get_window_extent()
        if box.width <= area.width * whole.width:
            break
    if ax.figure.get_layout_engine() is None:  # an engine makes the room itself
        needed = min(1.1 * box.height / whole.height + 0.01, 0.8 * area.height)
        ax.set_position([area.x0, area.y0 + needed, area.width, area.height - needed])
        ax.set_in_layout(True)


# The keywords of `networkx.draw_networkx` that the pictures of networks take.


class Style(TypedDict, total=False):
    """Each of the first four is one value, a list in the order of the nodes, or a dict by node."""

    node_size: Any
    node_color: Any
    edgecolors: Any
    linewidths: Any
    node_shape: str
    alpha: float
    cmap: Any
    vmin: float
    vmax: float
    width: float  # of a tie of average strength
    edge_color: Any  # one colour, or (friendly, hostile)
    arrows: bool
    arrowsize: float
    labels: Mapping[Any, object]
    font_size: float
    font_color: Any
    font_family: str
    font_weight: str | int


_BY_NODE = "node_size", "node_color", "edgecolors", "linewidths"


def checked_style(given: Mapping[str, Any], nodes: list[Hashable]) -> dict[str, Any]:
    """The keywords, with any dict by node as a list."""
    style = {key: value for key, value in given.items() if value is not None}
    if unknown := style.keys() - Style.__annotations__.keys():
        known = ", ".join(Style.__annotations__)
        raise TypeError(f"unknown keyword {min(unknown)!r}: use one of {known}")
    for key in style.keys() & _BY_NODE:
        if isinstance(style[key], Mapping):
            if absent := [node for node in nodes if node not in style[key]]:
                raise InputError(f"{key} has no value for node {absent[0]!r}")
            style[key] = [style[key][node] for node in nodes]
    if np.ndim(style.get("node_size", 0)) and len(style["node_size"]) != len(nodes):
        raise InputError(
            f"node_size must be one number, or one for each of the {len(nodes):,} nodes"
        )
    if np.ndim(style.get("width", 0)):
        raise InputError("width must be one number; each tie is drawn wider the stronger it is")
    return style
