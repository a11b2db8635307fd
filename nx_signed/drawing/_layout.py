"""Where the nodes go in a picture."""

import numpy as np
from scipy.spatial import KDTree

from nx_signed._core.network import Ties
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import items_of_each, pair_codes
from nx_signed._core.types import Floats, Ints
from nx_signed.community._discs import in_discs
from nx_signed.community._partitions import compact
from nx_signed.walks._embedding import coordinates
from nx_signed.walks._rules import Walk


@doing("placing the nodes")
def positions(ties: Ties, labels: Ints, layout: str, walk: Walk) -> Floats:
    if not ties.size:
        return np.empty((0, 2))
    return spread(coordinates(ties, walk, 2)) if layout == "walk" else in_discs(ties, labels)


# Moves points apart that would hide each other, as nodes with the same ties do.


_GOLDEN_ANGLE, _PUSHES = np.pi * (3 - 5**0.5), 40


def spread(points: Floats) -> Floats:
    """Points of the unit disc, each about a dot's width from the next."""
    size, gap = len(points), min(0.9 / np.sqrt(len(points)), 0.13)
    if size < 2:
        return points
    # First the points that share a small square spiral out from it, like a sunflower's seeds.
    square = compact(pair_codes(*(np.floor(points / gap).astype(np.int64) + 2**20).T))
    turn = np.empty(size)
    for members in items_of_each(square):
        turn[members] = np.arange(len(members))
    angle = _GOLDEN_ANGLE * (turn + square)
    points = points + (0.55 * gap * np.sqrt(turn))[:, None] * np.c_[np.cos(angle), np.sin(angle)]
    for _ in range(_PUSHES):
        distances, near = KDTree(points).query(points, range(2, min(size, 7) + 1))
        pushes = np.maximum(gap - distances, 0) / np.maximum(distances, 1e-12)
        points += 0.4 * np.einsum("ij,ijk->ik", pushes, points[:, None] - points[near])
    if distances.min() < 0.7 * gap:  # a crowd is too large to push apart
        points = _seated(points / gap)
    return points / np.linalg.norm(points, axis=1).max()


def _seated(points: Floats) -> Floats:
    """A seat for each point on a grid of unit squares.

    The grid is halved again and again. A half takes its own points, as far as it has seats.
    """
    margin, seats = int(np.sqrt(len(points))) // 2 + 1, np.empty_like(points)
    low, high = np.floor([points.min(axis=0) - margin, points.max(axis=0) + margin + 1]).astype(int)
    waiting = [(np.arange(len(points)), low, high)]
    while waiting:
        members, low, high = waiting.pop()
        if len(members) <= 1:
            seats[members] = np.clip(np.floor(points[members]), low, high - 1) + 0.5
            continue
        axis = int((high - low).argmax())
        middle, width = (low[axis] + high[axis]) // 2, (high - low)[1 - axis]
        members = members[np.argsort(points[members, axis], kind="stable")]
        own = np.searchsorted(points[members, axis], middle)
        count = min(
            max(own, len(members) - (high[axis] - middle) * width), (middle - low[axis]) * width
        )
        cut = np.arange(2) == axis
        waiting.append((members[:count], low, np.where(cut, middle, high)))
        waiting.append((members[count:], np.where(cut, middle, low), high))
    seats[:, 0] += np.floor(seats[:, 1]) % 2 / 2  # every other row is shifted, as in a honeycomb
    return seats
