"""Simulated networks over time, with every node's true group in every period, and their scores."""

from typing import NamedTuple

import numpy as np

import nx_signed as nxs
from tests.graphs import signed
from tests.opinions import two_mode

# Changes of side at the United Nations, model-labelled from general history, good to two years.
UN_SWITCHES = {"Yugoslavia": 1950, "Cuba": 1960, "Albania": 1992}
UN_SWITCHES |= dict.fromkeys(["Afghanistan", "Iran", "Nicaragua"], 1979)
UN_SWITCHES |= dict.fromkeys(["Bulgaria", "Czechoslovakia", "Hungary", "Poland", "Romania"], 1990)
UN_STEADY = [
    "Australia",
    "Belgium",
    "Canada",
    "Denmark",
    "France",
    "Iceland",
    "Italy",
    "Luxembourg",
    "Netherlands",
    "New Zealand",
    "Norway",
    "United Kingdom",
    "Egypt",
    "Ghana",
    "India",
    "Indonesia",
    "Kuwait",
    "Morocco",
    "Nepal",
    "Nigeria",
    "Sri Lanka",
    "Tanzania",
    "Tunisia",
    "Zambia",
]


class Planted(NamedTuple):
    graphs: list
    truth: np.ndarray  # a row for each period
    switches: dict  # the first period of each switcher on its new side


def planted_groups(rng, groups, size, periods, switchers, split=None):
    """From the period `split` on, half of the first group is a group of its own."""
    truth = np.tile(np.repeat(range(groups), size), (periods, 1))
    if split is not None:
        truth[split:, : size // 2] = groups
    movers = rng.choice(np.arange(size * (split is not None), groups * size), switchers, False)
    switches = {int(node): int(rng.integers(2, periods - 1)) for node in movers}
    for node, period in switches.items():
        others = set(range(split is not None, groups)) - {truth[0, node]}
        truth[period:, node] = rng.choice(sorted(others))
    return truth, switches


def planted(
    seed, degree=10, flip=0.15, split=None, groups=4, size=50, periods=12, switchers=10, kept=0.0
):
    """Random pairs are friendly inside groups and hostile between, but for a share `flip`.

    A share `kept` of the pairs lasts into the next period, with its flip.
    """
    rng = np.random.default_rng(seed)
    truth, switches = planted_groups(rng, groups, size, periods, switchers, split)
    count, graphs = groups * size * degree // 2, []
    ends, flips = np.zeros((2, count), int), np.ones(count, int)
    for period, group in enumerate(truth):
        new = rng.random(count) >= (kept if period else 0)
        ends[:, new] = rng.integers(len(group), size=(2, new.sum()))
        flips[new] = rng.choice([-1, 1], new.sum(), p=[flip, 1 - flip])
        signs = np.where(group[ends[0]] == group[ends[1]], 1, -1) * flips
        G = signed((u, v, s) for u, v, s in zip(*ends.tolist(), signs.tolist()) if u != v)
        G.add_nodes_from(range(len(group)))
        graphs.append(G)
    return Planted(graphs, truth, switches)


def council(seed, parties=3, size=20, periods=10, switchers=3, bills=60, loyalty=0.85, split=None):
    """Each party draws its line on each bill, which a member follows with the chance `loyalty`."""
    rng = np.random.default_rng(seed)
    truth, switches = planted_groups(rng, parties, size, periods, switchers, split)
    graphs = []
    for group in truth:
        votes = rng.choice([-1, 1], (parties + 1, bills))[group]
        graphs.append(two_mode(votes * rng.choice([-1, 1], votes.shape, p=[1 - loyalty, loyalty])))
    return Planted(graphs, truth, switches)


def court(seed, periods=15, cases=45):
    """Nine judges in two steady camps, of whom some are moderates. Only split votes are kept."""
    rng = np.random.default_rng(seed)
    place = np.array([-1.3, -1.1, -0.9, -0.6, 0.35, 0.6, 0.9, 1.2, 1.4])
    graphs = []
    for _ in range(periods):
        leaning = (
            place[:, None] + 1.2 * rng.normal(size=4 * cases) + rng.normal(size=(9, 4 * cases))
        )
        votes = np.sign(leaning) * rng.choice([-1, 1], 4 * cases)
        graphs.append(two_mode(votes[:, abs(votes.sum(axis=0)) < 9][:, :cases]))
    return Planted(graphs, np.tile(place > 0, (periods, 1)), {})


def labels_of(groups):
    return {node: number for number, members in groups.items() for node in members}


def found_and_false(timeline, switches, steady, within=1):
    """The switches that were found, and the false ones for each 100 periods of steady nodes."""
    found = {
        own.node
        for own in timeline.switches
        if own.node in switches and abs(own.period - switches[own.node]) <= within
    }
    periods = sum(len(steady & own.keys()) for own in timeline.confidence.values())
    return len(found), 100 * sum(own.node in steady for own in timeline.switches) / periods


def scores(series, timeline):
    """The mean ARI of the periods, the share of the switches found, and the false ones."""
    matches = [
        nxs.adjusted_rand_index(labels_of(groups), dict(enumerate(truth.tolist())))
        for groups, truth in zip(timeline.communities.values(), series.truth)
    ]
    steady = set(range(series.truth.shape[1])) - set(series.switches)
    found, false = found_and_false(timeline, series.switches, steady)
    return np.mean(matches), found / max(len(series.switches), 1), false
