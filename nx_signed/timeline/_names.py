"""Names for groups whose members change."""

from collections import Counter

import numpy as np

from nx_signed._core.sparse_ops import heaviest_of_each, pair_codes
from nx_signed._core.types import Floats, Ints
from nx_signed.community._naming import Name, friendship_from_within, group_names
from nx_signed.timeline._series import Series

_MIN_SHARE_OF_LIFE = 0.75  # of a group's periods, for one name to stand for it all through


class Names:
    """In each period, a group is named after the attributes that its members had then, or else
    after the one of them who has most friendship from within the group over all the periods.
    `lasting` has one name for each group's whole life.
    """

    def __init__(self, series: Series, labels: list[Ints]) -> None:
        standing = _standing(series, labels)
        largest = np.zeros(np.concatenate(labels).max(initial=0) + 1, int)
        for own in labels:
            largest = np.maximum(largest, np.bincount(own, minlength=len(largest)))
        self._of_group: list[dict[int, Name]] = [{} for _ in largest]
        for place, (rows, own) in enumerate(zip(series.spans, labels)):
            if not len(own):
                continue
            groups, compact = np.unique(own, return_inverse=True)
            network = series.network(place)
            leaders = [network.nodes[row] for row in heaviest_of_each(compact, standing[rows])]
            found = group_names(network, compact, leaders=leaders, sizes=largest[groups])
            for group, name in zip(groups.tolist(), found):
                self._of_group[group][place] = name
        lasting = [_lasting(list(names.values())) for names in self._of_group]
        uses = Counter(lasting)
        self.lasting = [
            Name(f"{own.label} ({group})", f"{own.phrase} ({group})") if uses[own] > 1 else own
            for group, own in enumerate(lasting)
        ]

    def at(self, place: int, group: int) -> Name:
        """The name in one period, or in the nearest one in which the group has members."""
        names = self._of_group[group]
        return names.get(place) or names[min(names, key=lambda other: abs(other - place))]


def _standing(series: Series, labels: list[Ints]) -> Floats:
    """For each appearance, its node's friendship from within that group, over all the periods."""
    shares = []
    for period, own in zip(series.periods, labels):
        within = friendship_from_within(period.ties, own) + 1e-12
        most = np.zeros(own.max(initial=0) + 1)
        np.maximum.at(most, own, within)
        shares.append(within / most[own])
    pair = np.unique(pair_codes(series.node, np.concatenate(labels)), return_inverse=True)[1]
    loyalty = np.bincount(pair)[pair] / np.bincount(series.node)[series.node]
    return np.bincount(pair, np.concatenate(shares))[pair] * loyalty


def _lasting(names: list[Name]) -> Name:
    """A group's usual name, or its early and its late one if none was in use for long."""
    if not names:
        return Name("nobody", "nobody")
    fifth = len(names) // 5 + 1
    usual, first, last = (
        Counter(own).most_common(1)[0][0] for own in (names, names[:fifth], names[-fifth:])
    )
    in_use = len(names) - names.index(usual) - names[::-1].index(usual)
    if first == last or in_use >= _MIN_SHARE_OF_LIFE * len(names):
        return usual
    later = last.label.removeprefix("around ") if first.label.startswith("around ") else last.label
    return Name(f"{first.label}, later {later}", f"{first.phrase}, later {later}")
