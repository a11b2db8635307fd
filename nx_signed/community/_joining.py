"""Joins groups into fewer, and splits them into more."""

from collections.abc import Callable, Iterator

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import group_sums, membership, with_values
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.community._partitions import by_size, compact

_MAX_COMPARED = 500  # groups, since the time grows with the cube of their number
_MIN_ALLIANCE_Z = 2.0  # standard errors, by which the ties between two allied groups are friendly
_POWER_STEPS = 30  # towards the main axis of a group, which need not be exact


def block_sums(matrix: Sparse | Floats, labels: Ints) -> Floats:
    """The sum of a symmetric matrix over each pair of groups."""
    count = labels.max() + 1
    if isinstance(matrix, np.ndarray):
        return group_sums(labels, count, group_sums(labels, count, matrix).T)
    groups = membership(labels, count)
    return (groups @ matrix @ groups.T).toarray()


def closeness(sums: Floats) -> Floats:
    """The ties between two groups, over the geometric mean of the ties inside them.

    It is 1 for two halves of one group, 0 for strangers and negative for enemies.
    """
    inner = np.sqrt(np.maximum(sums.diagonal(), 1e-12 * (abs(sums).max() or 1)))
    return sums / np.outer(inner, inner)


def mergers(tables: list[Floats], appeal: Callable[..., Floats]) -> Iterator[tuple[float, Ints]]:
    """Join the most appealing pair of groups, again and again, until one group is left.

    The `tables` hold sums for each pair of groups, and `appeal` scores each pair from them. Yield
    the score of each merger, and the number that each of the first groups has after it.
    """
    owner: Ints = np.arange(len(tables[0]))
    while len(tables[0]) > 1:
        scores = np.where(np.tri(len(tables[0]), dtype=bool), -np.inf, appeal(*tables))
        kept, gone = np.unravel_index(scores.argmax(), scores.shape)
        step = compact(np.where(np.arange(len(scores)) == gone, kept, np.arange(len(scores))))
        owner, tables = step[owner], [block_sums(table, step) for table in tables]
        yield float(scores[kept, gone]), owner


def joined_while(
    labels: Ints, tables: list[Floats], appeal: Callable[..., Floats], least: float
) -> Ints:
    """The groups after all the `mergers` that come before one whose appeal is under `least`."""
    owner: Ints = np.arange(len(tables[0]))
    for score, merged in mergers(tables, appeal):
        if score < least:
            break
        owner = merged
    return owner[labels]


def largest_groups(labels: Ints, at_least: int = 0) -> Ints:
    """The labels with all small groups as one, if there are too many to compare pair by pair."""
    return np.minimum(by_size(labels), max(_MAX_COMPARED, at_least) - 1)


def camps_of(ties: Ties, labels: Ints) -> Ints:
    """Join groups for as long as the ties between two of them are friendly beyond chance."""
    net, labels = ties.rescaled().mixed(1, -1), by_size(labels)
    few = largest_groups(labels)
    tables = [block_sums(part, few) for part in (net, with_values(net, net.data**2))]
    camps = joined_while(
        few, tables, lambda sums, squares: sums / np.sqrt(squares + 1e-300), _MIN_ALLIANCE_Z
    )
    return compact(np.where(few < _MAX_COMPARED - 1, camps, labels))


def quiet_camps_of(ties: Ties, labels: Ints) -> Ints:
    """Join groups until all that are left are hostile to each other more often than is usual in
    the network, beyond chance. This finds camps where hostile ties are rare.
    """
    net, few = ties.mixed(1, -1), largest_groups(labels)
    hostile, tied = (
        block_sums(with_values(net, 1.0 * x), few) for x in (net.data < 0, net.data != 0)
    )
    usual = hostile.sum() / max(tied.sum(), 1)
    if 2 * (hostile.sum() - hostile.trace()) >= tied.sum() - tied.trace():
        return labels  # hostility between groups is the rule here

    def appeal(hostile: Floats, tied: Floats) -> Floats:
        return (usual * tied - hostile) / np.sqrt(usual * (1 - usual) * tied + 1e-300)

    return compact(joined_while(few, [hostile, tied], appeal, -_MIN_ALLIANCE_Z))


def split_until(ties: Ties, labels: Ints, k: int, rng: np.random.Generator) -> Ints:
    """Halve the largest group, by the main difference in its ties, until there are k groups."""
    labels, net = compact(labels), ties.rescaled().mixed(1, -1)
    for new in range(labels.max() + 1, k):
        members = np.flatnonzero(labels == np.bincount(labels).argmax())
        rows, axis = net[members], rng.standard_normal(len(members))
        for _ in range(_POWER_STEPS):
            axis = rows @ (rows.T @ (axis - axis.mean()))
            axis /= abs(axis).max() or 1
        # Cut at the mean, but leave each side a fifth, since a few stragglers are no group.
        least = max(len(members) // 5, 1)
        cut = np.clip(np.count_nonzero(axis < axis.mean()), least, len(members) - least)
        labels[members[np.argsort(axis, kind="stable")[:cut]]] = new
    return labels
