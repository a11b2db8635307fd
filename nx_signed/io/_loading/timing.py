"""Gives each tie its ``time``, from a column, from its own attribute, or from its item's."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed.io._base.journal import lose
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.table import TIME_CELL, TIME_TITLE
from nx_signed.io._cells.times import as_times, is_date

SPAN_KEYS = "time", "spells", "start", "end", "timestamp", "timestamps", "intervals"


def is_timed(listing: Listing) -> bool:
    return any(key in tie for tie in listing.ties[:1] for key in (*SPAN_KEYS, "weight_over_time"))


def with_times(listing: Listing, options: Options) -> Listing:
    first, own = listing.ties[0] if listing.ties else {}, is_timed(listing)
    listing.has_times |= own
    spans = own and TIME_CELL not in first  # which `snapshots` reads as they are
    if options.time is None or not first or (spans and options.time in (True, "time")):
        return listing
    if not (found := _cells(listing, options)):
        return listing
    title, cells = found
    if None in cells:
        if options.missing != "skip":
            cause = f"{cells.count(None):,} of the ties have no time"
            raise BadFile(cause, fixes=[{"missing": "skip"}])
        lose(cells.count(None), len(cells), "tie", "without a time")
        listing = listing.only(np.array([cell is not None for cell in cells]))
        cells = [cell for cell in cells if cell is not None]
    distinct = list(dict.fromkeys(cells))
    times = dict(zip(distinct, as_times(distinct, options.day_first, title)))
    for tie, cell in zip(listing.ties, cells):
        if options.time != "time" and options.time is not True and "time" in tie:
            tie["original_time"] = tie["time"]
        tie["time"] = times[cell]
    if all(isinstance(time, str) for time in times.values()):
        listing.graph.setdefault("labels_as_listed", list(times.values()))
    return listing


def _cells(listing: Listing, options: Options) -> tuple[object, list[Any]] | None:
    """The title of the times, and each tie's as it was written."""
    if TIME_CELL in listing.ties[0]:
        return listing.time_title, [tie.pop(TIME_CELL) for tie in listing.ties]
    if (key := _key(listing.ties, options.time)) is not None:
        return key, [tie.get(key) for tie in listing.ties]
    items = [(name, own) for name, own in listing.nodes if own.get("bipartite") == 1]
    if (key := _key([own for _, own in items], options.time)) is not None:
        of_node = [own.get(key) if own.get("bipartite") == 1 else None for _, own in listing.nodes]
    elif items and all(is_date(str(name)) for name, _ in items):
        of_node = [name if own.get("bipartite") == 1 else None for name, own in listing.nodes]
    elif options.time is True:
        return None
    else:
        known = dict.fromkeys(
            key for own in (listing.ties[0], *dict(items[:1]).values()) for key in own
        )
        others = [key for key in known if key not in ("sign", "weight", "bipartite")]
        raise BadFile(
            f"{argument('time', options.time)} is no column, nor an attribute of the ties or the "
            f"items. Besides their signs and weights they have {listed(others)}"
        )
    ends = zip(listing.tails.tolist(), listing.heads.tolist())
    return key, [of_node[u] if of_node[v] is None else of_node[v] for u, v in ends]


def _key(owners: list[Attributes], wanted: Any) -> Hashable:
    keys = dict.fromkeys(key for own in owners for key in own)
    if wanted is True:
        return next((key for key in keys if TIME_TITLE.fullmatch(str(key).lower())), None)
    return next((key for key in keys if str(key).lower() == str(wanted).lower()), None)
