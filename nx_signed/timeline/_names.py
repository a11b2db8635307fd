"""Names for groups whose members change."""

from collections import Counter

import numpy as np

from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints
from nx_signed.community._naming import Name, friendship_from_within, group_names
from nx_signed.timeline._series import Series

_MIN_SHARE_OF_LIFE = 0.75  # of a group's periods, for one member to stand for it all through


def lasting_names(series: Series, labels: list[Ints]) -> list[Name]:
    """From the attributes of all who were ever in a group, or else from its steadiest leader."""
    standings = []
    for period, own in zip(series.periods, labels):
        within = friendship_from_within(period.ties, own) + 1e-12
        most = np.zeros(own.max(initial=0) + 1)
        np.maximum.at(most, own, within)
        standings.append(within / most[own])
    node, label = np.concatenate([p.nodes for p in series.periods]), np.concatenate(labels)
    place = np.repeat(np.arange(len(labels)), list(map(len, labels)))
    pairs, pair = np.unique(pair_codes(node, label), return_inverse=True)
    loyalty = np.bincount(pair)[pair] / np.bincount(node)[node]
    standing = np.concatenate(standings) * loyalty**0.25
    leaders = [
        _leaders(series, node[own], place[own], standing[own])
        for own in (label == group for group in range(label.max() + 1))
    ]
    members = series.network_of(pairs >> 32, series.periods[0].ties)  # whose ties are not read
    found = group_names(members, pairs % 2**32, leaders=leaders)
    uses = Counter(found)
    return [
        Name(f"{name.label} ({group})", f"{name.phrase} ({group})") if uses[name] > 1 else name
        for group, name in enumerate(found)
    ]


def _leaders(series: Series, node: Ints, place: Ints, standing: Floats) -> str:
    """One group's leader, or its first and its last if nobody stayed in it for long."""
    life = np.unique(place)
    early, late = place <= life[len(life) // 5], place >= life[-1 - len(life) // 5]
    first, last, always = (
        int(np.bincount(node, standing * when).argmax()) for when in (early, late, 1)
    )
    if first == last or np.count_nonzero(node == always) >= _MIN_SHARE_OF_LIFE * len(life):
        return str(series.nodes[always])
    return f"{series.nodes[first]}, later {series.nodes[last]}"
