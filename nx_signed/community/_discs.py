"""Positions that put factions apart, in time linear in the graph."""

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.network import Ties
from nx_signed._core.palette import channels, faction_colour
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints
from nx_signed.community._partitions import by_size

_SIZES = 6.0, 24.0  # of the least and the best connected node, in Gephi's units
MAIN_FACTIONS = 10  # on the inner ring
_ONE_RING = 10  # members
_APART = 1.55  # the distance between main factions, over the sum of their radii


def node_looks(labels: Ints, points: Floats, ties: Ints) -> list[Attributes]:
    """Each node's ``viz`` attribute, which is its colour, place and size in Gephi."""
    sizes = _SIZES[0] + (_SIZES[1] - _SIZES[0]) * np.sqrt(ties / max(ties.max(initial=0), 1))
    points = points * 60 * np.sqrt(len(points))
    return [
        {
            "color": channels(faction_colour(label)),
            "position": {"x": x, "y": y, "z": 0.0},
            "size": size,
        }
        for label, (x, y), size in zip(labels.tolist(), points.tolist(), sizes.tolist())
    ]


def in_discs(ties: Ties, labels: Ints) -> Floats:
    """A point for each node, in a disc for each group."""
    ties, labels = ties.undirected().loopless().rescaled(), by_size(labels)
    sizes = np.bincount(labels)
    seats = {size: _rings(size) for size in set(sizes.tolist())}
    radii = np.array([seats[size][-1][0] + 0.5 for size in sizes.tolist()])
    centres = _centres(ties, labels, radii)
    facing = _preferred_sides(ties, labels, centres)

    points = centres[labels]
    order = np.lexsort((-ties.neighbours, labels))  # hubs in the middle
    rings = (ring for size in sizes.tolist() for ring in seats[size])
    start = 0
    for radius, count in rings:
        nodes = order[start : start + count]
        start += count
        if radius:
            nodes = nodes[np.argsort(np.angle(facing[nodes]), kind="stable")]
            around = np.exp(2j * np.pi * np.arange(count) / count)
            turn = np.angle(np.vdot(around, facing[nodes]))
            points[nodes] += radius * around * np.exp(1j * turn)
    points /= abs(points).max() or 1
    return np.column_stack([points.real, points.imag])


def _rings(members: int) -> list[tuple[float, int]]:
    """The radius and the number of seats of each ring of a faction. Seats are about 1 apart."""
    if members <= _ONE_RING:
        return [(0.0 if members == 1 else 0.5 / np.sin(np.pi / members), members)]
    radii = np.arange(np.ceil(np.sqrt(members / np.pi))) + 0.6
    counts = np.diff(np.round(np.cumsum(radii) / radii.sum() * members).astype(int), prepend=0)
    return list(zip(radii.tolist(), counts.tolist()))


def _centres(ties: Ties, labels: Ints, radii: Floats) -> np.ndarray:
    """Main factions on a ring, friendlier ones side by side; the rest on rings around them."""
    main = min(len(radii), MAIN_FACTIONS)
    centres = np.zeros(len(radii), complex)
    if main > 1:
        groups = membership(np.where(labels < main, labels, -1), main)
        warmth = (groups @ ties.mixed(1, -1) @ groups.T).toarray() / radii[:main] ** 2
        order = [0]
        while len(order) < main:
            order.append(max(set(range(main)) - set(order), key=warmth[order[-1]].__getitem__))
        size = radii[order]
        around = -np.exp(2j * np.pi * (np.cumsum(size) - size / 2 - size[0] / 2) / size.sum())
        first, second = np.triu_indices(main, 1)
        needed = (size[first] + size[second]) / abs(around[first] - around[second])
        centres[order] = _APART * needed.max() * around
        middle = np.average(centres[:main], weights=radii[:main])
        centres[:main] -= middle
    edge, placed = (abs(centres[:main]) + radii[:main]).max() * 1.05, main
    while placed < len(radii):
        spacing = radii[placed] + 0.3
        count = min(int(np.pi * (edge + spacing) / spacing), len(radii) - placed)
        angles = 2 * np.pi * np.arange(count) / count
        centres[placed : placed + count] = (edge + spacing) * np.exp(1j * angles)
        edge, placed = edge + 2 * spacing, placed + count
    return centres


def _preferred_sides(ties: Ties, labels: Ints, centres: np.ndarray) -> np.ndarray:
    """The way that each node would like to sit: towards its outside ties, and by its friends."""
    home, unsigned = centres[labels], ties.mixed(1, 1)
    pull = (unsigned @ home - ties.degree * home) / ties.divisor
    pull /= abs(pull).max() or 1
    facing = np.exp(2j * np.pi * np.random.default_rng(0).random(ties.size))
    sizes = np.bincount(labels)
    for _ in range(20):
        facing = facing + pull + ties.positive @ facing / ties.divisor
        facing -= (membership(labels, len(sizes)) @ facing / sizes)[labels]
        facing /= abs(facing) + 1e-9
    return facing
