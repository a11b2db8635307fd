"""The ties in a picture: a line for each, or for the strongest, or bands between groups."""

from typing import Any

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import from_entries, membership, row_of_entry
from nx_signed._core.types import Floats, Ints
from nx_signed.community._discs import MAIN_FACTIONS
from nx_signed.drawing import _canvas as canvas

TIE_NAMES = {"positive": "friendly", "negative": "hostile"}
MOST_TIES, _MOST_OWN_TIES = 1500, 60  # more lines than these hide what they should show
_FAINTEST_BAND = 0.05  # of the strongest


def draw_some_ties(
    ax: Any, ties: Ties, points: Floats, alpha: float, look: dict[str, Any], own: int | None = None
) -> str:
    """Draw every tie if that can be read; else the strongest, of all or of one node. Say which."""
    parts, count = {"positive": ties.positive, "negative": ties.negative}, tie_count(ties)
    caption = ""
    if count > MOST_TIES:
        rng, most = np.random.default_rng(0), MOST_TIES if own is None else _MOST_OWN_TIES
        rows = np.concatenate([row_of_entry(part) for part in parts.values()])
        columns, values = (
            np.r_[ties.positive.indices, ties.negative.indices],
            np.r_[ties.positive.data, ties.negative.data],
        )
        wanted = np.flatnonzero(ties.directed | (rows <= columns) if own is None else rows == own)
        wanted = wanted[np.lexsort((rng.random(len(wanted)), -values[wanted]))[:most]]
        if not ties.directed:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        for kind, chosen in zip(parts, (wanted < ties.positive.nnz, wanted >= ties.positive.nnz)):
            kept = wanted[chosen]
            parts[kind] = from_entries(values[kept], rows[kept], columns[kept], ties.positive.shape)
        whose = f"of all {count:,}" if own is None else "of the source"
        caption = f"The lines are the {len(wanted):,} strongest ties {whose}."
    draw_entries(ax, points, parts, ties.directed, alpha, look)
    return caption


def tie_count(ties: Ties) -> int:
    return (ties.positive.nnz + ties.negative.nnz) // (1 if ties.directed else 2)


def draw_bands(ax: Any, ties: Ties, labels: Ints, points: Floats, look: dict[str, Any]) -> str:
    """One band for all the ties of one sign between two of the main factions."""
    count = min(labels.max() + 1, MAIN_FACTIONS)
    groups = membership(np.where(labels < count, labels, -1), count)
    centres, either = groups @ points / np.bincount(labels)[:count, None], ties.undirected()
    totals = [
        np.triu((groups @ part @ groups.T).toarray(), 1)
        for part in (either.positive, either.negative)
    ]
    for kind, total in zip(TIE_NAMES, totals):
        shares = total / (np.max(totals) or 1)
        for one, other in np.argwhere(shares > _FAINTEST_BAND):
            canvas.draw_band(ax, centres[one], centres[other], kind, shares[one, other], look)
    for label, centre in enumerate(centres):
        ax.annotate(
            str(label),
            centre,
            ha="center",
            va="center",
            fontsize=9,
            weight="bold",
            zorder=3,
            bbox={"boxstyle": "circle", "fc": "white", "lw": 0.5},
        )
    return "A band is all the ties of one sign between two groups. The thinnest are left out."


def draw_entries(
    ax: Any,
    points: Floats,
    parts: dict[str, Any],
    directed: bool,
    alpha: float,
    look: dict[str, Any],
) -> None:
    """A stroke for each entry of some sparse arrays, one array for each kind of stroke."""
    tails = np.concatenate([row_of_entry(part) for part in parts.values()])
    heads = np.concatenate([part.indices for part in parts.values()])
    values = np.concatenate([part.data for part in parts.values()])
    kinds = np.repeat(list(parts), [part.nnz for part in parts.values()])
    drawn = (values > 0) & (directed | (tails <= heads))
    relative = values[drawn] / (values[drawn].mean() if drawn.any() else 1)
    widths = np.clip(1.2 * np.sqrt(relative), 0.3, 3.5)
    ends = tails[drawn], heads[drawn]
    canvas.draw_ties(ax, points, ends, kinds[drawn].tolist(), widths, directed, alpha, look)
