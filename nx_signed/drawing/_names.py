"""Names beside their nodes: short enough, in a font that has their letters, and apart."""

import textwrap
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from nx_signed._core.messages import warn
from nx_signed._core.types import Floats, Mask
from nx_signed.drawing._canvas import node_radius, part

_WIDEST, _MOST_LINES = 16, 3  # characters on a line of a name
_SIZE = 8  # points
_WAYS = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_REACHES = 0, 9, 20, 34  # points beyond the node's edge; from the second on, a line leads back


def shortened(name: object, lines: int = _MOST_LINES) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(name))  # or it would break an SVG
    width = _WIDEST if lines > 1 else 2 * _WIDEST
    if len(text) <= width:
        return text
    wrapped = textwrap.wrap(text, width) if lines > 1 else [text[: width - 1], ""]
    return "\n".join(wrapped[:lines]) + ("…" if len(wrapped) > lines else "")


def fonts_for(texts: Iterable[str]) -> list[str]:
    """Matplotlib's own font families, then any installed ones that have the letters they lack."""
    manager = part("font_manager")
    families = list(manager.FontProperties().get_family())
    missing = {ord(letter) for text in texts for letter in text if letter.isprintable()}
    for family in families:
        missing -= _letters(manager.findfont(manager.FontProperties(family=[family])))
    # The last-resort font has a box for every letter.
    installed = [font for font in manager.fontManager.ttflist if "Last Resort" not in font.name]
    for font in sorted(installed, key=lambda font: ("Sans" not in font.name, font.name)):
        if missing and missing & (letters := _letters(font.fname)):
            families.append(font.name)
            missing -= letters
    if missing:
        warn(
            f"no installed font has letters such as {chr(min(missing))!r}, so they are drawn as "
            "boxes. Install one that does (Noto Sans CJK has Chinese, Japanese and Korean), then "
            "delete the folder matplotlib.get_cachedir(). The report shows any script."
        )
    return families


@cache
def _letters(file: str) -> frozenset[int]:
    try:
        return frozenset(part("font_manager").get_font(file).get_charmap())
    except (OSError, RuntimeError):  # a font that has been removed, or that FreeType cannot read
        return frozenset()


def draw_names(ax: Any, points: Floats, names: Iterable[Any], style: dict[str, Any]) -> None:
    given = style.get("labels")
    texts = [shortened(name) if given is None else str(given.get(name, "")) for name in names]
    radius = node_radius(len(points), style)
    look = {
        "ha": "center",
        "va": "center",
        "fontsize": style.get("font_size", _SIZE),
        "family": style.get("font_family") or fonts_for(texts),
        "color": style.get("font_color", "black"),
        "weight": style.get("font_weight", "normal"),
    }
    halo = [part("patheffects").withStroke(linewidth=2.5, foreground="white")]
    leader = {"arrowstyle": "-", "linewidth": 0.5, "color": "#555555", "shrinkA": 0, "shrinkB": 4}
    labels = [
        ax.annotate(
            text, point, (0, 0), textcoords="offset points", arrowprops=dict(leader),
            parse_math=False, path_effects=halo, zorder=3, **look,
        )
        for point, text in zip(points, texts) if text
    ]  # fmt: skip

    # Only when the figure is drawn is it known how much room each name takes beside the nodes.
    class Placer(part("artist").Artist):  # type: ignore[misc]
        def draw(self, renderer: Any) -> None:
            _place(labels, ax.transData.transform(points), np.array(texts) != "", radius, renderer)

    ax.add_artist(Placer()).set(zorder=0, in_layout=False)


def _place(labels: list[Any], nodes: Floats, named: Mask, radius: float, renderer: Any) -> None:
    """Give each name in turn the nearest place around its node that covers least of the others."""
    unit, text_box = renderer.points_to_pixels(1), part("text").Text.get_window_extent
    centres, halves = nodes / unit, np.full(nodes.shape, radius)
    for label, node in zip(labels, nodes[named] / unit):
        half = text_box(label, renderer).size / unit / 2 + 0.5
        gaps = radius + np.array(_REACHES)[:, None, None]
        offsets = (_WAYS * (half + gaps / np.linalg.norm(_WAYS, axis=1)[:, None])).reshape(-1, 2)
        overlaps = np.maximum(half + halves - abs((node + offsets)[:, None] - centres), 0).prod(
            axis=2
        )
        best = int((overlaps.sum(axis=1) + 0.1 * np.arange(len(offsets))).argmin())
        label.xyann = tuple(offsets[best])
        label.arrow_patch.set_alpha(float(best >= len(_WAYS)))
        centres, halves = np.vstack([centres, node + offsets[best]]), np.vstack([halves, half])
