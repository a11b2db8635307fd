"""The Matplotlib strokes that the pictures share."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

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
    alpha: float = 0.75,
) -> None:
    """Lines for many ties; for few, arrows and curves that keep parallel ties apart."""
    tails, heads = ends
    if len(tails) > _MOST_ARROWS:
        thin = max(0.15, (_MOST_ARROWS / len(tails)) ** 0.4)
        lines = part("collections").LineCollection(
            np.stack([points[tails], points[heads]], axis=1),
            colors=[STROKES[kind][0] for kind in kinds],
            linestyles=["-" if kind == "positive" else (0, (9, 5)) for kind in kinds],
            linewidths=0.6 * thin * widths,
            alpha=0.7 * alpha * thin,
            rasterized=len(tails) > 20_000,
            zorder=1,
        )
        ax.add_collection(lines)
        return
    patches, seen = part("patches"), Counter[tuple[int, int]]()
    gap, span = (
        node_area(len(points)) ** 0.5 / 2 + 1,
        np.ptp(points, axis=0).max() if len(tails) else 1,
    )
    for tail, head, kind, width in zip(tails.tolist(), heads.tolist(), kinds, widths.tolist()):
        colour, dashes = STROKES[kind]
        look = {
            "color": colour,
            "linestyle": dashes,
            "linewidth": width,
            "alpha": alpha,
            "zorder": 1,
        }
        # A straight line would often seem to end at a node that it only passes.
        bend = 0.15 * (seen[tail, head] + (1 if directed else 0.5))
        seen[tail, head] += 1
        if tail == head:
            radius = (span or 1) * (0.04 + bend / 15)
            ax.add_patch(patches.Circle(points[tail] + (0, radius), radius, fill=False, **look))
            continue
        arrow = patches.FancyArrowPatch(
            points[tail],
            points[head],
            arrowstyle="-|>" if directed else "-",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=10,
            shrinkA=gap,
            shrinkB=gap,
            **look,
        )
        ax.add_artist(arrow)


def draw_nodes(ax: Any, points: Floats, colours: Any, **more: Any) -> Any:
    area = node_area(len(points))
    look = {"edgecolors": "#333333", "linewidths": 0.7 if area > 30 else 0.0, "zorder": 2}
    return ax.scatter(*points.T, s=area, c=colours, **look, **more)


def draw_band(ax: Any, start: Floats, end: Floats, kind: str, share: float) -> None:
    colour, width = STROKES[kind][0], 12 * share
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


def draw_legend(
    ax: Any,
    strokes: dict[str, str],
    dots: Sequence[tuple[str, str]] = (),
    caption: str = "",
    fonts: list[str] | None = None,
) -> None:
    """A key under the picture: a text for each kind of stroke, and (text, colour) for dots."""
    line = part("lines").Line2D
    handles = [line([], [], color=STROKES[kind][0], ls=STROKES[kind][1]) for kind in strokes]
    handles += [line([], [], color=c, marker="o", mec="#333333", ls="") for _, c in dots]
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "frameon": False, "fontsize": 8}
    columns = len(handles) if len(handles) <= 3 else 3 if len(handles) <= 6 else 4
    legend = ax.legend(
        handles, ["."] * len(handles), ncols=columns, title=caption, title_fontsize=8, **place
    )
    for text, words in zip(legend.get_texts(), [*strokes.values(), *(name for name, _ in dots)]):
        text.set(text=words, parse_math=False, family=fonts or text.get_family())
