"""The dynamic GEXF that `write_gexf` makes of a timeline, which is version 3 of the stored format.

The graph's stored ``periods`` are (name, start, end). Its ``signed_weights`` says whether a hostile
tie's weight is negative. An edge's ``changes`` restore its values in single periods.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.problems import BadFile


def by_period(listing: Listing, stored: dict[str, Any], changes: list[Any]) -> Listing:
    """An edge for each period of each tie, with that period as its ``time``."""
    try:
        return _by_period(listing, stored, changes)
    except (LookupError, TypeError, ValueError, AttributeError):
        raise BadFile("its spells do not fit the periods that are stored in it") from None


def _by_period(listing: Listing, stored: dict[str, Any], changes: list[Any]) -> Listing:
    names, starts, ends = zip(*stored["periods"])
    first, last = ({time: place for place, time in enumerate(own)} for own in (starts, ends))

    def places(start: str, end: str) -> range:
        return range(first[start], last[end] + 1)

    def changing(attributes: Attributes) -> Iterator[tuple[Any, dict[int, Any]]]:
        for name, values in attributes.pop("over time", {}).items():
            yield name, {at: value for value, *span in values for at in places(*span)}

    for _, own in listing.nodes:
        own |= {name: {names[at]: by[at] for at in by} for name, by in changing(own)}
        own["periods"] = [names[at] for span in own.pop("spells", ()) for at in places(*span)]
    rows, ties = [], []
    for row, (tie, exact) in enumerate(zip(listing.ties, changes)):
        values = dict(changing(tie))
        for place in (at for span in tie["spells"] for at in places(*span)):
            now = {name: by[place] for name, by in values.items() if place in by}
            if stored["signed_weights"] and "weight" in now:
                now["weight"] *= now["sign"]
            rows.append(row)
            ties.append(now | exact.get(place, {}) | {"time": names[place]})
    listing.graph["periods"] = list(names)
    mutual = None if listing.mutual is None else listing.mutual[np.array(rows, int)]
    ends_now = listing.tails[np.array(rows, int)], listing.heads[np.array(rows, int)]
    return replace(listing, tails=ends_now[0], heads=ends_now[1], ties=ties, mutual=mutual)
