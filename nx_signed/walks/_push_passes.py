"""Pushing from a block of sources, in NumPy. `_push.py` explains the method and makes the arrays.

A state is numbered ``node × copies + copy``. The amount at a state is counted in units of its
capacity, so that one limit serves them all.
"""

from typing import NamedTuple

import numpy as np

from nx_signed._core.types import Floats, Ints, Mask


class Rows(NamedTuple):
    """A sparse matrix, in a form that Numba takes."""

    starts: Ints
    columns: Ints
    values: Floats


class Chain(NamedTuple):
    """The links between states, and what an amount counts for."""

    links: Rows
    waiting: Rows  # for each node, what an amount left at it or at a neighbour is sure to bring
    worth: Floats  # for each state: to its node's value, and at most to a busy node's of each sign
    scale: Floats  # for each node: its value is multiplied by scale[0] + mass × scale[1]


class HubRows(NamedTuple):
    """What a walker who arrives at a hub state goes on to add to each node's value."""

    nodes: Ints
    states: Ints
    table: Floats  # a row for each node, and a column for each hub state
    leading: Ints  # for each hub state, the nodes to which it adds most, in order
    leading_values: Floats
    leading_sizes: Floats  # the same, scaled and unsigned; the last only bounds the rest
    extremes: Ints  # for each hub state, the nodes to which it adds most, and least, by turns
    largest_sum: float  # of a node's scaled and unsigned entries
    is_hub: Mask


class Sources(NamedTuple):
    """A row for each source."""

    nodes: Ints
    amounts: Floats  # that start at each copy
    limits: Floats  # on what may stay at each copy
    safe_limits: Floats  # at which the forward copies need no check of their risk
    risks: Floats  # the error that is allowed at a busy node
    masses: Floats
    at_hubs: Floats


class Results(NamedTuple):
    """What is asked for each source, and room for the answers."""

    nodes: Ints  # its k allies and its k enemies, the strongest first
    sizes: Floats  # their unsigned values, or 0 where there are fewer
    likely: int  # nodes of each sign whose whole value is looked up
    unseen: float  # the error that the nodes never looked at may hide
    asked_starts: Ints
    asked: Ints  # nodes whose values are wanted, in a stretch for each source
    answers: Floats
    reach: Ints  # how many states its push touched


def push_each(chain: Chain, hubs: HubRows, sources: Sources, results: Results) -> None:
    """Push from each source, and fill in its results."""
    size, copies = len(hubs.is_hub), sources.amounts.shape[1]
    left, settled, extra = np.zeros(size * copies), np.zeros(size), np.zeros(size)
    for row in range(len(sources.nodes)):
        touched = _push(chain, hubs, sources, row, left, settled)
        results.reach[row] = len(touched)
        _fill_in(chain, hubs, sources, results, row, touched, left, settled, extra)
        left[touched], settled[touched // copies] = 0, 0


def _push(
    chain: Chain, hubs: HubRows, sources: Sources, row: int, left: Floats, settled: Floats
) -> Ints:
    """Pass on every amount that is above its limit. Returns the states that were touched."""
    copies, limits = sources.amounts.shape[1], sources.limits[row].copy()
    touched = reached = sources.nodes[row] * copies + np.arange(copies)
    left[touched] = sources.amounts[row]
    while True:
        found = [touched]
        while len(reached):
            over = _distinct(reached[abs(left[reached]) > limits[reached % copies]])
            over = over[~hubs.is_hub[over // copies]]
            amounts, left[over] = left[over], 0
            np.add.at(settled, over // copies, amounts * chain.worth[over, 0])
            owners, reached, chances = _entries(chain.links, over)
            np.add.at(left, reached, amounts[owners] * chances)
            found.append(reached)
        touched = reached = _distinct(np.concatenate(found))
        risk = np.max(abs(left[touched]) @ chain.worth[touched, 1:])
        if limits[0] <= sources.safe_limits[row] or risk <= sources.risks[row]:
            return touched
        limits[:2] /= 2


def _fill_in(
    chain: Chain,
    hubs: HubRows,
    sources: Sources,
    results: Results,
    row: int,
    touched: Ints,
    left: Floats,
    settled: Floats,
    extra: Floats,
) -> None:
    source, mass, k = sources.nodes[row], sources.masses[row], results.nodes.shape[2]
    arrived, near = left[hubs.states].astype(np.float32), touched // sources.amounts.shape[1]

    def scaled(nodes: Ints, values: Floats) -> Floats:
        return values * (chain.scale[nodes, 0] + mass * chain.scale[nodes, 1])

    def whole(nodes: Ints) -> Floats:
        rows, states, shares = _entries(chain.waiting, nodes)
        waiting = np.bincount(rows, shares * left[states], len(nodes))
        through_hubs = (
            (hubs.table @ arrived)[nodes]
            if 4 * len(nodes) > len(settled)
            else hubs.table[nodes] @ arrived
        )
        return scaled(nodes, settled[nodes] + waiting + through_hubs)

    asked = slice(results.asked_starts[row], results.asked_starts[row + 1])
    results.answers[asked] = whole(results.asked[asked])
    if not k:
        return

    # The hubs that were reached add their leading entries. `hidden` bounds all the others.
    columns = np.flatnonzero(arrived)
    bars = sources.limits[row, hubs.states[columns] % len(sources.limits[row])] / abs(
        arrived[columns]
    )
    counts = (hubs.leading_sizes[columns, :-1] > bars[:, None]).sum(axis=1)
    places = _stretches(columns * hubs.leading.shape[1], counts)
    far = hubs.leading.ravel()[places]
    np.add.at(extra, far, np.repeat(arrived[columns], counts) * hubs.leading_values.ravel()[places])
    hidden = abs(arrived[columns]) * hubs.leading_sizes[columns, counts] * max(mass, 1)
    # No node has large entries for many hubs, which bounds all the small amounts together.
    small = results.unseen / (2 * hubs.largest_sum * max(mass, 1))
    beyond = np.maximum(1 - small / abs(arrived[columns]), 0)
    unseen = min(hidden.sum(), results.unseen / 2 + hidden @ beyond)
    np.add.at(extra, near, left[touched] * chain.worth[touched, 0])
    nodes = _distinct(np.concatenate([near, far]))
    nodes = nodes[(nodes != source) & ~hubs.is_hub[nodes]]
    rough = scaled(nodes, settled[nodes] + extra[nodes])
    extra[far], extra[near] = 0, 0

    def keep_the_best_of(nodes: Ints, values: Floats) -> None:
        nodes, values = np.r_[hubs.nodes, nodes], np.r_[sources.at_hubs[row], values]
        values[nodes == source] = 0
        for side, sizes in enumerate((values, -values)):
            best = _largest(sizes, k)
            results.sizes[row, side] = 0
            results.nodes[row, side, : len(best)] = nodes[best]
            results.sizes[row, side, : len(best)] = sizes[best]

    # The likeliest nodes get their whole value. If that proves too little, all nodes do.
    likely = [_largest(sizes, results.likely) for sizes in (rough, -rough)]
    last = [abs(rough[best[-1]]) if len(best) == results.likely else 0 for best in likely]
    nodes = nodes[np.concatenate(likely)]
    keep_the_best_of(nodes, whole(nodes))
    if hidden.max(initial=0) > results.sizes[row, :, -1].min():  # as for the leaves of a star
        nodes = np.union1d(nodes, hubs.extremes[columns[hidden.argmax()], : 2 * results.likely])
        keep_the_best_of(nodes, whole(nodes))
    if hubs.is_hub[source] or (last + unseen - results.unseen > results.sizes[row, :, -1]).any():
        nodes = np.flatnonzero(~hubs.is_hub)
        keep_the_best_of(nodes, whole(nodes))


def _distinct(items: Ints) -> Ints:
    """The same as `numpy.unique`, which takes several times as long."""
    items = np.sort(items)
    return items[np.diff(items, prepend=-1) != 0]


def _entries(matrix: Rows, rows: Ints) -> tuple[Ints, Ints, Floats]:
    """For each entry in these rows: its row's place among them, its column and its value."""
    starts, ends = matrix.starts[rows].astype(int), matrix.starts[rows + 1].astype(int)
    places = _stretches(starts, ends - starts)
    owners = np.repeat(np.arange(len(rows)), ends - starts)
    return owners, matrix.columns[places].astype(int), matrix.values[places]


def _stretches(starts: Ints, lengths: Ints) -> Ints:
    """The ranges that have these starts and lengths, one after another."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def _largest(sizes: Floats, count: int) -> Ints:
    """The places of the largest values above 0, in order."""
    places = np.argpartition(-sizes, count)[:count] if len(sizes) > count else np.arange(len(sizes))
    places = places[sizes[places] > 0]
    return places[np.argsort(-sizes[places], kind="stable")]
