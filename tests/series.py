"""Simulated networks over time, with every node's true group in every period, and their scores."""

from collections import Counter
from typing import NamedTuple

import networkx as nx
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


class Settings(NamedTuple):
    """What `simulate` makes. An observation is an item that all may vote on, or one tie."""

    votes: bool
    sizes: tuple
    periods: int
    observations: tuple  # the fewest and the most in a period
    switchers: int = 0
    stray: float = 0.1
    absent: float = 0.1
    unanimous: float = 0.0  # the share of the items on which everyone agrees
    turnover: float = 0.0  # the share of the nodes that come late or leave early
    hostile_only: bool = False
    bystanders: int = 0  # nodes that follow no group, and have the true group -1


def any_settings(seed):
    """Settings drawn widely, short of series that would take long to make."""
    rng = np.random.default_rng([seed, 1])

    def spread(low, high):
        return round(np.exp(rng.uniform(np.log(low), np.log(high))))

    def sometimes(value, chance=0.25):
        return value * (rng.random() < chance)

    while True:
        votes, nodes, periods, most = (
            rng.random() < 0.5,
            spread(6, 500),
            spread(3, 300),
            spread(1, 500),
        )
        if periods * most * (nodes if votes else 1) <= 300_000:
            break
    groups = int(rng.integers(1, min(6, nodes // 3) + 1))
    sizes = 2 + rng.multinomial(nodes - 2 * groups, rng.dirichlet([1.5] * groups))
    return Settings(
        votes,
        tuple(sizes.tolist()),
        periods,
        (max(most // 2, 1), most),
        switchers=sometimes(spread(1, max(nodes // 8, 2)), 0.7) * (groups > 1),
        stray=rng.uniform(0.03, 0.2),
        absent=rng.uniform(0, 0.3),
        unanimous=sometimes(rng.uniform(0.2, 0.8)) * votes,
        turnover=sometimes(0.5),
        hostile_only=bool(sometimes(not votes)),
        bystanders=sometimes(max(nodes // 8, 1)),
    )


def simulate(seed, settings):
    """A series of votes or ties. Each switcher changes its group once, in the middle half."""
    rng, s = np.random.default_rng(seed), settings
    groups, members = len(s.sizes), sum(s.sizes)
    truth = np.tile(np.r_[np.repeat(range(groups), s.sizes), [-1] * s.bystanders], (s.periods, 1))
    truth, size, switches = truth.astype(int), members + s.bystanders, {}
    for node in rng.choice(members, s.switchers, replace=False).tolist():
        switches[node] = int(rng.integers(max(s.periods // 4, 1), 3 * s.periods // 4 + 1))
        truth[switches[node] :, node] = (truth[0, node] + rng.integers(1, groups)) % groups
    cut, late = rng.integers(1, s.periods, size), rng.random(size) < 0.5
    steady = rng.random(size) >= s.turnover
    steady[list(switches)] = True
    graphs = []
    for period, group in enumerate(truth):
        there = np.flatnonzero(steady | ((period >= cut) == late))
        count = rng.integers(s.observations[0], s.observations[1] + 1)
        make = _simulated_votes if s.votes else _simulated_ties
        graphs.append(make(rng, s, there, group[there], count, period))
    return Planted(graphs, truth, switches)


def _simulated_votes(rng, s, nodes, group, count, period):
    votes = rng.choice([-1, 1], (len(s.sizes), count))[group]
    votes[rng.random(votes.shape) < np.where(group < 0, 0.5, s.stray)[:, None]] *= -1
    votes[:, rng.random(count) < s.unanimous] = 1
    votes[rng.random(votes.shape) < s.absent] = 0
    B, (rows, items) = nx.Graph(), np.nonzero(votes)
    B.add_nodes_from(nodes[votes.any(axis=1)].tolist(), bipartite=0)
    B.add_nodes_from((f"{period}/{item}" for item in set(items.tolist())), bipartite=1)
    cast = zip(nodes[rows].tolist(), items.tolist(), votes[rows, items].tolist())
    B.add_edges_from((node, f"{period}/{item}", {"sign": vote}) for node, item, vote in cast)
    return B


def _simulated_ties(rng, s, nodes, group, count, period):
    u, v = rng.integers(len(nodes), size=(2, 20 * count))
    noise = np.where(np.minimum(group[u], group[v]) < 0, 0.5, s.stray)
    signs = np.where((group[u] == group[v]) != (rng.random(len(u)) < noise), 1, -1)
    kept = np.flatnonzero((u != v) & ((signs < 0) | (not s.hostile_only)))[:count]
    return signed(zip(*(own[kept].tolist() for own in (nodes[u], nodes[v], signs))), nx.MultiGraph)


def judged(series, timeline):
    """The mean ARI among the members who are there, whether each switch is real, and how many of
    the real ones were found. A node's second switch is false, and so is one in the wrong direction.
    """
    matches, meaning = [], Counter()
    for groups, truth in zip(timeline.communities.values(), series.truth):
        found = {node: own for node, own in labels_of(groups).items() if truth[node] >= 0}
        meaning.update((own, truth[node]) for node, own in found.items())
        if found:
            matches.append(nxs.adjusted_rand_index(found, {v: int(truth[v]) for v in found}))
    real, seen = [], set()
    for node, _, before, after, _ in timeline.switches:
        fits = meaning[before, series.truth[0, node]] and meaning[after, series.truth[-1, node]]
        real.append(node in series.switches and node not in seen and bool(fits))
        seen |= {node} if real[-1] else set()
    return np.mean(matches), np.array(real, bool), len(seen)
